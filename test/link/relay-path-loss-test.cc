// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"
#include "relay-test-networks.h"

#include "ns3/double.h"
#include "ns3/relay-propagation.h"
#include "ns3/string.h"

namespace ns3::relay
{
namespace
{

/// The law of the radio `paper`, and more dB for a link that crosses x = 500.
class Wall : public PathLoss
{
  public:
    explicit Wall(double decibels)
        : m_decibels(decibels)
    {
    }

    double GetLoss(const Vector& from, const Vector& to) const override
    {
        return 40 * std::log10(std::max(1.0, CalculateDistance(from, to))) +
               ((from.x < 500) != (to.x < 500) ? m_decibels : 0);
    }

  private:
    double m_decibels;
};

Ptr<PropagationLossModel>
MakeLaw(double alpha, double referenceLoss)
{
    const auto law = CreateObject<LogDistancePropagationLossModel>();
    law->SetPathLossExponent(alpha);
    law->SetReference(1, referenceLoss);
    return law;
}

void
StockLawPlansAsAProfileWould(FileTestCase& test)
{
    const Site site = MakeSite({{300, 90, 0, 0.5}, {280, -120, 0, 0.2}});
    for (const Strategy strategy : GetStrategies())
    {
        PlanOptions options = MakeOptions(strategy, 30);
        options.loadModel = LoadModelKind::PROTOCOL;
        RadioProfile seam = LoadRadioProfile("cc2420");
        seam.pathLoss = Create<PropagationPathLoss>(MakeLaw(3, 36));
        RadioProfile own = LoadRadioProfile("cc2420");
        own.alpha = 3;
        own.referenceLoss = 36;
        own.maxRange = own.GetReach();
        const Plan plan = MakePlan(site, seam, options);
        test.Near(GetLifetime(plan, seam, options) / GetLifetime(plan, own, options),
                  1,
                  1e-9,
                  "one plan under both");
        test.Near(GetLifetime(plan, seam, options) /
                      GetLifetime(MakePlan(site, own, options), own, options),
                  1,
                  0.02,
                  "both plans");
    }
}

void
HelperPlansForItsChannel(FileTestCase& test)
{
    // With 12 dB more, hops are half as long. The range model cuts them off at 120 m.
    const auto cutOff = MakeLaw(4, 0);
    cutOff->SetNext(
        CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange", DoubleValue(120)));
    for (const auto& [model, relays] :
         {std::pair(MakeLaw(4, 0), 2), std::pair(MakeLaw(4, 12), 4), std::pair(cutOff, 8)})
    {
        RelayPlacementHelper helper = MakeHelper(20);
        PlanOptions options;
        options.targetLifetime = 1;
        helper.SetPlanOptions(options);
        helper.SetPropagationLossModel(model);
        Bench bench(helper, helper.MakePlan(MakeSite({{900, 0, 0, 1}})).deployment);
        test.Equal(bench.network.relays.GetN(), relays, "relays");
        test.Equal(bench.RunToCompletion(test, 20).hopRetransmissions, 0, "retries");
    }
}

void
WallIsPaidFor(FileTestCase& test)
{
    RadioProfile radio;
    radio.pathLoss = Create<Wall>(20);
    const Deployment chain = MakeChain(8, 110, 1);
    const Evaluation paper = Evaluate(chain, {radio, LoadModelKind::PAPER});
    test.Equal(chain.relays[paper.hottest].position.x, 550, "the relay at the wall");
    test.Near(paper.lifetime * 100 * std::pow(110, 4) / 1e11, 1, 1e-9, "a hundred times the cost");
    test.Near(paper.ranges[paper.hottest], 110, 1e-9, "ranges stay in metres");

    radio.battery *= 100;
    const SimulationResult run = Simulate(chain, radio);
    test.Near(run.lifetime / Evaluate(chain, {radio, LoadModelKind::PROTOCOL}).lifetime,
              1,
              0.02,
              "simulated over predicted");
    test.Equal(run.hopRetransmissions, 0, "the power and the slots allow for the wall");

    radio.pathLoss = Create<Wall>(40);
    test.Refuses([&] { Simulate(chain, radio); }, {"110 m", "loses as much as 1100 m"});
}

void
PlansGetPastAWall(FileTestCase& test)
{
    std::mt19937 random(7);
    for (int trial = 0; trial < 10; ++trial)
    {
        RadioProfile radio;
        radio.pathLoss = Create<Wall>(Draw(random, 3, 30));
        PlanOptions options = MakeOptions(GetStrategies()[trial % 5]);
        options.targetLifetime = trial < 5 ? 1 : 600;
        const Site site = MakeSite(
            {{Draw(random, 600, 1500), 300, 0, 0.5}, {Draw(random, 600, 1500), -300, 0, 0.1}});
        const Deployment plan = PlanAndCheck(test, site, radio, options).deployment;
        for (const Relay& relay : plan.relays)
        {
            test.Equal(radio.GetLoss(relay.position, GetPosition(plan, relay.next)) <=
                           40 * std::log10(500) + 1e-6,
                       true,
                       "within the range");
        }
    }
    RadioProfile radio;
    radio.pathLoss = Create<Wall>(NAN);
    test.Refuses([&] { MakePlan(MakeSite({{900, 0, 0, 1}}), radio); }, {"not a number"});
}

void
SlotsFollowThePathLoss(FileTestCase& test)
{
    RadioProfile own;
    own.alpha = 2;
    own.referenceLoss = 30;
    RadioProfile seam;
    seam.pathLoss = Create<DistanceLaw>(30, 2);
    std::mt19937 random(8);
    const Deployment plan =
        MakePlan(DrawSite(random, 6, 1500), {}, MakeOptions(Strategy::FULL_TRAFFIC_AWARE, 120))
            .deployment;
    const auto layer = ObjectFactory(FindLinkLayer("slotted").GetName()).Create<LinkLayer>();
    const auto slots = layer->MakeSchedule(plan, seam, 0).slots;
    test.Equal(slots == layer->MakeSchedule(plan, own, 0).slots,
               true,
               "as with that law in a profile");
    test.Equal(slots == layer->MakeSchedule(plan, {}, 0).slots,
               false,
               "unlike the profile's own law");
}

void
RandomModelIsAveraged(FileTestCase& test)
{
    const auto model = MakeLaw(4, 0);
    const auto noise = CreateObject<RandomPropagationLossModel>();
    noise->SetAttribute("Variable", StringValue("ns3::UniformRandomVariable[Min=0|Max=6]"));
    model->SetNext(noise);
    model->AssignStreams(1);
    const PropagationPathLoss loss(model);
    const double first = loss.GetLoss({}, {100, 0, 0});
    test.Near(first, 83, 0.4, "the mean");
    test.Equal(loss.GetLoss({}, {100, 0, 0}), first, "asked again");

    RelayPlacementHelper helper;
    PlanOptions options;
    options.targetLifetime = 1;
    helper.SetPlanOptions(options);
    helper.SetPropagationLossModel(model);
    for (const std::string& note : helper.Install(MakeSite({{5000, 0, 0, 1}})).notes)
    {
        test.Equal(note.find("margin"),
                   std::string::npos,
                   "the installer sees the planner's means");
    }
    Simulator::Destroy();
}

void
ChannelAloneGetsFadingAndNodeModels(FileTestCase& test)
{
    const auto law = MakeLaw(4, 0);
    RelayPlacementHelper helper = MakeHelper(5);
    helper.SetPropagationLossModel(law);
    helper.SetFadingModel(
        CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange", DoubleValue(50)));
    test.Equal(Bench(helper, MakeChain(2, 100, 1)).Run(test, 100).delivered, 0, "faded away");
    test.Equal(law->GetNext() == nullptr, true, "the user's model is as it was");

    helper = MakeHelper(5);
    const auto matrix = CreateObject<MatrixPropagationLossModel>();
    helper.SetPropagationLossModel(matrix);
    Bench bench(helper, MakeChain(1, 100, 1));
    matrix->SetLoss(bench.Get<MobilityModel>(0), bench.Get<MobilityModel>(1), 80);
    test.Contains(bench.network.notes.at(0), {"only the channel"});
    bench.RunToCompletion(test, 5);
}

FileTestSuite g_suite("relay-placement-path-loss",
                      {{"a stock law plans as a profile would", StockLawPlansAsAProfileWould},
                       {"the helper plans for its channel", HelperPlansForItsChannel},
                       {"a wall is paid for", WallIsPaidFor},
                       {"plans get past a wall", PlansGetPastAWall},
                       {"slots follow the path loss", SlotsFollowThePathLoss},
                       {"a random model is averaged", RandomModelIsAveraged},
                       {"the channel alone gets fading and node models",
                        ChannelAloneGetsFadingAndNodeModels}});

} // namespace
} // namespace ns3::relay
