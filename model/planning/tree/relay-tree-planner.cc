// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tree-planner.h"

#include "relay-evaluator.h"
#include "relay-exact-tree.h"
#include "relay-law-fit.h"
#include "relay-plan-summary.h"
#include "relay-schedule-fit.h"
#include "relay-tree-geometry.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <chrono>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayTreePlanner");

uint32_t
GetDefaultRelayCount(const Site& site, const RadioProfile& radio)
{
    Validate(site);
    Validate(radio);
    // The paper's E / T_min. It is fixed, so that a larger battery lengthens the life of a plan
    // and does not thin it out.
    constexpr double LOAD = 1e8;
    const Tree star = MakeStar(site);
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
    if (relays > MAX_RELAYS)
    {
        throw InputError("the default number of relays for this site is " + FormatNumber(relays) +
                         ", more than the limit of " + std::to_string(MAX_RELAYS) +
                         "; check the site's units and rates, or give PlanOptions::relays");
    }
    return relays;
}

TreePlanner::TreePlanner(TreeMethod method)
    : m_method(std::move(method))
{
}

const TreeMethod&
TreePlanner::GetMethod() const
{
    return m_method;
}

Plan
TreePlanner::Place(const Site& site, const LoadModel& model, const PlanOptions& options) const
{
    const std::string sources =
        " sources, and this site has " + std::to_string(site.sources.size());
    if (site.sources.size() > m_method.mostSources)
    {
        throw InputError(m_method.name + " takes at most " + std::to_string(m_method.mostSources) +
                         sources + "; use PlanOptions::strategy=max-lifetime");
    }
    if (options.exact && m_method.build && site.sources.size() > MAX_EXACT_SOURCES)
    {
        throw InputError("PlanOptions::exact takes at most " + std::to_string(MAX_EXACT_SOURCES) +
                         sources + "; leave it out");
    }
    // These planners take all batteries to be alike, so they must plan for the smallest.
    RadioProfile radio = model.GetRadio();
    bool hasSupplies = false;
    for (const Source& source : site.sources)
    {
        radio.battery = std::min(radio.battery, source.supply.value_or(MAINS));
        hasSupplies = hasSupplies || source.supply;
    }
    Plan plan =
        PlaceWithFittedLaw(site, model.WithRadio(radio), options, [&](const LoadModel& byLaw) {
            return PlaceByLaw(site, byLaw, options);
        });
    if (hasSupplies)
    {
        plan.notes.emplace_back("The relays were placed as if each had the smallest battery; the "
                                "lifetimes count each one's own supply. Only a plan on "
                                "Site::candidates or Site::terrain makes use of larger ones.");
    }
    return plan;
}

Plan
TreePlanner::PlaceByLaw(const Site& site, const LoadModel& model, const PlanOptions& options) const
{
    const auto start = std::chrono::steady_clock::now();
    const RadioProfile& radio = model.GetRadio();
    Plan plan;
    if (!options.targetLifetime)
    {
        plan.budget = options.relays ? *options.relays : GetDefaultRelayCount(site, radio);
    }
    Tree tree = BuildTree(site, radio, options);
    NS_LOG_INFO(m_method.name << " starts from a tree of cost " << tree.GetCost());
    if (options.exact && m_method.build)
    {
        const Proof proof = ProveTree(tree, site, GetWeight(site, radio), options);
        NS_LOG_INFO("After " << proof.shapes << " shapes, no tree costs less than "
                             << proof.lowerBound);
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
    plan.tree.weighted = m_method.weighted;
    plan.treeSeconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const auto countOut =
        [&](const Site& weighed, const LoadModel& estimate, const PlanOptions& asked) {
            Plan counted;
            counted.budget = plan.budget;
            if (options.targetLifetime && !asked.targetLifetime)
            {
                counted.budget = asked.relays ? *asked.relays : GetDefaultRelayCount(site, radio);
            }
            const auto other = &weighed == &site
                                   ? std::nullopt
                                   : std::optional(BuildTree(weighed, radio, options));
            CountOut(weighed, estimate, asked, other ? *other : tree, counted);
            if (model.GetContention())
            {
                AllowForContention(counted.deployment, model, asked);
            }
            return counted;
        };
    Plan counted = PlaceWithEstimates(site, model, options, m_method.weighsCosts, countOut);
    plan.deployment = std::move(counted.deployment);
    plan.budget = counted.budget;
    plan.notes.insert(plan.notes.end(), counted.notes.begin(), counted.notes.end());
    CompletePlan(plan, radio);
    return plan;
}

void
TreePlanner::AllowForContention(Deployment& /* deployment */,
                                const LoadModel& /* model */,
                                const PlanOptions& /* options */) const
{
}

EdgeWeight
TreePlanner::GetWeight(const Site& site, const RadioProfile& radio) const
{
    return m_method.weighted ? MakePaperWeight(site, radio.alpha) : MakeUnitWeight();
}

Tree
TreePlanner::BuildTree(const Site& site,
                       const RadioProfile& radio,
                       const PlanOptions& options) const
{
    if (m_method.build)
    {
        return m_method.build(site, GetWeight(site, radio), options);
    }
    return MakeStar(site, GetWeight(site, radio));
}

Deployment
TreePlanner::TakeDeployment(Placement placement, uint32_t relays) const
{
    if (const auto* tooFew = std::get_if<TooFewRelays>(&placement))
    {
        const std::string needed = FormatNumber(tooFew->needed);
        throw InputError(std::to_string(relays) + " relays are too few: " + m_method.name +
                         " needs " + needed + " to connect this site within the maximum range" +
                         (tooFew->needed <= MAX_RELAYS
                              ? ". Give PlanOptions::relays=" + needed + " or more"
                              : ", which is more than the limit. Check the site's units and "
                                "RadioProfile::maxRange"));
    }
    return std::get<Deployment>(std::move(placement));
}

} // namespace ns3::relay
