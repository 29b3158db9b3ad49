// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FREE_SEARCH_H
#define RELAY_FREE_SEARCH_H

#include "relay-open-places.h"
#include "relay-polish.h"
#include "relay-tree-counter.h"

namespace ns3::relay
{

/**
 * The search in the open. A TreeCounter finds a tree and its whole numbers of relays, by costs that
 * depend on a hop's length and flow alone. Its relays are then laid out, and improved one by one
 * where those costs were not the whole truth. Last, the plan gets what margin is to be had for
 * free.
 */
class FreeSearch : public Search
{
  public:
    /// The arguments must outlive this.
    FreeSearch(const Problem& problem,
               const OpenGround& ground,
               const Tree& start,
               const PlanOptions& options);

    Placement PlaceWithin(uint32_t budget) override;
    std::optional<JudgedPlan> Propose(double lifetime) override;

    const Places& GetPlaces() const
    {
        return m_places;
    }

  protected:
    /// Improve a deployment that was made in some other way, as one of its own would be.
    JudgedPlan Finish(const Deployment& deployment, uint32_t budget) const;

  private:
    /// @return whether moving single relays may gain on what the tree's costs could see
    bool IsWorthAnnealing(const Solution& solution) const;
    double GetAnnealingWork(const Solution& solution) const;
    /// Anneal for the longest life within a budget. Each round draws other random numbers.
    void Improve(Solution& solution, uint32_t budget, int round = 0) const;
    /// Take relays out of a dense plan, for as long as annealing keeps it to a drain.
    void ThinDense(Solution& solution, double mostDrain) const;
    /**
     * @param counted what the solution was laid out from, if anything
     * @param lifetime seconds that margin must not take it below
     */
    JudgedPlan Finish(Solution solution,
                      const CountedTree* counted,
                      uint32_t budget,
                      double lifetime) const;
    /// Try trees with fewer relays, if the schedule costs a plan more than the search reckoned.
    void Retreat(JudgedPlan& best, double drain, uint32_t budget) const;
    /// @return whether the tree's costs are the true ones, so that its limits are too
    bool IsExact() const;

    const Problem& m_problem;
    const OpenGround& m_ground;
    const PlanOptions& m_options;
    TreeCounter m_counter;
    const ChainPricer& m_pricer;
    OpenPlaces m_places;
    bool m_hasSupplies; //!< Whether any source's relay has its own
};

} // namespace ns3::relay

#endif // RELAY_FREE_SEARCH_H
