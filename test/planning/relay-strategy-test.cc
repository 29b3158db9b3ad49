// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-assignment.h"
#include "relay-merge-adjustment.h"
#include "relay-plan-checks.h"
#include "relay-tree-search.h"

using namespace ns3;
using namespace ns3::relay;

namespace
{

void
OneSource(FileTestCase& test)
{
    const RadioProfile radio;
    for (const Strategy strategy : GetStrategies())
    {
        // Theorem 1, and with two flows from one place Theorem 2.
        const Plan plan =
            PlanAndCheck(test, MakeSite({{600, 0, 800, 0.5}}), radio, MakeOptions(strategy, 8));
        const Evaluation numerical =
            Evaluate(plan.deployment, LoadModel(radio, LoadModelKind::PAPER));
        const double lifetime = 1e11 / (0.5 * std::pow(125, 4));
        test.Near(numerical.lifetime / lifetime, 1, 1e-9, "lifetime");
        test.Near(plan.theoreticalLifetime / lifetime, 1, 1e-9, "theoretical lifetime");
        test.Near(numerical.residualEnergy, 0, 1e-9, "all batteries empty together");
        test.Near(numerical.efficiency, 0.5 * lifetime / (8 * radio.battery), 1e-6, "efficiency");
        if (strategy != Strategy::DIRECT_CONNECTION)
        {
            const Site twice = MakeSite({{1000, 0, 0, 0.5}, {1000, 0, 0, 0.25}});
            const Plan merged = PlanAndCheck(test, twice, radio, MakeOptions(strategy, 8));
            test.Near(GetHottestLoad(merged.deployment) / (0.75 * std::pow(125, 4)),
                      1,
                      1e-9,
                      "merged flows");
        }
    }
}

void
TwoSources(FileTestCase& test)
{
    // Equal flows meet on the axis, where each makes with it an angle whose cosine is 2^(1/4) / 2.
    const Site site = MakeSite({{2000, 500, 0, 1}, {2000, -500, 0, 1}});
    const double cosine = std::pow(2, 0.25) / 2;
    const double least = 2 * (500 * std::sqrt(1 - cosine * cosine) + 2000 * cosine);
    for (const Strategy strategy : {Strategy::FULL_TRAFFIC_AWARE, Strategy::MAX_LIFETIME})
    {
        test.Near(PlanAndCheck(test, site, {}, MakeOptions(strategy)).tree.weightedLength,
                  least,
                  1e-6,
                  "a Y");
        const Plan apart = PlanAndCheck(test,
                                        MakeSite({{1000, 0, 0, 1}, {-1000, 0, 0, 1.0 / 16}}),
                                        {},
                                        MakeOptions(strategy, 15));
        test.Near(GetHottestLoad(apart.deployment) / 1e8,
                  1,
                  1e-6,
                  "opposite sides: 10 and 5 relays");
    }
    test.Equal(GetDefaultRelayCount(MakeSite({{1050, 0, 0, 1}, {0, 2000, 0, 1e-4}}), {}),
               11 + 4,
               "Appendix E");
}

Skeleton
FindSkeleton(const Site& site)
{
    return {SearchTree(site, MakePaperWeight(site, 4), MakeOptions(Strategy::MAX_LIFETIME)),
            4,
            500};
}

/// The coolest that the hottest edge can be, over every way to share out the relays.
double
ShareOut(const Skeleton& skeleton, const std::vector<int>& edges, size_t done, int relays)
{
    if (done == edges.size())
    {
        return 0;
    }
    const double length = skeleton.GetLength(edges[done]);
    double best = INFINITY;
    for (int here = std::ceil(length / 500); here <= relays; ++here)
    {
        const double heat = skeleton.vertices[edges[done]].weight * length / here;
        best =
            heat < best
                ? std::min(best, std::max(heat, ShareOut(skeleton, edges, done + 1, relays - here)))
                : best;
    }
    return best;
}

void
Assignment(FileTestCase& test)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 40; ++trial)
    {
        Site site = DrawSite(random, 2 + trial % 3, 1200);
        site.sources[0].rate /= 1000; // Its edge is held by the range, and not by its load.
        Skeleton skeleton = FindSkeleton(site);
        const int relays = skeleton.GetFewestRelays() + trial / 3;
        AssignRelays(skeleton, relays);
        test.Near(skeleton.GetGreatestHeat(),
                  ShareOut(skeleton, skeleton.GetEdges(), 0, relays),
                  1e-9,
                  "Theorem 3");
        test.Equal(skeleton.LayOut(site).relays.size(), relays, "every relay is used");
    }
}

void
Balance(FileTestCase& test)
{
    std::mt19937 random(2);
    int balanced = 0;
    for (int trial = 0; trial < 30; ++trial)
    {
        const Site site = MakeSite(
            {{Draw(random, 1000, 2000), Draw(random, 100, 600), 0, Draw(random, 0.1, 1)},
             {Draw(random, 1000, 2000), Draw(random, -600, -100), 0, Draw(random, 0.1, 1)}});
        Skeleton skeleton = FindSkeleton(site);
        const int merge = skeleton.GetEdges().back();
        if (!skeleton.IsMergeVertex(merge))
        {
            continue;
        }
        ++balanced;
        AssignRelays(skeleton, 20);
        BalanceEnergy(skeleton);
        for (int step = 0; step < 200; ++step)
        {
            Skeleton moved = skeleton;
            moved.vertices[merge].position +=
                ToPoint(Vector{Draw(random, -1, 1), Draw(random, -1, 1), 0});
            test.Equal(moved.GetGreatestHeat() >= skeleton.GetGreatestHeat() - 1e-9,
                       true,
                       "no point nearby is cooler");
        }
    }
    test.Equal(balanced > 15, true, "most of these sites have a merge vertex");
}

void
Adjustment(FileTestCase& test)
{
    std::mt19937 random(5);
    int improved = 0;
    for (int trial = 0; trial < 20; ++trial)
    {
        const Site site = DrawSite(random, 12);
        Skeleton balanced = FindSkeleton(site);
        Skeleton adjusted = balanced;
        AssignRelays(balanced, 80);
        const double assigned = GetHottestLoad(balanced.LayOut(site));
        BalanceEnergy(balanced);
        AdjustMergeVertices(adjusted, 80);
        const double before = GetHottestLoad(balanced.LayOut(site));
        const double after = GetHottestLoad(adjusted.LayOut(site));
        test.Equal(after <= before && before <= assigned * (1 + 1e-9),
                   true,
                   "no stage makes it hotter");
        test.Equal(adjusted.GetEdges().size() < balanced.GetEdges().size(),
                   after < before,
                   "vertices are combined only for a gain");
        const std::vector<double> flows = GetFlows(adjusted.LayOut(site));
        size_t first = 0;
        for (const int v : adjusted.GetEdges())
        {
            test.Near(std::pow(adjusted.vertices[v].weight, 4),
                      flows.at(first),
                      1e-9,
                      "a weight follows its flow");
            first += adjusted.vertices[v].relays;
        }
        improved += after < before ? 1 : 0;
    }
    test.Equal(improved > 5, true, "combining often gains");
}

void
DegenerateSites(FileTestCase& test)
{
    const std::vector<Site> sites{
        MakeSite({{0, 0, 0, 1}}),
        MakeSite({{0, 0, 0, 1}, {0, 0, 0, 0.5}, {700, 0, 0, 1}}),
        MakeSite({{300, 400, 0, 1}, {300, 400, 0, 0.2}, {300, 400, 0, 0.7}, {900, 100, 0, 0.1}}),
        MakeSite({{500, 0, 0, 1}, {1000, 0, 0, 1}, {1500, 0, 0, 1}, {-500, 0, 0, 1}}),
        MakeSite({{0, 0, 100, 1}, {0, 0, 200, 1}, {0, 0, 900, 1}}),
        MakeSite({{2000, 0, 0, 0}, {1000, 300, 0, 1}, {1000, -900, 0, 0}}),
        MakeSite({{1e-4, 0, 0, 1}, {0, 1e-7, 0, 1}, {1e-3, 1e-3, 0, 1e-9}}),
        MakeSite({{500100, 5400000, 0, 1}, {500900, 5400300, 0, 0.5}, {500800, 5399000, 0, 0.1}},
                 {Vector(500000, 5400000, 0)})};
    for (const char* name : {"paper", "first-order", "cc2420"})
    {
        for (const Site& site : sites)
        {
            for (const Strategy strategy : GetStrategies())
            {
                PlanOptions options = MakeOptions(strategy);
                options.loadModel =
                    name == std::string("paper") ? LoadModelKind::PAPER : LoadModelKind::PROTOCOL;
                options.exact = true;
                const Plan plan = PlanAndCheck(test, site, LoadRadioProfile(name), options);
                test.Equal(plan.tree.provenOptimal,
                           strategy != Strategy::DIRECT_CONNECTION,
                           "proven");
            }
        }
    }
    const Plan line = MakePlan(sites[3], {}, MakeOptions(Strategy::FULL_TRAFFIC_AWARE));
    test.Near(line.tree.weightedLength,
              500 * (2 + std::pow(2, 0.25) + std::pow(3, 0.25)),
              1e-6,
              "sources on a line");
}

void
TightBudgets(FileTestCase& test)
{
    std::mt19937 random(3);
    for (int trial = 0; trial < 6; ++trial)
    {
        const Site site = DrawSite(random, 4 + 2 * trial, trial % 2 == 0 ? 2500 : 20);
        for (const Strategy strategy : GetStrategies())
        {
            PlanAndCheck(test, site, {}, MakeOptions(strategy));
            const uint32_t advised = GetAdvisedRelays(site, {}, MakeOptions(strategy, 2));
            PlanAndCheck(test, site, {}, MakeOptions(strategy, advised));
            if (trial % 2 == 1)
            {
                test.Equal(advised,
                           site.sources.size(),
                           "a dense site needs just a relay for each source");
            }
        }
    }
    for (const Strategy strategy : GetStrategies())
    {
        test.Equal(GetAdvisedRelays(MakeSite({{1500, 0, 0, 1}}), {}, MakeOptions(strategy, 0)),
                   3,
                   "three full ranges");
    }
}

void
Refusals(FileTestCase& test)
{
    std::mt19937 random(4);
    Site site = DrawSite(random, 101);
    const auto refuses = [&](const PlanOptions& options, const std::vector<std::string>& parts) {
        test.Refuses([&] { MakePlan(site, {}, options); }, parts);
    };
    PlanOptions options = MakeOptions(Strategy::FULL_TRAFFIC_AWARE);
    refuses(options, {"at most 100 sources", "max-lifetime"});
    site = DrawSite(random, 3);
    options.survive = 1;
    refuses(options, {"failed relay", "max-lifetime"});
    site.keepOut.push_back(MakeBox(1, 1, 2, 2));
    refuses(options, {"areas", "max-lifetime"});
    options = MakeOptions(Strategy::MAX_LIFETIME, 100);
    options.targetLifetime = 10;
    refuses(options, {"PlanOptions::relays", "PlanOptions::targetLifetime"});
    options = MakeOptions(Strategy::MAX_LIFETIME);
    options.effort = NAN;
    refuses(options, {"PlanOptions::effort"});
    test.Refuses([] { ParseStrategy("max-lifetim"); }, {"max-lifetim'", "direct-connection"});
}

FileTestSuite g_suite("relay-placement-strategy",
                      {{"One source in closed form", OneSource},
                       {"Two sources in closed form", TwoSources},
                       {"Assignment against brute force", Assignment},
                       {"EnergyBalance finds the coolest point", Balance},
                       {"AdjustMergeVertex combines vertices", Adjustment},
                       {"Degenerate sites", DegenerateSites},
                       {"The advised budget suffices", TightBudgets},
                       {"Impossible requests", Refusals}});

} // namespace
