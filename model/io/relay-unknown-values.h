// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_UNKNOWN_VALUES_H
#define RELAY_UNKNOWN_VALUES_H

#include "relay-row-reader.h"

// Cells that stand for "not known": blanks, marks such as -9999, and the 0, 0 of a receiver that
// has no fix.

namespace ns3::relay
{

/// Stop reading a column of heights, rates or roles that has only words such as `None`.
void DropBlankColumns(Table& table);

/**
 * @param [in,out] table from now on leaves out the rows that have no position, and says which
 * @param reader has observed every row
 * @param maySkip ReadOptions::skipUnplaced
 * @throws InputError, naming all such rows, if they may not be skipped; or at a row of totals
 */
void SkipUnplacedRows(Table& table, const RowReader& reader, bool maySkip);

/**
 * @param [in,out] table loses its column of heights if none of them is known
 * @param reader has observed every row
 * @param onTerrain whether that gives the heights which the file lacks
 * @return for each row, whether it has a height
 * @throws InputError, naming all their rows, if only some are unknown and there is no terrain
 */
std::vector<bool> FindKnownHeights(Table& table, const RowReader& reader, bool onTerrain);

} // namespace ns3::relay

#endif // RELAY_UNKNOWN_VALUES_H
