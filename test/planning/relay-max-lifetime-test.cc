// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"

using namespace ns3;
using namespace ns3::relay;

namespace
{

PlanOptions
MakeProtocolOptions(std::optional<uint32_t> relays = std::nullopt)
{
    PlanOptions options = MakeOptions(Strategy::MAX_LIFETIME, relays);
    options.loadModel = LoadModelKind::PROTOCOL;
    return options;
}

void
AgainstBruteForce(FileTestCase& test)
{
    // Two sources have one junction, so a fine grid of its places and all counts cover every plan.
    std::mt19937 random(1);
    for (int trial = 0; trial < 6; ++trial)
    {
        const Site site =
            MakeSite({{Draw(random, 300, 900), Draw(random, 0, 500), 0, Draw(random, 0.1, 1)},
                      {Draw(random, 300, 900), Draw(random, -500, 0), 0, Draw(random, 0.1, 1)}});
        const int relays = 7 + trial;
        const Source& a = site.sources[0];
        const Source& b = site.sources[1];
        const auto getLoad = [](double flow, double length, int count) {
            const double hop = length == 0 ? 0 : length / count;
            return flow * hop * hop * hop * hop;
        };
        std::vector<Vector> places{a.position, b.position, Vector()};
        for (int x = 0; x < 900; x += 3)
        {
            for (int y = -500; y < 500; y += 3)
            {
                places.emplace_back(x, y, 0);
            }
        }
        double least = INFINITY;
        for (const Vector& place : places)
        {
            const double toA = CalculateDistance(place, a.position);
            const double toB = CalculateDistance(place, b.position);
            const double toSink = place.GetLength();
            for (int onA = 0; onA <= relays; ++onA)
            {
                for (int onB = 0; onA + onB <= relays; ++onB)
                {
                    least =
                        std::min(least,
                                 std::max({getLoad(a.rate, toA, onA),
                                           getLoad(b.rate, toB, onB),
                                           getLoad(a.rate + b.rate, toSink, relays - onA - onB)}));
                }
            }
        }
        const double load = GetHottestLoad(
            PlanAndCheck(test, site, {}, MakeOptions(Strategy::MAX_LIFETIME, relays)).deployment);
        test.Equal(load <= least * (1 + 1e-5), true, "no place on the grid is better");
        test.Near(load / least, 1, 0.03, "and the grid comes close");
    }
}

void
Acknowledgements(FileTestCase& test)
{
    const Site site = MakeSite({{2000, 500, 0, 1}, {2000, -500, 0, 1}});
    const Plan plan = PlanAndCheck(test, site, {}, MakeProtocolOptions(40));
    const auto& relays = plan.deployment.relays;
    const Evaluation evaluation = Evaluate(plan.deployment, LoadModel({}, LoadModelKind::PROTOCOL));
    int merges = 0;
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        const auto sendsHere = [i](const Relay& relay) {
            return !relay.next.toSink && relay.next.index == i;
        };
        if (std::count_if(relays.begin(), relays.end(), sendsHere) == 2)
        {
            ++merges;
            test.Equal(evaluation.ranges[i] < 0.99 * evaluation.ranges[relays[i].next.index],
                       true,
                       "the merge relay has a shorter hop");
        }
        test.Near(evaluation.drains[i] / evaluation.drains[evaluation.hottest],
                  1,
                  0.02,
                  "all drain alike");
    }
    test.Equal(merges, 1, "merge relays");
}

void
FixedCosts(FileTestCase& test)
{
    // With short hops the fixed cost dominates, so merging two flows would nearly halve the
    // lifetime.
    const RadioProfile radio = LoadRadioProfile("first-order");
    const Site site = MakeSite({{1000, 20, 0, 1}, {1000, -20, 0, 1}});
    const std::vector<double> flows =
        WalkFlows(PlanAndCheck(test, site, radio, MakeProtocolOptions(50)).deployment).value();
    test.Equal(*std::max_element(flows.begin(), flows.end()), 1, "flows stay apart");

    const double limit =
        radio.battery / (2 * (radio.GetDataFrameBits() + radio.GetAckFrameBits()) * radio.b);
    const Plan plenty = PlanAndCheck(test, site, radio, MakeProtocolOptions(5000));
    test.Near(GetLifetime(plenty, radio, MakeProtocolOptions()) / limit,
              1,
              0.0011,
              "the limit is reached");
    test.Equal(plenty.deployment.relays.size() < 200, true, "spare relays are left out");
    test.Contains(plenty.notes.at(0), {"no longer help", "fixed cost", "s1"});

    PlanOptions options = MakeProtocolOptions();
    options.targetLifetime = 1.01 * limit;
    test.Refuses([&] { MakePlan(site, radio, options); },
                 {"no number of relays", "fixed cost", "s1"});
    options.targetLifetime = 1e12;
    test.Refuses([&] { MakePlan(site, LoadRadioProfile("cc2420"), options); },
                 {"no number of relays"});
    options.loadModel = LoadModelKind::PAPER;
    options.targetLifetime = 1e30;
    test.Refuses([&] { MakePlan(site, {}, options); }, {"more than the limit"});
}

void
Targets(FileTestCase& test)
{
    for (const Strategy strategy : GetStrategies())
    {
        // Hops of 100 m last 1000 s.
        PlanOptions options = MakeOptions(strategy);
        options.targetLifetime = 1000;
        test.Equal(
            PlanAndCheck(test, MakeSite({{1999, 0, 0, 1}}), {}, options).deployment.relays.size(),
            20,
            "just enough");
        test.Equal(
            PlanAndCheck(test, MakeSite({{2001, 0, 0, 1}}), {}, options).deployment.relays.size(),
            21,
            "one more");
    }
    std::mt19937 random(2);
    for (int trial = 0; trial < 9; ++trial)
    {
        const RadioProfile radio =
            LoadRadioProfile(std::array{"paper", "first-order", "cc2420"}.at(trial % 3));
        const Site site = DrawSite(random, 4, 3 * radio.maxRange);
        PlanOptions options = MakeProtocolOptions();
        options.lossRate = 0.1 * (trial % 2);
        const Plan given = PlanAndCheck(test, site, radio, options);
        // With power levels, a plan may outlast what the search counted on, by an acknowledgement's
        // level.
        options.targetLifetime =
            (radio.levels.empty() ? 0.999 : 0.98) * GetLifetime(given, radio, options);
        test.Equal(PlanAndCheck(test, site, radio, options).deployment.relays.size() <=
                       given.deployment.relays.size(),
                   true,
                   "a target takes no more relays than a budget that met it");
    }
}

void
NeverWorse(FileTestCase& test)
{
    std::mt19937 random(3);
    for (int trial = 0; trial < 18; ++trial)
    {
        RadioProfile radio =
            LoadRadioProfile(std::array{"paper", "first-order", "cc2420"}.at(trial % 3));
        if (trial % 6 == 0)
        {
            radio.alpha = 2 + trial / 12.0;
        }
        const Site site = DrawSite(random, 2 + trial / 2, trial % 4 == 0 ? 30 : 1500);
        PlanOptions options =
            trial % 2 == 0 ? MakeProtocolOptions() : MakeOptions(Strategy::MAX_LIFETIME);
        const Plan plan = PlanAndCheck(test, site, radio, options);
        const double lifetime = GetLifetime(plan, radio, options);
        for (const Strategy strategy : GetStrategies())
        {
            options.strategy = strategy;
            test.Equal(GetLifetime(MakePlan(site, radio, options), radio, options) <= lifetime,
                       true,
                       "against " + GetName(strategy));
        }
        if (options.loadModel == LoadModelKind::PAPER)
        {
            options.exact = true;
            test.Equal(lifetime <= MakePlan(site, radio, options).theoreticalLifetime * (1 + 1e-5),
                       true,
                       "within the proven bound");
        }
    }
}

void
FurtherRelays(FileTestCase& test)
{
    std::mt19937 random(4);
    for (const char* name : {"paper", "first-order", "cc2420"})
    {
        const RadioProfile radio = LoadRadioProfile(name);
        const Site site = DrawSite(random, 4, 2 * radio.maxRange);
        const uint32_t fewest = GetAdvisedRelays(site, radio, MakeProtocolOptions(1));
        double before = 0;
        for (uint32_t relays = fewest; relays < fewest + 25; ++relays)
        {
            const PlanOptions options = MakeProtocolOptions(relays);
            const double lifetime =
                GetLifetime(PlanAndCheck(test, site, radio, options), radio, options);
            test.Equal(lifetime >= before * (1 - 1e-5),
                       true,
                       std::string(name) + " with " + std::to_string(relays) + " relays");
            before = lifetime;
        }
    }
}

void
DenseSites(FileTestCase& test)
{
    // With a relay for each source and no more, a plan is just a choice of next hops.
    std::mt19937 random(6);
    const LoadModel model({}, LoadModelKind::PROTOCOL);
    for (int trial = 0; trial < 4; ++trial)
    {
        const Site site = DrawSite(random, 6, 20);
        Deployment deployment{site, {}, {0, 1, 2, 3, 4, 5}};
        for (const Source& source : site.sources)
        {
            deployment.relays.push_back({"at " + source.name, source.position, {}, {}});
        }
        double best = 0;
        for (uint32_t choices = 0; choices < 6 * 6 * 6 * 6 * 6 * 6; ++choices)
        {
            uint32_t rest = choices;
            for (uint32_t i = 0; i < 6; ++i, rest /= 6)
            {
                deployment.relays[i].next = rest % 6 == i ? Hop{true, 0} : Hop{false, rest % 6};
            }
            best =
                WalkFlows(deployment) ? std::max(best, Evaluate(deployment, model).lifetime) : best;
        }
        PlanOptions options = MakeProtocolOptions(6);
        test.Near(GetLifetime(PlanAndCheck(test, site, {}, options), {}, options) / best,
                  1,
                  1e-9,
                  "the best routes");
        options.relays.reset();
        options.targetLifetime = 0.999 * best;
        test.Equal(PlanAndCheck(test, site, {}, options).deployment.relays.size(),
                   6,
                   "no further relay for that lifetime");
    }
}

void
Threads(FileTestCase& test)
{
    std::mt19937 random(5);
    const Site site = DrawSite(random, 20);
    PlanOptions options = MakeProtocolOptions();
    options.threads = 1;
    const auto one = MakePlan(site, {}, options).deployment.relays;
    options.threads = 5;
    const auto five = MakePlan(site, {}, options).deployment.relays;
    test.Equal(five.size(), one.size(), "relays");
    for (size_t i = 0; i < one.size(); ++i)
    {
        test.Equal(five.at(i).position, one[i].position, "position");
    }
}

FileTestSuite g_suite("relay-placement-max-lifetime",
                      {{"Two sources against brute force", AgainstBruteForce},
                       {"A merge relay gets a shorter hop", Acknowledgements},
                       {"Fixed costs, and the limit that they set", FixedCosts},
                       {"Target lifetimes", Targets},
                       {"Never worse than another strategy", NeverWorse},
                       {"A further relay never hurts", FurtherRelays},
                       {"Dense sites against brute force", DenseSites},
                       {"The same plan on any number of threads", Threads}});

} // namespace
