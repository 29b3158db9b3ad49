// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RUN_CHARTS_H
#define RELAY_RUN_CHARTS_H

#include "ns3/relay-simulation.h"

#include <string>

namespace ns3::relay
{

/// @return HTML with a run's energy, relays and sources over time, and its delays
std::string FormatRunCharts(const SimulationResult& run);

} // namespace ns3::relay

#endif // RELAY_RUN_CHARTS_H
