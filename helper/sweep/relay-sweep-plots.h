// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_PLOTS_H
#define RELAY_SWEEP_PLOTS_H

#include "relay-plot.h"
#include "relay-sweep-comparison.h"

#include <vector>

namespace ns3::relay
{

/**
 * Along x goes the parameter with the most values; the others that vary each split the series.
 *
 * @param comparison that of a sweep which is no preset
 * @return a plot of its ratios, then one of each figure's means
 */
std::vector<Plot> GetPlots(const Comparison& comparison);

} // namespace ns3::relay

#endif // RELAY_SWEEP_PLOTS_H
