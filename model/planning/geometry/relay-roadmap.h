// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ROADMAP_H
#define RELAY_ROADMAP_H

#include "relay-permitted-space.h"
#include "relay-point-index.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::relay
{

/// The way to a sink on which the widest gap is narrowest.
struct Escape
{
    double gap{0}; //!< Metres
    int via{-1};   //!< The next source or sink on it, numbered as in a Tree
};

/**
 * A graph of the ways round and across a permitted space's obstacles. Its nodes are the sources and
 * sinks, and points along every edge of where relays may stand.
 */
class Roadmap
{
  public:
    /// The space must outlive this, and must forbid some place.
    Roadmap(const Site& site, const PermittedSpace& space, double maxRange);

    /// For each source, its way out.
    std::vector<Escape> FindEscapes() const;

    /**
     * The bends of a short way between two points that has no gap longer than a hop. If there is no
     * such way, those of the one that comes nearest.
     *
     * @param work is increased by the links that were looked at
     */
    std::vector<Point> FindRoute(const Point& from,
                                 const Point& to,
                                 double hop,
                                 uint64_t& work) const;

    /// A permitted point near this one, or else the point itself.
    Point FindNearestPermitted(const Point& point) const;

  private:
    struct Link
    {
        int to;
        double length;
        double gap; //!< The longest stretch of it where no relay may stand
    };

    int AddNode(const Point& position);
    void Join(int a, int b);
    /// Join the nodes as their Delaunay triangulation in plan does, which has the narrowest gaps.
    void JoinNeighbours(const std::vector<int>& nodes);
    std::vector<int> AddLevel(double height, double spacing);
    void JoinLevels(const std::vector<int>& lower, const std::vector<int>& upper);
    void JoinTerminals();
    std::vector<Link> LinkToNearest(const Point& point) const;
    std::vector<Point> Straighten(std::vector<Point> way, double hop, uint64_t& work) const;

    const PermittedSpace& m_space;
    int m_sourceCount;
    int m_terminalCount;
    std::vector<Point> m_positions;
    std::vector<bool> m_permitted;
    std::vector<std::vector<Link>> m_links;
    std::optional<PointIndex> m_nearest;
};

} // namespace ns3::relay

#endif // RELAY_ROADMAP_H
