// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-mixes.h"

#include "ns3/relay-simulation.h"

/**
 * @file
 * A plan never gets worse for being given more.
 */

namespace ns3::relay
{
namespace
{

double
PlanLifetime(FileTestCase& test, const Mix& mix)
{
    return GetLifetime(PlanAndCheck(test, mix.site, mix.radio, mix.options),
                       mix.radio,
                       mix.options);
}

size_t
CountForTarget(FileTestCase& test, Mix mix, double lifetime)
{
    mix.options.relays.reset();
    mix.options.targetLifetime = lifetime * (1 - 1e-9);
    return PlanAndCheck(test, mix.site, mix.radio, mix.options).deployment.relays.size();
}

void
MoreNeverCostsLife(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 15; ++seed)
    {
        Mix mix = DrawMix(seed);
        const Site whole = mix.site;
        mix.site.candidates.resize(whole.candidates.size() * 3 / 4);
        const uint32_t budget = CountFewestRelays(mix) + seed % 7;
        mix.options.relays = budget;
        const double lifetime = PlanLifetime(test, mix);
        const auto check = [&](const char* what, const std::function<void(Mix&)>& give) {
            Mix more = mix;
            give(more);
            test.Near(std::min(PlanLifetime(test, more) / lifetime, 1.0), 1, 0.01, mix.name + what);
        };
        check(": a relay", [](Mix& more) { ++*more.options.relays; });
        check(": battery", [](Mix& more) { more.radio.battery *= 1.02; });
        check(": a lower rate", [](Mix& more) {
            for (Source& source : more.site.sources)
            {
                source.rate *= 0.98;
            }
        });
        if (!whole.candidates.empty())
        {
            check(": candidates", [&whole](Mix& more) { more.site = whole; });
        }
        if (mix.radio.access == "tsch")
        {
            check(": delay", [](Mix& more) { more.radio.maxDelay *= 1.1; });
        }
        test.Equal(CountForTarget(test, mix, lifetime) <= budget, true, mix.name + ": as a target");
    }
}

void
DelayNeverShortensAGivenPlan(FileTestCase& test)
{
    for (const uint32_t seed : {1, 3, 6, 8, 11, 13})
    {
        Mix mix = DrawMix(seed);
        mix.options.effort = 0.05;
        mix.radio.maxDelay = 15;
        mix.options.relays = CountFewestRelays(mix) + 2;
        const Plan plan = MakePlan(mix.site, mix.radio, mix.options);
        double before = 0;
        for (int step = 0; step < 40; ++step, mix.radio.maxDelay *= 1.1)
        {
            const double lifetime = GetLifetime(plan, mix.radio, mix.options);
            test.Equal(lifetime >= before, true, mix.name + " at step " + std::to_string(step));
            before = lifetime;
        }
    }
}

void
ThreadsNeverChangeAPlan(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 15; ++seed)
    {
        Mix mix = DrawMix(seed);
        mix.options.effort = 0.1;
        mix.options.relays = CountFewestRelays(mix) + 4;
        mix.options.threads = 1;
        const auto one = MakePlan(mix.site, mix.radio, mix.options).deployment.relays;
        mix.options.threads = 3;
        const auto three = MakePlan(mix.site, mix.radio, mix.options).deployment.relays;
        const auto isSame = [](const Relay& a, const Relay& b) {
            return a.position == b.position && a.next.index == b.next.index;
        };
        test.Equal(std::equal(one.begin(), one.end(), three.begin(), three.end(), isSame),
                   true,
                   mix.name);
    }
}

void
ManyCandidatesAreNoWorseThanFew(FileTestCase& test)
{
    std::mt19937 random(5);
    Mix mix{DrawSite(random, 6, 500), {}, {}, ""};
    mix.radio.maxRange = 200;
    mix.options.relays = 36;
    double before = 0;
    for (const size_t count : {500, 2000, 8000})
    {
        auto& candidates = mix.site.candidates;
        while (candidates.size() < count)
        {
            candidates.push_back({"p" + std::to_string(candidates.size()),
                                  {Draw(random, -500, 500), Draw(random, -500, 500), 0}});
        }
        const double lifetime = PlanLifetime(test, mix);
        test.Equal(lifetime > before, true, std::to_string(count) + " last longer");
        before = lifetime;
    }
}

void
NoSinkIsSwampedBesideAnIdleOne(FileTestCase& test)
{
    Mix mix{MakeSite({{400, 50, 0, 20}, {560, -80, 0, 20}, {200, 250, 0, 20}}, {{}, {900, 0, 0}}),
            {},
            {},
            ""};
    mix.radio.access = "csma";
    mix.radio.battery = 0.02;
    mix.options.relays = 16;
    const Deployment deployment = PlanAndCheck(test, mix.site, mix.radio, mix.options).deployment;
    std::array<bool, 2> isUsed{};
    for (const Relay& relay : deployment.relays)
    {
        if (relay.next.toSink)
        {
            isUsed.at(relay.next.index) = true;
        }
    }
    test.Equal(isUsed[0] && isUsed[1], true, "both sinks are used");
    test.Near(Simulate(deployment, mix.radio).deliveredShare.value(), 1, 0.01, "delivered");
}

void
OwnSuppliesCount(FileTestCase& test)
{
    Mix mix{
        MakeSite({{720, 380, 0, 0.02}, {220, 650, 0, 0.02}, {500, 810, 0, 0.02}}, {{200, 450, 0}}),
        {},
        {},
        ""};
    mix.site.sources[1].supply = 0.061;
    mix.options.relays = 6;
    test.Equal(PlanLifetime(test, mix) > 2000, true, "six relays last");
    test.Equal(CountForTarget(test, mix, 2000) <= 6, true, "so the target takes no more");

    mix.site = MakeSite({{86, 895, 0, 1}, {1271, 1165, 0, 1}}, {{1408, 800, 0}, {1143, 712, 0}});
    mix.site.sources[0].supply = 0.366;
    mix.site.allowed = {MakeBox(157, 235, 1412, 1334)};
    mix.radio.access = "tsch";
    mix.options.relays = 22;
    const double fewer = PlanLifetime(test, mix);
    mix.options.relays = 27;
    test.Equal(PlanLifetime(test, mix) >= fewer, true, "five more behind a fence");
}

FileTestSuite g_suite("relay-placement-monotonicity",
                      {{"more never costs life", MoreNeverCostsLife},
                       {"delay never shortens a given plan", DelayNeverShortensAGivenPlan},
                       {"threads never change a plan", ThreadsNeverChangeAPlan},
                       {"many candidates are no worse than few", ManyCandidatesAreNoWorseThanFew},
                       {"no sink is swamped beside an idle one", NoSinkIsSwampedBesideAnIdleOne},
                       {"own supplies count", OwnSuppliesCount}});

} // namespace
} // namespace ns3::relay
