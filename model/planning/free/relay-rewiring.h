// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REWIRING_H
#define RELAY_REWIRING_H

#include "relay-chain-pricer.h"

#include "ns3/relay-planner.h"

/**
 * @file
 * Where sources stand so close that most relays are their own, the count of relays hardly varies
 * and says little about which routes are good. There the plan is finished by annealing single
 * relays, their next hops and their positions, for the most even drain.
 */

namespace ns3::relay
{

/// Whether the deployment has few enough relays for each source that rewiring pays.
bool IsWorthRewiring(const Deployment& deployment);

/**
 * Lower the greatest drain, if that can be done, and drop relays that end up on no route.
 *
 * @param deployment one without backups; for survival, it is left alone if it has twins
 * @param allowedDrain watts of traffic; if given, also drop relays for as long as none exceeds it
 */
void Rewire(Deployment& deployment,
            const ChainPricer& pricer,
            const PlanOptions& options,
            std::optional<double> allowedDrain);

/**
 * The same moves, for the most margin on the weakest link.
 *
 * @param deployment as for Rewire
 * @param allowedDrain watts of traffic that no relay may exceed
 */
Deployment RewireForMargin(const Deployment& deployment,
                           const ChainPricer& pricer,
                           const PlanOptions& options,
                           double allowedDrain);

} // namespace ns3::relay

#endif // RELAY_REWIRING_H
