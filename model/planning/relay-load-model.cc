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

LoadModel::LoadModel(RadioProfile radio,
                     LoadModelKind kind,
                     double lossRate,
                     std::optional<PacketCost> packetCost)
    : m_radio(std::move(radio)),
      m_kind(kind),
      m_cost(packetCost.value_or(GetAcknowledgedCost(m_radio, lossRate)))
{
    Validate(m_radio);
    const auto& [sender, receiver] = m_cost;
    if (!(sender.bitsSent > 0 && sender.bitsReceived >= 0 && receiver.bitsSent >= 0 &&
          receiver.bitsReceived >= 0) ||
        std::isinf(sender.bitsSent + sender.bitsReceived + receiver.bitsSent +
                   receiver.bitsReceived))
    {
        throw InputError(
            "a packet's cost needs some bits sent, and no figure that is negative or infinite");
    }
}

LoadModel
LoadModel::WithRadio(const RadioProfile& radio) const
{
    return {radio, m_kind, 0, m_cost};
}

const PacketCost&
LoadModel::GetPacketCost() const
{
    return m_cost;
}

double
LoadModel::GetSendEnergy(double hop) const
{
    if (m_kind == LoadModelKind::PAPER)
    {
        return m_radio.GetDataFrameBits() * m_radio.a * std::pow(hop, m_radio.alpha);
    }
    return m_cost.sender.bitsSent * m_radio.GetSendCost(hop) +
           m_cost.sender.bitsReceived * m_radio.GetReceiveCost();
}

double
LoadModel::GetReceiveEnergy(double hop) const
{
    if (m_kind == LoadModelKind::PAPER)
    {
        return 0;
    }
    return m_cost.receiver.bitsReceived * m_radio.GetReceiveCost() +
           m_cost.receiver.bitsSent * m_radio.GetSendCost(hop);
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

void
CompletePlan(Plan& plan, const RadioProfile& radio)
{
    const LoadModel paper(radio, LoadModelKind::PAPER);
    plan.budget = std::max<size_t>(plan.budget, plan.deployment.relays.size());
    if (plan.tree.length == 0)
    {
        const Evaluation hops = EvaluateDraft(plan.deployment, paper);
        for (size_t i = 0; i < hops.ranges.size(); ++i)
        {
            plan.tree.length += hops.ranges[i];
            plan.tree.weightedLength += std::pow(hops.flows[i], 1 / radio.alpha) * hops.ranges[i];
        }
    }
    if (plan.theoreticalLifetime == 0)
    {
        plan.theoreticalLifetime =
            radio.battery / paper.GetSendEnergy(plan.tree.weightedLength / plan.budget);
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
        const Vector& to = GetPosition(deployment, next);
        const double range = model.GetRadio().GetLinkLength(relays[i].position, to);
        result.ranges.push_back(CalculateDistance(relays[i].position, to));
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
