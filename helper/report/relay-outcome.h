// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OUTCOME_H
#define RELAY_OUTCOME_H

#include "relay-result.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/// How a plan ends: as simulated if it was, and else as predicted.
struct Outcome
{
    double lifetime{0};             //!< Seconds
    std::string basis;              //!< `simulated`, `extrapolated` or `predicted`
    uint32_t firstToDie{0};         //!< Into Deployment::relays
    std::vector<double> energyLeft; //!< The fraction of each relay's battery at that moment
    EnergyBreakdown spent;          //!< By the first to die
};

/// @return how the result's plan ends
Outcome GetOutcome(const Result& result);

/// One thing that the first battery to run out was spent on.
struct Cause
{
    std::string name; //!< For people
    double share;     //!< Of that battery
};

/// @return the causes that a simulation, or else a prediction, tells apart
std::vector<Cause> ListCauses(const Outcome& outcome);

/// @return the relays that stand at no source of their own
size_t CountExtraRelays(const Deployment& deployment);

/// @return what no relay draws, in a plan that lasts for ever
std::string DescribeEndless(const Deployment& deployment);

/// @return a share that a user has set, as a percentage with no more digits than it has
std::string FormatSetting(double share);

/// @return a phrase that states the cautious lifetime's assumptions
std::string DescribeCaution(const Caution& caution);

/// @return a phrase that names the assumption which matters most, and what it would cost
std::string DescribeWeakestAssumption(const Caution& caution);

/// @return a phrase on the slotframes of a result that has cells
std::string DescribeSchedule(const Result& result);

/// @return a phrase on what firmware must do for such a result
std::string DescribeFirmware(const Result& result);

/// @return a phrase on the delay of a result that has cells
std::string DescribeDelay(const Result& result);

/// @return the delay that so many percent of a run's delivered packets kept within, if any came
std::optional<double> GetDelay(const SimulationResult& run, size_t percent);

/// @return a phrase on what a result that stands on a terrain assumes
std::string DescribeGround(const Result& result);

/// @return a phrase on what is proven of the count of a plan that has leastExtraRelays
std::string DescribeProof(const Plan& plan);

} // namespace ns3::relay

#endif // RELAY_OUTCOME_H
