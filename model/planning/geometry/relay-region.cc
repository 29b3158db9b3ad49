// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-region.h"

#include "ns3/relay-error.h"

// GCC wrongly warns of an uninitialised box within Boost's buffer().
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

// Boost's default snaps coordinates to a grid that is too coarse for our clearance on a large site.
#define BOOST_GEOMETRY_NO_ROBUSTNESS
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <boost/geometry.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace ns3::relay
{
namespace
{

namespace bg = boost::geometry;
using Corner = bg::model::d2::point_xy<double>;
using Polygon = bg::model::polygon<Corner>;
using Shape = bg::model::multi_polygon<Polygon>;
using Segment = bg::model::segment<Corner>;

/// How far inside the boundary the points are that stand for it.
constexpr double INSET = CLEARANCE / 10;

Shape
ToShape(const Area& area)
{
    const auto toRing = [](const std::vector<Vector2D>& corners) {
        Polygon::ring_type ring;
        for (const auto& corner : corners)
        {
            ring.emplace_back(corner.x, corner.y);
        }
        return ring;
    };
    Polygon polygon;
    polygon.outer() = toRing(area.outline);
    for (const auto& hole : area.holes)
    {
        polygon.inners().push_back(toRing(hole));
    }
    bg::correct(polygon);
    return {polygon};
}

Shape
Grow(const Shape& shape, double distance)
{
    namespace buffer = bg::strategy::buffer;
    Shape grown;
    if (!shape.empty())
    {
        bg::buffer(shape,
                   grown,
                   buffer::distance_symmetric<double>(distance),
                   buffer::side_straight(),
                   buffer::join_miter(),
                   buffer::end_flat(),
                   buffer::point_square());
    }
    return grown;
}

/// The union, by halves, which keeps the operands small.
Shape
Unite(std::vector<Shape> shapes)
{
    for (size_t stride = 1; stride < shapes.size(); stride *= 2)
    {
        for (size_t i = 0; i + stride < shapes.size(); i += 2 * stride)
        {
            Shape both;
            bg::union_(shapes[i], shapes[i + stride], both);
            shapes[i] = std::move(both);
        }
    }
    return shapes.empty() ? Shape() : shapes.front();
}

/**
 * The union of the areas, each grown by about this much. Neighbours share walls, which overlay
 * handles worst, so each grows by a slightly different amount and no two edges coincide.
 */
Shape
UniteGrown(const std::vector<const Area*>& areas, double distance)
{
    std::vector<Shape> shapes;
    for (const Area* area : areas)
    {
        const Shape shape = ToShape(*area);
        const double variation = std::fmod(0.618034 * shapes.size(), 1.0);
        Shape grown = Grow(shape, distance * (1 + variation / 2));
        shapes.push_back(bg::area(grown) >= bg::area(shape) ? std::move(grown) : shape);
    }
    return Unite(std::move(shapes));
}

PlanePoint
ToPlane(const Corner& corner)
{
    return {corner.x(), corner.y()};
}

Corner
ToCorner(const PlanePoint& point)
{
    return {point.x(), point.y()};
}

double
Cross(const PlanePoint& a, const PlanePoint& b)
{
    return a.x() * b.y() - a.y() * b.x();
}

/// Boost's rings have their inside on the right.
PlanePoint
GetInwardNormal(const PlanePoint& from, const PlanePoint& to)
{
    return PlanePoint(to.y() - from.y(), from.x() - to.x()).normalized();
}

} // namespace

struct Region::Boundary
{
    struct Crossing
    {
        double at;
        int inward; //!< 1 on entering the region, -1 on leaving it
    };

    using Crossings = boost::container::small_vector<Crossing, 16>;

    /// Where the way from a to b crosses the boundary, in order.
    Crossings FindCrossings(const PlanePoint& a, const PlanePoint& b) const
    {
        Crossings crossings;
        const PlanePoint way = b - a;
        const auto test = [&](const Entry& entry) {
            const PlanePoint from = ToPlane(entry.second.first) - a;
            const PlanePoint to = ToPlane(entry.second.second) - a;
            const double sideFrom = Cross(way, from);
            const double sideTo = Cross(way, to);
            const double at = Cross(from, to) / (sideTo - sideFrom);
            // A corner on the line counts as on its right, so it is crossed once or not at all.
            if ((sideFrom > 0) != (sideTo > 0) && at > 0 && at < 1)
            {
                crossings.push_back({at, sideTo > 0 ? 1 : -1});
            }
        };
        const Box box(ToCorner(a.cwiseMin(b)), ToCorner(a.cwiseMax(b)));
        edges.query(bg::index::intersects(box),
                    boost::make_function_output_iterator(std::cref(test)));
        std::sort(crossings.begin(), crossings.end(), [](const auto& x, const auto& y) {
            return x.at < y.at;
        });
        return crossings;
    }

    using Box = bg::model::box<Corner>;
    using Entry = std::pair<Box, Segment>;

    std::vector<Polygon::ring_type> rings;
    bg::index::rtree<Entry, bg::index::linear<8>> edges;
    double perimeter{0};
};

Region::Region(const std::vector<const Area*>& allowed, const std::vector<const Area*>& keepOut)
{
    Shape shape;
    try
    {
        // Allowed areas grow a little first, so that those which touch merge.
        bg::difference(Grow(UniteGrown(allowed, CLEARANCE / 4), -1.5 * CLEARANCE),
                       UniteGrown(keepOut, CLEARANCE),
                       shape);
    }
    catch (const bg::exception& error)
    {
        throw InputError(std::string("the areas could not be combined (") + error.what() +
                         "); check that no polygon crosses itself");
    }

    auto boundary = std::make_shared<Boundary>();
    for (const Polygon& polygon : shape)
    {
        boundary->rings.push_back(polygon.outer());
        boundary->rings.insert(boundary->rings.end(),
                               polygon.inners().begin(),
                               polygon.inners().end());
    }
    std::vector<Boundary::Entry> edges;
    for (const auto& ring : boundary->rings)
    {
        for (size_t i = 1; i < ring.size(); ++i)
        {
            const PlanePoint from = ToPlane(ring[i - 1]);
            const PlanePoint to = ToPlane(ring[i]);
            edges.emplace_back(
                Boundary::Box(ToCorner(from.cwiseMin(to)), ToCorner(from.cwiseMax(to))),
                Segment(ring[i - 1], ring[i]));
            boundary->perimeter += (to - from).norm();
        }
    }
    boundary->edges = {edges.begin(), edges.end()};
    m_boundary = boundary;
}

bool
Region::Contains(const PlanePoint& point) const
{
    if (m_boundary->edges.empty())
    {
        return false;
    }
    // The first crossing of any ray settles it. This one is nearly level, which keeps its box thin,
    // but not quite, so that it does not run along a wall.
    const double furthest = m_boundary->edges.bounds().max_corner().get<0>() - point.x();
    for (double length = 16; length < 16 * (furthest + 1); length *= 8)
    {
        const auto crossings =
            m_boundary->FindCrossings(point, point + length * PlanePoint(1, 0.0031415));
        if (!crossings.empty())
        {
            return crossings.front().inward < 0;
        }
    }
    return false;
}

void
Region::AppendInside(const PlanePoint& a,
                     const PlanePoint& b,
                     Stretch limits,
                     std::vector<Stretch>& inside) const
{
    const PlanePoint from = a + limits.begin * (b - a);
    const PlanePoint to = a + limits.end * (b - a);
    auto crossings = m_boundary->FindCrossings(from, to);
    crossings.push_back({1, 0});

    // Crossings that all but coincide may be sorted wrongly, so only their sum is trusted. It takes
    // one value inside and a lower one outside.
    boost::container::small_vector<std::pair<Stretch, int>, 16> pieces;
    double begin = 0;
    int depth = 0;
    for (const auto& crossing : crossings)
    {
        if (crossing.at - begin > 1e-9)
        {
            pieces.emplace_back(Stretch{begin, crossing.at}, depth);
        }
        begin = crossing.at;
        depth += crossing.inward;
    }
    const auto [lowest, highest] =
        std::minmax_element(pieces.begin(), pieces.end(), [](const auto& x, const auto& y) {
            return x.second < y.second;
        });
    const double probe = 0.618 * highest->first.begin + 0.382 * highest->first.end;
    if (lowest->second == highest->second && !Contains(from + probe * (to - from)))
    {
        return;
    }
    const double size = limits.end - limits.begin;
    for (const auto& [piece, pieceDepth] : pieces)
    {
        if (pieceDepth == highest->second)
        {
            inside.push_back({limits.begin + piece.begin * size, limits.begin + piece.end * size});
        }
    }
}

std::optional<PlanePoint>
Region::FindNearest(const PlanePoint& point) const
{
    if (Contains(point))
    {
        return point;
    }
    std::optional<PlanePoint> nearest;
    const auto& edges = m_boundary->edges;
    for (auto edge = edges.qbegin(bg::index::nearest(ToCorner(point), 32)); edge != edges.qend();
         ++edge)
    {
        const PlanePoint from = ToPlane(edge->second.first);
        const PlanePoint to = ToPlane(edge->second.second);
        const double length = (to - from).norm();
        if (length < 2 * CLEARANCE)
        {
            continue;
        }
        const PlanePoint direction = (to - from) / length;
        const double along =
            std::clamp((point - from).dot(direction), CLEARANCE, length - CLEARANCE);
        const PlanePoint foot = from + along * direction + INSET * GetInwardNormal(from, to);
        if ((!nearest || (foot - point).norm() < (*nearest - point).norm()) && Contains(foot))
        {
            nearest = foot;
        }
    }
    return nearest;
}

double
Region::GetPerimeter() const
{
    return m_boundary->perimeter;
}

std::vector<std::vector<PlanePoint>>
Region::TraceBoundary(double spacing) const
{
    std::vector<std::vector<PlanePoint>> traces;
    for (const auto& ring : m_boundary->rings)
    {
        auto& trace = traces.emplace_back();
        PlanePoint before = GetInwardNormal(ToPlane(ring[ring.size() - 2]), ToPlane(ring.back()));
        for (size_t i = 1; i < ring.size(); ++i)
        {
            const PlanePoint from = ToPlane(ring[i - 1]);
            const PlanePoint to = ToPlane(ring[i]);
            const PlanePoint normal = GetInwardNormal(from, to);
            trace.emplace_back(from + INSET * (before + normal).normalized());
            const int pieces = std::ceil((to - from).norm() / spacing);
            for (int piece = 1; piece < pieces; ++piece)
            {
                trace.emplace_back(from + (to - from) * piece / pieces + INSET * normal);
            }
            before = normal;
        }
    }
    return traces;
}

} // namespace ns3::relay
