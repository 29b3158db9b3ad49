// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-kit-graph.h"

#include "relay-graph-chance-search.h"
#include "relay-polish.h"
#include "relay-router.h"
#include "relay-spares.h"
#include "relay-sparsest-tree.h"

#include "ns3/relay-error.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// Links grow with the square of these. Annealing still has every kit.
constexpr size_t MOST_VARIANTS = 4;

constexpr int ROUTINGS = 6; //!< From the cheapest tree, each in another order

/// @return for each mast and antenna, the cheapest kit that could forward the slowest source
std::vector<const Kit*>
ChooseVariants(const Problem& problem)
{
    const auto& sources = problem.site.sources;
    const auto slowest = std::min_element(sources.begin(), sources.end(), [](auto& a, auto& b) {
        return a.rate < b.rate;
    });
    const Traffic traffic = problem.access.GetTraffic(slowest->rate);
    const HopCost hop = problem.access.GetHopCost(0);
    const double watts =
        problem.access.GetIdlePower() + hop.GetSenderDrain(traffic) + hop.GetReceiverDrain(traffic);
    const double mostDrain =
        problem.radio.battery / problem.requirements.lifetime.value_or(ANY_LIFETIME);

    const Equipment& equipment = problem.equipment;
    std::vector<const Kit*> kits;
    for (const Kit* kit : equipment.GetKits())
    {
        if (std::none_of(kits.begin(), kits.end(), [&](const Kit* other) {
                return equipment.HaveSameLinks(*kit, *other);
            }))
        {
            kits.push_back(equipment.FitSupply(equipment.Fit({}, kit), watts, mostDrain).kit);
        }
    }
    std::vector<const Kit*> chosen;
    for (size_t i = 0, count = std::min(kits.size(), MOST_VARIANTS); i < count; ++i)
    {
        chosen.push_back(kits[i * (kits.size() - 1) / std::max<size_t>(1, count - 1)]);
    }
    return chosen;
}

} // namespace

KitGraph::KitGraph(const Problem& problem, const PlanOptions& options)
    : m_required(problem.requirements),
      m_plain(problem.site, problem.model, m_required.GetPlain()),
      m_room(m_plain),
      m_kits(ChooseVariants(m_plain)),
      m_graph(m_plain, m_room.Choose(options.effort, m_kits.size()), m_kits, m_room.most, options)
{
    try
    {
        ReachEverySource(m_graph, m_room.ground);
    }
    catch (const InputError&)
    {
        // The kit that would do may be missing from the one place where it would.
        if (m_graph.IsThinned() || m_kits.size() == MOST_VARIANTS)
        {
            return;
        }
        throw;
    }
    m_cheapest = FindSparsestTree(m_graph, m_room.ground, options);
}

std::vector<Deployment>
KitGraph::Sketch(double lifetime, double effort) const
{
    if (m_cheapest.empty())
    {
        return {};
    }
    const JudgedSolution start(ToSolution(m_plain, m_graph, m_cheapest));
    const Goal goal{Objective::PRICE, MAX_RELAYS, start.GetDrainLimit(lifetime)};
    SearchRandom random(800);
    Router router(m_graph, random);
    std::optional<Solution> best;
    for (int routing = 0; routing < std::ceil(ROUTINGS * std::min(effort, 4.0)); ++routing)
    {
        Solution solution = start.solution;
        if (router.Route(solution, goal) && (!best || solution.GetOutlay() < best->GetOutlay()))
        {
            best = std::move(solution);
        }
    }
    std::vector<Deployment> plans;
    if (best && m_required.chance)
    {
        plans =
            LayForChance(m_required, m_graph, *best, best->GetRelayCount(), goal.mostDrain, effort);
    }
    Solution plain = best.value_or(start.solution);
    AddSpares(plain, m_graph);
    plans.push_back(plain.ToDeployment());
    return plans;
}

} // namespace ns3::relay
