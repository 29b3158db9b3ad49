// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-polygon-check.h"

// Boost 1.74's geometry includes headers that the same release deprecates.
#define BOOST_ALLOW_DEPRECATED_HEADERS
// Its rescaling to integers overflows on some shapes, and later releases have dropped it.
#define BOOST_GEOMETRY_NO_ROBUSTNESS
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/is_valid.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ns3::relay
{

namespace
{

bool
IsSame(const Vector2D& a, const Vector2D& b)
{
    return a.x == b.x && a.y == b.y;
}

bool
IsSpike(const Vector2D& before, const Vector2D& tip, const Vector2D& after)
{
    const Vector2D in = tip - before;
    const Vector2D out = after - tip;
    const double along = in.x * out.x + in.y * out.y;
    return along < 0 && std::abs(in.x * out.y - in.y * out.x) <= -along * 1e-12;
}

} // namespace

bool
TidyRing(std::vector<Vector2D>& ring)
{
    bool hadSpike = false;
    std::vector<Vector2D> kept;
    for (const auto& corner : ring)
    {
        while (kept.size() >= 2 && IsSpike(kept[kept.size() - 2], kept.back(), corner))
        {
            kept.pop_back();
            hadSpike = true;
        }
        if (kept.empty() || !IsSame(kept.back(), corner))
        {
            kept.push_back(corner);
        }
    }
    // The same again, where the end meets the start.
    size_t first = 0;
    while (kept.size() - first >= 3)
    {
        const bool repeats = IsSame(kept.back(), kept[first]);
        if (repeats || IsSpike(kept[kept.size() - 2], kept.back(), kept[first]))
        {
            kept.pop_back();
        }
        else if (IsSpike(kept.back(), kept[first], kept[first + 1]))
        {
            ++first;
        }
        else
        {
            break;
        }
        hadSpike |= !repeats;
    }
    ring.assign(kept.begin() + first, kept.end());
    return hadSpike;
}

std::string
FindPolygonFault(const Area& area)
{
    namespace bg = boost::geometry;
    using Polygon = bg::model::polygon<bg::model::d2::point_xy<double>>;
    Polygon polygon;
    const auto fill = [&](Polygon::ring_type& ring, const std::vector<Vector2D>& corners) {
        // Relative to one corner, so that large projected coordinates keep their precision.
        for (const auto& corner : corners)
        {
            ring.emplace_back(corner.x - area.outline[0].x, corner.y - area.outline[0].y);
        }
    };
    fill(polygon.outer(), area.outline);
    for (const auto& hole : area.holes)
    {
        fill(polygon.inners().emplace_back(), hole);
    }
    bg::correct(polygon);

    bg::validity_failure_type failure = bg::no_failure;
    bg::is_valid(polygon, failure);
    switch (failure)
    {
    case bg::no_failure:
        return "";
    case bg::failure_interior_rings_outside:
        return "a hole lies outside its outline";
    case bg::failure_nested_interior_rings:
        return "a hole lies inside another hole";
    case bg::failure_disconnected_interior:
        return "its holes cut it into pieces";
    case bg::failure_self_intersections:
    case bg::failure_wrong_orientation: // After correct(), this means that its area cancels out
        return "its edges cross or overlap";
    default:
        return "a ring encloses nothing";
    }
}

} // namespace ns3::relay
