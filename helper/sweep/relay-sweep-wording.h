// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_WORDING_H
#define RELAY_SWEEP_WORDING_H

#include "relay-sweep-comparison.h"

#include <array>
#include <string>

// The words and figures that a sweep's sentences, tables and plots share.

namespace ns3::relay
{

/// The words for a verdict.
struct Wording
{
    const char* cell;   //!< For a table
    const char* clause; //!< For a sentence, after its subject
};

/// @return the words for a verdict on the compared figure
Wording GetWording(Difference verdict, const Comparison& comparison);

/// @return a ratio and its interval's ends, with enough digits to show on which side of 1 they are
std::array<std::string, 3> FormatRatio(const Ratio& ratio);

/// @return the typical lifetime of some runs, saying if any is extrapolated or unlimited; or `-`
std::string FormatLifetime(const RunSet& runs, const std::string& figure);

/// @return a figure's mean, or `-` unless every finished run has the figure
std::string FormatMean(const RunSet& runs, const std::string& figure);

/// @return the first word of a lifetime's name, such as `predicted`
std::string GetModelName(const std::string& lifetime);

/// @return a compared figure's name in words, such as "simulated lifetime (extrapolated)"
std::string DescribeFigure(const RunSet& runs, const std::string& figure);

/// @return GetValue for people: a deployment that was given is stored under a strategy, but has
/// none
std::string GetLabel(const SweepRun& run, const std::string& name);

/// @return a run's value of a parameter: a strategy's name, or else as in `relays=200`
std::string DescribeValue(const SweepRun& run, const std::string& name);

/// @return the items with commas between, and `and` before the last
std::string ListInWords(const Texts& items);

/// @return the values of some parameters that these runs share
std::string DescribeSetting(const RunSet& runs, const Texts& names);

} // namespace ns3::relay

#endif // RELAY_SWEEP_WORDING_H
