// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-graph-planner.h"

#include "relay-count-bound.h"
#include "relay-cut-off.h"
#include "relay-graph-chance-search.h"
#include "relay-ladder.h"
#include "relay-listed-places.h"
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
constexpr size_t MORE_PLACES = 300;   //!< Round each node that the first ones leave cut off
constexpr size_t MOST_CUT_OFF = 10;   //!< Sources that get so many

/// @throws InputError if some source cannot be connected, even with more places round it
void
ReachEverySource(LinkGraph& graph, const GroundPlaces* ground)
{
    const Connector connector(graph);
    std::vector<bool> isReachable = connector.FindReachable();
    SearchRandom random(306);
    size_t tried = 0;
    for (uint32_t host = graph.GetSinks(); host < graph.GetTerminals(); ++host)
    {
        // The fault may as well be that of a sink in a hollow.
        for (const uint32_t centre : {host, 0U})
        {
            if (ground && !isReachable[host] && tried++ < 2 * MOST_CUT_OFF)
            {
                for (const Place& place : ground->Scatter(graph.GetPlace(centre).position,
                                                          graph.GetProblem().radio.maxRange,
                                                          MORE_PLACES,
                                                          random))
                {
                    graph.Add(place);
                }
                isReachable = connector.FindReachable();
            }
        }
    }
    if (std::count(isReachable.begin(), isReachable.begin() + graph.GetTerminals(), false) > 0)
    {
        throw InputError(ExplainCutOff(graph, isReachable));
    }
}

void
CheckRequest(const Site& site, const PlanOptions& options)
{
    if (site.sources.size() > MAX_GRAPH_SOURCES)
    {
        throw InputError("a plan on a terrain or on candidates takes at most " +
                         CountOf(MAX_GRAPH_SOURCES, "source") + ", and this site has " +
                         std::to_string(site.sources.size()) + "; plan it in parts");
    }
    if (options.exact && site.candidates.empty())
    {
        throw InputError("PlanOptions::exact proves nothing where relays may stand anywhere on a "
                         "terrain; give Site::candidates, or leave it out");
    }
}

} // namespace

Plan
GraphPlanner::Place(const Site& site, const LoadModel& model, const PlanOptions& options) const
{
    CheckRequest(site, options);
    const auto start = std::chrono::steady_clock::now();
    const Problem whole(site, model, GetRequirements(site, options));
    const Problem problem(site, model, whole.requirements.GetPlain());
    const uint32_t usual = options.relays || problem.requirements.lifetime
                               ? 0
                               : GetDefaultRelayCount(site, problem.radio);
    const ListedPlaces listed(problem);
    std::optional<GroundPlaces> anywhere;
    const GroundPlaces* ground = site.candidates.empty() ? &anywhere.emplace(problem) : nullptr;
    const Places& places = ground ? static_cast<const Places&>(*ground) : listed;
    const double most = ToRatio(ground ? MOST_SHORTFALL : 0);
    LinkGraph graph(problem,
                    ground ? ground->Choose(problem.links.GetDistance(most), options.effort)
                           : listed.GetAll(),
                    most,
                    options);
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
    if (problem.requirements.survival)
    {
        const Problem unprotected(site, model, {});
        PlanOptions brief = options;
        brief.effort *= UNPROTECTED_EFFORT;
        Ladder other(unprotected, graph, places, sparsest, brief);
        AddUnprotectedPlan(other, plan);
    }
    plan.tree.weighted = false;
    plan.tree.provenOptimal =
        plan.leastExtraRelays == plan.deployment.relays.size() - site.sources.size();
    return plan;
}

} // namespace ns3::relay
