// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-networks.h"

namespace ns3::relay
{
namespace
{

/// Kill each relay in turn: at the start, or just as it takes a packet, which dies with it.
void
CheckEverySingleFailure(FileTestCase& test, const Deployment& deployment, double lossRate)
{
    constexpr uint64_t PACKETS = 40;
    for (uint32_t victim = 0; victim < deployment.relays.size(); ++victim)
    {
        for (const uint32_t fatalPacket : {0, 20, 39})
        {
            RelayPlacementHelper helper = MakeHelper(PACKETS);
            helper.SetLossRate(lossRate);
            Bench bench(helper, deployment);
            const auto radio = bench.Get<Transceiver>(victim);
            if (fatalPacket == 0)
            {
                radio->SwitchOff();
            }
            // This lets the acknowledgement out, and not the packet.
            bench.Get<Forwarder>(victim)->TraceConnectWithoutContext(
                "Enqueue",
                Callback<void, const Message&>(
                    [radio = PeekPointer(radio), fatalPacket](const Message& message) {
                        if (message.type == MessageType::DATA && message.sequence == fatalPacket)
                        {
                            Simulator::Schedule(MicroSeconds(700), &Transceiver::SwitchOff, radio);
                        }
                    }));
            bench.Run(test, 1e6);
            for (uint32_t source = 0; source < deployment.hosts.size(); ++source)
            {
                if (deployment.hosts[source] != victim)
                {
                    test.Equal(bench.network.collector->GetAccount(source).delivered,
                               PACKETS,
                               "source " + std::to_string(source) + " after the death of " +
                                   deployment.relays[victim].name + " at packet " +
                                   std::to_string(fatalPacket));
                }
            }
        }
    }
}

void
LadderSurvivesEverySingleFailure(FileTestCase& test)
{
    CheckEverySingleFailure(test, MakeLadder(1), 0);
    CheckEverySingleFailure(test, MakeLadder(1), 0.2);
}

void
PlanSurvivesEverySingleFailure(FileTestCase& test)
{
    Site site;
    site.sinks = {{"sink", {0, 0, 0}}};
    site.sources = {{"a", {900, 200, 0}, 1},
                    {"b", {800, -500, 40}, 0.4},
                    {"c", {300, 600, 0}, 0.7}};
    PlanOptions options;
    options.relays = 16;
    options.survive = 1;
    CheckEverySingleFailure(test, MakePlan(site, RadioProfile(), options).deployment, 0);
}

void
HeldPacketIsSentAgainByTheNewRoute(FileTestCase& test)
{
    Bench bench(MakeHelper(40), MakeLadder(1));
    const auto radio = PeekPointer(bench.Get<Transceiver>(2));
    bench.Get<Forwarder>(2)->TraceConnectWithoutContext(
        "Enqueue",
        Callback<void, const Message&>([radio](const Message& message) {
            if (message.sequence == 39)
            {
                Simulator::Schedule(MicroSeconds(700), &Transceiver::SwitchOff, radio);
            }
        }));
    const SimulationResult result = bench.RunToCompletion(test, 80);
    test.Equal(bench.drops[DropReason::SWITCHED_OFF], 1, "packets that died with the relay");
    test.Equal(result.endToEndRetransmissions, 1, "packets sent again");
    test.Equal(result.backupSwitches, 1, "switches");
}

void
SwitchesUnderLossDoNotLast(FileTestCase& test)
{
    RelayPlacementHelper helper = MakeHelper(1000);
    helper.SetLossRate(0.3);
    Bench bench(helper, MakeLadder(2));
    bench.SetFault(2, [](const Packet&) {
        return Simulator::Now() > Seconds(100) && Simulator::Now() < Seconds(110);
    });
    bench.Run(test, 109);
    test.Equal(bench.Get<Forwarder>(1)->IsOnBackup(), true, "while the next hop is deaf");
    bench.RunToCompletion(test, 2000);
    for (uint32_t i = 0; i < bench.network.relays.GetN(); ++i)
    {
        test.Equal(bench.Get<Forwarder>(i)->IsOnBackup(), false, "in the end");
    }
}

void
BackupsThatLoopDoNotHang(FileTestCase& test)
{
    Deployment deployment = MakeLadder(1);
    deployment.relays[1].backup = Hop{false, 5};
    deployment.relays[5].backup = Hop{false, 1};
    Bench bench(MakeHelper(20), deployment);
    bench.Run(test, 5);
    bench.Get<Transceiver>(2)->SwitchOff();
    bench.Get<Transceiver>(6)->SwitchOff();
    bench.Run(test, 1e6);
    test.Equal(bench.drops[DropReason::NO_ROUTE] > 20, true, "packets taken out of the loop");
    test.Equal(FindCutOffSource(deployment, {false, false, true, false, false, false, true, false})
                   .value_or(9),
               0,
               "the source cut off");
    test.Equal(FindCutOffSource(deployment, {false, false, true, false, false, false, false, false})
                   .has_value(),
               false,
               "after one failure");
}

void
KillAndCutOffAreExtrapolatedAsTheyRun(FileTestCase& test)
{
    const Deployment deployment = MakeLadder(1);
    const RadioProfile radio = MakeRadioLasting(deployment, 2000);
    SimulationOptions options;
    options.killRelay = "r2";
    options.killTime = 300;
    options.until = RunUntil::CUT_OFF;
    const SimulationResult real = Simulate(deployment, radio, options);
    test.Equal(real.extrapolated, false, "a real run");
    test.Equal(real.firstDepleted, 1, "the relay with the long hop to its backup");
    // r1 pays 100^4 (936 + 88) for each packet before, and 128.06^4 936 + 100^4 88 after.
    test.Near(real.lifetime, 300 + 1700 * 1024 / (2.6896 * 936 + 88), 20, "lifetime");
    test.Equal(real.cutOffTime.value_or(0) > real.lifetime, true, "the network outlives a relay");

    options.batteryScale = 0.1;
    const SimulationResult estimate = Simulate(deployment, radio, options);
    test.Equal(estimate.extrapolated, true, "an estimate");
    test.Near(estimate.lifetime / real.lifetime, 1, 0.02, "lifetime");
    test.Near(estimate.cutOffTime.value_or(0) / real.cutOffTime.value_or(0),
              1,
              0.03,
              "cut-off time");

    options.killRelay = "r4";
    test.Equal(Simulate(deployment, radio, options).cutOffSource, "s1", "the victim's own source");
    options.killRelay = "nobody";
    test.Refuses([&] { Simulate(deployment, radio, options); }, {"nobody", "r0"});
}

FileTestSuite g_suite(
    "relay-placement-failover",
    {{"a ladder survives every single failure", LadderSurvivesEverySingleFailure},
     {"a plan survives every single failure", PlanSurvivesEverySingleFailure},
     {"a held packet is sent again by the new route", HeldPacketIsSentAgainByTheNewRoute},
     {"switches under loss do not last", SwitchesUnderLossDoNotLast},
     {"backups that loop do not hang", BackupsThatLoopDoNotHang},
     {"kill and cut-off are extrapolated as they run", KillAndCutOffAreExtrapolatedAsTheyRun}});

} // namespace
} // namespace ns3::relay
