// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DELIVERY_H
#define RELAY_DELIVERY_H

#include "relay-placement-helper.h"
#include "relay-simulation.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::relay
{

// Whether a network does its job, which a lifetime alone does not tell.

/// The latest packets of a source that are followed: four times its usual buffer
constexpr uint32_t MOST_UNDELIVERED = 4096;

/// Of the packets due, the least share that a working network delivers; the rest may yet be
/// recovered
constexpr double LEAST_DELIVERED_SHARE = 0.9;

/// When each packet on its way was made, in seconds, by source and sequence number
using PacketTimes = std::map<std::pair<uint32_t, uint32_t>, double>;

/// @return for each relay, whether it is dead, given the seconds at which it fell silent or
/// infinity
std::vector<bool> ListDead(const std::vector<double>& deaths);

/// @return every source that FindCutOffSource could, in order
std::vector<uint32_t> ListCutOffSources(const Deployment& deployment,
                                        const std::vector<bool>& dead);

/**
 * Fill in a result's deliveredShare and cutOffSources, as of now.
 * @param deaths as for ListDead
 */
void RecordDelivery(const Network& network,
                    const std::vector<double>& deaths,
                    const PacketTimes& onTheWay,
                    SimulationResult& result);

/// @return whether too few of a run's packets arrive for its network to be said to work
bool DeliversTooLittle(const SimulationResult& run);

} // namespace ns3::relay

#endif // RELAY_DELIVERY_H
