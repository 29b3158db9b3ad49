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
 * @param path names the file in messages
 * @param maySkip ReadOptions::skipUnplaced
 * @throws InputError, naming all such rows, if they may not be skipped
 */
void SkipUnplacedRows(Table& table, const RowReader& reader, const std::string& path, bool maySkip);

/**
 * @param [in,out] table loses its column of heights if none of them is known
 * @param reader has observed every row
 * @param path names the file in messages
 * @throws InputError, naming all their rows, if only some are unknown
 */
void RefuseUnknownHeights(Table& table, const RowReader& reader, const std::string& path);

} // namespace ns3::relay

#endif // RELAY_UNKNOWN_VALUES_H
