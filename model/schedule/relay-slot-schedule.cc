// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-slot-schedule.h"

#include "relay-hearing.h"
#include "relay-link-budget.h"

#include <algorithm>

namespace ns3::relay
{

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

Schedule
MakeSlotSchedule(const Deployment& deployment, const RadioProfile& radio, double slotLength)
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
        waits[i] = GetLongestWait(plan.slots[i]) * slotLength;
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

PacketCost
GetSlottedCost(const RadioProfile& radio, double lossRate, uint32_t retries, double slotLength)
{
    PacketCost cost = GetAcknowledgedCost(radio, lossRate, retries);
    cost.retries.getDelays = [slotLength](const Deployment& deployment, const RadioProfile& own) {
        return MakeSlotSchedule(deployment, own, slotLength).delays;
    };
    return cost;
}

} // namespace ns3::relay
