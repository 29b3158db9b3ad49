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

/// A link of a tree on a LinkGraph.
struct TreeLink
{
    uint32_t from;     //!< The vertex that sends
    uint32_t to;       //!< Its next hop
    float attenuation; //!< See LinkGraph::Link
};

/**
 * The places where something may stand, and the links between them that work. Its vertices are the
 * sinks, then the relays that stay where they are, as a Solution numbers them, and then the places
 * for further relays. All but those places are its *terminals*.
 *
 * Where kits are chosen, each source and each place has further vertices, its *variants*, one for
 * each other mast or antenna. A source's are linked to its terminal with no attenuation, and cost
 * what they add to its price. So the cheapest tree on the graph chooses them too.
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
     * @param kits those with which each place is a vertex, and each source too; or else none
     * @param most the greatest attenuation of a link to keep
     * @throws InputError if too many pairs of places are within range
     */
    LinkGraph(const Problem& problem,
              const std::vector<Place>& places,
              const std::vector<const Kit*>& kits,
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

    /// @return whether a vertex is a terminal, or a variant of one
    bool IsFixed(uint32_t vertex) const
    {
        return vertex < m_terminals || m_places[vertex].source;
    }

    const Place& GetPlace(uint32_t vertex) const
    {
        return m_places[vertex];
    }

    /// @return what a relay at a further place's vertex costs, which is at least 1
    uint32_t GetCost(uint32_t vertex) const
    {
        return m_costs[vertex];
    }

    /// @return about what the cheapest relay costs; 1 where all cost the same
    uint32_t GetUnitCost() const
    {
        return m_unitCost;
    }

    /// @return the next of the vertices at one place or source, which form a ring
    uint32_t GetVariant(uint32_t vertex) const
    {
        return m_variants[vertex];
    }

    /// @return whether there were too many places for each to have every variant
    bool IsThinned() const
    {
        return m_isThinned;
    }

    /// @return the radio's range in metres, between the best antennas
    double GetRange() const
    {
        return m_range;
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
    /**
     * @param each about how many a further place may have
     * @return the most metres by which one is above or below its first vertex
     */
    double AddVariants(const std::vector<const Kit*>& kits, double each);

    /// @param variantOf a vertex at the same place, if there is one
    void AddVertex(const Place& place, std::optional<uint32_t> variantOf);

    /// Add to a list the links that work between two places' variants.
    void MeasureVariants(uint32_t a, uint32_t b, std::vector<TreeLink>& links) const;

    /// Give each link its other end's view, and sort them all.
    void Mirror();

    const Problem& m_problem;
    double m_most;
    double m_greatestGain;
    double m_range; //!< Metres
    double m_reach; //!< Likewise
    uint32_t m_unitCost;
    uint32_t m_sinks;
    uint32_t m_terminals;
    std::vector<Place> m_places;
    std::vector<uint32_t> m_costs;
    std::vector<uint32_t> m_variants;
    std::vector<std::vector<Link>> m_links;
    bool m_isThinned{false};
    double m_work{0};
};

/// Each host and relay with its next hop, after that of the next hop itself.
using GraphTree = std::vector<TreeLink>;

/// @return the sum of LinkGraph::GetCost over a tree
uint32_t GetCost(const LinkGraph& graph, const GraphTree& tree);

/// @return a tree as a solution of a problem that has the graph's site. Of several variants that it
/// uses at one place the dearest is taken, so some links may not work
Solution ToSolution(const Problem& problem, const LinkGraph& graph, const GraphTree& tree);

} // namespace ns3::relay

#endif // RELAY_LINK_GRAPH_H
