// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-paper-strategies.h"

#include "relay-advice.h"
#include "relay-assignment.h"
#include "relay-evaluator.h"
#include "relay-hybrid-tree.h"
#include "relay-merge-adjustment.h"
#include "relay-tree-search.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayPaperStrategies");

std::vector<Ptr<const PaperPlanner>>
MakePaperPlanners()
{
    const auto make = [](TreeMethod method, PaperPlanner::Assigner assign) {
        return Ptr<const PaperPlanner>(Create<PaperPlanner>(std::move(method), assign));
    };
    return {make({"direct-connection", MAX_SOURCES, true, nullptr}, AdjustMergeVertices),
            make({"connectivity-only", 2000, false, SearchTree}, AssignRelaysByLength),
            // Adjusting merge vertices takes time with the cube of the sources.
            make({"half-traffic-aware", 300, false, SearchTree}, AdjustMergeVertices),
            make({"full-traffic-aware", MAX_HYBRID_SOURCES, true, BuildHybridTree},
                 AdjustMergeVertices)};
}

PaperPlanner::PaperPlanner(TreeMethod method, Assigner assign)
    : TreePlanner(std::move(method)),
      m_assign(assign)
{
}

Plan
PaperPlanner::Place(const Site& site, const LoadModel& model, const PlanOptions& options) const
{
    const bool hasAreas = !site.keepOut.empty() || !site.allowed.empty();
    if (hasAreas || options.survive > 0)
    {
        throw InputError(GetMethod().name + " cannot " +
                         (hasAreas ? "keep relays out of areas" : "plan for a failed relay") +
                         "; use PlanOptions::strategy=max-lifetime");
    }
    return TreePlanner::Place(site, model, options);
}

void
PaperPlanner::CountOut(const Site& site,
                       const LoadModel& model,
                       const PlanOptions& options,
                       const Tree& tree,
                       Plan& plan) const
{
    plan.deployment =
        options.targetLifetime
            ? PlaceFor(site, model, tree, *options.targetLifetime)
            : TakeDeployment(PlaceWithin(site, model.GetRadio(), tree, plan.budget), plan.budget);
}

Placement
PaperPlanner::PlaceWithin(const Site& site,
                          const RadioProfile& radio,
                          const Tree& tree,
                          uint32_t relays) const
{
    Skeleton skeleton(tree, radio.alpha, radio.maxRange);
    const double fewest = ContractToFit(skeleton, relays);
    NS_LOG_INFO(GetMethod().name << " has " << relays << " relays for a tree that needs "
                                 << fewest);
    if (fewest > relays)
    {
        // The default budget is sure to suffice only for straight chains.
        skeleton = Skeleton(MakeStar(site), radio.alpha, radio.maxRange);
        if (skeleton.GetFewestRelays() > relays)
        {
            return TooFewRelays{std::min(fewest, skeleton.GetFewestRelays())};
        }
    }
    m_assign(skeleton, relays);
    return skeleton.LayOut(site);
}

Deployment
PaperPlanner::PlaceFor(const Site& site,
                       const LoadModel& model,
                       const Tree& tree,
                       double lifetime) const
{
    Deployment fewest;
    double reached = 0;
    const auto lasts = [&](uint32_t relays) {
        Placement placement = PlaceWithin(site, model.GetRadio(), tree, relays);
        auto* deployment = std::get_if<Deployment>(&placement);
        reached = deployment ? EvaluateDraft(*deployment, model).lifetime : 0;
        if (reached >= lifetime)
        {
            fewest = std::move(*deployment);
        }
        return reached >= lifetime;
    };
    uint32_t tooFew = 0;
    uint32_t enough = 1;
    while (!lasts(enough))
    {
        if (enough == MAX_RELAYS)
        {
            throw InputError(GetMethod().name + " cannot last " + FormatDuration(lifetime) +
                             ": even " + std::to_string(MAX_RELAYS) + " relays last only " +
                             FormatDuration(reached) + ". " +
                             AdviseOnTarget(lifetime,
                                            HEADROOM * (model.GetRadio().battery / reached -
                                                        model.GetIdlePower()),
                                            model));
        }
        tooFew = enough;
        enough = std::min(2 * enough, MAX_RELAYS);
    }
    while (enough - tooFew > 1)
    {
        const uint32_t middle = (tooFew + enough) / 2;
        (lasts(middle) ? enough : tooFew) = middle;
    }
    return fewest;
}

} // namespace ns3::relay
