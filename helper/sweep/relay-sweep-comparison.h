// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_COMPARISON_H
#define RELAY_SWEEP_COMPARISON_H

#include "relay-sweep-statistics.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// What a comparison shows of a figure, against the baseline's.
enum class Difference
{
    HIGHER,   //!< The whole interval is above 1, or an exact ratio is
    LOWER,    //!< Likewise below 1
    EQUAL,    //!< The two are the same in every pair
    UNCLEAR,  //!< The interval holds 1
    ONE_PAIR, //!< There is no interval
    NO_RATIO, //!< There is no pair
};

/// One figure of some runs over that of a baseline's, topology by topology.
struct Ratio
{
    size_t pairs{0};              //!< Topologies on which both have a finite figure above 0
    size_t leftOut{0};            //!< Others that both finished: one unlimited, 0 or broken
    double mean{1};               //!< The geometric mean of the pairs' ratios
    std::optional<double> spread; //!< The 95% interval is mean / spread to mean * spread
    bool exact{false};            //!< Whether chance has no part in it
    bool extrapolated{false};     //!< Whether a lifetime in it is
    Difference verdict{Difference::NO_RATIO}; //!< What it shows
};

/// What a sweep, or one part of a preset, sets against what.
struct Comparison
{
    RunSet runs;          //!< All of its runs
    Texts varied;         //!< The parameters that have several values
    std::string compared; //!< `strategy`, unless only other parameters vary
    Texts settings;       //!< The rest of those that vary
    Texts lifetimes;      //!< The names of those that any run may have
    std::string lifetime; //!< The most telling lifetime that every finished run has
    std::string figure;   //!< That, or `relaysUsed` if the lifetime is a target
};

/**
 * @param runs a sweep's runs, or those of one part of a preset
 * @param parameters those that may vary among them
 * @return what to compare
 */
Comparison ChooseComparison(const RunSet& runs, const Texts& parameters);

/**
 * @param runs runs that differ only in RngRun and replication
 * @param baseline other such runs
 * @param figure what to compare
 * @return the ratio, with Student's interval for the mean of its logarithm
 */
Ratio Compare(const RunSet& runs, const RunSet& baseline, const std::string& figure);

/// @return the index of the first set with a network that works, or else with a finished run
size_t FindBaseline(const std::vector<RunSet>& sets);

/// @return whether a run is on the paper's random field, and not on a site from a file
bool HasRandomField(const SweepRun& run);

/// @return whether a run's simulated lifetime is extrapolated
bool IsExtrapolated(const SweepRun* run);

} // namespace ns3::relay

#endif // RELAY_SWEEP_COMPARISON_H
