// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-planner.h"

#include "relay-exact-tree.h"
#include "relay-max-lifetime.h"
#include "relay-paper-strategies.h"
#include "relay-tree-geometry.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <chrono>

namespace ns3::relay
{
namespace
{

double
SecondsSince(std::chrono::steady_clock::time_point start)
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void
Require(bool condition, const std::string& message)
{
    if (!condition)
    {
        throw InputError(message);
    }
}

void
CheckRequest(const Site& site, const PlanOptions& options)
{
    Require(!options.relays || !options.targetLifetime,
            "give either PlanOptions::relays or PlanOptions::targetLifetime, not both");
    Require(options.relays.value_or(0) <= MAX_RELAYS,
            "PlanOptions::relays may be at most " + std::to_string(MAX_RELAYS));
    const double target = options.targetLifetime.value_or(1);
    Require(target > 0 && std::isfinite(target),
            "PlanOptions::targetLifetime must be more than zero");
    Require(options.lossRate >= 0 && options.lossRate < 1,
            "PlanOptions::lossRate must be at least 0 and less than 1");
    Require(options.effort > 0 && options.effort <= 1e6,
            "PlanOptions::effort must be more than 0 and at most 1e6");
    Require(options.timeLimit >= 0, "PlanOptions::timeLimit must not be negative");
    Require(options.survive <= 1,
            "PlanOptions::survive may be 0 or 1: plans survive one failed relay at most");

    const std::string name = GetName(options.strategy);
    const std::string sources = std::to_string(site.sources.size());
    const std::string remedy = "; use PlanOptions::strategy=max-lifetime";
    Require(site.sources.size() <= GetSourceLimit(options.strategy),
            name + " takes at most " + std::to_string(GetSourceLimit(options.strategy)) +
                " sources, and this site has " + sources + remedy);
    if (options.strategy != Strategy::MAX_LIFETIME)
    {
        Require(site.keepOut.empty() && site.allowed.empty(),
                name + " cannot keep relays out of areas" + remedy);
        Require(options.survive == 0, name + " cannot plan for a failed relay" + remedy);
    }
    Require(!options.exact || options.strategy == Strategy::DIRECT_CONNECTION ||
                site.sources.size() <= MAX_EXACT_SOURCES,
            "PlanOptions::exact takes at most " + std::to_string(MAX_EXACT_SOURCES) +
                " sources, and this site has " + sources + "; leave it out");
}

/// The strategy's tree, proven if that was asked for. Fills in the plan's account of it.
Tree
FindTree(const Site& site, const RadioProfile& radio, const PlanOptions& options, Plan& plan)
{
    Tree tree = BuildTree(options.strategy, site, radio, options);
    if (options.exact && options.strategy != Strategy::DIRECT_CONNECTION)
    {
        const Proof proof =
            ProveTree(tree, site, GetTreeWeight(options.strategy, site, radio), options);
        plan.tree.provenOptimal = proof.finished;
        plan.tree.gap = tree.GetCost() > 0 ? 1 - proof.lowerBound / tree.GetCost() : 0;
        if (!proof.finished)
        {
            plan.notes.push_back("The tree is unproven: within the time limit of " +
                                 FormatDuration(options.timeLimit) +
                                 ", the proof showed only that no tree is more than " +
                                 FormatNumber(100 * *plan.tree.gap) + "% cheaper.");
        }
    }
    plan.tree.length = GetLength(tree);
    plan.tree.weightedLength = GetWeightedLength(tree, radio.alpha);
    return tree;
}

} // namespace

std::vector<Strategy>
GetStrategies()
{
    return {Strategy::DIRECT_CONNECTION,
            Strategy::CONNECTIVITY_ONLY,
            Strategy::HALF_TRAFFIC_AWARE,
            Strategy::FULL_TRAFFIC_AWARE,
            Strategy::MAX_LIFETIME};
}

std::string
GetName(Strategy strategy)
{
    switch (strategy)
    {
    case Strategy::DIRECT_CONNECTION:
        return "direct-connection";
    case Strategy::CONNECTIVITY_ONLY:
        return "connectivity-only";
    case Strategy::HALF_TRAFFIC_AWARE:
        return "half-traffic-aware";
    case Strategy::FULL_TRAFFIC_AWARE:
        return "full-traffic-aware";
    case Strategy::MAX_LIFETIME:
        return "max-lifetime";
    }
    throw InputError("there is no such strategy");
}

Strategy
ParseStrategy(const std::string& name)
{
    std::string names;
    for (const Strategy strategy : GetStrategies())
    {
        if (name == GetName(strategy))
        {
            return strategy;
        }
        names += (names.empty() ? "" : ", ") + GetName(strategy);
    }
    throw InputError("there is no strategy '" + name + "'; choose from " + names);
}

uint32_t
GetDefaultRelayCount(const Site& site, const RadioProfile& radio)
{
    Validate(site);
    Validate(radio);
    // The paper's E / T_min. It is fixed, so that a larger battery lengthens the life of a plan
    // and does not thin it out.
    constexpr double LOAD = 1e8;
    Tree star(site, MakeUnitWeight());
    star.MakeStar();
    const double total = GetWeightedLength(star, radio.alpha);
    const double whole = std::ceil(total / Root(LOAD, radio.alpha));
    double relays = 0;
    for (int source = 0; source < star.GetSourceCount(); ++source)
    {
        const Vertex& leaf = star[source];
        const double share = total > 0 ? Root(leaf.flow, radio.alpha) * leaf.length / total : 0;
        relays +=
            std::max({1.0, std::ceil(whole * share), std::ceil(leaf.length / radio.maxRange)});
    }
    Require(relays <= MAX_RELAYS,
            "the default number of relays for this site is " + FormatNumber(relays) +
                ", more than the limit of " + std::to_string(MAX_RELAYS) +
                "; check the site's units and rates, or give PlanOptions::relays");
    return relays;
}

Plan
MakePlan(const Site& site, const RadioProfile& radio, const PlanOptions& options)
{
    const auto start = std::chrono::steady_clock::now();
    Validate(site);
    Validate(radio);
    CheckRequest(site, options);

    Plan plan;
    if (!options.targetLifetime)
    {
        plan.budget = options.relays ? *options.relays : GetDefaultRelayCount(site, radio);
    }
    const Tree tree = FindTree(site, radio, options, plan);
    plan.treeSeconds = SecondsSince(start);

    const LoadModel model(radio, options.loadModel, options.lossRate);
    if (options.strategy == Strategy::MAX_LIFETIME)
    {
        PlaceForMaxLifetime(site, model, options, tree, plan);
    }
    else if (options.targetLifetime)
    {
        plan.deployment =
            PlaceAsInPaperForTarget(options.strategy, site, model, tree, *options.targetLifetime);
    }
    else
    {
        plan.deployment =
            TakeDeployment(PlaceAsInPaper(options.strategy, site, radio, tree, plan.budget),
                           options.strategy,
                           plan.budget);
    }
    plan.budget = std::max<size_t>(plan.budget, plan.deployment.relays.size());
    plan.theoreticalLifetime =
        radio.battery / LoadModel(radio, LoadModelKind::PAPER)
                            .GetSendEnergy(plan.tree.weightedLength / plan.budget);
    plan.planningSeconds = SecondsSince(start);
    return plan;
}

} // namespace ns3::relay
