// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DRAIN_SEARCH_H
#define RELAY_DRAIN_SEARCH_H

#include "relay-count-search.h"
#include "relay-tasks.h"

#include <functional>
#include <optional>

namespace ns3::relay
{

/// A tree, and what it takes.
struct CountedTree
{
    Tree tree;
    double drain;  //!< Watts that no relay exceeds, idle power aside
    double relays; //!< A whole number
    bool feasible;
};

/// What all runs of the search on one site share. What it refers to must outlive them.
struct DrainProblem
{
    const ChainPricer& pricer;
    const Roadmap* roadmap; //!< Null on open ground
    double leastDrain;      //!< Below this, further relays no longer help
    double greatestDrain;   //!< Above this, only the maximum range limits a hop
    double effort;
};

/**
 * Push a limit as far as it goes, by steps that grow fourfold until one fails and then halve.
 * @param take tries a step from where the last good one ended, and says whether it was good
 */
void Gallop(double step, double shortest, double longest, const std::function<bool(double)>& take);

/// One run of the search, for the drain or the count. It depends on its number, never on time.
class DrainSearch
{
  public:
    DrainSearch(const DrainProblem& problem, const Tree& start, size_t run, TaskProgress& progress);

    /// Before a search from the start: keep each sink's flow within a limit, as far as it can be.
    void LimitSinks(double flow);

    /// The start as it is, routed for the longest hops, and annealed if asked.
    CountedTree Connect(bool anneal);
    /// The fewest relays at this drain, or else the tree that came nearest to feasible.
    CountedTree MinimizeRelays(double drain);
    /// The least drain with this many relays; nothing if no shape near the start's fits in them.
    std::optional<CountedTree> MinimizeDrain(double relays);
    /// The same, from a solution that is known to fit.
    CountedTree MinimizeDrainFrom(const CountedTree& start, double relays);

    /// A tree that fits the start's relays and drain, found in this share of the usual work.
    std::optional<CountedTree> Refit(const CountedTree& start, double share);

  private:
    /// Anneal the continuous tree under the true cost law, steering the drain to meet any count.
    double AnnealShape(double drain, std::optional<double> relays);
    CountedTree Snapshot() const;
    /// Whether the tree's shape can be made to fit at this drain. It leaves the search there.
    bool TryToFit(const Tree& tree, double drain, double relays, bool relax);
    /// Lower the drain for as long as the shape fits, to within a fraction.
    void LowerDrain(CountedTree& best, double relays, double precision, bool relax);
    /// Anneal at the solution's drain, and keep what takes fewer relays.
    void ReduceRelays(CountedTree& best, double work);
    /// The schedule for annealing the counts.
    Cooling MakeCooling(double work) const;

    const DrainProblem& m_problem;
    Tree m_tree; //!< The continuous tree
    SearchRandom m_random;
    CountSearch m_search;
    TaskProgress& m_progress;
    /// Falls from 1 as sites grow: on a large one, the shape leaves more to gain than the rounding.
    double m_countShare;
    double m_work; //!< What annealing the counts may take
};

} // namespace ns3::relay

#endif // RELAY_DRAIN_SEARCH_H
