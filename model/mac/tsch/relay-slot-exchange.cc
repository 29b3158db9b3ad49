// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-slot-exchange.h"

#include "relay-frame-event.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySlotExchange");

namespace
{

FrameEvent
Describe(const Packet& frame, Activity ifData, bool sent)
{
    return frame.GetSize() == KEEP_ALIVE_BYTES
               ? FrameEvent{Activity::SYNCHRONISATION, sent}
               : DescribeFrame(frame, PeekFrame(frame), ifData, sent);
}

double
GetSecondsSince(const Time& moment)
{
    return (Simulator::Now() - moment).GetSeconds();
}

} // namespace

SlotExchange::SlotExchange(Ptr<SleepingTransceiver> radio, uint16_t address, Finished finished)
    : m_radio(radio),
      m_address(address),
      m_finished(std::move(finished)),
      m_timing(radio->GetRadio()),
      m_tick(MicroSeconds(
          static_cast<uint64_t>(std::ceil(1e6 * m_timing.tolerance / TschHeader::MAX_CORRECTION)))),
      m_ackWait(Seconds(m_timing.ackWait))
{
}

SlotExchange::~SlotExchange()
{
    Cancel();
}

void
SlotExchange::Cancel()
{
    m_conclusion.Cancel();
    m_ack.Cancel();
}

void
SlotExchange::Send(Ptr<const Packet> payload, uint16_t neighbour, uint32_t channel, bool isRetry)
{
    NS_LOG_FUNCTION(this << payload << neighbour << channel);
    NS_ASSERT_MSG(!IsSending(), "the frame before has not finished");
    const auto frame =
        MakeTschFrame({TschHeader::Type::DATA, ++m_number, neighbour, m_address}, payload);
    m_channel = channel;
    m_sent = Describe(*frame, isRetry ? Activity::RETRY : Activity::SENDING, true);
    m_sent.distance = m_radio->GetDistance(neighbour);
    m_lateness.reset();
    const RadioProfile& radio = m_radio->GetRadio();
    double seconds = radio.GetAirTime(frame->GetSize());
    if (neighbour != BROADCAST)
    {
        seconds += ACK_DELAY - ACK_LEAD;
        m_waitingFrom = Simulator::Now() + Seconds(seconds);
        seconds += m_timing.ackWait + radio.GetAirTime(ENHANCED_ACK_BYTES);
    }
    m_conclusion = Simulator::Schedule(Seconds(seconds), &SlotExchange::Conclude, this);
    m_radio->Radiate(frame, channel, m_sent, {0, 0, 0, 1});
}

void
SlotExchange::SendBeacon(int64_t slot, uint32_t channel, double distance)
{
    const auto frame = MakeTschFrame(
        {TschHeader::Type::BEACON, ++m_number, BROADCAST, m_address, static_cast<uint64_t>(slot)});
    m_radio->Radiate(frame, channel, {Activity::SYNCHRONISATION, true, 0, distance}, {0, 0, 0, 1});
}

bool
SlotExchange::IsSending() const
{
    return !m_conclusion.IsExpired();
}

bool
SlotExchange::AwaitsAnswer(uint32_t channel) const
{
    const Time now = Simulator::Now();
    return m_waitingFrom && channel == m_channel && now >= *m_waitingFrom &&
           now <= *m_waitingFrom + m_ackWait;
}

void
SlotExchange::TakeAnswer(const PacketPhy::Reception& reception)
{
    NS_ASSERT(m_waitingFrom);
    TschHeader header;
    reception.frame->PeekHeader(header);
    const auto& ack = header.GetFields();
    const bool isOurs =
        ack.type == TschHeader::Type::ACK && ack.destination == m_address && ack.number == m_number;
    if (isOurs && reception.isIntact)
    {
        m_lateness = m_tick * -ack.correction;
    }
    const double waited = TURNAROUND + (reception.start - *m_waitingFrom).GetSeconds();
    m_waitingFrom.reset();
    m_radio->NoteReceived(reception,
                          isOurs ? DescribeAcknowledgement(m_sent, 0)
                                 : FrameEvent{Activity::OVERHEARING},
                          {0, GetSecondsSince(reception.start), waited, 0});
}

void
SlotExchange::Conclude()
{
    if (std::exchange(m_waitingFrom, std::nullopt))
    {
        m_radio->NoteAwake(DescribeAcknowledgement(m_sent, 0),
                           {0, 0, TURNAROUND + m_timing.ackWait + m_timing.detection, 0});
    }
    if (m_radio->IsOn())
    {
        m_finished(m_lateness);
    }
}

bool
SlotExchange::TakeFrame(const PacketPhy::Reception& reception,
                        const TschHeader::Fields& header,
                        Time lateness)
{
    const bool isOurs = header.type == TschHeader::Type::DATA &&
                        (header.destination == m_address || header.destination == BROADCAST);
    const FrameEvent event = isOurs ? Describe(*reception.frame, Activity::RECEIVING, false)
                                    : FrameEvent{Activity::OVERHEARING};
    m_radio->NoteReceived(reception, event, {0, GetSecondsSince(reception.start), 0, 0});
    if (!isOurs || !reception.isIntact || !m_radio->IsOn())
    {
        return false;
    }
    if (header.destination == m_address)
    {
        const double ticks = std::round(-lateness.GetDouble() / m_tick.GetDouble());
        const auto correction = static_cast<int16_t>(
            std::clamp<double>(ticks, -TschHeader::MAX_CORRECTION, TschHeader::MAX_CORRECTION));
        FrameEvent answer = DescribeAcknowledgement(event, 0);
        answer.distance = m_radio->GetDistance(header.sender);
        m_ack = Simulator::Schedule(Seconds(ACK_DELAY),
                                    &SlotExchange::Acknowledge,
                                    this,
                                    TschHeader::Fields{TschHeader::Type::ACK,
                                                       header.number,
                                                       header.sender,
                                                       0,
                                                       0,
                                                       correction},
                                    reception.channel,
                                    answer);
    }
    return event.activity != Activity::SYNCHRONISATION;
}

void
SlotExchange::Acknowledge(const TschHeader::Fields& ack, uint32_t channel, const FrameEvent& event)
{
    if (!m_radio->GetPhy()->IsSending())
    {
        m_radio->Radiate(MakeTschFrame(ack), channel, event, {0, 0, TURNAROUND, 0});
    }
}

} // namespace ns3::relay
