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

HopLaw::HopLaw(const Problem& problem, const OpenGround& ground)
    : m_listening(problem.access.GetTraffic(GetMeanRate(problem.site.sources)).listening /
                  GetMeanRate(problem.site.sources)),
      m_listeners(problem.requirements.survival ? 2 : 1),
      m_alpha(ground.alpha),
      m_maxRange(ground.range),
      m_sinkShare(ground.sinkShare),
      m_fixed(MakeStep(problem, 0, 0)),
      m_factor(MakeStep(problem, 0, 1)),
      m_hasUpkeep(m_factor.send.upkeep + m_factor.receive.upkeep > 0)
{
    for (const auto end : {&Step::send, &Step::receive})
    {
        for (const auto part : {&Cost::energy, &Cost::upkeep})
        {
            m_factor.*end.*part =
                (m_factor.*end.*part - m_fixed.*end.*part) / Power(ground.reach, m_alpha);
        }
    }
    for (const double attenuation : problem.access.ListLevels())
    {
        const double reach = ground.reach * Root(attenuation, m_alpha) * (1 - SAFETY);
        const bool isTop = attenuation == 1 || reach >= m_maxRange;
        m_steps.push_back(MakeStep(problem, isTop ? m_maxRange : reach, attenuation));
        if (isTop)
        {
            break;
        }
    }
}

HopLaw::Step
HopLaw::MakeStep(const Problem& problem, double reach, double attenuation) const
{
    // In a chain each relay has one child, and is the backup of that one's child.
    const HopCost hop = problem.access.GetHopCost(attenuation);
    const HopCost backup =
        problem.requirements.survival ? problem.access.GetBackupCost(attenuation) : HopCost();
    return {reach,
            {hop.send, hop.sendUpkeep + backup.sendUpkeep},
            {hop.receive + m_listeners * m_listening,
             hop.receiveUpkeep + hop.beacon + backup.receiveUpkeep}};
}

double
HopLaw::GetFlow(const Traffic& traffic) const
{
    const double energy = GetSendEnergy(m_maxRange) + GetReceiveEnergy(m_maxRange);
    return traffic.packets +
           m_listeners * (traffic.listening - traffic.packets * m_listening) / energy;
}

double
HopLaw::GetInterval(double flow) const
{
    return m_hasUpkeep && flow > 0 ? 1 / flow : 0;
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
    return m_steps.empty()
               ? m_fixed.send.With(interval) + m_factor.send.With(interval) * Power(hop, m_alpha)
               : FindStep(hop).send.With(interval);
}

double
HopLaw::GetReceiveEnergy(double hop, double flow) const
{
    const double interval = GetInterval(flow);
    return m_steps.empty() ? m_fixed.receive.With(interval) +
                                 m_factor.receive.With(interval) * Power(hop, m_alpha)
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
    return {m_fixed.send.upkeep + m_factor.send.upkeep * Power(hop, m_alpha),
            m_fixed.receive.upkeep + m_factor.receive.upkeep * Power(hop, m_alpha)};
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
HopLaw::GetSinkShare() const
{
    return m_sinkShare;
}

double
HopLaw::GetAlpha() const
{
    return m_alpha;
}

} // namespace ns3::relay
