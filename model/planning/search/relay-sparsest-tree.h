// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SPARSEST_TREE_H
#define RELAY_SPARSEST_TREE_H

#include "relay-connector.h"
#include "relay-ground-places.h"

namespace ns3::relay
{

/**
 * The tree with the fewest relays that was found, and among those the one whose weakest link has
 * the most margin. Batteries do not count. Each source must be reachable.
 *
 * @param graph gains the places that are found off its grid
 * @param ground where else relays may stand; null if nowhere
 */
GraphTree FindSparsestTree(LinkGraph& graph,
                           const GroundPlaces* ground,
                           const PlanOptions& options);

/// @return the same tree, or another of no more relays whose weakest link has more margin
GraphTree StrengthenTree(GraphTree tree, const LinkGraph& graph, const PlanOptions& options);

/// dB by which a link of the graph may fall short, if moving its ends could make that good
constexpr double MOST_SHORTFALL = 2;

} // namespace ns3::relay

#endif // RELAY_SPARSEST_TREE_H
