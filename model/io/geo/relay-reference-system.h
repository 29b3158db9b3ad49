// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REFERENCE_SYSTEM_H
#define RELAY_REFERENCE_SYSTEM_H

#include "ns3/vector.h"

#include <array>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A coordinate reference system, with x towards the east whatever its definition says.
struct ReferenceSystem
{
    std::string wkt; //!< Its definition, of x and y alone
    std::string name;
    bool isInDegrees{false};
    double unit{1};                                 //!< Metres in a unit of x and y; 1 for degrees
    std::array<double, 4> area{-180, -90, 180, 90}; //!< Of use: west, south, east and north
};

constexpr const char* WGS84 = "EPSG:4326"; //!< For FindSystem

/**
 * @param code such as `EPSG:32632`
 * @throws InputError if there is none of that code, or the build has no GDAL
 */
ReferenceSystem FindSystem(const std::string& code);

/**
 * Change points from one system to another. One that has no counterpart becomes NaN.
 * @return false if the two are the same
 * @throws InputError if there is no way between them
 */
bool Transform(std::vector<Vector2D>& points,
               const ReferenceSystem& from,
               const ReferenceSystem& to);

} // namespace ns3::relay

#endif // RELAY_REFERENCE_SYSTEM_H
