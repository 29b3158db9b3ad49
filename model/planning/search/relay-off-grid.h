// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OFF_GRID_H
#define RELAY_OFF_GRID_H

#include "relay-ground-places.h"
#include "relay-link-graph.h"

namespace ns3::relay
{

/// What came of moving a tree's relays.
struct Mending
{
    std::vector<Place> places;   //!< Of its further relays; one that has moved has no vertex
    std::vector<uint32_t> stuck; //!< The vertices at the ends of the links that still lose too much
};

/**
 * Move the relays near a tree's links that lose too much, until none does.
 *
 * Each round offers each of those relays some places round its own. The best choice for all of them
 * together follows by dynamic programming from the leaves, since a link depends only on its two
 * ends. So relays can move jointly, where a step of any one alone would break a link.
 *
 * @param [in,out] work gains the steps that were taken, roughly in nanoseconds
 */
Mending MendOffGrid(const GraphTree& tree,
                    const LinkGraph& graph,
                    const GroundPlaces& ground,
                    SearchRandom& random,
                    double& work);

} // namespace ns3::relay

#endif // RELAY_OFF_GRID_H
