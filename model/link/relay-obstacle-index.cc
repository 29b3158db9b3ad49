// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-obstacle-index.h"

#include "relay-bounds.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double CELLS_AN_OBSTACLE = 4;
constexpr double MOST_CELLS = 500; //!< Along a side
constexpr double LEAST_RUN = 12;   //!< Edges
constexpr double LEAST_WAY = 1e-6; //!< Metres; a way straight up has no direction on the map

} // namespace

ObstacleIndex::ObstacleIndex(const std::vector<Obstacle>& obstacles)
{
    if (obstacles.empty())
    {
        return;
    }
    Bounds all;
    std::vector<Bounds> boxes;
    for (const Obstacle& obstacle : obstacles)
    {
        all.Add(boxes.emplace_back(GetBounds(obstacle.area.outline)).low);
        all.Add(boxes.back().high);
    }
    const Vector size = all.GetSize();
    m_corner = {all.low.x, all.low.y};
    m_side = std::max({std::sqrt(size.x * size.y / (CELLS_AN_OBSTACLE * obstacles.size())),
                       std::max(size.x, size.y) / MOST_CELLS,
                       1.0});
    m_size = {1 + static_cast<int>(size.x / m_side), 1 + static_cast<int>(size.y / m_side)};
    m_cells.resize(static_cast<size_t>(m_size[0]) * m_size[1]);
    for (uint32_t i = 0; i < obstacles.size(); ++i)
    {
        Entry& entry = m_entries.emplace_back(Entry{obstacles[i].height, obstacles[i].isWood});
        AddRing(obstacles[i].area.outline, entry);
        for (const auto& hole : obstacles[i].area.holes)
        {
            AddRing(hole, entry);
        }
        entry.low = Locate(boxes[i].low.x, boxes[i].low.y);
        entry.high = Locate(boxes[i].high.x, boxes[i].high.y);
        for (int row = entry.low[1]; row <= entry.high[1]; ++row)
        {
            for (int column = entry.low[0]; column <= entry.high[0]; ++column)
            {
                m_cells[row * m_size[0] + column].push_back(i);
            }
        }
    }
}

void
ObstacleIndex::AddRing(const std::vector<Vector2D>& ring, Entry& entry)
{
    const size_t edges = std::max(LEAST_RUN, std::sqrt(ring.size()));
    for (size_t first = 0; first < ring.size(); first += edges)
    {
        Run& run = entry.runs.emplace_back();
        for (size_t i = first; i <= std::min(first + edges, ring.size()); ++i)
        {
            run.corners.push_back(ring[i % ring.size()]);
        }
        const Bounds box = GetBounds(run.corners);
        run.centre = {box.GetCentre().x, box.GetCentre().y};
        run.radius = box.GetSize().GetLength() / 2 + LEAST_WAY;
    }
}

ObstacleIndex::Cell
ObstacleIndex::Locate(double x, double y) const
{
    return {static_cast<int>(std::clamp((x - m_corner.x) / m_side, 0.0, m_size[0] - 1.0)),
            static_cast<int>(std::clamp((y - m_corner.y) / m_side, 0.0, m_size[1] - 1.0))};
}

bool
ObstacleIndex::Trace(const Vector& from,
                     const Vector& to,
                     const std::function<bool(const Passage&)>& visit) const
{
    if (m_entries.empty())
    {
        return true;
    }
    const std::array way{to.x == from.x && to.y == from.y ? LEAST_WAY : to.x - from.x,
                         to.y - from.y};
    const double length = std::sqrt(way[0] * way[0] + way[1] * way[1]);
    const auto getSide = [&](const Vector2D& at) {
        return way[0] * (at.y - from.y) - way[1] * (at.x - from.x);
    };
    const auto getShare = [&](const Vector2D& at) {
        return (way[0] * (at.x - from.x) + way[1] * (at.y - from.y)) / (length * length);
    };
    // The whole line goes in and out of a polygon in turn, whatever its holes.
    thread_local std::vector<double> shares;
    const auto pass = [&](const Entry& entry) {
        shares.clear();
        for (const Run& run : entry.runs)
        {
            if (std::abs(getSide(run.centre)) > run.radius * length)
            {
                continue;
            }
            double before = getSide(run.corners[0]);
            for (size_t i = 1; i < run.corners.size(); ++i)
            {
                const double side = getSide(run.corners[i]);
                if ((side > 0) != (before > 0))
                {
                    shares.push_back(
                        (side * getShare(run.corners[i - 1]) - before * getShare(run.corners[i])) /
                        (side - before));
                }
                before = side;
            }
        }
        std::sort(shares.begin(), shares.end());
        for (size_t i = 0; i + 1 < shares.size(); i += 2)
        {
            const double enter = std::max(shares[i], 0.0);
            const double leave = std::min(shares[i + 1], 1.0);
            if (enter < leave && !visit({enter, leave, entry.height, entry.isWood}))
            {
                return false;
            }
        }
        return true;
    };

    // The cells at the edge of the grid reach outwards without end.
    const Cell last = Locate(to.x, to.y);
    const std::array start{from.x - m_corner.x, from.y - m_corner.y};
    for (Cell cell = Locate(from.x, from.y), before{-1, -1};;)
    {
        for (const uint32_t i : m_cells[cell[1] * m_size[0] + cell[0]])
        {
            const Entry& entry = m_entries[i];
            const bool isMet = before[0] >= entry.low[0] && before[0] <= entry.high[0] &&
                               before[1] >= entry.low[1] && before[1] <= entry.high[1];
            if (!isMet && !pass(entry))
            {
                return false;
            }
        }
        if (cell == last)
        {
            return true;
        }
        const auto getExit = [&](int axis) {
            return cell[axis] == last[axis]
                       ? INFINITY
                       : ((cell[axis] + (way[axis] > 0 ? 1 : 0)) * m_side - start[axis]) /
                             way[axis];
        };
        const int axis = getExit(0) <= getExit(1) ? 0 : 1;
        before = cell;
        cell[axis] += way[axis] > 0 ? 1 : -1;
    }
}

bool
ObstacleIndex::IsIndoors(const Vector& position, double mast) const
{
    return !Trace(position, position, [mast](const Passage& passage) {
        return passage.isWood || mast >= passage.height;
    });
}

} // namespace ns3::relay
