// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GROUND_PLACES_H
#define RELAY_GROUND_PLACES_H

#include "relay-annealing.h"
#include "relay-region.h"

#include "ns3/relay-site.h"

#include <optional>
#include <vector>

namespace ns3::relay
{

/// Where relays may stand on a site's terrain, when no candidates are given.
class GroundPlaces
{
  public:
    /// The site must have a terrain, and outlive this.
    explicit GroundPlaces(const Site& site);

    /// @return a relay's place above a point; nothing if it has no ground, or an area forbids it
    std::optional<Candidate> At(const Vector& point) const;

    /**
     * Cut the terrain into blocks, and take from each the highest point and the one that stands
     * out most from the ground round it. Those are summits, ridges, saddles and shoulders.
     *
     * @param range metres over which links are to be measured; the blocks are sized for that work
     */
    std::vector<Candidate> Choose(double range, double effort) const;

    /// @return places at random round a point, more of them near it
    std::vector<Candidate> Scatter(const Vector& centre,
                                   double radius,
                                   size_t count,
                                   SearchRandom& random) const;

    /// @return metres along a cell of the terrain
    double GetCellSide() const;

  private:
    /// @return the square metres in which relays may stand, roughly
    double MeasureArea() const;
    /// @return metres by which a point is above the mean of a ring round it
    double GetProminence(const Vector& point, double radius) const;
    /// @return the centre of a point's cell, where summits are, if that is within half of `most`
    Vector Snap(const Vector& point, double most) const;

    /// Add the places of the block that has this corner.
    void ChooseInBlock(const Vector2D& corner, double side, std::vector<Candidate>& places) const;

    const Site& m_site;
    const Terrain& m_terrain;
    AreaRule m_areas;
};

} // namespace ns3::relay

#endif // RELAY_GROUND_PLACES_H
