// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SPARES_H
#define RELAY_SPARES_H

#include "relay-link-graph.h"

#include <variant>

namespace ns3::relay
{

/// A relay that would be cut off by the failure of its next hop, whatever were added.
struct Unprotected
{
    uint32_t node; //!< Of the graph
    uint32_t next; //!< Likewise
};

/**
 * Give each relay of a tree a backup that does not lead through its next hop. Where no relay of the
 * tree will do, add a *spare*, which carries nothing until then.
 *
 * @param site the graph's site
 * @param range the length of the longest link that may be used
 * @return the tree's relays in its order, and then the spares
 */
std::variant<Deployment, Unprotected> AddSpares(const Site& site,
                                                const LinkGraph& graph,
                                                const GraphTree& tree,
                                                double range);

} // namespace ns3::relay

#endif // RELAY_SPARES_H
