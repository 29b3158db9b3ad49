// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REPORT_H
#define RELAY_REPORT_H

#include "relay-result.h"

#include <string>
#include <vector>

/**
 * @file
 * @ingroup relay-placement
 * Pages and maps. Each is one self-contained file. All text but SweepPlot::svg is escaped here.
 */

namespace ns3::relay
{

/// Where a page's results came from.
struct ReportHeading
{
    std::string title;               //!< Such as the site file's name
    std::vector<std::string> inputs; //!< A line each: how the files were read, the command
};

/**
 * @param heading the title and inputs
 * @param results one result, or several for one site, which are put side by side
 * @return report.html
 */
std::string FormatReport(const ReportHeading& heading, const std::vector<Result>& results);

/**
 * @param result a result
 * @return its map, with legend and scale bar, as an SVG file
 */
std::string FormatMapSvg(const Result& result);

/// A figure of a sweep's page.
struct SweepPlot
{
    std::string caption; //!< Shown below it
    std::string svg;     //!< A whole SVG file. It is shown as an image, so no script in it runs
};

/**
 * @param heading the title and inputs
 * @param plots the figures
 * @param table rows of cells; the first row is the header
 * @return the sweep's page
 */
std::string FormatSweepPage(const ReportHeading& heading,
                            const std::vector<SweepPlot>& plots,
                            const std::vector<std::vector<std::string>>& table);

} // namespace ns3::relay

#endif // RELAY_REPORT_H
