// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BENCHMARK_GROUND_H
#define RELAY_BENCHMARK_GROUND_H

#include <string>

namespace ns3::relay
{

/**
 * Plan and simulate sites on terrain, and print the relays, the time and the agreement.
 *
 * @param table a CSV file with a row for each run. Its columns are `case`, a name; `mostRelays`
 *        and `mostSeconds`, the targets; and flags of relay-lifetime, with paths from its folder.
 * @return whether the targets are met
 */
bool MeasureGround(const std::string& table);

} // namespace ns3::relay

#endif // RELAY_BENCHMARK_GROUND_H
