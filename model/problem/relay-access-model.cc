// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-access-model.h"

#include "relay-hearing.h"
#include "relay-link-model.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>

namespace ns3::relay
{

namespace
{

/// Seconds that CSMA/CA adds to a frame and its acknowledgement: the mean first backoff (70
/// symbols), the assessment (8), two turnarounds (24) and the long spacing (40), at 16 us each.
constexpr double ACCESS_TIME = 142 * 16e-6;

/// The share of its channel that a sink is given at most, where another could take the rest
constexpr double USABLE_CHANNEL = 0.8;
/// Where the traffic is too much for that, the sinks are loaded evenly to within this factor
constexpr double IMBALANCE = 1.1;

/// @return the greatest load of some bins, when each item in turn, largest first, takes the
/// lightest
double
PackEvenly(std::vector<double> items, size_t bins)
{
    std::sort(items.rbegin(), items.rend());
    std::priority_queue loads(std::greater<>(), std::vector<double>(bins, 0));
    double greatest = 0;
    for (const double item : items)
    {
        const double load = loads.top() + item;
        loads.pop();
        loads.push(load);
        greatest = std::max(greatest, load);
    }
    return greatest;
}

} // namespace

HopCost
GetHopCost(const LoadModel& model, double reach)
{
    return {model.GetSendEnergy(reach),
            model.GetReceiveEnergy(reach),
            model.GetSendUpkeep(reach),
            model.GetReceiveUpkeep(reach)};
}

double
GetChannelTime(const LoadModel& model)
{
    const RadioProfile& radio = model.GetRadio();
    const double attempts = model.GetPacketCost().sender.bitsSent / radio.GetDataFrameBits();
    return attempts *
           ((radio.GetDataFrameBits() + radio.GetAckFrameBits()) / BIT_RATE + ACCESS_TIME);
}

AccessModel::AccessModel(const LoadModel& model,
                         const Site& site,
                         bool hasBackups,
                         const std::optional<Slotframes>& slotframes)
    : m_idlePower(model.GetIdlePower())
{
    const RadioProfile& radio = model.GetRadio();
    const auto pricer = model.GetSchedulePricer();
    if (pricer)
    {
        m_tariff = GetTariff(*pricer, radio, site.sources, hasBackups, slotframes);
    }
    const LoadModel hops =
        pricer ? LoadModel(radio, LoadModelKind::PROTOCOL, 0, m_tariff.hop) : model;
    const auto getCost = [&](double reach) {
        HopCost cost = relay::GetHopCost(hops, reach);
        cost.beacon = GetEnergy(m_tariff.beacon, radio, reach);
        return cost;
    };
    m_least = getCost(0);
    const HopCost most = getCost(radio.maxRange);
    m_slope = {most.send - m_least.send,
               most.receive - m_least.receive,
               most.sendUpkeep - m_least.sendUpkeep,
               most.receiveUpkeep - m_least.receiveUpkeep,
               most.beacon - m_least.beacon};
    m_spare = {0, hasBackups ? m_tariff.getListening(0) : 0, 0};
    std::vector<double> reaches;
    for (const PowerLevel& level : radio.levels)
    {
        const double reach =
            reaches.emplace_back(GetLengthForMargin(radio, level.dbm, radio.fadeMargin));
        m_powers.push_back({Power(reach / radio.maxRange, radio.alpha), getCost(reach)});
    }
    // The load model `paper` knows neither power levels nor channels, and alone receives for free.
    if (model.GetReceiveEnergy(radio.maxRange) == 0 && m_least.send == 0)
    {
        return;
    }
    for (size_t i = 0; i < m_powers.size(); ++i)
    {
        if (reaches[i] >= 1 && reaches[i] < radio.maxRange * (1 - 1e-9))
        {
            m_levels.push_back(m_powers[i]);
        }
    }
    if (!radio.levels.empty())
    {
        m_levels.push_back({1, most});
    }
    LimitSinks(model, site);
}

void
AccessModel::LimitSinks(const LoadModel& model, const Site& site)
{
    const double ofPacket =
        model.GetPacketCost().sleeps ? 0 : CONTENDING_HOPS * GetChannelTime(model);
    std::vector<double> shares;
    for (const Source& source : site.sources)
    {
        const Traffic traffic = GetTraffic(source.rate);
        shares.push_back(traffic.packets * ofPacket + traffic.listening * m_tariff.channelShare);
    }
    const double limit =
        std::max(USABLE_CHANNEL, IMBALANCE * PackEvenly(shares, site.sinks.size()));
    if (std::accumulate(shares.begin(), shares.end(), 0.0) > limit)
    {
        m_loadOfPacket = ofPacket / limit;
        m_loadOfWatt = m_tariff.channelShare / limit;
    }
}

double
AccessModel::GetPowerBelow(double power) const
{
    double below = 0;
    for (const Level& level : m_powers)
    {
        below = level.attenuation < power ? level.attenuation : below;
    }
    return below;
}

bool
AccessModel::HasPowerLevels() const
{
    return !m_powers.empty();
}

HopCost
AccessModel::GetCostAt(double power) const
{
    for (const Level& level : m_powers)
    {
        if (power > 1 && power <= level.attenuation * (1 + 1e-9) && !m_levels.empty())
        {
            return level.cost;
        }
    }
    return GetHopCost(power);
}

std::vector<double>
AccessModel::ListLevels() const
{
    std::vector<double> attenuations;
    for (const Level& level : m_levels)
    {
        attenuations.push_back(level.attenuation);
    }
    return attenuations;
}

double
AccessModel::GetAffordableLevel(double attenuation, const Traffic& traffic, double spare) const
{
    const double most = GetHopCost(attenuation).GetSenderDrain(traffic) + spare;
    double affordable = 1;
    for (const Level& level : m_levels)
    {
        affordable = level.cost.GetSenderDrain(traffic) <= most ? level.attenuation : affordable;
    }
    return affordable;
}

double
AccessModel::FindAffordable(const Traffic& traffic, double watts, bool sends, bool receives) const
{
    const auto getDrain = [&](const HopCost& cost) {
        return (sends ? cost.GetSenderDrain(traffic) : 0) +
               (receives ? cost.GetReceiverDrain(traffic) + cost.beacon : 0);
    };
    if (m_levels.empty())
    {
        const double least = getDrain(m_least);
        const double most = getDrain(GetHopCost(1));
        return watts >= most ? 1 : (watts <= least ? 0 : (watts - least) / (most - least));
    }
    double affordable = 0;
    for (const Level& level : m_levels)
    {
        affordable = getDrain(level.cost) <= watts ? level.attenuation : affordable;
    }
    return affordable;
}

Traffic
AccessModel::GetTraffic(double rate) const
{
    return {rate, m_tariff.getListening(rate), 1};
}

const Traffic&
AccessModel::GetSpareTraffic() const
{
    return m_spare;
}

} // namespace ns3::relay
