// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-networks.h"

#include "ns3/basic-energy-source.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/lr-wpan-mac-header.h"
#include "ns3/simple-device-energy-model.h"

namespace ns3::relay
{
namespace
{

/// Adds up what a relay's frames cost, from the stock PHY's traces and the paper's law.
void
BatteryLosesTheCostOfItsFrames(FileTestCase& test)
{
    // The relay under test, with address 1, is 60 m from the sink and 150 m from its child.
    Deployment deployment;
    deployment.site.sinks = {{"sink", {0, 0, 0}}};
    const Hop middle{false, AddChain(deployment, {60, 0, 0}, {true, 0}, 1)};
    AddSource(deployment, AddChain(deployment, {60, 0, 150}, middle, 1), 2);
    RadioProfile radio = LoadRadioProfile("first-order");
    RelayPlacementHelper helper = MakeHelper(300);
    helper.SetRadio(radio);
    helper.SetLossRate(0.2);
    Bench bench(helper, deployment);

    const Mac16Address sink("00:03");
    double expected = 0;
    Mac16Address lastSender;
    const auto onSend = [&](Ptr<const Packet> frame) {
        LrWpanMacHeader header;
        frame->PeekHeader(header);
        const bool toSink =
            (header.IsAcknowledgment() ? lastSender : header.GetShortDstAddr()) == sink;
        expected += 8 * (frame->GetSize() + 6) * (1.3e-15 * std::pow(toSink ? 60 : 150, 4) + 50e-9);
    };
    const auto onReceive = [&](Ptr<const Packet> frame, double) {
        LrWpanMacHeader header;
        frame->PeekHeader(header);
        lastSender = header.IsAcknowledgment() ? lastSender : header.GetShortSrcAddr();
        expected += 8 * (frame->GetSize() + 6) * 50e-9;
    };
    bench.GetPhy(0)->TraceConnectWithoutContext("PhyTxBegin",
                                                Callback<void, Ptr<const Packet>>(onSend));
    bench.GetPhy(0)->TraceConnectWithoutContext(
        "PhyRxEnd",
        Callback<void, Ptr<const Packet>, double>([&](Ptr<const Packet> frame, double quality) {
            if (frame->GetSize() > 0)
            {
                onReceive(frame, quality);
            }
        }));
    bench.RunToCompletion(test, 300);

    const auto model = DynamicCast<EnergyModel>(bench.network.energyModels.Get(0));
    test.Near(radio.battery - bench.network.batteries[0]->GetRemainingEnergy(),
              expected,
              1e-12,
              "the battery's loss");
    test.Near(model->GetTotalEnergyConsumption(), expected, 1e-12, "the model's account");
    test.Equal(model->GetBreakdown().retries > 0 && model->GetBreakdown().control > 0,
               true,
               "all kinds of frame were seen");
}

void
DepletedRelayFallsSilent(FileTestCase& test)
{
    Deployment deployment = MakeChain(3, 100, 5);
    deployment.relays[2].position.x = 50;
    RelayPlacementHelper helper;
    helper.SetRadio(MakeRadioLasting(deployment, 20));
    Bench bench(helper, deployment);
    double lastHeard = 0;
    bench.GetPhy(2)->TraceConnectWithoutContext(
        "PhyRxBegin",
        Callback<void, Ptr<const Packet>>([&](Ptr<const Packet> frame) {
            LrWpanMacHeader header;
            frame->PeekHeader(header);
            if (header.IsData() && header.GetShortSrcAddr() == Mac16Address("00:02"))
            {
                lastHeard = Simulator::Now().GetSeconds();
            }
        }));
    const SimulationResult result = bench.Run(test, 25);
    test.Equal(result.firstDepleted, 1, "the relay with the long hop");
    test.Equal(result.energyLeft[1], 0, "empty at exactly zero");
    test.Near(result.lifetime, 20, 0.5, "lifetime");
    test.Near(lastHeard, result.lifetime - 0.25, 0.25, "its last frame");
    test.Near(GetTotal(result.hottest),
              bench.network.batteries[1]->GetInitialEnergy(),
              1e-15,
              "the breakdown's sum");
}

void
SteadyCurrentsEmptyABatteryOnTime(FileTestCase& test)
{
    RadioProfile radio = LoadRadioProfile("cc2420");
    RelayPlacementHelper helper;
    helper.SetRadio(radio);
    Bench bench(helper, MakeChain(2, 30, 0));
    // A user's own model, such as a sensor's, on the same battery.
    const auto sensor = CreateObject<SimpleDeviceEnergyModel>();
    sensor->SetNode(bench.network.relays.Get(1));
    sensor->SetEnergySource(bench.network.batteries[1]);
    bench.network.batteries[1]->AppendDeviceEnergyModel(sensor);
    sensor->SetCurrentA(1e-3);
    const SimulationResult result = bench.Run(test, 1e8);
    test.Near(result.lifetime, 27000 / (3 * (1e-3 + 0.01 * 18.8e-3 + 0.99 * 20e-6)), 1, "lifetime");
    test.Equal(result.firstDepleted, 1, "the relay with the sensor");
    test.Equal(Simulator::GetEventCount() < 1000, true, "no periodic events");
}

void
ModelWorksOnBasicEnergySource(FileTestCase& test)
{
    const Deployment deployment = MakeChain(3, 100, 5);
    RadioProfile radio = MakeRadioLasting(deployment, 100);
    for (const double threshold : {0.1, 0.0})
    {
        RelayPlacementHelper helper;
        helper.SetEnergySource(BasicEnergySource::GetTypeId().GetName(),
                               "BasicEnergySourceInitialEnergyJ",
                               DoubleValue(radio.battery),
                               "BasicEnergyLowBatteryThreshold",
                               DoubleValue(threshold));
        Bench bench(helper, deployment);
        bench.Run(test, 50);
        const double spent = bench.network.energyModels.Get(1)->GetTotalEnergyConsumption();
        test.Near(radio.battery - bench.network.batteries[1]->GetRemainingEnergy(),
                  spent,
                  1e-4 * spent,
                  "the source's loss");
        const SimulationResult result = bench.Run(test, 70);
        test.Near(result.lifetime, 100 * (1 - threshold), 1, "lifetime");
        test.Equal(bench.Get<Transceiver>(result.firstDepleted)->IsOn(), false, "switched off");
    }
}

void
OverhearingIsPartOfListening(FileTestCase& test)
{
    const Deployment deployment = MakeChain(4, 30, 1);
    RadioProfile radio = LoadRadioProfile("cc2420");
    radio.battery = 1;
    const SimulationResult result = Simulate(deployment, radio);
    const Evaluation predicted = Evaluate(deployment, LoadModel(radio, LoadModelKind::PROTOCOL));
    test.Equal(result.hottest.overhearing > 0, true, "overhearing");
    test.Near(result.hottest.overhearing + result.hottest.idle,
              radio.GetIdlePower() * result.lifetime,
              1e-9,
              "listening");
    test.Near(result.lifetime / predicted.lifetime, 1, 0.005, "the forecast holds");
    test.Equal(Simulate(deployment, MakeRadioLasting(deployment, 20)).hottest.overhearing,
               0,
               "the paper's radio");
}

void
APanelChargesABatteryUpToFull(FileTestCase& test)
{
    // At 40 m the relay's own frames cost next to nothing, and a lamp draws 3 W for a second.
    Deployment deployment = MakeChain(1, 40, 1);
    deployment.relays[0].supply = 10;
    deployment.relays[0].harvest = 1;
    Bench bench(MakeHelper(1), deployment);
    const auto battery = bench.network.batteries[0];
    const auto lamp = CreateObject<SimpleDeviceEnergyModel>();
    lamp->SetEnergySource(battery);
    lamp->SetNode(bench.network.relays.Get(0));
    battery->AppendDeviceEnergyModel(lamp);
    const auto light = [&](double seconds, double watts) {
        Simulator::Schedule(Seconds(seconds), [=] {
            battery->UpdateEnergySource();
            lamp->SetCurrentA(watts / battery->GetSupplyVoltage());
        });
    };
    light(5, 3);
    light(6, 0);
    light(20, 3);
    Simulator::Schedule(Seconds(22), [] {
        Config::Set("/NodeList/*/$ns3::relay::SolarPanel/Power", DoubleValue(0));
    });
    for (const auto& [seconds, joules] :
         {std::pair(5, 10), {6, 8}, {7, 9}, {19, 10}, {22, 6}, {23, 3}})
    {
        Simulator::Schedule(Seconds(seconds), [&, seconds = seconds, joules = joules] {
            test.Near(battery->GetRemainingEnergy(), joules, 1e-6, std::to_string(seconds) + " s");
        });
    }
    Simulator::Stop(Seconds(30));
    Simulator::Run();
    test.Near(bench.monitor.GetResult().lifetime, 24, 1e-6, "the death in the dark");
}

void
APanelLengthensALifeAsPredicted(FileTestCase& test)
{
    for (const char* name : {"paper", "cc1312"})
    {
        Deployment deployment = MakeChain(2, 300, 0.2);
        RadioProfile radio = LoadRadioProfile(name);
        const auto predict = [&] { return Evaluate(deployment, {radio, LoadModelKind::PROTOCOL}); };
        radio.battery *= 20000 / predict().lifetime;
        const Evaluation plain = predict();
        for (size_t i = 0; i < 2; ++i)
        {
            deployment.relays[i].harvest = (i == plain.hottest ? 0.75 : 2) * plain.drains[i];
        }
        const double predicted = predict().lifetime;
        test.Near(predicted / plain.lifetime, 4, radio.access == "tsch" ? 1 : 1e-9, name);

        std::array<SimulationOptions, 3> runs;
        runs[0].until = RunUntil::FIRST_DEATH;
        runs[1].batteryScale = 0.2;
        // The other battery never empties, and the run must still end.
        runs[2].end.deadShare = 1;
        for (const SimulationOptions& options : runs)
        {
            const SimulationResult run = Simulate(deployment, radio, options);
            test.Near(run.lifetime / predicted, 1, 0.02, name);
            test.Equal(run.extrapolated, options.batteryScale < 1, name);
            test.Near(
                GetTotal(run.hottest) /
                    (radio.battery + *deployment.relays[plain.hottest].harvest * run.lifetime),
                1,
                0.01,
                "what it spent is what it had and was given");
        }

        deployment.relays[plain.hottest].harvest = 2 * plain.drains[plain.hottest];
        test.Equal(std::isinf(predict().lifetime), true, "on their panels");
        for (const SimulationOptions& options : runs)
        {
            test.Equal(std::isinf(Simulate(deployment, radio, options).lifetime), true, name);
        }
    }
}

FileTestSuite g_suite("relay-placement-energy",
                      {{"a battery loses the cost of its frames", BatteryLosesTheCostOfItsFrames},
                       {"a depleted relay falls silent", DepletedRelayFallsSilent},
                       {"steady currents empty a battery on time",
                        SteadyCurrentsEmptyABatteryOnTime},
                       {"a panel charges a battery up to full", APanelChargesABatteryUpToFull},
                       {"a panel lengthens a life as predicted", APanelLengthensALifeAsPredicted},
                       {"the model works on BasicEnergySource", ModelWorksOnBasicEnergySource},
                       {"overhearing is part of listening", OverhearingIsPartOfListening}});

} // namespace
} // namespace ns3::relay
