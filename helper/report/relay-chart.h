// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHART_H
#define RELAY_CHART_H

#include "ns3/vector.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/// One line, on axes from zero.
struct Chart
{
    std::string title;
    std::string xLabel;
    std::string caption;
    bool counts{false};             //!< Whether y is a whole number
    std::vector<Vector2D> points{}; //!< One or more, by rising x
    bool isOverTime{
        true}; //!< Whether x is in seconds; if not, it is a count, and points are marked
};

/// @return a figure for a page
std::string DrawChart(const Chart& chart);

} // namespace ns3::relay

#endif // RELAY_CHART_H
