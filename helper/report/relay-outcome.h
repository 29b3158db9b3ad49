// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OUTCOME_H
#define RELAY_OUTCOME_H

#include "ns3/relay-result.h"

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
    EnergyBreakdown spent;          //!< By the first to die. A prediction counts retries as acks
};

/// @return how the result's plan ends
Outcome GetOutcome(const Result& result);

} // namespace ns3::relay

#endif // RELAY_OUTCOME_H
