// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sleeping-transceiver.h"

#include "relay-link-budget.h"

#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/non-communicating-net-device.h"

#include <cmath>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySleepingTransceiver");

NS_OBJECT_ENSURE_REGISTERED(SleepingTransceiver);

TypeId
SleepingTransceiver::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::SleepingTransceiver")
            .SetParent<Transceiver>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<SleepingTransceiver>()
            .AddTraceSource("Awake",
                            "The radio sends, has received, or has waited, outside its routine",
                            MakeTraceSourceAccessor(&SleepingTransceiver::m_awakeTrace),
                            "ns3::relay::SleepingTransceiver::AwakeTracedCallback")
            .AddTraceSource("Routine",
                            "The radio begins to listen in its cells",
                            MakeTraceSourceAccessor(&SleepingTransceiver::m_routineTrace),
                            "ns3::relay::SleepingTransceiver::RoutineTracedCallback")
            .AddTraceSource("Sniffer",
                            "A frame is sent, or has been received intact",
                            MakeTraceSourceAccessor(&SleepingTransceiver::m_snifferTrace),
                            "ns3::relay::SleepingTransceiver::SnifferTracedCallback");
    return tid;
}

Ptr<NetDevice>
SleepingTransceiver::Install(Ptr<Node> node,
                             Ptr<SpectrumChannel> channel,
                             const RadioProfile& radio,
                             Ptr<ErrorModel> loss)
{
    NS_LOG_FUNCTION(this << node << channel);
    m_radio = radio;
    m_phy = CreateObject<PacketPhy>();
    m_phy->SetRadio(radio);
    m_phy->SetErrorModel(loss);
    m_phy->SetMobility(node->GetObject<MobilityModel>());
    m_phy->SetChannel(channel);
    channel->AddRx(m_phy);
    // Packets come through the forwarder alone, so the device need only tie the PHY to its node.
    const auto device = CreateObject<NonCommunicatingNetDevice>();
    device->SetPhy(m_phy);
    device->SetChannel(channel);
    node->AddDevice(device);
    m_phy->SetDevice(device);
    node->AggregateObject(this);
    return device;
}

void
SleepingTransceiver::SetDistance(uint16_t address, double distance)
{
    NS_ASSERT(distance >= 0);
    m_distances[address] = distance;
}

double
SleepingTransceiver::GetDistance(uint16_t address) const
{
    const auto found = m_distances.find(address);
    return found == m_distances.end() ? m_radio.maxRange : found->second;
}

int64_t
SleepingTransceiver::AssignStreams(int64_t stream)
{
    return m_phy->AssignStreams(stream);
}

Ptr<PacketPhy>
SleepingTransceiver::GetPhy() const
{
    return m_phy;
}

void
SleepingTransceiver::Radiate(Ptr<const Packet> frame,
                             uint32_t channel,
                             FrameEvent event,
                             RadioTime time)
{
    NS_ASSERT_MSG(IsOn() && event.sent, "only a radio that is on sends");
    event.bits = GetBits(*frame);
    time.sending = m_radio.GetAirTime(frame->GetSize());
    m_frameTrace(event);
    m_awakeTrace(event, time);
    if (IsOn())
    {
        NS_LOG_LOGIC("Sending " << event.bits << " bits over " << event.distance << " m");
        m_snifferTrace(frame, false);
        m_phy->Send(frame,
                    channel,
                    GetPowerSetting(m_radio, event.distance) + GetLinkGain(m_radio));
    }
}

void
SleepingTransceiver::NoteReceived(const PacketPhy::Reception& reception,
                                  FrameEvent event,
                                  const RadioTime& time)
{
    event.bits = GetBits(*reception.frame);
    if (reception.isIntact)
    {
        m_snifferTrace(reception.frame, event.activity == Activity::OVERHEARING);
    }
    m_frameTrace(event);
    m_awakeTrace(event, time);
}

void
SleepingTransceiver::NoteAwake(const FrameEvent& cause, const RadioTime& time)
{
    m_awakeTrace(cause, time);
}

void
SleepingTransceiver::NoteRoutine(const RadioTime& eachSecond)
{
    m_routineTrace(eachSecond);
}

void
SleepingTransceiver::DoDispose()
{
    if (m_phy)
    {
        m_phy->Dispose();
    }
    Transceiver::DoDispose();
}

void
SleepingTransceiver::Silence()
{
    m_phy->SetOwner(nullptr);
}

uint32_t
SleepingTransceiver::GetBits(const Packet& frame) const
{
    return std::lround(m_radio.bitRate * m_radio.GetAirTime(frame.GetSize()));
}

} // namespace ns3::relay
