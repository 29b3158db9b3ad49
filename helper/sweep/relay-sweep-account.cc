// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-account.h"

#include "relay-flags.h"
#include "relay-paper-figures.h"
#include "relay-sweep-faults.h"
#include "relay-sweep-wording.h"
#include "relay-text.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{

namespace
{

Texts
FormatRatioCells(const Ratio& ratio, const Comparison& comparison)
{
    const auto [mean, low, high] = FormatRatio(ratio);
    return {ratio.pairs > 0 ? mean : "-",
            ratio.spread  ? low + " to " + high
            : ratio.exact ? "exact"
                          : "-",
            std::to_string(ratio.pairs),
            GetWording(ratio.verdict, comparison).cell};
}

Texts
ExplainColumns(const Comparison& comparison, bool hasRatios)
{
    Texts keys{"Relays are means; extra ones are those that host no source. Lifetimes, until the "
               "first battery is empty, are geometric means. Numerical counts only distance and "
               "traffic, and predicted counts the whole radio."};
    if (hasRatios)
    {
        keys.push_back("A topology is one random field of sources. The ratio is a row's " +
                       DescribeFigure(comparison.runs, comparison.figure) +
                       " over the baseline's in the same topology or repeat, as a geometric mean "
                       "over the pairs of runs that both finished. A difference is unclear if the "
                       "interval holds 1, or if one random pair is all there is.");
    }
    return keys;
}

/// A row for each combination, with its lifetimes and its ratio to the baseline.
SweepTable
TabulateComparison(const Comparison& comparison)
{
    const auto& runs = comparison.runs;
    const auto& lifetimes = comparison.lifetimes;
    const bool hasRatios = !comparison.varied.empty();
    const auto names = Concatenate({comparison.settings, {comparison.compared}});
    auto header = Concatenate({names, {"runs", "relays used", "extra"}});
    std::transform(lifetimes.begin(), lifetimes.end(), std::back_inserter(header), GetModelName);
    SweepTable table{"Lifetimes", {header}, ExplainColumns(comparison, hasRatios)};
    if (hasRatios)
    {
        table.title += ", and ratios of the " + DescribeFigure(runs, comparison.figure);
        table.rows[0] = Concatenate({header, {"ratio", "95% interval", "pairs", "verdict"}});
    }
    const bool hasFaults = !DescribeFaults(runs).empty();
    table.rows[0].insert(table.rows[0].end(), hasFaults ? 1 : 0, "network");
    for (const auto& setting : GroupBy(runs, comparison.settings))
    {
        const auto groups = GroupBy(setting, {comparison.compared});
        const auto& baseline = groups[FindBaseline(groups)];
        for (const auto& group : groups)
        {
            const size_t done = CountRuns(group, RunStatus::DONE);
            auto row = Concatenate(
                {GetValues(*group.front(), comparison.settings),
                 {GetLabel(*group.front(), comparison.compared)},
                 {std::to_string(done) +
                      (done < group.size() ? " of " + std::to_string(group.size()) : ""),
                  FormatMean(group, "relaysUsed"),
                  FormatMean(group, "extraRelays")}});
            for (const auto& lifetime : lifetimes)
            {
                row.push_back(FormatLifetime(group, lifetime));
            }
            if (hasRatios)
            {
                const auto ratio = Compare(group, baseline, comparison.figure);
                row = Concatenate({row,
                                   &group == &baseline && done > 0
                                       ? Texts{"", "", "", "baseline"}
                                       : FormatRatioCells(ratio, comparison)});
            }
            row.insert(row.end(), hasFaults ? 1 : 0, DescribeFaults(group));
            table.rows.push_back(std::move(row));
        }
    }
    return table;
}

/// Whether runs that differ only in this parameter have the same figures, and there are such runs.
bool
ChangesNothing(const Comparison& comparison, const std::string& name)
{
    auto others = Without(comparison.varied, name);
    others.insert(others.end(), {"RngRun", "replication"});
    bool hasTwins = false;
    for (const auto& twins : GroupBy(comparison.runs, others))
    {
        std::optional<std::map<std::string, std::string>> first;
        for (const auto* run : twins)
        {
            auto figures = run->figures;
            for (const auto& timing : TIMING_NAMES)
            {
                figures.erase(timing);
            }
            if (run->status != RunStatus::DONE || (first && *first != figures))
            {
                return false;
            }
            hasTwins |= first.has_value();
            first = std::move(figures);
        }
    }
    return hasTwins;
}

Texts
GetCautions(const RunSet& runs, const std::vector<Comparison>& comparisons)
{
    Texts notes;
    const size_t failed = CountRuns(runs, RunStatus::FAILED);
    const size_t missing = CountRuns(runs, RunStatus::MISSING);
    if (failed + missing > 0)
    {
        notes.push_back("Of " + CountOf(runs.size(), "run") + ", " + std::to_string(failed) +
                        " failed and " + std::to_string(missing) + (missing == 1 ? " is" : " are") +
                        " missing; results.csv lists them, with each error. A ratio counts only "
                        "the runs that both sides finished.");
    }
    for (const auto& comparison : comparisons)
    {
        for (const auto& name : comparison.varied)
        {
            if (ChangesNothing(comparison, name))
            {
                notes.push_back("Every value of --" + name + " gave the same figures.");
            }
        }
    }
    return notes;
}

SweepAccount
GetPresetAccount(const RunSet& runs, const std::vector<Comparison>& parts)
{
    SweepAccount account;
    account.headline = "The paper's evaluation";
    account.scope = CountOf(runs.size(), "run") + " in " + CountOf(parts.size(), "part") +
                    ", of which the findings use those that vary the number of sources.";
    for (const auto& part : parts)
    {
        const auto& name = part.runs.front()->part;
        if (name == PART_SOURCES || name == PART_SIMULATED)
        {
            const std::string label = name == PART_SOURCES ? "Numerical: " : "Simulated: ";
            account.scope += " " + label + DescribeScope(part);
            for (const auto& [claim, evidence] : DescribeFindings(part))
            {
                account.findings.push_back({label + claim, evidence});
            }
            account.tables.push_back(TabulateComparison(part));
        }
    }
    account.tables.push_back({"The paper's claims, and ratios on the same topology",
                              GetPaperClaims(runs),
                              {"These are plain means of the ratios, and so a little above "
                               "geometric ones."}});
    return account;
}

/// Breaks a paragraph into lines that fit a terminal.
std::string
Wrap(const std::string& paragraph, const std::string& indent = "")
{
    constexpr size_t width = 100;
    std::string text;
    std::string line;
    for (const auto& word : Split(paragraph, ' '))
    {
        if (!line.empty() && line.size() + word.size() >= width)
        {
            text += std::exchange(line, "") + "\n";
        }
        line += (line.empty() ? indent : " ") + word;
    }
    return text + line + "\n";
}

} // namespace

SweepAccount
GetAccount(const RunSet& runs, const std::vector<Comparison>& parts)
{
    const auto& whole = parts.front();
    auto account = !runs.front()->part.empty() ? GetPresetAccount(runs, parts)
                                               : SweepAccount{GetHeadline(whole),
                                                              DescribeScope(whole),
                                                              DescribeFindings(whole),
                                                              {},
                                                              {TabulateComparison(whole)}};
    account.notes = GetCautions(runs, parts);
    AddFaults(runs, whole.varied, account);
    return account;
}

std::string
FormatForTerminal(const SweepAccount& account)
{
    std::string text = account.headline + "\n\n" + Wrap(account.scope) + "\n";
    for (const auto& [claim, evidence] : account.findings)
    {
        text += Wrap(claim) + (evidence.empty() ? "" : Wrap(evidence, "    "));
    }
    for (const auto& note : account.notes)
    {
        text += "\n" + Wrap("Note: " + note);
    }
    for (const auto& table : account.tables)
    {
        text += "\n" + table.title + "\n\n" + AlignColumns(table.rows) + "\n";
        for (const auto& key : table.keys)
        {
            text += Wrap(key);
        }
    }
    return text;
}

} // namespace ns3::relay
