// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ROUTES_H
#define RELAY_ROUTES_H

#include "ns3/relay-link-layer.h"

#include <map>
#include <vector>

namespace ns3::relay
{

/// What one node is told of the plan.
struct NodePlace
{
    Route route;                          //!< For its forwarder and link layer
    std::map<uint16_t, double> distances; //!< For Transceiver::SetDistance
};

/// @return the place of each relay, and then of each sink
std::vector<NodePlace> MakeRoutes(const Deployment& deployment,
                                  const Schedule& schedule,
                                  const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_ROUTES_H
