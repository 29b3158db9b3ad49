// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-battery.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayBattery");

NS_OBJECT_ENSURE_REGISTERED(Battery);

TypeId
Battery::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::Battery")
                            .SetParent<EnergySource>()
                            .SetGroupName("RelayPlacement")
                            .AddConstructor<Battery>()
                            .AddAttribute("InitialEnergy",
                                          "Joules in the full battery",
                                          DoubleValue(1),
                                          MakeDoubleAccessor(&Battery::SetInitialEnergy,
                                                             &Battery::GetInitialEnergy),
                                          MakeDoubleChecker<double>(0))
                            .AddAttribute("SupplyVoltage",
                                          "Volts",
                                          DoubleValue(3),
                                          MakeDoubleAccessor(&Battery::m_voltage),
                                          MakeDoubleChecker<double>(1e-3))
                            .AddTraceSource("RemainingEnergy",
                                            "Joules left",
                                            MakeTraceSourceAccessor(&Battery::m_remaining),
                                            "ns3::TracedValueCallback::Double");
    return tid;
}

void
Battery::SetInitialEnergy(double joules)
{
    NS_LOG_FUNCTION(this << joules);
    NS_ASSERT(joules >= 0);
    m_initial = joules;
    m_remaining = joules;
    m_settled = Simulator::Now();
}

void
Battery::Draw(double joules)
{
    NS_LOG_FUNCTION(this << joules);
    NS_ASSERT_MSG(!std::isnan(joules), "a charge must be a number");
    Settle();
    SetRemaining(m_remaining - joules);
    Watch();
}

double
Battery::GetSupplyVoltage() const
{
    return m_voltage;
}

double
Battery::GetInitialEnergy() const
{
    return m_initial;
}

double
Battery::GetRemainingEnergy()
{
    Settle();
    return m_remaining;
}

double
Battery::GetEnergyFraction()
{
    return m_initial > 0 ? GetRemainingEnergy() / m_initial : 0;
}

void
Battery::UpdateEnergySource()
{
    Settle();
    // A device model calls this just before it changes its current.
    if (m_watch.IsExpired())
    {
        m_watch = Simulator::ScheduleNow(&Battery::Watch, this);
    }
}

void
Battery::DoDispose()
{
    m_check.Cancel();
    m_watch.Cancel();
    BreakDeviceEnergyModelRefCycle();
}

void
Battery::Settle()
{
    const Time now = Simulator::Now();
    if (now == m_settled)
    {
        return;
    }
    const Time elapsed = now - m_settled;
    m_settled = now;
    const double watts = CalculateTotalCurrent() * m_voltage;
    if (watts != 0)
    {
        SetRemaining(m_remaining - watts * elapsed.GetSeconds());
    }
}

void
Battery::SetRemaining(double joules)
{
    if (m_empty)
    {
        return;
    }
    m_remaining = std::clamp(joules, 0.0, m_initial);
    if (joules <= 0)
    {
        NS_LOG_INFO("Empty, after " << m_initial << " J");
        m_empty = true;
        m_check.Cancel();
        NotifyEnergyDrained();
    }
}

void
Battery::Watch()
{
    const double watts = CalculateTotalCurrent() * m_voltage;
    if (m_empty || watts <= 0)
    {
        return;
    }
    const double left = m_remaining / watts;
    NS_LOG_LOGIC("At " << watts << " W it lasts " << left << " s more");
    if (!m_check.IsExpired() && Simulator::GetDelayLeft(m_check).GetSeconds() <= left)
    {
        return;
    }
    // Every Draw brings the end nearer, and a cancelled event stays in memory until its time. So
    // check halfway, which few draws overtake.
    const double delay = left > 1e-3 ? left / 2 : left;
    m_check.Cancel();
    if (delay < (Time::Max() - Simulator::Now()).GetSeconds() / 2)
    {
        m_check = Simulator::Schedule(Seconds(delay) + TimeStep(1), &Battery::Check, this);
    }
}

void
Battery::Check()
{
    Settle();
    Watch();
}

} // namespace ns3::relay
