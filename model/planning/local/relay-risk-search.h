// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RISK_SEARCH_H
#define RELAY_RISK_SEARCH_H

#include "relay-polish.h"

// Annealing in which powers follow each move, for a problem that chooses them.

namespace ns3::relay
{

/**
 * Bring a solution to a budget, and anneal it for the least Risk with which it lasts a lifetime.
 *
 * @param work roughly in nanoseconds
 * @return the result, which may not last, or have too many relays
 */
JudgedSolution LowerRisk(const JudgedSolution& from,
                         const Places& places,
                         size_t budget,
                         double lifetime,
                         double work,
                         SearchRandom& random);

/**
 * Change as few settings of a site's built relays as will do, with no more relays.
 *
 * @param plan one that meets the problem's requirements
 * @return one that does so too and, without a target, lasts as long
 */
Deployment ChangeLeast(const Problem& problem,
                       const Deployment& plan,
                       const Places& places,
                       double effort);

} // namespace ns3::relay

#endif // RELAY_RISK_SEARCH_H
