// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FEWEST_JOIN_H
#define RELAY_FEWEST_JOIN_H

#include "relay-annealing.h"
#include "relay-link-graph.h"

#include <optional>

namespace ns3::relay
{

/// Which links may be used.
struct LinkLimit
{
    double attenuation{1}; //!< The most
    /// If given, by vertex, the factor by which its links may exceed that
    const std::vector<float>* slack{nullptr};

    bool Allows(uint32_t from, const LinkGraph::Link& link) const
    {
        return link.attenuation <= attenuation ||
               (slack && link.attenuation <= attenuation * (*slack)[from] * (*slack)[link.to]);
    }
};

/// Some groups of vertices that are to be joined, each of which is connected within itself.
struct JoinProblem
{
    const LinkGraph& graph;
    std::vector<std::vector<uint32_t>> groups; //!< Two or more, with no usable link between any two
    std::vector<uint32_t> places;              //!< Where further relays may stand
    LinkLimit limit;
    uint32_t most; //!< The cost past which the answer does not matter
    /// Of equal answers, 0 takes that with the strongest links, and much more than 1 any
    double noise{0};
};

constexpr uint32_t MOST_JOINED_RELAYS = 120; //!< JoinProblem::most is cut to this, at 1 each

/**
 * The algorithm of Dreyfus and Wagner, with LinkGraph::GetCost for each relay. The least tree that
 * joins a vertex to a set of groups either branches there, into trees for two halves of the set, or
 * goes on to a neighbour. So the counts for each set follow from those for smaller sets, and are
 * exact.
 *
 * @param required how many of the groups, from the first, must be joined; the others may be used
 * @param random chooses among equal answers
 * @param [in,out] work gains the steps that were taken, roughly in nanoseconds
 * @return the cheapest places that join the groups, or nothing if they cost more than `most`
 */
std::optional<std::vector<uint32_t>> JoinWithFewest(const JoinProblem& problem,
                                                    size_t required,
                                                    SearchRandom& random,
                                                    double& work);

/// @return the most groups that JoinWithFewest joins in so much work at worst, and in 256 MiB
size_t CountJoinableGroups(size_t places, double work);

} // namespace ns3::relay

#endif // RELAY_FEWEST_JOIN_H
