// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-graph-planner.h"

#include "relay-count-bound.h"
#include "relay-graph-chance-search.h"
#include "relay-ladder.h"
#include "relay-risk-search.h"
#include "relay-site-places.h"
#include "relay-sparsest-tree.h"
#include "relay-text.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <chrono>

namespace ns3::relay
{

namespace
{

constexpr double WORK_A_SECOND = 1e9; //!< Of a proof's time limit

} // namespace

void
CheckGraphRequest(const Site& site, const PlanOptions& options)
{
    if (site.sources.size() > MAX_GRAPH_SOURCES)
    {
        throw InputError("a plan on a terrain, on candidates or with built relays takes at most " +
                         CountOf(MAX_GRAPH_SOURCES, "source") + ", and this site has " +
                         std::to_string(site.sources.size()) + "; plan it in parts");
    }
    if (options.exact && site.candidates.empty())
    {
        throw InputError("PlanOptions::exact proves nothing where relays may stand anywhere on a "
                         "terrain, or some are built; give Site::candidates, or leave it out");
    }
}

Plan
GraphPlanner::Place(const Site& site, const LoadModel& model, const PlanOptions& options) const
{
    CheckGraphRequest(site, options);
    const auto start = std::chrono::steady_clock::now();
    const Problem whole(site, model, GetRequirements(site, options));
    const Problem problem(site, model, whole.requirements.GetPlain());
    const uint32_t usual = options.relays || problem.requirements.lifetime
                               ? 0
                               : GetDefaultRelayCount(site, problem.radio);
    const SitePlaces room(problem);
    const Places& places = *room.places;
    const GroundPlaces* ground = room.ground;
    LinkGraph graph(problem, room.Choose(options.effort, 1), {}, room.most, options);
    ReachEverySource(graph, ground);
    GraphTree sparsest = FindSparsestTree(graph, ground, options);
    Plan plan;
    if (options.exact)
    {
        CountBound bound = BoundFurtherRelays(graph,
                                              Connector(graph),
                                              CountFurtherRelays(graph, sparsest),
                                              options.timeLimit * WORK_A_SECOND);
        plan.leastExtraRelays = bound.least;
        if (bound.fewer)
        {
            sparsest = StrengthenTree(std::move(*bound.fewer), graph, options);
        }
    }
    plan.treeSeconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

    Ladder ladder(problem, graph, places, sparsest, options);
    std::optional<GraphChanceSearch> likely;
    Solve(whole,
          options.chance
              ? static_cast<Search&>(likely.emplace(whole, ladder, places, graph, options))
              : ladder,
          "max-lifetime",
          usual,
          plan);
    if (!site.built.empty())
    {
        plan.deployment = ChangeLeast(whole, plan.deployment, places, options.effort);
        plan.budget = options.relays.value_or(plan.deployment.relays.size());
        for (auto& [chance, relays] : plan.chancePrices)
        {
            relays = chance <= *options.chance
                         ? std::min<uint32_t>(*relays, plan.deployment.relays.size())
                         : relays;
        }
    }
    if (problem.requirements.survival)
    {
        const Problem unprotected(site, model, problem.requirements.GetUnprotected());
        PlanOptions brief = options;
        brief.effort *= UNPROTECTED_EFFORT;
        Ladder other(unprotected, graph, places, sparsest, brief);
        AddUnprotectedPlan(other, plan);
    }
    plan.tree.weighted = false;
    plan.tree.provenOptimal = plan.leastExtraRelays == plan.deployment.relays.size() +
                                                           graph.GetSinks() - graph.GetTerminals();
    return plan;
}

} // namespace ns3::relay
