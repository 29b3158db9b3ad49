// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MARGIN_SEARCH_H
#define RELAY_MARGIN_SEARCH_H

#include "relay-drain-search.h"

#include "ns3/relay-planner.h"

/**
 * @file
 * The search for the longest life puts hops at the very limit of what the radio reaches wherever
 * that gains the least thing, or costs nothing. A relay then cannot be set up a step from its
 * place. So the plan is finished by giving its weakest link what margin can be had for free.
 */

namespace ns3::relay
{

/// The relays of a solution, named and linked.
Deployment LayOut(const Site& site, const CountedTree& solution, const ChainPricer& pricer);

/**
 * Replace a deployment by the one with the most margin on its weakest link, among those found that
 * have no more relays and last as long.
 *
 * @param deployment one without backups, which it is not given either
 * @param solution what it was laid out from
 */
void WidenMargins(Deployment& deployment,
                  const CountedTree& solution,
                  const DrainProblem& problem,
                  const LoadModel& model,
                  const PlanOptions& options);

} // namespace ns3::relay

#endif // RELAY_MARGIN_SEARCH_H
