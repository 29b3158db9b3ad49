// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-source-application.h"

#include "relay-frame.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySourceApplication");
NS_OBJECT_ENSURE_REGISTERED(SourceApplication);

namespace
{

/// @return seconds past which nothing is scheduled, as the clock would overflow
double
GetLastTime()
{
    return 0.99 * Time::Max().GetSeconds();
}

} // namespace

TypeId
SourceApplication::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::SourceApplication")
            .SetParent<Application>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<SourceApplication>()
            .AddAttribute(
                "Rate",
                "Packets a second, from now on; RelayPlacementHelper takes it from the site",
                DoubleValue(1),
                MakeDoubleAccessor(&SourceApplication::SetRate, &SourceApplication::GetRate),
                MakeDoubleChecker<double>(0))
            .AddAttribute("Poisson",
                          "Exponential intervals, in place of a period with jitter",
                          BooleanValue(false),
                          MakeBooleanAccessor(&SourceApplication::m_poisson),
                          MakeBooleanChecker())
            .AddAttribute("Jitter",
                          "The most that a packet comes late, as a fraction of the period",
                          DoubleValue(1),
                          MakeDoubleAccessor(&SourceApplication::m_jitter),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("BurstSize",
                          "The packets that it makes at once, so many times as seldom",
                          UintegerValue(1),
                          MakeUintegerAccessor(&SourceApplication::m_burstSize),
                          MakeUintegerChecker<uint32_t>(1, MAX_BURST))
            .AddAttribute("FeedLimit",
                          "A burst's packets wait while the relay's queue holds so many",
                          UintegerValue(4),
                          MakeUintegerAccessor(&SourceApplication::m_feedLimit),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("MaxPackets",
                          "The packets after which it stops; 0 for no limit",
                          UintegerValue(0),
                          MakeUintegerAccessor(&SourceApplication::m_maxPackets),
                          MakeUintegerChecker<uint64_t>())
            .AddAttribute("BufferSize",
                          "How many of its latest packets it can send again",
                          TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT,
                          UintegerValue(1024),
                          MakeUintegerAccessor(&SourceApplication::m_bufferSize),
                          MakeUintegerChecker<uint32_t>(1, 1 << 20))
            .AddAttribute("FirstSequence",
                          "The sequence number of its first packet",
                          TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT,
                          UintegerValue(0),
                          MakeUintegerAccessor(&SourceApplication::m_firstSequence),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("RetransmitSpacing",
                          "The time between packets sent again; closer, they collide further on",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(&SourceApplication::m_retransmitSpacing),
                          MakeTimeChecker(Time(), Hours(1)))
            .AddAttribute(
                "StatusInterval",
                "The wait before a silent source reports; each unanswered report adds as much",
                TimeValue(Seconds(2)),
                MakeTimeAccessor(&SourceApplication::m_statusInterval),
                MakeTimeChecker(MilliSeconds(1), Hours(1)))
            .AddAttribute("MaxStatusReports",
                          "The unanswered reports after which a silent source gives up",
                          UintegerValue(100),
                          MakeUintegerAccessor(&SourceApplication::m_maxStatusReports),
                          MakeUintegerChecker<uint32_t>())
            .AddTraceSource("Generate",
                            "A new packet",
                            MakeTraceSourceAccessor(&SourceApplication::m_generateTrace),
                            "ns3::relay::Forwarder::MessageTracedCallback")
            .AddTraceSource("Retransmit",
                            "A packet is sent again, because a sink asked for it",
                            MakeTraceSourceAccessor(&SourceApplication::m_retransmitTrace),
                            "ns3::relay::Forwarder::MessageTracedCallback");
    return tid;
}

SourceApplication::SourceApplication()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

void
SourceApplication::Attach(Ptr<Forwarder> forwarder, uint32_t source)
{
    m_forwarder = forwarder;
    m_source = source;
    forwarder->AddSource(source, MakeCallback(&SourceApplication::Receive, this));
    forwarder->TraceConnectWithoutContext(
        "Sent",
        Callback<void, const Message&>([this](const Message&) { Feed(); }));
    forwarder->TraceConnectWithoutContext(
        "Drop",
        Callback<void, const Message&, DropReason>([this](const Message&, DropReason) { Feed(); }));
}

void
SourceApplication::Replay(std::vector<TraceEntry> arrivals)
{
    NS_ASSERT_MSG(!m_running, "call Replay before the application starts");
    m_rate = 0;
    m_arrivals = std::move(arrivals);
    std::reverse(m_arrivals.begin(), m_arrivals.end());
}

bool
SourceApplication::Send(Ptr<const Packet> packet)
{
    NS_ASSERT_MSG(m_forwarder && packet, "Send needs a packet, and Attach before it");
    if (packet->GetSize() > MAX_PAYLOAD_BYTES - MIN_PAYLOAD_BYTES)
    {
        throw InputError("a packet of " + std::to_string(packet->GetSize()) +
                         " bytes does not fit in a frame; split it into packets of at most " +
                         std::to_string(MAX_PAYLOAD_BYTES - MIN_PAYLOAD_BYTES));
    }
    if (!m_forwarder->IsOn())
    {
        return false;
    }
    // While the relay cannot keep up, any packet that a sink has not confirmed may be needed again.
    const uint64_t oldest = m_released - m_bufferSize;
    if (!m_unsent.empty() && m_kept.count(oldest) > 0 && oldest >= m_confirmed)
    {
        if (m_statusEvent.IsExpired())
        {
            ScheduleStatus();
        }
        return false;
    }
    Emit(packet->Copy());
    GetBacklog() == 1 ? Release() : Feed();
    // A steady sender's next packet shows any gap, so that reports would only cost energy.
    constexpr double usualGaps = 4;
    const Time now = Simulator::Now();
    ScheduleStatus(usualGaps * (now - m_lastSend.value_or(now)).GetSeconds());
    m_lastSend = now;
    return true;
}

uint64_t
SourceApplication::GetGenerated() const
{
    return m_generated;
}

uint64_t
SourceApplication::GetBacklog() const
{
    return m_generated - m_released;
}

bool
SourceApplication::WillGenerate() const
{
    return m_running && m_forwarder->IsOn() && (m_rate > 0 || !m_arrivals.empty());
}

uint64_t
SourceApplication::GetRetransmitted() const
{
    return m_retransmitted;
}

uint32_t
SourceApplication::GetBufferSize() const
{
    return m_bufferSize;
}

uint32_t
SourceApplication::GetFirstSequence() const
{
    return m_firstSequence;
}

int64_t
SourceApplication::AssignRandomStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
SourceApplication::DoDispose()
{
    m_generateEvent.Cancel();
    m_retransmitEvent.Cancel();
    m_statusEvent.Cancel();
    m_forwarder = nullptr;
    Application::DoDispose();
}

void
SourceApplication::StartApplication()
{
    NS_LOG_FUNCTION(this);
    NS_ASSERT_MSG(m_forwarder, "Attach was not called");
    m_running = true;
    ScheduleArrival();
    Begin();
}

void
SourceApplication::StopApplication()
{
    NS_LOG_FUNCTION(this);
    if (m_running && m_generated > 0)
    {
        ScheduleStatus();
    }
    m_running = false;
    m_generateEvent.Cancel();
}

void
SourceApplication::Receive(const Message& message)
{
    NS_LOG_FUNCTION(this << message);
    m_unanswered = 0;
    if (message.type == MessageType::START)
    {
        Begin();
        Feed();
    }
    else if (message.type == MessageType::DONE &&
             static_cast<int32_t>(message.sequence - m_firstSequence - m_toConfirm) >= 0)
    {
        m_confirmed = m_toConfirm;
        m_statusEvent.Cancel();
    }
    for (uint32_t bit = 0; bit < 32; ++bit)
    {
        const uint32_t age = m_firstSequence + m_released - (message.sequence + bit);
        if ((message.wanted >> bit & 1) != 0 && age >= 1 &&
            age <= std::min<uint64_t>(m_released, m_bufferSize))
        {
            m_wanted.insert(m_released - age);
        }
    }
    if (!m_wanted.empty() && m_retransmitEvent.IsExpired())
    {
        Retransmit();
    }
}

void
SourceApplication::SetRate(double rate)
{
    NS_LOG_FUNCTION(this << rate);
    const double before = std::exchange(m_rate, rate);
    if (!m_running || rate == before)
    {
        return;
    }
    if (!m_begun)
    {
        Begin();
        return;
    }
    // The share of a period that has passed is kept, however often the rate changes.
    const double now = Simulator::Now().GetSeconds();
    m_phase += (now - m_origin) * before;
    m_origin = now;
    ScheduleDue();
    if (rate == 0 && m_generated > 0)
    {
        ScheduleStatus();
    }
}

double
SourceApplication::GetRate() const
{
    return m_rate;
}

void
SourceApplication::Begin()
{
    if (m_running && m_forwarder->IsStarted() && !m_begun && m_rate > 0)
    {
        m_begun = true;
        m_origin = Simulator::Now().GetSeconds();
        ScheduleNext();
    }
}

void
SourceApplication::ScheduleNext()
{
    const double draw = m_random->GetValue();
    if (m_poisson)
    {
        m_origin = Simulator::Now().GetSeconds();
        m_phase = 0;
    }
    // A packet holds the data of a period that has ended, so the count never runs ahead of the
    // rate.
    m_periodEnd = m_poisson ? 0 : m_periodEnd + m_burstSize;
    m_due = m_periodEnd + m_burstSize * (m_poisson ? -std::log(1 - draw) : m_jitter * draw);
    ScheduleDue();
}

void
SourceApplication::ScheduleDue()
{
    const double now = Simulator::Now().GetSeconds();
    const double at = m_rate > 0 ? m_origin + (m_due - m_phase) / m_rate : GetLastTime();
    m_generateEvent.Cancel();
    if (at < GetLastTime())
    {
        m_generateEvent = Simulator::Schedule(Seconds(std::max(at - now, 0.0)),
                                              &SourceApplication::Generate,
                                              this);
    }
}

void
SourceApplication::Generate()
{
    if (!m_forwarder->IsOn())
    {
        return;
    }
    bool isLast = false;
    for (uint32_t i = 0; i < m_burstSize && !isLast; ++i)
    {
        Emit(nullptr);
        isLast = ++m_periods >= m_maxPackets && m_maxPackets > 0;
    }
    // A steady sensor has no store of its own, so its packet may meet a full queue.
    m_burstSize == 1 && GetBacklog() == 1 ? Release() : Feed();
    isLast ? StopApplication() : ScheduleNext();
}

void
SourceApplication::ScheduleArrival()
{
    if (!m_arrivals.empty() && m_arrivals.back().time < GetLastTime())
    {
        const Time wait = Seconds(m_arrivals.back().time) - Simulator::Now();
        m_generateEvent =
            Simulator::Schedule(std::max(wait, Time()), &SourceApplication::Arrive, this);
    }
}

void
SourceApplication::Arrive()
{
    if (!m_forwarder->IsOn())
    {
        return;
    }
    const uint32_t packets = m_arrivals.back().packets;
    m_arrivals.pop_back();
    for (uint32_t i = 0; i < packets; ++i)
    {
        Emit(nullptr);
    }
    Feed();
    ScheduleArrival();
}

Message
SourceApplication::MakeMessage(uint64_t packet) const
{
    NS_ASSERT_MSG(packet < m_generated && packet + m_bufferSize >= m_released,
                  "it is not in the buffer");
    Message message{MessageType::DATA, m_source, static_cast<uint32_t>(m_firstSequence + packet)};
    const auto kept = m_kept.find(packet);
    message.data = kept == m_kept.end() ? nullptr : kept->second;
    return message;
}

void
SourceApplication::Emit(Ptr<const Packet> data)
{
    if (data)
    {
        m_kept[m_generated] = data;
    }
    const Message message = MakeMessage(m_generated++);
    NS_LOG_INFO("Generated " << message);
    m_generateTrace(message);
}

void
SourceApplication::Release()
{
    m_kept.erase(m_released - m_bufferSize);
    m_unsent.erase(m_released - m_bufferSize);
    const uint64_t packet = m_released++;
    Offer(packet, MakeMessage(packet));
}

void
SourceApplication::Feed()
{
    while (GetBacklog() > 0 && m_forwarder->IsStarted() && m_forwarder->HasRoom(m_feedLimit))
    {
        Release();
        if (GetBacklog() == 0 && !WillGenerate())
        {
            ScheduleStatus();
        }
    }
}

void
SourceApplication::Offer(uint64_t packet, const Message& message)
{
    const uint32_t waiting = m_forwarder->GetQueueLength();
    m_forwarder->Send(message);
    if (m_forwarder->GetQueueLength() > waiting)
    {
        m_unsent.erase(packet);
    }
    else if (message.data)
    {
        m_unsent.insert(packet);
    }
}

void
SourceApplication::Retransmit()
{
    m_wanted.erase(m_wanted.begin(),
                   m_wanted.lower_bound(m_released - std::min<uint64_t>(m_released, m_bufferSize)));
    if (m_wanted.empty() || !m_forwarder->IsOn())
    {
        return;
    }
    const uint64_t packet = m_wanted.extract(m_wanted.begin()).value();
    const Message message = MakeMessage(packet);
    NS_LOG_INFO("Sending again " << message);
    ++m_retransmitted;
    m_retransmitTrace(message);
    Offer(packet, message);
    m_retransmitEvent =
        Simulator::Schedule(m_retransmitSpacing, &SourceApplication::Retransmit, this);
}

void
SourceApplication::ScheduleStatus(double silence)
{
    m_toConfirm = m_generated;
    m_unanswered = 0;
    m_statusEvent.Cancel();
    const double wait = std::max(silence, DrawStatusWait());
    if (Simulator::Now().GetSeconds() + wait < GetLastTime())
    {
        m_statusEvent = Simulator::Schedule(Seconds(wait), &SourceApplication::SendStatus, this);
    }
}

double
SourceApplication::DrawStatusWait()
{
    return m_forwarder->GetPatience().GetSeconds() +
           m_random->GetValue(0.5, 1) * m_statusInterval.GetSeconds() * (m_unanswered + 1);
}

void
SourceApplication::SendStatus()
{
    NS_LOG_FUNCTION(this << m_unanswered);
    if (m_forwarder->IsOn() && ++m_unanswered <= m_maxStatusReports)
    {
        m_forwarder->Send(
            {MessageType::STATUS, m_source, static_cast<uint32_t>(m_firstSequence + m_released)});
        m_statusEvent =
            Simulator::Schedule(Seconds(DrawStatusWait()), &SourceApplication::SendStatus, this);
    }
}

} // namespace ns3::relay
