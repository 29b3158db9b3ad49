// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ZONES_H
#define RELAY_ZONES_H

#include "relay-node-list.h"

namespace ns3::relay
{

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

#endif // RELAY_ZONES_H
