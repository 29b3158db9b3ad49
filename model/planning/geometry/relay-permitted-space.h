// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PERMITTED_SPACE_H
#define RELAY_PERMITTED_SPACE_H

#include "relay-geometry.h"
#include "relay-region.h"

#include <vector>

namespace ns3::relay
{

/// The heights between which the same part of the plane is open to relays. They may be equal.
struct Layer
{
    double low;
    double high;
    Region region;
};

/**
 * Where relays may stand, in space. They keep between the lowest and the highest height that a
 * source, a sink or an allowed area has, so that none passes under or high over an obstacle.
 */
class PermittedSpace
{
  public:
    explicit PermittedSpace(const Site& site);

    /// Whether relays may stand anywhere.
    bool IsOpen() const
    {
        return m_layers.empty();
    }

    bool Permits(const Point& point) const;
    /// The parts of the way from a to b where no relay may stand, in order, in metres from a.
    std::vector<Stretch> FindGaps(const Point& a, const Point& b) const;
    /// The length of the longest of those.
    double GetWidestGap(const Point& a, const Point& b) const;
    /// From the lowest up.
    const std::vector<Layer>& GetLayers() const;

  private:
    std::vector<Layer> m_layers;
};

} // namespace ns3::relay

#endif // RELAY_PERMITTED_SPACE_H
