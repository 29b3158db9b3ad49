// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LADDER_H
#define RELAY_LADDER_H

#include "relay-link-graph.h"
#include "relay-polish.h"

#include <deque>
#include <map>

namespace ns3::relay
{

/**
 * The search on places and links. It starts from the fewest relays, and raises the budget a *rung*
 * at a time. At each it improves the plan of the rung before: the Router lays whole chains anew,
 * and annealing then moves single relays. The evaluator judges the result, and the next rung starts
 * from the best so far.
 *
 * The rungs do not depend on what is asked, which only says where to stop. So a larger budget never
 * gives a shorter life, and a target takes the first rung that reaches it. Rungs are one relay
 * apart until there are many; a budget between two is one more step from the lower.
 */
class Ladder : public Search
{
  public:
    /**
     * The arguments must outlive this.
     * @param graph gains the places that are found off its grid
     */
    Ladder(const Problem& problem,
           LinkGraph& graph,
           const Places& places,
           const GraphTree& sparsest,
           const PlanOptions& options);

    Placement PlaceWithin(uint32_t budget) override;
    std::optional<JudgedPlan> Propose(double lifetime) override;

  private:
    /// What one rung hands to the next.
    struct Climber
    {
        Solution current; //!< The best by its own reckoning
        /// Better ones that had too many relays, by their count
        std::map<size_t, Solution> ahead{};
        double gain{0.4}; //!< The share of the lifetime that the router tries for

        /// Keep a solution for a later rung, if it is the best of its count.
        void KeepAhead(const Solution& solution);
    };

    /// The best plan up to a budget.
    struct Rung
    {
        uint32_t budget;
        JudgedSolution best;
    };

    Solution MakeStart(const GraphTree& sparsest);
    double GetWork(size_t relays) const;
    void Route(Climber& climber, uint32_t budget, double work, SearchRandom& random) const;
    JudgedSolution Improve(Climber& climber, uint32_t budget, double work) const;
    /// Go to the next rung.
    void Climb();
    /// @return whether the last rungs have shown that further relays do not help
    bool IsAtTop() const;

    const Problem& m_problem;
    LinkGraph& m_graph;
    const Places& m_places;
    const PlanOptions& m_options;
    bool m_polishes;        //!< Whether its plans are final, and so worth the last of their margin
    JudgedSolution m_start; //!< The fewest relays that were found, with the most margin
    Climber m_climber;
    std::deque<Rung> m_rungs; //!< The last few that gained
    uint32_t m_reached{0};    //!< The budget of the last rung
    uint32_t m_next;          //!< That of the next
    int m_fruitless{0};       //!< Rungs in a row
};

} // namespace ns3::relay

#endif // RELAY_LADDER_H
