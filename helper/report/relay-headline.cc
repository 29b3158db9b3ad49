// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-headline.h"

#include "relay-bill.h"
#include "relay-chance.h"
#include "relay-link-chances.h"
#include "relay-price.h"
#include "relay-second-visit.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

namespace
{

constexpr double LEAST_CHANCE = 0.9;
constexpr double SHELF_LIFE =
    20 * 365.25 * 86400;                  //!< Seconds; what the best lithium AA cells claim
constexpr double TARGET_TOLERANCE = 0.02; //!< The precision of an extrapolation

double
GetLifetime(const Result& result)
{
    return result.simulated ? result.simulated->lifetime : result.predicted.lifetime;
}

void
NoteTarget(const Result& result, double target, Findings& findings)
{
    const std::string shortfall = ", short of the target of " + FormatDuration(target) + ". ";
    if (GetLifetime(result) < (1 - TARGET_TOLERANCE) * target)
    {
        findings.Add({FindingKind::SHORT_OF_TARGET,
                      std::string(result.simulated ? "The simulated" : "The predicted") +
                          " lifetime is " + FormatDuration(GetLifetime(result)) + shortfall +
                          "The planner's load model leaves out some of the drain.",
                      {},
                      target});
    }
    else if (result.caution && result.caution->lifetime < target)
    {
        findings.Add({FindingKind::CAUTIOUSLY_SHORT,
                      "The cautious lifetime is " + FormatDuration(result.caution->lifetime) +
                          shortfall + "To be safe, plan with PlanOptions::loadModel=cautious.",
                      {},
                      target});
    }
}

/// @return a finding in a few words
std::string
DescribeBriefly(const Finding& finding, const Result& result)
{
    const bool isOne = finding.nodes.size() == 1;
    const std::string nodes = QuoteFirstFew(finding.nodes);
    switch (finding.kind)
    {
    case FindingKind::CUT_OFF:
        return (isOne ? "source " + nodes + " is" : "sources " + nodes + " are") +
               " cut off, and " + FormatPercent(finding.figure) + " of the packets are delivered";
    case FindingKind::UNDELIVERED:
        return "only " + FormatPercent(finding.figure) + " of the packets are delivered";
    case FindingKind::LOW_CHANCE:
        return "the chance that every source gets through is " + FormatPercent(finding.figure);
    case FindingKind::WEAK_POWER:
        return "the plan lists too little power for " + nodes;
    case FindingKind::OVERLOADED_SINK:
        return "sink " + nodes + " gets more traffic than its channel carries";
    case FindingKind::LOW_DUTY_CYCLE:
        return "a duty cycle of " + FormatSetting(finding.figure) + " cannot carry the traffic";
    case FindingKind::UNRECOVERED:
        return "packets are lost faster than they can be sent again";
    case FindingKind::SHORT_OF_TARGET:
        return "That is short of the target of " + FormatDuration(finding.figure) + ".";
    case FindingKind::CAUTIOUSLY_SHORT:
        return "The cautious lifetime, " +
               FormatDuration(result.caution.value_or(Caution()).lifetime) +
               ", is short of the target of " + FormatDuration(finding.figure) + ".";
    case FindingKind::NO_EXCESS:
        return "Its chance of " + FormatPercent(GetChance(result.plan.deployment, result.radio)) +
               " assumes " + FormatNumber(result.radio.shadowing) +
               " dB of shadowing and no excess loss; with " + FormatNumber(USUAL_EXCESS) +
               " dB of excess it is " + FormatPercent(finding.figure) + ".";
    case FindingKind::SHORT_OF_DARK_DAYS:
        return "Without sun, " + nodes + " would not last " + FormatNumber(finding.figure) +
               " days.";
    case FindingKind::PAST_SHELF_LIFE:
        return "A cell's shelf life ends sooner.";
    default:
        return finding.sentence;
    }
}

/// @return the first finding of each kind that has this weight, in a few words
std::string
DescribeAll(const Findings& findings,
            Weight weight,
            const Result& result,
            const std::string& separator)
{
    std::string text;
    std::set<FindingKind> told;
    for (const Finding& finding : findings.GetAll())
    {
        if (finding.weight == weight && told.insert(finding.kind).second)
        {
            text += (text.empty() ? "" : separator) + DescribeBriefly(finding, result);
        }
    }
    return text;
}

std::string
DescribeLifetime(const Deployment& deployment, const Outcome& outcome, const std::string& subject)
{
    const size_t extra = CountExtraRelays(deployment);
    const std::string relays = "With " + (extra > 0 ? CountOf(extra, "relay") : "no relays") +
                               " beyond the sources' own " +
                               std::to_string(deployment.relays.size() - extra) + ", " + subject;
    if (std::isinf(outcome.lifetime))
    {
        return relays + " never runs out, since no relay draws " + DescribeEndless(deployment) +
               ".";
    }
    const auto causes = ListCauses(outcome);
    const Cause& main =
        *std::max_element(causes.begin(), causes.end(), [](const Cause& a, const Cause& b) {
            return a.share < b.share;
        });
    return relays + " lasts " + (outcome.basis == "simulated" ? "" : "about ") +
           FormatDuration(outcome.lifetime) + " (" + outcome.basis + "), limited by " +
           ToLower(main.name) + ": " + FormatPercent(main.share) + " of the first battery to die.";
}

} // namespace

Findings
Assess(const Result& result, std::optional<double> target, std::optional<double> chance)
{
    Findings findings;
    if (result.simulated && result.simulated->findings)
    {
        findings = *result.simulated->findings;
    }
    if (const auto chances = WeighChances(result);
        chances && chances->plan < std::max(LEAST_CHANCE, chance.value_or(0)))
    {
        findings.Add({FindingKind::LOW_CHANCE,
                      "The chance is only " + DescribeChance(*chances, result.radio) +
                          ". Survey the weakest links, or plan with " +
                          (chance ? "a higher " : "") + "PlanOptions::chance" +
                          (chance ? "" : "=95%") +
                          (result.strategy == "given" ? " and --keep." : "."),
                      {},
                      chances->plan});
    }
    if (findings.Reach(Weight::FAILURE))
    {
        return findings; // Its lifetime means nothing, be it long or short
    }
    if (target)
    {
        NoteTarget(result, *target, findings);
    }
    if (const double lifetime = GetLifetime(result);
        std::isfinite(lifetime) && lifetime > SHELF_LIFE)
    {
        findings.Add({FindingKind::PAST_SHELF_LIFE,
                      "A lifetime of " + FormatDuration(lifetime) +
                          " is past a cell's shelf life: few keep for over " +
                          FormatDuration(SHELF_LIFE) +
                          ", even unused. Count on no more than the cell's data sheet gives."});
    }
    return findings;
}

Findings
GetFindings(const Result& result)
{
    return result.findings ? *result.findings : Assess(result);
}

bool
Fails(const Result& result)
{
    const auto& run = result.simulated;
    return run && run->findings && run->findings->Reach(Weight::FAILURE);
}

size_t
FindLongestLived(const std::vector<Result>& results)
{
    const auto rank = [&results](size_t i) {
        return std::pair(!Fails(results[i]), GetLifetime(results[i]));
    };
    size_t best = 0;
    for (size_t i = 1; i < results.size(); ++i)
    {
        best = rank(i) >= rank(best) ? i : best;
    }
    return best;
}

std::string
DescribeAnswer(const Result& result, const Outcome& outcome)
{
    const Findings findings = GetFindings(result);
    const std::string failures = DescribeAll(findings, Weight::FAILURE, result, "; ");
    const std::string risks = DescribeAll(findings, Weight::RISK, result, "; ");
    const std::string caveats = DescribeAll(findings, Weight::CAVEAT, result, " ");
    const std::string verdict = !failures.empty() ? "The network does not work: " + failures +
                                                        (risks.empty() ? "" : "; " + risks) + ". "
                                : !risks.empty() ? "The network may not work: " + risks + ". "
                                                 : "";
    const Deployment& deployment = result.plan.deployment;
    const auto& all = findings.GetAll();
    const bool tellsChance = result.radio.shadowing > 0 &&
                             std::none_of(all.begin(), all.end(), [](const Finding& finding) {
                                 return finding.kind == FindingKind::NO_EXCESS ||
                                        finding.kind == FindingKind::LOW_CHANCE;
                             });
    const Bill bill(deployment);
    return verdict +
           DescribeLifetime(deployment,
                            outcome,
                            failures.empty() ? "the network" : "the broken network") +
           (deployment.site.built.empty()
                ? ""
                : " " + DescribeVisit(deployment, ListChanges(deployment, result.radio))) +
           (bill.lines.empty() ? "" : " It costs " + FormatPrice(bill.total, bill.currency) + ".") +
           (tellsChance
                ? " Its chance is " + FormatPercent(GetChance(deployment, result.radio)) + "."
                : "") +
           (caveats.empty() ? "" : " " + caveats);
}

} // namespace ns3::relay
