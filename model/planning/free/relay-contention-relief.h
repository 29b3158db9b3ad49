// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CONTENTION_RELIEF_H
#define RELAY_CONTENTION_RELIEF_H

#include "relay-chain-pricer.h"
#include "relay-search.h"

namespace ns3::relay
{

/**
 * Move the relays that host no source until all drains are as even as they can be with collisions
 * counted. So a link that hidden senders spoil gets a shorter hop, and its neighbours take up the
 * difference. The plan never gets worse. One for a radio with power levels stays as it is.
 *
 * Packets that sources send again under loss count likewise.
 *
 * @param plan one whose verdict has attemptFactors
 */
void RelieveContention(JudgedPlan& plan,
                       const Problem& problem,
                       const ChainPricer& pricer,
                       const PlanOptions& options);

} // namespace ns3::relay

#endif // RELAY_CONTENTION_RELIEF_H
