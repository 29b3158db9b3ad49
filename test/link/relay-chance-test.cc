// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chance.h"
#include "relay-test-chance.h"
#include "relay-test-networks.h"

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-channel.h"

namespace ns3::relay
{
namespace
{

RadioProfile
MakeRadio(double shadowing)
{
    RadioProfile radio;
    radio.battery = 1e3;
    radio.shadowing = shadowing;
    return radio;
}

/// @return a chain from one source, in which each relay has the hop after next as its backup
Deployment
MakeSkippingChain(uint32_t relays, double hop, double rate)
{
    Deployment chain = MakeChain(relays, hop, rate);
    for (uint32_t i = 0; i + 1 < relays; ++i)
    {
        chain.relays[i].backup = chain.relays[i + 1].next;
    }
    return chain;
}

void
ATreesChanceIsAProduct(FileTestCase& test)
{
    Deployment chain = MakeChain(5, 100, 1);
    chain.relays[2].wantedMargin = 16;
    // A spare that no relay falls back on is of no account.
    chain.relays.push_back({"idle", {0, 300, 0}, {true, 0}, std::nullopt});
    const RadioProfile radio = MakeRadio(8);
    test.Near(GetChance(chain, radio), std::pow(GetPhi(1.25), 4) * GetPhi(2), 1e-9, "as predicted");
    test.Near(GetChance(chain, radio, 8),
              std::pow(GetPhi(0.25), 4) * GetPhi(1),
              1e-9,
              "with excess");
}

void
BackupsCountAsInEveryCase(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 20; ++seed)
    {
        std::mt19937 random(seed);
        Deployment deployment;
        deployment.site.sinks = {{"sink", {0, 0, 0}}};
        constexpr uint32_t RELAYS = 7;
        const auto pick = [&](uint32_t among) {
            const uint32_t node = random() % (among + 1);
            return Hop{node == among, node % std::max(among, 1U)};
        };
        for (uint32_t i = 0; i < RELAYS; ++i)
        {
            // On a circle, no two links cross the same ground unless they join the same nodes.
            const double angle = 2 * M_PI * (i + 1) / (RELAYS + 1);
            Relay relay{"r",
                        {100 - 100 * std::cos(angle), 100 * std::sin(angle), 0},
                        pick(i),
                        std::nullopt};
            relay.wantedMargin = Draw(random, 4, 14);
            deployment.relays.push_back(relay);
        }
        std::set<std::pair<uint32_t, uint32_t>> pairs;
        const auto isNew = [&](uint32_t from, Hop to) {
            const uint32_t node = to.toSink ? RELAYS : to.index;
            return node != from && pairs.emplace(std::min(from, node), std::max(from, node)).second;
        };
        for (uint32_t i = 0; i < RELAYS; ++i)
        {
            isNew(i, deployment.relays[i].next);
        }
        for (uint32_t i = 0; i < RELAYS; ++i)
        {
            const Hop backup = pick(RELAYS);
            deployment.relays[i].backup = isNew(i, backup) ? std::optional(backup) : std::nullopt;
        }
        AddSource(deployment, RELAYS - 1, 1);
        AddSource(deployment, random() % RELAYS, 1);
        const RadioProfile radio = MakeRadio(8);
        const std::vector<TestLink> links = ListTestLinks(deployment, radio);
        double chance = 0;
        for (uint32_t bits = 0; bits < 1U << links.size(); ++bits)
        {
            std::vector<bool> works;
            double weight = 1;
            for (const TestLink& link : links)
            {
                works.push_back((bits >> works.size() & 1) != 0);
                weight *= GetPhi((works.back() ? link.margin : -link.margin) / 8);
            }
            chance += ConnectsAll(deployment, links, works) ? weight : 0;
        }
        test.Near(GetChance(deployment, radio), chance, 0.003, "seed " + std::to_string(seed));
    }
}

/// @return a source two hops from its sink, with a spare so many metres beside the relay between
Deployment
MakePair(double apart)
{
    Deployment deployment = MakeChain(2, 200, 1);
    deployment.relays.push_back({"spare", {200, apart, 0}, {true, 0}, std::nullopt});
    deployment.relays[0].backup = Hop{false, 2};
    return deployment;
}

void
ASpareBesideItsRelaySharesItsLuck(FileTestCase& test)
{
    const RadioProfile radio = MakeRadio(8);
    const double way = std::pow(GetPhi(1.25), 2);
    test.Near(GetChance(MakePair(19), radio), way, 0.002, "within a tenth of the link");
    test.Near(GetChance(MakePair(21), radio), 1 - (1 - way) * (1 - way), 0.002, "beyond it");
    for (const double apart : {19, 21})
    {
        RelayPlacementHelper helper;
        helper.SetRadio(MakeRadio(3));
        const Bench bench(helper, MakePair(apart));
        const auto getOffset = [&bench](uint32_t relay) {
            const auto from = bench.Get<MobilityModel>(0);
            const auto to = bench.Get<MobilityModel>(relay);
            return bench.network.channel->GetPropagationLossModel()->CalcRxPower(0, from, to) +
                   RadioProfile().GetLoss(from->GetPosition(), to->GetPosition());
        };
        test.Equal(std::abs(getOffset(1) - getOffset(2)) < 1e-9,
                   apart < 20,
                   "in the simulator too");
    }
}

void
SimulatedDrawsBearTheChanceOut(FileTestCase& test)
{
    constexpr int DRAWS = 100;
    constexpr uint64_t PACKETS = 60;
    const Deployment chain = MakeSkippingChain(5, 100, 0.2);
    const RadioProfile radio = MakeRadio(18);
    const std::vector<TestLink> links = ListTestLinks(chain, radio);
    const uint64_t run = RngSeedManager::GetRun();
    double delivering = 0;
    int detours = 0;
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        RngSeedManager::SetRun(100 + draw);
        RelayPlacementHelper helper = MakeHelper(PACKETS);
        helper.SetRadio(radio);
        Bench bench(helper, chain);
        std::vector<bool> works;
        for (const TestLink& link : links)
        {
            const double gain = bench.network.channel->GetPropagationLossModel()->CalcRxPower(
                0,
                bench.Get<MobilityModel>(link.from),
                bench.Get<MobilityModel>(ToNode(chain, link.to)));
            works.push_back(link.margin + gain + radio.GetLoss(link.start, link.end) > 0);
        }
        const bool delivers = bench.Run(test, 2000).delivered == PACKETS;
        test.Equal(delivers, ConnectsAll(chain, links, works), "draw " + std::to_string(draw));
        delivering += delivers ? 1 : 0;
        // The second relay hears the first and has no way on, which the first must be told.
        detours += delivers && works[0] && !works[2] && !works[3] ? 1 : 0;
    }
    RngSeedManager::SetRun(run);
    const double chance = GetChance(chain, radio);
    test.Near(delivering / DRAWS,
              chance,
              3 * std::sqrt(chance * (1 - chance) / DRAWS),
              "the share");
    test.Equal(detours > 0, true, "some draw needed a way round a relay that answers");
}

FileTestSuite g_suite("relay-placement-chance",
                      {{"a tree's chance is a product", ATreesChanceIsAProduct},
                       {"backups count as in every case", BackupsCountAsInEveryCase},
                       {"a spare beside its relay shares its luck",
                        ASpareBesideItsRelaySharesItsLuck},
                       {"simulated draws bear the chance out", SimulatedDrawsBearTheChanceOut}});

} // namespace
} // namespace ns3::relay
