// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"
#include "relay-draft.h"
#include "relay-flags.h"
#include "relay-paper-figures.h"
#include "relay-run-store.h"
#include "relay-sweep-account.h"
#include "relay-sweep-plots.h"
#include "relay-sweep.h"
#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

namespace
{

/// The parameters that tell a sweep's runs from each other and from the defaults, but for chance.
Texts
GetParameterColumns(const RunSet& runs)
{
    std::set<std::string> changed;
    for (const auto* run : runs)
    {
        for (const auto& [name, value] : run->parameters.GetChanged())
        {
            changed.insert(name);
        }
        if (HasRandomField(*run))
        {
            changed.insert("sources");
        }
    }
    changed.erase("strategy");
    changed.erase("RngRun");
    changed.erase("replication");
    const auto part = runs.front()->part.empty() ? Texts{} : Texts{"part"};
    return Concatenate({part, Texts(changed.begin(), changed.end()), {"strategy"}});
}

std::string
FormatCsv(const TextTable& table)
{
    std::string text;
    for (const auto& row : table)
    {
        text += FormatCsvRow(row);
    }
    return text;
}

/**
 * A row for each run, and a column for each of the candidates that any run has. The added figures
 * come last, so that the columns of earlier releases stay where they were.
 */
TextTable
TabulateRuns(const RunSet& runs,
             const Texts& parameters,
             const Texts& candidates,
             const Texts& added)
{
    Texts figures;
    for (const auto& name : candidates)
    {
        const auto hasIt = [&name](const auto* run) { return run->figures.count(name) > 0; };
        if (std::any_of(runs.begin(), runs.end(), hasIt))
        {
            figures.push_back(name);
        }
    }
    figures = Concatenate({figures, {"error"}, added});
    const bool isReplicated = Select(runs, "replication", "1").size() < runs.size();
    const Texts names =
        Concatenate({parameters, {"RngRun"}, Texts(isReplicated ? 1 : 0, "replication")});
    TextTable table{Concatenate({names, {"status"}, figures})};
    for (const auto* run : runs)
    {
        auto row = Concatenate({GetValues(*run, names), {GetName(run->status)}});
        auto cells = run->figures;
        cells["error"] = run->error;
        for (const auto& name : figures)
        {
            row.push_back(cells[name]);
        }
        table.push_back(std::move(row));
    }
    return table;
}

TextTable
TabulateStatistics(const RunSet& runs, const Texts& parameters)
{
    TextTable table{
        Concatenate({parameters, {"figure", "runs", "mean", "sd", "ci95Low", "ci95High"}})};
    for (const auto& group : GroupBy(runs, parameters))
    {
        for (const auto& figure : Concatenate({FIGURE_NAMES, ADDED_FIGURE_NAMES}))
        {
            const auto [count, mean, deviation, margin] = Summarize(group, figure);
            // No time is negative, so cutting its interval off at zero costs no confidence.
            const bool isTime = ContainsAny(figure, {"Lifetime", "Time", "Delay", "delay"});
            const double least = isTime ? 0 : -INFINITY;
            if (count > 0)
            {
                table.push_back(
                    Concatenate({GetValues(*group.front(), parameters),
                                 {figure,
                                  std::to_string(count),
                                  FormatExact(mean),
                                  deviation ? FormatExact(*deviation) : "",
                                  margin ? FormatExact(std::max(mean - *margin, least)) : "",
                                  margin ? FormatExact(mean + *margin) : ""}}));
            }
        }
    }
    return table;
}

Texts
FormatRatioFields(const Ratio& ratio)
{
    const auto verdict = ratio.verdict;
    return {std::to_string(ratio.pairs),
            std::to_string(ratio.leftOut),
            ratio.pairs > 0 ? FormatExact(ratio.mean) : "",
            ratio.spread ? FormatExact(ratio.mean / *ratio.spread) : "",
            ratio.spread ? FormatExact(ratio.mean * *ratio.spread) : "",
            verdict == Difference::HIGHER  ? "higher"
            : verdict == Difference::LOWER ? "lower"
            : verdict == Difference::EQUAL ? "equal"
                                           : "unclear",
            ratio.extrapolated ? "true" : "false"};
}

/// Each strategy against every other; a parameter's values, which may be many, against the first.
void
AddRatioRows(const Comparison& comparison, const Texts& parameters, TextTable& table)
{
    const auto& name = comparison.compared;
    const auto figures = Concatenate({{"relaysUsed"}, comparison.lifetimes});
    for (const auto& setting : GroupBy(comparison.runs, comparison.settings))
    {
        const auto groups = GroupBy(setting, {name});
        const auto baselines =
            name == "strategy" ? groups : std::vector<RunSet>(1, groups[FindBaseline(groups)]);
        for (const auto& group : groups)
        {
            for (const auto& baseline : baselines)
            {
                for (const auto& figure : group == baseline ? Texts{} : figures)
                {
                    table.push_back(
                        Concatenate({GetValues(*group.front(), parameters),
                                     {name, GetValue(*baseline.front(), name), figure},
                                     FormatRatioFields(Compare(group, baseline, figure))}));
                }
            }
        }
    }
}

TextTable
TabulateRatios(const std::vector<Comparison>& comparisons, const Texts& parameters)
{
    TextTable table{Concatenate({parameters,
                                 {"compared", "baseline", "figure", "pairs", "leftOut"},
                                 {"ratio", "ci95Low", "ci95High", "verdict", "extrapolated"}})};
    for (const auto& comparison : comparisons)
    {
        AddRatioRows(comparison, parameters, table);
    }
    return table;
}

ReportHeading
GetHeading(const RunSet& runs, const Texts& parameters)
{
    const auto& first = *runs.front();
    Flags shared;
    for (const auto& name : parameters)
    {
        if (ListValues(runs, name).size() == 1)
        {
            shared[name] = GetValue(first, name);
        }
    }
    if (Select(runs, "deployment", "none").size() < runs.size())
    {
        shared.erase("strategy");
    }
    const size_t done = CountRuns(runs, RunStatus::DONE);
    ReportHeading heading{first.part.empty() ? "Sweep" : "The paper's evaluation",
                          {std::to_string(done) + " of " + CountOf(runs.size(), "run") + " done"}};
    if (!shared.empty())
    {
        heading.inputs.push_back(FormatCommand("Every run has", shared));
    }
    return heading;
}

void
CheckOneVersion(const RunSet& runs, const std::string& folder)
{
    std::set<std::string> versions;
    for (const auto* run : runs)
    {
        if (run->status == RunStatus::DONE && run->figures.count("version") > 0)
        {
            versions.insert(run->figures.at("version"));
        }
    }
    if (versions.size() > 1)
    {
        throw InputError(folder + " holds runs made by relay-placement " + *versions.begin() +
                         " and by " + *versions.rbegin() +
                         ". Run the whole sweep with one release, in another --output");
    }
}

} // namespace

std::string
WriteSweep(const std::vector<SweepRun>& given, const std::string& folder)
{
    auto withRatios = given;
    AddRatios(withRatios);
    RunSet runs;
    runs.reserve(withRatios.size());
    for (const auto& run : withRatios)
    {
        runs.push_back(&run);
    }
    if (runs.empty())
    {
        throw InputError("a sweep needs at least one run");
    }
    CheckOneVersion(runs, folder);

    const auto parameters = GetParameterColumns(runs);
    std::vector<Comparison> comparisons;
    for (const auto& part : GroupBy(runs, {"part"}))
    {
        comparisons.push_back(ChooseComparison(part, parameters));
    }
    const bool isPreset = !runs.front()->part.empty();
    auto account = GetAccount(runs, comparisons);

    FileSet files{{"results.csv",
                   FormatCsv(TabulateRuns(runs, parameters, FIGURE_NAMES, ADDED_FIGURE_NAMES))},
                  {"timing.csv", FormatCsv(TabulateRuns(runs, parameters, TIMING_NAMES, {}))},
                  {"summary.csv", FormatCsv(TabulateStatistics(runs, parameters))},
                  {"comparison.csv", FormatCsv(TabulateRatios(comparisons, parameters))}};
    std::vector<SweepPlot> figures;
    if (isPreset)
    {
        files["claims.csv"] = FormatCsv(account.tables.back().rows);
        figures = DrawPaperMaps(runs, files);
    }
    for (const char* subfolder : {"", "/runs", "/plots"})
    {
        RemoveAbandonedDrafts(folder + subfolder);
    }
    WriteFileSet(folder, files);

    const auto plots = isPreset ? GetPaperPlots(runs) : GetPlots(comparisons.front());
    for (auto& figure : DrawPlots(plots, folder + "/plots", account.notes))
    {
        figures.push_back(std::move(figure));
    }
    WriteFileSet(
        folder,
        {{"report.html", FormatSweepAccount(GetHeading(runs, parameters), account, figures)}});
    return FormatForTerminal(account);
}

} // namespace ns3::relay
