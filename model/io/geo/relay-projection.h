// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PROJECTION_H
#define RELAY_PROJECTION_H

#include "ns3/relay-site.h"

#include <optional>
#include <string>
#include <vector>

// Degrees on WGS 84 to and from a site's metres: x east, y north, azimuthal equidistant about the
// origin. That projection has no trouble at the poles or the date line.

namespace ns3::relay
{

/// Metres from the origin within which a distance is stretched by less than 0.03%.
constexpr double MAX_PROJECTED_RADIUS = 250e3;

/// @return the place in the site's metres
Vector2D Project(GeoPoint origin, GeoPoint place);

/// @return the place in degrees, with a longitude from -180 to 180
GeoPoint Unproject(GeoPoint origin, double x, double y);

/// @return metres between two places along the ellipsoid
double GetDistance(GeoPoint from, GeoPoint to);

/// @return whether the latitude is within 90 degrees and the longitude from -180 to 360
bool IsOnEarth(GeoPoint place);

/// @return a place amid the given ones, which a few stray ones do not move far
GeoPoint FindMiddle(const std::vector<GeoPoint>& places);

/// @return the median of one or more values
double GetMedian(std::vector<double> values);

/// An angle as it was written.
struct Angle
{
    double degrees{0};       //!< Negative to the south and west
    bool isLatitude{false};  //!< Whether it was marked N or S
    bool isLongitude{false}; //!< Whether it was marked E or W
};

/// @return an angle such as `-17.224`, `17.224 W` or `17°13'26.4"W`
std::optional<Angle> ToAngle(const std::string& text);

} // namespace ns3::relay

#endif // RELAY_PROJECTION_H
