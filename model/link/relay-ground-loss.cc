// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ground-loss.h"

#include "relay-landscape.h"

#include "ns3/relay-error.h"

namespace ns3::relay
{

GroundLoss::GroundLoss(Ptr<const Terrain> terrain, const RadioProfile& radio)
    : GroundLoss(terrain, radio, {})
{
}

GroundLoss::GroundLoss(Ptr<const Terrain> terrain,
                       const RadioProfile& radio,
                       const std::vector<Obstacle>& obstacles)
    : m_landscape(std::make_shared<Landscape>(terrain, obstacles, radio))
{
    if (!terrain)
    {
        throw InputError("the ground's loss needs a terrain");
    }
}

double
GroundLoss::GetLoss(const Vector& from, const Vector& to) const
{
    return m_landscape->Measure(from, to, {INFINITY, false}).GetTotal();
}

double
GroundLoss::GetLinkLoss(const Vector& a, const Vector& b, double most) const
{
    return m_landscape->Measure(a, b, {most}).GetTotal();
}

bool
GroundLoss::IsThreadSafe() const
{
    return true;
}

double
GroundLoss::GetReach(double loss) const
{
    return m_landscape->GetReach(loss);
}

} // namespace ns3::relay
