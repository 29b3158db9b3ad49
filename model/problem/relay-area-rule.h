// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_AREA_RULE_H
#define RELAY_AREA_RULE_H

#include "ns3/relay-deployment.h"

#include <cmath>
#include <vector>

namespace ns3::relay
{

/// Relays keep this far, in metres, from the edge of where they may stand, so that no rounding of
/// their coordinates puts them over it.
constexpr double CLEARANCE = 0.01;

/// Whether a site's areas and its greatest slope let a relay stand at a point, at any height. An
/// area includes its edge.
class AreaRule
{
  public:
    /// The site must outlive this.
    explicit AreaRule(const Site& site);

    bool Permits(const Vector& position) const;
    /// Whether it permits the point with CLEARANCE to spare on each side.
    bool PermitsRound(const Vector& position) const;

  private:
    /**
     * The edges of some areas, filed by the horizontal strips that they touch. A point is in an
     * area if a ray to the east crosses an odd number of its edges, all of which are in one strip.
     */
    class Strips
    {
      public:
        explicit Strips(const std::vector<Area>& areas);
        bool Cover(const Vector& point) const;

      private:
        struct Edge
        {
            Vector2D from;
            Vector2D to;
            const Area* area;
        };

        size_t GetStrip(double y) const;

        double m_low{INFINITY};
        double m_high{-INFINITY};
        std::vector<std::vector<Edge>> m_strips; //!< In each, an area's edges are together
    };

    Strips m_allowed;
    Strips m_keepOut;
    const Site& m_site;
};

/// @return the relays that a planner has placed: those that are neither built nor a source's own
std::vector<uint32_t> ListPlacedRelays(const Deployment& deployment);

/// @return those of them that stand where the AreaRule forbids it
std::vector<uint32_t> FindMisplacedRelays(const Deployment& deployment);

/// @throws InputError if a valid deployment has such a relay
void CheckPlacement(const Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_AREA_RULE_H
