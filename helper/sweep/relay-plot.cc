// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plot.h"

#include "relay-output-folder.h"
#include "relay-sweep-wording.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/gnuplot.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::relay
{

namespace
{

namespace fs = std::filesystem;

const std::string SCRIPT_MARK = "# Written by relay-sweep. Draw it with gnuplot.";

// Okabe and Ito's colours, each with a point shape of its own for print in grey.
const char* const COLORS[] =
    {"#777777", "#E69F00", "#009E73", "#0072B2", "#D55E00", "#000000", "#CC79A7", "#56B4E9"};
const int FILLED_POINTS[] = {5, 9, 11, 13, 7, 15};

/// For double quotes, within which gnuplot would run backquotes, and which ns-3 does not escape.
std::string
EscapeForGnuplot(const std::string& text)
{
    std::string escaped;
    for (const unsigned char c : text)
    {
        if (c < ' ' || c == 0x7F)
        {
            escaped += ' ';
        }
        else if (std::string_view("\"`\\@'").find(c) != std::string_view::npos)
        {
            escaped += {'\\', char('0' + c / 64), char('0' + c / 8 % 8), char('0' + c % 8)};
        }
        else
        {
            escaped += c;
        }
    }
    return escaped;
}

std::string
FormatColor(const Series& series)
{
    return std::string("linecolor rgb '") + COLORS[series.color % std::size(COLORS)] + "'";
}

Gnuplot2dDataset
MakeDataset(const Series& series, bool hasCategories)
{
    Gnuplot2dDataset dataset(EscapeForGnuplot(series.title));
    const bool isMeans = series.style == SeriesStyle::MEANS;
    const int point = FILLED_POINTS[series.color % std::size(FILLED_POINTS)];
    std::string look = FormatColor(series);
    if (series.style == SeriesStyle::GUIDE)
    {
        dataset.SetStyle(Gnuplot2dDataset::LINES);
        look += " dashtype 2";
    }
    else
    {
        const bool isJoined = (isMeans || series.style == SeriesStyle::RATIOS) && !hasCategories;
        dataset.SetStyle(isJoined ? Gnuplot2dDataset::LINES_POINTS : Gnuplot2dDataset::POINTS);
        look += series.style == SeriesStyle::POINTS
                    ? " pointsize 0.6 pointtype " + std::to_string(point - 1)
                    : " linewidth 1.4 pointsize 0.8 pointtype " + std::to_string(point);
    }
    dataset.SetExtra(look);
    dataset.SetErrorBars(isMeans ? Gnuplot2dDataset::Y : Gnuplot2dDataset::NONE);
    for (const auto& [x, y, error, spread] : series.points)
    {
        isMeans ? dataset.Add(x, y, error) : dataset.Add(x, y);
    }
    return dataset;
}

/// ns-3 has only error bars that reach as far down as up, so these are lines.
Gnuplot2dDataset
MakeRatioBars(const Series& series)
{
    Gnuplot2dDataset bars("");
    bars.SetStyle(Gnuplot2dDataset::LINES);
    bars.SetExtra(FormatColor(series) + " linewidth 1.4 notitle");
    for (const auto& point : series.points)
    {
        bars.Add(point.x, point.y / point.spread);
        bars.Add(point.x, point.y * point.spread);
        bars.AddEmptyLine();
    }
    return bars;
}

/// The places along one axis that the points and their bars reach.
std::set<double>
GetCoordinates(const Plot& plot, const std::string& axis)
{
    std::set<double> values;
    for (const auto& series : plot.series)
    {
        for (const auto& [x, y, error, spread] : series.points)
        {
            axis == "x" ? values.insert({x, x}) : values.insert({y / spread, y * spread + error});
        }
    }
    return values;
}

/// Left to itself, gnuplot would widen the axis to whole decades, and label only those.
std::string
FormatLogAxis(const Plot& plot, const std::string& axis)
{
    const auto values = GetCoordinates(plot, axis);
    const auto least = values.upper_bound(0);
    if (least == values.end())
    {
        return "";
    }
    const double low = *least / 1.2;
    const double high = *values.rbegin() * 1.2;
    std::string tics;
    for (double decade = std::pow(10, std::floor(std::log10(low))); decade < high; decade *= 10)
    {
        for (const int step : {1, 2, 5})
        {
            tics += (tics.empty() ? "" : ", ") + FormatNumber(step * decade);
        }
    }
    const bool isCrowded = high / low > 1e5;
    return "set logscale " + axis + (isCrowded ? "" : "\nset " + axis + "tics (" + tics + ")") +
           "\nset " + axis + "range [" + FormatExact(low) + ":" + FormatExact(high) + "]";
}

/// Spaces ticks by 1, 2 or 5 times a power of ten, and never by less than 1.
std::string
FormatWholeTicks(const std::string& axis, double span)
{
    constexpr double mostSteps = 8;
    const double decade = std::pow(10, std::floor(std::log10(std::max(1.0, span / mostSteps))));
    const double least = span / mostSteps / decade;
    const int step = least <= 1 ? 1 : least <= 2 ? 2 : least <= 5 ? 5 : 10;
    return "set " + axis + "tics " + FormatNumber(step * decade);
}

std::string
FormatLinearAxes(const Plot& plot)
{
    std::string commands = std::string("set offsets ") +
                           (plot.logX ? "0, 0, " : "graph 0.03, graph 0.03, ") +
                           (plot.logY || plot.fromZero ? "0, 0" : "graph 0.05, graph 0.05");
    const auto xs = GetCoordinates(plot, "x");
    if (xs.empty())
    {
        return commands;
    }
    commands += plot.logX ? "" : "\nset autoscale xfix";
    const auto isWhole = [](double x) { return x == std::floor(x); };
    if (!plot.logX && plot.categories.empty() && std::all_of(xs.begin(), xs.end(), isWhole))
    {
        const double low = *xs.begin();
        commands += "\n" + FormatWholeTicks("x", *xs.rbegin() - low);
        if (xs.size() == 1)
        {
            commands += "\nset xrange [" + FormatExact(low - 1) + ":" + FormatExact(low + 1) + "]";
        }
    }
    commands += !plot.logY && plot.fromZero ? "\nset yrange [0:*]" : "";
    if (plot.countsY)
    {
        commands += "\n" + FormatWholeTicks("y", *GetCoordinates(plot, "y").rbegin());
    }
    return commands;
}

/// Returns nothing for a plot without points.
std::string
FormatScript(const Plot& plot)
{
    Gnuplot gnuplot(plot.name + ".svg", EscapeForGnuplot(plot.title));
    // A long key would otherwise take its room from the plot.
    const size_t height = 400 + 20 * std::clamp<size_t>(plot.series.size(), 6, 60);
    gnuplot.SetTerminal("svg size 720," + std::to_string(height) +
                        " font 'sans-serif,14' noenhanced background 'white'");
    gnuplot.SetLegend(EscapeForGnuplot(plot.xLabel), EscapeForGnuplot(plot.yLabel));
    gnuplot.SetExtra("set encoding utf8\nset grid linecolor rgb '#cccccc'\n"
                     "set key below Left reverse samplen 2 height 1 font ',12'");
    gnuplot.AppendExtra(FormatLinearAxes(plot));
    if (plot.logX)
    {
        gnuplot.AppendExtra(FormatLogAxis(plot, "x"));
    }
    if (plot.logY)
    {
        gnuplot.AppendExtra(FormatLogAxis(plot, "y"));
    }
    for (size_t i = 0; i < plot.categories.size(); ++i)
    {
        // A label is a format, too.
        const auto label = boost::replace_all_copy(EscapeForGnuplot(plot.categories[i]), "%", "%%");
        gnuplot.AppendExtra(std::string("set xtics ") + (i == 0 ? "rotate by -20" : "add") +
                            " (\"" + label + "\" " + std::to_string(i) + ")");
        gnuplot.AppendExtra("set xrange [-0.5:" + std::to_string(i) + ".75]");
    }
    bool hasPoints = false;
    for (const auto& series : plot.series)
    {
        if (!series.points.empty())
        {
            gnuplot.AddDataset(MakeDataset(series, !plot.categories.empty()));
            if (series.style == SeriesStyle::RATIOS)
            {
                gnuplot.AddDataset(MakeRatioBars(series));
            }
            hasPoints |= series.style != SeriesStyle::GUIDE;
        }
    }
    std::ostringstream script;
    script << SCRIPT_MARK << "\n";
    gnuplot.GenerateOutput(script);
    return hasPoints ? script.str() : "";
}

bool
RunGnuplot(const std::string& folder, const std::string& script)
{
    const pid_t child = fork();
    if (child == 0)
    {
        // It warns of harmless things, such as an axis with one value.
        if (chdir(folder.c_str()) == 0 && std::freopen("/dev/null", "w", stderr))
        {
            execlp("gnuplot", "gnuplot", "--default-settings", script.c_str(), nullptr);
        }
        _exit(127);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

void
RemoveEarlierPlots(const std::string& folder)
{
    std::error_code error;
    std::vector<fs::path> scripts;
    for (const auto& entry : fs::directory_iterator(folder, error))
    {
        std::string firstLine;
        if (entry.path().extension() == ".plt" &&
            std::getline(std::ifstream(entry.path()), firstLine) && firstLine == SCRIPT_MARK)
        {
            scripts.push_back(entry.path());
        }
    }
    for (auto& script : scripts)
    {
        fs::remove(script, error);
        fs::remove(script.replace_extension(".svg"), error);
    }
}

} // namespace

Plot
PlotGroups(const RunSet& runs,
           const std::string& x,
           const Texts& splitBy,
           SeriesStyle style,
           const std::function<std::optional<PlotPoint>(const RunSet&)>& measure)
{
    Plot plot;
    plot.xLabel = x;
    const Texts labels = ListValues(runs, x);
    const bool isNumeric = std::all_of(labels.begin(), labels.end(), ToNumber);

    for (const auto& line : GroupBy(runs, splitBy))
    {
        Series series{"", style, plot.series.size(), {}};
        for (const auto& name : splitBy)
        {
            series.title += (series.title.empty() ? "" : ", ") +
                            (name == "strategy" ? "" : name + " ") + GetLabel(*line.front(), name);
        }
        if (splitBy == Texts{"strategy"})
        {
            // A strategy has the same colour in every plot.
            const auto planners = GetPlannerNames();
            series.color =
                std::find(planners.begin(), planners.end(), series.title) - planners.begin();
        }
        for (const auto& group : GroupBy(line, {x}))
        {
            const auto label = GetValue(*group.front(), x);
            const double category = std::find(labels.begin(), labels.end(), label) - labels.begin();
            if (auto point = measure(group))
            {
                point->x = isNumeric ? *ToNumber(label) : category;
                series.points.push_back(*point);
            }
        }
        std::sort(series.points.begin(), series.points.end(), [](const auto& a, const auto& b) {
            return a.x < b.x;
        });
        series.title = splitBy.empty() ? "mean" : series.title;
        plot.series.push_back(std::move(series));
    }
    for (const auto& group : isNumeric ? std::vector<RunSet>() : GroupBy(runs, {x}))
    {
        plot.categories.push_back(GetLabel(*group.front(), x));
    }
    return plot;
}

Plot
PlotMeans(const RunSet& runs, const std::string& x, const Texts& splitBy, const std::string& figure)
{
    return PlotGroups(runs, x, splitBy, SeriesStyle::MEANS, [&figure](const RunSet& group) {
        const auto statistics = Summarize(CollectFigure(group, figure));
        const PlotPoint point{0, statistics.mean, statistics.deviation.value_or(0)};
        return statistics.count > 0 ? std::optional(point) : std::nullopt;
    });
}

std::vector<SweepPlot>
DrawPlots(const std::vector<Plot>& plots, const std::string& folder, Texts& notes)
{
    RemoveEarlierPlots(folder);
    std::vector<SweepPlot> drawn;
    size_t failures = 0;
    for (const auto& plot : plots)
    {
        const auto script = FormatScript(plot);
        if (script.empty())
        {
            continue;
        }
        WriteFileSet(folder, {{plot.name + ".plt", script}});
        if (RunGnuplot(folder, plot.name + ".plt"))
        {
            const std::string path = folder + "/" + plot.name + ".svg";
            drawn.push_back({plot.caption, ReadTextFile(path).content});
            if (drawn.back().svg.find("</svg>") == std::string::npos)
            {
                throw InputError(path + ": gnuplot cut it short; is the disk full?");
            }
        }
        else
        {
            ++failures;
        }
    }
    if (failures > 0)
    {
        notes.push_back("gnuplot is missing or failed, so " + CountOf(failures, "plot") +
                        " could not be drawn from the scripts in the folder plots. Install it "
                        "(Debian: gnuplot-nox), and run the same command again.");
    }
    return drawn;
}

} // namespace ns3::relay
