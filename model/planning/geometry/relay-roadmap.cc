// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-roadmap.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <boost/polygon/point_data.hpp>
#include <boost/polygon/voronoi.hpp>
#include <map>
#include <numeric>
#include <queue>
#include <set>
#include <unordered_map>

namespace ns3::relay
{
namespace
{

constexpr size_t NEAREST_LINKS = 10;
constexpr double MOST_SAMPLES = 40000;
constexpr double FAR = std::numeric_limits<double>::infinity();

template <typename Key>
using LeastFirst =
    std::priority_queue<std::pair<Key, int>, std::vector<std::pair<Key, int>>, std::greater<>>;

} // namespace

Roadmap::Roadmap(const Site& site, const PermittedSpace& space, double maxRange)
    : m_space(space),
      m_sourceCount(site.sources.size()),
      m_terminalCount(site.sources.size() + site.sinks.size())
{
    Eigen::AlignedBox3d box;
    for (const Vector& position : ListPositions(site.sources, site.sinks))
    {
        AddNode(ToPoint(position));
        box.extend(m_positions.back());
    }
    std::vector<int> terminals(m_terminalCount);
    std::iota(terminals.begin(), terminals.end(), 0);
    JoinNeighbours(terminals);

    std::set<double> heights;
    double perimeter = 0;
    for (const Layer& layer : space.GetLayers())
    {
        heights.insert({layer.low, layer.high});
        perimeter += layer.region.GetPerimeter() * (layer.low < layer.high ? 2 : 1);
    }
    // At a twentieth of the range, samples overstate a gap of that range by under 0.04%.
    const double spacing =
        std::max(std::min(maxRange / 20, box.diagonal().norm() / 100), perimeter / MOST_SAMPLES);
    std::vector<int> lower;
    for (const double height : heights)
    {
        std::vector<int> level = AddLevel(height, spacing);
        JoinLevels(lower, level);
        lower = std::move(level);
    }

    JoinTerminals();
    m_nearest.emplace(ToVectors(m_positions));
}

void
Roadmap::JoinTerminals()
{
    const auto firstSample = m_positions.begin() + m_terminalCount;
    const PointIndex terminals(ToVectors({m_positions.begin(), firstSample}));
    const PointIndex samples(ToVectors({firstSample, m_positions.end()}));
    for (int terminal = 0; terminal < m_terminalCount; ++terminal)
    {
        const Point position = m_positions[terminal];
        for (const int other : terminals.FindNearest(ToVector(position), NEAREST_LINKS))
        {
            Join(terminal, other);
        }
        // It may stand where no relay can, so it gets the nearest place in each layer too.
        std::vector<int> ends{terminal};
        for (const Layer& layer : m_space.GetLayers())
        {
            const auto foot =
                m_permitted[terminal] ? std::nullopt : layer.region.FindNearest(position.head<2>());
            if (foot)
            {
                ends.push_back(AddNode(
                    {foot->x(), foot->y(), std::clamp(position.z(), layer.low, layer.high)}));
                Join(terminal, ends.back());
            }
        }
        for (const int end : ends)
        {
            for (const int sample : samples.FindNearest(ToVector(m_positions[end]), NEAREST_LINKS))
            {
                Join(end, m_terminalCount + sample);
            }
        }
    }
}

int
Roadmap::AddNode(const Point& position)
{
    m_positions.push_back(position);
    m_permitted.push_back(m_space.Permits(position));
    m_links.emplace_back();
    return m_positions.size() - 1;
}

void
Roadmap::Join(int a, int b)
{
    if (a != b && std::none_of(m_links[a].begin(), m_links[a].end(), [b](const Link& link) {
            return link.to == b;
        }))
    {
        const double length = Distance(m_positions[a], m_positions[b]);
        const double gap = m_space.GetWidestGap(m_positions[a], m_positions[b]);
        m_links[a].push_back({b, length, gap});
        m_links[b].push_back({a, length, gap});
    }
}

void
Roadmap::JoinNeighbours(const std::vector<int>& nodes)
{
    Eigen::AlignedBox2d box;
    for (const int node : nodes)
    {
        box.extend(m_positions[node].head<2>());
    }
    // Boost.Polygon is exact because it takes whole numbers.
    const double scale = 1e9 / std::max(1.0, box.sizes().maxCoeff());
    std::map<std::pair<int, int>, std::vector<int>> columns;
    for (const int node : nodes)
    {
        const PlanePoint offset = (m_positions[node].head<2>() - box.min()) * scale;
        columns[{static_cast<int>(offset.x()), static_cast<int>(offset.y())}].push_back(node);
    }
    std::vector<boost::polygon::point_data<int>> points;
    std::vector<int> bottoms;
    for (auto& [place, column] : columns)
    {
        std::stable_sort(column.begin(), column.end(), [this](int a, int b) {
            return m_positions[a].z() < m_positions[b].z();
        });
        for (size_t i = 1; i < column.size(); ++i)
        {
            Join(column[i - 1], column[i]);
        }
        points.emplace_back(place.first, place.second);
        bottoms.push_back(column.front());
    }
    boost::polygon::voronoi_diagram<double> diagram;
    boost::polygon::construct_voronoi(points.begin(), points.end(), &diagram);
    for (const auto& edge : diagram.edges())
    {
        Join(bottoms[edge.cell()->source_index()], bottoms[edge.twin()->cell()->source_index()]);
    }
}

std::vector<int>
Roadmap::AddLevel(double height, double spacing)
{
    std::vector<int> level;
    for (const Layer& layer : m_space.GetLayers())
    {
        if (layer.low != height && layer.high != height)
        {
            continue;
        }
        for (const auto& ring : layer.region.TraceBoundary(spacing))
        {
            const size_t first = level.size();
            for (const PlanePoint& point : ring)
            {
                if (layer.region.Contains(point))
                {
                    level.push_back(AddNode({point.x(), point.y(), height}));
                }
            }
            for (size_t i = first; i < level.size(); ++i)
            {
                Join(level[i], level[i + 1 < level.size() ? i + 1 : first]);
            }
        }
    }
    if (!level.empty())
    {
        JoinNeighbours(level);
    }
    return level;
}

void
Roadmap::JoinLevels(const std::vector<int>& lower, const std::vector<int>& upper)
{
    std::vector<Point> positions;
    positions.reserve(lower.size());
    for (const int node : lower)
    {
        positions.push_back(m_positions[node]);
    }
    const PointIndex nearest(ToVectors(positions));
    for (const int node : upper)
    {
        for (const int below : nearest.FindNearest(ToVector(m_positions[node]), 1))
        {
            Join(node, lower[below]);
        }
    }
}

std::vector<Escape>
Roadmap::FindEscapes() const
{
    std::vector<Escape> escapes(m_positions.size(), {FAR, -1});
    std::vector<bool> settled(m_positions.size(), false);
    LeastFirst<std::pair<double, double>> open; // By the widest gap, and then by length
    std::vector<std::pair<double, double>> best(m_positions.size(), {FAR, FAR});
    for (int sink = m_sourceCount; sink < m_terminalCount; ++sink)
    {
        best[sink] = {0, 0};
        open.emplace(best[sink], sink);
    }
    while (!open.empty())
    {
        const int node = open.top().second;
        open.pop();
        if (settled[node])
        {
            continue;
        }
        settled[node] = true;
        for (const Link& link : m_links[node])
        {
            const std::pair key(std::max(best[node].first, link.gap),
                                best[node].second + link.length);
            if (key < best[link.to])
            {
                best[link.to] = key;
                escapes[link.to] = {key.first, node < m_terminalCount ? node : escapes[node].via};
                open.emplace(key, link.to);
            }
        }
    }
    escapes.resize(m_sourceCount);
    return escapes;
}

std::vector<Roadmap::Link>
Roadmap::LinkToNearest(const Point& point) const
{
    std::vector<Link> links;
    for (const int node : m_nearest->FindNearest(ToVector(point), NEAREST_LINKS))
    {
        links.push_back({node,
                         Distance(point, m_positions[node]),
                         m_space.GetWidestGap(point, m_positions[node])});
    }
    return links;
}

std::vector<Point>
Roadmap::FindRoute(const Point& from, const Point& to, double hop, uint64_t& work) const
{
    // A* search, to a node that stands for the goal.
    constexpr int START = -1;
    constexpr int GOAL = -2;

    struct Visit
    {
        double cost{FAR};
        int before{START};
    };

    std::unordered_map<int, Visit> visits;
    LeastFirst<double> open;
    const auto remaining = [&](int node) {
        return node == GOAL ? 0 : Distance(m_positions[node], to);
    };
    const auto follow = [&](int node, double cost, const Link& link) {
        if (link.to != GOAL && !m_permitted[link.to] && m_positions[link.to] != from &&
            m_positions[link.to] != to)
        {
            return;
        }
        // A gap cuts the hop before it short, by half the gap at those times that it would end
        // there.
        cost += link.length +
                (link.gap <= hop ? link.gap * link.gap / (2 * hop) : 1e6 * (link.gap - 0.99 * hop));
        Visit& visit = visits[link.to];
        if (cost < visit.cost)
        {
            visit = {cost, node};
            open.emplace(cost + remaining(link.to), link.to);
        }
        ++work;
    };

    const std::vector<Link> lastLinks = LinkToNearest(to);
    follow(START, 0, {GOAL, Distance(from, to), m_space.GetWidestGap(from, to)});
    for (const Link& link : LinkToNearest(from))
    {
        follow(START, 0, link);
    }
    while (open.top().second != GOAL)
    {
        const auto [estimate, node] = open.top();
        open.pop();
        const double cost = visits[node].cost;
        if (estimate > cost + remaining(node))
        {
            continue;
        }
        for (const Link& link : m_links[node])
        {
            follow(node, cost, link);
        }
        for (const Link& link : lastLinks)
        {
            if (link.to == node)
            {
                follow(node, cost, {GOAL, link.length, link.gap});
            }
        }
    }

    std::vector<Point> way{to};
    for (int node = visits[GOAL].before; node != START; node = visits[node].before)
    {
        if (m_positions[node] != from && m_positions[node] != to)
        {
            way.push_back(m_positions[node]);
        }
    }
    way.push_back(from);
    std::reverse(way.begin(), way.end());
    return Straighten(std::move(way), hop, work);
}

std::vector<Point>
Roadmap::Straighten(std::vector<Point> way, double hop, uint64_t& work) const
{
    const auto isPassable = [&](const Point& a, const Point& b) {
        work += 20;
        return m_space.GetWidestGap(a, b) <= hop;
    };
    std::vector<Point> straight{way.front()};
    for (size_t at = 0; at + 1 < way.size();)
    {
        // Every near point is tried, and ever fewer of the far ones.
        size_t step = way.size() - 1 - at;
        while (step > 1 && !isPassable(way[at], way[at + step]))
        {
            step -= 1 + step / 16;
        }
        at += step;
        straight.push_back(way[at]);
    }
    // Nodes lie at the top or bottom of a layer, but a bend is best at a height between its
    // neighbours'.
    for (size_t i = 1; i + 1 < straight.size(); ++i)
    {
        const double before = (straight[i] - straight[i - 1]).head<2>().norm();
        const double after = (straight.back() - straight[i]).head<2>().norm();
        Point level = straight[i];
        level.z() = straight[i - 1].z() +
                    (straight.back().z() - straight[i - 1].z()) * before / (before + after);
        if (level != straight[i] && m_space.Permits(level) && isPassable(straight[i - 1], level) &&
            isPassable(level, straight[i + 1]))
        {
            straight[i] = level;
        }
    }
    return {straight.begin() + 1, straight.end() - 1};
}

Point
Roadmap::FindNearestPermitted(const Point& point) const
{
    Point nearest = point;
    double distance = m_space.Permits(point) ? 0 : FAR;
    for (const Layer& layer : m_space.GetLayers())
    {
        const double height = std::clamp(point.z(), layer.low, layer.high);
        const auto foot = std::abs(height - point.z()) < distance
                              ? layer.region.FindNearest(point.head<2>())
                              : std::nullopt;
        if (foot && Distance({foot->x(), foot->y(), height}, point) < distance)
        {
            nearest = {foot->x(), foot->y(), height};
            distance = Distance(nearest, point);
        }
    }
    return nearest;
}

} // namespace ns3::relay
