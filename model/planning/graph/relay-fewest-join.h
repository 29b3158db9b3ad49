// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FEWEST_JOIN_H
#define RELAY_FEWEST_JOIN_H

#include "relay-annealing.h"
#include "relay-link-graph.h"

#include <optional>

namespace ns3::relay
{

/// Some groups of nodes that are to be joined, each of which is connected within itself.
struct JoinProblem
{
    const LinkGraph& graph;
    std::vector<std::vector<uint32_t>> groups; //!< Two or more, with no usable link between any two
    std::vector<uint32_t> places;              //!< Where further relays may stand
    double longest;                            //!< The length of the longest link that may be used
    uint32_t most;                             //!< Relays past which the answer does not matter
};

constexpr uint32_t MOST_JOINED_RELAYS = 120; //!< JoinProblem::most is cut to this

/**
 * The algorithm of Dreyfus and Wagner, with a cost of one for each relay.
 *
 * @param required how many of the groups, from the first, must be joined; the others may be used
 * @param random chooses among equal answers
 * @param [in,out] work gains the steps that were taken, roughly in nanoseconds
 * @return the fewest places that join the groups, or nothing if more than `most` are needed
 */
std::optional<std::vector<uint32_t>> JoinWithFewest(const JoinProblem& problem,
                                                    size_t required,
                                                    SearchRandom& random,
                                                    double& work);

/// @return the most groups that JoinWithFewest joins in so much work at worst, and in 256 MiB
size_t CountJoinableGroups(size_t places, double work);

} // namespace ns3::relay

#endif // RELAY_FEWEST_JOIN_H
