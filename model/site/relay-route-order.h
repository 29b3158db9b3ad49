// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ROUTE_ORDER_H
#define RELAY_ROUTE_ORDER_H

#include "relay-deployment.h"

namespace ns3::relay
{

/// @return the relays of a valid deployment, each after its next hop
std::vector<uint32_t> OrderFromSinks(const Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_ROUTE_ORDER_H
