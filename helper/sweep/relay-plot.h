// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLOT_H
#define RELAY_PLOT_H

#include "relay-sweep-statistics.h"

#include "ns3/relay-report.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A point of a plot.
struct PlotPoint
{
    double x{0};      //!< Across
    double y{0};      //!< Up
    double error{0};  //!< Half the length of its error bar
    double spread{1}; //!< In a series of ratios, its bar runs from y / spread to y * spread
};

/// How a series is drawn.
enum class SeriesStyle
{
    MEANS,  //!< Points with error bars, joined by lines unless the x axis has categories
    RATIOS, //!< Likewise, with bars that are even on a logarithmic scale
    POINTS, //!< Small open points
    MARKS,  //!< Filled points
    GUIDE,  //!< A dashed line
};

/// Points that belong together.
struct Series
{
    std::string title;             //!< For the key
    SeriesStyle style;             //!< How it is drawn
    size_t color;                  //!< Into a palette that colour-blind readers can tell apart
    std::vector<PlotPoint> points; //!< Its points
};

/// A figure. Any of its text but its name may come from a user.
struct Plot
{
    std::string name;           //!< Its files' name
    std::string title;          //!< Above it
    std::string caption;        //!< Below it, on the page
    std::string xLabel;         //!< With the unit
    std::string yLabel;         //!< With the unit
    std::vector<Series> series; //!< What it shows
    Texts categories;           //!< If any, the labels of x = 0, 1, ...
    bool logX{false};           //!< Whether x is on a logarithmic scale
    bool logY{false};           //!< Whether y is
    bool fromZero{true};        //!< Whether a linear y axis starts at zero
    bool countsY{false};        //!< Whether y counts things, and so has no fractional tick
};

/**
 * @param runs some runs
 * @param x the parameter along the x axis
 * @param splitBy parameters whose values each get a series
 * @param style how to draw the series
 * @param measure gives the point, but for its x, of runs that agree in all those parameters
 * @return a plot that still needs its name, title and y label
 */
Plot PlotGroups(const RunSet& runs,
                const std::string& x,
                const Texts& splitBy,
                SeriesStyle style,
                const std::function<std::optional<PlotPoint>(const RunSet&)>& measure);

/**
 * @param runs some runs
 * @param x the parameter along the x axis
 * @param splitBy parameters whose values each get a series
 * @param figure what to show
 * @return a plot of means and standard deviations, which still needs its name, title and y label
 */
Plot PlotMeans(const RunSet& runs,
               const std::string& x,
               const Texts& splitBy,
               const std::string& figure);

/**
 * Write a script for each plot that has points, and have gnuplot draw it as SVG beside the script.
 * The plots of an earlier sweep are removed.
 *
 * @param plots the plots
 * @param folder where to write
 * @param [out] notes gains a line if some could not be drawn
 * @return those that were drawn
 */
std::vector<SweepPlot> DrawPlots(const std::vector<Plot>& plots,
                                 const std::string& folder,
                                 Texts& notes);

} // namespace ns3::relay

#endif // RELAY_PLOT_H
