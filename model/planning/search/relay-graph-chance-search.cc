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
constexpr double LEAST_GAIN =
    0.97; //!< Two prices in a row that leave more of the risk end the rise

} // namespace

GraphChanceSearch::GraphChanceSearch(const Problem& problem,
                                     Search& plain,
                                     const Places& places,
                                     LinkGraph& graph,
                                     const PlanOptions& options)
    : ChanceSearch(problem, plain, places, options),
      m_graph(graph),
      m_chance(problem.requirements.chance.value()),
      m_effort(options.effort)
{
}

std::vector<Deployment>
GraphChanceSearch::Vary(const Deployment& plain, double lifetime)
{
    const JudgedSolution start(Solution(m_graph.GetProblem(), plain));
    Solution solution = start.solution;
    solution.RemoveBackups();
    m_graph.Locate(solution);
    SearchRandom random(307);
    Router router(m_graph, random);
    const Goal goal{Objective::RISK, MAX_RELAYS, start.GetDrainFor(lifetime) * (1 + 1e-9)};
    std::vector<Deployment> plans;
    double risk = INFINITY;
    int fruitless = 0;
    for (double price = FIRST_PRICE; risk > ToRisk(m_chance) && fruitless < 2;
         price *= PRICE_GROWTH)
    {
        const double before = std::exchange(
            risk,
            router.Secure(solution,
                          goal,
                          price,
                          m_effort * std::min(RELAY_WORK * solution.GetRelayCount(), MOST_WORK)));
        fruitless = risk < LEAST_GAIN * before ? 0 : fruitless + 1;
        Solution whole = solution;
        if (fruitless == 0 && AddSpares(whole, m_graph))
        {
            plans.push_back(whole.ToDeployment());
        }
    }
    return plans;
}

} // namespace ns3::relay
