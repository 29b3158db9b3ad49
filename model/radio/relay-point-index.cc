// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-point-index.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>

namespace ns3::relay
{

namespace bg = boost::geometry;

struct PointIndex::Tree
{
    using Point = bg::model::point<double, 3, bg::cs::cartesian>;
    using Entry = std::pair<Point, uint32_t>;

    bg::index::rtree<Entry, bg::index::linear<16>> entries;
};

PointIndex::PointIndex(const std::vector<Vector>& points)
{
    std::vector<Tree::Entry> entries;
    entries.reserve(points.size());
    for (const auto& point : points)
    {
        entries.emplace_back(Tree::Point(point.x, point.y, point.z), entries.size());
    }
    m_tree = std::make_unique<Tree>(Tree{{entries.begin(), entries.end()}});
}

PointIndex::~PointIndex() = default;

std::vector<uint32_t>
PointIndex::FindWithin(const Vector& centre, double radius) const
{
    const bg::model::box<Tree::Point> box(
        {centre.x - radius, centre.y - radius, centre.z - radius},
        {centre.x + radius, centre.y + radius, centre.z + radius});
    std::vector<Tree::Entry> inBox;
    m_tree->entries.query(bg::index::intersects(box), std::back_inserter(inBox));
    std::vector<uint32_t> found;
    for (const auto& [point, index] : inBox)
    {
        if (CalculateDistance(centre, {point.get<0>(), point.get<1>(), point.get<2>()}) <= radius)
        {
            found.push_back(index);
        }
    }
    std::sort(found.begin(), found.end());
    return found;
}

} // namespace ns3::relay
