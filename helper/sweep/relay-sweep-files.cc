// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"
#include "relay-flags.h"
#include "relay-paper-figures.h"
#include "relay-run-figures.h"
#include "relay-run-store.h"
#include "relay-sweep.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <set>

namespace ns3::relay
{

namespace
{

using Names = std::vector<std::string>;

/// The parameters that tell a sweep's runs from each other and from the defaults, but for RngRun.
Names
GetParameterColumns(const RunSet& runs)
{
    std::set<std::string> changed;
    for (const auto* run : runs)
    {
        for (const auto& [name, value] : run->parameters.GetChanged())
        {
            changed.insert(name);
        }
        if (!run->parameters.IsChanged("site") && !run->parameters.IsChanged("deployment"))
        {
            changed.insert("sources");
        }
    }
    changed.erase("strategy");
    changed.erase("RngRun");
    Names names(runs.front()->part.empty() ? 0 : 1, "part");
    names.insert(names.end(), changed.begin(), changed.end());
    names.emplace_back("strategy");
    return names;
}

Names
GetVaried(const RunSet& runs, const Names& parameters)
{
    Names varied;
    std::copy_if(parameters.begin(),
                 parameters.end(),
                 std::back_inserter(varied),
                 [&runs](const auto& name) { return GroupBy(runs, {name}).size() > 1; });
    return varied;
}

Names
GetValues(const SweepRun& run, const Names& parameters)
{
    Names values;
    values.reserve(parameters.size());
    for (const auto& name : parameters)
    {
        values.push_back(GetValue(run, name));
    }
    return values;
}

Names
Join(Names first, const Names& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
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

/// A row for each run, and a column for each of the figures that any run has.
TextTable
TabulateRuns(const RunSet& runs, const Names& parameters, const Names& candidates)
{
    Names figures;
    for (const auto& name : candidates)
    {
        const auto hasIt = [&name](const auto* run) { return run->figures.count(name) > 0; };
        if (std::any_of(runs.begin(), runs.end(), hasIt))
        {
            figures.push_back(name);
        }
    }
    TextTable table{Join(Join(parameters, {"RngRun", "status"}), Join(figures, {"error"}))};
    for (const auto* run : runs)
    {
        auto row =
            Join(GetValues(*run, parameters), {GetValue(*run, "RngRun"), GetName(run->status)});
        for (const auto& name : figures)
        {
            row.push_back(run->figures.count(name) > 0 ? run->figures.at(name) : "");
        }
        table.push_back(Join(row, {run->error}));
    }
    return table;
}

TextTable
TabulateStatistics(const RunSet& runs, const Names& parameters)
{
    TextTable table{Join(parameters, {"figure", "runs", "mean", "sd", "ci95Low", "ci95High"})};
    for (const auto& group : GroupBy(runs, parameters))
    {
        for (const auto& figure : GetFigureNames())
        {
            const auto [count, mean, deviation, margin] = Summarize(group, figure);
            if (count > 0)
            {
                table.push_back(Join(GetValues(*group.front(), parameters),
                                     {figure,
                                      std::to_string(count),
                                      FormatExact(mean),
                                      deviation ? FormatExact(*deviation) : "",
                                      margin ? FormatExact(mean - *margin) : "",
                                      margin ? FormatExact(mean + *margin) : ""}));
            }
        }
    }
    return table;
}

bool
IsAnyExtrapolated(const RunSet& runs)
{
    return std::any_of(runs.begin(), runs.end(), [](const auto* run) {
        return run->figures.count("extrapolated") > 0 && run->figures.at("extrapolated") == "true";
    });
}

TextTable
TabulateLifetimes(const RunSet& runs, const Names& varied)
{
    Names models{"numerical", "predicted"};
    if (Summarize(runs, "simulatedLifetime").count > 0)
    {
        models.emplace_back("simulated");
    }
    TextTable table{Join(Join(varied, {"runs", "relays used"}), models)};
    for (const auto& group : GroupBy(runs, varied))
    {
        const auto relays = Summarize(group, "relaysUsed");
        auto row = Join(
            GetValues(*group.front(), varied),
            {std::to_string(relays.count), relays.count > 0 ? FormatNumber(relays.mean) : "-"});
        for (const auto& model : models)
        {
            const auto lifetime = Summarize(group, model + "Lifetime");
            row.push_back(lifetime.count == 0 ? "-" : FormatDuration(lifetime.mean));
            row.back() += lifetime.margin ? " ± " + FormatDuration(*lifetime.margin) : "";
        }
        row.back() += IsAnyExtrapolated(group) ? " (extrapolated)" : "";
        table.push_back(std::move(row));
    }
    return table;
}

/// Along x goes the parameter with the most values; the others that vary each split the series.
std::vector<Plot>
GetPlots(const RunSet& runs, Names varied)
{
    std::string x = "strategy";
    size_t mostValues = 1;
    for (const auto& name : varied)
    {
        const size_t values = GroupBy(runs, {name}).size();
        if (name != "strategy" && values > mostValues)
        {
            x = name;
            mostValues = values;
        }
    }
    varied.erase(std::remove(varied.begin(), varied.end(), x), varied.end());

    const std::string simulated =
        IsAnyExtrapolated(runs) ? "Simulated (extrapolated)" : "Simulated";
    std::vector<Names> figures{
        {"numericalLifetime", "Numerical lifetime", "Lifetime (s)"},
        {"predictedLifetime", "Predicted lifetime", "Lifetime (s)"},
        {"simulatedLifetime", simulated + " lifetime", "Lifetime (s)"},
        {"numericalResidualEnergy", "Numerical residual energy", "Energy left (J)"},
        {"simulatedResidualEnergy", simulated + " residual energy", "Energy left (J)"},
        {"numericalEfficiency", "Numerical energy efficiency", "Packets delivered a joule"},
        {"simulatedEfficiency", simulated + " energy efficiency", "Packets delivered a joule"},
        {"relaysUsed", "Relays used", "Relays"}};
    std::vector<Plot> plots;
    for (const auto& figure : figures)
    {
        auto& plot = plots.emplace_back(PlotMeans(runs, x, varied, figure[0]));
        plot.name = figure[0];
        plot.title = figure[1];
        plot.yLabel = figure[2];
        plot.caption = plot.title + " by " + x + ": mean and standard deviation.";
    }
    return plots;
}

ReportHeading
GetHeading(const RunSet& runs, const Names& parameters, const Names& varied)
{
    const auto& first = *runs.front();
    Flags shared;
    for (const auto& name : parameters)
    {
        if (std::find(varied.begin(), varied.end(), name) == varied.end())
        {
            shared[name] = GetValue(first, name);
        }
    }
    const size_t done = Summarize(runs, "relaysUsed").count;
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
                         " and by " + *versions.rbegin() + ". Run every shard with one release");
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
    const auto varied = GetVaried(runs, parameters);
    const bool isPreset = !runs.front()->part.empty();
    const auto table = isPreset ? GetPaperClaims(runs) : TabulateLifetimes(runs, varied);
    FileSet files{{"results.csv", FormatCsv(TabulateRuns(runs, parameters, GetFigureNames()))},
                  {"timing.csv", FormatCsv(TabulateRuns(runs, parameters, GetTimingNames()))},
                  {"summary.csv", FormatCsv(TabulateStatistics(runs, parameters))}};
    std::vector<SweepPlot> figures;
    if (isPreset)
    {
        files["claims.csv"] = FormatCsv(table);
        figures = DrawPaperMaps(runs, files);
    }
    WriteFileSet(folder, files);

    Names notes;
    const auto plots = isPreset ? GetPaperPlots(runs) : GetPlots(runs, varied);
    for (auto& figure : DrawPlots(plots, folder + "/plots", notes))
    {
        figures.push_back(std::move(figure));
    }
    const std::string title = isPreset ? "The paper's claims, and ratios on the same topology"
                                       : "Mean lifetime, with its 95% interval";
    auto heading = GetHeading(runs, parameters, varied);
    heading.inputs = Join(Join(heading.inputs, {"The table: " + title}), notes);
    WriteFileSet(folder, {{"report.html", FormatSweepPage(heading, figures, table)}});

    std::string text = title + "\n\n" + AlignColumns(table);
    for (const auto& note : notes)
    {
        text += "\nNote: " + note + "\n";
    }
    return text;
}

} // namespace ns3::relay
