// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_FAULTS_H
#define RELAY_SWEEP_FAULTS_H

#include "relay-sweep-page.h"
#include "relay-sweep-statistics.h"

#include <string>

namespace ns3::relay
{

// Whether the networks of a sweep work, from the findings that its runs have stored.

/// @return whether a run's simulation showed that its network does not work
bool Fails(const SweepRun* run);

/// @return how many runs have finished, and do not fail
size_t CountWorking(const RunSet& runs);

/// @return the runs without those that fail, unless every finished one does
RunSet PreferWorking(const RunSet& runs);

/// @return for a table's cell, whether these networks do not or may not work; else no text
std::string DescribeFaults(const RunSet& runs);

/**
 * Lead an account with the networks that do not or may not work, and note the lighter findings.
 * @param varied the parameters that tell the runs apart
 */
void AddFaults(const RunSet& runs, const Texts& varied, SweepAccount& account);

} // namespace ns3::relay

#endif // RELAY_SWEEP_FAULTS_H
