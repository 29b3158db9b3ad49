// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-other-plans.h"

#include "relay-evaluation.h"

#include "ns3/relay-error.h"

namespace ns3::relay
{
namespace
{

/// Each sink that is left out may double the time, so it is done only for sites this small.
constexpr size_t MOST_SINKS = 4;
constexpr size_t MOST_SOURCES = 100;

/// The search's noise is well below what this fraction of the tree's length is worth.
constexpr double MARGINAL_SAVING = 0.02;

/// Call the visitor with each of the paper's strategies that takes the site, and its tree.
template <typename Visitor>
void
VisitStrategies(const Site& site,
                const RadioProfile& radio,
                const PlanOptions& options,
                const Visitor& visit)
{
    if (!site.keepOut.empty() || !site.allowed.empty() || options.survive > 0)
    {
        return;
    }
    std::optional<Tree> tree;
    for (const Strategy strategy : GetStrategies())
    {
        if (strategy != Strategy::MAX_LIFETIME && site.sources.size() <= GetSourceLimit(strategy))
        {
            // It shares the tree of Connectivity-Only, which comes just before it.
            if (strategy != Strategy::HALF_TRAFFIC_AWARE)
            {
                tree = BuildTree(strategy, site, radio, options);
            }
            visit(strategy, *tree);
        }
    }
}

/// Plans that leave out one sink, for each sink that saves so little that noise could outweigh it.
std::vector<Deployment>
PlanWithoutMarginalSinks(const Site& site,
                         const RadioProfile& radio,
                         const PlanOptions& options,
                         const Tree& tree)
{
    std::vector<Deployment> deployments;
    if (site.sinks.size() < 2 || site.sinks.size() > MOST_SINKS ||
        site.sources.size() > MOST_SOURCES)
    {
        return deployments;
    }
    for (uint32_t sink = 0; sink < site.sinks.size(); ++sink)
    {
        Site without = site;
        without.sinks.erase(without.sinks.begin() + sink);
        const Tree others(without, MakeUnitWeight());
        double saving = 0;
        for (const int v : tree.GetUpwardOrder())
        {
            if (tree[v].parent == tree.GetSourceCount() + static_cast<int>(sink))
            {
                const Point& instead = others[others.GetNearestSink(tree[v].position)].position;
                saving += tree[v].weight * (Distance(tree[v].position, instead) - tree[v].length);
            }
        }
        if (saving > MARGINAL_SAVING * tree.GetCost())
        {
            continue;
        }
        try
        {
            Deployment deployment = MakePlan(without, radio, options).deployment;
            deployment.site = site;
            const auto renumber = [sink](Hop& hop) {
                hop.index += hop.toSink && hop.index >= sink ? 1 : 0;
            };
            for (Relay& relay : deployment.relays)
            {
                renumber(relay.next);
                if (relay.backup)
                {
                    renumber(*relay.backup);
                }
            }
            deployments.push_back(std::move(deployment));
        }
        catch (const InputError&)
        {
            continue; // The site cannot do without this sink.
        }
    }
    return deployments;
}

} // namespace

void
TakeLongerLivedPlan(const Site& site,
                    const LoadModel& model,
                    const PlanOptions& options,
                    const Tree& tree,
                    uint32_t budget,
                    Placement& placement)
{
    const auto getMerit = [&model](const Placement& candidate) {
        const auto* deployment = std::get_if<Deployment>(&candidate);
        return deployment ? EvaluateDraft(*deployment, model).lifetime
                          : -std::get<TooFewRelays>(candidate).needed;
    };
    const auto consider = [&](Placement other) {
        if (getMerit(other) > getMerit(placement))
        {
            placement = std::move(other);
        }
    };
    const RadioProfile& radio = model.GetRadio();
    VisitStrategies(site, radio, options, [&](Strategy strategy, const Tree& otherTree) {
        consider(PlaceAsInPaper(strategy, site, radio, otherTree, budget));
    });
    PlanOptions same = options;
    same.relays = budget;
    same.exact = false;
    for (Deployment& deployment : PlanWithoutMarginalSinks(site, radio, same, tree))
    {
        consider(std::move(deployment));
    }
}

void
TakeSmallerPlan(const LoadModel& model,
                const PlanOptions& options,
                const Tree& tree,
                Deployment& deployment)
{
    const Site site = deployment.site;
    const RadioProfile& radio = model.GetRadio();
    const auto consider = [&](Deployment other) {
        if (other.relays.size() < deployment.relays.size())
        {
            deployment = std::move(other);
        }
    };
    VisitStrategies(site, radio, options, [&](Strategy strategy, const Tree& otherTree) {
        const Placement fewer =
            PlaceAsInPaper(strategy, site, radio, otherTree, deployment.relays.size() - 1);
        const auto* other = std::get_if<Deployment>(&fewer);
        if (other && EvaluateDraft(*other, model).lifetime >= *options.targetLifetime)
        {
            consider(*other);
            consider(
                PlaceAsInPaperForTarget(strategy, site, model, otherTree, *options.targetLifetime));
        }
    });
    PlanOptions same = options;
    same.exact = false;
    for (Deployment& other : PlanWithoutMarginalSinks(site, radio, same, tree))
    {
        consider(std::move(other));
    }
}

} // namespace ns3::relay
