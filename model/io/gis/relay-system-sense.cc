// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-system-sense.h"

#include "relay-projection.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double NEAR_AREA = 1;      //!< Degrees of arc
constexpr double FAR_FROM_AREA = 20; //!< Norway uses one zone of UTM up to 13 degrees beyond it
constexpr double TRUE_SCALE = 0.02;  //!< The grids of whole continents are out by less

/// The point that lies furthest outside an area of use.
struct Misfit
{
    double degrees{0}; //!< Infinite if it is nowhere on Earth
    size_t index{0};
    Vector2D place{};
};

Misfit
FindMisfit(const ReferenceSystem& system, std::vector<Vector2D> points)
{
    Transform(points, system, FindSystem(WGS84));
    const auto [west, south, east, north] = system.area;
    const double half = (east - west + (east < west ? 360 : 0)) / 2;
    Misfit worst;
    for (size_t i = 0; i < points.size(); ++i)
    {
        const Vector2D& at = points[i];
        const double across = (std::abs(std::remainder(at.x - west - half, 360)) - half) *
                              std::cos(at.y * M_PI / 180);
        const double degrees =
            std::isnan(at.x) ? INFINITY : std::max({across, south - at.y, at.y - north});
        worst = degrees > worst.degrees ? Misfit{degrees, i, at} : worst;
    }
    return worst;
}

} // namespace

bool
FitsAreaOfUse(const ReferenceSystem& system, const std::vector<Vector2D>& points)
{
    return FindMisfit(system, points).degrees <= NEAR_AREA;
}

std::string
CheckAreaOfUse(const ReferenceSystem& system,
               const std::vector<Vector2D>& points,
               const std::function<std::string(size_t)>& name,
               const std::string& onSwap)
{
    const Misfit worst = system.isInDegrees ? Misfit() : FindMisfit(system, points);
    if (worst.degrees <= NEAR_AREA)
    {
        return "";
    }
    const std::string doubt =
        name(worst.index) + " would be " +
        (std::isinf(worst.degrees) ? "nowhere on Earth"
                                   : "at latitude " + FormatNumber(worst.place.y) + ", longitude " +
                                         FormatNumber(worst.place.x)) +
        ", outside the area of use of " + Quote(system.name);
    std::vector<Vector2D> swapped = points;
    for (Vector2D& point : swapped)
    {
        std::swap(point.x, point.y);
    }
    if (FitsAreaOfUse(system, swapped))
    {
        throw Ask(doubt, "x and y look swapped, as x must be the easting; " + onSwap);
    }
    if (worst.degrees > FAR_FROM_AREA)
    {
        throw InputError(doubt + "; check the position, its unit and the system");
    }
    return doubt + ": check its unit and the system";
}

std::string
DoubtScale(const ReferenceSystem& system, const Vector2D& point)
{
    constexpr double step = 100;
    std::vector<Vector2D> places{point, point + Vector2D(step, 0), point + Vector2D(0, step)};
    Transform(places, system, FindSystem(WGS84));
    for (const Vector2D& other : {places[1], places[2]})
    {
        const double metres =
            GetDistance({places[0].y, places[0].x}, {other.y, other.x}) / (step * system.unit);
        if (std::abs(metres - 1) > TRUE_SCALE)
        {
            return "a metre of " + Quote(system.name) + " is " + FormatNumber(metres) +
                   " m on the ground here";
        }
    }
    return "";
}

} // namespace ns3::relay
