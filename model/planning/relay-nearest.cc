// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-nearest.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ns3::relay
{

namespace bg = boost::geometry;

struct NearestPoints::Index
{
    using Key = bg::model::point<double, 3, bg::cs::cartesian>;
    using Entry = std::pair<Key, int>;

    bg::index::rtree<Entry, bg::index::linear<16>> entries;
};

NearestPoints::NearestPoints(const std::vector<Point>& points)
{
    std::vector<Index::Entry> entries;
    entries.reserve(points.size());
    for (const Point& point : points)
    {
        entries.emplace_back(Index::Key(point.x(), point.y(), point.z()), entries.size());
    }
    m_index = std::make_shared<Index>(Index{{entries.begin(), entries.end()}});
}

std::vector<int>
NearestPoints::Find(const Point& from, size_t count) const
{
    const Index::Key key(from.x(), from.y(), from.z());
    std::vector<Index::Entry> found;
    m_index->entries.query(bg::index::nearest(key, count), std::back_inserter(found));
    std::sort(found.begin(), found.end(), [&key](const auto& a, const auto& b) {
        return std::pair(bg::comparable_distance(a.first, key), a.second) <
               std::pair(bg::comparable_distance(b.first, key), b.second);
    });
    std::vector<int> indices;
    indices.reserve(found.size());
    for (const auto& entry : found)
    {
        indices.push_back(entry.second);
    }
    return indices;
}

} // namespace ns3::relay
