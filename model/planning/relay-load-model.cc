// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-load-model.h"

#include "relay-evaluation.h"
#include "relay-link-budget.h"
#include "relay-region.h"
#include "relay-text.h"
#include "relay-validation.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::relay
{

double
GetExpectedAttempts(double lossRate)
{
    if (!(lossRate >= 0 && lossRate < 1))
    {
        throw InputError("the loss rate must be at least 0 and less than 1, not " +
                         FormatExact(lossRate));
    }
    const double success = (1 - lossRate) * (1 - lossRate);
    return (1 - std::pow(1 - success, MAX_FRAME_RETRIES + 1)) / success;
}

LoadModel::LoadModel(RadioProfile radio, LoadModelKind kind, double lossRate)
    : m_radio(std::move(radio)),
      m_kind(kind),
      m_attempts(GetExpectedAttempts(lossRate)),
      m_acks(m_attempts * (1 - lossRate))
{
    Validate(m_radio);
}

double
LoadModel::GetSendEnergy(double hop) const
{
    if (m_kind == LoadModelKind::PAPER)
    {
        return m_radio.GetDataFrameBits() * m_radio.a * std::pow(hop, m_radio.alpha);
    }
    return m_attempts * m_radio.GetDataFrameBits() * m_radio.GetSendCost(hop) +
           m_acks * m_radio.GetAckFrameBits() * m_radio.GetReceiveCost();
}

double
LoadModel::GetReceiveEnergy(double hop) const
{
    if (m_kind == LoadModelKind::PAPER)
    {
        return 0;
    }
    // A frame that arrives corrupt has still been listened to.
    return m_attempts * m_radio.GetDataFrameBits() * m_radio.GetReceiveCost() +
           m_acks * m_radio.GetAckFrameBits() * m_radio.GetSendCost(hop);
}

double
LoadModel::GetIdlePower() const
{
    return m_kind == LoadModelKind::PAPER ? 0 : m_radio.GetIdlePower();
}

const RadioProfile&
LoadModel::GetRadio() const
{
    return m_radio;
}

void
CheckPlacement(const Deployment& deployment)
{
    const auto misplaced = FindMisplacedRelays(deployment);
    if (!misplaced.empty())
    {
        throw InputError("relay " + Quote(deployment.relays.at(misplaced.front()).name) +
                         " stands where an area forbids it; move it (" +
                         CountOf(misplaced.size(), "such relay") + " in all)");
    }
}

Evaluation
Evaluate(const Deployment& deployment, const LoadModel& model)
{
    ValidateRouting(deployment);
    CheckPlacement(deployment);
    CheckHopsWork(deployment, model.GetRadio());
    return EvaluateDraft(deployment, model);
}

Evaluation
EvaluateDraft(const Deployment& deployment, const LoadModel& model)
{
    const auto& relays = deployment.relays;
    Evaluation result;
    result.flows = GetFlows(deployment);
    result.drains.assign(relays.size(), model.GetIdlePower());
    for (size_t i = 0; i < relays.size(); ++i)
    {
        const Hop next = relays[i].next;
        const double range = CalculateDistance(relays[i].position, GetPosition(deployment, next));
        result.ranges.push_back(range);
        result.drains[i] += result.flows[i] * model.GetSendEnergy(range);
        if (!next.toSink)
        {
            result.drains[next.index] += result.flows[i] * model.GetReceiveEnergy(range);
        }
    }

    const auto hottest = std::max_element(result.drains.begin(), result.drains.end());
    const double totalDrain = std::accumulate(result.drains.begin(), result.drains.end(), 0.0);
    const double battery = model.GetRadio().battery;
    double totalRate = 0;
    for (const auto& source : deployment.site.sources)
    {
        totalRate += source.rate;
    }
    result.hottest = hottest - result.drains.begin();
    result.lifetime = battery / *hottest;
    result.residualEnergy = battery * (relays.size() - (*hottest > 0 ? totalDrain / *hottest : 0));
    result.efficiency = totalRate > 0 ? totalRate / totalDrain : 0;
    return result;
}

} // namespace ns3::relay
