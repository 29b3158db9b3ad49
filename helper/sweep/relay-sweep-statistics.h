// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_STATISTICS_H
#define RELAY_SWEEP_STATISTICS_H

#include "relay-run-figures.h"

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

/// Values by RngRun, each with one for each replication.
using Samples = std::map<std::string, std::vector<double>>;

/**
 * Replications of one plan share its site, so they count as one value: their mean. Those of a sole
 * plan count each, unless chance has no part in them.
 *
 * @return the values that are independent of each other
 */
std::vector<double> ListIndependent(const Samples& samples);

/// @return the statistics of a figure in some runs, whose margin counts ListIndependent's values
Statistics Summarize(const RunSet& runs, const std::string& figure);

/// @return a figure of each run that has it
std::vector<double> CollectFigure(const RunSet& runs, const std::string& figure);

/// @return a run's value of a parameter, or its `part`; empty for an ns-3 setting that it lacks
std::string GetValue(const SweepRun& run, const std::string& name);

/// @return a run's values of some parameters
Texts GetValues(const SweepRun& run, const Texts& names);

/// @return the different values of a parameter, in order of first appearance
Texts ListValues(const RunSet& runs, const std::string& name);

/// @return those of the named parameters that have several values
Texts GetVaried(const RunSet& runs, const Texts& names);

/// @return the parameter with the most values, or `strategy` if no other varies
std::string ChooseAxis(const RunSet& runs, const Texts& names);

/// @return one list after another
Texts Concatenate(std::initializer_list<Texts> lists);

/// @return a list without one name
Texts Without(Texts names, const std::string& name);

/// @return how many runs have a status
size_t CountRuns(const RunSet& runs, RunStatus status);

/// @return in how many runs a figure is infinite
size_t CountUnlimited(const RunSet& runs, const std::string& figure);

/// @return the geometric mean of the lifetimes that have an end, or infinity if none has
std::optional<double> GetTypicalLifetime(const RunSet& runs, const std::string& figure);

/// @return sets of runs that agree in the named parameters, in order of first appearance
std::vector<RunSet> GroupBy(const RunSet& runs, const Texts& names);

/// @return the runs in which a parameter has a value
RunSet Select(const RunSet& runs, const std::string& name, const std::string& value);

} // namespace ns3::relay

#endif // RELAY_SWEEP_STATISTICS_H
