// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tsch-schedule.h"

#include "relay-schedule-refusal.h"
#include "relay-slotframe-search.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayTschSchedule");

namespace
{

/// The share of a limit that a slotframe is taken to reach, before there is a tree to measure
constexpr double USUAL_FILL = 0.9;

Timetable
FindTimetable(const Deployment& deployment,
              const LinkTree& tree,
              const RadioProfile& radio,
              const TschRules& rules)
{
    auto timetable = SlotframeSearch(tree, radio, rules).FindCheapest();
    if (!timetable)
    {
        throw InputError(ExplainNoSchedule(deployment, radio, rules));
    }
    NS_LOG_INFO(timetable->layout.cells.size()
                << " cells, in slotframes of " << timetable->slotframes.data << " and "
                << timetable->slotframes.control << " slots");
    return std::move(*timetable);
}

void
AddScaled(LinkEndCost& sum, const LinkEndCost& part, double factor)
{
    sum.bitsSent += part.bitsSent * factor;
    sum.bitsReceived += part.bitsReceived * factor;
    sum.joules += part.joules * factor;
}

class TschPricer : public SchedulePricer
{
  public:
    explicit TschPricer(const TschRules& rules)
        : m_rules(rules)
    {
    }

    std::vector<Upkeep> Price(const Deployment& deployment,
                              const RadioProfile& radio) const override
    {
        const LinkTree tree(deployment, radio);
        const Timetable timetable = FindTimetable(deployment, tree, radio, m_rules);
        const Slotframes& slotframes = timetable.slotframes;
        const CellCounts counts(tree, m_rules, slotframes.data * slotframes.slotLength);
        const auto loads = GetNodeLoads(tree, radio, m_rules);
        const double cellEnergy = ToCost(GetCellTime(radio), radio).joules;
        const double beaconEnd = SlotTiming(radio).txOffset + GetBeaconTime(radio).sending;
        std::vector<Upkeep> upkeep;
        for (uint32_t i = 0; i < tree.relays; ++i)
        {
            const auto& node = tree.nodes[i];
            const auto& beacons = timetable.layout.beaconSlots;
            const int64_t first =
                std::min(beacons[node.next->to], beacons[node.backup.value_or(*node.next).to]);
            // Each beacon that is lost on the way from the sink means a wait for the next.
            const double missed = node.depth * m_rules.lossRate / (1 - m_rules.lossRate);
            const double wait =
                (first + missed * slotframes.control) * slotframes.slotLength + beaconEnd;
            upkeep.push_back(GetUpkeep(loads[i], counts.heard[i], cellEnergy, slotframes));
            upkeep.back().joining = ToCost({0, 0, wait, 1}, radio).joules;
        }
        return upkeep;
    }

    PacketCost Estimate(const RadioProfile& radio, double rate, bool hasBackups) const override
    {
        const SlotTiming timing(radio);
        const double longest = MAX_SLOTFRAME * timing.length;
        const double dataPeriod =
            std::min({USUAL_FILL * radio.maxDelay, longest, m_rules.maxBatch / rate});
        const double silence = m_rules.keepAlives ? USUAL_FILL * timing.longestSilence : longest;
        const double controlPeriod =
            std::max(timing.length, std::min({silence, m_rules.maxControlPeriod, longest}));
        // As a rule a relay is the backup of its children's children, and listens to them too.
        const double cellEnergy = (hasBackups ? 2 : 1) * ToCost(GetCellTime(radio), radio).joules;
        const double cells =
            std::max(CountBurst(rate, dataPeriod), CountCellsForFlow(rate, dataPeriod, m_rules));
        const Exchange keepAlive = GetKeepAliveExchange(radio, m_rules);

        PacketCost cost = GetTschCost(radio, m_rules);
        cost.schedule = nullptr;
        cost.receiver.joules += cellEnergy * cells / (rate * dataPeriod);
        AddScaled(cost.senderUpkeep, ToCost(keepAlive.sender, radio), 1 / controlPeriod);
        AddScaled(cost.senderUpkeep, {0, 0, cellEnergy}, 1 / controlPeriod);
        // One beacon serves all children, so this is a little too much where routes meet.
        AddScaled(cost.receiverUpkeep, ToCost(GetBeaconTime(radio), radio), 1 / controlPeriod);
        AddScaled(cost.receiverUpkeep, ToCost(keepAlive.receiver, radio), 1 / controlPeriod);
        AddScaled(cost.receiverUpkeep,
                  {0, 0, cellEnergy},
                  CountKeepAliveCells(radio, m_rules) / controlPeriod);
        return cost;
    }

  private:
    TschRules m_rules;
};

} // namespace

Schedule
MakeTschSchedule(const Deployment& deployment, const RadioProfile& radio, const TschRules& rules)
{
    const LinkTree tree(deployment, radio);
    Timetable timetable = FindTimetable(deployment, tree, radio, rules);
    Schedule schedule;
    schedule.cells = std::move(timetable.layout.cells);
    schedule.slotframes = timetable.slotframes;
    const double controlPeriod = schedule.slotframes.control * schedule.slotframes.slotLength;
    // Each retry on the way down waits for the next control slotframe.
    const double retries = tree.nodes[tree.byDepth.back()].depth *
                           (CountAttempts(rules.lossRate, rules.maxRetries) - 1);
    schedule.downDelay = (1 + retries) * controlPeriod +
                         timetable.layout.downlinkSlots * schedule.slotframes.slotLength;
    for (const uint32_t host : deployment.hosts)
    {
        schedule.delays.push_back(timetable.delays[host]);
    }
    for (const NodeLoad& load : GetNodeLoads(tree, radio, rules))
    {
        schedule.airTimes.push_back(load.trafficAirTime + load.syncAirTime / controlPeriod);
    }
    return schedule;
}

PacketCost
GetTschCost(const RadioProfile& radio, const TschRules& rules)
{
    const Exchange data = GetDataExchange(radio, rules.lossRate, rules.maxRetries);
    return {ToCost(data.sender, radio),
            ToCost(data.receiver, radio),
            {},
            {},
            true,
            Create<TschPricer>(rules)};
}

} // namespace ns3::relay
