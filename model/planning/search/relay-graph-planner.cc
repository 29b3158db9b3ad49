// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-graph-planner.h"

#include "relay-count-bound.h"
#include "relay-cut-off.h"
#include "relay-graph-chance-search.h"
#include "relay-ladder.h"
#include "relay-listed-places.h"
#include "relay-open-sample.h"
#include "relay-risk-search.h"
#include "relay-sparsest-tree.h"
#include "relay-survey.h"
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

/// Where further relays may stand: at candidates, or else on the terrain, or else in the open.
struct SitePlaces
{
    SitePlaces(const Problem& problem, const PlanOptions& options)
    {
        if (!problem.site.candidates.empty())
        {
            auto listed = std::make_unique<ListedPlaces>(problem);
            vertices = listed->GetAll();
            places = std::move(listed);
        }
        else if (problem.site.terrain)
        {
            auto anywhere = std::make_unique<GroundPlaces>(problem);
            most = ToRatio(MOST_SHORTFALL);
            // Without the distance law as a floor, links may be far longer than it says.
            const auto& survey = problem.radio.survey;
            vertices =
                anywhere->Choose(survey && !survey->HasFloor() ? problem.links.GetReach(most)
                                                               : problem.links.GetDistance(most),
                                 options.effort);
            ground = anywhere.get();
            places = std::move(anywhere);
        }
        else
        {
            auto open = std::make_unique<OpenPlaces>(space.emplace(problem.site), problem.radio);
            vertices = SampleOpenPlaces(problem, *open, options.effort);
            places = std::move(open);
        }
    }

    std::optional<PermittedSpace> space;
    std::unique_ptr<Places> places;
    const GroundPlaces* ground{nullptr}; //!< The same, if they are on a terrain
    std::vector<Place> vertices;         //!< Those of them that a graph starts with
    double most{1};                      //!< The attenuation up to which it keeps links
};

/// @throws InputError if some source cannot be connected, even with more places round it
void
ReachEverySource(LinkGraph& graph, const GroundPlaces* ground)
{
    const Connector connector(graph);
    std::vector<bool> isReachable = connector.FindReachable();
    SearchRandom random(306);
    const auto addPlaces = [&](bool mayBeIndoors) {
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
                                                              random,
                                                              mayBeIndoors))
                    {
                        graph.Add(place);
                    }
                    isReachable = connector.FindReachable();
                }
            }
        }
    };
    addPlaces(false);
    // A sensor deep within a building may be out of reach of every place outside it.
    if (!graph.GetProblem().site.obstacles.empty())
    {
        addPlaces(true);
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
    const SitePlaces room(problem, options);
    const Places& places = *room.places;
    const GroundPlaces* ground = room.ground;
    LinkGraph graph(problem, room.vertices, room.most, options);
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
        const Problem unprotected(site, model, {});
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
