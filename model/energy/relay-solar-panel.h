// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SOLAR_PANEL_H
#define RELAY_SOLAR_PANEL_H

#include "ns3/energy-harvester.h"
#include "ns3/relay-compat.h"

namespace ns3::relay
{

/// A harvester that gives a steady power, and so schedules no events. A script may change it.
class SolarPanel : public EnergyHarvester
{
  public:
    static TypeId GetTypeId();

  private:
    void SetPower(double watts);
    double DoGetPower() const override;

    double m_power{0}; //!< Watts
};

} // namespace ns3::relay

#endif // RELAY_SOLAR_PANEL_H
