// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-collector.h"

#include "relay-protocol-defaults.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayCollector");

namespace
{

/// Note that `count` packets exist, and give up those that the source no longer has.
void
Extend(Collector::Account& account, uint64_t count, uint32_t bufferSize)
{
    const uint64_t oldest = count - std::min<uint64_t>(count, bufferSize);
    for (; !account.missing.empty() && *account.missing.begin() < oldest; ++account.abandoned)
    {
        account.missing.erase(account.missing.begin());
    }
    if (account.known < oldest)
    {
        account.abandoned += oldest - account.known;
        account.known = oldest;
    }
    for (; account.known < count; ++account.known)
    {
        account.missing.insert(account.missing.end(), account.known);
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Collector);

TypeId
Collector::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::Collector")
            .SetParent<Object>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<Collector>()
            .AddAttribute("StartTime",
                          "When the sinks send the start message",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&Collector::m_startTime),
                          MakeTimeChecker(Time(), Days(1)))
            .AddAttribute("GapPatience",
                          "How long a packet may be overtaken before it is asked for",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&Collector::m_gapPatience),
                          MakeTimeChecker(Time(), Hours(1)))
            .AddAttribute("RoundTime",
                          "The time allowed for a round of requests, besides TimePerStep",
                          TimeValue(Seconds(ROUND_TIME)),
                          MakeTimeAccessor(&Collector::m_roundTime),
                          MakeTimeChecker(MilliSeconds(1), Hours(1)))
            .AddAttribute("TimePerStep",
                          "The time that a round gains for each hop, and each packet asked for",
                          TimeValue(Seconds(TIME_PER_STEP)),
                          MakeTimeAccessor(&Collector::m_timePerStep),
                          MakeTimeChecker(Time(), Hours(1)))
            .AddAttribute("RequestsPerRound",
                          "The most requests in a round; each covers 32 sequence numbers",
                          UintegerValue(REQUESTS_PER_ROUND),
                          MakeUintegerAccessor(&Collector::m_requestsPerRound),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("MaxBackoff",
                          "The most that fruitless rounds stretch the next, as a factor",
                          UintegerValue(MAX_BACKOFF),
                          MakeUintegerAccessor(&Collector::m_maxBackoff),
                          MakeUintegerChecker<uint32_t>(1, 1000))
            .AddAttribute("MaxUnanswered",
                          "The rounds after which it waits for a source to speak",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Collector::m_maxUnanswered),
                          MakeUintegerChecker<uint32_t>())
            .AddTraceSource("Deliver",
                            "A packet has reached a sink for the first time",
                            MakeTraceSourceAccessor(&Collector::m_deliverTrace),
                            "ns3::relay::Forwarder::MessageTracedCallback");
    return tid;
}

void
Collector::SetReceiveCallback(Receiver receiver)
{
    m_receiver = receiver;
}

void
Collector::AddSink(Ptr<Forwarder> sink)
{
    const uint32_t index = m_sinks.size();
    sink->SetCollector(
        Forwarder::Receiver([this, index](const Message& message) { Receive(index, message); }));
    m_sinks.push_back(sink);
}

void
Collector::AddSource(uint32_t firstSequence, uint32_t bufferSize, double delay)
{
    NS_LOG_FUNCTION(this << firstSequence << bufferSize << delay);
    m_flows.emplace_back();
    m_flows.back().firstSequence = firstSequence;
    m_flows.back().bufferSize = bufferSize;
    m_flows.back().delay = delay;
}

const Collector::Account&
Collector::GetAccount(uint32_t source) const
{
    return m_flows.at(source).account;
}

void
Collector::DoInitialize()
{
    m_startEvent = Simulator::Schedule(m_startTime, &Collector::Start, this);
    Object::DoInitialize();
}

void
Collector::DoDispose()
{
    m_startEvent.Cancel();
    for (auto& flow : m_flows)
    {
        flow.requestEvent.Cancel();
    }
    m_sinks.clear();
    m_receiver.Nullify();
    Object::DoDispose();
}

void
Collector::Start()
{
    NS_LOG_FUNCTION(this);
    for (const auto& sink : m_sinks)
    {
        sink->Start();
    }
}

void
Collector::Receive(uint32_t sink, const Message& message)
{
    NS_LOG_FUNCTION(this << sink << message);
    if (message.source >= m_flows.size())
    {
        NS_LOG_LOGIC("It is from no source of this network");
        return;
    }
    Flow& flow = m_flows[message.source];
    Account& account = flow.account;
    flow.sink = sink;
    flow.hops = message.hops;
    flow.unanswered = 0;
    // Sequence numbers wrap: take the packet of this number that is nearest to the newest.
    const uint64_t packet =
        account.known + static_cast<int32_t>(message.sequence - flow.firstSequence - account.known);
    const bool isData = message.type == MessageType::DATA;
    const bool isLate = packet < account.known;
    Extend(account, std::max(account.known, packet + (isData ? 1 : 0)), flow.bufferSize);

    if (!isData && account.missing.empty())
    {
        m_sinks[sink]->Send({MessageType::DONE, message.source, message.sequence});
    }
    else if (isData && account.missing.erase(packet) == 1)
    {
        ++account.delivered;
        flow.fruitless = isLate ? 0 : flow.fruitless;
        m_deliverTrace(message);
        if (!m_receiver.IsNull())
        {
            m_receiver(message.data ? message.data : Ptr<const Packet>(Create<Packet>()),
                       message.source);
        }
    }
    else if (isData)
    {
        NS_LOG_LOGIC("It has arrived before, or was given up");
        ++account.duplicates;
    }
    NS_ASSERT_MSG(account.known == account.delivered + account.abandoned + account.missing.size(),
                  "each packet is delivered, abandoned or missing");
    if (!account.missing.empty() && flow.requestEvent.IsExpired())
    {
        flow.requestEvent =
            Simulator::Schedule(m_gapPatience, &Collector::Request, this, message.source);
    }
}

void
Collector::Request(uint32_t source)
{
    Flow& flow = m_flows[source];
    const auto& missing = flow.account.missing;
    if (missing.empty() || flow.unanswered++ >= m_maxUnanswered)
    {
        return;
    }
    uint32_t asked = 0;
    auto packet = missing.begin();
    for (uint32_t i = 0; i < m_requestsPerRound && packet != missing.end(); ++i)
    {
        const uint64_t first = *packet;
        Message request{MessageType::REQUEST,
                        source,
                        static_cast<uint32_t>(flow.firstSequence + first)};
        for (; packet != missing.end() && *packet - first < REQUEST_SPAN; ++packet, ++asked)
        {
            request.wanted |= uint32_t{1} << (*packet - first);
        }
        m_sinks[flow.sink]->Send(request);
    }
    NS_LOG_INFO("Asked source " << source << " for " << asked << " of " << missing.size()
                                << " missing packets");
    const double wait = (m_roundTime.GetSeconds() + 2 * flow.delay +
                         m_timePerStep.GetSeconds() * (flow.hops + asked)) *
                        std::min(++flow.fruitless, m_maxBackoff);
    flow.requestEvent = Simulator::Schedule(Seconds(wait), &Collector::Request, this, source);
}

} // namespace ns3::relay
