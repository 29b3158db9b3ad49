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

/// The nodes that a group gets to through places that are paid for.
struct Moat
{
    bool hasSink{false};
    std::vector<uint32_t> shore; //!< The places next to those nodes
};

Moat
Flood(const LinkGraph& graph, double range, uint32_t start, const std::vector<bool>& isPaid)
{
    Moat moat;
    std::vector<bool> isSeen(graph.GetSize(), false);
    isSeen[start] = true;
    for (std::vector<uint32_t> pending{start}; !pending.empty() && !moat.hasSink;)
    {
        const uint32_t node = pending.back();
        pending.pop_back();
        moat.hasSink = node < graph.GetSinks();
        for (const auto& [to, length] : graph.GetLinks(node))
        {
            if (length <= range && !isSeen[to])
            {
                isSeen[to] = true;
                (isPaid[to] ? pending : moat.shore).push_back(to);
            }
        }
    }
    return moat;
}

/**
 * Wong's dual ascent. A source that has not reached a sink needs a relay on the shore of its moat.
 * Shores that share no place each need a relay of their own.
 */
uint32_t
CountMoats(const LinkGraph& graph, double range, const Groups& groups)
{
    std::vector<bool> isPaid(graph.GetSize(), false);
    std::fill_n(isPaid.begin(), graph.GetTerminals(), true);
    // The shortest shore goes first, as far as was known when each was last measured.
    std::vector<std::pair<size_t, uint32_t>> active;
    for (const auto& group : groups)
    {
        active.emplace_back(0, group.front());
    }
    uint32_t moats = 0;
    while (!active.empty())
    {
        const auto first = std::min_element(active.begin(), active.end());
        const Moat moat = Flood(graph, range, first->second, isPaid);
        if (moat.hasSink || moat.shore.empty())
        {
            active.erase(first);
        }
        else if (std::exchange(first->first, moat.shore.size()) >= moat.shore.size())
        {
            ++moats;
            for (const uint32_t place : moat.shore)
            {
                isPaid[place] = true;
            }
        }
    }
    return moats;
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
BoundFurtherRelays(const LinkGraph& graph,
                   const Connector& connector,
                   double range,
                   uint32_t known,
                   double work)
{
    JoinProblem problem{graph,
                        connector.GroupTerminals(),
                        std::vector<uint32_t>(graph.GetSize() - graph.GetTerminals()),
                        range,
                        known - 1};
    std::iota(problem.places.begin(), problem.places.end(), graph.GetTerminals());
    CountBound bound{CountMoats(graph, range, problem.groups), std::nullopt};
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
