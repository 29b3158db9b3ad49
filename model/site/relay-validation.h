// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_VALIDATION_H
#define RELAY_VALIDATION_H

#include "relay-deployment.h"

namespace ns3::relay
{

constexpr double MAX_WANTED_MARGIN = 60; //!< dB
constexpr double AT_SOURCE = 0.002;      //!< Metres within which a relay may be a source's own

/**
 * The part of Validate on which a lifetime depends. It leaves out names and the rules for backups.
 *
 * @throws InputError unless each source has its own relay, and every route ends at a sink
 */
void ValidateRouting(const Deployment& deployment);

/// @throws InputError, which is a NodeError if it is about one of them, unless kits can be used
void ValidateKits(const std::vector<Kit>& kits);

} // namespace ns3::relay

#endif // RELAY_VALIDATION_H
