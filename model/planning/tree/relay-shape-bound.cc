// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-shape-bound.h"

#include <algorithm>

namespace ns3::relay
{

double
BoundShape(const Tree& tree,
           const std::vector<int>& order,
           std::vector<Point>& forces,
           std::vector<double>& work)
{
    work.resize(tree.GetSize());
    double bound = 0;
    for (const int v : order)
    {
        const Vertex& vertex = tree[v];
        work[v] = 0;
        if (tree.IsJunction(v))
        {
            const auto [a, b] = vertex.children;
            forces[v] = forces[a] + forces[b];
            work[v] = work[a] + work[b];
        }
        work[v] += forces[v].dot(vertex.position - tree[vertex.parent].position);
        const double force2 = forces[v].squaredNorm();
        if (force2 > vertex.weight * vertex.weight)
        {
            const double scale = vertex.weight / std::sqrt(force2);
            forces[v] *= scale;
            work[v] *= scale;
        }
        bound += tree.IsSink(vertex.parent) ? work[v] : 0;
    }
    return bound;
}

void
ShapeBounder::Iterate(const Tree& tree, double smoothing)
{
    // Each edge becomes a spring that pulls with its weight at its present length.
    for (const int v : m_order)
    {
        const double length = Distance(m_positions[v], m_positions[tree[v].parent]);
        const double spring = tree[v].weight / (length + smoothing);
        if (tree.IsSource(v))
        {
            m_anchors[v] = m_positions[v];
            m_stiffness[v] = spring;
            m_give[v] = 0;
            continue;
        }
        const auto [a, b] = tree[v].children;
        const double below = m_stiffness[a] + m_stiffness[b];
        m_anchors[v] = m_anchors[a] + m_stiffness[b] / below * (m_anchors[b] - m_anchors[a]);
        m_give[v] = spring / (spring + below);
        m_stiffness[v] = below * m_give[v];
    }
    for (auto v = m_order.rbegin(); v != m_order.rend(); ++v)
    {
        const Point stretch = m_anchors[*v] - m_positions[tree[*v].parent];
        m_positions[*v] = m_anchors[*v] - m_give[*v] * stretch;
        m_forces[*v] = m_stiffness[*v] * stretch;
    }
}

bool
ShapeBounder::CostsAtLeast(Tree& tree, double level)
{
    if (tree.GetCost() < level)
    {
        return false;
    }
    m_order = tree.GetUpwardOrder();
    for (auto* points : {&m_positions, &m_anchors, &m_forces})
    {
        points->resize(tree.GetSize());
    }
    m_stiffness.resize(tree.GetSize());
    m_give.resize(tree.GetSize());
    double length = 0;
    for (int v = 0; v < tree.GetSize(); ++v)
    {
        m_positions[v] = tree[v].position;
        length += tree[v].length;
    }
    // Smoothing lets a junction leave a neighbour that it sits on.
    double smoothing = 0.05 * length / m_order.size();
    for (int iteration = 0; iteration < 40; ++iteration)
    {
        Iterate(tree, smoothing);
        smoothing *= 0.75;
        if (BoundShape(tree, m_order, m_forces, m_work) >= level)
        {
            return true;
        }
        double cost = 0;
        for (const int v : m_order)
        {
            cost += tree[v].weight * Distance(m_positions[v], m_positions[tree[v].parent]);
        }
        if (cost < level)
        {
            break;
        }
    }
    for (const int v : m_order)
    {
        if (tree.IsJunction(v))
        {
            tree.Move(v, m_positions[v]);
        }
    }
    return false;
}

} // namespace ns3::relay
