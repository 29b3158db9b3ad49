// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-networks.h"

#include "ns3/node-list.h"
#include "ns3/pcap-file.h"
#include "ns3/relay-site-io.h"

namespace ns3::relay
{
namespace
{

double
Predict(const Deployment& deployment, const RadioProfile& radio, double lossRate = 0)
{
    return Evaluate(deployment, LoadModel(radio, LoadModelKind::PROTOCOL, lossRate)).lifetime;
}

void
ChainMatchesItsClosedForm(FileTestCase& test)
{
    // A middle relay sends 936 bits and acknowledges with 88, over 100 m, and receives as many.
    const SimulationResult result = Simulate(MakeChain(3, 100, 0.5), RadioProfile());
    const double packets = 1e11 * 936 / (1024 * (1e8 + 2 * 4500));
    test.Equal(result.extrapolated, false, "a real depletion");
    test.Near(result.lifetime, packets / 0.5 + 2, 2.5, "lifetime");
    test.Near(result.delivered, packets, 2, "packets");
    test.Near(result.hottest.acknowledgements / result.hottest.sending,
              88.0 / 936,
              1e-3,
              "breakdown");
    test.Near(result.residualEnergy / RadioProfile().battery,
              88.0 / 1024,
              3e-3,
              "what the first relay saves");
}

void
PredictionCountsLoss(FileTestCase& test)
{
    const Deployment deployment = MakeFork(0.6, 0.3);
    const RadioProfile radio = MakeRadioLasting(deployment, 10000);
    for (const double loss : {0.0, 0.2})
    {
        SimulationOptions options;
        options.lossRate = loss;
        const SimulationResult result = Simulate(deployment, radio, options);
        test.Near(result.lifetime / Predict(deployment, radio, loss),
                  1,
                  0.03,
                  "simulated over predicted");
        test.Equal(result.notes.size(), 0, "notes");
    }
}

void
SlotsSpareTheRelayThatCannotHearTheTrunk(FileTestCase& test)
{
    // A slow source shouts over 330 m into a trunk that whispers over 100 m, and is the hottest.
    Deployment deployment = MakeChain(7, 100, 8);
    AddSource(deployment, AddChain(deployment, {400, 330, 0}, {false, 3}, 1), 0.15);
    const RadioProfile radio = MakeRadioLasting(deployment, 1000);
    SimulationOptions options;
    const SimulationResult slotted = Simulate(deployment, radio, options);
    test.Near(slotted.lifetime / Predict(deployment, radio), 1, 0.015, "with slots");
    test.Near(slotted.hopRetransmissions, 0, 5, "retries with slots");
    options.slotted = false;
    test.Equal(Simulate(deployment, radio, options).lifetime < 0.95 * slotted.lifetime,
               true,
               "without");
}

void
PlanLastsAsPredicted(FileTestCase& test)
{
    const ScopedRun run(1);
    const Deployment deployment = MakePlan(MakeRandomSite(8), RadioProfile()).deployment;
    SimulationOptions options;
    options.batteryScale = 0.02;
    test.Near(Simulate(deployment, RadioProfile(), options).lifetime /
                  Predict(deployment, RadioProfile()),
              1,
              0.03,
              "simulated over predicted");
}

void
SameRunGivesSameResult(FileTestCase& test)
{
    const Deployment deployment = MakeFork(3, 2);
    const RadioProfile radio = MakeRadioLasting(deployment, 200);
    for (const double scale : {1.0, 0.1})
    {
        SimulationOptions options;
        options.lossRate = 0.1;
        options.poisson = true;
        options.batteryScale = scale;
        std::vector<SimulationResult> results;
        for (const uint64_t seed : {5, 6, 5})
        {
            const ScopedRun run(seed);
            results.push_back(Simulate(deployment, radio, options));
        }
        test.Equal(results[0].lifetime, results[2].lifetime, "lifetime");
        test.Equal(results[0].energyLeft == results[2].energyLeft, true, "energies");
        test.Equal(results[0].frames, results[2].frames, "frames");
        test.Equal(results[0].lifetime == results[1].lifetime, false, "another run");
    }
}

void
EstimateIsNotFooledByASlowSource(FileTestCase& test)
{
    // The slow source's relay is the hottest, yet sends 2 packets in a hundredth of its life.
    Deployment deployment = MakeChain(3, 50, 1);
    AddSource(deployment, AddChain(deployment, {0, 200, 0}, {true, 0}, 1), 0.005);
    const RadioProfile radio = MakeRadioLasting(deployment, 40000);
    const SimulationResult real = Simulate(deployment, radio);
    test.Equal(real.firstDepleted, 3, "the slow source's relay");
    SimulationOptions options;
    options.batteryScale = 0.01;
    for (uint64_t seed = 2; seed < 6; ++seed)
    {
        const ScopedRun run(seed);
        const SimulationResult estimate = Simulate(deployment, radio, options);
        test.Equal(estimate.extrapolated, true, "labelled");
        test.Near(estimate.lifetime / real.lifetime, 1, 0.02, "lifetime");
        test.Near(estimate.residualEnergy / real.residualEnergy, 1, 0.05, "residual energy");
        test.Near(estimate.efficiency / real.efficiency, 1, 0.02, "efficiency");
        test.Near(GetTotal(estimate.hottest), radio.battery, 1e-12, "the breakdown's sum");
    }
}

void
EstimateKnowsThatPacketsAreWhole(FileTestCase& test)
{
    // On average the slow source's relay is the hottest, by 8%. But it lasts 2.3 packets, and the
    // third comes after the other chain has died.
    Deployment deployment = MakeChain(3, 50, 1);
    AddSource(deployment, AddChain(deployment, {0, 300, 0}, {true, 0}, 1), 9.1e-4);
    const RadioProfile radio = MakeRadioLasting(deployment, 2500);
    const SimulationResult real = Simulate(deployment, radio);
    SimulationOptions options;
    options.batteryScale = 0.01;
    const SimulationResult estimate = Simulate(deployment, radio, options);
    test.Near(real.lifetime, 2500 * 1.08, 25, "the real lifetime");
    test.Near(estimate.lifetime / real.lifetime, 1, 0.01, "the estimate");
    test.Equal(estimate.firstDepleted < 3, true, "the first to die");
}

void
EstimateIsNotFooledByManyEqualRelays(FileTestCase& test)
{
    // Under loss the unluckiest of 40 relays is some 5% above the rest in a short run.
    const Deployment deployment = MakeChain(40, 100, 0.5);
    const RadioProfile radio = MakeRadioLasting(deployment, 4e8);
    SimulationOptions options;
    options.lossRate = 0.1;
    options.maxEvents = 1e6;
    double mean = 0;
    uint32_t covered = 0;
    const double truth = Predict(deployment, radio, options.lossRate);
    for (uint64_t seed = 1; seed <= 6; ++seed)
    {
        const ScopedRun run(seed);
        const SimulationResult estimate = Simulate(deployment, radio, options);
        test.Contains(estimate.notes.at(0), {"extrapolated"});
        mean += estimate.lifetime / truth / 6;
        covered +=
            estimate.lifetimeInterval->low <= truth && truth <= estimate.lifetimeInterval->high;
    }
    test.Near(mean, 1, 0.02, "the mean estimate");
    test.Equal(covered >= 5, true, "intervals that cover");
}

void
ExtremeLifetimesEnd(FileTestCase& test)
{
    SimulationOptions full;
    full.until = RunUntil::FIRST_DEATH;
    const RadioProfile paper;
    test.Equal(std::isinf(Simulate(MakeChain(2, 100, 0), paper, full).lifetime),
               true,
               "no traffic");
    const Deployment glacial = MakeChain(2, 100, 1e-12);
    test.Near(Simulate(glacial, paper, full).lifetime / Predict(glacial, paper),
              1,
              0.01,
              "beyond the clock");
    const RadioProfile cc2420 = LoadRadioProfile("cc2420");
    test.Near(Simulate(MakeChain(2, 30, 0), cc2420).lifetime,
              cc2420.battery / cc2420.GetIdlePower(),
              1,
              "idle alone");
    RadioProfile flat;
    flat.battery = 1e-20;
    test.Near(Simulate(MakeChain(2, 100, 1), flat).lifetime, 0, 0.1, "dead at the start message");
}

void
OverloadIsNoted(FileTestCase& test)
{
    const Deployment deployment = MakeFork(150, 100);
    const SimulationResult result = Simulate(deployment, MakeRadioLasting(deployment, 5));
    test.Near(*result.deliveredShare, 1.0 * result.delivered / result.generated, 0.05, "share");
    test.Contains(result.notes.at(0), {"of the packets that are due reach a sink"});
    test.Contains(result.notes.at(1), {"exceeds what the channel carries"});
}

void
BadRequestsAreRefused(FileTestCase& test)
{
    const RadioProfile radio;
    test.Refuses([&] { Simulate(MakeChain(MAX_SIMULATED_NODES, 1, 1), radio); },
                 {"32768", "32767"});
    SimulationOptions options;
    options.batteryScale = 0;
    test.Refuses([&] { Simulate(MakeChain(2, 100, 1), radio, options); }, {"battery scale"});
    options = {};
    options.pcapPrefix = test.Write("") + "/no-folder/x";
    test.Refuses([&] { Simulate(MakeChain(2, 100, 1), radio, options); }, {"capture"});
    test.Equal(NodeList::GetNNodes(), 0, "nodes left behind");
    Simulator::Destroy();
}

void
CaptureHoldsTheFrames(FileTestCase& test)
{
    const Deployment deployment = MakeChain(1, 100, 1);
    SimulationOptions options;
    options.pcapPrefix = test.Write("", "capture");
    const SimulationResult result = Simulate(deployment, MakeRadioLasting(deployment, 20), options);
    PcapFile file;
    file.Open(options.pcapPrefix + "-1-0.pcap", std::ios::in);
    uint32_t dataFrames = 0;
    while (!file.Fail())
    {
        uint8_t bytes[128];
        uint32_t unused = 0;
        uint32_t kept = 0;
        uint32_t length = 0;
        file.Read(bytes, sizeof(bytes), unused, unused, kept, length, unused);
        dataFrames += length == 111;
    }
    test.Equal(dataFrames, result.delivered, "data frames at the sink");
    test.Near(dataFrames, 19, 1, "data frames in 20 s");
}

FileTestSuite g_suite(
    "relay-placement-simulation",
    {{"a chain matches its closed form", ChainMatchesItsClosedForm},
     {"the prediction counts loss", PredictionCountsLoss},
     {"slots spare the relay that cannot hear the trunk", SlotsSpareTheRelayThatCannotHearTheTrunk},
     {"a plan lasts as predicted", PlanLastsAsPredicted},
     {"the same run gives the same result", SameRunGivesSameResult},
     {"an estimate is not fooled by a slow source", EstimateIsNotFooledByASlowSource},
     {"an estimate knows that packets are whole", EstimateKnowsThatPacketsAreWhole},
     {"an estimate is not fooled by many equal relays", EstimateIsNotFooledByManyEqualRelays},
     {"extreme lifetimes end", ExtremeLifetimesEnd},
     {"overload is noted", OverloadIsNoted},
     {"bad requests are refused", BadRequestsAreRefused},
     {"a capture holds the frames", CaptureHoldsTheFrames}});

} // namespace
} // namespace ns3::relay
