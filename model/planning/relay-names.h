// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NAMES_H
#define RELAY_NAMES_H

#include "ns3/relay-deployment.h"

namespace ns3::relay
{

/// Name the relays that have no name, and number those whose name is taken.
void NameRelays(Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_NAMES_H
