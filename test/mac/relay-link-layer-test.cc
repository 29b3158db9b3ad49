// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"
#include "relay-test-networks.h"

#include "ns3/config.h"
#include "ns3/pointer.h"

namespace ns3::relay
{
namespace
{

/// Sends every packet twice, whatever comes of it.
class TwiceLinkLayer : public LinkLayer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::relay::test::TwiceLinkLayer")
                                .SetParent<LinkLayer>()
                                .AddConstructor<TwiceLinkLayer>();
        return tid;
    }

    PacketCost GetPacketCost(const RadioProfile& radio, double /* lossRate */) const override
    {
        const double data = 2 * radio.GetDataFrameBits();
        const double acks = 2 * radio.GetAckFrameBits();
        return {{data, acks}, {acks, data}};
    }

    void Send(const Request& request) override
    {
        m_request = request;
        m_attempts = 0;
        OnAttempted(Outcome::NO_ACK);
    }

  private:
    void OnAttempted(Outcome outcome) override
    {
        if (m_attempts++ == 2)
        {
            Finish(outcome, 2);
            return;
        }
        Simulator::Schedule(MilliSeconds(30), [this] {
            if (m_transceiver->IsOn())
            {
                m_transceiver->Send(m_request.payload->Copy(), m_request.neighbour, m_attempts > 1);
            }
        });
    }

    Request m_request;
    uint32_t m_attempts{0};
};

void
OwnLayerIsPlannedForAndSimulated(FileTestCase& test)
{
    const std::string name = TwiceLinkLayer::GetTypeId().GetName();
    const Deployment chain = MakeChain(2, 100, 1);
    const RadioProfile radio;
    const double once = Evaluate(chain, {radio, LoadModelKind::PROTOCOL}).lifetime;
    const LoadModel twice(radio,
                          LoadModelKind::PROTOCOL,
                          0,
                          CreateObject<TwiceLinkLayer>()->GetPacketCost(radio, 0));
    test.Near(Evaluate(chain, twice).lifetime / once, 0.5, 1e-12, "predicted");
    SimulationOptions options;
    options.access = name;
    test.Near(Simulate(chain, radio, options).lifetime / once, 0.5, 0.01, "simulated");

    // Twice the cost takes 2^(1/4) times the relays.
    RelayPlacementHelper helper;
    PlanOptions target;
    target.targetLifetime = 1000;
    helper.SetPlanOptions(target);
    const Site site = MakeSite({{10000, 0, 0, 1}});
    const double before = helper.MakePlan(site).deployment.relays.size();
    helper.SetLinkLayer(name);
    test.Near(helper.MakePlan(site).deployment.relays.size() / before,
              std::pow(2, 0.25),
              0.015,
              "relays");
    test.Refuses([&] { helper.SetLinkLayer("ns3::Node"); }, {"'ns3::Node'", "slotted, csma"});
}

void
OwnLayerSwitchesToTheBackup(FileTestCase& test)
{
    RelayPlacementHelper helper = MakeHelper(30);
    helper.SetLinkLayer(TwiceLinkLayer::GetTypeId().GetName());
    Bench bench(helper, MakeLadder(0.1));
    Simulator::Schedule(Seconds(50), &Transceiver::SwitchOff, bench.Get<Transceiver>(1));
    test.Equal(bench.RunToCompletion(test, 60).backupSwitches, 1, "switches");
}

void
RetriesReachPlannerAndSimulator(FileTestCase& test)
{
    for (const uint32_t retries : {0, 2})
    {
        RelayPlacementHelper helper = MakeHelper(4000);
        helper.SetLinkLayer("csma", "MaxRetries", UintegerValue(retries));
        helper.SetLossRate(0.3);
        Bench bench(helper, MakeChain(1, 100, 5));
        const SimulationResult run = bench.Run(test, 800);
        // An attempt fails with the chance 1 - 0.7^2.
        const double attempts = retries == 0 ? 1 : 1 + 0.51 + 0.51 * 0.51;
        const auto layer = bench.Get<Forwarder>(0)->GetLinkLayer();
        test.Near(layer->GetPacketCost({}, 0.3).sender.bitsSent, 936 * attempts, 1e-9, "predicted");
        test.Near(1.0 * run.frames / (run.frames - run.hopRetransmissions),
                  attempts,
                  0.04,
                  "simulated");
        const auto found = Config::LookupMatches("/NodeList/*/$ns3::relay::Forwarder/LinkLayer");
        test.Equal(found.GetN() == 2 && found.Get(0) == layer, true, "its path");
    }
}

FileTestSuite g_suite("relay-placement-link-layer",
                      {{"a user's layer is planned for and simulated",
                        OwnLayerIsPlannedForAndSimulated},
                       {"a user's layer switches to the backup", OwnLayerSwitchesToTheBackup},
                       {"retries reach planner and simulator", RetriesReachPlannerAndSimulator}});

} // namespace
} // namespace ns3::relay
