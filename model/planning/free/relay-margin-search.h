// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MARGIN_SEARCH_H
#define RELAY_MARGIN_SEARCH_H

#include "relay-drain-search.h"
#include "relay-solution.h"

namespace ns3::relay
{

/// The relays of a counted tree, with their backups if the problem asks for survival. After
/// a survey they may be more than were counted; see AvoidWeakLinks.
Solution LayOut(const Problem& problem, const CountedTree& counted, const ChainPricer& pricer);

/**
 * Plan the same tree again for a radio that reaches less and less far, for as long as it fits. Take
 * the result if its weakest link has more margin, and it has no more relays.
 *
 * @param counted what the solution was laid out from
 * @param held what the solution holds fixed
 * @param mostDrain of any Solution::State::GetScaledDrain
 */
void ShortenHops(Solution& solution,
                 const CountedTree& counted,
                 const DrainProblem& drains,
                 const Verdict& held,
                 double mostDrain);

/**
 * Space each chain's relays equally on a straight line, to its end or else to a sink that is
 * nearer, where that gives its weakest link more. The weakest of all may be past helping, while
 * other chains still have their slack in one hop.
 */
void EvenChains(Solution& solution, const PermittedSpace& space, double mostDrain);

} // namespace ns3::relay

#endif // RELAY_MARGIN_SEARCH_H
