// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-listener.h"

#include "ns3/antenna-model.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-value.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayListener");

namespace
{

/// @return whether nobody else holds any part of a frame
bool
IsUnshared(const LrWpanSpectrumSignalParameters& frame)
{
    return frame.GetReferenceCount() == 1 && frame.psd->GetReferenceCount() == 1 &&
           frame.packetBurst->GetReferenceCount() == 1 && frame.packetBurst->GetNPackets() == 1 &&
           (*frame.packetBurst->Begin())->GetReferenceCount() == 1;
}

} // namespace

Listener::Listener(Ptr<SpectrumPhy> phy)
    : m_phy(phy),
      m_sleeper(dynamic_cast<PacketPhy*>(PeekPointer(phy)))
{
}

void
Listener::Inspect(bool watchMac)
{
    const auto node = m_phy->GetDevice() ? m_phy->GetDevice()->GetNode() : nullptr;
    m_context = node ? node->GetId() : Simulator::NO_CONTEXT;
    const auto device = DynamicCast<LrWpanNetDevice>(m_phy->GetDevice());
    if (watchMac && device && !m_mac)
    {
        m_mac = PeekPointer(device->GetMac());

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
Listener::Offer(const Arrival& arrival, std::optional<uint16_t> destination, const Time& now)
{
    if (m_macIdle && arrival.start > m_busyUntil && arrival.start > m_held.end &&
        (!destination || *destination != compat::FromMac16(m_mac->GetShortAddress())))
    {
        if (m_held.end > now)
        {
            Release();
        }
        NS_LOG_LOGIC("Node " << m_context
                             << " is spared a frame for another, unless it comes to matter");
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
    m_sleeper = nullptr;
    m_spare = nullptr;
    m_held = {};
}

void
Listener::OnMacState(compat::MacStateType /* from */, compat::MacStateType to)
{
    m_macIdle = to == MAC_IDLE;
    if (m_macIdle)
    {
        // A PHY that is still turning round from sending does not lock on to a frame.
        m_busyUntil = std::max(m_busyUntil, Simulator::Now() + m_turnaround);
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

Ptr<SpectrumSignalParameters>
Listener::Copy(const SpectrumSignalParameters& signal)
{
    if (typeid(signal) != typeid(LrWpanSpectrumSignalParameters))
    {
        return signal.Copy();
    }
    const auto& frame = static_cast<const LrWpanSpectrumSignalParameters&>(signal);
    if (!m_spare || !IsUnshared(*m_spare) || frame.packetBurst->GetNPackets() != 1)
    {
        m_spare = Create<LrWpanSpectrumSignalParameters>(frame);
        return m_spare;
    }
    **m_spare->packetBurst->Begin() = **frame.packetBurst->Begin();
    *m_spare->psd = *frame.psd;
    m_spare->txPhy = frame.txPhy;
    m_spare->txAntenna = frame.txAntenna;
    compat::CopyTimes(*m_spare, frame);
    return m_spare;
}

Time
Listener::AvoidTie(const Time& start, const Time& duration)
{
    // A stock PHY locks on to a frame that starts just as one ends, and then cancels it to
    // acknowledge the first. That can leave it receiving no frame, and the next signal crashes it.
    const auto hasPassed = [now = Simulator::Now()](const Time& end) { return end < now; };
    m_ends.erase(std::remove_if(m_ends.begin(), m_ends.end(), hasPassed), m_ends.end());
    const Time shift =
        TimeStep(std::find(m_ends.begin(), m_ends.end(), start) != m_ends.end() ? 1 : 0);
    m_ends.push_back(start + shift + duration);
    return shift;
}

void
Listener::Schedule(const Arrival& arrival)
{
    NS_ASSERT_MSG(arrival.end >= Simulator::Now(), "the signal has passed");
    const Ptr<SpectrumSignalParameters> signal = Copy(*arrival.signal);
    *signal->psd *= arrival.gain;
    Time delay = arrival.start - Simulator::Now();
    if (delay.IsStrictlyNegative())
    {
        compat::SkipStart(*StaticCast<LrWpanSpectrumSignalParameters>(signal), Time() - delay);
        delay = Time();
    }
    if (!m_sleeper)
    {
        delay += AvoidTie(Simulator::Now() + delay, signal->duration);
    }
    m_busyUntil = std::max(m_busyUntil, arrival.end);
    Simulator::ScheduleWithContext(m_context, delay, &SpectrumPhy::StartRx, m_phy, signal);
}

} // namespace ns3::relay
