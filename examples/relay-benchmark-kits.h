// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BENCHMARK_KITS_H
#define RELAY_BENCHMARK_KITS_H

#include "relay-benchmark-planning.h"

namespace ns3::relay
{

/// Plan with four kits, beside the best of them alone. @return whether the targets are met
bool MeasureKits(const BenchmarkInput& input);

} // namespace ns3::relay

#endif // RELAY_BENCHMARK_KITS_H
