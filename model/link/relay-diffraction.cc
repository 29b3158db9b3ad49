// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-diffraction.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

// Lengths are metres here, where the Recommendation has kilometres along the path.

namespace
{

constexpr double WAVE_SPEED = 2.998e8; //!< As the Recommendation rounds it
constexpr double LAND_PERMITTIVITY = 22;
constexpr double LAND_CONDUCTIVITY = 0.003; //!< Siemens a metre

/// Two antennas, and what the wave between them is like.
struct Ends
{
    double first;  //!< The height of one
    double last;   //!< That of the other
    double length; //!< Between them
    double frequency;
    double radius; //!< The Earth's
};

/// All the ground and its clutter as one knife edge, or else the smooth Earth.
double
GetBullingtonLoss(const Ends& ends, const PathProfile& path, bool isSmooth)
{
    const double length = ends.length;
    const double bulge = 0.5 / ends.radius;
    const double slope = (ends.last - ends.first) / length;
    // The angles are taken from the straight line between the antennas.
    double fromFirst = -INFINITY;
    double fromLast = -INFINITY;
    double squared = -INFINITY; // The greatest product of the two, with their sign
    const auto add = [&](double near, double height) {
        const double far = length - near;
        const double above = height + bulge * near * far - ends.first - slope * near;
        const double ratio = above / (near * far);
        fromFirst = std::max(fromFirst, ratio * far);
        fromLast = std::max(fromLast, ratio * near);
        squared = std::max(squared, ratio * std::abs(above));
    };
    for (size_t i = 1; i + 1 < path.distances.size(); ++i)
    {
        add(path.distances[i], isSmooth ? 0 : path.heights[i]);
    }
    for (size_t i = 0; i < path.clutter.size() && !isSmooth; ++i)
    {
        add(path.clutter[i].x, path.clutter[i].y);
    }
    // Out of sight, the edge stands where the two horizon rays cross.
    squared = fromFirst > 0 ? fromFirst * fromLast : squared;
    const double nu =
        std::copysign(std::sqrt(std::abs(squared) * 2 * length * ends.frequency / WAVE_SPEED),
                      squared);
    const double edge = GetKnifeEdgeLoss(nu);
    return edge + (1 - std::exp(-edge / 6)) * (10 + 2e-5 * length);
}

/// The first term of the series for diffraction round a sphere of this radius.
double
GetFirstTermLoss(const Ends& ends, double radius)
{
    const double gigahertz = ends.frequency / 1e9;
    const double kilometres = radius / 1e3;
    const double conduction = 18 * LAND_CONDUCTIVITY / gigahertz;
    const double admittance = 0.036 / std::cbrt(kilometres * gigahertz) *
                              std::hypot(LAND_PERMITTIVITY, conduction) /
                              std::sqrt(std::hypot(LAND_PERMITTIVITY - 1, conduction));
    const double k2 = admittance * admittance;
    const double beta = (1 + 1.6 * k2 + 0.67 * k2 * k2) / (1 + 4.5 * k2 + 1.53 * k2 * k2);
    const auto getHeightGain = [&](double height) {
        const double b =
            0.9575 * beta * beta * std::cbrt(gigahertz * gigahertz / kilometres) * height;
        const double gain = b > 2 ? 17.6 * std::sqrt(b - 1.1) - 5 * std::log10(b - 1.1) - 8
                                  : 20 * std::log10(b + 0.1 * b * b * b);
        return std::max(gain, 2 + 20 * std::log10(admittance));
    };
    const double x =
        21.88 * beta * std::cbrt(gigahertz / (kilometres * kilometres)) * ends.length / 1e3;
    const double distanceGain = x >= 1.6 ? 11 + 10 * std::log10(x) - 17.6 * x
                                         : -20 * std::log10(x) - 5.6488 * std::pow(x, 1.425);
    return -distanceGain - getHeightGain(ends.first) - getHeightGain(ends.last);
}

double
GetSphereLoss(const Ends& ends)
{
    const auto [first, last, length, frequency, radius] = ends;
    const double roots = std::sqrt(first) + std::sqrt(last);
    if (length >= std::sqrt(2 * radius) * roots)
    {
        return GetFirstTermLoss(ends, radius);
    }
    // Within the horizon, the loss grows from nothing as the ray comes near the sphere.
    const double c = (first - last) / (first + last);
    const double m = length * length / (4 * radius * (first + last));
    const double angle = std::acos(1.5 * c * std::sqrt(3 * m / std::pow(m + 1, 3)));
    const double near =
        length / 2 * (1 + 2 * std::sqrt((m + 1) / (3 * m)) * std::cos((M_PI + angle) / 3));
    const double far = length - near;
    const double clearance =
        ((first - near * near / (2 * radius)) * far + (last - far * far / (2 * radius)) * near) /
        length;
    const double needed = 17.456 * std::sqrt(1e-3 * near * far * WAVE_SPEED / (frequency * length));
    if (!(clearance < needed))
    {
        return 0;
    }
    const double grazingRadius = length * length / (2 * roots * roots);
    return (1 - clearance / needed) * std::max(0.0, GetFirstTermLoss(ends, grazingRadius));
}

/// @return the same ends, with their heights above a smooth surface that is fitted to the ground
Ends
LiftOffSmoothSurface(Ends ends, const PathProfile& path)
{
    const auto& d = path.distances;
    const auto& h = path.heights;
    const double length = ends.length;
    const double slope = (ends.last - ends.first) / length;
    double area = 0;
    double moment = 0;
    double highest = 0; // Above the line between the antennas, as are the angles
    double fromFirst = 0;
    double fromLast = 0;
    for (size_t i = 1; i < d.size(); ++i)
    {
        const double step = d[i] - d[i - 1];
        area += step * (h[i] + h[i - 1]);
        moment += step * (h[i] * (2 * d[i] + d[i - 1]) + h[i - 1] * (d[i] + 2 * d[i - 1]));
        if (const double above = h[i] - ends.first - slope * d[i]; above > 0 && i + 1 < d.size())
        {
            highest = std::max(highest, above);
            fromFirst = std::max(fromFirst, above / d[i]);
            fromLast = std::max(fromLast, above / (length - d[i]));
        }
    }
    const double lowering = highest > 0 ? highest / (fromFirst + fromLast) : 0;
    ends.first -= std::min(h.front(),
                           (2 * area * length - moment) / (length * length) - lowering * fromFirst);
    ends.last -=
        std::min(h.back(), (moment - area * length) / (length * length) - lowering * fromLast);
    return ends;
}

} // namespace

double
GetKnifeEdgeLoss(double nu)
{
    return nu > -0.78 ? 6.9 + 20 * std::log10(std::sqrt((nu - 0.1) * (nu - 0.1) + 1) + nu - 0.1)
                      : 0;
}

double
GetDiffractionLoss(const PathProfile& path, double frequency, double radius)
{
    const Ends ends{path.first, path.last, path.distances.back(), frequency, radius};
    const Ends smooth = LiftOffSmoothSurface(ends, path);
    const double sphere = GetSphereLoss(smooth);
    return GetBullingtonLoss(ends, path, false) +
           (sphere > 0 ? std::max(0.0, sphere - GetBullingtonLoss(smooth, path, true)) : 0);
}

} // namespace ns3::relay
