// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_POINT_INDEX_H
#define RELAY_POINT_INDEX_H

#include "ns3/vector.h"

#include <algorithm>
#include <memory>
#include <vector>

namespace ns3::relay
{

/// The positions of the sources, sinks or relays in some lists, one list after another.
template <typename... Lists>
std::vector<Vector>
ListPositions(const Lists&... lists)
{
    std::vector<Vector> positions;
    const auto add = [&positions](const auto& node) { positions.push_back(node.position); };
    (std::for_each(lists.begin(), lists.end(), add), ...);
    return positions;
}

/// Finds the points near a place. It keeps Boost's R-tree, slow to compile, in one source file.
class PointIndex
{
  public:
    /// @param points what to search
    explicit PointIndex(const std::vector<Vector>& points);

    /// @return the indices, ascending, of the points no further than radius from centre
    std::vector<int> FindWithin(const Vector& centre, double radius) const;

    /// @return the indices of up to `count` points, the nearest first
    std::vector<int> FindNearest(const Vector& centre, size_t count) const;

  private:
    struct Entries;
    std::shared_ptr<const Entries> m_entries; //!< The R-tree
};

} // namespace ns3::relay

#endif // RELAY_POINT_INDEX_H
