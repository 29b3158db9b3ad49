// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHANCE_SEARCH_H
#define RELAY_CHANCE_SEARCH_H

#include "relay-chance-front.h"

namespace ns3::relay
{

inline constexpr std::array PRICED_CHANCES{0.5, 0.8, 0.9, 0.95, 0.99}; //!< Besides the required one

/**
 * The search for a problem that requires a chance. It starts from a plan that another search makes
 * for the lifetime alone, and buys the chance where that is cheapest: with power, a better place, a
 * backup or a further relay.
 */
class ChanceSearch : public Search
{
  public:
    /**
     * The arguments must outlive this.
     * @param plain a search for the same problem without the chance
     */
    ChanceSearch(const Problem& problem,
                 Search& plain,
                 const Places& places,
                 const PlanOptions& options);

    Placement PlaceWithin(uint32_t budget) override;
    std::optional<JudgedPlan> Propose(double lifetime) override;
    std::vector<ChancePrice> PriceChances(JudgedPlan& chosen) override;

  protected:
    /**
     * @return a better start than the plain search's, if there is one
     * @param budget the most relays, or else none
     */
    virtual std::optional<Deployment> Sketch(std::optional<uint32_t> budget, double lifetime);

    /// @return further starts that are made from the plain search's plan
    virtual std::vector<Deployment> Vary(const Deployment& plain, double lifetime);

    const Problem& m_problem;
    const PlanOptions& m_options;
    const double m_chance; //!< That is required

  private:
    /// What has been tried within a budget.
    struct Attempts
    {
        std::optional<JudgedSolution> best; //!< The longest-lived that has the chance
        std::optional<JudgedSolution> last;
    };

    JudgedSolution Adopt(const Deployment& deployment) const;
    /// @return plans that last so long, among them the fewest for the chance
    ChanceFront FindFront(double lifetime);
    /// @throws InputError with the best chance that a front has, and what would help
    [[noreturn]] void Refuse(const ChanceFront& front, double lifetime) const;
    Placement LastLongest(uint32_t budget);
    /// Anneal a plan for a lifetime. @return whether it then has the chance too
    bool Reach(const JudgedSolution& from,
               uint32_t budget,
               double lifetime,
               Attempts& attempts) const;
    /// Without power levels: anneal, and lower all powers as far as the chance then allows, in
    /// turn.
    void BalancePowers(const Deployment& sketch, uint32_t budget, Attempts& attempts) const;
    /// Try for longer and longer lifetimes than that of the best plan so far.
    void Lengthen(uint32_t budget, Attempts& attempts) const;

    Search& m_plain;
    const Places& m_places;
    std::optional<ChanceFront> m_front;    //!< For the target, or the last budget's lifetime
    std::optional<ChanceFront> m_sparsest; //!< For any lifetime, once it has been needed
};

} // namespace ns3::relay

#endif // RELAY_CHANCE_SEARCH_H
