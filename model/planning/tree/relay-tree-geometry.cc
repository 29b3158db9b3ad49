// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tree-geometry.h"

#include "relay-shape-bound.h"

#include <Eigen/LU>
#include <algorithm>

namespace ns3::relay
{
namespace
{

/**
 * Newton's method on the cost with each length L replaced by hypot(L, smoothing). Moving one
 * junction at a time stalls where junctions coincide; this moves them all at once, and eliminating
 * them from the leaves up solves each step in linear time.
 */
class SmoothedNewton
{
  public:
    explicit SmoothedNewton(const Tree& tree)
        : m_tree(tree),
          m_order(tree.GetUpwardOrder()),
          m_nodes(tree.GetSize())
    {
        for (int v = 0; v < tree.GetSize(); ++v)
        {
            m_nodes[v].position = tree[v].position;
        }
    }

    /// Take one damped step, and return the saving that the full step promised.
    double Step(double smoothing)
    {
        Eliminate(smoothing);
        double promised = 0;
        for (auto v = m_order.rbegin(); v != m_order.rend(); ++v)
        {
            Node& node = m_nodes[*v];
            const Point& above = m_nodes[m_tree[*v].parent].step;
            if (m_tree.IsJunction(*v))
            {
                node.step = node.inverse * (node.stiffness * above - node.gradient);
            }
            const Point stretch = node.step - above;
            promised -= node.pull.dot(stretch);
            node.pull += node.stiffness * stretch;
        }
        const double before = GetCost(smoothing, 0);
        for (double size = 1; size > 1e-9; size /= 2)
        {
            if (GetCost(smoothing, size) <= before - 0.1 * size * promised)
            {
                for (auto& node : m_nodes)
                {
                    node.position += size * node.step;
                }
                return promised;
            }
        }
        return 0;
    }

    /// The bound that the last step's forces give.
    double GetLowerBound() const
    {
        std::vector<Point> forces(m_nodes.size());
        std::vector<double> work;
        for (const int v : m_order)
        {
            forces[v] = m_nodes[v].pull;
        }
        return BoundShape(m_tree, m_order, forces, work);
    }

    const Point& GetPosition(int v) const
    {
        return m_nodes[v].position;
    }

  private:
    struct Node
    {
        Point position;
        Point step{Point::Zero()};
        Point pull;                //!< Gradient of the vertex's own edge
        Eigen::Matrix3d stiffness; //!< Hessian of that edge
        Point gradient;            //!< With the subtree eliminated
        Eigen::Matrix3d hessian;   //!< With the subtree eliminated
        Eigen::Matrix3d inverse;
    };

    void Eliminate(double smoothing)
    {
        for (auto& node : m_nodes)
        {
            node.gradient.setZero();
            node.hessian.setZero();
        }
        for (const int v : m_order)
        {
            Node& node = m_nodes[v];
            Node& parent = m_nodes[m_tree[v].parent];
            const Point edge = node.position - parent.position;
            const double length = std::sqrt(edge.squaredNorm() + smoothing * smoothing);
            const Point direction = edge / length;
            node.pull = m_tree[v].weight * direction;
            // The small excess keeps a junction between collinear edges from sliding freely.
            node.stiffness =
                m_tree[v].weight / length *
                ((1 + 1e-9) * Eigen::Matrix3d::Identity() - direction * direction.transpose());
            parent.gradient -= node.pull;
            if (m_tree.IsSource(v))
            {
                parent.hessian += node.stiffness;
                continue;
            }
            node.gradient += node.pull;
            node.inverse = (node.hessian + node.stiffness).inverse();
            const Eigen::Matrix3d passed = node.stiffness * node.inverse;
            parent.hessian += passed * node.hessian;
            parent.gradient += passed * node.gradient;
        }
    }

    double GetCost(double smoothing, double size) const
    {
        double cost = 0;
        for (const int v : m_order)
        {
            const Node& node = m_nodes[v];
            const Node& parent = m_nodes[m_tree[v].parent];
            const Point edge = node.position - parent.position + size * (node.step - parent.step);
            cost += m_tree[v].weight * std::sqrt(edge.squaredNorm() + smoothing * smoothing);
        }
        return cost;
    }

    const Tree& m_tree;
    std::vector<int> m_order;
    std::vector<Node> m_nodes;
};

/// Put each junction that is within the tolerance of a neighbour exactly on it, terminals first.
void
SnapJunctions(Tree& tree, double tolerance)
{
    const std::vector<int> order = tree.GetUpwardOrder();
    std::vector<bool> pinned(tree.GetSize(), false);
    std::fill_n(pinned.begin(), tree.GetTerminalCount(), true);
    for (const int v : order)
    {
        const int parent = tree[v].parent;
        if (pinned[v] && !pinned[parent] && tree[v].length < tolerance)
        {
            tree.Move(parent, tree[v].position);
            pinned[parent] = true;
        }
    }
    for (auto v = order.rbegin(); v != order.rend(); ++v)
    {
        if (!pinned[*v] && tree[*v].length < tolerance)
        {
            tree.Move(*v, tree[tree[*v].parent].position);
        }
    }
}

} // namespace

double
OptimizeJunctions(Tree& tree)
{
    const double meanLength = GetLength(tree) / (2 * tree.GetSourceCount());
    if (meanLength == 0)
    {
        return 0;
    }
    SmoothedNewton newton(tree);
    double bound = 0;
    for (int stage = 2; stage <= 9; ++stage)
    {
        const double fineness = std::pow(0.1, stage);
        for (int step = 0; step < 40; ++step)
        {
            if (newton.Step(fineness * meanLength) <= 1e-5 * fineness * tree.GetCost())
            {
                break;
            }
        }
        bound = std::max(bound, newton.GetLowerBound());
    }

    tree.Commit();
    const double before = tree.GetCost();
    for (const int v : tree.GetUpwardOrder())
    {
        if (tree.IsJunction(v))
        {
            tree.Move(v, newton.GetPosition(v));
        }
    }
    if (!(tree.GetCost() <= before))
    {
        tree.Rollback();
    }
    SnapJunctions(tree, 1e-6 * meanLength);
    RelaxJunctions(tree, 2);
    tree.Commit();
    return bound;
}

void
RelaxJunctions(Tree& tree, int sweeps)
{
    for (int sweep = 0; sweep < sweeps; ++sweep)
    {
        for (int v = tree.GetTerminalCount(); v < tree.GetSize(); ++v)
        {
            if (tree.HasEdge(v))
            {
                tree.Relax(v);
            }
        }
    }
}

double
GetLength(const Tree& tree)
{
    double length = 0;
    for (int v = 0; v < tree.GetSize(); ++v)
    {
        length += tree[v].length;
    }
    return length;
}

double
GetWeightedLength(const Tree& tree, double alpha)
{
    double length = 0;
    for (int v = 0; v < tree.GetSize(); ++v)
    {
        length += Root(tree[v].flow, alpha) * tree[v].length;
    }
    return length;
}

} // namespace ns3::relay
