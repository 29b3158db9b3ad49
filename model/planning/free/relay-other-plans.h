// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OTHER_PLANS_H
#define RELAY_OTHER_PLANS_H

#include "relay-paper-strategies.h"

/**
 * @file
 * A search can be unlucky. So that `max-lifetime` is never worse than another strategy, nor worse
 * with a sink than without it, it makes those plans too, and takes one that beats its own.
 */

namespace ns3::relay
{

/**
 * Replace the placement by any other plan that lasts longer within the budget, or needs fewer
 * relays where the budget is too small.
 *
 * @param planner the one that asks, which plans the site without a sink
 * @param tree the least weighted tree that was found
 */
void TakeLongerLivedPlan(const Planner& planner,
                         const Site& site,
                         const LoadModel& model,
                         const PlanOptions& options,
                         const Tree& tree,
                         uint32_t budget,
                         Placement& placement);

/// Replace the deployment by any other plan that meets the target lifetime with fewer relays.
void TakeSmallerPlan(const Planner& planner,
                     const LoadModel& model,
                     const PlanOptions& options,
                     const Tree& tree,
                     Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_OTHER_PLANS_H
