// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-file-test-case.h"
#include "relay-test-networks.h"

#include "ns3/relay-planner.h"
#include "ns3/relay-simulation.h"
#include "ns3/relay-site-io.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

RadioProfile
MakeCsmaRadio()
{
    RadioProfile radio;
    radio.access = "csma";
    return radio;
}

Evaluation
Predict(const Deployment& deployment, const RadioProfile& radio, double lossRate = 0)
{
    return Evaluate(deployment, {radio, LoadModelKind::PROTOCOL, lossRate});
}

/// A far sender that cannot hear a near, quiet chain of so many hops, which ends at the same sink.
Deployment
MakeHiddenChain(uint32_t hops, double rate)
{
    Deployment deployment;
    deployment.site.sinks = {{"sink", Vector()}};
    AddSource(deployment, AddChain(deployment, Vector(-100, 0, 0), {true, 0}, 1), 1);
    AddSource(deployment, AddChain(deployment, Vector(10.0 * hops, 0, 0), {true, 0}, hops), rate);
    return deployment;
}

void
HiddenSenderByHand(FileTestCase& test)
{
    // The sink is deaf for the near sender's frame, and until it has acknowledged that.
    const double spoilt = 10 * (3744 + 192 + 352 + 192) * 1e-6;
    const Deployment pair = MakeHiddenChain(1, 10);
    const auto factors = Predict(pair, MakeCsmaRadio()).attemptFactors;
    test.Near(factors[0], (1 - std::pow(spoilt, 6)) / (1 - spoilt), 1e-9, "the far sender");
    // The near one hears the far one, and is blind only for two turnarounds.
    test.Near(factors[1], 1 + 2 * 192e-6, 1e-6, "the near sender");

    // The near sender then makes more attempts, and only those that arrive are acknowledged.
    const double frames = 10 * GetExpectedAttempts(0.1) / (1 - 1e-6);
    const double failing = 1 - 0.81 * (1 - frames * (3744 + 0.9 * 736) * 1e-6);
    test.Near(Predict(pair, MakeCsmaRadio(), 0.1).attemptFactors[0] * GetExpectedAttempts(0.1),
              (1 - std::pow(failing, 6)) / (1 - failing),
              1e-9,
              "with frames lost besides");
    test.Equal(Predict(pair, RadioProfile()).attemptFactors.empty(), true, "slots have none");
    test.Near(Predict(MakeChain(1, 100, 5), MakeCsmaRadio()).attemptFactors[0],
              1,
              1e-12,
              "a lone link");
    test.Equal(Predict(MakeHiddenChain(1, 1e4), MakeCsmaRadio()).attemptFactors[0] <= 6,
               true,
               "a packet has six attempts");
}

void
HiddenChainAgainstTheSimulator(FileTestCase& test)
{
    const Deployment deployment = MakeHiddenChain(4, 10);
    RadioProfile radio = MakeRadioLasting(deployment, 2500);
    const double ideal = Predict(deployment, radio).lifetime;
    radio.access = "csma";
    const double predicted = Predict(deployment, radio).lifetime;
    const double simulated = Simulate(deployment, radio).lifetime;
    test.Near(simulated / predicted, 1, 0.03, "with contention");
    test.Equal(simulated / ideal < 0.94, true, "without it the prediction is far out");
}

void
PlansAllowForIt(FileTestCase& test)
{
    const uint64_t before = RngSeedManager::GetRun();
    const RadioProfile radio = MakeCsmaRadio();
    double gain = 0;
    for (uint64_t run = 1; run <= 4; ++run)
    {
        RngSeedManager::SetRun(run);
        Site site = MakeRandomSite(8);
        PlanOptions options;
        options.effort = 0.2;
        options.survive = run == 3 ? 1 : 0;
        if (run == 4)
        {
            site.keepOut = {{"lake", {{2600, 1500}, {2900, 1500}, {2900, 3500}, {2600, 3500}}, {}}};
        }
        const Deployment blind = MakePlan(site, RadioProfile(), options).deployment;
        const Deployment aware = MakePlan(site, radio, options).deployment;
        const double lifetime = Predict(aware, radio).lifetime;
        test.Equal(lifetime >= Predict(blind, radio).lifetime, true, "never worse");
        test.Equal(aware.relays.size(), blind.relays.size(), "with the same relays");
        gain = std::max(gain, lifetime / Predict(blind, radio).lifetime);

        options.targetLifetime = lifetime;
        options.strategy = run <= 2 ? Strategy::FULL_TRAFFIC_AWARE : Strategy::MAX_LIFETIME;
        test.Equal(Predict(MakePlan(site, radio, options).deployment, radio).lifetime >= lifetime,
                   true,
                   "a target counts the collisions");
    }
    test.Equal(gain > 1.02, true, "some plan gains");
    RngSeedManager::SetRun(before);
}

const FileTestSuite g_suite("relay-placement-contention",
                            {{"A hidden sender, worked by hand", HiddenSenderByHand},
                             {"A hidden chain, against the simulator",
                              HiddenChainAgainstTheSimulator},
                             {"Plans allow for it", PlansAllowForIt}});

} // namespace

} // namespace ns3::relay
