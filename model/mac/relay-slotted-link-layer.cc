// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-slotted-link-layer.h"

#include "relay-hearing.h"
#include "relay-link-budget.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySlottedLinkLayer");

namespace
{

/// dB below its sensitivity down to which the PHY locks on to a frame, and so misses a better one
constexpr double LOCKING_DEPTH = 6;

/// @return for each of the links, which relays name, those with an end that hears one of its ends
std::vector<std::vector<uint32_t>>
FindDisturbed(const Deployment& deployment,
              const RadioProfile& radio,
              const std::vector<uint32_t>& links)
{
    std::vector<Vector> ends;
    for (const uint32_t link : links)
    {
        ends.push_back(deployment.relays[link].position);
        ends.push_back(GetPosition(deployment, deployment.relays[link].next));
    }
    const PointIndex index(ends);
    const double ownGain = GetGreatestOwnGain(deployment, radio);
    std::vector<std::vector<uint32_t>> disturbed(deployment.relays.size());
    for (size_t i = 0; i < links.size(); ++i)
    {
        const double power = GetPowerSetting(
            radio,
            MakeSpan(deployment, radio, links[i], deployment.relays[links[i]].next).reach);
        const double hearing = GetLengthForMargin(radio, power + ownGain, -LOCKING_DEPTH);
        auto& others = disturbed[links[i]];
        for (const Vector& end : {ends[2 * i], ends[2 * i + 1]})
        {
            for (const int near : FindHearers(index, ends, end, hearing, radio))
            {
                others.push_back(links[near / 2]);
            }
        }
        std::sort(others.begin(), others.end());
        others.erase(std::unique(others.begin(), others.end()), others.end());
    }
    return disturbed;
}

/// @return the most slots from one turn to the next
uint32_t
GetLongestWait(const std::vector<uint8_t>& slots)
{
    uint32_t longest = slots.empty() ? 0 : slots.front() + SLOTS_PER_CYCLE - slots.back();
    for (size_t i = 1; i < slots.size(); ++i)
    {
        longest = std::max<uint32_t>(longest, slots[i] - slots[i - 1]);
    }
    return longest;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SlottedLinkLayer);

TypeId
SlottedLinkLayer::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::SlottedLinkLayer")
            .SetParent<CsmaLinkLayer>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<SlottedLinkLayer>()
            .AddAttribute("SlotLength",
                          "Room for the first backoff, the longest frame and its acknowledgement",
                          TimeValue(MicroSeconds(SLOT_MICROSECONDS)),
                          MakeTimeAccessor(&SlottedLinkLayer::m_slotLength),
                          MakeTimeChecker(MilliSeconds(1), Hours(1)))
            .AddAttribute("UrgentBacklog",
                          "The waiting packets at which a relay stops waiting for its turn",
                          UintegerValue(12),
                          MakeUintegerAccessor(&SlottedLinkLayer::m_urgentBacklog),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

PacketCost
SlottedLinkLayer::GetPacketCost(const RadioProfile& radio, double lossRate) const
{
    PacketCost cost = CsmaLinkLayer::GetPacketCost(radio, lossRate);
    cost.contention = nullptr;
    return cost;
}

std::optional<Time>
SlottedLinkLayer::GetTimeToTurn(const Request& request) const
{
    const auto& slots = m_route.slots;
    if (slots.empty() || !request.isRegular || m_backlog >= m_urgentBacklog)
    {
        return std::nullopt;
    }
    NS_ASSERT_MSG(std::is_sorted(slots.begin(), slots.end()), "slots must ascend");
    const int64_t length = m_slotLength.GetTimeStep();
    const int64_t now = Simulator::Now().GetTimeStep();
    const int64_t current = now / length % SLOTS_PER_CYCLE;
    const auto later = std::upper_bound(slots.begin(), slots.end(), current);
    const int64_t turn = later == slots.end() ? slots.front() + SLOTS_PER_CYCLE : *later;
    NS_LOG_LOGIC("In slot " << current << ", waiting for slot " << turn % SLOTS_PER_CYCLE);
    return TimeStep((turn - current) * length - now % length);
}

Schedule
SlottedLinkLayer::MakeSchedule(const Deployment& deployment,
                               const RadioProfile& radio,
                               double /* lossRate */) const
{
    const std::vector<double> flows = GetFlows(deployment);
    std::vector<uint32_t> links;
    for (uint32_t i = 0; i < flows.size(); ++i)
    {
        if (flows[i] > 0)
        {
            links.push_back(i);
        }
    }
    const auto disturbed = FindDisturbed(deployment, radio, links);

    Schedule plan;
    plan.slots.resize(flows.size());
    for (uint32_t slot = 0; slot < SLOTS_PER_CYCLE; ++slot)
    {
        // Those with the fewest turns for their traffic choose first.
        std::stable_sort(links.begin(), links.end(), [&](uint32_t a, uint32_t b) {
            return std::pair(plan.slots[a].size() / flows[a], -flows[a]) <
                   std::pair(plan.slots[b].size() / flows[b], -flows[b]);
        });
        std::vector<bool> chosen(flows.size(), false);
        std::vector<bool> barred(flows.size(), false);
        for (const uint32_t link : links)
        {
            const auto& others = disturbed[link];
            if (!barred[link] && std::none_of(others.begin(),
                                              others.end(),
                                              [&chosen](uint32_t other) { return chosen[other]; }))
            {
                chosen[link] = true;
                plan.slots[link].push_back(slot);
                for (const uint32_t other : others)
                {
                    barred[other] = true;
                }
            }
        }
    }

    std::vector<double> waits(flows.size());
    plan.listening.resize(flows.size());
    for (size_t i = 0; i < flows.size(); ++i)
    {
        NS_LOG_DEBUG(deployment.relays[i].name << " has " << plan.slots[i].size() << " slots");
        waits[i] = GetLongestWait(plan.slots[i]) * m_slotLength.GetMicroSeconds() * 1e-6;
        if (const Hop next = deployment.relays[i].next; !next.toSink)
        {
            plan.listening[next.index] +=
                static_cast<double>(plan.slots[i].size()) / SLOTS_PER_CYCLE;
        }
    }
    for (const uint32_t host : deployment.hosts)
    {
        double& delay = plan.delays.emplace_back(0);
        for (Hop at{false, host}; !at.toSink; at = deployment.relays[at.index].next)
        {
            delay += waits[at.index];
        }
    }
    return plan;
}

} // namespace ns3::relay
