// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-paper-figures.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-study.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr size_t BLACK = 5;

/// One of the paper's figures of means.
struct PaperFigure
{
    int number;
    const char* part;
    const char* figure;
    const char* metric;
};

const PaperFigure PAPER_FIGURES[] = {
    {7, PART_RELAYS, "numericalLifetimeRatio", "Lifetime"},
    {8, PART_FEW_RELAYS, "numericalLifetimeRatio", "Lifetime"},
    {9, PART_RELAYS, "numericalResidualEnergyRatio", "Residual energy"},
    {10, PART_RELAYS, "numericalEfficiencyRatio", "Energy efficiency"},
    {11, PART_SOURCES, "numericalLifetimeRatio", "Lifetime"},
    {12, PART_SOURCES, "numericalResidualEnergyRatio", "Residual energy"},
    {13, PART_SOURCES, "numericalEfficiencyRatio", "Energy efficiency"},
    {18, PART_SIMULATED, "simulatedLifetimeRatio", "Lifetime"},
    {19, PART_SIMULATED, "simulatedResidualEnergyRatio", "Residual energy"},
    {20, PART_SIMULATED, "simulatedEfficiencyRatio", "Energy efficiency"},
};

std::string
DescribeBattery(const RunSet& scaled)
{
    return FormatNumber(100 * *scaled.front()->parameters.GetNumber("batteryScale")) +
           "% of the battery";
}

/// Full-Traffic-Aware's tree with fractional relays, which leave no energy unused.
Series
GetTheoreticalSeries(const RunSet& runs, const std::string& figure)
{
    const auto full = Select(runs, "strategy", GetName(Strategy::FULL_TRAFFIC_AWARE));
    const bool isResidual = figure.find("Residual") != std::string::npos;
    const auto theoretical = "theoretical" + figure.substr(std::string("numerical").size());
    const auto plot = PlotMeans(full, "sources", {}, isResidual ? figure : theoretical);
    Series series{"theoretical", SeriesStyle::MEANS, BLACK, {}};
    for (const auto& means : plot.series)
    {
        for (const auto& point : means.points)
        {
            series.points.push_back(isResidual ? PlotPoint{point.x, 0, 0} : point);
        }
    }
    return series;
}

Plot
PlotPaperFigure(const RunSet& runs, const PaperFigure& figure)
{
    const std::string part = figure.part;
    const bool byRelays = part == PART_RELAYS || part == PART_FEW_RELAYS;
    auto plot = PlotMeans(runs, byRelays ? "relays" : "sources", {"strategy"}, figure.figure);
    const auto number = std::to_string(figure.number);
    const auto method = part == PART_SIMULATED
                            ? "simulated, extrapolated from " + DescribeBattery(runs)
                            : "numerical";
    plot.name = (figure.number < 10 ? "fig0" : "fig") + number;
    plot.title = "Fig. " + number + ": " + figure.metric + " (" + method + ")";
    plot.xLabel = byRelays ? "Relays, for 25 sources" : "Sources";
    plot.yLabel = std::string(figure.metric) + " ÷ Direct-Connection's";
    plot.caption = plot.title + ". Mean and standard deviation over " +
                   std::to_string(ListValues(runs, "RngRun").size()) + " topologies.";
    if (part == PART_FEW_RELAYS)
    {
        plot.caption += " The limit on range is lifted, for every strategy.";
    }
    if (part == PART_SOURCES)
    {
        plot.series.push_back(GetTheoreticalSeries(runs, figure.figure));
    }
    return plot;
}

/// A point for every simulation: its lifetime, or with `asRatio` its ratio, against each model's.
Plot
PlotAgainstModels(const RunSet& scaled, const RunSet& whole, bool asRatio)
{
    Plot plot;
    plot.name = asRatio ? "simulated-over-computed" : "simulated-against-computed";
    plot.title = "Simulated against computed lifetime, for every run";
    plot.xLabel = "Computed lifetime (s)";
    plot.yLabel = asRatio ? "Simulated ÷ computed lifetime" : "Simulated lifetime (s)";
    plot.caption = plot.title + (asRatio ? ", as a ratio" : "") +
                   ". Numerical is the paper's model; predicted also counts receiving and "
                   "acknowledgements. Open points are extrapolated from " +
                   DescribeBattery(scaled) + "; filled ones ran to real depletion.";
    plot.logX = true;
    plot.logY = !asRatio;
    plot.fromZero = false;
    std::vector<double> lifetimes;
    for (const auto* runs : {&scaled, &whole})
    {
        for (const auto& [model, color] : {std::pair{"numerical", 1}, std::pair{"predicted", 3}})
        {
            Series series{model +
                              std::string(runs == &whole ? ", whole battery" : ", extrapolated"),
                          runs == &whole ? SeriesStyle::MARKS : SeriesStyle::POINTS,
                          static_cast<size_t>(color),
                          {}};
            for (const auto* run : *runs)
            {
                const auto computed = GetFigure(*run, model + std::string("Lifetime"));
                const auto simulated = GetFigure(*run, "simulatedLifetime");
                if (computed && simulated)
                {
                    series.points.push_back({*computed, *simulated / (asRatio ? *computed : 1), 0});
                    lifetimes.push_back(*computed);
                }
            }
            plot.series.push_back(std::move(series));
        }
    }
    if (!lifetimes.empty())
    {
        const auto [low, high] = std::minmax_element(lifetimes.begin(), lifetimes.end());
        plot.series.push_back({"agreement",
                               SeriesStyle::GUIDE,
                               BLACK,
                               {{*low, asRatio ? 1 : *low, 0}, {*high, asRatio ? 1 : *high, 0}}});
    }
    return plot;
}

} // namespace

std::vector<Plot>
GetPaperPlots(const RunSet& runs)
{
    std::vector<Plot> plots;
    for (const auto& figure : PAPER_FIGURES)
    {
        const auto part = Select(runs, "part", figure.part);
        if (!part.empty())
        {
            plots.push_back(PlotPaperFigure(part, figure));
        }
    }
    const auto scaled = Select(runs, "part", PART_SIMULATED);
    if (!scaled.empty())
    {
        const auto whole = Select(runs, "part", PART_WHOLE_BATTERY);
        plots.push_back(PlotAgainstModels(scaled, whole, false));
        plots.push_back(PlotAgainstModels(scaled, whole, true));
    }
    return plots;
}

std::vector<SweepPlot>
DrawPaperMaps(const RunSet& runs, FileSet& files)
{
    std::vector<SweepPlot> maps;
    for (const auto& group : GroupBy(Select(runs, "part", PART_SOURCES), {"strategy"}))
    {
        auto parameters = group.front()->parameters;
        parameters.Set("sources", "15");
        parameters.Set("relays", "230");
        parameters.Set("exact", "false");
        // A map is coloured by the predicted drain.
        parameters.Set("loadModel", "protocol");
        const auto& strategy = parameters.Get("strategy");
        try
        {
            const auto svg = FormatMapSvg(RunStudy(parameters).results.front());
            files["plots/fig06-" + strategy + ".svg"] = svg;
            maps.push_back({"Fig. 6: " + strategy + ", 15 sources and 230 relays.", svg});
        }
        catch (const InputError&)
        {
            // The runs of this strategy fail too, and say why.
        }
    }
    return maps;
}

} // namespace ns3::relay
