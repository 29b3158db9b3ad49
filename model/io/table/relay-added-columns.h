// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ADDED_COLUMNS_H
#define RELAY_ADDED_COLUMNS_H

#include "relay-table.h"

namespace ns3::relay
{

// Tables that lack a column for each coordinate. The missing ones are added at the right, so that
// the others keep their numbers. Each function gives nothing for a table of another kind.

/**
 * Read a table that has both coordinates in one column.
 * @throws InputError if it is in doubt which column that is, or what its order or unit is
 */
std::optional<Table> ReadTableOfPairs(const std::vector<Grid>& grids, const ReadOptions& options);

/// Read a table of distances along a line, which becomes the x axis.
std::optional<Table> ReadTableOfDistances(const std::vector<Grid>& grids,
                                          const ReadOptions& options);

/// Give a table that has x alone a column y of zeros.
void LayAlongLine(Table& table);

} // namespace ns3::relay

#endif // RELAY_ADDED_COLUMNS_H
