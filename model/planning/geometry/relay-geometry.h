// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GEOMETRY_H
#define RELAY_GEOMETRY_H

#include "ns3/vector.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <vector>

namespace ns3::relay
{

using Point = Eigen::Vector3d;      //!< Metres
using PlanePoint = Eigen::Vector2d; //!< Metres

inline Point
ToPoint(const Vector& vector)
{
    return {vector.x, vector.y, vector.z};
}

inline Vector
ToVector(const Point& point)
{
    return {point.x(), point.y(), point.z()};
}

inline std::vector<Vector>
ToVectors(const std::vector<Point>& points)
{
    std::vector<Vector> vectors(points.size());
    std::transform(points.begin(), points.end(), vectors.begin(), ToVector);
    return vectors;
}

inline double
Distance(const Point& a, const Point& b)
{
    return (a - b).norm();
}

/// value^(1/alpha). The searches spend much of their time here, so the usual exponents avoid pow().
inline double
Root(double value, double alpha)
{
    if (alpha == 4)
    {
        return std::sqrt(std::sqrt(value));
    }
    return alpha == 2 ? std::sqrt(value) : std::pow(value, 1 / alpha);
}

/**
 * The point with the least weighted sum of distances to three others, in closed form.
 * Where that is one of the three, the result equals it exactly.
 */
inline Point
FermatPoint(const Point& a, double wa, const Point& b, double wb, const Point& c, double wc)
{
    const double spareA = wb + wc - wa;
    const double spareB = wa + wc - wb;
    const double spareC = wa + wb - wc;
    if (spareC <= 0 || spareA <= 0 || spareB <= 0)
    {
        return spareC <= 0 ? c : (spareA <= 0 ? a : b);
    }
    // The point sees each side under the supplement of an angle of the triangle of weights. Its
    // barycentric coordinates are 1 / (cot of the corner + cot of that angle), and a corner whose
    // sum is not positive is itself the answer.
    const Point ab = b - a;
    const Point ac = c - a;
    const double ab2 = ab.squaredNorm();
    const double ac2 = ac.squaredNorm();
    const double dot = ab.dot(ac);
    const double area = std::sqrt(std::max(0.0, ab2 * ac2 - dot * dot));
    const double weightArea = std::sqrt((wa + wb + wc) * spareA * spareB * spareC);
    const double sumA = dot * weightArea + (wb * wb + wc * wc - wa * wa) * area;
    const double sumB = (ab2 - dot) * weightArea + (wa * wa + wc * wc - wb * wb) * area;
    const double sumC = (ac2 - dot) * weightArea + (wa * wa + wb * wb - wc * wc) * area;
    if (sumC <= 0 || sumA <= 0 || sumB <= 0)
    {
        return sumC <= 0 ? c : (sumA <= 0 ? a : b);
    }
    const double scale = 1 / (sumB * sumC + sumA * sumC + sumA * sumB);
    return a + (sumA * sumC * scale) * ab + (sumA * sumB * scale) * ac;
}

} // namespace ns3::relay

#endif // RELAY_GEOMETRY_H
