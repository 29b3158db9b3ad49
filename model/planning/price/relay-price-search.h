// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PRICE_SEARCH_H
#define RELAY_PRICE_SEARCH_H

#include "relay-kit-graph.h"
#include "relay-price-annealer.h"

#include <functional>

namespace ns3::relay
{

/// @return the options, with a lifetime to reach in place of any budget of relays
PlanOptions WithTarget(PlanOptions options, double lifetime);

/**
 * The search for a problem whose relays differ in price. Annealing chooses places, routes and kits
 * together. It starts from a KitGraph's plans or, in the open, from brief plans for one kit each.
 *
 * The kit that promises most is also planned for alone, just as if it were the only one, and
 * annealing starts from that plan too. So where mixing saves nothing, it loses nothing either.
 */
class PriceSearch
{
  public:
    /// Plans for a kit alone. @throws InputError if it finds no plan
    using PlanAlone = std::function<Deployment(const Kit& kit, const PlanOptions& options)>;

    /// The arguments must outlive this.
    PriceSearch(const Problem& problem, const PlanOptions& options, PlanAlone planAlone);

    /**
     * @return the cheapest plan that was found to last so long
     * @throws InputError if none was
     */
    JudgedSolution FindCheapest(double lifetime);

    /**
     * @return the longest-lived plan that was found within the problem's budgets, and of those the
     *         cheapest; or else the cheapest of all, which is over them
     * @throws InputError if none connects the site
     */
    JudgedSolution FindLongestLived();

    const Places& GetPlaces() const
    {
        return *m_room.places;
    }

  private:
    /// @return the plan for a kit alone, if there is one
    std::optional<JudgedSolution> TryAlone(const Kit* kit, const PlanOptions& options);

    /// @return brief plans for each kit alone that has one, the cheapest kit's first
    std::vector<JudgedSolution> TryEach(PlanOptions options);

    /// @return the kit on which a plan spends most, at further relays if it has any
    const Kit* FindFavourite(const Solution& solution) const;

    /// @return a KitGraph's plans, if the site has one
    std::vector<JudgedSolution> Sketch(double lifetime, double share) const;

    /**
     * Anneal from each of some starts, and then again from the best.
     * @param share of the usual work, for all of that
     * @param [in,out] best the cheapest plan that lasts so long
     */
    void Cheapen(const std::vector<JudgedSolution>& starts,
                 double lifetime,
                 double share,
                 std::optional<JudgedSolution>& best);

    /// @return the cheapest plan that was found, whatever its lifetime
    std::optional<JudgedSolution> FindCheapestOfAll();

    [[noreturn]] void Refuse() const;

    bool IsAffordable(const JudgedSolution& plan) const;

    /// Try for longer and longer lifetimes within the budgets.
    void Lengthen(JudgedSolution& best);

    /// Take out what a plan can do without, and give its weakest link what margin is free.
    void Finish(JudgedSolution& best, double lifetime) const;

    double GetWork(const JudgedSolution& plan) const;

    const Problem& m_problem;
    const PlanOptions& m_options;
    PlanAlone m_planAlone;
    const SitePlaces m_room;
    std::optional<KitGraph> m_graph;
    std::string m_failure; //!< Why the last plan for a kit alone was not found
    uint64_t m_runs{0};    //!< Of annealing, each of which has its own random numbers
};

} // namespace ns3::relay

#endif // RELAY_PRICE_SEARCH_H
