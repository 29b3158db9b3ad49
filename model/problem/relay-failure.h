// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FAILURE_H
#define RELAY_FAILURE_H

#include "relay-load-model.h"

#include <cstdint>
#include <optional>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * What the failure of one relay costs, once its children send to their backups.
 */
struct Failure
{
    uint32_t relay{0};  //!< The relay that fails
    double lifetime{0}; //!< Seconds that the others then last, from full batteries
};

/**
 * @param deployment a valid deployment
 * @param model what a relay pays
 * @return the single failure that leaves the shortest lifetime, or nothing if some failure cuts off
 *         a source that the failed relay does not host, or no relay has a backup
 */
std::optional<Failure> FindWorstFailure(const Deployment& deployment, const LoadModel& model);

} // namespace ns3::relay

#endif // RELAY_FAILURE_H
