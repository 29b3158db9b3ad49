// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tree-planner.h"

#include "relay-exact-tree.h"
#include "relay-tree-geometry.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <chrono>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayTreePlanner");

namespace
{

uint32_t
CountDefaultRelays(const Site& site, double alpha, double range)
{
    // The paper's E / T_min. It is fixed, so that a larger battery lengthens the life of a plan
    // and does not thin it out.
    constexpr double LOAD = 1e8;
    const Tree star = MakeStar(site);
    const double total = GetWeightedLength(star, alpha);
    const double whole = std::ceil(total / Root(LOAD, alpha));
    double relays = 0;
    for (int source = 0; source < star.GetSourceCount(); ++source)
    {
        const Vertex& leaf = star[source];
        const double share = total > 0 ? Root(leaf.flow, alpha) * leaf.length / total : 0;
        relays += std::max({1.0, std::ceil(whole * share), std::ceil(leaf.length / range)});
    }
    if (relays > MAX_RELAYS)
    {
        throw InputError("the default number of relays for this site is " + FormatNumber(relays) +
                         ", more than the limit of " + std::to_string(MAX_RELAYS) +
                         "; check the site's units and rates, or give PlanOptions::relays");
    }
    return relays;
}

} // namespace

uint32_t
GetDefaultRelayCount(const Site& site, const RadioProfile& radio)
{
    Validate(site);
    Validate(radio);
    return CountDefaultRelays(site, radio.alpha, radio.maxRange);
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
    const Problem problem(site, model, GetRequirements(site, options));
    const OpenGround ground(problem);
    // Before the tree, which may take long, since the default may be refused.
    const uint32_t usual = options.relays || options.targetLifetime
                               ? 0
                               : CountDefaultRelays(site, ground.alpha, ground.range);
    Plan plan;
    const Tree tree = FindTree(site, ground.alpha, options, plan);
    Solve(problem, *MakeSearch(problem, ground, tree, options), m_method.name, usual, plan);
    if (problem.requirements.survival)
    {
        const Problem unprotected(site, model, problem.requirements.GetUnprotected());
        PlanOptions brief = options;
        brief.effort *= UNPROTECTED_EFFORT;
        AddUnprotectedPlan(*MakeSearch(unprotected, ground, tree, brief), plan);
    }
    const double hop = plan.tree.weightedLength / plan.budget;
    plan.theoreticalLifetime =
        problem.radio.battery /
        LoadModel(problem.radio, LoadModelKind::PAPER)
            .GetSendEnergy(problem.links.IsDistanceLaw()
                               ? hop
                               : problem.links.GetDistance(ground.GetAttenuation(hop)));
    if (!ground.Describes(problem, plan.deployment))
    {
        plan.notes.push_back("The relays were placed by the distance law that fits the path loss "
                             "best, with hops of up to " +
                             FormatNumber(ground.range) +
                             " m. Powers and lifetimes follow the path loss itself; a plan on "
                             "Site::candidates, which asks it of each link, could do better.");
    }
    return plan;
}

Tree
TreePlanner::FindTree(const Site& site, double alpha, const PlanOptions& options, Plan& plan) const
{
    const auto start = std::chrono::steady_clock::now();
    Tree tree = BuildTree(site, alpha, options);
    NS_LOG_INFO(m_method.name << " starts from a tree of cost " << tree.GetCost());
    if (options.exact && m_method.build)
    {
        const Proof proof = ProveTree(tree, site, GetWeight(site, alpha), options);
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
    plan.tree.weightedLength = GetWeightedLength(tree, alpha);
    plan.tree.weighted = m_method.weighted;
    plan.treeSeconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return tree;
}

EdgeWeight
TreePlanner::GetWeight(const Site& site, double alpha) const
{
    return m_method.weighted ? MakePaperWeight(site, alpha) : MakeUnitWeight();
}

Tree
TreePlanner::BuildTree(const Site& site, double alpha, const PlanOptions& options) const
{
    return m_method.build ? m_method.build(site, GetWeight(site, alpha), options)
                          : MakeStar(site, GetWeight(site, alpha));
}

} // namespace ns3::relay
