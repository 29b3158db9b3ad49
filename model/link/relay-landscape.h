// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LANDSCAPE_H
#define RELAY_LANDSCAPE_H

#include "relay-obstacle-index.h"
#include "relay-radio-profile.h"

#include <cmath>

namespace ns3::relay
{

/// @return the dB that so many metres of empty space cost
double GetFreeSpaceLoss(double distance, double frequency);

/// What a link loses, in dB.
struct LossParts
{
    double law{0};         //!< By the radio's distance law
    double freeSpace{0};   //!< Without any ground
    double diffraction{0}; //!< What the ground and the buildings add to free space
    double walls{0};       //!< Of the buildings that its antennas are in
    double woods{0};       //!< Below their canopy
    bool hasGround{false}; //!< Whether free space and diffraction count

    /// @param hasFloor whether the ground may never make a link better than the distance law
    double GetTotal(bool hasFloor = true) const
    {
        return (hasGround ? std::fmax(hasFloor ? law : 0, freeSpace + diffraction) : law) + walls +
               woods;
    }
};

/// How to measure a link.
struct Question
{
    double most{INFINITY};   //!< dB past which the parts do not matter, and may be infinite
    bool isBothWays{true};   //!< Whether to take the worse direction
    bool hasFloor{true};     //!< As LossParts::GetTotal will be asked
    bool hasBuildings{true}; //!< Whether their roofs count
};

/// The ground of a site and what stands on it, as a radio's signal meets them. Any number of
/// threads may ask at once.
class Landscape
{
  public:
    /// Without a terrain, links follow the distance law alone.
    Landscape(Ptr<const Terrain> terrain,
              const std::vector<Obstacle>& obstacles,
              const RadioProfile& radio);

    /// @return parts whose total is infinite if an antenna is not above known ground, or the way
    /// has ground with no data
    LossParts Measure(const Vector& from, const Vector& to, const Question& question = {}) const;

    /// @return metres beyond which every link loses more
    double GetReach(double loss, bool hasFloor = true) const;

    /// @return metres from the ground to an antenna; without a terrain, its z
    double GetMast(const Vector& antenna) const;

    bool HasGround() const
    {
        return m_terrain != nullptr;
    }

    const ObstacleIndex& GetObstacles() const
    {
        return m_obstacles;
    }

  private:
    Ptr<const Terrain> m_terrain;
    ObstacleIndex m_obstacles;
    DistanceLaw m_law;
    double m_frequency; //!< Hertz
    double m_wall;      //!< dB
    uint64_t m_number;  //!< Tells it from all others, which its address would not
};

} // namespace ns3::relay

#endif // RELAY_LANDSCAPE_H
