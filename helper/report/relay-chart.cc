// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chart.h"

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

} // namespace

std::string
DrawChart(const Chart& chart)
{
    const auto [unit, unitName] =
        chart.isOverTime ? ChooseUnit(chart.points.back().x) : std::pair(1.0, std::string());
    double greatest = 0;
    for (const Vector2D& point : chart.points)
    {
        greatest = std::max(greatest, point.y);
    }
    const Axis across(chart.points.back().x / unit, chart.isOverTime ? 0 : 1);
    const Axis up(greatest, chart.counts ? 1 : 0);
    const auto place = [&](double x, double y) {
        return Vector2D(ORIGIN.x + EXTENT.x * across.GetShare(x),
                        ORIGIN.y - EXTENT.y * up.GetShare(y));
    };
    std::string grid;
    std::string labels = svg::Label({4, 14}, chart.title, "start", R"( font-weight="600")") +
                         svg::Label({ORIGIN.x + EXTENT.x / 2, SIZE.y - 6},
                                    chart.xLabel + (chart.isOverTime ? " (" + unitName + ")" : ""),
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
    std::string dots;
    for (const Vector2D& point : chart.points)
    {
        line += (line.empty() ? "M" : "L") + svg::Point(place(point.x / unit, point.y));
        dots += chart.isOverTime ? "" : svg::Dot(place(point.x, point.y));
    }
    return "<figure class=\"chart\">" +
           svg::OpenPicture(SIZE, R"( role="img" aria-label=")" + chart.title + '"') +
           svg::Stroke(grid, "#dde2e8", 1) +
           svg::Stroke(line, COLOUR, 2, R"( stroke-linejoin="round")") +
           svg::Stroke(dots, COLOUR, 8) + labels + "</svg>" +
           FormatElement("figcaption", chart.caption) + "</figure>\n";
}

} // namespace ns3::relay
