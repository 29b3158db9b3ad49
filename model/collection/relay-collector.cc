// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-collector.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::relay
{
namespace
{

constexpr double GAP_PATIENCE = 0.2;       //!< Seconds that a packet may be overtaken by
constexpr double ROUND_TIME = 1;           //!< Seconds allowed for a round of requests, plus:
constexpr double TIME_PER_STEP = 0.06;     //!< these for each hop, and for each packet asked for
constexpr uint32_t REQUESTS_PER_ROUND = 4; //!< Each covers 32 sequence numbers
constexpr uint32_t MAX_BACKOFF = 16;       //!< The most that fruitless rounds stretch the next
constexpr uint32_t MAX_UNANSWERED = 8;     //!< Rounds after which it waits for the source to speak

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
    static TypeId tid = TypeId("ns3::relay::Collector")
                            .SetParent<Object>()
                            .SetGroupName("RelayPlacement")
                            .AddConstructor<Collector>()
                            .AddAttribute("StartTime",
                                          "When the sinks send the start message",
                                          TimeValue(MilliSeconds(1)),
                                          MakeTimeAccessor(&Collector::m_startTime),
                                          MakeTimeChecker(Time(), Days(1)))
                            .AddTraceSource("Deliver",
                                            "A packet has reached a sink for the first time",
                                            MakeTraceSourceAccessor(&Collector::m_deliverTrace),
                                            "ns3::relay::Forwarder::MessageTracedCallback");
    return tid;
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
    Object::DoDispose();
}

void
Collector::Start()
{
    for (const auto& sink : m_sinks)
    {
        sink->Start();
    }
}

void
Collector::Receive(uint32_t sink, const Message& message)
{
    Flow& flow = m_flows.at(message.source);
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
    }
    else if (isData)
    {
        ++account.duplicates;
    }
    if (!account.missing.empty() && flow.requestEvent.IsExpired())
    {
        flow.requestEvent =
            Simulator::Schedule(Seconds(GAP_PATIENCE), &Collector::Request, this, message.source);
    }
}

void
Collector::Request(uint32_t source)
{
    Flow& flow = m_flows[source];
    const auto& missing = flow.account.missing;
    if (missing.empty() || flow.unanswered++ >= MAX_UNANSWERED)
    {
        return;
    }
    uint32_t asked = 0;
    auto packet = missing.begin();
    for (uint32_t i = 0; i < REQUESTS_PER_ROUND && packet != missing.end(); ++i)
    {
        const uint64_t first = *packet;
        Message request{MessageType::REQUEST,
                        source,
                        static_cast<uint32_t>(flow.firstSequence + first)};
        for (; packet != missing.end() && *packet - first < 32; ++packet, ++asked)
        {
            request.wanted |= uint32_t{1} << (*packet - first);
        }
        m_sinks[flow.sink]->Send(request);
    }
    const double wait = (ROUND_TIME + 2 * flow.delay + TIME_PER_STEP * (flow.hops + asked)) *
                        std::min(++flow.fruitless, MAX_BACKOFF);
    flow.requestEvent = Simulator::Schedule(Seconds(wait), &Collector::Request, this, source);
}

} // namespace ns3::relay
