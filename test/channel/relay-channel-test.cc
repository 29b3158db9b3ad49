// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-networks.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mobility-model.h"

namespace ns3::relay
{
namespace
{

/// @return a count, for each device, of the data frames from address 1 that its PHY has locked on
std::shared_ptr<std::vector<uint32_t>>
CountHeard(const Bench& bench)
{
    auto heard = std::make_shared<std::vector<uint32_t>>(bench.network.devices.GetN(), 0);
    for (uint32_t i = 0; i < heard->size(); ++i)
    {
        bench.GetPhy(i)->TraceConnectWithoutContext(
            "PhyRxBegin",
            Callback<void, Ptr<const Packet>>([heard, i](Ptr<const Packet> frame) {
                uint8_t bytes[8] = {};
                frame->CopyData(bytes, sizeof(bytes));
                (*heard)[i] += frame->GetSize() > 100 && bytes[7] == 1;
            }));
    }
    return heard;
}

/// @return a source 100 m from its sink, and silent relays at these distances beyond it
Deployment
MakeAudience(const std::vector<double>& distances)
{
    Deployment deployment = MakeChain(1, 100, 5);
    for (const double distance : distances)
    {
        AddChain(deployment, {100 + distance, 0, 0}, {true, 0}, 1);
    }
    return deployment;
}

void
SkippingBystandersKeepsCollisions(FileTestCase& test)
{
    std::map<bool, SimulationResult> results;
    std::map<bool, uint64_t> events;
    for (const bool skip : {false, true})
    {
        RelayPlacementHelper helper = MakeHelper(0);
        helper.SetSlotted(false);
        helper.SetChannel("ns3::relay::NeighbourChannel", "SkipBystanders", BooleanValue(skip));
        Bench bench(helper, MakeFork(10, 8));
        results[skip] = bench.Run(test, 300);
        events[skip] = Simulator::GetEventCount();
    }
    test.Equal(results[false].hopRetransmissions > 500, true, "there are collisions");
    test.Near(results[true].hopRetransmissions,
              results[false].hopRetransmissions,
              0.15 * results[false].hopRetransmissions,
              "retries");
    test.Equal(events[true] < events[false], true, "less work");
}

void
AgreesWithTheStockChannel(FileTestCase& test)
{
    const Deployment deployment = MakeFork(10, 8);
    const RadioProfile radio = MakeRadioLasting(deployment, 300);
    SimulationOptions options;
    options.slotted = false;
    const SimulationResult ours = Simulate(deployment, radio, options);
    options.stockChannel = true;
    const SimulationResult stock = Simulate(deployment, radio, options);
    test.Near(ours.lifetime / stock.lifetime, 1, 0.02, "lifetime");
    test.Near(ours.hopRetransmissions,
              stock.hopRetransmissions,
              0.15 * stock.hopRetransmissions,
              "retries");
}

void
CutoffDecidesWhoHears(FileTestCase& test)
{
    // The frames arrive at -96.58 dBm at 100 m, at -103.6 at 150 m and at -108.6 at 200 m.
    for (const double cutoff : {-100, -106, -116})
    {
        RelayPlacementHelper helper = MakeHelper(20);
        helper.SetChannel("ns3::relay::NeighbourChannel", "Cutoff", DoubleValue(cutoff));
        Bench bench(helper, MakeAudience({150, 200}));
        const auto heard = CountHeard(bench);
        bench.Run(test, 10);
        test.Equal((*heard)[1] > 0, cutoff < -103.6, "heard at 150 m");
        test.Equal((*heard)[2] > 0, cutoff < -108.6, "heard at 200 m");
    }
}

void
MovedRadioIsFound(FileTestCase& test)
{
    RelayPlacementHelper helper = MakeHelper(0);
    helper.SetChannel("ns3::relay::NeighbourChannel");
    Bench bench(helper, MakeAudience({390}));
    const auto heard = CountHeard(bench);
    bench.Run(test, 10);
    test.Equal((*heard)[1], 0, "frames heard from afar");
    bench.Get<MobilityModel>(1)->SetPosition({150, 0, 0});
    bench.Run(test, 10);
    test.Near((*heard)[1], 50, 2, "frames heard from near");
}

void
FadingIsDrawnForEachFrame(FileTestCase& test)
{
    // At 330 m the mean power is 5.3 dB short of what the PHY locks on to, and below the cut-off.
    // Under Rayleigh fading a frame makes that up with a chance of exp(-10^0.53), or 3.4%.
    for (const char* channel : {"ns3::relay::NeighbourChannel", "ns3::SingleModelSpectrumChannel"})
    {
        const auto rayleigh = CreateObject<NakagamiPropagationLossModel>();
        for (const char* m : {"m0", "m1", "m2"})
        {
            rayleigh->SetAttribute(m, DoubleValue(1));
        }
        RelayPlacementHelper helper = MakeHelper(4000);
        helper.SetChannel(channel);
        helper.SetFadingModel(rayleigh);
        Bench bench(helper, MakeAudience({330}));
        const auto heard = CountHeard(bench);
        const SimulationResult result = bench.RunToCompletion(test, 4000);
        test.Near(static_cast<double>((*heard)[1]) / result.frames, 0.034, 0.01, channel);
    }
}

void
UsersPathLossIsUsed(FileTestCase& test)
{
    // A wall between the source and its sink, and a loss that no distance explains to a far relay.
    const auto matrix = CreateObject<MatrixPropagationLossModel>();
    RelayPlacementHelper helper = MakeHelper(20);
    helper.SetChannel("ns3::relay::NeighbourChannel");
    helper.SetPropagationLossModel(matrix);
    Bench bench(helper, MakeAudience({5000}));
    matrix->SetLoss(bench.Get<MobilityModel>(0), bench.Get<MobilityModel>(1), 70);
    const auto heard = CountHeard(bench);
    bench.Get<Forwarder>(0)->Start();
    const SimulationResult result = bench.Run(test, 10);
    test.Equal(result.delivered, 0, "packets through the wall");
    test.Equal((*heard)[1] > 0, true, "heard from afar");
}

FileTestSuite g_suite("relay-placement-channel",
                      {{"skipping bystanders keeps the collisions",
                        SkippingBystandersKeepsCollisions},
                       {"it agrees with the stock channel", AgreesWithTheStockChannel},
                       {"the cut-off decides who hears", CutoffDecidesWhoHears},
                       {"a moved radio is found", MovedRadioIsFound},
                       {"fading is drawn for each frame", FadingIsDrawnForEachFrame},
                       {"a user's path loss is used", UsersPathLossIsUsed}});

} // namespace
} // namespace ns3::relay
