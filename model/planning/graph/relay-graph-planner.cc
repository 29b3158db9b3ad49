// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-graph-planner.h"

#include "relay-count-bound.h"
#include "relay-cut-off.h"
#include "relay-energy-search.h"
#include "relay-evaluator.h"
#include "relay-link-budget.h"
#include "relay-schedule-fit.h"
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

std::vector<Candidate>
ListPermittedCandidates(const Site& site)
{
    const AreaRule areas(site);
    std::vector<Candidate> permitted;
    std::copy_if(
        site.candidates.begin(),
        site.candidates.end(),
        std::back_inserter(permitted),
        [&areas](const Candidate& candidate) { return areas.Permits(candidate.position); });
    return permitted;
}

/// @throws InputError if some source cannot be connected, even with more places round it
void
ReachEverySource(const Site& site,
                 LinkGraph& graph,
                 const GroundPlaces* ground,
                 const RadioProfile& radio)
{
    const Connector connector(graph, radio.maxRange);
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
                for (const Candidate& place : ground->Scatter(graph.GetPlace(centre).position,
                                                              radio.maxRange,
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
        throw InputError(ExplainCutOff(site, graph, isReachable, radio));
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
    const RadioProfile& radio = model.GetRadio();
    std::optional<GroundPlaces> free;
    const GroundPlaces* ground = site.candidates.empty() ? &free.emplace(site) : nullptr;
    const double longest = AddLoss(radio.maxRange, ground ? MOST_SHORTFALL : 0, radio);
    LinkGraph graph(site,
                    ground ? ground->Choose(longest, options.effort)
                           : ListPermittedCandidates(site),
                    radio,
                    longest,
                    options);
    ReachEverySource(site, graph, ground, radio);
    GraphTree sparsest = FindSparsestTree(site, graph, ground, radio, options);
    std::optional<uint32_t> least;
    if (options.exact)
    {
        CountBound bound = BoundFurtherRelays(graph,
                                              Connector(graph, radio.maxRange),
                                              radio.maxRange,
                                              CountFurtherRelays(graph, sparsest),
                                              options.timeLimit * WORK_A_SECOND);
        least = bound.least;
        if (bound.fewer)
        {
            sparsest = StrengthenTree(std::move(*bound.fewer), graph, radio, options);
        }
    }
    const double treeSeconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

    const PlanJudge judge = [&](Deployment deployment) {
        deployment.site = site;
        try
        {
            return EvaluateDraft(deployment, model).lifetime;
        }
        catch (const InputError&)
        {
            return 0.0;
        }
    };
    // The links are the same whatever a packet is estimated to cost, and so is the sparsest tree.
    Plan plan =
        PlaceWithEstimates(site,
                           model,
                           options,
                           true,
                           [&](const Site& weighed, const LoadModel& estimate, PlanOptions asked) {
                               const bool isDefault = !asked.relays && !asked.targetLifetime;
                               asked.relays =
                                   isDefault ? GetDefaultRelayCount(site, radio) : asked.relays;
                               return SearchForEnergy(weighed,
                                                      graph,
                                                      ground,
                                                      sparsest,
                                                      estimate,
                                                      judge,
                                                      asked,
                                                      isDefault);
                           });
    plan.treeSeconds = treeSeconds;
    plan.leastExtraRelays = least;
    plan.tree.weighted = false;
    plan.tree.provenOptimal = least == plan.deployment.relays.size() - site.sources.size();
    return plan;
}

} // namespace ns3::relay
