// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_KIT_GRAPH_H
#define RELAY_KIT_GRAPH_H

#include "relay-link-graph.h"
#include "relay-site-places.h"

namespace ns3::relay
{

/**
 * Where the search for a price starts on a terrain, on candidates or among built relays. Each place
 * is a vertex once for each mast and antenna, so the cheapest tree chooses places and kits at once.
 * The Router then lays its chains for a lifetime, and pays for the batteries that they need.
 */
class KitGraph
{
  public:
    /**
     * The problem's site and model must outlive this.
     * @throws InputError if some source cannot be connected
     */
    KitGraph(const Problem& problem, const PlanOptions& options);

    /// @return plans that last about so long, and come near the problem's chance; none if the graph
    /// lacks some kits at some places, and does not connect the site
    std::vector<Deployment> Sketch(double lifetime, double effort) const;

  private:
    const Requirements m_required;
    const Problem m_plain;
    const SitePlaces m_room;
    const std::vector<const Kit*> m_kits; //!< One for each mast and antenna
    LinkGraph m_graph;
    GraphTree m_cheapest;
};

} // namespace ns3::relay

#endif // RELAY_KIT_GRAPH_H
