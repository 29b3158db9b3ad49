// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_COUNT_BOUND_H
#define RELAY_COUNT_BOUND_H

#include "relay-connector.h"

namespace ns3::relay
{

/// What is proven of the fewest further relays that connect a site on a graph.
struct CountBound
{
    uint32_t least{0};              //!< No plan has fewer
    std::optional<GraphTree> fewer; //!< A tree with just so many, if the proof met a better one
};

/**
 * @param known the further relays of a tree that is known
 * @param work the most that the proof may take, roughly in nanoseconds
 */
CountBound BoundFurtherRelays(const LinkGraph& graph,
                              const Connector& connector,
                              uint32_t known,
                              double work);

} // namespace ns3::relay

#endif // RELAY_COUNT_BOUND_H
