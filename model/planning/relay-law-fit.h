// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LAW_FIT_H
#define RELAY_LAW_FIT_H

#include "relay-planner.h"

#include <functional>

namespace ns3::relay
{

/**
 * Let a planner that knows only a distance law plan for any path loss. It is given the law that
 * fits the loss on this site, and that law is made harsher until the true loss bears the plan out.
 *
 * @param place plans for a model whose radio has no path loss but its own law
 * @throws InputError if no plan is borne out
 */
Plan PlaceWithFittedLaw(const Site& site,
                        const LoadModel& model,
                        const PlanOptions& options,
                        const std::function<Plan(const LoadModel& byLaw)>& place);

} // namespace ns3::relay

#endif // RELAY_LAW_FIT_H
