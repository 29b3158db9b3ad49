// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-listener.h"

#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-value.h"

#include <algorithm>

namespace ns3::relay
{

Listener::Listener(Ptr<SpectrumPhy> phy)
    : m_phy(phy)
{
}

void
Listener::WatchMac()
{
    const auto device = DynamicCast<LrWpanNetDevice>(m_phy->GetDevice());
    if (device && !m_mac)
    {
        // The MAC counts as busy until it is next seen to become idle.
        m_mac = PeekPointer(device->GetMac());
        m_macIdle = Simulator::Now().IsZero();
        m_mac->TraceConnectWithoutContext("MacState",
                                          MakeCallback(&Listener::OnMacState, Ptr<Listener>(this)));
    }
}

void
Listener::Deliver(const Arrival& arrival)
{
    Release();
    Schedule(arrival);
}

void
Listener::Offer(const Arrival& arrival, std::optional<uint16_t> destination)
{
    if (m_macIdle && arrival.start > m_busyUntil && arrival.start > m_held.end &&
        (!destination || *destination != compat::FromMac16(m_mac->GetShortAddress())))
    {
        if (m_held.end > Simulator::Now())
        {
            Release();
        }
        m_held = arrival;
    }
    else
    {
        Deliver(arrival);
    }
}

void
Listener::Detach()
{
    m_phy = nullptr;
    m_held = {};
}

void
Listener::OnMacState(compat::MacStateType /* from */, compat::MacStateType to)
{
    m_macIdle = to == MAC_IDLE;
    if (m_macIdle)
    {
        // A PHY that is still turning round from sending does not lock on to a frame.
        m_busyUntil = std::max(m_busyUntil, Simulator::Now() + MicroSeconds(192));
    }
    else
    {
        Release();
    }
}

void
Listener::Release()
{
    if (m_held.signal && m_held.end > Simulator::Now())
    {
        Schedule(m_held);
    }
    m_held = {};
}

void
Listener::Schedule(const Arrival& arrival)
{
    const Ptr<SpectrumSignalParameters> signal = arrival.signal->Copy();
    *signal->psd *= arrival.gain;
    Time delay = arrival.start - Simulator::Now();
    if (delay.IsStrictlyNegative())
    {
        compat::SkipStart(*StaticCast<LrWpanSpectrumSignalParameters>(signal), Time() - delay);
        delay = Time();
    }
    m_busyUntil = std::max(m_busyUntil, arrival.end);
    const auto device = m_phy->GetDevice();
    const uint32_t context = device ? device->GetNode()->GetId() : Simulator::GetContext();
    Simulator::ScheduleWithContext(context, delay, &SpectrumPhy::StartRx, m_phy, signal);
}

} // namespace ns3::relay
