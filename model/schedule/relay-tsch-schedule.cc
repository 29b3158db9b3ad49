// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tsch-schedule.h"

#include "relay-schedule-refusal.h"
#include "relay-slotframe-search.h"
#include "relay-tariff.h"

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

class TschPricer : public SlotframePricer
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
        return PriceTimetable(tree, radio, FindTimetable(deployment, tree, radio, m_rules));
    }

    std::optional<SchedulePrice> TryPrice(const Deployment& deployment,
                                          const RadioProfile& radio) const override
    {
        const LinkTree tree(deployment, radio);
        const auto timetable = SlotframeSearch(tree, radio, m_rules).FindCheapest();
        if (!timetable)
        {
            return std::nullopt;
        }
        return SchedulePrice{PriceTimetable(tree, radio, *timetable), timetable->slotframes};
    }

    Tariff GetTariff(const RadioProfile& radio,
                     const std::vector<Source>& sources,
                     const std::optional<Slotframes>& slotframes) const override
    {
        const auto frames = slotframes ? slotframes : FindUsualSlotframes(radio, sources);
        return frames ? MakeTariff(radio,
                                   frames->data * frames->slotLength,
                                   frames->control * frames->slotLength)
                      : GuessTariff(radio, GetMeanRate(sources));
    }

    PacketCost Estimate(const RadioProfile& radio, double rate, bool hasBackups) const override
    {
        const Tariff tariff = GuessTariff(radio, rate);
        PacketCost cost = tariff.hop;
        // As a rule a relay is the backup of its children's children, and listens to them too.
        cost.receiver.joules += (hasBackups ? 2 : 1) * tariff.getListening(rate) / rate;
        cost.senderUpkeep.joules += hasBackups ? tariff.backupSender : 0;
        cost.receiverUpkeep.joules += hasBackups ? tariff.backupReceiver : 0;
        // One beacon serves all children, so this is a little too much where routes meet.
        AddScaled(cost.receiverUpkeep, tariff.beacon, 1);
        return cost;
    }

  private:
    std::vector<Upkeep> PriceTimetable(const LinkTree& tree,
                                       const RadioProfile& radio,
                                       const Timetable& timetable) const
    {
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

    /// @return the slotframes of a relay that forwards for the fastest source
    std::optional<Slotframes> FindUsualSlotframes(RadioProfile radio,
                                                  const std::vector<Source>& sources) const
    {
        radio.pathLoss = nullptr;
        const Vector end(radio.maxRange, 0, 0);
        Deployment chain{{{{"", end, 0}}, {{"", {}}}, {}, {}, {}},
                         {{"", end, {false, 1}, {}}, {"", {end.x / 2, 0, 0}, {true, 0}, {}}},
                         {0}};
        for (const Source& source : sources)
        {
            chain.site.sources[0].rate = std::max(chain.site.sources[0].rate, source.rate);
        }
        const auto price = TryPrice(chain, radio);
        return price ? price->slotframes : std::nullopt;
    }

    Tariff GuessTariff(const RadioProfile& radio, double rate) const
    {
        const SlotTiming timing(radio);
        const double longest = MAX_SLOTFRAME * timing.length;
        const double silence = m_rules.keepAlives ? USUAL_FILL * timing.longestSilence : longest;
        return MakeTariff(
            radio,
            std::min({USUAL_FILL * radio.maxDelay, longest, m_rules.maxBatch / rate}),
            std::max(timing.length, std::min({silence, m_rules.maxControlPeriod, longest})));
    }

    Tariff MakeTariff(const RadioProfile& radio, double dataPeriod, double controlPeriod) const
    {
        const double cellEnergy = ToCost(GetCellTime(radio), radio).joules;
        const Exchange keepAlive = GetKeepAliveExchange(radio, m_rules);
        Tariff tariff{GetTschCost(radio, m_rules)};
        tariff.hop.schedule = nullptr;
        // A relay listens to the downlink of the other end, and that to the relay's keep-alives.
        tariff.backupSender = cellEnergy / controlPeriod;
        tariff.backupReceiver = CountKeepAliveCells(radio, m_rules) * cellEnergy / controlPeriod;
        tariff.hop.senderUpkeep.joules = tariff.backupSender;
        tariff.hop.receiverUpkeep.joules = tariff.backupReceiver;
        AddScaled(tariff.hop.senderUpkeep, ToCost(keepAlive.sender, radio), 1 / controlPeriod);
        AddScaled(tariff.hop.receiverUpkeep, ToCost(keepAlive.receiver, radio), 1 / controlPeriod);
        AddScaled(tariff.beacon, ToCost(GetBeaconTime(radio), radio), 1 / controlPeriod);
        tariff.channelShare = cellEnergy > 0 ? SlotTiming(radio).length / cellEnergy : 0;
        tariff.getListening = [rules = m_rules, cellEnergy, dataPeriod](double rate) {
            return cellEnergy / dataPeriod *
                   std::max(CountBurst(rate, dataPeriod),
                            CountCellsForFlow(rate, dataPeriod, rules));
        };
        return tariff;
    }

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
            Create<TschPricer>(rules),
            nullptr,
            {rules.lossRate, rules.maxRetries + 1}};
}

} // namespace ns3::relay
