// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-slotted-link-layer.h"

#include "relay-slot-schedule.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySlottedLinkLayer");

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
    const uint32_t attempts = CsmaLinkLayer::GetPacketCost(radio, lossRate).retries.attempts;
    return GetSlottedCost(radio, lossRate, attempts - 1, m_slotLength.GetMicroSeconds() * 1e-6);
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
    return MakeSlotSchedule(deployment, radio, m_slotLength.GetMicroSeconds() * 1e-6);
}

} // namespace ns3::relay
