// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ENERGY_SEARCH_H
#define RELAY_ENERGY_SEARCH_H

#include "relay-ground-places.h"
#include "relay-link-graph.h"

namespace ns3::relay
{

/// Gives the seconds that a plan really lasts, with its schedule and backups; 0 if it has no
/// schedule.
using PlanJudge = std::function<double(Deployment)>;

/**
 * Go from the sparsest tree to the plan that the options ask for: the fewest relays for a target
 * lifetime, or the longest life within a budget. Then give it what margin it can have for nothing.
 *
 * @param ground where else relays may stand; null if nowhere
 * @param model one with no schedule to price
 * @param judge chooses among the plans that the model leads to
 * @param mayExceed whether a budget that is too small is raised, and not refused
 * @throws InputError if no plan is found
 */
Plan SearchForEnergy(const Site& site,
                     const LinkGraph& graph,
                     const GroundPlaces* ground,
                     const GraphTree& sparsest,
                     const LoadModel& model,
                     const PlanJudge& judge,
                     const PlanOptions& options,
                     bool mayExceed);

} // namespace ns3::relay

#endif // RELAY_ENERGY_SEARCH_H
