// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-solar-panel.h"

#include "ns3/double.h"
#include "ns3/energy-source.h"
#include "ns3/log.h"

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySolarPanel");

NS_OBJECT_ENSURE_REGISTERED(SolarPanel);

TypeId
SolarPanel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::SolarPanel")
            .SetParent<EnergyHarvester>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<SolarPanel>()
            .AddAttribute("Power",
                          "Watts that it gives its energy source",
                          DoubleValue(0),
                          MakeDoubleAccessor(&SolarPanel::SetPower, &SolarPanel::DoGetPower),
                          MakeDoubleChecker<double>(0));
    return tid;
}

void
SolarPanel::SetPower(double watts)
{
    NS_LOG_FUNCTION(this << watts);
    // The time so far is settled at the power that it had.
    if (const auto source = GetEnergySource())
    {
        source->UpdateEnergySource();
    }
    m_power = watts;
}

double
SolarPanel::DoGetPower() const
{
    return m_power;
}

} // namespace ns3::relay
