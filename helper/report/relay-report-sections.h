// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REPORT_SECTIONS_H
#define RELAY_REPORT_SECTIONS_H

#include "relay-outcome.h"

#include <string>
#include <vector>

// The words and figures of report.html. Each function returns HTML.

namespace ns3::relay
{

/// @return what limits the lifetime, the main figures, and the notes
std::string FormatAnswer(const Result& result, const Outcome& outcome);

/// @return the energy breakdown and the lifetimes, then any survival and simulation figures
std::string FormatFigures(const Result& result, const Outcome& outcome);

/// @return a table of several strategies' lifetimes, with one of them stressed
std::string FormatComparison(const std::vector<Result>& results,
                             const std::vector<Outcome>& outcomes,
                             size_t best);

} // namespace ns3::relay

#endif // RELAY_REPORT_SECTIONS_H
