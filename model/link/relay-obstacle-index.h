// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OBSTACLE_INDEX_H
#define RELAY_OBSTACLE_INDEX_H

#include "ns3/relay-site.h"

#include <array>
#include <functional>
#include <vector>

namespace ns3::relay
{

/// A stretch of a straight way that lies within one obstacle's footprint.
struct Passage
{
    double enter;  //!< A share of the way; 0 if it starts within
    double leave;  //!< Likewise; 1 if it ends within
    double height; //!< The obstacle's
    bool isWood;   //!< Likewise
};

/**
 * Finds the obstacles along a way. They are filed in a grid and not in an R-tree, so that they are
 * met in order: most links that a planner tries are given up at their first building.
 */
class ObstacleIndex
{
  public:
    explicit ObstacleIndex(const std::vector<Obstacle>& obstacles);

    /**
     * Visit the passages of a way, roughly in order, for as long as the visitor returns true.
     * @return whether it always did
     */
    bool Trace(const Vector& from,
               const Vector& to,
               const std::function<bool(const Passage&)>& visit) const;

    /// @return whether an antenna so many metres above the ground there is within a building
    bool IsIndoors(const Vector& position, double mast) const;

  private:
    using Cell = std::array<int, 2>; //!< A column and a row

    /// Some corners of a ring in a row. A line that misses their circle misses their edges.
    struct Run
    {
        Vector2D centre;
        double radius;
        std::vector<Vector2D> corners;
    };

    struct Entry
    {
        double height;
        bool isWood;
        std::vector<Run> runs{};
        Cell low{};  //!< The first cell of its box
        Cell high{}; //!< The last
    };

    static void AddRing(const std::vector<Vector2D>& ring, Entry& entry);
    Cell Locate(double x, double y) const;

    std::vector<Entry> m_entries;
    Vector2D m_corner; //!< Of the grid
    double m_side{1};  //!< Of a cell
    Cell m_size{0, 0};
    std::vector<std::vector<uint32_t>> m_cells; //!< Row by row
};

} // namespace ns3::relay

#endif // RELAY_OBSTACLE_INDEX_H
