// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BENCHMARK_CHANCE_H
#define RELAY_BENCHMARK_CHANCE_H

#include "relay-benchmark-planning.h"

#include "ns3/relay-site.h"

namespace ns3::relay
{

/// @return a benchmark site whose sources each send a packet every ten minutes
Site ReadQuietSite(const BenchmarkInput& input, const std::string& name);

/// Plan for a chance, beside the best uniform fade margin. @return whether the targets are met
bool MeasureChance(const BenchmarkInput& input);

} // namespace ns3::relay

#endif // RELAY_BENCHMARK_CHANCE_H
