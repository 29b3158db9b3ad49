// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_GRAPH_H
#define RELAY_LINK_GRAPH_H

#include "ns3/relay-planner.h"

#include <cstdint>
#include <vector>

namespace ns3::relay
{

constexpr double MAX_GRAPH_PAIRS = 4e7; //!< The most pairs of places that are within range

/**
 * The places where something may stand, and the links between them that work. Its nodes are the
 * sinks, then a host for each source, and then the places for further relays.
 */
class LinkGraph
{
  public:
    /// One end's view of a link.
    struct Link
    {
        uint32_t to;  //!< A node
        float length; //!< As RadioProfile::GetLinkLength gives it, rounded up
    };

    /**
     * @param radio must outlive this
     * @param longest the length of the longest link to keep
     * @throws InputError if too many pairs of places are within range
     */
    LinkGraph(const Site& site,
              const std::vector<Candidate>& places,
              const RadioProfile& radio,
              double longest,
              const PlanOptions& options);

    /// Add a place and its links. @return its node
    uint32_t Add(const Candidate& place);

    uint32_t GetSize() const
    {
        return m_places.size();
    }

    /// @return the number of sinks, which is the first host's node
    uint32_t GetSinks() const
    {
        return m_sinks;
    }

    /// @return the number of sinks and hosts, which is the first further place's node
    uint32_t GetTerminals() const
    {
        return m_terminals;
    }

    const Candidate& GetPlace(uint32_t node) const
    {
        return m_places[node];
    }

    /// @return a node's links, the shortest first
    const std::vector<Link>& GetLinks(uint32_t node) const
    {
        return m_links[node];
    }

    /// @return the length of a link between any two points, rounded up; infinite if it is past
    /// `most`
    float Measure(const Vector& a, const Vector& b, double most) const;

  private:
    const RadioProfile& m_radio;
    double m_longest;
    uint32_t m_sinks;
    uint32_t m_terminals;
    std::vector<Candidate> m_places;
    std::vector<std::vector<Link>> m_links;
};

/// A link of a tree on a LinkGraph.
struct TreeLink
{
    uint32_t from; //!< The node that sends
    uint32_t to;   //!< Its next hop
    float length;  //!< See LinkGraph::Link
};

/// Each host and relay with its next hop, after that of the next hop itself.
using GraphTree = std::vector<TreeLink>;

/// @return the length of a tree's longest link
float GetLongestLink(const GraphTree& tree);

/**
 * @param site the graph's site
 * @return a tree as relays, in its order. One at a candidate is named after that.
 */
Deployment ToDeployment(const Site& site, const LinkGraph& graph, const GraphTree& tree);

/// Name the relays that have no name, and number those whose name is taken.
void NameRelays(Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_LINK_GRAPH_H
