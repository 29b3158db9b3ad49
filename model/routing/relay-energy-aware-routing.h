// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ENERGY_AWARE_ROUTING_H
#define RELAY_ENERGY_AWARE_ROUTING_H

#include "relay-routing.h"

namespace ns3::relay
{

/**
 * Chang and Tassiulas's flow augmentation. Each relay takes its cheapest path to a sink, where a
 * joule counts for more the less of them its node has left.
 */
class EnergyAwareRouting : public Routing
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

  private:
    void Update() override;

    double m_exponent{0}; //!< See the attribute
    /// For each relay and then each sink, the links that end at it, each with its sender as `to`
    std::vector<std::vector<Link>> m_incoming;
};

} // namespace ns3::relay

#endif // RELAY_ENERGY_AWARE_ROUTING_H
