// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-point-index.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ns3::relay
{

namespace bg = boost::geometry;

struct PointIndex::Entries
{
    using Key = bg::model::point<double, 3, bg::cs::cartesian>;
    using Entry = std::pair<Key, int>;

    bg::index::rtree<Entry, bg::index::linear<16>> tree;
};

PointIndex::PointIndex(const std::vector<Vector>& points)
{
    std::vector<Entries::Entry> entries;
    entries.reserve(points.size());
    for (const auto& point : points)
    {
        entries.emplace_back(Entries::Key(point.x, point.y, point.z), entries.size());
    }
    m_entries = std::make_shared<Entries>(Entries{{entries.begin(), entries.end()}});
}

std::vector<int>
PointIndex::FindWithin(const Vector& centre, double radius) const
{
    const bg::model::box<Entries::Key> box(
        {centre.x - radius, centre.y - radius, centre.z - radius},
        {centre.x + radius, centre.y + radius, centre.z + radius});
    std::vector<Entries::Entry> inBox;
    m_entries->tree.query(bg::index::intersects(box), std::back_inserter(inBox));
    std::vector<int> found;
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

std::vector<int>
PointIndex::FindNearest(const Vector& centre, size_t count) const
{
    const Entries::Key key(centre.x, centre.y, centre.z);
    std::vector<Entries::Entry> nearest;
    m_entries->tree.query(bg::index::nearest(key, count), std::back_inserter(nearest));
    std::sort(nearest.begin(), nearest.end(), [&key](const auto& a, const auto& b) {
        return std::pair(bg::comparable_distance(a.first, key), a.second) <
               std::pair(bg::comparable_distance(b.first, key), b.second);
    });
    std::vector<int> found;
    found.reserve(nearest.size());
    for (const auto& entry : nearest)
    {
        found.push_back(entry.second);
    }
    return found;
}

} // namespace ns3::relay
