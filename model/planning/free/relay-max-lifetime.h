// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MAX_LIFETIME_H
#define RELAY_MAX_LIFETIME_H

#include "relay-tree.h"

#include "ns3/relay-planner.h"

namespace ns3::relay
{

/**
 * The strategy `max-lifetime`. It fills in the plan's deployment, and adds to its notes.
 *
 * @param tree the least weighted tree that was found, which the search starts from
 * @param plan has its budget set, unless the options have a target lifetime
 * @throws InputError if the site cannot be connected, or the budget or target cannot be met
 */
void PlaceForMaxLifetime(const Site& site,
                         const LoadModel& model,
                         const PlanOptions& options,
                         const Tree& tree,
                         Plan& plan);

} // namespace ns3::relay

#endif // RELAY_MAX_LIFETIME_H
