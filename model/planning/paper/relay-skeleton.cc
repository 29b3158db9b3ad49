// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-skeleton.h"

#include "relay-layout.h"

#include <algorithm>

namespace ns3::relay
{

Skeleton::Skeleton(const Tree& tree, double alpha, double maxRange)
    : m_terminalCount(tree.GetTerminalCount()),
      m_maxRange(maxRange)
{
    for (int v = 0; v < tree.GetSize(); ++v)
    {
        vertices.push_back({tree[v].position, tree[v].parent, Root(tree[v].flow, alpha)});
    }
    // From the sinks down, so that a junction on a sink goes to the sink and not to a source there.
    constexpr double SAME_PLACE = 1e-6;
    const std::vector<int> order = tree.GetUpwardOrder();
    for (auto v = order.rbegin(); v != order.rend(); ++v)
    {
        const int parent = vertices[*v].parent;
        if (GetLength(*v) > SAME_PLACE)
        {
            continue;
        }
        if (IsMergeVertex(*v))
        {
            Combine(*v, parent);
        }
        else if (IsMergeVertex(parent))
        {
            Combine(parent, *v);
        }
        else if (!tree.IsSink(parent))
        {
            vertices[*v].shared = true;
        }
    }
}

bool
Skeleton::HasEdge(int v) const
{
    return vertices[v].parent != NO_VERTEX && !vertices[v].shared;
}

bool
Skeleton::IsMergeVertex(int v) const
{
    return v >= m_terminalCount && HasEdge(v);
}

std::vector<int>
Skeleton::GetEdges() const
{
    std::vector<int> edges;
    edges.reserve(vertices.size());
    for (size_t v = 0; v < vertices.size(); ++v)
    {
        if (HasEdge(v))
        {
            edges.push_back(v);
        }
    }
    return edges;
}

double
Skeleton::GetMaxRange() const
{
    return m_maxRange;
}

double
Skeleton::GetLength(int v) const
{
    return Distance(vertices[v].position, vertices[vertices[v].parent].position);
}

double
Skeleton::GetHeat(int v) const
{
    return vertices[v].weight * GetLength(v) / vertices[v].relays;
}

double
Skeleton::GetGreatestHeat() const
{
    double heat = 0;
    for (size_t v = 0; v < vertices.size(); ++v)
    {
        heat = HasEdge(v) ? std::max(heat, GetHeat(v)) : heat;
    }
    return heat;
}

double
Skeleton::GetFewestRelays(int v) const
{
    // An edge that is a whole number of ranges long must not gain a relay from a rounding error.
    return std::max(1.0, std::ceil(GetLength(v) / m_maxRange * (1 - 1e-12)));
}

double
Skeleton::GetFewestRelays() const
{
    double relays = 0;
    for (size_t v = 0; v < vertices.size(); ++v)
    {
        relays += HasEdge(v) ? GetFewestRelays(v) : 0;
    }
    return relays;
}

void
Skeleton::Combine(int v, int neighbour)
{
    if (vertices[neighbour].parent == v)
    {
        // The child takes over the edge, with all its flow. No other flow changes.
        vertices[neighbour].parent = vertices[v].parent;
        vertices[neighbour].weight = vertices[v].weight;
    }
    for (auto& vertex : vertices)
    {
        vertex.parent = vertex.parent == v ? neighbour : vertex.parent;
    }
    vertices[v].parent = NO_VERTEX;
}

void
Skeleton::CombineWithNearest(int v)
{
    int nearest = vertices[v].parent;
    double distance = GetLength(v);
    for (size_t child = 0; child < vertices.size(); ++child)
    {
        if (vertices[child].parent == v && GetLength(child) < distance)
        {
            nearest = child;
            distance = GetLength(child);
        }
    }
    Combine(v, nearest);
}

Deployment
Skeleton::LayOut(const Site& site) const
{
    std::vector<Chain> chains(vertices.size());
    for (size_t v = 0; v < vertices.size(); ++v)
    {
        const SkeletonVertex& vertex = vertices[v];
        chains[v].parent = vertex.parent;
        for (uint32_t i = 0; HasEdge(v) && i < vertex.relays; ++i)
        {
            const Point edge = vertices[vertex.parent].position - vertex.position;
            chains[v].relays.emplace_back(vertex.position + edge * i / vertex.relays);
        }
    }
    return relay::LayOut(site, chains);
}

} // namespace ns3::relay
