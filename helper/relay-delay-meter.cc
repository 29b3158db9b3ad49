// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-delay-meter.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double BIN = 0.002; //!< Of the logarithm; a bin's middle is within 0.1% of all of it
constexpr double LEAST_DELAY = 1e-9; //!< Seconds

} // namespace

DelayMeter::DelayMeter(const Network& network)
{
    for (auto source = network.sources.Begin(); source != network.sources.End(); ++source)
    {
        m_flows.push_back({StaticCast<SourceApplication>(*source)});
        (*source)->TraceConnectWithoutContext("Generate",
                                              MakeCallback(&DelayMeter::OnGenerate, this));
    }
    if (network.collector)
    {
        network.collector->TraceConnectWithoutContext("Deliver",
                                                      MakeCallback(&DelayMeter::OnDeliver, this));
    }
}

void
DelayMeter::KeepLog()
{
    NS_ASSERT_MSG(m_delivered == 0, "ask for the packets before the run");
    m_log = std::make_shared<PacketLog>();
}

uint64_t
DelayMeter::CountRecent(uint32_t source, double age) const
{
    const double since = Simulator::Now().GetSeconds() - age;
    const auto& entries = m_flows[source].entries;
    return std::count_if(entries.begin(), entries.end(), [since](const Entry& entry) {
        return !entry.isDelivered && entry.generatedAt > since;
    });
}

void
DelayMeter::Record(SimulationResult& result) const
{
    result.longestDelay = m_longest;
    if (m_log)
    {
        result.forEachPacket = [log = m_log](const auto& visit) { log->ForEach(visit); };
    }
    if (m_delivered == 0)
    {
        return;
    }
    result.meanDelay = m_sum / m_delivered;
    result.delayPercentiles = {m_shortest};
    uint64_t within = 0;
    for (const auto& [bin, count] : m_histogram)
    {
        within += count;
        while (100 * within >= result.delayPercentiles.size() * m_delivered)
        {
            result.delayPercentiles.push_back(
                std::clamp(std::exp(bin * BIN), m_shortest, m_longest));
        }
    }
    result.delayPercentiles.back() = m_longest;
}

void
DelayMeter::OnGenerate(const Message& message)
{
    Flow& flow = m_flows[message.source];
    const double now = Simulator::Now().GetSeconds();
    flow.entries.push_back({now, m_log ? m_log->Add({message.source, message.sequence, now}) : 0});
    flow.next = message.sequence + 1;
    // One that is never delivered must not be kept for ever.
    const uint64_t most =
        std::max(MOST_UNDELIVERED, 4 * flow.source->GetBufferSize()) + flow.source->GetBacklog();
    while (flow.entries.front().isDelivered || flow.entries.size() > most)
    {
        flow.entries.pop_front();
    }
}

void
DelayMeter::OnDeliver(const Message& message)
{
    Flow& flow = m_flows[message.source];
    const uint32_t age = flow.next - message.sequence;
    if (age == 0 || age > flow.entries.size())
    {
        return;
    }
    Entry& entry = flow.entries[flow.entries.size() - age];
    entry.isDelivered = true;
    const double now = Simulator::Now().GetSeconds();
    const double delay = now - entry.generatedAt;
    ++m_histogram[std::lround(std::log(std::max(delay, LEAST_DELAY)) / BIN)];
    ++m_delivered;
    m_sum += delay;
    m_shortest = std::min(m_shortest, delay);
    m_longest = std::max(m_longest, delay);
    if (m_log)
    {
        m_log->Set(entry.row, {message.source, message.sequence, entry.generatedAt, now});
    }
}

} // namespace ns3::relay
