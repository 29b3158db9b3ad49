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
 * Replace the placement by any other plan that meets the options' target lifetime with fewer
 * relays. If they give relays instead, by any that lasts longer with those, or needs fewer where
 * they are too few.
 *
 * @param planner the one that asks, which plans the site without a sink
 * @param tree the least weighted tree that was found
 */
void TakeBetterPlan(const Planner& planner,
                    const Site& site,
                    const LoadModel& model,
                    const PlanOptions& options,
                    const Tree& tree,
                    Placement& placement);

} // namespace ns3::relay

#endif // RELAY_OTHER_PLANS_H
