// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NODE_PARTS_H
#define RELAY_NODE_PARTS_H

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/relay-energy-model.h"

#include <functional>

// What both helpers put on a node, unless it has its own.

namespace ns3::relay
{

/// @return a node's mobility model, which stands still at that position if it had none
Ptr<MobilityModel> ProvideMobility(Ptr<Node> node, const Vector& position);

/// @return a node's first energy source, which is made by the function if it had none
Ptr<EnergySource> ProvideEnergySource(Ptr<Node> node,
                                      const std::function<Ptr<EnergySource>()>& make);

/// Give a node a SolarPanel of so many watts, which charges its energy source.
void AddPanel(Ptr<Node> node, Ptr<EnergySource> source, double watts);

/// @return a new EnergyModel of that type, which charges the source for the radio
Ptr<EnergyModel> AttachEnergyModel(TypeId type, Ptr<EnergySource> source, Ptr<Transceiver> radio);

} // namespace ns3::relay

#endif // RELAY_NODE_PARTS_H
