// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-count-bound.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::relay
{

namespace
{

using Groups = std::vector<std::vector<uint32_t>>;

/// The vertices that a group reaches through terminals, and places that are in earlier cuts.
struct Component
{
    bool hasSink{false};
    std::vector<uint32_t> cut; //!< The other places next to those vertices
};

Component
FindComponent(const LinkGraph& graph, uint32_t start, const std::vector<bool>& isSaturated)
{
    Component component;
    std::vector<bool> isSeen(graph.GetSize(), false);
    isSeen[start] = true;
    for (std::vector<uint32_t> pending{start}; !pending.empty() && !component.hasSink;)
    {
        const uint32_t vertex = pending.back();
        pending.pop_back();
        component.hasSink = vertex < graph.GetSinks();
        for (const auto& [to, attenuation] : graph.GetLinks(vertex))
        {
            if (attenuation <= 1 && !isSeen[to])
            {
                isSeen[to] = true;
                (isSaturated[to] ? pending : component.cut).push_back(to);
            }
        }
    }
    return component;
}

/**
 * Wong's dual ascent. Every way from a component that has no sink passes its cut, so a plan has a
 * relay in that cut. A place is in one cut only, so a plan has at least as many relays as cuts.
 */
uint32_t
CountDisjointCuts(const LinkGraph& graph, const Groups& groups)
{
    std::vector<bool> isSaturated(graph.GetSize(), false);
    std::fill_n(isSaturated.begin(), graph.GetTerminals(), true);
    // The smallest cut goes first, as far as was known when each was last measured.
    std::vector<std::pair<size_t, uint32_t>> active;
    for (const auto& group : groups)
    {
        active.emplace_back(0, group.front());
    }
    uint32_t cuts = 0;
    while (!active.empty())
    {
        const auto first = std::min_element(active.begin(), active.end());
        const auto [hasSink, cut] = FindComponent(graph, first->second, isSaturated);
        if (hasSink || cut.empty())
        {
            active.erase(first);
        }
        else if (std::exchange(first->first, cut.size()) >= cut.size())
        {
            ++cuts;
            for (const uint32_t place : cut)
            {
                isSaturated[place] = true;
            }
        }
    }
    return cuts;
}

/// Put first the groups that lie furthest apart, since joining those alone takes most.
void
SpreadOut(const LinkGraph& graph, Groups& groups, size_t count)
{
    const auto getGap = [&](const std::vector<uint32_t>& group, size_t chosen) {
        double gap = INFINITY;
        for (size_t other = 0; other < chosen; ++other)
        {
            gap = std::min(gap,
                           CalculateDistance(graph.GetPlace(group.front()).position,
                                             graph.GetPlace(groups[other].front()).position));
        }
        return gap;
    };
    for (size_t chosen = 1; chosen < count; ++chosen)
    {
        std::iter_swap(groups.begin() + chosen,
                       std::max_element(groups.begin() + chosen,
                                        groups.end(),
                                        [&](const auto& a, const auto& b) {
                                            return getGap(a, chosen) < getGap(b, chosen);
                                        }));
    }
}

} // namespace

CountBound
BoundFurtherRelays(const LinkGraph& graph, const Connector& connector, uint32_t known, double work)
{
    JoinProblem problem{graph,
                        connector.GroupTerminals(),
                        std::vector<uint32_t>(graph.GetSize() - graph.GetTerminals()),
                        {},
                        known - 1};
    std::iota(problem.places.begin(), problem.places.end(), graph.GetTerminals());
    CountBound bound{CountDisjointCuts(graph, problem.groups), std::nullopt};
    if (bound.least >= known)
    {
        return bound;
    }
    const size_t required =
        std::min(problem.groups.size(), CountJoinableGroups(problem.places.size(), work));
    SpreadOut(graph, problem.groups, required);
    SearchRandom random(301);
    double done = 0;
    const auto fewest = JoinWithFewest(problem, required, random, done);
    bound.least = std::max<uint32_t>(bound.least,
                                     fewest ? fewest->size()
                                            : std::min(problem.most, MOST_JOINED_RELAYS) + 1);
    if (fewest && required == problem.groups.size())
    {
        bound.fewer = connector.SpanRelays(*fewest);
    }
    return bound;
}

} // namespace ns3::relay
