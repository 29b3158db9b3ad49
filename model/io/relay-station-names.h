// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STATION_NAMES_H
#define RELAY_STATION_NAMES_H

#include "relay-table.h"

namespace ns3::relay
{

// What the cells of a table say of its stations, where the headings leave that open.

/**
 * Keep one row of a station that has one for each of its channels. Rows that have rates of their
 * own all stay, since each is then traffic.
 */
void MergeChannels(Table& table);

/// Take the names from another column if those that were found are mostly the same, as a hub's is.
void PreferDistinctNames(Table& table);

/**
 * If no heading names the rows, take the first column of short texts that all differ.
 *
 * @param taken columns that are known to be something else
 * @return whether it came to that
 */
bool GuessNames(Table& table, const std::vector<size_t>& taken);

/// @return the columns that are not read, and are headed as names are
std::vector<size_t> ListNameColumns(const Table& table);

} // namespace ns3::relay

#endif // RELAY_STATION_NAMES_H
