// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-networks.h"

#include "ns3/relay-site-io.h"

#include <random>

namespace ns3::relay
{
namespace
{

Evaluation
Predict(const Deployment& deployment, const RadioProfile& radio, double lossRate)
{
    return Evaluate(deployment, LoadModel(radio, LoadModelKind::PROTOCOL, lossRate));
}

/// @return the first death of a chain of hops of 100 m, by dice and the paper's costs alone
double
RollLife(uint32_t relays, double battery, double lossRate, std::mt19937& dice)
{
    const double bit = 1.3e-15 * 1e8;
    std::bernoulli_distribution isLost(lossRate);
    std::vector<double> left(relays + 1, battery);
    for (int packet = 1;; ++packet)
    {
        for (uint32_t at = 0; at < relays;)
        {
            bool hasArrived = false;
            for (int attempt = 0; attempt < 6; ++attempt)
            {
                left[at] -= 936 * bit;
                if (!isLost(dice))
                {
                    hasArrived = true;
                    left[at + 1] -= 88 * bit;
                    if (!isLost(dice))
                    {
                        break;
                    }
                }
            }
            if (left[at] <= 0)
            {
                return packet + 0.5;
            }
            at = hasArrived ? at + 1 : 0;
        }
    }
}

void
LuckMatchesDice(FileTestCase& test)
{
    std::mt19937 dice(1);
    for (const auto& [relays, packets, lossRate] :
         {std::tuple{30U, 100.0, 0.1}, std::tuple{30U, 1000.0, 0.2}, std::tuple{5U, 200.0, 0.3}})
    {
        RadioProfile radio;
        radio.battery = packets * 1024 * 1.3e-15 * 1e8;
        constexpr int LIVES = 400;
        double mean = 0;
        for (int life = 0; life < LIVES; ++life)
        {
            mean += RollLife(relays, radio.battery, lossRate, dice) / LIVES;
        }
        const Evaluation predicted = Predict(MakeChain(relays, 100, 1), radio, lossRate);
        test.Near(predicted.lifetime / mean, 1, 0.012, "predicted over rolled");
        test.Equal(radio.battery / predicted.drains[predicted.hottest] > 1.025 * mean,
                   true,
                   "the mean drain alone is too hopeful");
    }
}

void
RelaysCarryWhatIsLostFurtherOn(FileTestCase& test)
{
    const Evaluation predicted = Predict(MakeChain(20, 100, 0.01), RadioProfile(), 0.4);
    for (uint32_t i = 0; i < 20; ++i)
    {
        test.Near(predicted.passes[i],
                  0.01 / std::pow(1 - std::pow(0.4, 6), 20 - i),
                  1e-12,
                  "passes");
    }
    test.Near(predicted.leastDelivered, 1, 1e-12, "all arrive in the end");
}

void
WithoutLossThereIsNoLuck(FileTestCase& test)
{
    const RadioProfile radio;
    const Evaluation predicted = Predict(MakeFork(0.6, 0.01), radio, 0);
    test.Equal(predicted.lifetime, radio.battery / predicted.drains[predicted.hottest], "lifetime");
    test.Equal(predicted.passes.size(), 0, "passes");
}

void
MoreLossNeverLengthensALife(FileTestCase& test)
{
    for (uint64_t run = 1; run <= 4; ++run)
    {
        const ScopedRun scope(run);
        PlanOptions options;
        options.strategy = Strategy::DIRECT_CONNECTION;
        const Deployment plan = MakePlan(MakeRandomSite(run), RadioProfile(), options).deployment;
        for (const char* access : {"slotted", "csma"})
        {
            RadioProfile radio;
            radio.access = access;
            double before = INFINITY;
            for (const double lossRate : {0.0, 1e-9, 0.01, 0.1, 0.2, 0.3, 0.4, 0.5})
            {
                const double lifetime = Predict(plan, radio, lossRate).lifetime;
                test.Equal(lifetime > 0 && lifetime <= before,
                           true,
                           access + FormatExact(lossRate));
                before = lifetime;
            }
            const Evaluation hopeless = Predict(plan, radio, 0.99);
            test.Equal(hopeless.lifetime > 0 && hopeless.leastDelivered < 0.01, true, "hopeless");
        }
    }
}

void
HeavyLossIsSimulatedAsPredicted(FileTestCase& test)
{
    const Deployment chain = MakeChain(12, 100, 0.5);
    for (const char* access : {"slotted", "csma"})
    {
        RadioProfile radio;
        radio.access = access;
        SimulationOptions options;
        options.lossRate = 0.5;
        options.until = RunUntil::FIRST_DEATH;
        constexpr uint32_t LIVES = 16;
        double mean = 0;
        for (options.replication = 1; options.replication <= LIVES; ++options.replication)
        {
            mean += Simulate(chain, radio, options).lifetime / LIVES;
        }
        test.Near(mean / Predict(chain, radio, 0.5).lifetime, 1, 0.05, access);
    }
}

void
ATargetCountsTheLoss(FileTestCase& test)
{
    PlanOptions options;
    options.targetLifetime = 900;
    options.lossRate = 0.4;
    const Deployment plan =
        MakePlan(MakeChain(10, 100, 0.5).site, RadioProfile(), options).deployment;
    const Evaluation predicted = Predict(plan, RadioProfile(), 0.4);
    test.Equal(predicted.lifetime >= 900, true, "it lasts");
    test.Equal(RadioProfile().battery / predicted.drains[predicted.hottest] > 930,
               true,
               "luck too");
}

void
ThePredictionSaysWhereItEnds(FileTestCase& test)
{
    const auto getNotes = [](const Deployment& deployment, double lossRate) {
        std::string all;
        for (const auto& note : GetLoadNotes(deployment, RadioProfile(), lossRate))
        {
            all += note;
        }
        return all;
    };
    test.Equal(getNotes(MakeChain(12, 100, 0.5), 0.5), "", "within reach");
    test.Contains(getNotes(MakeChain(100, 100, 1), 0.5), {"cannot ask for packets as fast"});
    test.Contains(getNotes(MakeChain(2, 100, 0.1), 0.6), {"past its reach"});
    test.Contains(getNotes(MakeChain(2, 400, 0.1), 0.1), {"mostly luck", "'r0'"});
}

void
AShortcutIsNeverTheLongerWay(FileTestCase& test)
{
    const Deployment fork = MakeFork(0.6, 0.3);
    SimulationOptions options;
    options.lossRate = 0.3;
    const SimulationResult whole = Simulate(fork, RadioProfile(), options);
    for (const double scale : {0.01, 0.1, 0.99})
    {
        options.batteryScale = scale;
        const SimulationResult run = Simulate(fork, RadioProfile(), options);
        test.Equal(run.frames <= whole.frames, true, "frames at " + FormatExact(scale));
        test.Equal(run.extrapolated, scale < 0.5, "extrapolated at " + FormatExact(scale));
    }
}

FileTestSuite g_suite("relay-placement-loss",
                      {{"luck matches dice", LuckMatchesDice},
                       {"relays carry what is lost further on", RelaysCarryWhatIsLostFurtherOn},
                       {"without loss there is no luck", WithoutLossThereIsNoLuck},
                       {"more loss never lengthens a life", MoreLossNeverLengthensALife},
                       {"heavy loss is simulated as predicted", HeavyLossIsSimulatedAsPredicted},
                       {"a target counts the loss", ATargetCountsTheLoss},
                       {"the prediction says where it ends", ThePredictionSaysWhereItEnds},
                       {"a shortcut is never the longer way", AShortcutIsNeverTheLongerWay}});

} // namespace
} // namespace ns3::relay
