// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-forwarder.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayForwarder");

namespace
{

/// Bytes. Wireshark tries two bytes of any payload for ZigBee, and calls a shorter one malformed.
constexpr uint32_t SHORTEST_PAYLOAD = 2;

bool
GoesUp(const Message& message)
{
    return message.type == MessageType::DATA || message.type == MessageType::STATUS;
}

Ptr<Packet>
MakePayload(const Message& message, const RadioProfile& radio)
{
    const CollectionHeader header(message);
    const uint32_t bytes = message.type == MessageType::DATA
                               ? radio.payloadBytes
                               : std::max(header.GetSerializedSize(), SHORTEST_PAYLOAD);
    const auto payload =
        message.data ? message.data->Copy() : Create<Packet>(bytes - header.GetSerializedSize());
    payload->AddHeader(header);
    return payload;
}

/// @return whether a payload starts with a whole header of this protocol
bool
IsOurs(const Packet& payload)
{
    uint8_t dispatch = 0;
    payload.CopyData(&dispatch, 1);
    const Message message{static_cast<MessageType>(dispatch)};
    return message.type >= MessageType::DATA && message.type <= MessageType::NO_WAY &&
           payload.GetSize() >= CollectionHeader(message).GetSerializedSize();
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
            .AddAttribute("AnnounceJitter",
                          "The longest time before the start message is passed on",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&Forwarder::m_announceJitter),
                          MakeTimeChecker(Time(), Hours(1)))
            .AddAttribute("FirstSolicit",
                          "How long a relay waits for the start message before it asks",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Forwarder::m_firstSolicit),
                          MakeTimeChecker(MilliSeconds(1), Hours(1)))
            .AddAttribute("SolicitPerHop",
                          "How much longer it waits for each hop from its sink",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(&Forwarder::m_solicitPerHop),
                          MakeTimeChecker(Time(), Hours(1)))
            .AddAttribute("SolicitGrowth",
                          "The factor by which each further wait is longer",
                          DoubleValue(1.5),
                          MakeDoubleAccessor(&Forwarder::m_solicitGrowth),
                          MakeDoubleChecker<double>(1.01, 100))
            .AddAttribute("LastSolicit",
                          "It gives up asking rather than wait longer than this",
                          TimeValue(Days(1)),
                          MakeTimeAccessor(&Forwarder::m_lastSolicit),
                          MakeTimeChecker(Time(), Days(365)))
            .AddAttribute(
                "ProbeGrowth",
                "The factor by which each interval between probes of a lost next hop is longer",
                UintegerValue(4),
                MakeUintegerAccessor(&Forwarder::m_probeGrowth),
                MakeUintegerChecker<uint32_t>(1, 1000))
            .AddAttribute("MaxProbeInterval",
                          "The most messages to the backup between two probes",
                          UintegerValue(4096),
                          MakeUintegerAccessor(&Forwarder::m_maxProbeInterval),
                          MakeUintegerChecker<uint32_t>(1, 1 << 20))
            .AddAttribute("LinkLayer",
                          "What gets a message to a neighbour",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Forwarder::m_linkLayer),
                          MakePointerChecker<LinkLayer>())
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
Forwarder::SetLinkLayer(Ptr<LinkLayer> linkLayer)
{
    NS_ASSERT_MSG(!m_transceiver, "set the link layer before Attach");
    m_linkLayer = linkLayer;
}

Ptr<LinkLayer>
Forwarder::GetLinkLayer() const
{
    return m_linkLayer;
}

void
Forwarder::Attach(Ptr<Transceiver> transceiver, const Route& route)
{
    NS_LOG_FUNCTION(this << transceiver << route.depth);
    NS_ASSERT_MSG(route.next || !route.backup, "a sink has no backup");
    m_transceiver = transceiver;
    m_route = route;
    if (!m_linkLayer)
    {
        m_linkLayer = ObjectFactory(FindLinkLayer("slotted").GetName()).Create<LinkLayer>();
    }
    m_linkLayer->Attach(transceiver, route, m_random);
    m_linkLayer->SetCallbacks(MakeCallback(&Forwarder::OnReceived, this),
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
Forwarder::SetNextHop(uint16_t address)
{
    NS_LOG_FUNCTION(this << address);
    NS_ASSERT_MSG(m_route.next, "a sink has no next hop");
    m_route.next = address;
    m_route.backup.reset();
    SetOnBackup(false);
}

void
Forwarder::Start()
{
    if (m_started || !IsOn())
    {
        return;
    }
    NS_LOG_INFO("Starting, " << m_route.depth << " hops from the sink");
    m_started = true;
    m_startEvent.Cancel();
    m_startEvent =
        Simulator::Schedule(Seconds(m_random->GetValue(0, m_announceJitter.GetSeconds())),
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
    NS_LOG_FUNCTION(this << message);
    if (GoesUp(message))
    {
        if (m_route.next)
        {
            Enqueue(message, std::nullopt);
        }
        else
        {
            NS_ASSERT_MSG(!m_collector.IsNull(), "a sink needs a collector");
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
        Drop(message, DropReason::NO_ROUTE);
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

Time
Forwarder::GetPatience() const
{
    return Seconds(m_route.patience);
}

uint32_t
Forwarder::GetQueueLength() const
{
    return m_queue.size() + m_apart.size();
}

bool
Forwarder::HasRoom(uint32_t limit) const
{
    return IsOn() && m_queue.size() < std::min(limit, m_queueSize);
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
    NS_ASSERT_MSG(m_linkLayer, "Attach was not called");
    if (m_route.next && !m_started && IsOn())
    {
        // Relays nearer the sink ask first, so that as a rule only the one that missed it has to.
        const double wait =
            m_route.patience + m_firstSolicit.GetSeconds() +
            m_solicitPerHop.GetSeconds() * (m_route.depth + m_random->GetValue(0, 0.5));
        m_startEvent = Simulator::Schedule(Seconds(wait),
                                           &Forwarder::Solicit,
                                           this,
                                           m_route.patience + m_firstSolicit.GetSeconds());
    }
    m_linkLayer->Initialize();
    Object::DoInitialize();
}

void
Forwarder::DoDispose()
{
    m_startEvent.Cancel();
    if (m_linkLayer)
    {
        m_linkLayer->Dispose();
    }
    m_queue.clear();
    m_apart.clear();
    m_transceiver = nullptr;
    m_sources.clear();
    m_collector.Nullify();
    Object::DoDispose();
}

void
Forwarder::Enqueue(const Message& message, std::optional<uint16_t> addressee)
{
    m_enqueueTrace(message);
    auto& queue = addressee && m_linkLayer->WaitsApart(*addressee) ? m_apart : m_queue;
    if (!IsOn())
    {
        Drop(message, DropReason::SWITCHED_OFF);
    }
    else if (message.hops >= m_route.maxHops)
    {
        Drop(message, DropReason::NO_ROUTE);
    }
    else if (queue.size() >= m_queueSize)
    {
        Drop(message, DropReason::QUEUE_FULL);
    }
    else
    {
        queue.push_back({message, addressee});
        ++queue.back().message.hops;
        queue.back().message.linkSequence = ++m_linkSequence;
        m_linkLayer->SetBacklog(GetQueueLength());
        if (queue.size() == 1)
        {
            Transmit(queue, false);
        }
    }
}

void
Forwarder::Transmit(const std::deque<Item>& queue, bool isRepeat)
{
    NS_ASSERT(!queue.empty() && IsOn());
    const Item& head = queue.front();
    const auto upstream = m_onBackup ? m_route.backup : m_route.next;
    NS_ASSERT_MSG(head.addressee || upstream, "a sink has nowhere to send " << head.message);
    m_linkLayer->Send({MakePayload(head.message, m_transceiver->GetRadio()),
                       head.addressee ? *head.addressee : *upstream,
                       !head.addressee && !m_onBackup,
                       isRepeat,
                       MaySwitch(head) ? std::optional(m_failuresToSwitch -
                                                       std::min(m_failures, m_failuresToSwitch - 1))
                                       : std::nullopt});
}

bool
Forwarder::MaySwitch(const Item& item) const
{
    return !item.addressee && m_route.backup && !m_onBackup;
}

void
Forwarder::OnFinished(LinkLayer::Outcome outcome, uint32_t attempts, bool isApart)
{
    auto& queue = isApart ? m_apart : m_queue;
    NS_ASSERT_MSG(!queue.empty(), "the link layer finished a request that was not made");
    const bool sent = outcome == LinkLayer::Outcome::SENT;
    const bool busy = outcome == LinkLayer::Outcome::CHANNEL_BUSY;
    if (!queue.front().addressee)
    {
        m_failures = sent ? 0 : m_failures + attempts;
    }
    if (MaySwitch(queue.front()))
    {
        // A relay with a backup keeps its packet until it knows where to send it.
        SetOnBackup(m_failures >= m_failuresToSwitch);
        if (outcome == LinkLayer::Outcome::NO_ACK)
        {
            Transmit(queue, true);
            return;
        }
    }
    const Item done = std::move(queue.front());
    queue.pop_front();
    m_linkLayer->SetBacklog(GetQueueLength());
    if (sent && done.message.type == MessageType::PROBE)
    {
        SetOnBackup(false);
    }
    if (!queue.empty())
    {
        Transmit(queue, false);
    }
    if (sent)
    {
        m_sentTrace(done.message);
    }
    else
    {
        Drop(done.message, busy ? DropReason::CHANNEL_BUSY : DropReason::NO_ACK);
    }
    if (!done.addressee && m_failures >= m_failuresToSwitch)
    {
        ReportNoWay(done.message.source);
    }
    if (m_onBackup && !done.addressee && --m_untilProbe == 0)
    {
        // The next hop may only have been unlucky. Ask less and less often, in step with the
        // traffic, so that a dead one costs next to nothing.
        m_probeInterval = std::min(m_probeInterval * m_probeGrowth, m_maxProbeInterval);
        m_untilProbe = m_probeInterval;
        Enqueue({MessageType::PROBE, done.message.source, done.message.sequence}, m_route.next);
    }
}

void
Forwarder::Drop(const Message& message, DropReason reason)
{
    NS_LOG_INFO("Dropping " << message << " for reason " << static_cast<int>(reason));
    m_dropTrace(message, reason);
}

void
Forwarder::ReportNoWay(uint32_t source)
{
    if (!m_route.reportsNoWay)
    {
        return;
    }
    const auto way = m_waysBack.find(source);
    for (const uint16_t child :
         way == m_waysBack.end() ? std::exchange(m_soliciting, {}) : std::set{way->second})
    {
        Enqueue({MessageType::NO_WAY, source}, child);
    }
}

void
Forwarder::OnNoWay(uint32_t source)
{
    if (!m_route.backup || m_onBackup)
    {
        ReportNoWay(source);
        return;
    }
    SetOnBackup(true);
    // That next hop would answer a probe, and still be of no use.
    m_untilProbe = m_probeInterval = m_maxProbeInterval;
    if (!m_started)
    {
        Enqueue({MessageType::SOLICIT}, std::nullopt);
    }
}

void
Forwarder::SetOnBackup(bool onBackup)
{
    if (onBackup != m_onBackup)
    {
        NS_LOG_INFO("Switching to the " << (onBackup ? "backup" : "next hop"));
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
    if (!IsOurs(*payload))
    {
        NS_LOG_LOGIC("Ignoring a frame of another protocol from " << sender);
        return;
    }
    CollectionHeader header;
    payload->RemoveHeader(header);
    Message message = header.GetMessage();
    message.data = message.type == MessageType::DATA ? payload : nullptr;
    NS_LOG_FUNCTION(this << message << sender);
    if (!IsAboutStart(message.type))
    {
        const auto [last, isFirst] = m_lastHeard.try_emplace(sender, message.linkSequence);
        if (std::exchange(last->second, message.linkSequence) == message.linkSequence && !isFirst)
        {
            NS_LOG_LOGIC("It is a duplicate");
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
    case MessageType::NO_WAY:
        if (sender == (m_onBackup ? m_route.backup : m_route.next))
        {
            OnNoWay(message.source);
        }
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
    m_startEvent.Cancel();
    for (auto* queue : {&m_queue, &m_apart})
    {
        for (const Item& item : std::exchange(*queue, {}))
        {
            Drop(item.message, DropReason::SWITCHED_OFF);
        }
    }
}

void
Forwarder::Solicit(double wait)
{
    NS_LOG_FUNCTION(this << wait);
    if (wait < m_lastSolicit.GetSeconds())
    {
        m_startEvent = Simulator::Schedule(Seconds(m_random->GetValue(wait, 2 * wait)),
                                           &Forwarder::Solicit,
                                           this,
                                           wait * m_solicitGrowth);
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
