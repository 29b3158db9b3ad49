// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-assignment.h"

#include <algorithm>
#include <queue>

namespace ns3::relay
{

void
AssignRelays(Skeleton& skeleton, uint32_t relays)
{
    auto& vertices = skeleton.vertices;
    const std::vector<int> edges = skeleton.GetEdges();
    double weightedLength = 0;
    for (const int v : edges)
    {
        weightedLength += vertices[v].weight * skeleton.GetLength(v);
    }
    // The greedy loop would give each edge at least its share of the spare relays, so start there.
    const double share =
        weightedLength > 0 ? (relays - skeleton.GetFewestRelays()) / weightedLength : 0;
    std::priority_queue<std::pair<double, int>> hottest;
    for (const int v : edges)
    {
        vertices[v].relays =
            std::max(skeleton.GetFewestRelays(v),
                     std::floor(share * vertices[v].weight * skeleton.GetLength(v)));
        relays -= vertices[v].relays;
        hottest.emplace(skeleton.GetHeat(v), v);
    }
    for (; relays > 0 && weightedLength > 0; --relays)
    {
        const int v = hottest.top().second;
        hottest.pop();
        ++vertices[v].relays;
        hottest.emplace(skeleton.GetHeat(v), v);
    }
}

void
AssignRelaysByLength(Skeleton& skeleton, uint32_t relays)
{
    for (auto& vertex : skeleton.vertices)
    {
        vertex.weight = 1;
    }
    AssignRelays(skeleton, relays);
}

double
ContractToFit(Skeleton& skeleton, uint32_t relays)
{
    double fewest = skeleton.GetFewestRelays();
    while (fewest > relays)
    {
        // The shortest edge goes first, since that changes the tree least.
        int chosen = NO_VERTEX;
        double shortest = std::numeric_limits<double>::infinity();
        for (const int v : skeleton.GetEdges())
        {
            const int end = skeleton.IsMergeVertex(v) ? v : skeleton.vertices[v].parent;
            if (skeleton.IsMergeVertex(end) && skeleton.GetLength(v) < shortest)
            {
                shortest = skeleton.GetLength(v);
                chosen = end;
            }
        }
        if (chosen == NO_VERTEX)
        {
            break;
        }
        skeleton.CombineWithNearest(chosen);
        fewest = std::min(fewest, skeleton.GetFewestRelays());
    }
    return fewest;
}

} // namespace ns3::relay
