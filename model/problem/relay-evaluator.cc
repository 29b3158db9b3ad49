// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-evaluator.h"

#include "relay-area-rule.h"
#include "relay-chance.h"
#include "relay-recovery.h"
#include "relay-slot-cost.h"
#include "relay-validation.h"

#include "ns3/assert.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::relay
{

namespace
{

constexpr double YEAR = 365.25 * 86400;
constexpr double SAME_OVERLOAD = 1e-6;

/// Add each hop's cost to both its ends. @return those costs, under loss
std::vector<HopCost>
AddHops(const std::vector<Span>& spans, const LoadModel& model, Evaluation& result)
{
    std::vector<HopCost> costs;
    for (const Span& span : spans)
    {
        if (span.isBackup)
        {
            continue;
        }
        HopCost cost = GetHopCost(model, span.reach);
        if (!result.attemptFactors.empty())
        {
            // A spoilt frame gets no acknowledgement, and its receiver has seldom locked on to it.
            cost.send += (result.attemptFactors[span.from] - 1) *
                         model.GetPacketCost().sender.bitsSent *
                         model.GetRadio().GetSendCost(span.reach);
        }
        const Traffic traffic{result.flows[span.from]};
        costs.insert(costs.end(), model.GetLossRate() > 0 ? 1 : 0, cost);
        result.ranges.push_back(span.distance);
        result.drains[span.from] += cost.GetSenderDrain(traffic);
        if (!span.to.toSink)
        {
            result.drains[span.to.index] += cost.GetReceiverDrain(traffic);
        }
    }
    return costs;
}

void
AddUpkeep(const Deployment& deployment, const RadioProfile& radio, Evaluation& result)
{
    const double searching = ToCost({0, 0, 1, 0}, radio).joules;
    for (size_t i = 0; i < result.upkeep.size(); ++i)
    {
        const Upkeep& upkeep = result.upkeep[i];
        const double steady = result.drains[i] + upkeep.listening + upkeep.synchronisation;
        // Joining comes first, and a very small battery does not outlast it.
        const Relay& relay = deployment.relays[i];
        const double battery = GetSupply(relay, radio);
        const double fast = GetNetDrain(relay, searching);
        const double slow = GetNetDrain(relay, steady);
        const double joining =
            battery == MAINS ? 0 : std::min(upkeep.joining * (fast / searching), battery);
        const double rest = joining < battery ? (battery - joining) / slow : 0;
        result.drains[i] = joining > 0 && std::isfinite(rest)
                               ? relay.harvest.value_or(0) + battery / (joining / fast + rest)
                               : steady;
    }
}

/// Work out the network's figures from each relay's drain.
void
AddTotals(const Deployment& deployment, const RadioProfile& radio, Evaluation& result)
{
    // A drain counts for more in a smaller battery, and for nothing on the mains.
    double batteries = 0;
    double greatest = 0;
    double totalDrain = 0;
    double drawnFromBatteries = 0;
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const double supply = GetSupply(deployment.relays[i], radio);
        const double net = GetNetDrain(deployment.relays[i], result.drains[i]);
        const double weighed = net * (radio.battery / supply);
        result.hottest = weighed > greatest ? i : result.hottest;
        greatest = std::max(greatest, weighed);
        totalDrain += result.drains[i];
        batteries += supply == MAINS ? 0 : supply / radio.battery;
        drawnFromBatteries += supply == MAINS ? 0 : net;
    }
    double totalRate = 0;
    for (const auto& source : deployment.site.sources)
    {
        totalRate += source.rate;
    }
    result.lifetime = radio.battery / greatest;
    result.residualEnergy =
        radio.battery * (batteries - (greatest > 0 ? drawnFromBatteries / greatest : 0));
    result.efficiency = totalRate > 0 ? totalRate / totalDrain : 0;
}

/// Shorten the lifetime from that of the mean drains to that of the unluckiest relay.
void
AddLuck(const Deployment& deployment,
        const RadioProfile& radio,
        const std::vector<Wear>& inJoules,
        Evaluation& result)
{
    std::vector<Wear> wears;
    double drawn = 0;
    for (size_t i = 0; i < inJoules.size(); ++i)
    {
        const double supply = GetSupply(deployment.relays[i], radio);
        const double net = GetNetDrain(deployment.relays[i], result.drains[i]);
        if (const Wear& wear = inJoules[i]; supply != MAINS && net > 0)
        {
            wears.push_back({net / supply,
                             wear.lag / supply,
                             wear.ownVariance / (supply * supply),
                             wear.sharedVariance / (supply * supply),
                             wear.chain});
            drawn += net;
        }
    }
    if (!wears.empty())
    {
        const double lifetime = std::min(result.lifetime, ExpectFirstDeath(std::move(wears)));
        result.residualEnergy += drawn * (result.lifetime - lifetime);
        result.lifetime = lifetime;
    }
}

/// @param upkeep what the schedule costs each relay; empty if there is none
Evaluation
SumDrains(const Deployment& deployment,
          const std::vector<Span>& spans,
          const LoadModel& model,
          std::vector<Upkeep> upkeep)
{
    const size_t relays = deployment.relays.size();
    NS_ASSERT_MSG(upkeep.size() == (model.GetSchedulePricer() ? relays : 0),
                  "a pricer prices each relay");
    Evaluation result;
    result.flows = GetFlows(deployment);
    result.drains.assign(relays, model.GetIdlePower());
    result.upkeep = std::move(upkeep);
    if (const auto contention = model.GetContention())
    {
        result.attemptFactors = contention->GetAttemptFactors(deployment, model.GetRadio());
        NS_ASSERT_MSG(result.attemptFactors.size() == relays, "each relay has a factor");
    }
    const std::vector<HopCost> costs = AddHops(spans, model, result);
    const auto wears =
        costs.empty() ? std::vector<Wear>() : AddRecovery(deployment, spans, model, costs, result);
    AddUpkeep(deployment, model.GetRadio(), result);
    AddTotals(deployment, model.GetRadio(), result);
    AddLuck(deployment, model.GetRadio(), wears, result);
    return result;
}

/// Count the packets that come again among the attempts, for a search, unless they are few.
void
HoldResends(Evaluation& evaluation)
{
    std::vector<double> factors(evaluation.passes.size(), 1);
    for (size_t i = 0; i < factors.size(); ++i)
    {
        factors[i] = evaluation.flows[i] > 0 ? evaluation.passes[i] / evaluation.flows[i] : 1;
    }
    if (std::any_of(factors.begin(), factors.end(), [](double x) { return x > 1 + FEW_LOST; }))
    {
        auto& attempts = evaluation.attemptFactors;
        attempts.resize(factors.size(), 1);
        std::transform(attempts.begin(),
                       attempts.end(),
                       factors.begin(),
                       attempts.begin(),
                       std::multiplies());
    }
}

/// Count each relay's packets, and the answers to them, at the power of its backup if that is more.
/// A plan that owes its chance to backups must last when it uses them.
void
ReserveForBackups(const Deployment& deployment,
                  const std::vector<Span>& spans,
                  const LoadModel& model,
                  Evaluation& evaluation)
{
    const auto weigh = [&](uint32_t relay) {
        return GetNetDrain(deployment.relays[relay], evaluation.drains[relay]) /
               GetSupply(deployment.relays[relay], model.GetRadio());
    };
    const double before = weigh(evaluation.hottest);
    double greatest = before;
    const auto reserve = [&](uint32_t relay, double watts) {
        evaluation.drains[relay] += std::max(watts, 0.0);
        greatest = std::max(greatest, weigh(relay));
    };
    for (size_t i = 0; i < spans.size(); ++i)
    {
        const Span& span = spans[i];
        if (!span.isBackup)
        {
            continue;
        }
        const HopCost next = GetHopCost(model, spans[i - 1].reach);
        const HopCost backup = GetHopCost(model, span.reach);
        const double flow = evaluation.flows[span.from];
        const auto& attempts = evaluation.attemptFactors;
        reserve(span.from,
                (backup.send - next.send) * flow * (attempts.empty() ? 1 : attempts[span.from]));
        if (!span.to.toSink)
        {
            reserve(span.to.index, (backup.receive - next.receive) * flow);
        }
    }
    evaluation.lifetime = greatest <= before ? evaluation.lifetime
                          : before > 0       ? evaluation.lifetime * before / greatest
                                             : 1 / greatest;
}

/// @return the lifetime without the panels of the relays that do not last through the dark
double
CountPanels(const Problem& problem, const Deployment& deployment, const Evaluation& evaluation)
{
    double lifetime = evaluation.lifetime;
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        if (const auto alone =
                GetDarkTime(deployment.relays[i], problem.radio, evaluation.drains[i]);
            alone && *alone < problem.requirements.darkTime)
        {
            lifetime = std::min(lifetime, *alone);
        }
    }
    return lifetime;
}

double
SumOverloads(const AccessModel& access, const Deployment& deployment)
{
    if (access.GetSinkLoad(access.GetTraffic(1)) == 0)
    {
        return 0;
    }
    std::vector<Traffic> arriving(deployment.site.sinks.size());
    for (size_t source = 0; source < deployment.hosts.size(); ++source)
    {
        Hop at{false, deployment.hosts[source]};
        while (!at.toSink)
        {
            at = deployment.relays[at.index].next;
        }
        arriving[at.index].Add(access.GetTraffic(deployment.site.sources[source].rate), 1);
    }
    double sum = 0;
    for (const Traffic& traffic : arriving)
    {
        sum += access.GetOverload(traffic);
    }
    return sum;
}

} // namespace

bool
Verdict::Outlasts(const Verdict& other) const
{
    if (lifetime > 0 && other.lifetime > 0 && std::abs(overload - other.overload) > SAME_OVERLOAD)
    {
        return overload < other.overload;
    }
    return lifetime > other.lifetime;
}

bool
Verdict::Meets(double seconds, double mostOverload) const
{
    return violation == Violation::NONE && !isUnlikely && lifetime >= seconds &&
           overload <= mostOverload + SAME_OVERLOAD;
}

Verdict
Judge(const Problem& problem, const Deployment& deployment)
{
    const size_t relays = deployment.relays.size();
    const std::vector<Span> spans = ListSpans(deployment, problem.radio);
    if (std::any_of(spans.begin(), spans.end(), [&problem](const Span& span) {
            return span.length > problem.radio.maxRange * (1 + 1e-6);
        }))
    {
        return {Violation::OUT_OF_RANGE, relays};
    }
    const auto pricer = problem.model.GetSchedulePricer();
    auto price = pricer ? TryPrice(*pricer, deployment, problem.radio) : SchedulePrice();
    if (!price)
    {
        return {Violation::UNSCHEDULED, relays};
    }
    Evaluation evaluation = SumDrains(deployment, spans, problem.model, std::move(price->upkeep));
    if (problem.requirements.survival && !SurvivesAnyFailure(deployment, problem.model, evaluation))
    {
        return {Violation::UNPROTECTED, relays};
    }
    HoldResends(evaluation);
    const Requirements& required = problem.requirements;
    if (required.chance)
    {
        ReserveForBackups(deployment, spans, problem.model, evaluation);
    }
    const double chance = required.chance ? GetChance(deployment, problem.radio) : 1;
    return {Violation::NONE,
            relays,
            CountPanels(problem, deployment, evaluation),
            SumOverloads(problem.access, deployment),
            price->slotframes,
            std::move(evaluation.attemptFactors),
            (pricer && required.survival) || problem.UsesAllEnergy() ? evaluation.drains
                                                                     : std::vector<double>(),
            chance,
            chance < required.chance.value_or(0),
            GetPrice(deployment)};
}

Evaluation
Evaluate(const Deployment& deployment, const LoadModel& model)
{
    ValidateRouting(deployment);
    CheckPlacement(deployment);
    CheckHopsWork(deployment, model.GetRadio());
    return EvaluateDraft(deployment, model);
}

Evaluation
EvaluateDraft(const Deployment& deployment, const LoadModel& model)
{
    const auto pricer = model.GetSchedulePricer();
    return SumDrains(deployment,
                     ListSpans(deployment, model.GetRadio()),
                     model,
                     pricer ? pricer->Price(deployment, model.GetRadio()) : std::vector<Upkeep>());
}

EnergyBreakdown
BreakDownHottest(const Deployment& deployment,
                 const RadioProfile& radio,
                 const Evaluation& evaluation)
{
    const double lifetime = evaluation.lifetime;
    EnergyBreakdown spent;
    if (!std::isfinite(lifetime))
    {
        return spent;
    }
    const uint32_t hottest = evaluation.hottest;
    const Relay& relay = deployment.relays.at(hottest);
    const bool sleeps = !evaluation.upkeep.empty();
    const double energy = GetSupply(relay, radio) + relay.harvest.value_or(0) * lifetime;
    // Each packet's data frame, sent once
    const double bits = radio.GetDataFrameBits();
    const Exchange slot = GetBroadcast(radio, GetDataBytes(radio));
    const double hop = MakeSpan(deployment, radio, hottest, relay.next).reach;
    const HopCost frame{
        GetEnergy(sleeps ? ToCost(slot.sender, radio) : LinkEndCost{bits, 0}, radio, hop),
        GetEnergy(sleeps ? ToCost(slot.receiver, radio) : LinkEndCost{0, bits}, radio, hop)};
    spent.sending = frame.GetSenderDrain({evaluation.flows.at(hottest)}) * lifetime;
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        if (const Hop next = deployment.relays[i].next; !next.toSink && next.index == hottest)
        {
            spent.receiving += frame.GetReceiverDrain({evaluation.flows.at(i)}) * lifetime;
        }
    }
    spent.idle = (sleeps ? radio.voltage * radio.sleepCurrent : radio.GetIdlePower()) * lifetime;
    if (sleeps)
    {
        const Upkeep& upkeep = evaluation.upkeep.at(hottest);
        spent.listening = upkeep.listening * lifetime;
        spent.synchronisation = upkeep.synchronisation * lifetime;
        spent.joining = std::min(upkeep.joining, energy);
    }
    spent.acknowledgements = std::max(0.0, energy - GetTotal(spent));
    return spent;
}

double
Derate(double lifetime, double usableCapacity, double selfDischarge)
{
    return usableCapacity / (1 / lifetime + selfDischarge / YEAR);
}

double
Uprate(double lifetime, double usableCapacity, double selfDischarge)
{
    return 1 / (usableCapacity / lifetime - selfDischarge / YEAR);
}

} // namespace ns3::relay
