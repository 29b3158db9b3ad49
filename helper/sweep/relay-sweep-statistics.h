// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_STATISTICS_H
#define RELAY_SWEEP_STATISTICS_H

#include "relay-sweep.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// Some of a sweep's runs.
using RunSet = std::vector<const SweepRun*>;

/// A sample's statistics. The spread needs two values or more.
struct Statistics
{
    size_t count{0};                 //!< Values in the sample
    double mean{0};                  //!< Their mean
    std::optional<double> deviation; //!< Their standard deviation, with Bessel's correction
    std::optional<double> margin;    //!< Half the width of the mean's 95% interval, by Student's t
};

/// @return the statistics of some values
Statistics Summarize(const std::vector<double>& values);

/// @return the statistics of a figure, over the runs that have it
Statistics Summarize(const RunSet& runs, const std::string& figure);

/// @return a run's value of a parameter, or its `part`; empty for an ns-3 setting that it lacks
std::string GetValue(const SweepRun& run, const std::string& name);

/// @return sets of runs that agree in the named parameters, in order of first appearance
std::vector<RunSet> GroupBy(const RunSet& runs, const std::vector<std::string>& names);

/// @return the runs in which a parameter has a value
RunSet Select(const RunSet& runs, const std::string& name, const std::string& value);

} // namespace ns3::relay

#endif // RELAY_SWEEP_STATISTICS_H
