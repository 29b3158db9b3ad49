// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-run-charts.h"

#include "relay-chart.h"
#include "relay-html.h"

#include "ns3/relay-quantity.h"

namespace ns3::relay
{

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
        html += chart->points.empty() ? "" : DrawChart(*chart);
    }
    return html + "</div>\n";
}

} // namespace ns3::relay
