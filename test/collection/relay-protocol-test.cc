// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-networks.h"

#include "ns3/boolean.h"
#include "ns3/lr-wpan-mac-header.h"
#include "ns3/string.h"

namespace ns3::relay
{
namespace
{

constexpr uint64_t SEEDS = 3;

/// @return what a frame says, unless it is an acknowledgement
std::optional<Message>
Read(const Packet& frame)
{
    if (frame.GetSize() <= 5)
    {
        return std::nullopt;
    }
    const auto copy = frame.Copy();
    LrWpanMacHeader mac;
    CollectionHeader header;
    copy->RemoveHeader(mac);
    copy->RemoveHeader(header);
    return header.GetMessage();
}

bool
IsBetween(double from, double to)
{
    return Simulator::Now() >= Seconds(from) && Simulator::Now() < Seconds(to);
}

void
QuietChainSendsEachPacketOnce(FileTestCase& test)
{
    Bench bench(MakeHelper(100), MakeChain(5, 100, 1));
    uint32_t control = 0;
    bench.Get<Forwarder>(2)->TraceConnectWithoutContext(
        "Enqueue",
        Callback<void, const Message&>(
            [&](const Message& message) { control += message.type != MessageType::DATA; }));
    const SimulationResult result = bench.RunToCompletion(test, 100);
    test.Equal(result.frames, 500, "data frames");
    test.Equal(control, 3, "control messages: the start, the status and its answer");
}

void
SourcesKeepTheirRates(FileTestCase& test)
{
    for (const bool poisson : {false, true})
    {
        RelayPlacementHelper helper = MakeHelper(0);
        helper.SetSourceAttribute("Poisson", BooleanValue(poisson));
        Bench bench(helper, MakeChain(1, 100, 2));
        uint32_t longGaps = 0;
        Time last;
        bench.network.sources.Get(0)->TraceConnectWithoutContext(
            "Generate",
            Callback<void, const Message&>([&](const Message&) {
                longGaps += Simulator::Now() - last > Seconds(1);
                last = Simulator::Now();
            }));
        test.Near(bench.Run(test, 1000).generated, 2000, poisson ? 150 : 2, "packets");
        test.Near(longGaps,
                  poisson ? 2000 * std::exp(-2) : 0,
                  poisson ? 55 : 0,
                  "gaps of two periods");
    }
}

void
LossIsRepaired(FileTestCase& test)
{
    for (const double loss : {0.2, 0.3})
    {
        uint64_t endToEnd = 0;
        for (uint64_t seed = 1; seed <= SEEDS; ++seed)
        {
            const ScopedRun run(seed);
            RelayPlacementHelper helper = MakeHelper(1000);
            helper.SetLossRate(loss);
            helper.SetSlotted(seed != 1);
            Bench bench(helper, MakeFork(3, 2));
            bench.Run(test, 100);
            const SimulationResult result = bench.RunToCompletion(test, 2000);
            test.Equal(result.hopRetransmissions > 0, true, "retransmissions over a hop");
            endToEnd += result.endToEndRetransmissions;
        }
        test.Equal(endToEnd > 0, true, "retransmissions from end to end");
    }
}

void
LostLastPacketIsRecovered(FileTestCase& test)
{
    Bench bench(MakeHelper(10), MakeChain(3, 100, 1));
    bench.SetFault(2, [](const Packet& frame) {
        const auto message = Read(frame);
        return message && message->sequence >= 9 && IsBetween(0, 30);
    });
    test.Equal(bench.Run(test, 29).inFlight, 1, "the last packet");
    test.Equal(bench.RunToCompletion(test, 10).endToEndRetransmissions, 1, "packets sent again");
}

void
LostStartIsRecovered(FileTestCase& test)
{
    Bench bench(MakeHelper(10), MakeFork(1, 1));
    bench.SetFault(1, [](const Packet& frame) {
        return Read(frame) && Read(frame)->type == MessageType::START && IsBetween(0, 20);
    });
    test.Equal(bench.Run(test, 20).generated, 0, "packets before the start");
    bench.RunToCompletion(test, 20);
}

void
BurstsAndWrappingAreSurvived(FileTestCase& test)
{
    for (uint64_t seed = 1; seed <= SEEDS; ++seed)
    {
        const ScopedRun run(seed);
        RelayPlacementHelper helper = MakeHelper(600);
        helper.SetSourceAttribute("FirstSequence", UintegerValue(0xffffffff - 100));
        Bench bench(helper, MakeFork(4, 3));
        // Each device is deaf for 3 s at a time, with a period of its own.
        for (uint32_t i = 0; i < bench.network.devices.GetN(); ++i)
        {
            bench.SetFault(i, [period = 40.0 + 7 * i + seed](const Packet&) {
                return std::fmod(Simulator::Now().GetSeconds(), period) > period - 3;
            });
        }
        test.Equal(bench.RunToCompletion(test, 1200).endToEndRetransmissions > 100,
                   true,
                   "repairs");
    }
}

void
ShadowingIsSurvived(FileTestCase& test)
{
    for (uint64_t seed = 1; seed <= SEEDS; ++seed)
    {
        const ScopedRun run(seed);
        const auto shadowing = CreateObject<RandomPropagationLossModel>();
        shadowing->SetAttribute("Variable",
                                StringValue("ns3::NormalRandomVariable[Mean=0|Variance=64]"));
        RelayPlacementHelper helper = MakeHelper(1000);
        helper.SetFadingModel(shadowing);
        helper.SetSlotted(seed == 1);
        Bench bench(helper, MakeFork(6, 5));
        test.Equal(bench.RunToCompletion(test, 2000).hopRetransmissions > 1000, true, "retries");
    }
}

void
OverloadIsCounted(FileTestCase& test)
{
    for (uint64_t seed = 1; seed <= SEEDS; ++seed)
    {
        const ScopedRun run(seed);
        RelayPlacementHelper helper = MakeHelper(4000);
        helper.SetSourceAttribute("BufferSize", UintegerValue(200));
        Bench bench(helper, MakeFork(200, 150));
        test.Equal(bench.Run(test, 15).queueDrops > 1000, true, "full queues");
        const SimulationResult result = bench.Run(test, 1e6);
        test.Equal(result.dropped > 1000, true, "packets lost for good");
        test.Equal(result.inFlight, 0, "packets still to come");
        for (uint32_t i = 0; i < 2; ++i)
        {
            const Collector::Account& account = bench.network.collector->GetAccount(i);
            test.Equal(account.delivered + account.abandoned,
                       4000,
                       "packets that the sink knows of");
        }
    }
}

void
DeafRelayIsWaitedFor(FileTestCase& test)
{
    Bench bench(MakeHelper(300), MakeFork(2, 1));
    bench.SetFault(1, [](const Packet&) { return IsBetween(20, 400); });
    test.Equal(bench.Run(test, 390).inFlight > 500, true, "packets held up");
    bench.RunToCompletion(test, 600);
}

void
RelayDeafForGoodEndsQuietly(FileTestCase& test)
{
    Bench bench(MakeHelper(100), MakeFork(2, 1));
    bench.SetFault(5, [](const Packet&) { return IsBetween(20, 1e9); });
    const SimulationResult result = bench.Run(test, 1e6);
    test.Near(result.inFlight, 60, 2, "the packets of the source behind it");
    test.Equal(bench.network.collector->GetAccount(1).delivered, 100, "those of the other");
    test.Equal(Simulator::GetEventCount() < 1e6, true, "the retries end");
}

void
OddGeometryWorks(FileTestCase& test)
{
    // Hops of no length and of 30 cm, a source on the sink, a shared host, and a silent source.
    Deployment deployment = MakeChain(3, 0.3, 1);
    AddSource(deployment, AddChain(deployment, {0, 0, 0}, {true, 0}, 2), 1);
    AddSource(deployment, 0, 2);
    AddSource(deployment, 1, 0);
    Bench bench(MakeHelper(50), deployment);
    bench.RunToCompletion(test, 150);
}

FileTestSuite g_suite("relay-placement-protocol",
                      {{"a quiet chain sends each packet once", QuietChainSendsEachPacketOnce},
                       {"sources keep their rates", SourcesKeepTheirRates},
                       {"loss is repaired", LossIsRepaired},
                       {"a lost last packet is recovered", LostLastPacketIsRecovered},
                       {"a lost start is recovered", LostStartIsRecovered},
                       {"bursts and wrapping are survived", BurstsAndWrappingAreSurvived},
                       {"shadowing is survived", ShadowingIsSurvived},
                       {"overload is counted", OverloadIsCounted},
                       {"a deaf relay is waited for", DeafRelayIsWaitedFor},
                       {"a relay deaf for good ends quietly", RelayDeafForGoodEndsQuietly},
                       {"odd geometry works", OddGeometryWorks}});

} // namespace
} // namespace ns3::relay
