// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SITE_PLACES_H
#define RELAY_SITE_PLACES_H

#include "relay-ground-places.h"
#include "relay-link-graph.h"
#include "relay-permitted-space.h"

#include <memory>

namespace ns3::relay
{

/// Where further relays may stand: at candidates, or else on the terrain, or else in the open.
class SitePlaces
{
  public:
    /// The problem must outlive this.
    explicit SitePlaces(const Problem& problem);

    /**
     * @param variants the kits with which each is to be measured
     * @return those with which a graph starts
     */
    std::vector<Place> Choose(double effort, size_t variants) const;

    std::unique_ptr<Places> places;
    const GroundPlaces* ground{nullptr}; //!< The same, if they are on a terrain
    double most{1};                      //!< The attenuation up to which a graph keeps links

  private:
    const Problem& m_problem;
    std::optional<PermittedSpace> m_space;
};

/// @throws InputError if some source cannot be connected, even with more places round it
void ReachEverySource(LinkGraph& graph, const GroundPlaces* ground);

} // namespace ns3::relay

#endif // RELAY_SITE_PLACES_H
