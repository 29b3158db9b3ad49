// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MERGE_ADJUSTMENT_H
#define RELAY_MERGE_ADJUSTMENT_H

#include "relay-skeleton.h"

namespace ns3::relay
{

/**
 * The paper's EnergyBalance (Fig. 16): move each merge vertex to where its hottest edge is coolest,
 * within the maximum range, for as long as the hottest edge of all cools. Relays must be assigned.
 */
void BalanceEnergy(Skeleton& skeleton);

/**
 * The paper's AdjustMergeVertex (Fig. 17): assign and balance, then combine merge vertices with
 * their nearest neighbours for as long as that cools the hottest edge.
 *
 * @param relays at least Skeleton::GetFewestRelays()
 */
void AdjustMergeVertices(Skeleton& skeleton, uint32_t relays);

} // namespace ns3::relay

#endif // RELAY_MERGE_ADJUSTMENT_H
