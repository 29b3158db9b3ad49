// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LAYOUT_H
#define RELAY_LAYOUT_H

#include "relay-geometry.h"

#include "ns3/relay-deployment.h"

#include <vector>

namespace ns3::relay
{

/// The relays along one edge of a tree whose vertices are numbered sources, sinks, others.
struct Chain
{
    int parent{-1};            //!< The vertex where the edge ends; negative if there is no edge
    std::vector<Point> relays; //!< From the edge's start; none if the parent's relay serves
};

/// Name and link the relays of a chain for each vertex.
Deployment LayOut(const Site& site, const std::vector<Chain>& chains);

} // namespace ns3::relay

#endif // RELAY_LAYOUT_H
