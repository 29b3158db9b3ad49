// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-forecast.h"

#include "relay-death-estimate.h"
#include "relay-delivery.h"
#include "relay-energy-causes.h"
#include "relay-link-budget.h"

#include "ns3/relay-lifetime-monitor.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{
namespace
{

void
AddCounts(SimulationResult& sum, const SimulationResult& run)
{
    using R = SimulationResult;
    for (const auto count : {&R::generated,
                             &R::delivered,
                             &R::inFlight,
                             &R::dropped,
                             &R::frames,
                             &R::hopRetransmissions,
                             &R::endToEndRetransmissions,
                             &R::queueDrops,
                             &R::linkDrops,
                             &R::backupSwitches,
                             &R::timeLosses})
    {
        sum.*count += run.*count;
    }
    sum.simulatedSeconds += run.simulatedSeconds;
    sum.longestDelay = std::max(sum.longestDelay, run.longestDelay);
}

void
CopyRecords(const SimulationResult& run, SimulationResult& result)
{
    result.endTime = run.endTime;
    result.meanDelay = run.meanDelay;
    result.delayPercentiles = run.delayPercentiles;
    result.nodes = run.nodes;
    result.series = run.series;
    result.forEachPacket = run.forEachPacket;
}

/// Fill in the cutOffSources and deliveredShare of a measuring run, for the true sources and rates.
void
CorrectDelivery(const Deployment& deployment, const std::vector<bool>& dead, Drains& drains)
{
    const auto& sources = deployment.site.sources;
    auto& names = drains.run.cutOffSources;
    std::set<std::string> cutOff(names.begin(), names.end());
    for (const uint32_t source : ListCutOffSources(deployment, dead))
    {
        cutOff.insert(sources[source].name);
    }
    names.clear();
    double rate = 0;
    for (const Source& source : sources)
    {
        names.insert(names.end(), cutOff.count(source.name), source.name);
        rate += source.rate;
    }
    // The run's own share gives a hurried source too much weight, and a dead one none.
    if (!names.empty())
    {
        drains.run.deliveredShare = drains.deliveryRate / rate;
    }
}

/// A network's state, as it is carried from one death to the next.
struct State
{
    State(const Deployment& deployment, const RadioProfile& radio)
        : spent(deployment.relays.size()),
          dead(deployment.relays.size(), false),
          batteries(SumBatteries(deployment, radio)),
          relays(deployment.relays)
    {
        for (const Relay& relay : deployment.relays)
        {
            energy.push_back(GetSupply(relay, radio));
        }
    }

    void RecordEnergy(SimulationResult& result) const
    {
        result.energyLeft = energy;
        result.residualEnergy = 0;
        for (const double joules : energy)
        {
            result.residualEnergy += joules == MAINS ? 0 : joules;
        }
    }

    void PayForStart(const Drains& drains)
    {
        for (size_t i = 0; i < energy.size(); ++i)
        {
            // A panel that gives more than its relay draws soon makes that good.
            const bool isSustained = relays[i].harvest > GetTotal(drains.watts[i]) &&
                                     GetTotal(drains.start[i]) < energy[i];
            Spend(i, isSustained ? 0 : GetTotal(drains.start[i]));
            AddScaled(spent[i], drains.start[i], 1);
        }
    }

    /// The estimate allows for noise, so a relay may seem to run out just before it. Such a relay
    /// keeps a trace, and is the next to die.
    void Spend(size_t relay, double joules)
    {
        energy[relay] = std::max(energy[relay] - joules, energy[relay] * 1e-9);
    }

    void Advance(const Drains& drains, double seconds)
    {
        now += seconds;
        delivered += drains.deliveryRate * seconds;
        deliveringTime += drains.run.deliveredShare.value_or(1) * seconds;
        for (size_t i = 0; i < energy.size(); ++i)
        {
            Spend(i, GetNetDrain(relays[i], GetTotal(drains.watts[i])) * seconds);
            AddScaled(spent[i], drains.watts[i], seconds);
        }
    }

    void RecordFirstDeath(uint32_t relay, double battery, SimulationResult& result) const
    {
        result.lifetime = now;
        result.lifetimeInterval = {now * shortest, now * longest};
        result.firstDepleted = relay;
        result.deliveredShare = now > 0 ? deliveringTime / now : result.deliveredShare;
        RecordEnergy(result);
        double income = 0; // From the mains and the sun
        for (size_t i = 0; i < energy.size(); ++i)
        {
            income += energy[i] == MAINS
                          ? GetTotal(spent[i])
                          : std::min(GetTotal(spent[i]), relays[i].harvest.value_or(0) * now);
        }
        result.efficiency = delivered / (batteries - result.residualEnergy + income);
        AddScaled(result.hottest,
                  spent[relay],
                  (battery + relays[relay].harvest.value_or(0) * now) / GetTotal(spent[relay]));
    }

    double now{0};
    double delivered{0};
    double deliveringTime{0}; //!< Seconds, each weighted by the share then delivered
    double shortest{1};       //!< The widest interval so far, relative to its estimate
    double longest{1};
    std::vector<double> energy;
    std::vector<EnergyBreakdown> spent;
    std::vector<bool> dead;
    double batteries; //!< Joules in all, when full
    const std::vector<Relay>& relays;
};

} // namespace

Forecast
Extrapolate(const Deployment& deployment,
            const RadioProfile& radio,
            const SimulationOptions& options,
            std::optional<uint32_t> victim,
            Window window)
{
    Forecast forecast;
    SimulationResult& result = forecast.result;
    result.extrapolated = true;
    result.lifetime = std::numeric_limits<double>::infinity();
    State state(deployment, radio);
    const bool toCutOff = options.until == RunUntil::CUT_OFF;
    while (std::isinf(result.lifetime) || (toCutOff && !result.cutOffTime))
    {
        Drains drains = MeasureDrains(deployment, radio, options, state.dead, window);
        if (std::isinf(result.lifetime))
        {
            CorrectDelivery(deployment, state.dead, drains);
            result.cutOffSources = drains.run.cutOffSources;
            result.deliveredShare = drains.run.deliveredShare;
            CopyRecords(drains.run, result);
        }
        const bool isFirst = result.simulatedSeconds == 0;
        if (isFirst)
        {
            state.PayForStart(drains);
        }
        DeathEstimate death = EstimateDeath(deployment, drains, state.energy, state.now, options);
        death.interval.high += isFirst ? drains.lag : 0;
        AddCounts(result, drains.run);
        forecast.eventRate += drains.eventRate;
        forecast.window = std::max(forecast.window, drains.window);
        const bool killFirst =
            victim && !state.dead[*victim] && options.killTime - state.now < death.time;
        if (!killFirst && std::isinf(death.time))
        {
            break;
        }
        const double seconds = killFirst ? options.killTime - state.now : death.time;
        state.Advance(drains, seconds);
        forecast.fullEvents += drains.eventRate * seconds;
        if (std::isfinite(death.time))
        {
            state.shortest = std::min(state.shortest, death.interval.low / death.time);
            state.longest = std::max(state.longest, death.interval.high / death.time);
        }

        state.dead[killFirst ? *victim : death.relay] = true;
        if (!killFirst)
        {
            state.energy[death.relay] = 0;
            if (std::isinf(result.lifetime))
            {
                state.RecordFirstDeath(death.relay,
                                       GetSupply(deployment.relays[death.relay], radio),
                                       result);
            }
        }
        const auto source = FindCutOffSource(deployment, state.dead);
        if (toCutOff && source && !result.cutOffTime)
        {
            result.cutOffTime = state.now;
            result.cutOffSource = deployment.site.sources[*source].name;
        }
    }
    if (std::isinf(result.lifetime))
    {
        state.RecordEnergy(result);
    }
    forecast.end = state.now;
    return forecast;
}

} // namespace ns3::relay
