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
      m_fixed(MakeStep(model, 0, 0)),
      m_factor(MakeStep(model, 0, m_maxRange)),
      m_hasUpkeep(m_factor.send.upkeep + m_factor.receive.upkeep > 0)
{
    for (const auto end : {&Step::send, &Step::receive})
    {
        for (const auto part : {&Cost::energy, &Cost::upkeep})
        {
            m_factor.*end.*part = (m_factor.*end.*part - m_fixed.*end.*part) / Power(m_maxRange);
        }
    }
    // The load model `paper` ignores a profile's levels, and alone has no fixed cost on such a
    // radio.
    if (model.GetRadio().levels.empty() || m_fixed.send.energy == 0)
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
        m_steps.push_back(MakeStep(model, within * (1 - SAFETY), within));
        start = beyond;
    }
    m_steps.push_back(MakeStep(model, m_maxRange, m_maxRange));
}

HopLaw::Step
HopLaw::MakeStep(const LoadModel& model, double reach, double hop)
{
    return {reach,
            {model.GetSendEnergy(hop), model.GetSendUpkeep(hop)},
            {model.GetReceiveEnergy(hop), model.GetReceiveUpkeep(hop)}};
}

double
HopLaw::GetInterval(double flow) const
{
    return m_hasUpkeep && flow > 0 ? 1 / flow : 0;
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
HopLaw::GetSendEnergy(double hop, double flow) const
{
    const double interval = GetInterval(flow);
    return m_steps.empty() ? m_fixed.send.With(interval) + m_factor.send.With(interval) * Power(hop)
                           : FindStep(hop).send.With(interval);
}

double
HopLaw::GetReceiveEnergy(double hop, double flow) const
{
    const double interval = GetInterval(flow);
    return m_steps.empty()
               ? m_fixed.receive.With(interval) + m_factor.receive.With(interval) * Power(hop)
               : FindStep(hop).receive.With(interval);
}

std::pair<double, double>
HopLaw::GetUpkeep(double hop) const
{
    if (!m_steps.empty())
    {
        const Step& step = FindStep(hop);
        return {step.send.upkeep, step.receive.upkeep};
    }
    return {m_fixed.send.upkeep + m_factor.send.upkeep * Power(hop),
            m_fixed.receive.upkeep + m_factor.receive.upkeep * Power(hop)};
}

double
HopLaw::GetLongestSend(double energy, double flow) const
{
    const double interval = GetInterval(flow);
    if (m_steps.empty())
    {
        return Solve(energy, m_fixed.send.With(interval), m_factor.send.With(interval));
    }
    const auto dearer = std::partition_point(m_steps.begin(), m_steps.end(), [=](const Step& step) {
        return step.send.With(interval) <= energy;
    });
    return dearer == m_steps.begin() ? -1 : std::prev(dearer)->reach;
}

double
HopLaw::GetLongestForward(double energy, double flow) const
{
    const double interval = GetInterval(flow);
    if (m_steps.empty())
    {
        return Solve(energy, m_fixed.GetSum(interval), m_factor.GetSum(interval));
    }
    const auto dearer =
        std::partition_point(m_steps.begin() + 1, m_steps.end(), [=](const Step& step) {
            return step.GetSum(interval) <= energy;
        });
    return std::prev(dearer)->reach;
}

double
HopLaw::GetLeastEnergy(double flow) const
{
    return m_fixed.GetSum(GetInterval(flow)) * (m_steps.empty() ? 1.001 : 1 + SAFETY);
}

double
HopLaw::GetTightness(double hop, double flow, double spare) const
{
    return hop / (HasLevels() && flow > 0
                      ? GetLongestSend(GetSendEnergy(hop, flow) + std::max(0.0, spare) / flow, flow)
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

bool
HopLaw::HasUpkeep() const
{
    return m_hasUpkeep;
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
