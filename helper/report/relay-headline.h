// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HEADLINE_H
#define RELAY_HEADLINE_H

#include "relay-finding.h"
#include "relay-outcome.h"

#include <string>
#include <vector>

namespace ns3::relay
{

// What comes first in the terminal, on a page and in a sweep.

/**
 * @param target the seconds that the plan was to last, if any
 * @param chance that which it was to have, if any
 * @return what a result's simulation found, and what follows from its figures
 */
Findings Assess(const Result& result,
                std::optional<double> target = std::nullopt,
                std::optional<double> chance = std::nullopt);

/// @return the findings of a study's result, or Assess for one that a script has put together
Findings GetFindings(const Result& result);

/// @return whether a simulation showed that the result's network does not work
bool Fails(const Result& result);

/// @return which of several results lasts longest, of those that work if any does; the last of
/// equals
size_t FindLongestLived(const std::vector<Result>& results);

/// @return one line: whether the network works, then its relays and lifetime, then any caveat
std::string DescribeAnswer(const Result& result, const Outcome& outcome);

} // namespace ns3::relay

#endif // RELAY_HEADLINE_H
