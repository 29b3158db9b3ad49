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
std::optional<ReadError> SettleUnits(const Table& table,
                                     RowReader& reader,
                                     const ReadOptions& options);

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

} // namespace ns3::relay

#endif // RELAY_SENSE_H
