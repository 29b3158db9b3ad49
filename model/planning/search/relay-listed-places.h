// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LISTED_PLACES_H
#define RELAY_LISTED_PLACES_H

#include "relay-moves.h"
#include "relay-point-index.h"

namespace ns3::relay
{

/// The site's candidates at which its areas let a relay stand.
class ListedPlaces : public Places
{
  public:
    /// The problem must outlive this.
    explicit ListedPlaces(const Problem& problem);

    std::optional<Place> FindNear(const Vector& point, SearchRandom& random) const override;
    double GetWork() const override;

    /// @return them all, each with the vertex that it gets in a LinkGraph of these
    const std::vector<Place>& GetAll() const;

  private:
    std::vector<Place> m_places;
    PointIndex m_index;
};

} // namespace ns3::relay

#endif // RELAY_LISTED_PLACES_H
