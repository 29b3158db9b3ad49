// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REGION_H
#define RELAY_REGION_H

#include "relay-area-rule.h"
#include "relay-geometry.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::relay
{

/// A part of a line segment, as fractions or metres of it.
struct Stretch
{
    double begin;
    double end;
};

/// The part of a plane where relays may stand. It keeps Boost.Geometry out of other files.
class Region
{
  public:
    /**
     * What lies in some allowed area and in no area that is kept out. Heights are not looked at.
     * @throws InputError if the polygons cannot be combined
     */
    Region(const std::vector<const Area*>& allowed, const std::vector<const Area*>& keepOut);

    bool Contains(const PlanePoint& point) const;
    /// Append, in order, the fractions of the way from a to b that lie within both the region and
    /// the limits.
    void AppendInside(const PlanePoint& a,
                      const PlanePoint& b,
                      Stretch limits,
                      std::vector<Stretch>& inside) const;
    /// The point itself, or else one just inside the nearest edge; nothing if the region is empty.
    std::optional<PlanePoint> FindNearest(const PlanePoint& point) const;
    double GetPerimeter() const;
    /// For each ring of the boundary, points just inside it: at its corners, and at most this far
    /// apart.
    std::vector<std::vector<PlanePoint>> TraceBoundary(double spacing) const;

  private:
    struct Boundary;
    std::shared_ptr<const Boundary> m_boundary;
};

} // namespace ns3::relay

#endif // RELAY_REGION_H
