// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHANCE_FRONT_H
#define RELAY_CHANCE_FRONT_H

#include "relay-polish.h"

#include <map>
#include <set>

namespace ns3::relay
{

/**
 * The likeliest plan that was found for each of some budgets, all of which last as long. Each is
 * annealed from one with a few relays more or fewer, so one search gives the price of any chance.
 */
class ChanceFront
{
  public:
    /**
     * The places and the options must outlive this.
     * @param lifetime seconds that each plan must last
     */
    ChanceFront(const Places& places, double lifetime, const PlanOptions& options);

    /// Keep a plan as it is. @return the best of that budget so far, which may not last
    const JudgedSolution& Keep(JudgedSolution plan, size_t budget);

    /**
     * Anneal a solution for the least risk, with the powers that the lifetime leaves, and keep it.
     *
     * @param budget relays, of which it may have more or fewer
     * @param share of the usual work
     * @return as for Keep
     */
    const JudgedSolution& Add(const JudgedSolution& from, size_t budget, double share);

    /// Try a budget from a plan with more relays, if there is one. @return as for Add
    const JudgedSolution& Try(size_t budget, double share);

    /**
     * Try budgets until the fewest relays for a chance are known.
     * @param precision the share of them to which that is, if it is more than one relay
     * @return as GetFewest does
     */
    const JudgedSolution* Narrow(double chance, double precision, double share);

    /**
     * Anneal the likeliest plan for longer, with a few more relays, while that helps. The bold
     * steps of Narrow can end in worse plans than they start from, which is no ground for a
     * refusal.
     * @return whether some plan now has the chance
     */
    bool Persist(double chance);

    /// @return the plan of fewest relays that lasts and has a chance; null if there is none
    const JudgedSolution* GetFewest(double chance) const;
    /// @return the likeliest plan within a budget that lasts; null if none does
    const JudgedSolution* GetLikeliest(size_t most = MAX_RELAYS) const;
    /// @return whether no schedule was found for the greatest budget that was tried
    bool LacksSchedules() const;

  private:
    bool Lasts(const JudgedSolution& plan) const;
    /// @return its chance, or 0 if it does not last
    double GetChance(const JudgedSolution& plan) const;
    /// Try more and more relays, until a plan has a chance or they no longer help.
    void Ascend(double chance, double share);
    /// @return the next budget to try below the fewest relays that have one, if any is worth it
    std::optional<size_t> ChooseFewer(const JudgedSolution& enough,
                                      double chance,
                                      double precision) const;

    const Places& m_places;
    double m_lifetime;
    const PlanOptions& m_options;
    SearchRandom m_random{600};
    std::map<size_t, JudgedSolution> m_plans; //!< By budget
    std::set<size_t> m_descended;             //!< The budgets that were tried from more relays
};

} // namespace ns3::relay

#endif // RELAY_CHANCE_FRONT_H
