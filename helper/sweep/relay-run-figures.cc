// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-run-figures.h"

#include "relay-bill.h"
#include "relay-headline.h"
#include "relay-link-budget.h"
#include "relay-link-chances.h"
#include "relay-outcome.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-quantity.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

using Figures = std::map<std::string, std::string>;

template <typename Metrics>
void
AddMetrics(const std::string& model, const Metrics& metrics, Figures& figures)
{
    figures[model + "Lifetime"] = FormatExact(metrics.lifetime);
    figures[model + "ResidualEnergy"] = FormatExact(metrics.residualEnergy);
    figures[model + "Efficiency"] = FormatExact(metrics.efficiency);
}

/**
 * Divides 1 - simulated / numerical lifetime among its causes. Over the simulated lifetime the
 * paper's model spends simulated / numerical of the hottest battery, so each cost that it leaves
 * out accounts for its own share of the first battery to be emptied.
 */
void
AddGap(const Result& result, Figures& figures)
{
    const auto& run = *result.simulated;
    const auto& radio = result.radio;
    const auto& spent = run.hottest;
    const double range = result.numerical.ranges.at(run.firstDepleted);
    const double fixedShare =
        std::max(0.0, 1 - radio.a * std::pow(range, radio.alpha) / radio.GetSendCost(range));
    const Relay& first = result.plan.deployment.relays.at(run.firstDepleted);
    const double battery =
        GetSupply(first, radio) + (first.harvest > 0 ? *first.harvest * run.lifetime : 0);
    double unexplained = 1 - run.lifetime / result.numerical.lifetime;
    figures["gap"] = FormatExact(unexplained);
    for (const auto& [name, joules] :
         {std::pair{"gapFixedCost", fixedShare * spent.sending + spent.receiving},
          std::pair{"gapAcknowledgements", spent.acknowledgements},
          std::pair{"gapRetries", spent.retries},
          std::pair{"gapControl", spent.control + spent.synchronisation},
          std::pair{"gapListening",
                    spent.overhearing + spent.idle + spent.listening + spent.joining}})
    {
        figures[name] = FormatExact(joules / battery);
        unexplained -= joules / battery;
    }
    figures["gapOther"] = FormatExact(unexplained);
}

void
AddSimulated(const Result& result, Figures& figures)
{
    const auto& run = *result.simulated;
    AddMetrics("simulated", run, figures);
    figures["extrapolated"] = run.extrapolated ? "true" : "false";
    if (run.lifetimeInterval)
    {
        figures["simulatedLifetimeLow"] = FormatExact(run.lifetimeInterval->low);
        figures["simulatedLifetimeHigh"] = FormatExact(run.lifetimeInterval->high);
    }
    if (run.cutOffTime)
    {
        figures["cutOffTime"] = FormatExact(*run.cutOffTime);
    }
    figures["firstDepleted"] = result.plan.deployment.relays.at(run.firstDepleted).name;
    figures["longestDelay"] = FormatExact(run.longestDelay);
    figures["endTime"] = FormatExact(run.endTime);
    if (run.meanDelay)
    {
        figures["meanDelay"] = FormatExact(*run.meanDelay);
        figures["medianDelay"] = FormatExact(*GetDelay(run, 50));
        figures["delay95"] = FormatExact(*GetDelay(run, 95));
    }
    if (run.frames > 0 && run.generated > 0)
    {
        figures["hopRetransmissionShare"] = FormatExact(1.0 * run.hopRetransmissions / run.frames);
        figures["endToEndRetransmissionShare"] =
            FormatExact(1.0 * run.endToEndRetransmissions / run.generated);
    }
    if (run.deliveredShare)
    {
        figures["deliveredShare"] = FormatExact(*run.deliveredShare);
    }
    figures["cutOffSources"] = QuoteFirstFew(run.cutOffSources);
    figures["generated"] = std::to_string(run.generated);
    figures["delivered"] = std::to_string(run.delivered);
    figures["inFlight"] = std::to_string(run.inFlight);
    figures["dropped"] = std::to_string(run.dropped);
    figures["frames"] = std::to_string(run.frames);
    figures["hopRetransmissions"] = std::to_string(run.hopRetransmissions);
    figures["endToEndRetransmissions"] = std::to_string(run.endToEndRetransmissions);
    figures["simulationSeconds"] = FormatNumber(run.wallSeconds);
    AddGap(result, figures);
}

} // namespace

Figures
GetFigures(const Result& result)
{
    const auto& plan = result.plan;
    double totalRate = 0;
    for (const auto& source : plan.deployment.site.sources)
    {
        totalRate += source.rate;
    }
    Figures figures{
        {"sourceCount", std::to_string(plan.deployment.site.sources.size())},
        {"relaysUsed", std::to_string(plan.deployment.relays.size())},
        {"extraRelays", std::to_string(CountExtraRelays(plan.deployment))},
        {"treeLength", FormatExact(plan.tree.length)},
        {"weightedLength", FormatExact(plan.tree.weightedLength)},
        {"provenOptimal", plan.tree.provenOptimal ? "true" : "false"},
        {"theoreticalLifetime", FormatExact(plan.theoreticalLifetime)},
        // With fractional relays, every battery is emptied.
        {"theoreticalEfficiency",
         FormatExact(totalRate * plan.theoreticalLifetime / (plan.budget * result.radio.battery))},
        {"treeSeconds", FormatNumber(plan.treeSeconds)},
        {"planningSeconds", FormatNumber(plan.planningSeconds)}};
    AddMetrics("numerical", result.numerical, figures);
    AddMetrics("predicted", result.predicted, figures);
    if (result.caution)
    {
        figures["cautiousLifetime"] = FormatExact(result.caution->lifetime);
    }
    if (const Bill bill(plan.deployment); !bill.lines.empty())
    {
        figures["price"] = FormatExact(bill.total);
    }
    if (plan.tree.gap)
    {
        figures["proofGap"] = FormatExact(*plan.tree.gap);
    }
    if (result.worstFailure)
    {
        figures["lifetimeAfterFailure"] = FormatExact(result.worstFailure->lifetime);
    }
    if (result.unprotectedLifetime)
    {
        figures["unprotectedLifetime"] = FormatExact(*result.unprotectedLifetime);
    }
    if (result.simulated)
    {
        AddSimulated(result, figures);
    }
    if (const auto chances = WeighChances(result))
    {
        figures["planChance"] = FormatExact(chances->plan);
    }
    auto& kinds = figures["findings"];
    const Findings findings = GetFindings(result);
    for (const Finding& finding : findings.GetAll())
    {
        if (finding.weight <= Weight::CAVEAT || finding.kind == FindingKind::UNLAWFUL)
        {
            kinds += (kinds.empty() ? "" : " ") + GetName(finding.kind);
        }
    }
    for (const auto& note : result.notes)
    {
        auto& notes = figures["notes"];
        notes += (notes.empty() ? "" : " ") + note;
    }
    return figures;
}

std::optional<double>
GetFigure(const SweepRun& run, const std::string& name)
{
    const auto figure = run.figures.find(name);
    if (figure == run.figures.end() || name == "firstDepleted")
    {
        return std::nullopt;
    }
    return ToNumber(figure->second);
}

void
AddRatios(std::vector<SweepRun>& runs)
{
    const auto getTopology = [](const SweepRun& run) {
        auto values = run.parameters.GetChanged();
        values.erase("strategy");
        return values;
    };
    std::map<Figures, const SweepRun*> baselines;
    for (const auto& run : runs)
    {
        if (run.parameters.Get("strategy") == GetName(Strategy::DIRECT_CONNECTION))
        {
            baselines[getTopology(run)] = &run;
        }
    }
    const std::string theoretical = "theoretical";
    for (auto& run : runs)
    {
        const auto* baseline = baselines[getTopology(run)];
        for (const auto& name : FIGURE_NAMES)
        {
            const auto suffix = name.find("Ratio");
            if (!baseline || suffix == std::string::npos)
            {
                continue;
            }
            // As in the paper, a theoretical figure is set against the baseline's real plan.
            const auto own = name.substr(0, suffix);
            const auto other =
                own.find(theoretical) == 0 ? "numerical" + own.substr(theoretical.size()) : own;
            const auto value = GetFigure(run, own);
            const auto base = GetFigure(*baseline, other);
            if (value && base && *base > 0)
            {
                run.figures[name] = FormatExact(*value / *base);
            }
        }
    }
}

} // namespace ns3::relay
