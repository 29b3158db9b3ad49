// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DELIVERY_H
#define RELAY_DELIVERY_H

#include "relay-delay-meter.h"

#include <vector>

namespace ns3::relay
{

// Whether a network does its job, which a lifetime alone does not tell.

/// Of the packets due, the least share that a working network delivers; the rest may yet be
/// recovered
constexpr double LEAST_DELIVERED_SHARE = 0.9;

/// @return for each relay, whether it is dead, given the seconds at which it fell silent or
/// infinity
std::vector<bool> ListDead(const std::vector<double>& deaths);

/// @return a network's deployment, with the next hops that are now in use
const Deployment& GetRoutes(const Network& network);

/// @return for each source, whether it has a way to a sink, as FindCutOffSource judges that
std::vector<bool> FindWays(const Deployment& deployment, const std::vector<bool>& dead);

/// @return the seconds within which a packet of a source should arrive
double GetGoodTime(const Network& network, uint32_t source);

/// @return every source that FindCutOffSource could, in order
std::vector<uint32_t> ListCutOffSources(const Deployment& deployment,
                                        const std::vector<bool>& dead);

/**
 * Fill in a result's deliveredShare and cutOffSources, as of now.
 * @param deaths as for ListDead
 */
void RecordDelivery(const Network& network,
                    const std::vector<double>& deaths,
                    const DelayMeter& delays,
                    SimulationResult& result);

/// @return whether a run went on past the first death
bool OutlivesRelays(const SimulationResult& run);

/// @return whether too few of a run's packets arrive for its network to be said to work
bool DeliversTooLittle(const SimulationResult& run);

} // namespace ns3::relay

#endif // RELAY_DELIVERY_H
