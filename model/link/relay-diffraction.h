// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DIFFRACTION_H
#define RELAY_DIFFRACTION_H

#include "ns3/vector.h"

#include <vector>

namespace ns3::relay
{

constexpr double EFFECTIVE_EARTH_RADIUS = 8500e3; //!< Metres; the air bends rays round the true one

/// The ground between two antennas, in metres.
struct PathProfile
{
    std::vector<double> distances;   //!< From the first antenna, ascending from 0; three or more
    std::vector<double> heights;     //!< The ground's elevation at each
    double first{0};                 //!< The elevation of the first antenna, above its ground
    double last{0};                  //!< That of the other
    std::vector<Vector2D> clutter{}; //!< The distances and elevations of roofs, in any order
};

/// @return the dB that a knife edge costs, by how far it reaches into the path, as the parameter nu
double GetKnifeEdgeLoss(double nu);

/**
 * @param frequency hertz
 * @param radius the Earth's effective one, in metres
 * @return the dB above free space, by the delta-Bullington method of Recommendation ITU-R P.1812,
 *         over land and with vertical polarisation
 */
double GetDiffractionLoss(const PathProfile& path,
                          double frequency,
                          double radius = EFFECTIVE_EARTH_RADIUS);

} // namespace ns3::relay

#endif // RELAY_DIFFRACTION_H
