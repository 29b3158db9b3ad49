// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SITE_H
#define RELAY_SITE_H

#include "ns3/relay-quantity.h"
#include "ns3/vector.h"

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr uint32_t MAX_SOURCES = 100000; //!< The most sources that a site may have
constexpr uint32_t MAX_RELAYS = 2000000; //!< The most relays that a deployment may have
constexpr uint32_t MAX_SINKS = 10000;    //!< The most sinks that a site may have
constexpr double MAX_COORDINATE = 1e8;   //!< Metres from zero; any map projection stays within it

/// A sensor. It hands its data, at no cost, to a relay at its own position.
struct Source
{
    std::string name; //!< Unique among the site's sources and sinks
    Vector position;  //!< Metres
    double rate{0};   //!< Packets a second
};

/// A mains-powered collector.
struct Sink
{
    std::string name; //!< Unique among the site's sources and sinks
    Vector position;  //!< Metres
};

/// A polygon with holes, extruded between two heights. Rings are open and may run either way.
struct Area
{
    std::string name;                                           //!< For messages; may be empty
    std::vector<Vector2D> outline;                              //!< Metres
    std::vector<std::vector<Vector2D>> holes;                   //!< Metres
    double minHeight{-std::numeric_limits<double>::infinity()}; //!< Lowest z
    double maxHeight{std::numeric_limits<double>::infinity()};  //!< Highest z
};

/// A place on the WGS 84 ellipsoid.
struct GeoPoint
{
    double latitude{0};  //!< Degrees north
    double longitude{0}; //!< Degrees east
};

/**
 * @ingroup relay-placement
 * What is given: sensors, sinks, and where relays may stand.
 */
struct Site
{
    std::vector<Source> sources;    //!< At least one
    std::vector<Sink> sinks;        //!< At least one
    std::vector<Area> keepOut;      //!< No relay stands inside these, but a source's own
    std::vector<Area> allowed;      //!< If there are any, relays stand only within these
    std::optional<GeoPoint> origin; //!< Where (0, 0) is, for a site that was given in degrees
};

/**
 * @param site the site to check
 * @throws InputError unless the site can be planned
 */
void Validate(const Site& site);

} // namespace ns3::relay

#endif // RELAY_SITE_H
