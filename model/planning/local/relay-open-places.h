// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OPEN_PLACES_H
#define RELAY_OPEN_PLACES_H

#include "relay-moves.h"
#include "relay-permitted-space.h"

namespace ns3::relay
{

/// Every point at which a site's areas let a relay stand.
class OpenPlaces : public Places
{
  public:
    /// The arguments must outlive this.
    OpenPlaces(const PermittedSpace& space, const Equipment& equipment)
        : m_space(space),
          m_equipment(equipment)
    {
    }

    std::optional<Place> FindNear(const Vector& point, SearchRandom& /* random */) const override
    {
        return m_space.Permits(ToPoint(point)) ? std::optional(m_equipment.Fit({point}))
                                               : std::nullopt;
    }

    double GetWork() const override
    {
        return m_space.IsOpen() ? 0 : 250;
    }

  private:
    const PermittedSpace& m_space;
    const Equipment& m_equipment;
};

} // namespace ns3::relay

#endif // RELAY_OPEN_PLACES_H
