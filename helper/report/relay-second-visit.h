// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SECOND_VISIT_H
#define RELAY_SECOND_VISIT_H

#include "relay-changes.h"
#include "relay-text-table.h"

#include <string_view>

// What an installer is to do on a site that has built relays.

namespace ns3::relay
{

constexpr std::string_view CHANGES_HEADER = "action,name,setting,from,to\n"; //!< Of changes.csv

/// @return a sentence on how many relays are to be installed, and how many changed
std::string DescribeVisit(const Deployment& deployment, const Changes& changes);

/// @return a row for each relay to install, with its place and next hop, and each to change
TextTable ListTasks(const Deployment& deployment, const Changes& changes);

/// @return changes.csv
std::string FormatChangesCsv(const Deployment& deployment, const Changes& changes);

} // namespace ns3::relay

#endif // RELAY_SECOND_VISIT_H
