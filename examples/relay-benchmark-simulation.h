// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BENCHMARK_SIMULATION_H
#define RELAY_BENCHMARK_SIMULATION_H

#include <string>
#include <vector>

namespace ns3::relay
{

/// @return the names of the simulator's benchmarks
std::vector<std::string> GetSimulationBenchmarks();

/**
 * Run one of the simulator's benchmarks, and print its table.
 *
 * @param part one of GetSimulationBenchmarks()
 * @param sitesFolder where the benchmark sites are
 * @return 0 if it met its targets, and 1 if not
 * @throws InputError if there is no such part, or a site cannot be read
 */
int RunSimulationBenchmark(const std::string& part, const std::string& sitesFolder);

} // namespace ns3::relay

#endif // RELAY_BENCHMARK_SIMULATION_H
