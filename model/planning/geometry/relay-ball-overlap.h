// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BALL_OVERLAP_H
#define RELAY_BALL_OVERLAP_H

#include "relay-geometry.h"

#include <Eigen/Geometry>
#include <optional>

namespace ns3::relay
{

/// The plane through two centres and a target, in which two balls' common points are sought.
class BallOverlap
{
  public:
    BallOverlap(const Point& a, const Point& b, const Point& target)
        : m_a(a),
          m_distance(Distance(a, b)),
          m_axis(m_distance > 0 ? Point((b - a) / m_distance) : Point::UnitX()),
          m_x((target - a).dot(m_axis)),
          m_side(target - a - m_x * m_axis),
          m_y(m_side.norm()),
          m_fromA(std::sqrt(m_x * m_x + m_y * m_y)),
          m_fromB(std::sqrt((m_x - m_distance) * (m_x - m_distance) + m_y * m_y))
    {
        m_side = m_y > 0 ? Point(m_side / m_y) : m_axis.unitOrthogonal();
    }

    /// The point of the plane within both radii that is nearest to the target, if there is one.
    std::optional<PlanePoint> FindNearest(double radiusA, double radiusB) const
    {
        if (radiusA + radiusB < m_distance)
        {
            return std::nullopt;
        }
        const PlanePoint target(m_x, m_y);
        const PlanePoint b(m_distance, 0);
        const PlanePoint onA =
            radiusA < m_fromA ? PlanePoint(target * (radiusA / m_fromA)) : target;
        if ((onA - b).squaredNorm() <= radiusB * radiusB)
        {
            return onA;
        }
        const PlanePoint onB =
            radiusB < m_fromB ? PlanePoint(b + (target - b) * (radiusB / m_fromB)) : target;
        if (onB.squaredNorm() <= radiusA * radiusA || m_distance == 0)
        {
            return onB;
        }
        const double x =
            (m_distance * m_distance + radiusA * radiusA - radiusB * radiusB) / (2 * m_distance);
        return PlanePoint(x, std::sqrt(std::max(0.0, radiusA * radiusA - x * x)));
    }

    /// A bound from below on that point's distance to the target; not positive if it is the target.
    double GetLeastDistance(double radiusA, double radiusB) const
    {
        return std::max(m_fromA - radiusA, m_fromB - radiusB);
    }

    double GetDistanceToTarget(const PlanePoint& point) const
    {
        return (point - PlanePoint(m_x, m_y)).norm();
    }

    Point ToSpace(const PlanePoint& point) const
    {
        return m_a + point.x() * m_axis + point.y() * m_side;
    }

  private:
    Point m_a;
    double m_distance;
    Point m_axis;
    double m_x;
    Point m_side;
    double m_y;
    double m_fromA;
    double m_fromB;
};

} // namespace ns3::relay

#endif // RELAY_BALL_OVERLAP_H
