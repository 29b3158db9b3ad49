// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BENCHMARK_SURVEY_H
#define RELAY_BENCHMARK_SURVEY_H

#include "relay-benchmark-planning.h"

namespace ns3::relay
{

/// Predict measured links from ten of them, and from none. @return whether the targets are met
bool MeasureLinks(const BenchmarkInput& input);

/// Plan, survey and plan again in invented worlds. @return whether the target is met
bool MeasureLoop(const BenchmarkInput& input);

} // namespace ns3::relay

#endif // RELAY_BENCHMARK_SURVEY_H
