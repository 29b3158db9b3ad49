// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_FINDINGS_H
#define RELAY_SWEEP_FINDINGS_H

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

} // namespace ns3::relay

#endif // RELAY_SWEEP_FINDINGS_H
