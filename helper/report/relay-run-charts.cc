// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-run-charts.h"

#include "relay-html.h"
#include "relay-svg.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

const Vector2D SIZE(500, 260);   //!< Pixels
const Vector2D ORIGIN(58, 218);  //!< Of the axes
const Vector2D EXTENT(424, 190); //!< Between them
constexpr const char* COLOUR = "#31688e";

/// An axis from zero, with ticks at 1, 2 or 5 times a power of ten.
struct Axis
{
    Axis(double greatest, double leastStep)
    {
        const double wanted = std::max(greatest > 0 ? greatest / 6 : 1, leastStep);
        const double decade = std::pow(10, std::floor(std::log10(wanted)));
        step = decade * (wanted <= decade       ? 1
                         : wanted <= 2 * decade ? 2
                         : wanted <= 5 * decade ? 5
                                                : 10);
        ticks = std::max(1.0, std::ceil(greatest / step - 1e-9));
    }

    double GetShare(double value) const
    {
        return value / (ticks * step);
    }

    double step;
    int ticks;
};

/// One line, whose x is in seconds.
struct Chart
{
    std::string title;
    std::string xLabel;
    std::string caption;
    bool counts{false}; //!< Whether y is a whole number
    std::vector<Vector2D> points{};
};

/// @return the seconds in the unit that suits a time, and its name
std::pair<double, std::string>
ChooseUnit(double seconds)
{
    std::pair<double, std::string> chosen{1e-3, "ms"};
    for (const auto& unit : {std::pair{1.0, "s"},
                             {60.0, "min"},
                             {3600.0, "h"},
                             {86400.0, "days"},
                             {365.25 * 86400, "years"}})
    {
        chosen = seconds >= 3 * unit.first ? decltype(chosen)(unit) : chosen;
    }
    return chosen;
}

std::string
Draw(const Chart& chart)
{
    const auto [unit, unitName] = ChooseUnit(chart.points.back().x);
    double greatest = 0;
    for (const Vector2D& point : chart.points)
    {
        greatest = std::max(greatest, point.y);
    }
    const Axis across(chart.points.back().x / unit, 0);
    const Axis up(greatest, chart.counts ? 1 : 0);
    const auto place = [&](double x, double y) {
        return Vector2D(ORIGIN.x + EXTENT.x * across.GetShare(x),
                        ORIGIN.y - EXTENT.y * up.GetShare(y));
    };
    std::string grid;
    std::string labels = svg::Label({4, 14}, chart.title, "start", R"( font-weight="600")") +
                         svg::Label({ORIGIN.x + EXTENT.x / 2, SIZE.y - 6},
                                    chart.xLabel + " (" + unitName + ")",
                                    "middle");
    for (int i = 0; i <= across.ticks; ++i)
    {
        const Vector2D foot = place(i * across.step, 0);
        grid += svg::Line(foot, foot - Vector2D(0, EXTENT.y));
        labels += svg::Label(foot + Vector2D(0, 17), FormatNumber(i * across.step), "middle");
    }
    for (int i = 0; i <= up.ticks; ++i)
    {
        const Vector2D foot = place(0, i * up.step);
        grid += svg::Line(foot, foot + Vector2D(EXTENT.x, 0));
        labels += svg::Label(foot + Vector2D(-6, 4), FormatNumber(i * up.step), "end");
    }
    std::string line;
    for (const Vector2D& point : chart.points)
    {
        line += (line.empty() ? "M" : "L") + svg::Point(place(point.x / unit, point.y));
    }
    return "<figure class=\"chart\">" +
           svg::OpenPicture(SIZE, R"( role="img" aria-label=")" + chart.title + '"') +
           svg::Stroke(grid, "#dde2e8", 1) +
           svg::Stroke(line, COLOUR, 2, R"( stroke-linejoin="round")") + labels + "</svg>" +
           FormatElement("figcaption", chart.caption) + "</figure>\n";
}

} // namespace

std::string
FormatRunCharts(const SimulationResult& run)
{
    if (run.series.empty())
    {
        return "";
    }
    Chart energy{"Energy left (J)", "Time", "In all batteries together."};
    Chart least{"Least energy left (J)", "Time", "In the battery that is then the emptiest."};
    Chart relays{"Live relays", "Time", "Those that are neither empty nor killed.", true};
    Chart sources{"Connected sources", "Time", "Those that have a way to a sink.", true};
    Chart delay{"Packets within a delay (%)", "Delay", "Of those that were delivered."};
    for (const NetworkSample& sample : run.series)
    {
        energy.points.emplace_back(sample.time, sample.residualEnergy);
        least.points.insert(least.points.end(),
                            sample.leastEnergy == MAINS ? 0 : 1,
                            {sample.time, sample.leastEnergy});
        relays.points.emplace_back(sample.time, sample.liveRelays);
        sources.points.emplace_back(sample.time, sample.connectedSources);
    }
    for (const double seconds : run.delayPercentiles)
    {
        delay.points.emplace_back(seconds, delay.points.size());
    }
    std::string html =
        "<h2>The course of the simulation</h2>" +
        FormatElement("p",
                      (run.extrapolated ? "These show only the " + FormatDuration(run.endTime) +
                                              " that were really simulated, and not the "
                                              "extrapolated life. "
                                        : "") +
                          "series.csv and delays.csv have the figures.",
                      "hint") +
        "<div class=\"plots\">\n";
    for (const Chart* chart : {&energy, &least, &relays, &sources, &delay})
    {
        html += chart->points.empty() ? "" : Draw(*chart);
    }
    return html + "</div>\n";
}

} // namespace ns3::relay
