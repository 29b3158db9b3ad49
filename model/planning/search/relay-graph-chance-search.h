// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GRAPH_CHANCE_SEARCH_H
#define RELAY_GRAPH_CHANCE_SEARCH_H

#include "relay-chance-search.h"
#include "relay-link-graph.h"

namespace ns3::relay
{

/**
 * The search for a chance on places and links. Strong links often take other ways through the hills
 * than the fewest do, which single moves would not find. So the Router lays the plain plan's chains
 * again, for ever higher prices of risk, and annealing starts from each result.
 */
class GraphChanceSearch : public ChanceSearch
{
  public:
    /**
     * The arguments must outlive this.
     * @param plain a search on the graph, for the graph's own problem
     */
    GraphChanceSearch(const Problem& problem,
                      Search& plain,
                      const Places& places,
                      LinkGraph& graph,
                      const PlanOptions& options);

  private:
    std::vector<Deployment> Vary(const Deployment& plain, double lifetime) override;

    LinkGraph& m_graph;
};

/**
 * @param solution one without backups, as for Router::Secure
 * @param plainRelays those that it had with any backups
 * @return its chains laid again for ever higher prices of risk, until they have the chance
 */
std::vector<Deployment> LayForChance(const Requirements& required,
                                     const LinkGraph& graph,
                                     Solution solution,
                                     size_t plainRelays,
                                     double mostDrain,
                                     double effort);

} // namespace ns3::relay

#endif // RELAY_GRAPH_CHANCE_SEARCH_H
