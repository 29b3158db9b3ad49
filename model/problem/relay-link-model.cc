// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-model.h"

#include "relay-link-budget.h"
#include "relay-survey.h"

namespace ns3::relay
{

namespace
{

/// How many times as far as the profile's law a path loss that does not say is taken to reach
constexpr double UNKNOWN_REACH = 4;

} // namespace

LinkModel::LinkModel(const RadioProfile& radio)
    : m_radio(radio),
      m_scatter(GetScatter(radio).GetDeviation()),
      m_budget(radio.referenceLoss + 10 * radio.alpha * std::log10(radio.maxRange)),
      m_least(Power(1 / radio.maxRange, radio.alpha))
{
}

double
LinkModel::GetMargin(double attenuation, double power) const
{
    return m_radio.fadeMargin +
           10 / M_LN10 * std::log(std::max(power, m_least) / std::max(attenuation, m_least));
}

double
LinkModel::GetOutage(double margin, bool isMeasured) const
{
    return Scatter{isMeasured ? TIME_SCATTER : m_scatter}.GetOutage(margin);
}

double
LinkModel::ToPower(double dbm) const
{
    return ToRatio(dbm + GetLinkGain(m_radio) - m_radio.sensitivity - m_radio.fadeMargin -
                   m_budget);
}

double
LinkModel::AskPathLoss(const Vector& a, const Vector& b, double most) const
{
    const double loss = m_radio.pathLoss->GetLinkLoss(a, b, m_budget + 10 * std::log10(most));
    // The radio words the refusal.
    return ToRatio((std::isnan(loss) ? m_radio.GetLoss(a, b) + m_radio.GetLoss(b, a) : loss) -
                   m_budget);
}

double
LinkModel::GetDistance(double attenuation) const
{
    return m_radio.maxRange * std::pow(attenuation, 1 / m_radio.alpha);
}

double
LinkModel::GetReach(double attenuation) const
{
    if (!m_radio.pathLoss)
    {
        return GetDistance(attenuation);
    }
    const double loss = m_budget + 10 * std::log10(attenuation);
    const double bound = m_radio.survey ? m_radio.survey->GetUsualReach(loss + m_radio.excessLoss)
                                        : m_radio.pathLoss->GetReach(loss);
    return std::isinf(bound) ? UNKNOWN_REACH * GetDistance(attenuation) : bound;
}

double
LinkModel::GetMeasuredReach(const Vector& place) const
{
    return m_radio.survey ? m_radio.survey->GetReachFrom(place) : 0;
}

bool
LinkModel::IsDistanceLaw() const
{
    return !m_radio.pathLoss;
}

bool
LinkModel::IsThreadSafe() const
{
    return !m_radio.pathLoss || m_radio.pathLoss->IsThreadSafe();
}

double
LinkModel::GetWork() const
{
    return m_radio.pathLoss ? 800 : 20;
}

} // namespace ns3::relay
