// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tsch-link-layer.h"

#include "relay-tsch-schedule.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayTschLinkLayer");

NS_OBJECT_ENSURE_REGISTERED(TschLinkLayer);

TypeId
TschLinkLayer::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::TschLinkLayer")
            .SetParent<LinkLayer>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<TschLinkLayer>()
            .AddAttribute(
                "MaxRetries",
                "The further attempts, each in a later cell, at a packet that is not acknowledged",
                UintegerValue(TschRules().maxRetries),
                MakeUintegerAccessor(&TschLinkLayer::m_maxRetries),
                MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute(
                "KeepAlives",
                "Whether relays send keep-alives; without them only traffic corrects a clock",
                BooleanValue(TschRules().keepAlives),
                MakeBooleanAccessor(&TschLinkLayer::m_keepAlives),
                MakeBooleanChecker())
            .AddAttribute("MaxControlPeriod",
                          "The longest control slotframe, however good the clocks",
                          TimeValue(Seconds(TschRules().maxControlPeriod)),
                          MakeTimeAccessor(&TschLinkLayer::m_maxControlPeriod),
                          MakeTimeChecker(Seconds(1), Days(1)))
            .AddAttribute("MaxBatch",
                          "The most packets, on average, that a relay may have to hold for its "
                          "cells; keep it well below the forwarder's QueueSize",
                          UintegerValue(TschRules().maxBatch),
                          MakeUintegerAccessor(&TschLinkLayer::m_maxBatch),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("SearchPatience",
                          "The control slotframes, besides two for each hop from the sink, after "
                          "which a search for a beacon begins to rest",
                          UintegerValue(16),
                          MakeUintegerAccessor(&TschLinkLayer::m_searchPatience),
                          MakeUintegerChecker<uint32_t>(0, 10000))
            .AddTraceSource("InStep",
                            "The relay has got the time, or has lost it",
                            MakeTraceSourceAccessor(&TschLinkLayer::m_inStepTrace),
                            "ns3::relay::TschLinkLayer::InStepTracedCallback");
    return tid;
}

TschRules
TschLinkLayer::GetRules(double lossRate) const
{
    return {lossRate, m_maxRetries, m_keepAlives, m_maxControlPeriod.GetSeconds(), m_maxBatch};
}

PacketCost
TschLinkLayer::GetPacketCost(const RadioProfile& radio, double lossRate) const
{
    return GetTschCost(radio, GetRules(lossRate));
}

Schedule
TschLinkLayer::MakeSchedule(const Deployment& deployment,
                            const RadioProfile& radio,
                            double lossRate) const
{
    return MakeTschSchedule(deployment, radio, GetRules(lossRate));
}

Ptr<NetDevice>
TschLinkLayer::InstallRadio(Ptr<Node> node,
                            Ptr<SpectrumChannel> channel,
                            const RadioProfile& radio,
                            uint16_t /* address */,
                            Ptr<ErrorModel> loss) const
{
    return CreateObject<SleepingTransceiver>()->Install(node, channel, radio, loss);
}

bool
TschLinkLayer::WaitsApart(uint16_t neighbour) const
{
    return !IsAbove(neighbour);
}

void
TschLinkLayer::Send(const Request& request)
{
    NS_LOG_FUNCTION(this << request.payload << request.neighbour);
    Job& job = WaitsApart(request.neighbour) ? m_downlink : m_uplink;
    NS_ASSERT_MSG(!job.request.payload, "the request before has not finished");
    job = {request, 0, request.isRepeat};
    ScheduleNext();
}

void
TschLinkLayer::DoInitialize()
{
    m_radio = DynamicCast<SleepingTransceiver>(m_transceiver);
    NS_ASSERT_MSG(m_radio && m_route.address > 0, "TSCH needs its own radio, and its cells");
    const RadioProfile& radio = m_radio->GetRadio();
    const SlotTiming timing(radio);
    m_txOffset = Seconds(timing.txOffset);
    m_tolerance = Seconds(timing.tolerance);
    m_longestSilence = timing.longestSilence;
    m_cells = NodeCells(m_route, radio.channels);
    for (const uint16_t child : m_cells.children)
    {
        m_beaconDistance = std::max(m_beaconDistance, m_radio->GetDistance(child));
    }
    // The sinks share one clock. It is at the edge of what is allowed, which is worst for the rest.
    const double drift = 1e-6 * radio.clockDrift * (m_route.next ? m_random->GetValue(-1, 1) : 1);
    m_clock = SlotClock(Seconds(m_route.slotframes.slotLength), drift);
    m_exchange = std::make_unique<SlotExchange>(
        m_radio,
        m_route.address,
        [this](std::optional<Time> lateness) { OnExchanged(lateness); });
    if (m_radio->IsOn())
    {
        m_radio->GetPhy()->SetOwner(this);
        m_route.next ? Search() : Join();
    }
    LinkLayer::DoInitialize();
}

void
TschLinkLayer::DoDispose()
{
    Halt();
    if (m_radio)
    {
        m_radio->GetPhy()->SetOwner(nullptr);
    }
    m_exchange.reset();
    m_radio = nullptr;
    m_uplink = m_downlink = {};
    LinkLayer::DoDispose();
}

void
TschLinkLayer::OnSwitchedOff()
{
    Halt();
    LinkLayer::OnSwitchedOff();
}

void
TschLinkLayer::Halt()
{
    m_joined = false;
    m_turnEvent.Cancel();
    m_search.Cancel();
    if (m_exchange)
    {
        m_exchange->Cancel();
    }
}

void
TschLinkLayer::Join()
{
    m_joined = true;
    const RadioTime cell = GetCellTime(m_radio->GetRadio());
    const double rate = m_cells.listening.GetDensity() / m_route.slotframes.slotLength;
    m_radio->NoteRoutine({0, 0, rate * cell.listening, rate * cell.wakeUps});
    ScheduleNext();
}

bool
TschLinkLayer::IsAbove(uint16_t neighbour) const
{
    return neighbour == m_route.next || neighbour == m_route.backup;
}

void
TschLinkLayer::ScheduleNext()
{
    if (!m_joined || m_exchange->IsSending())
    {
        return;
    }
    // A turn that has been chosen stands, though its slot may have begun.
    const bool isPending = !m_turnEvent.IsExpired();
    std::optional<Turn> first = isPending ? std::optional(m_turn) : std::nullopt;
    const int64_t from = std::max(m_firstFreeSlot, m_clock.GetSlot(Simulator::Now()) + 1);
    const auto consider = [&](const CellSet& cells, Task task) {
        const auto turn = cells.FindNext(from);
        if (turn && (!first || turn->slot < first->slot))
        {
            first = turn;
            m_task = task;
        }
    };
    // A relay that has lost the time still serves its children, who have its own.
    const bool isLost = m_search.IsUnderWay();
    consider(m_cells.beaconsSent, Task::BEACON);
    if (!m_cells.keepAlives.empty() && !isLost)
    {
        consider(m_cells.keepAlives[m_keepAliveTries].turns, Task::KEEP_ALIVE);
    }
    if (m_uplink.request.payload && (!isLost || m_triesLeft > 0))
    {
        consider(m_cells.uplinks.at(m_uplink.request.neighbour), Task::UPLINK);
    }
    if (m_downlink.request.payload)
    {
        consider(m_cells.downlinks, Task::DOWNLINK);
    }
    if (first && !(isPending && first->slot == m_turn.slot))
    {
        m_turn = *first;
        m_turnEvent.Cancel();
        m_turnEvent =
            Simulator::Schedule(m_clock.GetMoment(m_turn.slot, m_txOffset) - Simulator::Now(),
                                &TschLinkLayer::UseTurn,
                                this);
    }
}

void
TschLinkLayer::UseTurn()
{
    m_firstFreeSlot = m_turn.slot + 1;
    if (m_radio->GetPhy()->IsSending())
    {
        NS_LOG_LOGIC("Slot " << m_turn.slot << " is given up: the clock was set during an answer");
    }
    else if (m_task == Task::BEACON)
    {
        m_exchange->SendBeacon(m_turn.slot, m_turn.channel, m_beaconDistance);
    }
    else if (m_task == Task::KEEP_ALIVE)
    {
        m_exchange->Send(nullptr,
                         m_cells.keepAlives[m_keepAliveTries].neighbour,
                         m_turn.channel,
                         m_keepAliveTries > 0);
    }
    else
    {
        Job& job = m_task == Task::UPLINK ? m_uplink : m_downlink;
        m_exchange->Send(job.request.payload,
                         job.request.neighbour,
                         m_turn.channel,
                         std::exchange(job.isRetry, true));
    }
    ScheduleNext();
}

void
TschLinkLayer::OnExchanged(std::optional<Time> lateness)
{
    const Task task = m_task;
    if (task != Task::DOWNLINK && lateness)
    {
        NS_LOG_LOGIC("The clock is put forward by " << lateness->As(Time::US));
        m_clock.Advance(*lateness);
        NoteTime();
    }
    else if (task == Task::UPLINK && m_search.IsUnderWay())
    {
        --m_triesLeft;
    }
    else if ((task == Task::KEEP_ALIVE && ++m_keepAliveTries == m_cells.keepAlives.size()) ||
             (task == Task::UPLINK &&
              (Simulator::Now() - m_corrected).GetSeconds() > m_longestSilence))
    {
        LoseTime();
    }
    // While the time is in doubt a failure says nothing of the link, and uses up no retry.
    const bool counts =
        task == Task::DOWNLINK || !m_search.IsUnderWay() || m_uplink.request.attempts;
    if (task != Task::KEEP_ALIVE && counts && m_radio->IsOn())
    {
        const bool isBroadcast =
            task == Task::DOWNLINK && m_downlink.request.neighbour == BROADCAST;
        OnAttempted(lateness || isBroadcast ? Outcome::SENT : Outcome::NO_ACK);
    }
    ScheduleNext();
}

void
TschLinkLayer::OnAttempted(Outcome outcome)
{
    auto& [request, attempts, isRetry] = m_task == Task::UPLINK ? m_uplink : m_downlink;
    NS_ASSERT_MSG(request.payload, "nothing was being sent");
    const uint32_t allowed = request.attempts.value_or(m_maxRetries + (request.isRepeat ? 0 : 1));
    if (++attempts >= allowed || outcome == Outcome::SENT)
    {
        request.payload = nullptr;
        Finish(outcome, attempts, m_task == Task::DOWNLINK);
    }
}

void
TschLinkLayer::NoteTime()
{
    m_corrected = Simulator::Now();
    m_keepAliveTries = 0;
    m_radio->GetPhy()->NoteEarlierWaking();
    if (m_search.IsUnderWay())
    {
        m_inStepTrace(true);
        m_search.Stop();
    }
}

void
TschLinkLayer::LoseTime()
{
    NS_LOG_INFO("Relay " << m_route.address << " has lost the time");
    m_keepAliveTries = 0;
    // It may only have been unlucky, and a packet that gets through brings the time back too.
    m_triesLeft = m_cells.keepAlives.size();
    m_inStepTrace(false);
    const double silence = (Simulator::Now() - m_corrected).GetSeconds() +
                           m_route.slotframes.control * m_route.slotframes.slotLength;
    Search(
        [this](const Time& after) {
            return m_clock.GetMoment(
                m_cells.beaconsHeard.FindNext(m_clock.GetSlot(after) + 1)->slot,
                m_txOffset);
        },
        m_tolerance + Seconds(2e-6 * m_radio->GetRadio().clockDrift * silence));
}

void
TschLinkLayer::Search(BeaconSearch::Expectation expect, Time doubt)
{
    const double period = m_route.slotframes.control * m_route.slotframes.slotLength;
    m_search.Start(
        {m_radio, Seconds(period), Seconds(period * (m_searchPatience + 2 * m_route.depth))},
        std::move(expect),
        doubt);
}

bool
TschLinkLayer::IsInCell(const Time& moment, uint32_t channel) const
{
    const int64_t slot = m_clock.GetSlot(moment);
    const auto turn = m_joined ? m_cells.listening.FindNext(slot) : std::nullopt;
    return turn && turn->slot == slot && turn->channel == channel &&
           Abs(moment - m_clock.GetMoment(slot, m_txOffset)) <= m_tolerance;
}

bool
TschLinkLayer::IsListening(uint32_t channel)
{
    if (m_exchange->IsSending())
    {
        return m_exchange->AwaitsAnswer(channel);
    }
    return IsInCell(Simulator::Now(), channel) || (channel == 0 && m_search.IsListening());
}

Time
TschLinkLayer::GetNextWaking()
{
    const auto turn =
        m_joined ? m_cells.awake.FindNext(m_clock.GetSlot(Simulator::Now())) : std::nullopt;
    return std::min(m_search.GetOpening(), turn ? m_clock.GetMoment(turn->slot) : Time::Max());
}

void
TschLinkLayer::OnListened(const PacketPhy::Reception& reception)
{
    if (m_exchange->IsSending())
    {
        m_exchange->TakeAnswer(reception);
        return;
    }
    TschHeader header;
    reception.frame->PeekHeader(header);
    const auto& fields = header.GetFields();
    if (IsInCell(reception.start, reception.channel))
    {
        const Time due = m_clock.GetMoment(m_clock.GetSlot(reception.start), m_txOffset);
        if (m_exchange->TakeFrame(reception, fields, reception.start - due))
        {
            OnReceived(GetTschPayload(*reception.frame), fields.sender);
        }
    }
    else if (m_search.IsUnderWay() && reception.isIntact &&
             fields.type == TschHeader::Type::BEACON && IsAbove(fields.sender))
    {
        TakeBeacon(reception, fields.slot);
    }
}

void
TschLinkLayer::TakeBeacon(const PacketPhy::Reception& reception, int64_t slot)
{
    NS_LOG_INFO("Relay " << m_route.address << " has the time, in slot " << slot);
    // The search pays for this time.
    m_radio->NoteReceived(reception,
                          {m_joined ? Activity::SYNCHRONISATION : Activity::JOINING},
                          {});
    m_clock.Set(reception.start, slot, m_txOffset);
    m_firstFreeSlot = slot + 1;
    m_turnEvent.Cancel();
    NoteTime();
    // Paying for the search may have ended the battery.
    if (m_radio->IsOn())
    {
        m_joined ? ScheduleNext() : Join();
    }
}

} // namespace ns3::relay
