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

/// Names, values or the cells of a row.
using Texts = std::vector<std::string>;

// clang-format off
/// The names of the figures that a run may have, but for its timing, in column order.
inline const Texts FIGURE_NAMES{
    "sourceCount", "relaysUsed", "treeLength", "weightedLength", "provenOptimal", "proofGap",
    "theoreticalLifetime", "theoreticalEfficiency",
    "numericalLifetime", "numericalResidualEnergy", "numericalEfficiency",
    "predictedLifetime", "predictedResidualEnergy", "predictedEfficiency",
    "lifetimeAfterFailure", "unprotectedLifetime",
    "simulatedLifetime", "extrapolated", "simulatedLifetimeLow", "simulatedLifetimeHigh",
    "simulatedResidualEnergy", "simulatedEfficiency", "firstDepleted", "cutOffTime",
    "generated", "delivered", "inFlight", "dropped", "frames", "hopRetransmissions",
    "endToEndRetransmissions",
    "gap", "gapFixedCost", "gapAcknowledgements", "gapRetries", "gapControl", "gapListening",
    "gapOther",
    "theoreticalLifetimeRatio", "theoreticalEfficiencyRatio",
    "numericalLifetimeRatio", "numericalResidualEnergyRatio", "numericalEfficiencyRatio",
    "predictedLifetimeRatio",
    "simulatedLifetimeRatio", "simulatedResidualEnergyRatio", "simulatedEfficiencyRatio",
    "notes", "version"};
// clang-format on

/// The names of the figures that runs stored by an earlier release may lack.
inline const Texts ADDED_FIGURE_NAMES{"extraRelays",
                                      "cautiousLifetime",
                                      "longestDelay",
                                      "deliveredShare",
                                      "cutOffSources",
                                      "planChance",
                                      "findings",
                                      "meanDelay",
                                      "medianDelay",
                                      "delay95",
                                      "endTime",
                                      "hopRetransmissionShare",
                                      "endToEndRetransmissionShare",
                                      "price"};

/// The names of the figures that say how long a run took.
inline const Texts TIMING_NAMES{"treeSeconds", "planningSeconds", "simulationSeconds"};

/// @return what a sweep keeps of a result
std::map<std::string, std::string> GetFigures(const Result& result);

/// @return a figure of a run, or nothing if it has none such or that is not a finite number
std::optional<double> GetFigure(const SweepRun& run, const std::string& name);

/// Give each run its figures as ratios to those of Direct-Connection on the same topology.
void AddRatios(std::vector<SweepRun>& runs);

} // namespace ns3::relay

#endif // RELAY_RUN_FIGURES_H
