// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SCHEDULE_FIT_H
#define RELAY_SCHEDULE_FIT_H

#include "relay-planner.h"

#include <functional>

namespace ns3::relay
{

/// Plans a site for a model that has no schedule to price, within a budget or for a target.
using Placer = std::function<Plan(const Site&, const LoadModel&, const PlanOptions&)>;

/**
 * Let a planner that prices one hop at a time plan for a link layer with a schedule, or with
 * contention. It is given estimates, and its plans are judged by what they really cost.
 *
 * @param weighsCosts whether the model decides where its relays stand. If so it is asked more than
 *                    once for a budget, and may be given other rates that stand for the true costs.
 * @throws InputError if no plan has a schedule, or none lasts as long as the target
 */
Plan PlaceWithEstimates(const Site& site,
                        const LoadModel& model,
                        const PlanOptions& options,
                        bool weighsCosts,
                        const Placer& place);

} // namespace ns3::relay

#endif // RELAY_SCHEDULE_FIT_H
