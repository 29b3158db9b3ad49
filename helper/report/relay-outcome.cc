// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-outcome.h"

#include "relay-evaluator.h"
#include "relay-link-budget.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

Outcome
GetOutcome(const Result& result)
{
    const Evaluation& predicted = result.predicted;
    const auto& simulated = result.simulated;
    Outcome outcome =
        simulated ? Outcome{simulated->lifetime,
                            simulated->extrapolated ? "extrapolated" : "simulated",
                            simulated->firstDepleted,
                            {},
                            simulated->hottest}
                  : Outcome{predicted.lifetime,
                            "predicted",
                            predicted.hottest,
                            {},
                            BreakDownHottest(result.plan.deployment, result.radio, predicted)};
    const auto& relays = result.plan.deployment.relays;
    for (size_t i = 0; i < relays.size(); ++i)
    {
        const double supply = GetSupply(relays[i], result.radio);
        const double drawn =
            std::isfinite(predicted.lifetime)
                ? GetNetDrain(relays[i], predicted.drains.at(i)) * predicted.lifetime
                : 0;
        const double share = simulated ? simulated->energyLeft.at(i) / supply : 1 - drawn / supply;
        // Rounding must not leave the first to die a trace.
        const double left = supply == MAINS ? 1 : (share < 1e-12 ? 0 : share);
        outcome.energyLeft.push_back(std::min(left, 1.0));
    }
    return outcome;
}

std::vector<Cause>
ListCauses(const Outcome& outcome)
{
    const EnergyBreakdown& spent = outcome.spent;
    std::vector<Cause> causes{{"Sending", spent.sending}, {"Receiving", spent.receiving}};
    if (outcome.basis == "predicted")
    {
        causes.push_back({"Acknowledgements and retries", spent.acknowledgements});
    }
    else
    {
        causes.insert(causes.end(),
                      {{"Acknowledgements", spent.acknowledgements},
                       {"Retries", spent.retries},
                       {"Control traffic", spent.control},
                       {"Overhearing", spent.overhearing}});
    }
    if (spent.listening + spent.joining > 0)
    {
        causes.insert(causes.end(),
                      {{"Listening in cells", spent.listening},
                       {"Keeping time", spent.synchronisation},
                       {"Joining", spent.joining},
                       {"Sleep", spent.idle}});
    }
    else
    {
        causes.push_back({"Idle listening and sleep", spent.idle});
    }
    const double total = GetTotal(spent);
    for (Cause& cause : causes)
    {
        cause.share = total > 0 ? cause.share / total : 0;
    }
    return causes;
}

size_t
CountExtraRelays(const Deployment& deployment)
{
    return deployment.relays.size() -
           std::set(deployment.hosts.begin(), deployment.hosts.end()).size();
}

std::string
DescribeEndless(const Deployment& deployment)
{
    return HasPanels(deployment) ? "more from a battery than its panel puts back"
                                 : "any power from a battery";
}

std::string
FormatSetting(double share)
{
    return FormatNumber(100 * share, 4) + "%";
}

std::string
DescribeCaution(const Caution& caution)
{
    return "with " + FormatSetting(caution.usableCapacity) + " of the battery usable, " +
           FormatSetting(caution.selfDischarge) + " self-discharge a year and " +
           FormatSetting(caution.lossRate) + " of frames lost";
}

std::string
DescribeWeakestAssumption(const Caution& caution)
{
    return caution.weakestAssumption + ", " + FormatDuration(caution.weakestLifetime) +
           " predicted";
}

std::string
DescribeSchedule(const Result& result)
{
    const Schedule& schedule = result.schedule;
    const Slotframes& slotframes = schedule.slotframes;
    return "TSCH in slots of " + FormatDuration(slotframes.slotLength) + ": data cells every " +
           FormatDuration(slotframes.data * slotframes.slotLength) + ", and control cells every " +
           FormatDuration(slotframes.control * slotframes.slotLength) + " for clocks within " +
           FormatNumber(result.radio.clockDrift) + " ppm" +
           (result.radio.learnsDrift ? " that learn their drift" : "");
}

std::string
DescribeFirmware(const Result& result)
{
    const auto& [cells, queue, channels] = result.schedule.needs;
    return "must hold " + CountOf(cells, "cell") + " and " + CountOf(queue, "packet") +
           " on a node, hop over at least " + CountOf(channels, "channel") + ", keep beacons " +
           (result.schedule.beaconsHop ? "hopping" : "on one channel") + ", and sleep at " +
           FormatWithPrefix(result.radio.sleepCurrent, "A");
}

std::string
DescribeDelay(const Result& result)
{
    const auto& delays = result.schedule.delays;
    return "at most " + FormatDuration(*std::max_element(delays.begin(), delays.end())) +
           " without retries, if each source's rate is evenly spread" +
           (result.simulated
                ? "; the longest simulated was " + FormatDuration(result.simulated->longestDelay)
                : "") +
           ". A record that is sent in one go takes longer: --traffic=bursts simulates that";
}

std::optional<double>
GetDelay(const SimulationResult& run, size_t percent)
{
    return percent < run.delayPercentiles.size() ? std::optional(run.delayPercentiles[percent])
                                                 : std::nullopt;
}

std::string
DescribeGround(const Result& result)
{
    const Deployment& deployment = result.plan.deployment;
    const auto settings = GetSettings(deployment, result.radio);
    const auto weakest = std::min_element(
        settings.begin(),
        settings.begin() + deployment.relays.size(),
        [](const NodeSetting& a, const NodeSetting& b) { return a.margin < b.margin; });
    const Site& site = deployment.site;
    return (site.terrain->IsLevel() ? "level, " : "") +
           (site.obstacles.empty() ? "bare, without trees or buildings"
                                   : "with " + CountOf(site.obstacles.size(), "obstacle")) +
           ", at " + FormatWithPrefix(result.radio.frequency, "Hz") + "; the least margin is " +
           FormatFixed(weakest->margin, 1) + " dB";
}

std::string
DescribeProof(const Plan& plan)
{
    const std::string least = std::to_string(plan.leastExtraRelays.value());
    return plan.tree.provenOptimal
               ? "proven fewest: no plan on these candidates has fewer than " + least +
                     " further relays"
               : "the count is not proven; the lower bound on these candidates is " + least +
                     " further relays, whatever the batteries";
}

} // namespace ns3::relay
