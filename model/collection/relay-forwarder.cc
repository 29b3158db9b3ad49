// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-forwarder.h"

#include "relay-frame.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{
namespace
{

constexpr uint32_t MAX_BUSY_ROUNDS = 6;       //!< Tries at a message while the channel is busy
constexpr size_t BACKLOG = 12;                //!< Messages at which a relay stops waiting its turn
constexpr double RETRY_PAUSE = 0.06;          //!< The most seconds before another try
constexpr double ANNOUNCE_JITTER = 0.01;      //!< The most seconds before the start is passed on
constexpr double FIRST_SOLICIT = 1;           //!< Seconds that a relay waits for the start unasked
constexpr double SOLICIT_PER_HOP = 0.05;      //!< And these for each hop from its sink
constexpr double SOLICIT_GROWTH = 1.5;        //!< Each further wait is longer by this factor
constexpr double LAST_SOLICIT = 86400;        //!< Seconds; it gives up rather than wait longer
constexpr uint32_t PROBE_GROWTH = 4;          //!< Each interval between probes is so much longer
constexpr uint32_t MAX_PROBE_INTERVAL = 4096; //!< Messages

/// Bytes. Wireshark tries two bytes of any payload for ZigBee, and calls a shorter one malformed.
constexpr uint32_t SHORTEST_PAYLOAD = 2;

bool
GoesUp(const Message& message)
{
    return message.type == MessageType::DATA || message.type == MessageType::STATUS;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Forwarder);

TypeId
Forwarder::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::Forwarder")
            .SetParent<Object>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<Forwarder>()
            .AddAttribute("QueueSize",
                          "The most messages that wait to be sent",
                          UintegerValue(64),
                          MakeUintegerAccessor(&Forwarder::m_queueSize),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("FailuresToSwitch",
                          "The attempts that must go unanswered, one after another, before a relay "
                          "sends to its backup",
                          UintegerValue(20),
                          MakeUintegerAccessor(&Forwarder::m_failuresToSwitch),
                          MakeUintegerChecker<uint32_t>(1))
            .AddTraceSource("Enqueue",
                            "A message was offered to the queue; Sent or Drop follows",
                            MakeTraceSourceAccessor(&Forwarder::m_enqueueTrace),
                            "ns3::relay::Forwarder::MessageTracedCallback")
            .AddTraceSource("Sent",
                            "A message was acknowledged, or broadcast",
                            MakeTraceSourceAccessor(&Forwarder::m_sentTrace),
                            "ns3::relay::Forwarder::MessageTracedCallback")
            .AddTraceSource("Drop",
                            "A message was given up",
                            MakeTraceSourceAccessor(&Forwarder::m_dropTrace),
                            "ns3::relay::Forwarder::DropTracedCallback")
            .AddTraceSource("RouteChange",
                            "The relay switched to its backup, or back",
                            MakeTraceSourceAccessor(&Forwarder::m_routeTrace),
                            "ns3::relay::Forwarder::RouteTracedCallback");
    return tid;
}

Forwarder::Forwarder()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

void
Forwarder::Attach(Ptr<Transceiver> transceiver, const Route& route)
{
    m_transceiver = transceiver;
    m_route = route;
    transceiver->SetCallbacks(MakeCallback(&Forwarder::OnReceived, this),
                              MakeCallback(&Forwarder::OnFinished, this),
                              MakeCallback(&Forwarder::OnSwitchedOff, this));
}

void
Forwarder::AddSource(uint32_t source, Receiver receiver)
{
    m_sources[source] = receiver;
}

void
Forwarder::SetCollector(Receiver receiver)
{
    m_collector = receiver;
}

void
Forwarder::Start()
{
    if (m_started || !IsOn())
    {
        return;
    }
    m_started = true;
    m_startEvent.Cancel();
    m_startEvent = Simulator::Schedule(Seconds(m_random->GetValue(0, ANNOUNCE_JITTER)),
                                       &Forwarder::AnnounceStart,
                                       this);
    for (const auto& [source, receiver] : m_sources)
    {
        receiver({MessageType::START});
    }
}

void
Forwarder::Send(const Message& message)
{
    if (GoesUp(message))
    {
        if (m_route.next)
        {
            Enqueue(message, std::nullopt);
        }
        else
        {
            m_collector(message);
        }
    }
    else if (const auto hosted = m_sources.find(message.source); hosted != m_sources.end())
    {
        hosted->second(message);
    }
    else if (const auto way = m_waysBack.find(message.source); way != m_waysBack.end())
    {
        Enqueue(message, way->second);
    }
    else
    {
        m_enqueueTrace(message);
        m_dropTrace(message, DropReason::NO_ROUTE);
    }
}

bool
Forwarder::IsStarted() const
{
    return m_started;
}

bool
Forwarder::IsOn() const
{
    return m_transceiver->IsOn();
}

bool
Forwarder::IsOnBackup() const
{
    return m_onBackup;
}

uint32_t
Forwarder::GetQueueLength() const
{
    return m_queue.size();
}

int64_t
Forwarder::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
Forwarder::DoInitialize()
{
    if (m_route.next && !m_started && IsOn())
    {
        // Relays nearer the sink ask first, so that as a rule only the one that missed it has to.
        const double wait =
            FIRST_SOLICIT + SOLICIT_PER_HOP * (m_route.depth + m_random->GetValue(0, 0.5));
        m_startEvent = Simulator::Schedule(Seconds(wait), &Forwarder::Solicit, this, FIRST_SOLICIT);
    }
    Object::DoInitialize();
}

void
Forwarder::DoDispose()
{
    m_transmitEvent.Cancel();
    m_startEvent.Cancel();
    m_transceiver = nullptr;
    m_sources.clear();
    m_collector.Nullify();
    Object::DoDispose();
}

void
Forwarder::Enqueue(const Message& message, std::optional<uint16_t> addressee)
{
    m_enqueueTrace(message);
    if (!IsOn())
    {
        m_dropTrace(message, DropReason::SWITCHED_OFF);
    }
    else if (message.hops >= m_route.maxHops)
    {
        m_dropTrace(message, DropReason::NO_ROUTE);
    }
    else if (m_queue.size() >= m_queueSize)
    {
        m_dropTrace(message, DropReason::QUEUE_FULL);
    }
    else
    {
        m_queue.push_back({message, addressee});
        ++m_queue.back().message.hops;
        m_queue.back().message.linkSequence = ++m_linkSequence;
        if (m_queue.size() == 1)
        {
            ScheduleTransmit(false);
        }
    }
}

void
Forwarder::ScheduleTransmit(bool isRetry)
{
    const auto& slots = m_route.slots;
    if (!slots.empty() && !m_queue.front().addressee && !m_onBackup && m_queue.size() < BACKLOG)
    {
        const int64_t length = MicroSeconds(SLOT_MICROSECONDS).GetTimeStep();
        const int64_t now = Simulator::Now().GetTimeStep();
        const int64_t current = now / length % SLOTS_PER_CYCLE;
        const auto later = std::upper_bound(slots.begin(), slots.end(), current);
        const int64_t turn = later == slots.end() ? slots.front() + SLOTS_PER_CYCLE : *later;
        m_transmitEvent = Simulator::Schedule(TimeStep((turn - current) * length - now % length),
                                              &Forwarder::Transmit,
                                              this);
    }
    else if (isRetry)
    {
        // At once, a retry would meet the same hidden sender again, or its own packet a few hops
        // on. With others waiting there is less time to spare.
        const double pause = m_random->GetValue(RETRY_PAUSE / 3, RETRY_PAUSE) / m_queue.size();
        m_transmitEvent = Simulator::Schedule(Seconds(pause), &Forwarder::Transmit, this);
    }
    else
    {
        Transmit();
    }
}

void
Forwarder::Transmit()
{
    const Item& head = m_queue.front();
    const bool isData = head.message.type == MessageType::DATA;
    const CollectionHeader header(head.message);
    const uint32_t bytes = isData ? m_transceiver->GetRadio().payloadBytes
                                  : std::max(header.GetSerializedSize(), SHORTEST_PAYLOAD);
    const auto payload = Create<Packet>(bytes - header.GetSerializedSize());
    payload->AddHeader(header);
    const auto upstream = m_onBackup ? m_route.backup : m_route.next;
    m_transceiver->Send(payload, head.addressee ? *head.addressee : *upstream, head.attempts > 0);
}

void
Forwarder::OnFinished(Transceiver::Outcome outcome)
{
    if (NoteAttempt(outcome))
    {
        ScheduleTransmit(true);
        return;
    }

    const bool sent = outcome == Transceiver::Outcome::SENT;
    const bool busy = outcome == Transceiver::Outcome::CHANNEL_BUSY;
    const Item done = m_queue.front();
    m_queue.pop_front();
    if (sent && done.message.type == MessageType::PROBE)
    {
        SetOnBackup(false);
    }
    if (!m_queue.empty())
    {
        ScheduleTransmit(false);
    }
    if (sent)
    {
        m_sentTrace(done.message);
    }
    else
    {
        m_dropTrace(done.message, busy ? DropReason::CHANNEL_BUSY : DropReason::NO_ACK);
    }
    if (m_onBackup && !done.addressee && --m_untilProbe == 0)
    {
        // The next hop may only have been unlucky. Ask less and less often, in step with the
        // traffic, so that a dead one costs next to nothing.
        m_probeInterval = std::min(m_probeInterval * PROBE_GROWTH, MAX_PROBE_INTERVAL);
        m_untilProbe = m_probeInterval;
        Enqueue({MessageType::PROBE, done.message.source, done.message.sequence}, m_route.next);
    }
}

bool
Forwarder::NoteAttempt(Transceiver::Outcome outcome)
{
    Item& head = m_queue.front();
    if (outcome == Transceiver::Outcome::CHANNEL_BUSY)
    {
        return ++head.busyRounds < MAX_BUSY_ROUNDS;
    }
    ++head.attempts;
    const bool failed = outcome == Transceiver::Outcome::NO_ACK;
    if (head.addressee || !m_route.backup || m_onBackup)
    {
        return failed && head.attempts <= MAX_FRAME_RETRIES;
    }
    // A relay with a backup keeps its packet until it knows where to send it.
    m_failures = failed ? m_failures + 1 : 0;
    if (m_failures >= m_failuresToSwitch)
    {
        head.attempts = 1;
        SetOnBackup(true);
    }
    return failed;
}

void
Forwarder::SetOnBackup(bool onBackup)
{
    if (onBackup != m_onBackup)
    {
        m_onBackup = onBackup;
        m_failures = 0;
        m_probeInterval = 1;
        m_untilProbe = 1;
        m_routeTrace(onBackup);
    }
}

void
Forwarder::OnReceived(Ptr<Packet> payload, uint16_t sender)
{
    CollectionHeader header;
    payload->PeekHeader(header);
    const Message& message = header.GetMessage();
    if (!IsAboutStart(message.type))
    {
        const auto [last, isFirst] = m_lastHeard.try_emplace(sender, message.linkSequence);
        if (std::exchange(last->second, message.linkSequence) == message.linkSequence && !isFirst)
        {
            return;
        }
    }
    switch (message.type)
    {
    case MessageType::START:
        Start();
        break;
    case MessageType::SOLICIT:
        if (m_started)
        {
            Enqueue({MessageType::START}, sender);
        }
        else
        {
            m_soliciting.insert(sender);
        }
        break;
    case MessageType::PROBE:
        break;
    default:
        if (GoesUp(message))
        {
            m_waysBack[message.source] = sender;
        }
        Send(message);
    }
}

void
Forwarder::OnSwitchedOff()
{
    m_transmitEvent.Cancel();
    m_startEvent.Cancel();
    for (const Item& item : std::exchange(m_queue, {}))
    {
        m_dropTrace(item.message, DropReason::SWITCHED_OFF);
    }
}

void
Forwarder::Solicit(double wait)
{
    if (wait < LAST_SOLICIT)
    {
        m_startEvent = Simulator::Schedule(Seconds(m_random->GetValue(wait, 2 * wait)),
                                           &Forwarder::Solicit,
                                           this,
                                           wait * SOLICIT_GROWTH);
    }
    Enqueue({MessageType::SOLICIT}, std::nullopt);
}

void
Forwarder::AnnounceStart()
{
    if (m_route.children > m_soliciting.size())
    {
        Enqueue({MessageType::START}, BROADCAST);
    }
    for (const uint16_t child : std::exchange(m_soliciting, {}))
    {
        Enqueue({MessageType::START}, child);
    }
}

} // namespace ns3::relay
