// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-path-loss.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

double
PathLoss::GetLinkLoss(const Vector& a, const Vector& b, double most) const
{
    const double there = GetLoss(a, b);
    return there <= most ? std::max(GetLoss(b, a), there) : there;
}

bool
PathLoss::IsThreadSafe() const
{
    return false;
}

double
PathLoss::GetReach(double /* loss */) const
{
    return INFINITY;
}

DistanceLaw::DistanceLaw(double referenceLoss, double alpha)
    : m_referenceLoss(referenceLoss),
      m_alpha(alpha)
{
}

double
DistanceLaw::GetLoss(const Vector& from, const Vector& to) const
{
    return m_referenceLoss + 10 * m_alpha * std::log10(std::max(CalculateDistance(from, to), 1.0));
}

} // namespace ns3::relay
