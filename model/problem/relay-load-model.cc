// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-load-model.h"

#include "relay-evaluator.h"
#include "relay-own-access.h"

#include "ns3/relay-error.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

bool
IsValid(const LinkEndCost& cost)
{
    return cost.bitsSent >= 0 && cost.bitsReceived >= 0 && cost.joules >= 0 &&
           std::isfinite(cost.bitsSent + cost.bitsReceived + cost.joules);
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
          IsValid(m_cost.senderUpkeep) && IsValid(m_cost.receiverUpkeep) &&
          m_cost.retries.attempts > 0))
    {
        throw InputError(
            "a packet's cost needs some bits sent, and no figure that is negative or infinite");
    }
    GetExpectedAttempts(m_cost.retries.lossRate); // Throws if it is no probability
}

LoadModel
LoadModel::WithRadio(const RadioProfile& radio) const
{
    LoadModel other(radio, m_kind, 0, m_cost);
    other.SetDerating(m_usableCapacity, m_selfDischarge);
    return other;
}

void
LoadModel::SetDerating(double usableCapacity, double selfDischarge)
{
    if (!(usableCapacity > 0 && usableCapacity <= 1 && selfDischarge >= 0 && selfDischarge < 1))
    {
        throw InputError("a battery's usable capacity must be above 0 and at most 1, and its "
                         "self-discharge at least 0 and less than 1");
    }
    m_usableCapacity = usableCapacity;
    m_selfDischarge = selfDischarge;
}

double
LoadModel::Derate(double lifetime) const
{
    return relay::Derate(lifetime, m_usableCapacity, m_selfDischarge);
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
LoadModel::GetLossRate() const
{
    return m_kind == LoadModelKind::PAPER ? 0 : m_cost.retries.lossRate;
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

} // namespace ns3::relay
