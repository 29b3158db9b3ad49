// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_COUNT_SEARCH_H
#define RELAY_COUNT_SEARCH_H

#include "relay-edge-counts.h"
#include "relay-junction-placer.h"
#include "relay-regrafter.h"
#include "relay-roadmap.h"

namespace ns3::relay
{

/// Anneals a tree's shape, junctions and counts together, for the fewest relays at one drain.
class CountSearch
{
  public:
    /// @param roadmap null on open ground. It and the random numbers must outlive this.
    CountSearch(const Tree& tree,
                const ChainPricer& pricer,
                const Roadmap* roadmap,
                SearchRandom& random);
    CountSearch(const CountSearch&) = delete;
    CountSearch& operator=(const CountSearch&) = delete;

    /// Go on from this tree, exactly as it is, at this drain.
    void Reset(const Tree& tree, double drain);
    /// Move junctions off forbidden ground, and lead blocked edges round their obstacles.
    void RouteAll();
    /// Place all junctions afresh, for the tree's present shape.
    void PlaceAll(bool relax);
    /// Try one move. The temperature is in relays.
    void Step(double temperature);

    const EdgeCounts& GetCounts() const;
    const Tree& GetTree() const;
    /// Whether the tree is feasible with this many relays.
    bool Fits(double relays) const;
    /// A measure of time that is the same on every machine.
    double GetWork() const;

  private:
    int PickVertex();
    bool Regraft(int vertex, double allowance, double temperature);
    /// Replace the bends above a vertex by those of the roadmap's route.
    void Reroute(int vertex);
    void Route(int vertex, double hop);
    void RouteIfBlocked(int vertex);
    double GetHop(int vertex) const;
    void AddBend(int vertex);
    /// Keep the edits and their counts, or undo both.
    void EndMove(bool keep);

    Tree m_tree;
    EdgeCounts m_counts;
    const Roadmap* m_roadmap;
    SearchRandom& m_random;
    Regrafter m_regrafter;
    JunctionPlacer m_placer;
    std::vector<int> m_infeasible; //!< Edges that were so when last listed
    uint64_t m_routingWork{0};
};

} // namespace ns3::relay

#endif // RELAY_COUNT_SEARCH_H
