// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SYSTEM_SENSE_H
#define RELAY_SYSTEM_SENSE_H

#include "relay-reference-system.h"

#include <functional>

namespace ns3::relay
{

// Whether positions, in the unit of a reference system, make sense in it.

/// @return whether they lie in or near its area of use
bool FitsAreaOfUse(const ReferenceSystem& system, const std::vector<Vector2D>& points);

/**
 * @param name gives that of a point, for messages
 * @param onSwap the remedy if x and y are the wrong way round
 * @return a warning if some lie outside its area of use, as a grid is often used somewhat beyond it
 * @throws InputError if they would fit with x and y swapped, or lie far outside
 */
std::string CheckAreaOfUse(const ReferenceSystem& system,
                           const std::vector<Vector2D>& points,
                           const std::function<std::string(size_t)>& name,
                           const std::string& onSwap);

/// @return a warning if its metres at a point are not true ones, as in Mercator's projection
std::string DoubtScale(const ReferenceSystem& system, const Vector2D& point);

} // namespace ns3::relay

#endif // RELAY_SYSTEM_SENSE_H
