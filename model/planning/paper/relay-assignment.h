// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ASSIGNMENT_H
#define RELAY_ASSIGNMENT_H

#include "relay-skeleton.h"

namespace ns3::relay
{

/**
 * The paper's RnodeAssignment (Fig. 5), under the maximum range: each edge starts with the relays
 * that it needs, and each further relay goes to the hottest edge. By Theorem 3 no other assignment
 * has a cooler hottest edge.
 *
 * @param relays at least Skeleton::GetFewestRelays()
 */
void AssignRelays(Skeleton& skeleton, uint32_t relays);

/// The same after giving every edge the weight 1, which makes hops as equal as possible.
void AssignRelaysByLength(Skeleton& skeleton, uint32_t relays);

/**
 * Combine merge vertices with their neighbours until the relays suffice, or none is left.
 * @return the fewest relays that any skeleton on the way needed
 */
double ContractToFit(Skeleton& skeleton, uint32_t relays);

} // namespace ns3::relay

#endif // RELAY_ASSIGNMENT_H
