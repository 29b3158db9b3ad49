// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_ACCOUNT_H
#define RELAY_SWEEP_ACCOUNT_H

#include "relay-sweep-comparison.h"
#include "relay-sweep-page.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/// @return a headline, which names a best strategy only if it beats each other in every setting
std::string GetHeadline(const Comparison& comparison);

/// @return what was run, in two sentences
std::string DescribeScope(const Comparison& comparison);

/// @return what was found, in a few sentences however large the sweep is
std::vector<SweepFinding> DescribeFindings(const Comparison& comparison);

/**
 * @param runs a sweep's runs
 * @param parts its comparison, or that of each part of a preset
 * @return what to tell the reader; a preset's last table is that of the paper's claims
 */
SweepAccount GetAccount(const RunSet& runs, const std::vector<Comparison>& parts);

/// @return an account as plain text
std::string FormatForTerminal(const SweepAccount& account);

} // namespace ns3::relay

#endif // RELAY_SWEEP_ACCOUNT_H
