// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_GRAPH_H
#define RELAY_LINK_GRAPH_H

#include "relay-solution.h"

#include "ns3/relay-planner.h"

#include <cstdint>
#include <vector>

namespace ns3::relay
{

constexpr double MAX_GRAPH_PAIRS = 4e7; //!< The most pairs of places that are within range

/**
 * The places where something may stand, and the links between them that work. Its vertices are the
 * sinks, then the relays that stay where they are, as a Solution numbers them, and then the places
 * for further relays. All but those places are its *terminals*.
 */
class LinkGraph
{
  public:
    /// One end's view of a link.
    struct Link
    {
        uint32_t to;       //!< A vertex
        float attenuation; //!< As LinkModel gives it, rounded up
    };

    /**
     * @param problem must outlive this
     * @param most the greatest attenuation of a link to keep
     * @throws InputError if too many pairs of places are within range
     */
    LinkGraph(const Problem& problem,
              const std::vector<Place>& places,
              double most,
              const PlanOptions& options);

    /// Add a place and its links. @return its vertex
    uint32_t Add(const Place& place);
    /// Give each relay of a solution its vertex, and add those that stand at none. Commits.
    void Locate(Solution& solution);

    const Problem& GetProblem() const
    {
        return m_problem;
    }

    uint32_t GetSize() const
    {
        return m_places.size();
    }

    /// @return the number of sinks, which is the first host's vertex
    uint32_t GetSinks() const
    {
        return m_sinks;
    }

    /// @return the number of terminals, which is the first further place's vertex
    uint32_t GetTerminals() const
    {
        return m_terminals;
    }

    const Place& GetPlace(uint32_t vertex) const
    {
        return m_places[vertex];
    }

    /// @return a vertex's links, the least attenuation first
    const std::vector<Link>& GetLinks(uint32_t vertex) const
    {
        return m_links[vertex];
    }

    /// @return the attenuation between any two places, rounded up; infinite if it is past `most`
    float Measure(const Place& a, const Place& b, double most) const;

    /// @return the links that were measured since it was made, as work, roughly in nanoseconds
    double GetWork() const
    {
        return m_work;
    }

  private:
    const Problem& m_problem;
    double m_most;
    double m_reach; //!< Metres
    uint32_t m_sinks;
    uint32_t m_terminals;
    std::vector<Place> m_places;
    std::vector<std::vector<Link>> m_links;
    double m_work{0};
};

/// A link of a tree on a LinkGraph.
struct TreeLink
{
    uint32_t from;     //!< The vertex that sends
    uint32_t to;       //!< Its next hop
    float attenuation; //!< See LinkGraph::Link
};

/// Each host and relay with its next hop, after that of the next hop itself.
using GraphTree = std::vector<TreeLink>;

/// @return a tree as a solution of a problem that has the graph's site
Solution ToSolution(const Problem& problem, const LinkGraph& graph, const GraphTree& tree);

} // namespace ns3::relay

#endif // RELAY_LINK_GRAPH_H
