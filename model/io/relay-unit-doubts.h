// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_UNIT_DOUBTS_H
#define RELAY_UNIT_DOUBTS_H

#include "relay-row-reader.h"

// A length with no unit is in metres, unless the file gives cause to doubt that.

namespace ns3::relay
{

/// @return how many decimals a number was written with, up to 9
int CountDecimals(double value);

/**
 * @param [in,out] list nodes read as metres; gains a remark if they only may be degrees
 * @param table their table
 * @param path names the file in messages
 * @throws InputError if x and y are more likely degrees
 */
void RefuseDegreesAsMetres(NodeList& list, const Table& table, const std::string& path);

/**
 * @param table a table
 * @param reader has observed every row
 * @param path names the file in messages
 * @throws InputError if a coordinate has no unit, and some other part of the file speaks of feet
 */
void RefuseFeetAsMetres(const Table& table, const RowReader& reader, const std::string& path);

} // namespace ns3::relay

#endif // RELAY_UNIT_DOUBTS_H
