// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-ground.h"

#include "ns3/relay-simulation.h"

#include <bitset>
#include <climits>

namespace ns3::relay
{
namespace
{

constexpr double HOUR = 3600;

PlanOptions
AskForFewest(double effort = 1)
{
    PlanOptions options;
    options.targetLifetime = HOUR;
    options.effort = effort;
    return options;
}

/// Sources that send every ten minutes, and candidates, at random round a sink.
Site
DrawPoles(std::mt19937& random, size_t sources, size_t candidates, double reach)
{
    Site site = DrawSite(random, sources, reach);
    for (Source& source : site.sources)
    {
        source.rate = 1 / 600.0;
    }
    for (size_t i = 0; i < candidates; ++i)
    {
        site.candidates.push_back({"p" + std::to_string(i),
                                   {Draw(random, -reach, reach), Draw(random, -reach, reach), 0}});
    }
    return site;
}

double
GetLongestHop(const Deployment& deployment)
{
    double longest = 0;
    for (const Relay& relay : deployment.relays)
    {
        longest = std::max(longest,
                           CalculateDistance(relay.position, GetPosition(deployment, relay.next)));
    }
    return longest;
}

/// The longest link of the shortest tree through the sink, the sources and a set of candidates.
double
FindBottleneck(const Site& site, uint32_t chosen)
{
    std::vector<Vector> joined{site.sinks[0].position};
    std::vector<Vector> left(site.sources.size());
    std::transform(site.sources.begin(), site.sources.end(), left.begin(), [](const Source& one) {
        return one.position;
    });
    for (size_t i = 0; i < site.candidates.size(); ++i)
    {
        if ((chosen >> i & 1) != 0)
        {
            left.push_back(site.candidates[i].position);
        }
    }
    double bottleneck = 0;
    while (!left.empty())
    {
        std::pair<double, size_t> nearest{INFINITY, 0};
        for (size_t i = 0; i < left.size(); ++i)
        {
            for (const Vector& at : joined)
            {
                nearest = std::min(nearest, {CalculateDistance(at, left[i]), i});
            }
        }
        bottleneck = std::max(bottleneck, nearest.first);
        joined.push_back(left[nearest.second]);
        left.erase(left.begin() + nearest.second);
    }
    return bottleneck;
}

void
CountAndMarginMatchBruteForce(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc2420");
    std::mt19937 random(1);
    int withRelays = 0;
    for (int round = 0; round < 60; ++round)
    {
        const Site site = DrawPoles(random, 2 + round % 5, 12, 1.5 * radio.maxRange);
        std::pair<int, double> best{INT_MAX, 0};
        for (uint32_t chosen = 0; chosen < 1U << site.candidates.size(); ++chosen)
        {
            if (const double hop = FindBottleneck(site, chosen); hop <= radio.maxRange)
            {
                best = std::min(best, {std::bitset<32>(chosen).count(), hop});
            }
        }
        PlanOptions options = AskForFewest();
        options.exact = true;
        if (best.first == INT_MAX)
        {
            test.Refuses([&] { MakePlan(site, radio, options); }, {"cannot be reached"});
            continue;
        }
        withRelays += best.first > 1 ? 1 : 0;
        const Plan plan = PlanAndCheck(test, site, radio, options);
        test.Equal(plan.deployment.relays.size() - site.sources.size(), best.first, "the fewest");
        test.Equal(plan.leastExtraRelays.value(), best.first, "and proven");
        test.Near(GetLongestHop(plan.deployment), best.second, 0.01, "with the most margin");
    }
    test.Equal(withRelays >= 10, true, "enough sites needed several relays");
}

void
BoundHoldsWhenAProofIsCutShort(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc2420");
    std::mt19937 random(2);
    int unproven = 0;
    for (int round = 0; round < 5; ++round)
    {
        const Site site = DrawPoles(random, 9, 600, 5 * radio.maxRange);
        PlanOptions options = AskForFewest();
        options.exact = true;
        const Plan proven = MakePlan(site, radio, options);
        test.Equal(proven.tree.provenOptimal, true, "with time to spare");
        options.timeLimit = 1e-4;
        options.effort = 1e-3;
        const Plan hasty = PlanAndCheck(test, site, radio, options);
        unproven += hasty.tree.provenOptimal ? 0 : 1;
        test.Equal(*hasty.leastExtraRelays <= *proven.leastExtraRelays, true, "a lower bound");
        test.Equal(*hasty.leastExtraRelays > 0, true, "that says something");
        test.Equal(hasty.deployment.relays.size() >= proven.deployment.relays.size(),
                   true,
                   "no plan beats the proof");
    }
    test.Equal(unproven > 0, true, "some proof was cut short");
}

void
MainsAndLargeBatteriesAreUsed(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("nrf52840");
    const double hop = 0.7 * radio.maxRange;
    for (const double supply : {MAINS, 3 * radio.battery})
    {
        Site site =
            MakeSite({{2 * hop, 9, 0, 0.05}, {2 * hop, 0, 0, 0.05}, {2 * hop, -9, 0, 0.05}});
        site.candidates = {{"straight", {hop, 0, 0}}, {"fed", {hop, hop / 2, 0}, {}, supply}};
        PlanOptions options;
        options.relays = 4;
        const Deployment deployment = PlanAndCheck(test, site, radio, options).deployment;
        const auto& relays = deployment.relays;
        const auto fed = std::find_if(relays.begin(), relays.end(), [](const Relay& relay) {
            return relay.name == "fed";
        });
        test.Equal(fed != relays.end() && fed->supply == supply, true, "the pole with more");
        const Evaluation predicted = Evaluate(deployment, {radio, LoadModelKind::PROTOCOL});
        SimulationOptions quick;
        quick.maxEvents = 1e6;
        test.Near(Simulate(deployment, radio, quick).lifetime / predicted.lifetime,
                  1,
                  0.02,
                  "the simulator knows the supply too");
    }
}

/// Check each antenna against the ground, and each link against the radio's budget.
void
CheckOnGround(FileTestCase& test, const Deployment& deployment, const RadioProfile& radio)
{
    const GroundLoss loss(deployment.site.terrain, radio);
    const double budget = radio.levels.back().dbm - radio.sensitivity - radio.fadeMargin;
    for (const Relay& relay : deployment.relays)
    {
        test.Near(relay.position.z - deployment.site.terrain->GetHeight(relay.position),
                  relay.antennaHeight.value_or(2),
                  1e-6,
                  relay.name + " stands on the ground");
        for (const Hop hop : {relay.next, relay.backup.value_or(relay.next)})
        {
            test.Equal(loss.GetLoss(relay.position, GetPosition(deployment, hop)) <= budget + 1e-6,
                       true,
                       relay.name + " clears it");
        }
    }
}

void
FreePlansStandOnAnyHills(FileTestCase& test)
{
    std::mt19937 random(4);
    for (int round = 0; round < 6; ++round)
    {
        RadioProfile radio = LoadRadioProfile("cc1312");
        Site site = DrawPoles(random, 5, 0, 2200);
        site.sources[0].antennaHeight = 7;
        site.keepOut = {MakeBox(-900, 300, 400, 1100)};
        if (round % 2 == 1)
        {
            site.sinks.push_back({"second", {1800, -1800, 0}});
        }
        PutOnTerrain(MakeTerrain(DrawHills(random), 2500, 50), site, radio);
        PlanOptions options = AskForFewest(0.02);
        options.survive = round % 3 == 2 ? 1 : 0;
        options.threads = 1;
        const Deployment sparse = PlanAndCheck(test, site, radio, options).deployment;
        CheckOnGround(test, sparse, radio);
        const double lifetime = Evaluate(sparse, {radio, LoadModelKind::PROTOCOL}).lifetime;
        SimulationOptions quick;
        quick.maxEvents = 1e6;
        test.Near(Simulate(sparse, radio, quick).lifetime / lifetime, 1, 0.02, "as simulated");

        options.threads = 3;
        const Deployment again = MakePlan(site, radio, options).deployment;
        test.Equal(
            std::equal(sparse.relays.begin(),
                       sparse.relays.end(),
                       again.relays.begin(),
                       again.relays.end(),
                       [](const Relay& a, const Relay& b) { return a.position == b.position; }),
            true,
            "the same plan on more threads");

        options.targetLifetime.reset();
        options.relays = sparse.relays.size() + 8;
        const Plan richer = PlanAndCheck(test, site, radio, options);
        CheckOnGround(test, richer.deployment, radio);
        test.Equal(GetLifetime(richer, radio, options) >
                       lifetime * (options.survive > 0 ? 0.99 : 1.01),
                   true,
                   "more relays last longer, unless their backups cost all that they save");
    }
}

void
OneRelayOnTheRidge(FileTestCase& test)
{
    RadioProfile radio = LoadRadioProfile("cc1312");
    Site site = MakeSite({{900, 0, 0, 1 / HOUR}}, {{-900, 0, 0}});
    const auto ridge = [](double x, double) { return 300 * std::exp(-std::abs(x) / 300); };
    PutOnTerrain(MakeTerrain(ridge, 1200, 20), site, radio);
    const Deployment deployment = PlanAndCheck(test, site, radio, AskForFewest(0.05)).deployment;
    test.Equal(deployment.relays.size(), 2, "one beside the source's own");
    const Vector& top = deployment.relays.at(1 - deployment.hosts[0]).position;
    test.Near(top.x, 0, 10, "on the crest");
    test.Near(top.y, 0, 60, "where both links are shortest");
}

FileTestSuite g_suite("relay-placement-graph-planner",
                      {{"count and margin match brute force", CountAndMarginMatchBruteForce},
                       {"the bound holds when a proof is cut short",
                        BoundHoldsWhenAProofIsCutShort},
                       {"mains and large batteries are used", MainsAndLargeBatteriesAreUsed},
                       {"free plans stand on any hills", FreePlansStandOnAnyHills},
                       {"one relay on the ridge", OneRelayOnTheRidge}});

} // namespace
} // namespace ns3::relay
