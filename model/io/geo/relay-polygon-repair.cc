// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-polygon-repair.h"

// Boost 1.74's geometry includes headers that the same release deprecates.
#define BOOST_ALLOW_DEPRECATED_HEADERS
// Its rescaling to integers overflows on some shapes, and later releases have dropped it.
#define BOOST_GEOMETRY_NO_ROBUSTNESS
#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/is_valid.hpp>
#include <boost/geometry/algorithms/remove_spikes.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ns3::relay
{

namespace
{

namespace bg = boost::geometry;
using Point = bg::model::d2::point_xy<double>;
using Polygon = bg::model::polygon<Point>;
using Ring = std::vector<Vector2D>;

/// @return the closed ring relative to a corner, so that large coordinates keep their precision
Polygon::ring_type
ToBoost(const Ring& corners, Vector2D origin)
{
    Polygon::ring_type ring;
    for (size_t i = 0; i <= corners.size() && !corners.empty(); ++i)
    {
        const Vector2D offset = corners[i % corners.size()] - origin;
        ring.emplace_back(offset.x, offset.y);
    }
    return ring;
}

double
GetSignedArea(const Ring& ring)
{
    return bg::area(ToBoost(ring, ring.front()));
}

bool
Covers(const Ring& outer, const Ring& inner)
{
    const auto ring = ToBoost(outer, outer.front());
    return std::all_of(inner.begin(), inner.end(), [&](const Vector2D& corner) {
        return bg::covered_by(Point(corner.x - outer.front().x, corner.y - outer.front().y), ring);
    });
}

double
Cross(const Vector2D& a, const Vector2D& b)
{
    return a.x * b.y - a.y * b.x;
}

/// Walk the ring, and cut off a loop whenever the walk meets its own trail. Boost has no such
/// repair.
std::vector<Ring>
CutIntoLoops(const Ring& ring)
{
    std::vector<Ring> loops;
    Ring trail{ring.front()};
    for (size_t next = 1; next <= ring.size();)
    {
        const Vector2D from = trail.back();
        const Vector2D to = ring[next % ring.size()];
        const Vector2D step = to - from;
        double nearest = 2;
        size_t met = 0;
        for (size_t i = 0; i + 2 < trail.size(); ++i)
        {
            const Vector2D edge = trail[i + 1] - trail[i];
            const double turn = Cross(step, edge);
            const double along = turn == 0 ? 0 : Cross(trail[i] - from, edge) / turn;
            const double across = turn == 0 ? 0 : Cross(trail[i] - from, step) / turn;
            if (along > 0 && along <= 1 && along < nearest && across >= 0 && across <= 1)
            {
                nearest = along;
                met = i;
            }
        }
        const Vector2D reached =
            nearest >= 1 ? to : Vector2D(from.x + nearest * step.x, from.y + nearest * step.y);
        if (nearest <= 1)
        {
            loops.emplace_back(trail.begin() + met + 1, trail.end()).push_back(reached);
            trail.resize(met + 1);
        }
        if (trail.back() != reached)
        {
            trail.push_back(reached);
        }
        next += nearest >= 1 ? 1 : 0;
    }
    loops.push_back(trail);
    constexpr double leastArea = 1e-6;
    std::vector<Ring> kept;
    for (auto& loop : loops)
    {
        TidyRing(loop);
        if (loop.size() >= 3 && std::abs(GetSignedArea(loop)) >= leastArea)
        {
            kept.push_back(std::move(loop));
        }
    }
    return kept;
}

} // namespace

bool
TidyRing(std::vector<Vector2D>& ring, double tolerance)
{
    const auto isNear = [tolerance](const Vector2D& a, const Vector2D& b) {
        return (a - b).GetLength() <= tolerance;
    };
    ring.erase(std::unique(ring.begin(), ring.end(), isNear), ring.end());
    while (ring.size() > 1 && isNear(ring.back(), ring.front()))
    {
        ring.pop_back();
    }
    // Boost's test is exact, and decimals lie exactly in line only once they are whole numbers.
    const bool isSmall = std::all_of(ring.begin(), ring.end(), [](const Vector2D& corner) {
        return corner.GetLength() < 1e3;
    });
    const auto scale = [steps = isSmall ? 1e10 : 1e6](const Vector2D& corner) {
        return Point(std::round(corner.x * steps), std::round(corner.y * steps));
    };
    bg::model::ring<Point, true, false> open;
    std::transform(ring.begin(), ring.end(), std::back_inserter(open), scale);
    bg::remove_spikes(open);
    const size_t given = ring.size();
    size_t kept = 0;
    for (size_t i = 0; i < given && kept < open.size(); ++i)
    {
        if (scale(ring[i]).x() == open[kept].x() && scale(ring[i]).y() == open[kept].y())
        {
            ring[kept++] = ring[i];
        }
    }
    ring.resize(kept);
    return kept < given;
}

std::string
FindPolygonFault(const Area& area)
{
    Polygon polygon;
    polygon.outer() = ToBoost(area.outline, area.outline.front());
    for (const auto& hole : area.holes)
    {
        polygon.inners().push_back(ToBoost(hole, area.outline.front()));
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

std::optional<std::vector<Area>>
Untangle(const Area& area)
{
    constexpr size_t mostCorners = 5000; // The time is quadratic
    if (area.outline.size() > mostCorners)
    {
        return std::nullopt;
    }
    std::vector<Ring> loops = CutIntoLoops(area.outline);
    std::stable_sort(loops.begin(), loops.end(), [](const Ring& a, const Ring& b) {
        return std::abs(GetSignedArea(a)) > std::abs(GetSignedArea(b));
    });
    std::vector<Area> parts;
    const auto findCovering = [&](const Ring& ring) {
        return std::find_if(parts.begin(), parts.end(), [&](const Area& part) {
            return Covers(part.outline, ring);
        });
    };
    for (const auto& loop : loops)
    {
        const auto part = findCovering(loop);
        if (part == parts.end())
        {
            parts.push_back({area.name, loop, {}, area.minHeight, area.maxHeight});
        }
        else if (GetSignedArea(loop) * GetSignedArea(part->outline) < 0)
        {
            part->holes.push_back(loop);
        }
    }
    for (const auto& hole : area.holes)
    {
        const auto part = findCovering(hole);
        if (part == parts.end())
        {
            return std::nullopt;
        }
        part->holes.push_back(hole);
    }
    const bool valid = std::all_of(parts.begin(), parts.end(), [](const Area& part) {
        return FindPolygonFault(part).empty();
    });
    return valid ? std::optional(parts) : std::nullopt;
}

} // namespace ns3::relay
