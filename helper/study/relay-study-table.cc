// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bill.h"
#include "relay-headline.h"
#include "relay-link-budget.h"
#include "relay-link-chances.h"
#include "relay-outcome.h"
#include "relay-plan-cells.h"
#include "relay-second-visit.h"
#include "relay-study.h"
#include "relay-survey-view.h"
#include "relay-text-table.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::relay
{

namespace
{

std::string
FormatShare(double part, double whole)
{
    if (whole <= 0)
    {
        return "-";
    }
    // Rounding down keeps 100% for when nothing is missing.
    return FormatExact(std::floor(1e4 * part / whole) / 100) + "%";
}

/// A name from a user's file, which must not be able to steer the terminal.
std::string
FormatName(std::string name)
{
    std::replace_if(
        name.begin(),
        name.end(),
        [](unsigned char c) { return c < ' ' || c == 0x7F; },
        ' ');
    return name;
}

std::string
GetRelayName(const Result& result, uint32_t relay)
{
    return FormatName(result.plan.deployment.relays.at(relay).name);
}

std::string
FormatSimulatedLifetime(const SimulationResult& simulated)
{
    return FormatDuration(simulated.lifetime) + (simulated.extrapolated ? " (extrapolated)" : "");
}

/// A proof is of the tree that a plan starts from, so the rows keep that apart from the plan.
TextTable
DescribeTree(const Result& result)
{
    const TreeSummary& tree = result.plan.tree;
    const auto& hops = result.predicted.ranges;
    const double length = std::accumulate(hops.begin(), hops.end(), 0.0);
    TextTable rows{{"Hops",
                    FormatWithPrefix(length, "m") + " in all, the longest " +
                        FormatWithPrefix(*std::max_element(hops.begin(), hops.end()), "m")}};
    if (tree.gap || std::abs(tree.length - length) > 1e-9 * length)
    {
        rows.push_back(
            {"Starting tree",
             FormatWithPrefix(tree.length, "m") + " long, before relays, range and areas count"});
    }
    if (result.plan.deployment.site.terrain)
    {
        rows.push_back({"Ground", DescribeGround(result)});
    }
    if (result.radio.survey)
    {
        rows.push_back({"Survey", DescribeLesson(*result.radio.survey)});
    }
    if (result.plan.leastExtraRelays)
    {
        rows.push_back({"Proof", DescribeProof(result.plan)});
    }
    if (const auto chances = WeighChances(result))
    {
        rows.push_back({"Chance", DescribeChance(*chances, result.radio)});
        rows.insert(rows.end(),
                    chances->weakest.empty() ? 0 : 1,
                    {"Survey first", DescribeSurvey(*chances)});
    }
    if (result.worstDiversion)
    {
        rows.push_back({"On backups", DescribeDiversion(result)});
    }
    if (tree.gap)
    {
        const std::string measure = tree.weighted ? "traffic-weighted length" : "length";
        rows.push_back(
            {"Proof",
             (tree.provenOptimal ? "no tree has less " + measure + " than the starting tree"
                                 : "unfinished: the starting tree's " + measure + " is at most " +
                                       FormatNumber(100 * *tree.gap) + "% above the least") +
                 "; the plan itself is not proven"});
    }
    return rows;
}

TextTable
GetLifetimeTable(const Result& result)
{
    TextTable table{{""},
                    {"Lifetime"},
                    {"  in seconds"},
                    {"First to die"},
                    {"Energy left then"},
                    {"Packets a joule"}};
    const double batteries = SumBatteries(result.plan.deployment, result.radio);
    const auto addColumn =
        [&](const char* title, const std::string& lifetime, uint32_t first, const auto& figures) {
            table[0].emplace_back(title);
            table[1].push_back(lifetime);
            table[2].push_back(FormatNumber(figures.lifetime, 4));
            table[3].push_back(std::isfinite(figures.lifetime) ? GetRelayName(result, first) : "-");
            table[4].push_back(
                FormatWithPrefix(figures.residualEnergy, "J") + " (" +
                FormatNumber(batteries > 0 ? 100 * figures.residualEnergy / batteries : 0) + "%)");
            table[5].push_back(FormatNumber(figures.efficiency));
        };
    for (const auto& [title, computed] :
         {std::pair{"numerical", &result.numerical}, std::pair{"predicted", &result.predicted}})
    {
        addColumn(title, FormatDuration(computed->lifetime), computed->hottest, *computed);
    }
    if (const auto& simulated = result.simulated)
    {
        addColumn("simulated",
                  FormatSimulatedLifetime(*simulated),
                  simulated->firstDepleted,
                  *simulated);
    }
    return table;
}

std::string
DescribeSpending(const Result& result)
{
    const EnergyBreakdown spent = GetOutcome(result).spent;
    const std::pair<const char*, double> causes[] = {
        {"sending", spent.sending},
        {"receiving", spent.receiving},
        {result.simulated ? "acknowledgements" : "acknowledgements and retries",
         spent.acknowledgements},
        {"retries", spent.retries},
        {"control", spent.control},
        {"overhearing", spent.overhearing},
        {"listening in cells", spent.listening},
        {"keeping time", spent.synchronisation},
        {"joining", spent.joining},
        {spent.listening > 0 ? "sleep" : "idle", spent.idle}};
    double total = 0;
    for (const auto& [cause, joules] : causes)
    {
        total += joules;
    }
    std::string text;
    for (const auto& [cause, joules] : causes)
    {
        if (joules > 0.0005 * total)
        {
            text += (text.empty() ? "" : ", ") + std::string(cause) + " " +
                    FormatExact(std::round(1000 * joules / total) / 10) + "%";
        }
    }
    return text.empty() ? "nothing" : text;
}

void
AddSimulationRows(const SimulationResult& run, TextTable& table)
{
    if (run.lifetimeInterval && std::isfinite(run.lifetime))
    {
        const double width =
            (run.lifetimeInterval->high - run.lifetimeInterval->low) / run.lifetime;
        table.push_back({"95% interval",
                         FormatDuration(run.lifetimeInterval->low) + " to " +
                             FormatDuration(run.lifetimeInterval->high) + " (" +
                             FormatNumber(100 * width, 2) + "% wide), from " +
                             FormatDuration(run.simulatedSeconds) + " simulated"});
    }
    table.push_back({"Delivery",
                     std::to_string(run.delivered) + " of " + CountOf(run.generated, "packet") +
                         " (" + FormatShare(run.delivered, run.generated) + "), " +
                         std::to_string(run.inFlight) + " in flight, " +
                         std::to_string(run.dropped) + " dropped"});
    table.push_back({"Retransmissions",
                     std::to_string(run.hopRetransmissions) + " hop by hop (" +
                         FormatShare(run.hopRetransmissions, run.frames) + " of " +
                         CountOf(run.frames, "frame") + "), " +
                         std::to_string(run.endToEndRetransmissions) + " end to end"});
    if (run.meanDelay)
    {
        table.push_back({"Simulated delay",
                         FormatDuration(*run.meanDelay) + " on average; half within " +
                             FormatDuration(*GetDelay(run, 50)) + ", 95% within " +
                             FormatDuration(*GetDelay(run, 95)) + ", all within " +
                             FormatDuration(run.longestDelay)});
    }
    if (run.timeLosses > 0)
    {
        table.push_back(
            {"Time lost", CountOf(run.timeLosses, "time") + ", by all relays together"});
    }
    if (run.cutOffTime)
    {
        table.push_back(
            {"First cut off",
             FormatName(run.cutOffSource) + ", after " + FormatDuration(*run.cutOffTime)});
    }
}

std::string
FormatResult(const Result& result)
{
    const auto& plan = result.plan;
    const size_t relays = plan.deployment.relays.size();
    std::string text = result.strategy + ": " + CountOf(relays, "relay");
    if (relays < plan.budget)
    {
        text += " (of " + std::to_string(plan.budget) + " allowed)";
    }
    text += " for " + CountOf(plan.deployment.site.sources.size(), "source") + "\n\n";

    TextTable details;
    if (result.csmaLifetime)
    {
        details.push_back(
            {"CSMA/CA alone",
             FormatDuration(*result.csmaLifetime) +
                 " predicted; the figures above are for ideal slots, in which nothing collides"});
    }
    if (result.caution)
    {
        details.push_back({"Cautious",
                           FormatDuration(result.caution->lifetime) + " predicted, " +
                               DescribeCaution(*result.caution)});
        details.push_back({"Matters most", DescribeWeakestAssumption(*result.caution)});
    }
    details.push_back({"First battery", DescribeSpending(result)});
    if (const auto panels = WeighPanels(result))
    {
        details.push_back({"Panels", DescribePanels(*panels, plan.deployment)});
    }
    if (!result.schedule.cells.empty())
    {
        details.push_back({"Schedule", DescribeSchedule(result)});
        details.push_back({"Firmware", DescribeFirmware(result)});
        details.push_back({"Delay", DescribeDelay(result)});
    }
    const TextTable tree = DescribeTree(result);
    details.insert(details.end(), tree.begin(), tree.end());
    // That figure knows only the radio's own battery and antenna.
    if (!HasKits(plan.deployment))
    {
        details.push_back(
            {"Theoretical", FormatDuration(plan.theoreticalLifetime) + " with fractional relays"});
    }
    if (result.worstFailure)
    {
        details.push_back({"Worst failure",
                           GetRelayName(result, result.worstFailure->relay) + ", which leaves " +
                               FormatDuration(result.worstFailure->lifetime) + " predicted"});
    }
    if (result.unprotectedLifetime)
    {
        details.push_back(
            {"Without backups",
             FormatDuration(*result.unprotectedLifetime) + " predicted, from the same budget"});
    }
    if (Fails(result))
    {
        details.push_back({"Delivered share",
                           FormatPercent(result.simulated->deliveredShare.value_or(0)) +
                               " of the packets due in that life; the counts below are of those "
                               "that were simulated"});
    }
    if (result.simulated)
    {
        AddSimulationRows(*result.simulated, details);
    }
    text += AlignColumns(GetLifetimeTable(result)) + "\n" + AlignColumns(details);
    if (const Bill bill(plan.deployment); !bill.lines.empty())
    {
        TextTable rows = Tabulate(bill);
        for (auto& row : rows)
        {
            std::transform(row.begin(), row.end(), row.begin(), FormatName);
        }
        text += "\n" + AlignColumns(rows);
    }
    if (!plan.chancePrices.empty())
    {
        text += "\n" + AlignColumns(TabulatePrices(plan));
    }
    if (!plan.deployment.site.built.empty())
    {
        constexpr size_t MOST_TASKS = 40;
        TextTable tasks = ListTasks(plan.deployment, ListChanges(plan.deployment, result.radio));
        if (tasks.size() > MOST_TASKS)
        {
            tasks[MOST_TASKS] = {"",
                                 "and " + std::to_string(tasks.size() - MOST_TASKS) +
                                     " more; changes.csv has all"};
            tasks.resize(MOST_TASKS + 1);
        }
        text += tasks.empty() ? "" : "\n" + AlignColumns(tasks);
    }
    return text;
}

std::string
FormatComparison(const std::vector<Result>& results)
{
    TextTable table{{"strategy", "relays", "theoretical", "numerical", "predicted", "cautious"}};
    if (results.front().simulated)
    {
        table[0].insert(table[0].end(), {"simulated", "first to die", "delivered", "retries"});
    }
    for (const auto& result : results)
    {
        auto& row = table.emplace_back();
        row = {result.strategy,
               std::to_string(result.plan.deployment.relays.size()),
               FormatDuration(result.plan.theoreticalLifetime),
               FormatDuration(result.numerical.lifetime),
               FormatDuration(result.predicted.lifetime),
               result.caution ? FormatDuration(result.caution->lifetime) : "-"};
        if (const auto& run = result.simulated)
        {
            row.insert(row.end(),
                       {FormatSimulatedLifetime(*run),
                        GetRelayName(result, run->firstDepleted),
                        FormatShare(run->delivered, run->generated),
                        FormatShare(run->hopRetransmissions, run->frames)});
            row.insert(row.end(), Fails(result) ? 1 : 0, "does not work");
        }
    }
    const auto& caution = results.front().caution;
    return "Lifetime by strategy\n\n" + AlignColumns(table) +
           (caution ? "\nCautious is predicted " + DescribeCaution(*caution) + ".\n" : "") +
           (results.front().csmaLifetime ? "These are for ideal slots, in which nothing collides; "
                                           "--access=csma has contention.\n"
                                         : "");
}

} // namespace

std::string
FormatTable(const Study& study)
{
    const bool compares = study.parameters.Get("strategy") == "all";
    std::string notes;
    for (const auto& result : study.results)
    {
        for (const auto& note : result.notes)
        {
            const auto hasIt = [&note](const Result& other) {
                return std::count(other.notes.begin(), other.notes.end(), note) > 0;
            };
            if (!std::all_of(study.results.begin(), study.results.end(), hasIt))
            {
                notes += "Note on " + result.strategy + ": " + note + "\n";
            }
            else if (&result == &study.results.front())
            {
                notes += "Note: " + note + "\n";
            }
        }
    }
    for (const auto& [strategy, reason] : study.leftOut)
    {
        notes += "Left out " + strategy + ": " + reason + "\n";
    }
    const Result& best = study.results.at(FindLongestLived(study.results));
    return DescribeAnswer(best, GetOutcome(best)) +
           (compares ? " That is " + best.strategy + "'s plan." : "") + "\n\n" +
           (compares ? FormatComparison(study.results) : FormatResult(study.results.at(0))) +
           (notes.empty() ? "" : "\n" + notes);
}

} // namespace ns3::relay
