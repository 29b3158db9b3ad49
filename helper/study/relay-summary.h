// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SUMMARY_H
#define RELAY_SUMMARY_H

#include "relay-study.h"

#include <string>

namespace ns3::relay
{

/// @return the summary.json of one of a study's results
std::string FormatSummary(const Study& study, const Result& result);

/// @return the summary.json of `all`, which holds that of each result
std::string FormatComparisonSummary(const Study& study);

} // namespace ns3::relay

#endif // RELAY_SUMMARY_H
