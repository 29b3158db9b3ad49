// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CONNECTOR_H
#define RELAY_CONNECTOR_H

#include "relay-fewest-join.h"

namespace ns3::relay
{

/**
 * Looks for the fewest relays that connect every source to a sink, whatever their batteries. Each
 * step takes a part of a tree away, and joins what is left again with the fewest that can do it.
 * Where relays differ in LinkGraph::GetCost, "fewest" means cheapest.
 */
class Connector
{
  public:
    /// @param graph must outlive this, and may grow meanwhile
    explicit Connector(const LinkGraph& graph);

    /// @return for each vertex, whether any relays could connect it to a sink
    std::vector<bool> FindReachable() const;

    /// @return a first tree, which joins the nearest source again and again; each must be reachable
    GraphTree ConnectGreedily();

    /**
     * Try to do with fewer relays near a link of the tree.
     *
     * @param groups the most parts into which the tree may fall
     * @param limit of any new link, which may be beyond the budget
     * @param saving the cost that must be saved; with none, an equal tree may come back
     * @return the new tree, if there is one
     */
    std::optional<GraphTree> Rejoin(const GraphTree& tree,
                                    size_t link,
                                    size_t groups,
                                    const LinkLimit& limit,
                                    uint32_t saving);

    /// @return the tree on these further relays whose weakest link is strongest; they must connect
    GraphTree SpanRelays(const std::vector<uint32_t>& relays) const;

    /// @return the parts into which a tree falls without any of its further relays
    std::vector<std::vector<uint32_t>> GroupTerminals() const;

    /// @return the steps taken so far, roughly in nanoseconds
    double GetWork() const;

  private:
    /// @return the links between these vertices that keep to a limit
    std::vector<TreeLink> ListLinksAmong(const std::vector<uint32_t>& vertices,
                                         const LinkLimit& limit) const;
    /// @return the tree of these links whose weakest is strongest, without relays that lead nowhere
    GraphTree Span(std::vector<TreeLink> links) const;
    /// @return the tree's further relays, those nearest along it to a link first
    std::vector<uint32_t> SortFrom(const GraphTree& tree, size_t link);
    /// @return the places where relays that stand in for these could be of use
    std::vector<uint32_t> ListPlacesNear(const std::vector<uint32_t>& vertices,
                                         const std::vector<uint32_t>& taken,
                                         bool isEverywhere) const;

    const LinkGraph& m_graph;
    SearchRandom m_random{300};
    mutable double m_work{0};
};

/// @return the relays of a tree that host no source
size_t CountFurtherRelays(const LinkGraph& graph, const GraphTree& tree);

} // namespace ns3::relay

#endif // RELAY_CONNECTOR_H
