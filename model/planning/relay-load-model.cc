// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-load-model.h"

#include "relay-csma-contention.h"
#include "relay-evaluation.h"
#include "relay-link-budget.h"
#include "relay-region.h"
#include "relay-text.h"
#include "relay-tsch-schedule.h"
#include "relay-validation.h"

#include "ns3/assert.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

PacketCost
GetOwnCost(const RadioProfile& radio, double lossRate)
{
    Validate(radio);
    return radio.access == "tsch"   ? GetTschCost(radio, {lossRate})
           : radio.access == "csma" ? GetCsmaCost(radio, lossRate)
                                    : GetAcknowledgedCost(radio, lossRate);
}

bool
IsValid(const LinkEndCost& cost)
{
    return cost.bitsSent >= 0 && cost.bitsReceived >= 0 && cost.joules >= 0 &&
           std::isfinite(cost.bitsSent + cost.bitsReceived + cost.joules);
}

void
AddUpkeep(const Deployment& deployment, const RadioProfile& radio, Evaluation& result)
{
    const double searching = ToCost({0, 0, 1, 0}, radio).joules;
    for (size_t i = 0; i < result.upkeep.size(); ++i)
    {
        const Upkeep& upkeep = result.upkeep[i];
        const double steady = result.drains[i] + upkeep.listening + upkeep.synchronisation;
        // Joining comes first, and a very small battery does not outlast it.
        const double battery = GetSupply(deployment.relays[i], radio);
        const double joining = battery == MAINS ? 0 : std::min(upkeep.joining, battery);
        result.drains[i] =
            joining > 0 ? battery / (joining / searching + (battery - joining) / steady) : steady;
    }
}

} // namespace

LoadModel::LoadModel(RadioProfile radio,
                     LoadModelKind kind,
                     double lossRate,
                     std::optional<PacketCost> packetCost)
    : m_radio(std::move(radio)),
      m_kind(kind),
      m_cost(packetCost.value_or(GetOwnCost(m_radio, lossRate)))
{
    if (!(m_cost.sender.bitsSent > 0 && IsValid(m_cost.sender) && IsValid(m_cost.receiver) &&
          IsValid(m_cost.senderUpkeep) && IsValid(m_cost.receiverUpkeep)))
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
    return GetEnergy(m_cost.sender, m_radio, hop);
}

double
LoadModel::GetReceiveEnergy(double hop) const
{
    return m_kind == LoadModelKind::PAPER ? 0 : GetEnergy(m_cost.receiver, m_radio, hop);
}

double
LoadModel::GetSendUpkeep(double hop) const
{
    return m_kind == LoadModelKind::PAPER ? 0 : GetEnergy(m_cost.senderUpkeep, m_radio, hop);
}

double
LoadModel::GetReceiveUpkeep(double hop) const
{
    return m_kind == LoadModelKind::PAPER ? 0 : GetEnergy(m_cost.receiverUpkeep, m_radio, hop);
}

Ptr<const SchedulePricer>
LoadModel::GetSchedulePricer() const
{
    return m_kind == LoadModelKind::PAPER ? nullptr : m_cost.schedule;
}

Ptr<const ContentionModel>
LoadModel::GetContention() const
{
    return m_kind == LoadModelKind::PAPER ? nullptr : m_cost.contention;
}

double
LoadModel::GetIdlePower() const
{
    if (m_kind == LoadModelKind::PAPER)
    {
        return 0;
    }
    return m_cost.sleeps ? m_radio.voltage * m_radio.sleepCurrent : m_radio.GetIdlePower();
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
    if (const auto contention = model.GetContention())
    {
        result.attemptFactors = contention->GetAttemptFactors(deployment, model.GetRadio());
        NS_ASSERT_MSG(result.attemptFactors.size() == relays.size(), "each relay has a factor");
    }
    for (size_t i = 0; i < relays.size(); ++i)
    {
        const Hop next = relays[i].next;
        const Vector& to = GetPosition(deployment, next);
        const double range = model.GetRadio().GetLinkLength(relays[i].position, to);
        result.ranges.push_back(CalculateDistance(relays[i].position, to));
        result.drains[i] +=
            result.flows[i] * model.GetSendEnergy(range) + model.GetSendUpkeep(range);
        if (!result.attemptFactors.empty())
        {
            // A spoilt frame gets no acknowledgement, and its receiver has seldom locked on to it.
            result.drains[i] += result.flows[i] * (result.attemptFactors[i] - 1) *
                                model.GetPacketCost().sender.bitsSent *
                                model.GetRadio().GetSendCost(range);
        }
        if (!next.toSink)
        {
            result.drains[next.index] +=
                result.flows[i] * model.GetReceiveEnergy(range) + model.GetReceiveUpkeep(range);
        }
    }
    if (const auto schedule = model.GetSchedulePricer())
    {
        result.upkeep = schedule->Price(deployment, model.GetRadio());
        NS_ASSERT_MSG(result.upkeep.size() == relays.size(), "a pricer prices each relay");
        AddUpkeep(deployment, model.GetRadio(), result);
    }

    // A drain counts for more in a smaller battery, and for nothing on the mains.
    const double battery = model.GetRadio().battery;
    double batteries = 0;
    double greatest = 0;
    double totalDrain = 0;
    double drawnFromBatteries = 0;
    for (size_t i = 0; i < relays.size(); ++i)
    {
        const double supply = GetSupply(relays[i], model.GetRadio());
        const double weighed = result.drains[i] * (battery / supply);
        result.hottest = weighed > greatest ? i : result.hottest;
        greatest = std::max(greatest, weighed);
        totalDrain += result.drains[i];
        batteries += supply == MAINS ? 0 : supply / battery;
        drawnFromBatteries += supply == MAINS ? 0 : result.drains[i];
    }
    double totalRate = 0;
    for (const auto& source : deployment.site.sources)
    {
        totalRate += source.rate;
    }
    result.lifetime = battery / greatest;
    result.residualEnergy =
        battery * (batteries - (greatest > 0 ? drawnFromBatteries / greatest : 0));
    result.efficiency = totalRate > 0 ? totalRate / totalDrain : 0;
    return result;
}

} // namespace ns3::relay
