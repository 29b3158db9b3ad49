// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REGION_H
#define RELAY_REGION_H

#include "relay-geometry.h"

#include "ns3/relay-deployment.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::relay
{

/// Relays keep this far, in metres, from the edge of where they may stand, so that no rounding of
/// their coordinates puts them over it.
constexpr double CLEARANCE = 0.01;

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

/// Whether a site's areas let a relay stand at a point. Unlike PermittedSpace, at any height.
class AreaRule
{
  public:
    explicit AreaRule(const Site& site);

    bool Permits(const Vector& position) const;
    /// Whether it permits the point with CLEARANCE to spare on each side.
    bool PermitsRound(const Vector& position) const;

  private:
    struct Shapes;
    std::shared_ptr<const Shapes> m_shapes;
};

/// The relays that stand in a kept-out area or in no allowed one, and at no source of their own.
std::vector<uint32_t> FindMisplacedRelays(const Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_REGION_H
