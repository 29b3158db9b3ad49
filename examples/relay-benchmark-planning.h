// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BENCHMARK_PLANNING_H
#define RELAY_BENCHMARK_PLANNING_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::relay
{

/// What the planner's benchmarks read.
struct BenchmarkInput
{
    std::string folder;   //!< Has best-known.csv and sites/
    std::string steiner;  //!< A table of Steiner instances and their optima; empty if there is none
    uint32_t sources;     //!< Leave out sites with more than this many
    std::string measured; //!< Tables of measured links, with `;` between; empty if there are none
};

/// @return the names of the planner's benchmarks
std::vector<std::string> GetPlanningBenchmarks();

/**
 * Run one of the planner's benchmarks, and print its table.
 *
 * @param part one of GetPlanningBenchmarks()
 * @param input what it reads
 * @return 0 if it met its targets, and 1 if not
 * @throws InputError if a file cannot be read
 */
int RunPlanningBenchmark(const std::string& part, const BenchmarkInput& input);

} // namespace ns3::relay

#endif // RELAY_BENCHMARK_PLANNING_H
