// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LIFETIME_LIMIT_H
#define RELAY_LIFETIME_LIMIT_H

#include "relay-chain-pricer.h"
#include "relay-tree.h"

#include <string>

/**
 * @file
 * What keeps further relays from lengthening the lifetime, and how to say so.
 */

namespace ns3::relay
{

/// The drain that a source's data causes however many relays there are.
struct FixedDrain
{
    double watts{0}; //!< Idle power aside, and for the usual battery
    int source{0};
};

/// The greatest such drain of the tree's sources.
FixedDrain FindFixedDrain(const Tree& tree, const ChainPricer& pricer);

/// A clause that names the lifetime which that drain, or idle power, allows.
std::string Describe(const FixedDrain& drain, const Site& site, const LoadModel& model);

/**
 * If the hottest relay's hop is nearly all over ground where no relay may stand, a clause that
 * names that gap, a source that crosses it, and the lifetime; else nothing.
 */
std::string DescribeLimitingGap(const Deployment& deployment,
                                const LoadModel& model,
                                const PermittedSpace& space);

} // namespace ns3::relay

#endif // RELAY_LIFETIME_LIMIT_H
