// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HEMISPHERES_H
#define RELAY_HEMISPHERES_H

#include "relay-table.h"

// Degrees whose N, S, E or W has a column of its own.

namespace ns3::relay
{

/**
 * @param cell such as `W`, `south` or `NW`
 * @param side NORTH_SOUTH or EAST_WEST
 * @return 1 to the north or east, and -1 to the south or west; 0 for `O`, which is east in German
 *         and west in French; nothing if the cell names neither
 */
std::optional<int> ReadHemisphere(std::string_view cell, Field side);

/**
 * Find such columns by what they hold, since their headings vary too much.
 *
 * @param [in,out] table gains NORTH_SOUTH and EAST_WEST, unless ReadOptions::columns settles them

 * @throws InputError if a column may or may not be one, and that would move the site
 */
void FindHemispheres(Table& table);

} // namespace ns3::relay

#endif // RELAY_HEMISPHERES_H
