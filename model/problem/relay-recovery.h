// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RECOVERY_H
#define RELAY_RECOVERY_H

#include "relay-first-death.h"
#include "relay-hop-cost.h"
#include "relay-link-budget.h"
#include "relay-load-model.h"

namespace ns3::relay
{

/// A share of a source's packets whose recovery is too little to plan for
constexpr double FEW_LOST = 0.01;

/**
 * Count the packets that hops lose for good, and that the sinks then ask their sources for, in the
 * steady state that doc/loss.rst derives.
 *
 * @param model one with loss
 * @param costs those of each relay's hop, collisions included
 * @param result gains its passes and leastDelivered, and what they add to its drains
 * @return how each relay's drain varies, in joules; its speed is that of its packets alone
 */
std::vector<Wear> AddRecovery(const Deployment& deployment,
                              const std::vector<Span>& spans,
                              const LoadModel& model,
                              const std::vector<HopCost>& costs,
                              Evaluation& result);

} // namespace ns3::relay

#endif // RELAY_RECOVERY_H
