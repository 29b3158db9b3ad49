// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-outcome.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

EnergyBreakdown
PredictBreakdown(const Result& result)
{
    const Evaluation& predicted = result.predicted;
    const RadioProfile& radio = result.radio;
    const auto& relays = result.plan.deployment.relays;
    EnergyBreakdown spent;
    if (!std::isfinite(predicted.lifetime))
    {
        return spent;
    }
    const double bitSeconds = radio.GetDataFrameBits() * predicted.lifetime;
    for (size_t i = 0; i < relays.size(); ++i)
    {
        if (!relays[i].next.toSink && relays[i].next.index == predicted.hottest)
        {
            spent.receiving += predicted.flows.at(i) * radio.GetReceiveCost() * bitSeconds;
        }
    }
    spent.sending = predicted.flows.at(predicted.hottest) *
                    radio.GetSendCost(predicted.ranges.at(predicted.hottest)) * bitSeconds;
    spent.idle = radio.GetIdlePower() * predicted.lifetime;
    spent.acknowledgements =
        std::max(0.0, radio.battery - spent.sending - spent.receiving - spent.idle);
    return spent;
}

} // namespace

Outcome
GetOutcome(const Result& result)
{
    const Evaluation& predicted = result.predicted;
    const auto& simulated = result.simulated;
    Outcome outcome = simulated ? Outcome{simulated->lifetime,
                                          simulated->extrapolated ? "extrapolated" : "simulated",
                                          simulated->firstDepleted,
                                          {},
                                          simulated->hottest}
                                : Outcome{predicted.lifetime,
                                          "predicted",
                                          predicted.hottest,
                                          {},
                                          PredictBreakdown(result)};
    const double greatestDrain = predicted.drains.at(predicted.hottest);
    for (size_t i = 0; i < result.plan.deployment.relays.size(); ++i)
    {
        const double left = simulated           ? simulated->energyLeft.at(i) / result.radio.battery
                            : greatestDrain > 0 ? 1 - predicted.drains.at(i) / greatestDrain
                                                : 1;
        outcome.energyLeft.push_back(left > 0 ? std::min(left, 1.0) : 0);
    }
    return outcome;
}

} // namespace ns3::relay
