// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SEARCH_H
#define RELAY_SEARCH_H

#include "relay-evaluator.h"
#include "relay-planner.h"

#include <optional>
#include <string>
#include <variant>

namespace ns3::relay
{

/// A plan, and what it really gives.
struct JudgedPlan
{
    Deployment deployment;
    Verdict verdict;
    std::string limit{}; //!< If it is known, a clause on why further relays would not help
};

/// The budget was too small.
struct TooFewRelays
{
    double needed;                  //!< The fewest that would do
    std::optional<double> chance{}; //!< If one is required, the best that the budget gives
};

using Placement = std::variant<JudgedPlan, TooFewRelays>; //!< What a budget comes to

constexpr double ANY_LIFETIME = 1e-9; //!< Seconds: the target of one who wants the fewest relays

/// @return what some options require
Requirements GetRequirements(const Site& site, const PlanOptions& options);

/// A way to place relays for one problem. Solve leads any of them to a budget or a target.
class Search
{
  public:
    virtual ~Search() = default;

    /**
     * @return the longest-lived plan that it finds within a budget, whatever was asked before
     * @throws InputError if no number of relays connects the site
     */
    virtual Placement PlaceWithin(uint32_t budget) = 0;

    /**
     * @return a plan from which to look for the fewest relays that last so long, if it can tell
     *         one. It may fall short, or have too many.
     * @throws InputError if it can show that no plan lasts so long
     */
    virtual std::optional<JudgedPlan> Propose(double lifetime);

    /**
     * @param chosen is replaced, if a better plan turns up meanwhile
     * @return its Plan::chancePrices, if it can tell them
     */
    virtual std::vector<ChancePrice> PriceChances(JudgedPlan& chosen);
};

/**
 * Meet a target by asking for budgets: by steps that double until one that lasts and one that does
 * not are known, and then by bisection. So the budget of one relay fewer has been tried and has
 * failed, unless the search proposed a plan of thousands.
 *
 * @param name the planner's, for messages
 * @throws InputError with a remedy, if no plan is found
 */
JudgedPlan ReachTarget(const Problem& problem,
                       Search& search,
                       const std::string& name,
                       double lifetime);

/**
 * Meet a problem's budget or target, and fill in the plan's deployment, budget, notes and prices.
 *
 * @param name the planner's, for messages
 * @param usualBudget for a problem that has neither
 * @throws InputError with a remedy, if no plan is found
 */
void Solve(const Problem& problem,
           Search& search,
           const std::string& name,
           uint32_t usualBudget,
           Plan& plan);

/**
 * Fill in Plan::unprotected.
 * @param search one for the same site without that requirement
 */
void AddUnprotectedPlan(Search& search, Plan& plan);

/// The share of the effort that goes into that plan, which only shows what survival costs
constexpr double UNPROTECTED_EFFORT = 0.2;

} // namespace ns3::relay

#endif // RELAY_SEARCH_H
