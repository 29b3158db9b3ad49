// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NEAREST_H
#define RELAY_NEAREST_H

#include "relay-geometry.h"

#include <memory>
#include <vector>

namespace ns3::relay
{

/// Finds the nearest of a fixed set of points. It keeps Boost's R-tree out of other files.
class NearestPoints
{
  public:
    explicit NearestPoints(const std::vector<Point>& points);

    /// The indices of up to `count` points, nearest first.
    std::vector<int> Find(const Point& from, size_t count) const;

  private:
    struct Index;
    std::shared_ptr<const Index> m_index;
};

} // namespace ns3::relay

#endif // RELAY_NEAREST_H
