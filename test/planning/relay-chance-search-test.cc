// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chance.h"
#include "relay-evaluator.h"
#include "relay-test-chance.h"
#include "relay-test-ground.h"
#include "relay-test-mixes.h"

#include "ns3/relay-ground-loss.h"

namespace ns3::relay
{
namespace
{

constexpr double YEAR = 365.25 * 86400;

RadioProfile
LoadShadowed(const std::string& name)
{
    RadioProfile radio = LoadRadioProfile(name);
    radio.shadowing = 8;
    return radio;
}

PlanOptions
AskFor(double chance, double lifetime, bool backups = true)
{
    PlanOptions options;
    options.chance = chance;
    options.targetLifetime = lifetime;
    options.backups = backups;
    options.effort = 0.3;
    return options;
}

void
AChainTakesWhatEqualHopsDo(FileTestCase& test)
{
    constexpr double LENGTH = 4000;
    const RadioProfile radio = LoadShadowed("cc1312");
    const Site site = MakeSite({{LENGTH, 0, 0, 1e-3}});
    const Plan plan = PlanAndCheck(test, site, radio, AskFor(0.93, YEAR, false));
    test.Equal(plan.chancePrices.size(), 6, "the five usual chances, and that asked for");
    for (const auto& [chance, relays] : plan.chancePrices)
    {
        uint32_t hops = std::ceil(LENGTH / radio.maxRange);
        while (std::pow(GetPhi(GetTestMargin(radio, LENGTH / hops, 100) / 8), hops) < chance)
        {
            ++hops;
        }
        test.Equal(relays.value_or(0), hops, "for " + std::to_string(chance));
    }
    test.Equal(plan.deployment.relays.size(),
               plan.chancePrices[3].relays.value(),
               "the plan's own");
    test.Equal(MakePlan(site, radio, AskFor(0.93, YEAR)).deployment.relays.size() <
                   plan.deployment.relays.size(),
               true,
               "backups save relays");
}

void
CandidatesTakeWhatBruteForceDoes(FileTestCase& test)
{
    const RadioProfile radio = LoadShadowed("cc1312");
    for (uint32_t seed = 0; seed < 6; ++seed)
    {
        std::mt19937 random(seed);
        Site site = DrawSite(random, 2, 1100);
        while (site.candidates.size() < 10)
        {
            const Vector& to = site.sources[site.candidates.size() % 2].position;
            const double share = Draw(random, 0.1, 0.9);
            site.candidates.push_back({"",
                                       {share * to.x + Draw(random, -200, 200),
                                        share * to.y + Draw(random, -200, 200),
                                        0}});
        }
        site.sources[0].rate = site.sources[1].rate = 1e-3;
        // By the count of relays: the likeliest tree on any set of them is a spanning one.
        std::vector<double> best(site.candidates.size() + 3, 0);
        for (uint32_t bits = 0; bits < 1U << site.candidates.size(); ++bits)
        {
            std::vector<Vector> left{site.sources[0].position, site.sources[1].position};
            for (size_t i = 0; i < site.candidates.size(); ++i)
            {
                left.insert(left.end(), bits >> i & 1, site.candidates[i].position);
            }
            double& likeliest = best[left.size()];
            double chance = 1;
            for (std::vector<Vector> joined{Vector()}; !left.empty();)
            {
                const auto measure = [&joined](const Vector& point) {
                    double least = INFINITY;
                    for (const Vector& other : joined)
                    {
                        least = std::min(least, CalculateDistance(point, other));
                    }
                    return least;
                };
                const auto next = std::min_element(left.begin(), left.end(), [&](auto& a, auto& b) {
                    return measure(a) < measure(b);
                });
                const double margin = GetTestMargin(radio, measure(*next), 100);
                chance *= margin < radio.fadeMargin ? 0 : GetPhi(margin / 8);
                joined.push_back(*next);
                left.erase(next);
            }
            likeliest = std::max(likeliest, chance);
        }
        const double wanted = best[5] - 1e-6;
        const size_t fewest =
            std::find_if(best.begin(), best.end(), [=](double x) { return x >= wanted; }) -
            best.begin();
        const std::string name = "seed " + std::to_string(seed);
        test.Equal(
            PlanAndCheck(test, site, radio, AskFor(wanted, YEAR, false)).deployment.relays.size(),
            fewest,
            name);
        const double most = *std::max_element(best.begin(), best.end());
        test.Refuses([&] { MakePlan(site, radio, AskFor((1 + most) / 2, YEAR, false)); },
                     {"no plan was found with a chance of",
                      "the best has",
                      "PlanOptions::backups=true",
                      "more candidates"});
    }
}

void
RandomMixesHaveTheirChance(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 15; ++seed)
    {
        Mix mix = DrawMix(seed);
        mix.radio.shadowing = 6;
        PlanOptions& options = mix.options;
        options.effort = 0.1;
        options.relays = CountFewestRelays(mix) + 2;
        const LoadModel model(mix.radio, LoadModelKind::PROTOCOL, options.lossRate);
        const double plain =
            Evaluate(MakePlan(mix.site, mix.radio, options).deployment, model).lifetime;
        options.relays.reset();
        options.targetLifetime = plain / 3;
        options.chance = 0.95;
        const Plan plan = PlanAndCheck(test, mix.site, mix.radio, options);
        const double drawn = DrawChance(plan.deployment, mix.radio, 20000);
        test.Equal(drawn > 0.944, true, mix.name + ": likely enough, at " + std::to_string(drawn));
        test.Near(GetChance(plan.deployment, mix.radio), drawn, 0.006, mix.name + ": as it says");
        for (size_t i = 1; i < plan.chancePrices.size(); ++i)
        {
            test.Equal(plan.chancePrices[i - 1].relays.value_or(MAX_RELAYS) <=
                           plan.chancePrices[i].relays.value_or(MAX_RELAYS),
                       true,
                       mix.name + ": prices rise");
        }
        options.targetLifetime.reset();
        options.relays = plan.deployment.relays.size() + 2;
        const Deployment longer = PlanAndCheck(test, mix.site, mix.radio, options).deployment;
        test.Equal(DrawChance(longer, mix.radio, 20000) > 0.944,
                   true,
                   mix.name + ": within a budget");
        test.Equal(Evaluate(longer, model).lifetime > plain / 3,
                   true,
                   mix.name + ": and longer-lived");
    }
}

void
SpareEnergyGoesOnPower(FileTestCase& test)
{
    const Site site = MakeSite({{900, 0, 0, 0.02}, {-300, 100, 0, 1e-3}});
    const RadioProfile levels = LoadShadowed("cc1312");
    for (const NodeSetting& setting :
         GetSettings(MakePlan(site, levels, AskFor(0.5, 86400)).deployment, levels))
    {
        test.Equal(setting.ackPowerDbm.value_or(setting.txPowerDbm), 14, "the top level");
    }
    const RadioProfile radio = LoadShadowed("paper");
    const Plan plan = MakePlan(site, radio, AskFor(0.9, 86400, false));
    for (const double drain : Evaluate(plan.deployment, {radio, LoadModelKind::PROTOCOL}).drains)
    {
        test.Near(radio.battery / drain, 86400 * 1.002, 86400 * 0.002, "each battery just lasts");
    }
}

void
BackupsAreAffordable(FileTestCase& test)
{
    const RadioProfile radio = LoadShadowed("paper");
    Deployment plan =
        MakePlan(MakeSite({{900, 0, 0, 0.02}}), radio, AskFor(0.95, 86400)).deployment;
    int backups = 0;
    for (Relay& relay : plan.relays)
    {
        if (const Hop next = relay.next; relay.backup)
        {
            ++backups;
            relay.next = *std::exchange(relay.backup, next);
            test.Equal(Evaluate(plan, {radio, LoadModelKind::PROTOCOL}).lifetime >= 86400,
                       true,
                       "on the backup of " + relay.name);
            relay.backup = std::exchange(relay.next, next);
        }
    }
    test.Equal(backups > 3, true, "it has some");
}

void
ABudgetThatIsTooSmallIsToldItsChance(FileTestCase& test)
{
    const RadioProfile radio = LoadShadowed("cc1312");
    const Site site = MakeSite({{3000, 0, 0, 1e-3}});
    PlanOptions options = AskFor(0.95, 0, false);
    options.targetLifetime.reset();
    options.relays = 3;
    const double best = std::pow(GetPhi(GetTestMargin(radio, 1000, 100) / 8), 3);
    test.Refuses([&] { MakePlan(site, radio, options); },
                 {"the best that they give is " + std::to_string(100 * best).substr(0, 3)});
    options.relays = GetAdvisedRelays(site, radio, options);
    test.Equal(GetChance(MakePlan(site, radio, options).deployment, radio) >= 0.95,
               true,
               "as advised");
}

void
BadRequestsAreRefused(FileTestCase& test)
{
    Site site = MakeSite({{900, 0, 0, 1}});
    for (const double chance : {0.0, 1.0, std::nan("")})
    {
        test.Refuses([&] { MakePlan(site, LoadShadowed("paper"), AskFor(chance, 1)); },
                     {"chance must be"});
    }
    PlanOptions options = AskFor(0.9, 1);
    test.Refuses([&] { MakePlan(site, RadioProfile(), options); }, {"RadioProfile::shadowing"});
    options.strategy = Strategy::FULL_TRAFFIC_AWARE;
    test.Refuses([&] { MakePlan(site, LoadShadowed("paper"), options); },
                 {"cannot plan for a chance"});
    site.maxSlope = 30;
    test.Refuses([&] { MakePlan(site, RadioProfile()); }, {"Site::maxSlope needs Site::terrain"});
}

void
ACautiousTargetIsMetOnWorseBatteries(FileTestCase& test)
{
    const Site site = MakeSite({{900, 0, 0, 1e-4}});
    const RadioProfile radio;
    PlanOptions options = MakeOptions(Strategy::MAX_LIFETIME);
    options.loadModel = LoadModelKind::CAUTIOUS;
    options.usableCapacity = 0.5;
    options.selfDischarge = 0.05;
    options.targetLifetime = 5 * YEAR;
    const auto getCautious = [&] {
        const double lifetime =
            Evaluate(MakePlan(site, radio, options).deployment, {radio, LoadModelKind::PROTOCOL})
                .lifetime;
        // The usable half goes on the drain, and on a twentieth of the whole each year.
        return 0.5 * radio.battery / (radio.battery / lifetime + 0.05 * radio.battery / YEAR);
    };
    test.Equal(getCautious() >= 5 * YEAR, true, "it lasts");
    options.relays = MakePlan(site, radio, options).deployment.relays.size() - 1;
    options.targetLifetime.reset();
    test.Equal(getCautious() < 5 * YEAR, true, "with one relay fewer it does not");
    options.relays.reset();
    options.targetLifetime = 11 * YEAR;
    test.Refuses(getCautious, {"self-discharge alone empties a battery in 10 years"});
}

void
RelaysKeepOffSteepGround(FileTestCase& test)
{
    const auto plane = MakeTerrain([](double x, double y) { return 0.3 * x - 0.4 * y; }, 500, 50);
    for (const Vector& at : {Vector(10, 20, 0), Vector(-500, 500, 0)})
    {
        test.Near(plane->GetSlope(at),
                  std::atan(0.5) * 180 / M_PI,
                  1e-3,
                  "a plane, to its corners");
    }
    // A ridge that rises along its crest for y over 0, and is level there for the rest
    const auto ridge = [](double x, double y) {
        return std::max(0.0, 100 - std::abs(x) / 2) * (1 + std::max(0.0, y + 300) / 200);
    };
    Site site = MakeSite({{-700, 0, 0, 1e-3}}, {{700, 0, 0}});
    RadioProfile radio = LoadRadioProfile("cc1312");
    PutOnTerrain(MakeTerrain(ridge, 1000, 50), site, radio);
    PlanOptions options = MakeOptions(Strategy::MAX_LIFETIME, 2);
    test.Equal(MakePlan(site, radio, options).deployment.relays.at(1).position.y > -275,
               true,
               "free");
    site.maxSlope = 10;
    const Vector at = MakePlan(site, radio, options).deployment.relays.at(1).position;
    test.Equal(at.y < -275 && std::abs(at.x) < 25, true, "on the level part of the crest");
}

FileTestSuite g_suite(
    "relay-placement-chance-search",
    {{"a chain takes what equal hops do", AChainTakesWhatEqualHopsDo},
     {"candidates take what brute force does", CandidatesTakeWhatBruteForceDoes},
     {"random mixes have their chance", RandomMixesHaveTheirChance},
     {"spare energy goes on power", SpareEnergyGoesOnPower},
     {"backups are affordable", BackupsAreAffordable},
     {"a budget that is too small is told its chance", ABudgetThatIsTooSmallIsToldItsChance},
     {"bad requests are refused", BadRequestsAreRefused},
     {"a cautious target is met on worse batteries", ACautiousTargetIsMetOnWorseBatteries},
     {"relays keep off steep ground", RelaysKeepOffSteepGround}});

} // namespace
} // namespace ns3::relay
