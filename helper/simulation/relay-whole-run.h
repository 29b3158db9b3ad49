// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_WHOLE_RUN_H
#define RELAY_WHOLE_RUN_H

#include "relay-finding.h"

#include "ns3/relay-simulation.h"

namespace ns3::relay
{

/// @return the option for which a run cannot be skipped through, as a clause; or no text
std::string ExplainWholeRun(const SimulationOptions& options);

/**
 * Simulate until the end that was asked for, or until it cannot come. If no battery is then empty,
 * the lifetime is extrapolated from what the run has drawn.
 *
 * @param victim the relay to switch off at options.killTime
 * @param findings gains how the run ended
 */
SimulationResult RunWhole(const Deployment& deployment,
                          const RadioProfile& radio,
                          const SimulationOptions& options,
                          std::optional<uint32_t> victim,
                          Findings& findings);

} // namespace ns3::relay

#endif // RELAY_WHOLE_RUN_H
