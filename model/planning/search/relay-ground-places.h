// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GROUND_PLACES_H
#define RELAY_GROUND_PLACES_H

#include "relay-area-rule.h"
#include "relay-moves.h"
#include "relay-obstacle-index.h"

#include <optional>
#include <vector>

namespace ns3::relay
{

/// Where relays may stand on a site's terrain, when no candidates are given.
class GroundPlaces : public Places
{
  public:
    /// The problem's site must have a terrain, and outlive this.
    explicit GroundPlaces(const Problem& problem);

    std::optional<Place> FindNear(const Vector& point, SearchRandom& random) const override;
    double GetWork() const override;

    /// @return a relay's place above a point; nothing if it has no ground, is indoors, or an area
    /// forbids it
    std::optional<Place> At(const Vector& point, bool mayBeIndoors = false) const;

    /**
     * Cut the terrain into blocks, and take from each the highest point and the one that stands
     * out most from the ground round it. Those are summits, ridges, saddles and shoulders.
     * Most relays link to a source or a sink, often from a small patch. So take also the points
     * that reach some set of those which the others do not.
     *
     * @param range metres over which links are to be measured; the blocks are sized for that work
     * @param variants the kits with which each place is to be measured
     */
    std::vector<Place> Choose(double range, double effort, size_t variants) const;

    /// @return places at random round a point, more of them near it
    std::vector<Place> Scatter(const Vector& centre,
                               double radius,
                               size_t count,
                               SearchRandom& random,
                               bool mayBeIndoors = false) const;

    /// @return metres along a cell of the terrain
    double GetCellSide() const;

  private:
    /// @return the square metres in which relays may stand, roughly
    double MeasureArea() const;
    /// @return metres by which a point is above the mean of a ring round it
    double GetProminence(const Vector& point, double radius) const;
    /// @return the centre of a point's cell, where summits are, if that is within half of `most`
    Vector Snap(const Vector& point, double most) const;

    /// @return the places on a fine grid over the block that has this corner
    std::vector<Place> Sample(const Vector2D& corner, double side) const;
    /// Add the best of a block's samples, of which there are some.
    void ChooseInBlock(const std::vector<Place>& samples,
                       double side,
                       const std::vector<Place>& terminals,
                       std::vector<Place>& places) const;

    const Site& m_site;
    const Terrain& m_terrain;
    const LinkModel& m_links;
    AreaRule m_areas;
    ObstacleIndex m_obstacles;
    const Equipment& m_equipment;
};

} // namespace ns3::relay

#endif // RELAY_GROUND_PLACES_H
