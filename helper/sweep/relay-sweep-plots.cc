// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-plots.h"

#include "relay-sweep-faults.h"
#include "relay-sweep-wording.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// Has no points if the sweep compares nothing.
Plot
PlotRatios(const Comparison& comparison)
{
    const auto& runs = comparison.runs;
    const auto values = GroupBy(runs, {comparison.compared});
    const auto& baseline = values[FindBaseline(values)];
    std::map<Texts, RunSet> baselines;
    for (const auto& group : GroupBy(baseline, comparison.settings))
    {
        baselines[GetValues(*group.front(), comparison.settings)] = group;
    }
    double low = 1;
    double high = 1;
    const auto measure = [&](const RunSet& group) -> std::optional<PlotPoint> {
        const auto& twins = baselines[GetValues(*group.front(), comparison.settings)];
        const auto ratio = Compare(group, twins, comparison.figure);
        if (ratio.pairs == 0 || values.size() == 1)
        {
            return std::nullopt;
        }
        const double spread = ratio.spread.value_or(1);
        low = std::min(low, ratio.mean / spread);
        high = std::max(high, ratio.mean * spread);
        return PlotPoint{0, ratio.mean, 0, spread};
    };
    const auto x = ChooseAxis(runs, comparison.varied);
    auto plot = PlotGroups(runs, x, Without(comparison.varied, x), SeriesStyle::RATIOS, measure);
    const auto figure = DescribeFigure(runs, comparison.figure);
    const auto against = DescribeValue(*baseline.front(), comparison.compared);
    plot.name = "comparison";
    plot.title = "Ratio of the " + figure;
    plot.yLabel = "Times that of " + against;
    plot.caption = "The " + figure + " over that of " + against +
                   ": geometric mean, with its 95% interval where there is one. A bar that crosses "
                   "1 shows no clear difference.";
    plot.fromZero = false;
    // Over a narrower range, a logarithmic axis would have too few ticks.
    plot.logY = high / low > 5;
    return plot;
}

} // namespace

std::vector<Plot>
GetPlots(const Comparison& comparison)
{
    const RunSet runs = PreferWorking(comparison.runs);
    const std::string omission =
        runs.size() < comparison.runs.size()           ? " Networks that do not work are left out."
        : std::any_of(runs.begin(), runs.end(), Fails) ? " None of these networks works."
                                                       : "";
    const auto x = ChooseAxis(comparison.runs, comparison.varied);
    const auto varied = Without(comparison.varied, x);
    const std::string simulated = std::any_of(runs.begin(), runs.end(), IsExtrapolated)
                                      ? "Simulated (extrapolated)"
                                      : "Simulated";
    std::vector<Texts> figures{
        {"numericalLifetime", "Numerical lifetime", "Lifetime (s)"},
        {"predictedLifetime", "Predicted lifetime", "Lifetime (s)"},
        {"simulatedLifetime", simulated + " lifetime", "Lifetime (s)"},
        {"numericalResidualEnergy", "Numerical residual energy", "Energy left (J)"},
        {"simulatedResidualEnergy", simulated + " residual energy", "Energy left (J)"},
        {"numericalEfficiency", "Numerical energy efficiency", "Packets delivered a joule"},
        {"simulatedEfficiency", simulated + " energy efficiency", "Packets delivered a joule"},
        {"relaysUsed", "Relays used", "Relays"}};
    std::vector<Plot> plots{PlotRatios(comparison)};
    for (const auto& figure : figures)
    {
        auto& plot = plots.emplace_back(PlotMeans(runs, x, varied, figure[0]));
        plot.name = figure[0];
        plot.title = figure[1];
        plot.yLabel = figure[2];
        plot.countsY = plot.name == "relaysUsed";
        plot.caption = plot.title + " by " + x + ": mean and standard deviation." + omission;
    }
    // These show why a network fails, so none is left out.
    for (const auto& figure : std::vector<Texts>{
             {"deliveredShare", "Delivery", "Share of the packets due"},
             {"meanDelay", "Mean delay", "Delay (s)"},
             {"delay95", "95th percentile of the delay", "Delay (s)"},
             {"hopRetransmissionShare", "Retransmissions over a hop", "Share of the data frames"},
             {"endToEndRetransmissionShare", "Retransmissions by sources", "For each packet made"}})
    {
        auto& plot = plots.emplace_back(PlotMeans(comparison.runs, x, varied, figure[0]));
        plot.name = figure[0];
        plot.title = figure[1];
        plot.yLabel = figure[2];
        plot.caption = plot.title + " by " + x +
                       ": mean and standard deviation, of what was really simulated.";
    }
    return plots;
}

} // namespace ns3::relay
