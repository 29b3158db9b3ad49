// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-transceiver.h"

#include "relay-attribute-default.h"
#include "relay-frame-event.h"
#include "relay-frame.h"
#include "relay-link-budget.h"

#include "ns3/log.h"
#include "ns3/lr-wpan-csmaca.h"
#include "ns3/lr-wpan-spectrum-value-helper.h"
#include "ns3/pointer.h"
#include "ns3/single-model-spectrum-channel.h"

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayTransceiver");

namespace
{

/// Tells the MAC's reports on our frames from those on any that a script hands to it
constexpr uint8_t OWN_HANDLE = 0xC7;

FrameEvent
GetAcknowledgement(const FrameEvent& frame)
{
    return DescribeAcknowledgement(frame, 8 * (PHY_HEADER_BYTES + ACK_BYTES));
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Transceiver);

TypeId
Transceiver::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::Transceiver")
                            .SetParent<Object>()
                            .SetGroupName("RelayPlacement")
                            .AddConstructor<Transceiver>()
                            .AddAttribute("EnergyModel",
                                          "What pays for its frames; null on a sink",
                                          TypeId::ATTR_GET | TypeId::ATTR_SET,
                                          PointerValue(),
                                          MakePointerAccessor(&Transceiver::m_energyModel),
                                          MakePointerChecker<DeviceEnergyModel>())
                            .AddTraceSource("Frame",
                                            "A frame is about to be sent, or has been received",
                                            MakeTraceSourceAccessor(&Transceiver::m_frameTrace),
                                            "ns3::relay::Transceiver::FrameTracedCallback")
                            .AddTraceSource("SwitchedOff",
                                            "The radio fell silent",
                                            MakeTraceSourceAccessor(&Transceiver::m_offTrace),
                                            "ns3::TracedValueCallback::Void");
    return tid;
}

void
Transceiver::Attach(Ptr<LrWpanNetDevice> device, const RadioProfile& radio, uint16_t address)
{
    AttachPowerControl(device, radio, address);
    m_hasOtherStack = false;
    const auto mac = device->GetMac();
    mac->SetMacMaxFrameRetries(0); // The link layer retries
    mac->SetMcpsDataIndicationCallback(MakeCallback(&Transceiver::OnIndication, this));
}

void
Transceiver::AttachPowerControl(Ptr<LrWpanNetDevice> device,
                                const RadioProfile& radio,
                                uint16_t address)
{
    NS_LOG_FUNCTION(this << device << address);
    NS_ASSERT_MSG(device && device->GetChannel(), "the device needs its channel first");
    NS_ASSERT_MSG(address > 0 && address < 0x8000,
                  "the MAC takes " << address << " for no single radio");
    m_device = device;
    m_radio = radio;
    m_address = address;
    m_random = CreateObject<UniformRandomVariable>();
    SetDistance(BROADCAST, 0);

    const auto mac = device->GetMac();
    if (!IsDefaultChosen(LrWpanMac::GetTypeId(), "PanId"))
    {
        mac->SetPanId(PAN_ID);
    }
    mac->SetShortAddress(compat::ToMac16(address));
    mac->SetMcpsDataConfirmCallback(MakeCallback(&Transceiver::OnConfirm, this));
    const auto phy = device->GetPhy();
    phy->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Transceiver::OnTransmit, this));
    phy->TraceConnectWithoutContext("PhyRxEnd", MakeCallback(&Transceiver::OnListened, this));
    compat::PreventDeafness(phy);
}

void
Transceiver::SetDistance(uint16_t address, double distance)
{
    NS_LOG_FUNCTION(this << address << distance);
    NS_ASSERT(m_device && distance >= 0);
    // The PHY's sensitivity is fixed. A radio that is deafer by some dB has the same signal to
    // noise ratios as this PHY does with every signal weaker by as much.
    const double dbm = GetPowerSetting(m_radio, distance) + GetLinkGain(m_radio) + PHY_SENSITIVITY -
                       m_radio.sensitivity;
    const uint8_t channel = m_device->GetPhy()->GetCurrentChannelNum();
    m_links[address] = {distance,
                        LrWpanSpectrumValueHelper().CreateTxPowerSpectralDensity(dbm, channel)};
}

void
Transceiver::SetCallbacks(Callback<void, Ptr<Packet>, uint16_t> received,
                          Callback<void, Outcome> finished,
                          Callback<void> switchedOff)
{
    m_received = received;
    m_finished = finished;
    m_switchedOff = switchedOff;
}

void
Transceiver::Send(Ptr<Packet> payload, uint16_t address, bool isRetry)
{
    NS_LOG_FUNCTION(this << payload << address << isRetry);
    NS_ASSERT_MSG(m_device, "only a stock device takes a payload; Attach gives one");
    NS_ASSERT_MSG(payload->GetSize() <= MAX_PAYLOAD_BYTES, "the payload does not fit in a frame");
    McpsDataRequestParams params;
    params.m_srcAddrMode = SHORT_ADDR;
    params.m_dstAddrMode = SHORT_ADDR;
    params.m_dstPanId = m_device->GetMac()->GetPanId();
    params.m_dstAddr = compat::ToMac16(address);
    params.m_txOptions = address == BROADCAST ? TX_OPTION_NONE : TX_OPTION_ACK;
    params.m_msduHandle = OWN_HANDLE;
    m_isRetry = isRetry;
    // Acknowledgements are matched by this number alone. Relays of one chain count in step, so
    // two that once shared a number would go on taking each other's acknowledgements.
    const auto mac = m_device->GetMac();
    mac->m_macDsn = SequenceNumber8(m_random->GetInteger(0, 255));
    mac->McpsDataRequest(params, payload);
}

void
Transceiver::SwitchOff()
{
    if (!m_on)
    {
        return;
    }
    NS_LOG_INFO("The radio falls silent");
    m_on = false;
    Silence();
    if (!m_switchedOff.IsNull())
    {
        m_switchedOff();
    }
    m_offTrace();
}

void
Transceiver::Silence()
{
    // The MAC aborts if its PHY is turned off under it, so it finishes on a channel of its own.
    const auto phy = m_device->GetPhy();
    phy->GetChannel()->RemoveRx(phy);
    phy->SetChannel(CreateObject<SingleModelSpectrumChannel>());
}

bool
Transceiver::IsOn() const
{
    return m_on;
}

const RadioProfile&
Transceiver::GetRadio() const
{
    return m_radio;
}

int64_t
Transceiver::AssignStreams(int64_t stream)
{
    // The device's own AssignStreams gives its PHY and its CSMA/CA one and the same stream.
    m_random->SetStream(stream);
    m_device->GetCsmaCa()->AssignStreams(stream + 1);
    m_device->GetPhy()->AssignStreams(stream + 2);
    return 3;
}

void
Transceiver::DoDispose()
{
    m_device = nullptr;
    m_energyModel = nullptr;
    m_links.clear();
    SetCallbacks({}, {}, {});
    Object::DoDispose();
}

FrameEvent
Transceiver::Describe(const Packet& frame, const FrameStart& start, Activity ifData) const
{
    FrameEvent event = DescribeFrame(frame, start, ifData, ifData != Activity::RECEIVING);
    return m_hasOtherStack ? FrameEvent{ifData, event.sent, event.bits} : event;
}

void
Transceiver::OnTransmit(Ptr<const Packet> frame)
{
    if (!m_on)
    {
        return;
    }
    const FrameStart start = PeekFrame(*frame);
    const uint16_t addressee = start.isAck ? m_lastSender : start.destination;
    if (!m_links.count(addressee))
    {
        SetDistance(addressee, m_radio.maxRange);
    }
    const Link& link = m_links[addressee];
    m_device->GetPhy()->SetTxPowerSpectralDensity(link.power);

    FrameEvent event = GetAcknowledgement(m_lastReceived);
    if (!start.isAck)
    {
        // The MAC's own retry comes before it has reported on the frame.
        const bool isRetry = m_hasOtherStack ? m_awaitsAck : m_isRetry;
        event = Describe(*frame, start, isRetry ? Activity::RETRY : Activity::SENDING);
        m_lastSent = event;
        m_sentNumber = start.number;
        m_awaitsAck = addressee != BROADCAST;
    }
    event.distance = link.distance;
    NS_LOG_LOGIC("Radio " << m_address << " sends " << event.bits << " bits to " << addressee
                          << ", over " << link.distance << " m");
    m_frameTrace(event);
}

void
Transceiver::OnListened(Ptr<const Packet> frame, double /* quality */)
{
    if (!m_on || frame->GetSize() == 0)
    {
        return;
    }
    const FrameStart start = PeekFrame(*frame);
    if (start.isAck && m_awaitsAck && start.number == m_sentNumber)
    {
        m_frameTrace(GetAcknowledgement(m_lastSent));
    }
    else if (start.isAddressed &&
             (start.destination == m_address || start.destination == BROADCAST))
    {
        const FrameEvent event = Describe(*frame, start, Activity::RECEIVING);
        if (start.destination == m_address)
        {
            m_lastSender = start.sender;
            m_lastReceived = event;
        }
        m_frameTrace(event);
    }
    else
    {
        m_frameTrace({Activity::OVERHEARING, false, 8 * (PHY_HEADER_BYTES + frame->GetSize())});
    }
}

void
Transceiver::OnIndication(McpsDataIndicationParams params, Ptr<Packet> payload)
{
    NS_LOG_FUNCTION(this << params.m_srcAddr << payload);
    if (m_on && !m_received.IsNull())
    {
        m_received(payload, compat::FromMac16(params.m_srcAddr));
    }
}

void
Transceiver::OnConfirm(McpsDataConfirmParams params)
{
    m_awaitsAck = false;
    if (m_on && params.m_msduHandle == OWN_HANDLE && !m_finished.IsNull())
    {
        m_finished(params.m_status == compat::MAC_SUCCESS  ? Outcome::SENT
                   : params.m_status == compat::MAC_NO_ACK ? Outcome::NO_ACK
                                                           : Outcome::CHANNEL_BUSY);
    }
}

} // namespace ns3::relay
