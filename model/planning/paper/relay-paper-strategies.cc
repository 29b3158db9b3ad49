// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-paper-strategies.h"

#include "relay-advice.h"
#include "relay-assignment.h"
#include "relay-evaluation.h"
#include "relay-hybrid-tree.h"
#include "relay-merge-adjustment.h"
#include "relay-tree-search.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

size_t
GetSourceLimit(Strategy strategy)
{
    switch (strategy)
    {
    case Strategy::FULL_TRAFFIC_AWARE:
        return MAX_HYBRID_SOURCES;
    case Strategy::HALF_TRAFFIC_AWARE:
        return 300; // AdjustMergeVertex takes time with the cube of the sources
    case Strategy::CONNECTIVITY_ONLY:
        return 2000;
    default:
        return MAX_SOURCES;
    }
}

EdgeWeight
GetTreeWeight(Strategy strategy, const Site& site, const RadioProfile& radio)
{
    const bool blind =
        strategy == Strategy::CONNECTIVITY_ONLY || strategy == Strategy::HALF_TRAFFIC_AWARE;
    return blind ? MakeUnitWeight() : MakePaperWeight(site, radio.alpha);
}

Tree
BuildTree(Strategy strategy,
          const Site& site,
          const RadioProfile& radio,
          const PlanOptions& options)
{
    const EdgeWeight weight = GetTreeWeight(strategy, site, radio);
    if (strategy == Strategy::DIRECT_CONNECTION)
    {
        Tree star(site, weight);
        star.MakeStar();
        return star;
    }
    if (strategy == Strategy::FULL_TRAFFIC_AWARE)
    {
        return BuildHybridTree(site, weight, options);
    }
    Tree searched = SearchTree(site, weight, options);
    // The search misses on about one small site in a hundred. On the smallest, the hybrid algorithm
    // takes less time than it does, and misses on others.
    if (strategy == Strategy::MAX_LIFETIME && site.sources.size() <= 20)
    {
        Tree hybrid = BuildHybridTree(site, weight, options);
        if (hybrid.GetCost() < searched.GetCost() * (1 - 1e-6))
        {
            return hybrid;
        }
    }
    return searched;
}

Deployment
TakeDeployment(Placement placement, Strategy strategy, uint32_t relays)
{
    if (const auto* tooFew = std::get_if<TooFewRelays>(&placement))
    {
        const std::string needed = FormatNumber(tooFew->needed);
        throw InputError(std::to_string(relays) + " relays are too few: " + GetName(strategy) +
                         " needs " + needed + " to connect this site within the maximum range" +
                         (tooFew->needed <= MAX_RELAYS
                              ? ". Give PlanOptions::relays=" + needed + " or more"
                              : ", which is more than the limit. Check the site's units and "
                                "RadioProfile::maxRange"));
    }
    return std::get<Deployment>(std::move(placement));
}

Placement
PlaceAsInPaper(Strategy strategy,
               const Site& site,
               const RadioProfile& radio,
               const Tree& tree,
               uint32_t relays)
{
    Skeleton skeleton(tree, radio.alpha, radio.maxRange);
    const double fewest = ContractToFit(skeleton, relays);
    if (fewest > relays)
    {
        // The default budget is sure to suffice only for straight chains.
        Tree star(site, MakeUnitWeight());
        star.MakeStar();
        skeleton = Skeleton(star, radio.alpha, radio.maxRange);
        if (skeleton.GetFewestRelays() > relays)
        {
            return TooFewRelays{std::min(fewest, skeleton.GetFewestRelays())};
        }
    }
    if (strategy == Strategy::CONNECTIVITY_ONLY)
    {
        AssignRelaysByLength(skeleton, relays);
    }
    else
    {
        AdjustMergeVertices(skeleton, relays);
    }
    return skeleton.LayOut(site);
}

Deployment
PlaceAsInPaperForTarget(Strategy strategy,
                        const Site& site,
                        const LoadModel& model,
                        const Tree& tree,
                        double lifetime)
{
    Deployment fewest;
    double reached = 0;
    const auto lasts = [&](uint32_t relays) {
        Placement placement = PlaceAsInPaper(strategy, site, model.GetRadio(), tree, relays);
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
            throw InputError(GetName(strategy) + " cannot last " + FormatDuration(lifetime) +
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
