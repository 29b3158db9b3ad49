// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-changes.h"
#include "relay-test-chance.h"
#include "relay-test-mixes.h"

namespace ns3::relay
{
namespace
{

std::vector<BuiltRelay>
Build(const Deployment& deployment, const RadioProfile& radio)
{
    const std::vector<NodeSetting> settings = GetSettings(deployment, radio);
    std::vector<BuiltRelay> built;
    for (const Relay& relay : deployment.relays)
    {
        const NodeSetting& setting = settings[built.size()];
        built.push_back({relay.name,
                         relay.position,
                         GetName(deployment, relay.next),
                         relay.backup ? GetName(deployment, *relay.backup) : "",
                         relay.antennaHeight,
                         relay.supply,
                         relay.antennaGain,
                         relay.wantedMargin,
                         setting.txPowerDbm,
                         setting.backupPowerDbm,
                         setting.ackPowerDbm});
    }
    return built;
}

/// @return a site with a source at the end of a chain of built relays
Site
MakeBuiltChain(uint32_t relays, double hop)
{
    Site site = MakeSite({{relays * hop, 0, 0, 1e-3}});
    for (uint32_t i = 1; i <= relays; ++i)
    {
        site.built.push_back({"b" + std::to_string(i),
                              {i * hop, 0, 0},
                              i == 1 ? "sink1" : "b" + std::to_string(i - 1)});
    }
    return site;
}

Changes
Visit(const Site& site, const RadioProfile& radio, PlanOptions options = {})
{
    options.effort = 0.1;
    return ListChanges(MakePlan(site, radio, options).deployment, radio);
}

void
APlanThatStillDoesIsLeftAlone(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 10; ++seed)
    {
        Mix mix = DrawMix(seed);
        PlanOptions& options = mix.options;
        mix.radio.shadowing = 6;
        options.effort = 0.1;
        options.chance = seed % 2 == 0 ? std::optional(0.9) : std::nullopt;
        options.relays = CountFewestRelays(mix) + 3;
        const Deployment first = MakePlan(mix.site, mix.radio, options).deployment;
        mix.site.built = Build(first, mix.radio);
        options.relays.reset();
        const Changes same = Visit(mix.site, mix.radio, options);
        test.Equal(same.added.size() + same.changed.size(), 0, mix.name);

        Source added = mix.site.sources.back();
        added = {"added", added.position + Vector(0, mix.radio.maxRange / 4, 0), added.rate};
        mix.site.sources.push_back(added);
        options.targetLifetime = 1;
        const Deployment second = MakePlan(mix.site, mix.radio, options).deployment;
        for (const Relay& relay : first.relays)
        {
            const auto isSame = [&relay](const Relay& other) {
                return other.name == relay.name && other.position == relay.position &&
                       other.supply == relay.supply;
            };
            test.Equal(std::count_if(second.relays.begin(), second.relays.end(), isSame),
                       1,
                       mix.name + ": " + relay.name);
        }
        test.Equal(second.relays.size() <= first.relays.size() + 2,
                   true,
                   mix.name + ": few are added");
        test.Equal(DrawChance(second, mix.radio, 10000) > options.chance.value_or(0) - 0.012,
                   true,
                   mix.name);
    }
}

void
AGapTakesTheFewestThatSpanIt(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc1312");
    for (const uint32_t deleted : {1, 2, 3})
    {
        Site site = MakeBuiltChain(6, 0.6 * radio.maxRange);
        site.built.erase(site.built.begin() + 1, site.built.begin() + 1 + deleted);
        const Changes changes = Visit(site, radio);
        test.Equal(changes.added.size(), std::ceil(0.6 * (deleted + 1)) - 1, "relays");
        test.Equal(changes.changed.size(), 1, "changes");
        test.Equal(changes.changed.at(0).setting, "next", "of the one behind the gap");
    }
}

void
ANewSourceJoinsTheNearestRelay(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc1312");
    Site site = MakeBuiltChain(6, 0.9 * radio.maxRange);
    site.sources.push_back(
        {"new", site.built[3].position + Vector(0, 2.9 * radio.maxRange, 0), 1e-3});
    const Changes changes = Visit(site, radio);
    test.Equal(changes.added.size(), 3, "relays, its own among them");
    test.Equal(changes.changed.size(), 0, "changes");
}

void
OnlyThePowersThatAChanceNeedsAreRaised(FileTestCase& test)
{
    RadioProfile radio = LoadRadioProfile("cc1312");
    radio.shadowing = 8;
    constexpr double HOP = 400;
    Site site = MakeBuiltChain(5, HOP);
    for (BuiltRelay& relay : site.built)
    {
        relay.txPowerDbm = 0;
        relay.ackPowerDbm = 14;
    }
    const double low = GetPhi(GetTestMargin(radio, HOP, 10) / 8);
    const double high = GetPhi(GetTestMargin(radio, HOP, 100) / 8);
    PlanOptions options;
    options.backups = false;
    for (const int raised : {0, 2, 5})
    {
        options.chance = std::pow(high, raised) * std::pow(low, 5 - raised) - 0.004;
        const Changes changes = Visit(site, radio, options);
        test.Equal(changes.added.size(), 0, "relays");
        test.Equal(changes.changed.size(), raised, "powers");
    }
}

void
BuiltEquipmentCountsAndStays(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc1312");
    Site site = MakeBuiltChain(2, 1.2 * radio.maxRange);
    site.keepOut = {MakeBox(1.1 * radio.maxRange, -10, 1.3 * radio.maxRange, 10)};
    test.Equal(Visit(site, radio).added.size(), 2, "with the usual antennas");
    site.built[0].antennaGain = 3;
    test.Equal(Visit(site, radio).added.size(),
               0,
               "with a better one, though an area has come over it");
    site.built[1].supply = 5;
    site.sources[0].supply = MAINS;
    test.Refuses([&] { Visit(site, radio); }, {"'s1' and the built relay at its place differ"});
}

FileTestSuite g_suite("relay-placement-keep",
                      {{"a plan that still does is left alone", APlanThatStillDoesIsLeftAlone},
                       {"a gap takes the fewest that span it", AGapTakesTheFewestThatSpanIt},
                       {"a new source joins the nearest relay", ANewSourceJoinsTheNearestRelay},
                       {"only the powers that a chance needs are raised",
                        OnlyThePowersThatAChanceNeedsAreRaised},
                       {"built equipment counts and stays", BuiltEquipmentCountsAndStays}});

} // namespace
} // namespace ns3::relay
