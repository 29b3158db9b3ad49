// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-graph-chance-search.h"

#include "relay-risk.h"
#include "relay-router.h"
#include "relay-spares.h"

namespace ns3::relay
{

namespace
{

constexpr double RELAY_WORK = 2e6; //!< For each relay, at each price; roughly in nanoseconds
constexpr double MOST_WORK = 2e9;
constexpr double FIRST_PRICE = 10; //!< Relays for a risk of 1
constexpr double PRICE_GROWTH = 2.5;
constexpr int HIGHER_PRICES = 3;
constexpr double LEFT_TO_BACKUPS = 3; //!< Times the risk that is allowed, which they will mend
/// Times the plain plan's relays, short of which a plan is much like it
constexpr double LEAST_MORE = 1.1;
constexpr double FINEST_STEP = 1.1; //!< Of the price
constexpr double COARSE_STEP = 1.5; //!< The same where backups may follow
/// Two prices in a row that leave more than this share of the risk end the rise
constexpr double LEAST_GAIN = 0.97;

} // namespace

GraphChanceSearch::GraphChanceSearch(const Problem& problem,
                                     Search& plain,
                                     const Places& places,
                                     LinkGraph& graph,
                                     const PlanOptions& options)
    : ChanceSearch(problem, plain, places, options),
      m_graph(graph)
{
}

std::vector<Deployment>
GraphChanceSearch::Vary(const Deployment& plain, double lifetime)
{
    const JudgedSolution start(Solution(m_graph.GetProblem(), plain));
    Solution solution = start.solution;
    solution.RemoveBackups();
    m_graph.Locate(solution);
    return LayForChance(m_problem.requirements,
                        m_graph,
                        std::move(solution),
                        plain.relays.size(),
                        start.GetDrainFor(lifetime) * (1 + 1e-9),
                        m_options.effort);
}

std::vector<Deployment>
LayForChance(const Requirements& required,
             const LinkGraph& graph,
             Solution solution,
             size_t plainRelays,
             double mostDrain,
             double effort)
{
    const bool hasBackups = required.choosesBackups;
    const double chance = required.chance.value();
    effort /= hasBackups ? 2 : 1;
    SearchRandom random(307);
    Router router(graph, random);
    const Goal goal{Objective::RISK, MAX_RELAYS, mostDrain};
    std::vector<Deployment> plans;
    const auto lay = [&](double price, double share = 1) {
        const double work =
            share * effort * std::min(RELAY_WORK * solution.GetRelayCount(), MOST_WORK);
        const double risk = router.Secure(solution, goal, price, work);
        if (Solution whole = solution;
            AddSpares(whole, graph) &&
            (!hasBackups || whole.GetRelayCount() > LEAST_MORE * plainRelays))
        {
            plans.push_back(whole.ToDeployment());
        }
        return risk;
    };
    // Where the chance more than doubles the relays, backups do far better than these can.
    const auto isContender = [&] {
        return !hasBackups || solution.GetRelayCount() <= 2 * plainRelays;
    };
    double price = FIRST_PRICE;
    double risk = lay(price);
    for (int fruitless = 0;
         risk > ToRisk(chance) * (isContender() ? 1 : LEFT_TO_BACKUPS) && fruitless < 2;)
    {
        const double before = std::exchange(risk, lay(price *= PRICE_GROWTH));
        fruitless = risk < LEAST_GAIN * before ? 0 : fruitless + 1;
    }
    // Otherwise one may be the answer, so the price at which they just do is sought.
    for (double step = std::sqrt(PRICE_GROWTH);
         isContender() && step > (hasBackups ? COARSE_STEP : FINEST_STEP);
         step = std::sqrt(step))
    {
        risk = lay(price *= risk > ToRisk(chance) ? step : 1 / step);
    }
    // Annealing alone would overstate what a higher chance takes.
    for (int step = 0; !hasBackups && step < HIGHER_PRICES && risk > ToRisk(PRICED_CHANCES.back());
         ++step)
    {
        risk = lay(price *= PRICE_GROWTH * PRICE_GROWTH, 0);
    }
    return plans;
}

} // namespace ns3::relay
