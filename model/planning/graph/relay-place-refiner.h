// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLACE_REFINER_H
#define RELAY_PLACE_REFINER_H

#include "relay-ground-places.h"
#include "relay-link-graph.h"

namespace ns3::relay
{

/// What moving relays off the grid is for.
enum class Aim
{
    MARGIN,   //!< Shorter links, the longest above all
    LIFETIME, //!< Lower drains, the hottest above all
};

/// Moves the further relays of a deployment over the ground, a small random step at a time.
class PlaceRefiner
{
  public:
    /// The arguments must outlive this. The model must have no schedule to price.
    PlaceRefiner(const LinkGraph& graph, const GroundPlaces& ground, const LoadModel& model);

    /**
     * No link grows past the range, or past the longest for Aim::MARGIN, unless it was so before.
     *
     * @param movable the relays that may move
     * @param lifetime seconds that no relay's life falls below, unless it was so before
     * @param steps for each relay
     */
    void Refine(Deployment& deployment,
                const std::vector<uint32_t>& movable,
                Aim aim,
                double lifetime,
                int steps);

    /// @return the steps taken so far, roughly in nanoseconds
    double GetWork() const;

  private:
    class Run;

    const LinkGraph& m_graph;
    const GroundPlaces& m_ground;
    const LoadModel& m_model;
    SearchRandom m_random{302};
    double m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_PLACE_REFINER_H
