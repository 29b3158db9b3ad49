// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SPARES_H
#define RELAY_SPARES_H

#include "relay-link-graph.h"

namespace ns3::relay
{

/**
 * Give each relay that lacks one a backup which does not lead through its next hop. Where no relay
 * will do, add a *spare*, which carries nothing until then. A relay is left without if no spares
 * would lead round its next hop. Commits.
 *
 * @param solution one whose relays stand at the graph's vertices
 * @return whether every relay has the backup that it needs
 */
bool AddSpares(Solution& solution, const LinkGraph& graph);

} // namespace ns3::relay

#endif // RELAY_SPARES_H
