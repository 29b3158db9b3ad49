// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RUN_FINDINGS_H
#define RELAY_RUN_FINDINGS_H

#include "relay-finding.h"

#include "ns3/relay-simulation.h"

namespace ns3::relay
{

/// @return what a simulation shows of whether the network works, and why not
Findings JudgeRun(const Deployment& deployment,
                  const RadioProfile& radio,
                  const SimulationOptions& options,
                  const SimulationResult& run);

} // namespace ns3::relay

#endif // RELAY_RUN_FINDINGS_H
