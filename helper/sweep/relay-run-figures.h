// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RUN_FIGURES_H
#define RELAY_RUN_FIGURES_H

#include "relay-sweep.h"

#include "ns3/relay-result.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// @return the names of the figures that a run may have, but for its timing, in column order
const std::vector<std::string>& GetFigureNames();

/// @return the names of the figures that runs stored by release 1.0.0 lack
const std::vector<std::string>& GetAddedFigureNames();

/// @return the names of the figures that say how long a run took
const std::vector<std::string>& GetTimingNames();

/// @return what a sweep keeps of a result
std::map<std::string, std::string> GetFigures(const Result& result);

/// @return a figure of a run, or nothing if it has none such or that is not a finite number
std::optional<double> GetFigure(const SweepRun& run, const std::string& name);

/// Give each run its figures as ratios to those of Direct-Connection on the same topology.
void AddRatios(std::vector<SweepRun>& runs);

} // namespace ns3::relay

#endif // RELAY_RUN_FIGURES_H
