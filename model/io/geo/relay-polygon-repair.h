// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_POLYGON_REPAIR_H
#define RELAY_POLYGON_REPAIR_H

#include "ns3/relay-site.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/**
 * Remove what does not change the ground that a ring encloses: repeated corners, the closing one,
 * and spikes, where the ring runs out and back along one line.
 *
 * @param [in,out] ring the corners
 * @param tolerance within which a corner repeats the one before it
 * @return whether it had a spike
 */
bool TidyRing(std::vector<Vector2D>& ring, double tolerance = 0);

/// @return why the area's tidy rings do not make a valid polygon; empty if they do
std::string FindPolygonFault(const Area& area);

/**
 * Cut an outline where it crosses or touches itself. Each loop becomes an area, but a loop inside
 * another is a hole if it runs the other way, and adds nothing if it runs the same way.
 *
 * @param area an area with tidy rings
 * @return valid areas that cover the same ground, or nothing if this does not repair it
 */
std::optional<std::vector<Area>> Untangle(const Area& area);

} // namespace ns3::relay

#endif // RELAY_POLYGON_REPAIR_H
