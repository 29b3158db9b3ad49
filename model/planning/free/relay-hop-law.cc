// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-hop-law.h"

#include "relay-geometry.h"

#include <algorithm>

namespace ns3::relay
{
namespace
{

/// Hops keep this fraction short of what they could be, so that rounding never takes them past it.
constexpr double SAFETY = 1e-8;

} // namespace

HopLaw::HopLaw(const LoadModel& model)
    : m_alpha(model.GetRadio().alpha),
      m_maxRange(model.GetRadio().maxRange),
      m_sendFixed(model.GetSendEnergy(0)),
      m_sendFactor((model.GetSendEnergy(m_maxRange) - m_sendFixed) / Power(m_maxRange)),
      m_receiveFixed(model.GetReceiveEnergy(0)),
      m_receiveFactor((model.GetReceiveEnergy(m_maxRange) - m_receiveFixed) / Power(m_maxRange))
{
    // The load model `paper` ignores a profile's levels, and alone has no fixed cost on such a
    // radio.
    if (model.GetRadio().levels.empty() || m_sendFixed == 0)
    {
        return;
    }
    for (double start = 0; model.GetSendEnergy(start) < model.GetSendEnergy(m_maxRange);)
    {
        const double send = model.GetSendEnergy(start);
        double within = start;
        double beyond = m_maxRange;
        for (int i = 0; i < 80; ++i)
        {
            const double middle = (within + beyond) / 2;
            (model.GetSendEnergy(middle) > send ? beyond : within) = middle;
        }
        m_steps.push_back({within * (1 - SAFETY), send, model.GetReceiveEnergy(within)});
        start = beyond;
    }
    m_steps.push_back(
        {m_maxRange, model.GetSendEnergy(m_maxRange), model.GetReceiveEnergy(m_maxRange)});
}

double
HopLaw::Power(double hop) const
{
    return m_alpha == 4 ? (hop * hop) * (hop * hop) : std::pow(hop, m_alpha);
}

double
HopLaw::Solve(double energy, double fixed, double factor) const
{
    return energy < fixed
               ? -1
               : std::min(m_maxRange, Root((energy - fixed) / factor, m_alpha) * (1 - SAFETY));
}

const HopLaw::Step&
HopLaw::FindStep(double hop) const
{
    return *std::partition_point(m_steps.begin(), m_steps.end() - 1, [hop](const Step& step) {
        return step.reach * (1 + SAFETY / 2) < hop;
    });
}

double
HopLaw::GetSendEnergy(double hop) const
{
    return m_steps.empty() ? m_sendFixed + m_sendFactor * Power(hop) : FindStep(hop).send;
}

double
HopLaw::GetReceiveEnergy(double hop) const
{
    return m_steps.empty() ? m_receiveFixed + m_receiveFactor * Power(hop) : FindStep(hop).receive;
}

double
HopLaw::GetLongestSend(double energy) const
{
    if (m_steps.empty())
    {
        return Solve(energy, m_sendFixed, m_sendFactor);
    }
    const auto dearer =
        std::partition_point(m_steps.begin(), m_steps.end(), [energy](const Step& step) {
            return step.send <= energy;
        });
    return dearer == m_steps.begin() ? -1 : std::prev(dearer)->reach;
}

double
HopLaw::GetLongestForward(double energy) const
{
    if (m_steps.empty())
    {
        return Solve(energy, m_sendFixed + m_receiveFixed, m_sendFactor + m_receiveFactor);
    }
    const auto dearer =
        std::partition_point(m_steps.begin() + 1, m_steps.end(), [energy](const Step& step) {
            return step.send + step.receive <= energy;
        });
    return std::prev(dearer)->reach;
}

double
HopLaw::GetLeastEnergy() const
{
    return (m_sendFixed + m_receiveFixed) * (m_steps.empty() ? 1.001 : 1 + SAFETY);
}

double
HopLaw::GetTightness(double hop, double flow, double spare) const
{
    return hop / (HasLevels() && flow > 0
                      ? GetLongestSend(GetSendEnergy(hop) + std::max(0.0, spare) / flow)
                      : m_maxRange);
}

HopLaw
HopLaw::Shorten(double fraction) const
{
    HopLaw law = *this;
    law.m_maxRange *= fraction;
    for (Step& step : law.m_steps)
    {
        step.reach *= fraction;
    }
    return law;
}

bool
HopLaw::HasLevels() const
{
    return !m_steps.empty();
}

double
HopLaw::GetMaxRange() const
{
    return m_maxRange;
}

double
HopLaw::GetAlpha() const
{
    return m_alpha;
}

} // namespace ns3::relay
