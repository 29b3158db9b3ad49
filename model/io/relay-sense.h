// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SENSE_H
#define RELAY_SENSE_H

#include "relay-row-reader.h"

namespace ns3::relay
{

// Whether what was read makes sense. A doubt is a question, or a remark that names the row.

/// @return how many decimals a number was written with, up to 9
int CountDecimals(double value);

/**
 * A length with no unit is in that of its reference system, or else in metres.
 *
 * @param [in,out] reader has observed every row
 * @return the question, if the unit of the masts alone is in doubt
 * @throws InputError if a coordinate has no unit, and some other part of the file speaks of feet
 */
std::optional<ReadError> SettleUnits(Table& table, RowReader& reader, const ReadOptions& options);

/// Whole degrees with their minutes in the next column would put every node on a coarse grid.
void RefuseSplitAngles(const NodeList& list, const Table& table);

/**
 * @param [in,out] list a node in metres for each row; gains the remarks
 * @param hasHeight for each
 * @throws InputError if a row strays, x and y are degrees or off their map, or a height is missing
 */
void CheckSense(NodeList& list,
                const Table& table,
                const RowReader& reader,
                const std::vector<bool>& hasHeight,
                const ReadOptions& options);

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

/**
 * Honour the columns that say which map grid each row's x and y are on: a UTM zone, with its band
 * or hemisphere, or an EPSG code.
 *
 * @param [in,out] list one node for each row; all are moved into the first row's UTM zone
 * @param table their table

 * @param options `units` is used
 * @return the columns that it went by, if it moved the nodes
 * @throws InputError if the rows are, or seem to be, on grids that cannot be joined
 */
std::vector<size_t> JoinZones(NodeList& list,
                              const Table& table,

                              const ReadOptions& options);

} // namespace ns3::relay

#endif // RELAY_SENSE_H
