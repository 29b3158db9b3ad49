// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-other-plans.h"

#include "relay-evaluator.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayOtherPlans");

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
    TreeMethod last{};
    for (const auto& paper : MakePaperPlanners())
    {
        const TreeMethod& method = paper->GetMethod();
        if (site.sources.size() <= method.mostSources)
        {
            if (!tree || method.build != last.build || method.weighted != last.weighted)
            {
                tree = paper->BuildTree(site, radio, options);
                last = method;
            }
            visit(*paper, *tree);
        }
    }
}

/// Plans that leave out one sink, for each sink that saves so little that noise could outweigh it.
std::vector<Deployment>
PlanWithoutMarginalSinks(const Planner& planner,
                         const Site& site,
                         const LoadModel& model,
                         PlanOptions options,
                         const Tree& tree)
{
    options.exact = false;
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
                saving +=
                    tree[v].weight * (others.GetDistanceToSink(tree[v].position) - tree[v].length);
            }
        }
        if (saving > MARGINAL_SAVING * tree.GetCost())
        {
            continue;
        }
        try
        {
            Deployment deployment = planner.Place(without, model, options).deployment;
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
TakeBetterPlan(const Planner& planner,
               const Site& site,
               const LoadModel& model,
               const PlanOptions& options,
               const Tree& tree,
               Placement& placement)
{
    const auto getMerit = [&](const Placement& candidate) {
        const auto* deployment = std::get_if<Deployment>(&candidate);
        if (!deployment)
        {
            return -std::get<TooFewRelays>(candidate).needed;
        }
        return options.targetLifetime ? -static_cast<double>(deployment->relays.size())
                                      : EvaluateDraft(*deployment, model).lifetime;
    };
    const auto consider = [&](Placement other) {
        if (getMerit(other) > getMerit(placement))
        {
            NS_LOG_INFO("Another plan does better than the search's");
            placement = std::move(other);
        }
    };
    const RadioProfile& radio = model.GetRadio();
    VisitStrategies(site, radio, options, [&](const PaperPlanner& paper, const Tree& otherTree) {
        if (!options.targetLifetime)
        {
            consider(paper.PlaceWithin(site, radio, otherTree, *options.relays));
            return;
        }
        const size_t relays = std::get<Deployment>(placement).relays.size();
        const Placement fewer = paper.PlaceWithin(site, radio, otherTree, relays - 1);
        const auto* other = std::get_if<Deployment>(&fewer);
        if (other && EvaluateDraft(*other, model).lifetime >= *options.targetLifetime)
        {
            consider(*other);
            consider(paper.PlaceFor(site, model, otherTree, *options.targetLifetime));
        }
    });
    for (Deployment& other : PlanWithoutMarginalSinks(planner, site, model, options, tree))
    {
        consider(std::move(other));
    }
}

} // namespace ns3::relay
