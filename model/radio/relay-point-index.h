// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_POINT_INDEX_H
#define RELAY_POINT_INDEX_H

#include "ns3/vector.h"

#include <cstdint>
#include <memory>
#include <vector>

namespace ns3::relay
{

/// Finds the points near a place. It keeps Boost's R-tree, slow to compile, in one source file.
class PointIndex
{
  public:
    /// @param points what to search
    explicit PointIndex(const std::vector<Vector>& points);
    ~PointIndex();

    /// @return the indices, ascending, of the points no further than radius from centre
    std::vector<uint32_t> FindWithin(const Vector& centre, double radius) const;

  private:
    struct Tree;
    std::unique_ptr<Tree> m_tree;
};

} // namespace ns3::relay

#endif // RELAY_POINT_INDEX_H
