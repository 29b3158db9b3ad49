// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RUN_TABLES_H
#define RELAY_RUN_TABLES_H

#include "relay-output-folder.h"

#include "ns3/relay-simulation.h"

#include <array>
#include <filesystem>

namespace ns3::relay
{

/// The tables of a simulation's raw results
constexpr std::array<const char*, 4> RUN_TABLES{"nodes.csv",
                                                "series.csv",
                                                "delays.csv",
                                                "packets.csv"};

/// @return those of them that a run has, by name. They refer to both arguments.
StreamSet ListRunTables(const Deployment& deployment, const SimulationResult& run);

/// @return whether a file begins as one of them does, and so is no table of the user's own
bool IsRunTable(const std::filesystem::path& path);

} // namespace ns3::relay

#endif // RELAY_RUN_TABLES_H
