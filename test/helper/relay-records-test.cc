// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-packet-log.h"
#include "relay-test-networks.h"

#include "ns3/relay-site-io.h"

namespace ns3::relay
{
namespace
{

std::vector<PacketRecord>
ListPackets(const SimulationResult& run)
{
    std::vector<PacketRecord> packets;
    run.forEachPacket([&packets](const PacketRecord& packet) { packets.push_back(packet); });
    return packets;
}

std::string
JoinNotes(const SimulationResult& run)
{
    std::string all;
    for (const auto& note : run.notes)
    {
        all += note;
    }
    return all;
}

void
EveryNodeBalances(FileTestCase& test)
{
    const Deployment fork = MakeFork(0.6, 0.3);
    for (const char* access : {"slotted", "csma", "tsch"})
    {
        RelayPlacementHelper helper = MakeHelper(60);
        helper.SetLinkLayer(access);
        helper.SetLossRate(0.4);
        Bench bench(helper, fork);
        const SimulationResult run = bench.Run(test, 1e5);
        test.Equal(run.delivered, 120, "delivered");
        std::vector<uint64_t> own(fork.relays.size(), 0);
        for (uint32_t i = 0; i < fork.hosts.size(); ++i)
        {
            const auto source = StaticCast<SourceApplication>(bench.network.sources.Get(i));
            own[fork.hosts[i]] += source->GetGenerated() + source->GetRetransmitted();
        }
        std::vector<uint64_t> least = own;
        std::vector<uint64_t> most = own;
        uint64_t frames = 0;
        for (size_t i = 0; i < fork.relays.size(); ++i)
        {
            const NodeRecord& node = run.nodes[i];
            test.Near(node.residualEnergy + GetTotal(node.spent), 1e3, 1e-8, "energy");
            test.Equal(node.packetsIn, node.packetsOut + node.packetsDropped, "packets");
            test.Equal(node.frames >= node.packetsIn && node.packetsIn >= 60, true, "frames");
            frames += node.frames;
            if (const Hop next = fork.relays[i].next; !next.toSink)
            {
                least[next.index] += node.packetsOut;
                most[next.index] += node.packetsIn;
            }
        }
        for (size_t i = 0; i < fork.relays.size(); ++i)
        {
            const uint64_t in = run.nodes[i].packetsIn;
            test.Equal(least[i] <= in && in <= most[i], true, "it gets what its children send");
        }
        test.Equal(frames, run.frames, "frames");
    }
}

void
SeriesAndDelaysAgreeWithThePackets(FileTestCase& test)
{
    const Deployment fork = MakeFork(0.6, 0.3);
    const RadioProfile radio = MakeRadioLasting(fork, 600);
    for (const double scale : {1.0, 0.1})
    {
        SimulationOptions options;
        options.packets = true;
        options.lossRate = 0.2;
        options.batteryScale = scale;
        const SimulationResult run = Simulate(fork, radio, options);
        const auto packets = ListPackets(run);
        test.Equal(packets.size(), run.generated, "a record for each packet");
        test.Equal(run.series.size() >= 100 && run.series.size() <= 1000, true, "samples");
        test.Equal(run.series.back().time, run.endTime, "the last sample");
        test.Equal(run.endTime < run.lifetime, run.extrapolated, "only what was simulated");
        for (const NetworkSample& sample : run.series)
        {
            const auto count = [&](auto isIn) {
                return std::count_if(packets.begin(), packets.end(), isIn);
            };
            test.Equal(sample.generated,
                       count([&](const auto& packet) { return packet.generatedAt <= sample.time; }),
                       "generated");
            test.Equal(sample.delivered,
                       count([&](const auto& packet) {
                           return packet.deliveredAt.value_or(INFINITY) <= sample.time;
                       }),
                       "delivered");
        }
        double left = 0;
        for (const NodeRecord& node : run.nodes)
        {
            test.Near(node.residualEnergy + GetTotal(node.spent), radio.battery, 1e-9, "energy");
            left += node.residualEnergy;
        }
        test.Near(run.series.back().residualEnergy, left, 1e-9, "energy left");

        std::vector<double> delays;
        double sum = 0;
        for (const PacketRecord& packet : packets)
        {
            if (packet.deliveredAt)
            {
                sum += delays.emplace_back(*packet.deliveredAt - packet.generatedAt);
            }
        }
        std::sort(delays.begin(), delays.end());
        test.Near(run.meanDelay.value(), sum / delays.size(), 1e-9, "mean");
        for (size_t percent = 1; percent <= 100; ++percent)
        {
            const double exact = delays[(percent * delays.size() + 99) / 100 - 1];
            test.Near(run.delayPercentiles.at(percent) / exact, 1, 0.0011, "percentile");
        }
    }
}

void
ALogOutgrowsItsMemory(FileTestCase& test)
{
    PacketLog log;
    constexpr uint32_t COUNT = 100000;
    for (uint32_t i = 0; i < COUNT; ++i)
    {
        log.Add({0, i, 1.0 * i});
    }
    for (uint32_t i = 0; i < COUNT; i += 1000)
    {
        log.Set(i, {0, i, 1.0 * i, i + 0.5});
    }
    uint32_t right = 0;
    log.ForEach([&right](const PacketRecord& packet) {
        right +=
            packet.sequence == right &&
            packet.deliveredAt == (right % 1000 == 0 ? std::optional(right + 0.5) : std::nullopt);
    });
    test.Equal(right, COUNT, "records, in order");
}

void
ARunEndsWhereItIsAsked(FileTestCase& test)
{
    const Deployment ladder = MakeLadder(1);
    const RadioProfile radio = MakeRadioLasting(ladder, 200);
    SimulationOptions options;
    const double lifetime = Simulate(ladder, radio, options).lifetime;

    options.end = {100};
    SimulationResult run = Simulate(ladder, radio, options);
    test.Equal(run.endTime, 100, "a duration");
    test.Equal(run.extrapolated, true, "no battery emptied");
    test.Near(run.lifetime / lifetime, 1, 0.03, "the lifetime is carried on");
    test.Near(GetTotal(run.hottest), radio.battery, 1e-9, "and so is its energy");

    options.end = {{}, 0.5};
    run = Simulate(ladder, radio, options);
    test.Equal(run.lifetime, lifetime, "the first death stays the lifetime");
    test.Equal(run.series.back().liveRelays, 4, "half are dead");
    test.Equal(run.series.end()[-2].liveRelays > 4, true, "and only just");
    double last = 0;
    for (const NodeRecord& node : run.nodes)
    {
        last = std::max(last, node.depletedAt.value_or(0));
    }
    test.Equal(last, run.endTime, "the last death");

    options.end = {{}, {}, 0.5};
    run = Simulate(ladder, radio, options);
    test.Equal(run.series.back().connectedSources, 0, "fewer than half are connected");
    test.Equal(run.cutOffTime.value() < run.endTime, true, "one was cut off sooner");

    options.batteryScale = 0.1;
    test.Refuses([&] { Simulate(ladder, radio, options); }, {"batteryScale"});
}

void
ARunEndsWhenNoBatteryCanEmpty(FileTestCase& test)
{
    Deployment ladder = MakeLadder(1);
    const RadioProfile radio = MakeRadioLasting(ladder, 100);
    for (uint32_t i = 4; i < 8; ++i)
    {
        ladder.relays[i].supply = MAINS; // This chain would run for ever
    }
    SimulationOptions options;
    options.end.deadShare = 1;
    const SimulationResult run = Simulate(ladder, radio, options);
    test.Equal(run.endTime < 200, true, "it ends");
    test.Contains(JoinNotes(run), {"no further battery could empty"});

    // These batteries pay for the start message, and for nothing after it.
    ladder.site.sources[0].rate = 0;
    const SimulationResult endless = Simulate(ladder, radio, options);
    test.Equal(std::isinf(endless.lifetime) && endless.delivered > 0, true, "none ever empties");
}

void
ARecordInOneGoArrivesWhole(FileTestCase& test)
{
    // It is larger than a queue, and than the source's buffer.
    const Deployment chain = MakeChain(3, 20, 1);
    for (const char* access : {"slotted", "tsch"})
    {
        SimulationOptions options;
        options.access = access;
        options.burstSize = 1500;
        options.packets = true;
        options.end.seconds = 4700;
        RadioProfile radio;
        radio.battery = 1e3;
        const SimulationResult run = Simulate(chain, radio, options);
        const auto packets = ListPackets(run);
        test.Equal(packets.size() % 1500, 0, "whole bursts");
        test.Equal(packets.at(1499).generatedAt, packets[0].generatedAt, "made at once");
        test.Equal(packets[1499].deliveredAt.value() > packets[0].generatedAt + 15, true, "late");
        test.Equal(run.dropped + run.queueDrops, 0, "none is dropped");
        test.Equal(run.deliveredShare.value() > 0.99, true, "nor overdue");
    }
}

void
BurstsKeepTheMeanRate(FileTestCase& test)
{
    const Deployment fork = MakeFork(0.6, 0.3);
    for (const char* access : {"slotted", "tsch"})
    {
        SimulationOptions options;
        options.access = access;
        options.maxEvents = 1e5;
        RadioProfile radio;
        radio.battery = 1e3;
        const SimulationResult steady = Simulate(fork, radio, options);
        options.burstSize = 20;
        const SimulationResult bursty = Simulate(fork, radio, options);
        test.Equal(bursty.extrapolated, true, "extrapolated");
        test.Near(bursty.lifetime / steady.lifetime, 1, 0.02, access);
        test.Equal(bursty.meanDelay > steady.meanDelay, true, "but they wait longer");
    }
}

void
ATraceIsPlayedAndItsTailRecovered(FileTestCase& test)
{
    const Deployment fork = MakeFork(0.6, 0.3);
    SimulationOptions options;
    options.trace = ReadTrace(
        test.Write("Logger export\nSource;Time (min);Packets\ns1;2;100\ns0;0;\ns0;0,5;3\ns0;9;0\n"),
        fork.site);
    options.packets = true;
    options.lossRate = 0.5;
    RadioProfile radio;
    radio.battery = 1e3;
    const SimulationResult run = Simulate(fork, radio, options);
    const auto packets = ListPackets(run);
    test.Equal(run.generated, 104, "generated");
    test.Equal(run.delivered, 104, "delivered");
    test.Equal(run.endToEndRetransmissions > 0, true, "some of them on request");
    test.Equal(packets[0].generatedAt, 0, "the first");
    test.Equal(packets[3].generatedAt, 30, "the fourth");
    test.Equal(packets[4].source, 1, "the fifth");
    test.Equal(run.extrapolated && run.endTime > 120 && run.endTime < 400, true, "it ends");
    test.Contains(JoinNotes(run), {"when the trace was over", "extrapolated"});
}

void
ABadTraceNamesItsRow(FileTestCase& test)
{
    const std::pair<const char*, const char*> cases[] = {
        {"time,source\n1,s0\n2,s7\n", ":3: the site has no source 's7'"},
        {"time,source\n\n-1,s0\n", ":3: the time '-1' is negative"},
        {"time,source\n2026-01-01 10:00,s0\n", ":2: the time"},
        {"time,source\n,s0\n", ":2: the time"},
        {"time,source,packets\n1,s0,1.5\n", ":2: packets"},
        {"time,source\n1,5,s0\n", ":2: the row has 3 fields"},
        {"time,source,time (h)\n1,s0,1\n", "two columns"},
        {"time (ticks),source\n1,s0\n", "'time (ticks)' has no unit"},
        {"time,source\n1767225600,s0\n", "not by a clock"},
        {"time,source\n", "no row"},
        {"1,s0\n", "needs a header"}};
    for (const auto& [text, words] : cases)
    {
        const std::string path = test.Write(text);
        test.Refuses([&] { ReadTrace(path, MakeFork(1, 1).site); }, {words});
    }
}

void
FieldsHaveTheirSizeAndLayout(FileTestCase& test)
{
    const Site usual = MakeRandomSite(100);
    std::map<FieldLayout, double> gaps;
    for (const auto layout : {FieldLayout::UNIFORM, FieldLayout::CLUSTERS, FieldLayout::GRID})
    {
        const Site site = MakeRandomField(100, 1000, layout);
        test.Equal(site.sinks[0].position, Vector(500, 500, 0), "the sink");
        for (size_t i = 0; i < 100; ++i)
        {
            const Vector& at = site.sources[i].position;
            test.Equal(site.sources[i].rate, usual.sources[i].rate, "the same rate");
            test.Equal(std::max(std::abs(at.x - 500), std::abs(at.y - 500)) <= 500, true, "within");
            double nearest = INFINITY;
            for (size_t j = 0; j < 100; ++j)
            {
                nearest = i == j
                              ? nearest
                              : std::min(nearest, CalculateDistance(at, site.sources[j].position));
            }
            gaps[layout] += nearest / 100;
        }
    }
    test.Near(gaps[FieldLayout::GRID], 100, 1e-9, "a grid's nearest neighbours");
    test.Near(gaps[FieldLayout::UNIFORM], 52, 8, "Clark and Evans's, with the edges");
    test.Equal(gaps[FieldLayout::CLUSTERS] < 35, true, "those of clusters");
}

FileTestSuite g_suite(
    "relay-placement-records",
    {{"every node balances", EveryNodeBalances},
     {"series and delays agree with the packets", SeriesAndDelaysAgreeWithThePackets},
     {"a log outgrows its memory", ALogOutgrowsItsMemory},
     {"a run ends where it is asked", ARunEndsWhereItIsAsked},
     {"a run ends when no battery can empty", ARunEndsWhenNoBatteryCanEmpty},
     {"a record in one go arrives whole", ARecordInOneGoArrivesWhole},
     {"bursts keep the mean rate", BurstsKeepTheMeanRate},
     {"a trace is played and its tail recovered", ATraceIsPlayedAndItsTailRecovered},
     {"a bad trace names its row", ABadTraceNamesItsRow},
     {"fields have their size and layout", FieldsHaveTheirSizeAndLayout}});

} // namespace
} // namespace ns3::relay
