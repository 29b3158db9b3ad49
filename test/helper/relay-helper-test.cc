// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"
#include "relay-test-networks.h"

#include "ns3/basic-energy-harvester-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/string.h"

namespace ns3::relay
{
namespace
{

/// Check that every way into the library refuses a deployment.
void
CheckRefusedEverywhere(FileTestCase& test,
                       const Deployment& deployment,
                       const RadioProfile& radio,
                       const std::vector<std::string>& words)
{
    RelayPlacementHelper helper;
    helper.SetRadio(radio);
    test.Refuses([&] { Evaluate(deployment, {radio, LoadModelKind::PROTOCOL}); }, words);
    test.Refuses([&] { GetLoadNotes(deployment, radio); }, words);
    test.Refuses([&] { Simulate(deployment, radio); }, words);
    test.Refuses([&] { helper.Install(deployment); }, words);
}

void
LibraryChecksPlans(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc2420");
    // 0 dBm - 40.2 dB - 25 log10(5000) is 37.7 dB under -95 dBm, and nothing is left at 155.6 m.
    CheckRefusedEverywhere(test, MakeChain(1, 5000, 0.1), radio, {"5000 m", "37.7 dB below"});
    CheckRefusedEverywhere(test, MakeChain(2, 156, 0.1), radio, {"2 such hops"});
    Deployment plan = MakeChain(3, 100, 0.1);
    plan.relays[0].backup = Hop{false, 2};
    CheckRefusedEverywhere(test, plan, radio, {"'r0' has a hop of 200 m to 'r2'"});
    plan.site.keepOut = {MakeBox(190, -5, 210, 5)};
    CheckRefusedEverywhere(test, plan, {}, {"'r1' stands where"});
    plan = MakeChain(3, 100, 0.1);
    plan.relays[2].next = {false, 0};
    CheckRefusedEverywhere(test, plan, {}, {"loop"});

    RadioProfile broken;
    broken.battery = -1;
    test.Refuses([&] { LoadModel(broken, LoadModelKind::PAPER); }, {"battery"});
}

void
LongHopWorksWithLessMargin(FileTestCase& test)
{
    // Its power is that for 500 m, which leaves 10 - 40 log10(600 / 500) dB.
    const Deployment chain = MakeChain(2, 600, 1);
    test.Contains(GetLoadNotes(chain, {}).at(0), {"margin of 6.83 dB"});
    Bench bench(MakeHelper(20), chain);
    test.Contains(bench.network.notes.at(0), {"margin of 6.83 dB"});
    bench.RunToCompletion(test, 20);
}

void
LossRateReachesThePlanner(FileTestCase& test)
{
    const Site site = MakeSite({{2000, 0, 0, 1}});
    PlanOptions options;
    options.targetLifetime = 1000;
    const size_t without = MakePlan(site, {}, options).deployment.relays.size();
    RelayPlacementHelper helper;
    helper.SetPlanOptions(options);
    helper.SetLossRate(0.3);
    options.lossRate = 0.3;
    const size_t with = MakePlan(site, {}, options).deployment.relays.size();
    test.Equal(with > without, true, "loss takes more relays");
    test.Equal(helper.Install(site).relays.GetN(), with, "relays");
    Simulator::Destroy();
}

void
ChosenAttributesAreKept(FileTestCase& test)
{
    const Deployment chain = MakeChain(2, 100, 1);
    RelayPlacementHelper helper = MakeHelper(0);
    helper.SetEnergySource("ns3::relay::Battery", "InitialEnergy", DoubleValue(1));
    helper.SetSourceAttribute("Rate", DoubleValue(3));
    Config::SetDefault("ns3::relay::Battery::SupplyVoltage", DoubleValue(5));
    Config::SetDefault("ns3::relay::NeighbourChannel::SkipBystanders", BooleanValue(false));
    Config::SetDefault(LrWpanMac::GetTypeId().GetName() + "::PanId", UintegerValue(7));
    {
        Bench bench(helper, chain);
        test.Equal(bench.network.batteries[0]->GetInitialEnergy(), 1, "joules");
        test.Equal(bench.network.batteries[0]->GetSupplyVoltage(), 5, "volts");
        BooleanValue skips;
        bench.network.channel->GetAttribute("SkipBystanders", skips);
        test.Equal(skips.Get(), false, "bystanders");
        const auto device = DynamicCast<LrWpanNetDevice>(bench.network.devices.Get(0));
        test.Equal(device->GetMac()->GetPanId(), 7, "the PAN");
        test.Near(bench.Run(test, 100).delivered, 300, 10, "packets in 100 s");
    }
    Config::Reset();

    const double plain = Simulate(chain, {}).lifetime;
    Config::SetDefault("ns3::relay::Battery::InitialEnergy", DoubleValue(1e-3));
    Config::SetDefault("ns3::relay::SourceApplication::Rate", DoubleValue(9));
    const SimulationResult result = Simulate(chain, {});
    Config::Reset();
    test.Equal(result.lifetime, plain, "Simulate goes by its arguments");
    test.Contains(result.notes.at(0) + result.notes.at(1), {"InitialEnergy was not", "Rate was"});
}

void
OwnNodesKeepWhatTheyHave(FileTestCase& test)
{
    const Deployment chain = MakeChain(3, 100, 1);
    const NodeContainer relays(3);
    const NodeContainer sinks(1);
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition({203, 4, 0});
    relays.Get(1)->AggregateObject(mobility);
    BasicEnergySourceHelper batteries;
    batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(1));
    const auto own = batteries.Install(NodeContainer(relays.Get(0), relays.Get(1)));
    BasicEnergyHarvesterHelper panels;
    panels.Set("HarvestablePower", StringValue("ns3::ConstantRandomVariable[Constant=1e-4]"));
    panels.Install(own.Get(1));

    const RelayPlacementHelper helper = MakeHelper(50);
    test.Refuses([&] { helper.Install(chain, sinks, sinks); }, {"3 relays and 1 sink"});
    test.Refuses([&] { helper.Install(chain, relays, NodeContainer(relays.Get(2))); },
                 {"two relays"});
    const Network network = helper.Install(chain, relays, sinks);
    test.Refuses([&] { helper.Install(chain, relays, sinks); }, {"two relays"});
    test.Equal(network.relays.Get(1)->GetObject<MobilityModel>() == mobility, true, "its mobility");
    test.Equal(network.relays.Get(2)->GetObject<MobilityModel>()->GetPosition().x, 100, "placed");
    test.Equal(network.notes.size(), 1, "notes");
    test.Contains(network.notes.at(0), {"5 m from", "'r1'"});
    test.Equal(network.batteries[0] == own.Get(0), true, "its battery");
    test.Equal(network.batteries[2]->GetInitialEnergy(), 1e3, "the radio's battery");

    const LifetimeMonitor monitor(network);
    Simulator::Stop(Seconds(100));
    Simulator::Run();
    test.Equal(monitor.GetResult().delivered, 50, "packets");
    for (const uint32_t i : {0, 1})
    {
        test.Near(own.Get(i)->GetRemainingEnergy(),
                  1 - network.energyModels.Get(i)->GetTotalEnergyConsumption() + i * 100 * 1e-4,
                  i == 0 ? 1e-6 : 2e-4,
                  "what is left, with the harvest");
    }
    Simulator::Destroy();
}

void
OwnPacketsArriveWholeAndOnce(FileTestCase& test)
{
    RelayPlacementHelper helper = MakeHelper(0);
    helper.SetSourceAttribute("Rate", DoubleValue(0));
    helper.SetLossRate(0.4);
    Bench bench(helper, MakeFork(1, 1));
    std::multiset<std::pair<uint32_t, std::string>> sent;
    std::multiset<std::pair<uint32_t, std::string>> received;
    bench.network.collector->SetReceiveCallback(
        Collector::Receiver([&](Ptr<const Packet> packet, uint32_t source) {
            std::ostringstream bytes;
            packet->CopyData(&bytes, packet->GetSize());
            received.emplace(source, bytes.str());
        }));
    std::mt19937 random(4);
    for (uint32_t i = 0; i < 208; ++i)
    {
        std::string bytes(i / 2, 0);
        std::generate(bytes.begin(), bytes.end(), [&random] { return random(); });
        sent.emplace(i % 2, bytes);
        const auto source = StaticCast<SourceApplication>(bench.network.sources.Get(i % 2));
        source->SetStopTime(Seconds(300));
        Simulator::Schedule(Seconds(i), [source, bytes] {
            source->Send(
                Create<Packet>(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()));
        });
    }
    const SimulationResult run = bench.RunToCompletion(test, 208);
    test.Equal(run.endToEndRetransmissions > 0, true, "some were sent again by their source");
    test.Equal(received == sent, true, "every byte");

    const auto source = StaticCast<SourceApplication>(bench.network.sources.Get(0));
    test.Refuses([&] { source->Send(Create<Packet>(104)); }, {"104 bytes", "at most 103"});
    source->GetNode()->GetObject<Transceiver>()->SwitchOff();
    test.Equal(source->Send(Create<Packet>(1)), false, "a dead relay takes nothing");
}

FileTestSuite g_suite("relay-placement-helper",
                      {{"the library checks plans", LibraryChecksPlans},
                       {"a long hop works with less margin", LongHopWorksWithLessMargin},
                       {"the loss rate reaches the planner", LossRateReachesThePlanner},
                       {"chosen attributes are kept", ChosenAttributesAreKept},
                       {"a user's nodes keep what they have", OwnNodesKeepWhatTheyHave},
                       {"a user's packets arrive whole and once", OwnPacketsArriveWholeAndOnce}});

} // namespace
} // namespace ns3::relay
