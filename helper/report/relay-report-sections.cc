// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-report-sections.h"

#include "relay-bill.h"
#include "relay-chart.h"
#include "relay-headline.h"
#include "relay-html.h"
#include "relay-link-budget.h"
#include "relay-link-chances.h"
#include "relay-plan-cells.h"
#include "relay-price.h"
#include "relay-run-charts.h"
#include "relay-second-visit.h"
#include "relay-survey-view.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::relay
{

namespace
{

/// A row of a bar chart.
struct Bar
{
    std::string label;
    std::string detail; ///< Small print under the label
    double value;
    std::string text; ///< The value for people
    bool stressed{false};
};

std::string
FormatBar(double value, double greatest)
{
    const double share = std::isfinite(value) ? (greatest > 0 ? value / greatest : 0) : 1;
    return R"(<div class="bar" style="width:)" + FormatFixed(100 * share, 1) + "%\"></div>";
}

std::string
FormatBars(const std::string& title, const std::string& hint, const std::vector<Bar>& bars)
{
    double greatest = 0;
    for (const auto& bar : bars)
    {
        greatest = std::isfinite(bar.value) ? std::max(greatest, bar.value) : greatest;
    }
    std::string html = "<section>" + FormatElement("h2", title) + FormatElement("p", hint, "hint") +
                       "<table class=\"bars\">\n";
    for (const auto& bar : bars)
    {
        html += (bar.stressed ? "<tr class=\"best\"><th>" : "<tr><th>") + EscapeHtml(bar.label) +
                (bar.detail.empty() ? "" : FormatElement("small", bar.detail)) + "</th><td>" +
                FormatBar(bar.value, greatest) + "</td>" + FormatElement("td", bar.text) +
                "</tr>\n";
    }
    return html + "</table></section>\n";
}

/// @return the first relay's energy by cause, with the greatest stressed
std::vector<Bar>
MakeCauseBars(const Outcome& outcome)
{
    std::vector<Bar> bars;
    for (const Cause& cause : ListCauses(outcome))
    {
        bars.push_back({cause.name, "", cause.share, FormatPercent(cause.share)});
    }
    std::max_element(bars.begin(), bars.end(), [](const Bar& a, const Bar& b) {
        return a.value < b.value;
    })->stressed = true;
    return bars;
}

std::string
DescribeLimit(const Result& result, const Outcome& outcome)
{
    if (!std::isfinite(outcome.lifetime))
    {
        return "No relay draws " + DescribeEndless(result.plan.deployment) + ", so none dies.";
    }
    const Deployment& deployment = result.plan.deployment;
    const uint32_t index = outcome.firstToDie;
    const Relay& relay = deployment.relays.at(index);
    const size_t children =
        std::count_if(deployment.relays.begin(), deployment.relays.end(), [&](const Relay& other) {
            return !other.next.toSink && other.next.index == index;
        });
    return "Relay " + relay.name + " sets the limit. It " +
           (children > 1 ? "collects from " + CountOf(children, "relay") + " and " : "") +
           "sends " + FormatNumber(result.predicted.flows.at(index)) + " packets a second over " +
           FormatNumber(result.predicted.ranges.at(index)) + " m to " +
           GetName(deployment, relay.next) + ".";
}

std::string
DescribeBasis(const Result& result)
{
    const auto& simulated = result.simulated;
    if (!simulated || !simulated->extrapolated)
    {
        return simulated ? "simulated to an empty battery" : "predicted, not simulated";
    }
    const auto& interval = simulated->lifetimeInterval;
    return "extrapolated from " + FormatDuration(simulated->simulatedSeconds) + " of simulation" +
           (interval ? "; 95% interval " + FormatDuration(interval->low) + " to " +
                           FormatDuration(interval->high)
                     : "");
}

std::string
FormatCard(const std::string& label, const std::string& value, const std::string& detail)
{
    return "<div>" + FormatElement("dt", label) + "<dd>" + EscapeHtml(value) +
           FormatElement("small", detail) + "</dd></div>\n";
}

double
GetMeanEnergyLeft(const Outcome& outcome)
{
    return std::accumulate(outcome.energyLeft.begin(), outcome.energyLeft.end(), 0.0) /
           outcome.energyLeft.size();
}

Bar
MakeTimeBar(const std::string& label,
            const std::string& detail,
            double seconds,
            bool stressed = false)
{
    return {label, detail, seconds, FormatDuration(seconds), stressed};
}

std::string
FormatLifetimes(const Result& result)
{
    std::vector<Bar> bars;
    if (result.plan.theoreticalLifetime > 0 && !HasKits(result.plan.deployment))
    {
        bars.push_back(MakeTimeBar("Theoretical",
                                   "the ideal tree with fractional relays, in the paper's model",
                                   result.plan.theoreticalLifetime));
    }
    bars.push_back(MakeTimeBar("Numerical",
                               "the paper's model: distance and traffic alone",
                               result.numerical.lifetime));
    bars.push_back(MakeTimeBar("Predicted",
                               result.schedule.cells.empty()
                                   ? "with receiving, acknowledgements and idle power"
                                   : "with receiving, acknowledgements, the schedule and sleep",
                               result.predicted.lifetime,
                               !result.simulated));
    if (const auto& simulated = result.simulated)
    {
        bars.push_back(
            MakeTimeBar(simulated->extrapolated ? "Simulated, extrapolated" : "Simulated",
                        "packet by packet; " +
                            FormatNumber(100 * simulated->lifetime / result.predicted.lifetime) +
                            "% of predicted",
                        simulated->lifetime,
                        true));
    }
    return FormatBars("Lifetime, computed and simulated",
                      "The time until the first battery is empty.",
                      bars);
}

std::string
FormatSurvival(const Result& result)
{
    if (!result.worstFailure && !result.unprotectedLifetime)
    {
        return "";
    }
    std::vector<Bar> bars;
    const auto compare = [&](double seconds) {
        return result.unprotectedLifetime
                   ? "; " + FormatPercent(seconds / *result.unprotectedLifetime) + " of unprotected"
                   : "";
    };
    if (result.unprotectedLifetime)
    {
        bars.push_back(MakeTimeBar("Unprotected",
                                   "a plan that need not survive",
                                   *result.unprotectedLifetime));
    }
    bars.push_back(MakeTimeBar("This plan",
                               "while no relay fails" + compare(result.predicted.lifetime),
                               result.predicted.lifetime,
                               true));
    if (result.worstFailure)
    {
        bars.push_back(MakeTimeBar(
            "After the worst failure",
            "that of " + result.plan.deployment.relays.at(result.worstFailure->relay).name +
                compare(result.worstFailure->lifetime),
            result.worstFailure->lifetime));
    }

    return FormatBars(
        "The price of survival",
        std::string(result.worstFailure
                        ? "No one relay's failure cuts off a source other than its own. "
                        : "") +
            "Predicted lifetimes, from full batteries.",
        bars);
}

std::string
FormatPrices(const Plan& plan)
{
    Chart chart{"Chance (%)", "Relays", "chances.csv has the figures.", false, {}, false};
    for (const auto& [chance, relays] : plan.chancePrices)
    {
        if (relays)
        {
            chart.points.emplace_back(*relays, 100 * chance);
        }
    }
    if (chart.points.empty())
    {
        return "";
    }
    return "<h2>What a chance takes</h2>" +
           FormatElement("p",
                         "The fewest relays that were found for each chance, with the same "
                         "lifetime asked of all. The other chances got a shorter search than this "
                         "plan's, so a plan for one "
                         "may need fewer.",
                         "hint") +
           FormatScrollingTable(TabulatePrices(plan)) + "<div class=\"plots\">\n" +
           DrawChart(chart) + "</div>\n";
}

std::string
FormatBill(const Bill& bill)
{
    return bill.lines.empty()
               ? ""
               : "<h2>Bill of materials</h2>" +
                     FormatElement("p",
                                   "Each new relay, those at the sources too. Sensors and sinks "
                                   "are not counted. bill.csv has the same list.",
                                   "hint") +
                     FormatScrollingTable(Tabulate(bill));
}

std::string
FormatVisit(const Result& result)
{
    const Deployment& deployment = result.plan.deployment;
    if (deployment.site.built.empty())
    {
        return "";
    }
    const Changes changes = ListChanges(deployment, result.radio);
    std::string tasks;
    for (const auto& task : ListTasks(deployment, changes))
    {
        tasks += FormatElement("li", task.front() + " " + task.back());
    }
    return "<h2>On the next visit</h2>" +
           FormatElement("p",
                         DescribeVisit(deployment, changes) +
                             " Powers are in dBm; changes.csv has the same list.",
                         "hint") +
           "<ul>" + tasks + "</ul>\n";
}

std::string
FormatTraffic(const Result& result)
{
    if (!result.simulated)
    {
        return "";
    }
    const SimulationResult& run = *result.simulated;
    std::string cards =
        FormatCard("Generated", FormatCount(run.generated), "packets") +
        FormatCard("Delivered", FormatCount(run.delivered), "packets") +
        FormatCard("Sent", FormatCount(run.frames), "data frames") +
        FormatCard("Sent again", FormatCount(run.hopRetransmissions), "over one hop") +
        FormatCard("Sent again", FormatCount(run.endToEndRetransmissions), "by their source");
    if (run.meanDelay)
    {
        cards += FormatCard("Mean delay",
                            FormatDuration(*run.meanDelay),
                            "95% within " + FormatDuration(GetDelay(run, 95).value_or(0)));
    }
    if (run.cutOffTime)
    {
        cards +=
            FormatCard("First source cut off", FormatDuration(*run.cutOffTime), run.cutOffSource);
    }
    return "<h2>Traffic in the simulation</h2>" +
           FormatElement("p",
                         "Over " + FormatDuration(run.simulatedSeconds) + " of simulated time.",
                         "hint") +
           "<dl class=\"cards counts\">\n" + cards + "</dl>\n" + FormatRunCharts(run);
}

} // namespace

std::string
FormatAnswer(const Result& result, const Outcome& outcome)
{
    const Deployment& deployment = result.plan.deployment;
    const size_t relays = deployment.relays.size();
    std::string html =
        FormatElement("p", DescribeLimit(result, outcome), "lead") + "\n<dl class=\"cards\">\n";
    html += FormatCard("Relays",
                       FormatCount(relays),
                       "for " + CountOf(deployment.site.sources.size(), "source") + " and " +
                           CountOf(deployment.site.sinks.size(), "sink") +
                           (result.plan.budget > relays
                                ? "; " + FormatCount(result.plan.budget - relays) + " to spare"
                                : ""));
    if (const Bill bill(deployment); !bill.lines.empty())
    {
        html += FormatCard("Price",
                           FormatPrice(bill.total, bill.currency),
                           "for " + CountOf(bill.relays, "new relay"));
    }
    html += FormatCard("Lifetime", FormatDuration(outcome.lifetime), DescribeBasis(result));
    if (result.csmaLifetime)
    {
        html += FormatCard("Under CSMA/CA alone",
                           FormatDuration(*result.csmaLifetime),
                           "predicted; the other figures are for ideal slots");
    }
    if (result.caution)
    {
        html += FormatCard("Cautious lifetime",
                           FormatDuration(result.caution->lifetime),
                           "predicted " + DescribeCaution(*result.caution));
    }
    html += FormatCard("Energy left by then",
                       FormatPercent(GetMeanEnergyLeft(outcome)),
                       "of a battery, on average");
    if (Fails(result))
    {
        html += FormatCard("Packets delivered",
                           FormatPercent(result.simulated->deliveredShare.value_or(0)),
                           "of those due before the first death");
    }
    else if (result.simulated && result.simulated->generated > 0)
    {
        const SimulationResult& run = *result.simulated;
        html += FormatCard("Packets delivered",
                           FormatPercent(static_cast<double>(run.delivered) / run.generated),
                           FormatCount(run.inFlight) + " on their way, " +
                               FormatCount(run.dropped) + " lost");
    }
    html += "</dl>\n";
    if (result.caution)
    {
        html += FormatElement("p",
                              "The assumption that matters most is " +
                                  DescribeWeakestAssumption(*result.caution) + ".");
    }
    if (!result.schedule.cells.empty())
    {
        html += FormatElement(
            "p",
            DescribeSchedule(result) + ". A packet takes " + DescribeDelay(result) +
                ". schedule.csv has the cells. The firmware " + DescribeFirmware(result) + ".");
    }
    if (const auto panels = WeighPanels(result))
    {
        html += FormatElement("p", DescribePanels(*panels, deployment) + ".");
    }
    if (deployment.site.terrain)
    {
        html += FormatElement("p", "The ground is taken to be " + DescribeGround(result) + ".");
    }
    if (result.plan.leastExtraRelays)
    {
        html += FormatElement("p", "Proof: " + DescribeProof(result.plan) + ".");
    }
    if (const auto chances = WeighChances(result))
    {
        html += FormatElement(
            "p",
            "The chance is " + DescribeChance(*chances, result.radio) +
                (chances->weakest.empty() ? ""
                                          : ". Survey these first: " + DescribeSurvey(*chances)) +
                "." +
                (result.worstDiversion ? " It lasts " + DescribeDiversion(result) + "." : ""));
    }
    return html + FormatNotes(result.notes);
}

std::string
FormatFigures(const Result& result, const Outcome& outcome)
{
    const Relay& first = result.plan.deployment.relays.at(outcome.firstToDie);
    const std::string& name = first.name;
    const double supply = GetSupply(first, result.radio);
    return "<div class=\"columns\">\n" +
           FormatBars("Where the energy goes",
                      "The " +
                          (std::isfinite(supply) && !first.harvest ? FormatWithPrefix(supply, "J")
                                                                   : "energy") +
                          " of " + name + ", the first relay to die, as " + outcome.basis + ".",
                      MakeCauseBars(outcome)) +
           FormatLifetimes(result) + FormatSurvival(result) + "</div>\n" +
           (result.radio.survey ? FormatSurveySection(*result.radio.survey) : "") +
           FormatBill(Bill(result.plan.deployment)) + FormatPrices(result.plan) +
           FormatVisit(result) + FormatTraffic(result);
}

std::string
FormatComparison(const std::vector<Result>& results,
                 const std::vector<Outcome>& outcomes,
                 size_t best)
{
    std::string html;
    for (size_t i = 0; i < results.size(); ++i)
    {
        const Result& result = results[i];
        const auto& simulated = result.simulated;
        const bool fails = Fails(result);
        html += i == best ? "<tr class=\"best\">" : "<tr>";
        for (const auto& text :
             {result.strategy,
              FormatCount(result.plan.deployment.relays.size()),
              FormatDuration(result.numerical.lifetime),
              FormatDuration(result.predicted.lifetime),
              simulated ? FormatDuration(simulated->lifetime) +
                              (simulated->extrapolated ? " (extrapolated)" : "")
                        : "not run",
              FormatPercent(GetMeanEnergyLeft(outcomes[i])),
              fails ? "does not work"
                    : FormatPercent(outcomes[i].lifetime == outcomes[best].lifetime
                                        ? 1
                                        : outcomes[i].lifetime / outcomes[best].lifetime)})
        {
            html += FormatElement("td", text);
        }
        html += R"(<td style="width:18%">)" +
                FormatBar(fails ? 0 : outcomes[i].lifetime, outcomes[best].lifetime) +
                "</td></tr>\n";
    }
    return FormatScrollingTable({"Strategy",
                                 "Relays",
                                 "Numerical",
                                 "Predicted",
                                 "Simulated",
                                 "Energy left",
                                 "Of the longest",
                                 ""},
                                html);
}

} // namespace ns3::relay
