// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_ACCOUNT_H
#define RELAY_SWEEP_ACCOUNT_H

#include "relay-sweep-comparison.h"
#include "relay-sweep-page.h"

#include <string>
#include <vector>

namespace ns3::relay
{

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
