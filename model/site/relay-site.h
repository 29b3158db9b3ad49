// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SITE_H
#define RELAY_SITE_H

#include "relay-terrain.h"

#include "ns3/relay-quantity.h"
#include "ns3/vector.h"

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr uint32_t MAX_SOURCES = 100000;   //!< The most sources that a site may have
constexpr uint32_t MAX_RELAYS = 2000000;   //!< The most relays that a deployment may have
constexpr uint32_t MAX_SINKS = 10000;      //!< The most sinks that a site may have
constexpr double MAX_COORDINATE = 1e8;     //!< Metres from zero; any map projection stays within it
constexpr uint32_t MAX_CANDIDATES = 50000; //!< The most places for relays that a site may list
constexpr uint32_t MAX_BURST = 1000000;    //!< The most packets that a source may make at once
constexpr uint32_t MAX_KITS = 100;         //!< The most ways to build a relay that a site may list
constexpr double MAX_PRICE = 1e12;         //!< Of a kit or a place, in any currency

constexpr double MAX_ANTENNA_HEIGHT = 1000;                       //!< Metres above the ground
constexpr double MAINS = std::numeric_limits<double>::infinity(); //!< A supply that never runs out

/// A sensor. It hands its data, at no cost, to a relay at its own position.
struct Source
{
    std::string name;                      //!< Unique among the site's sources and sinks
    Vector position;                       //!< Metres
    double rate{0};                        //!< Packets a second
    std::optional<double> antennaHeight{}; //!< Metres above the terrain; by default the site's
    std::optional<double>
        supply{}; //!< Its relay's joules, or MAINS; by default the radio's battery
    /// Metres above the sea, of an antenna whose height PutOnTerrain is to work out
    std::optional<double> antennaElevation{};
};

/// A mains-powered collector.
struct Sink
{
    std::string name;                         //!< Unique among the site's sources and sinks
    Vector position;                          //!< Metres
    std::optional<double> antennaHeight{};    //!< Metres above the terrain; by default the site's
    std::optional<double> antennaElevation{}; //!< As a source's
};

/// Packets that a source makes at one moment.
struct TraceEntry
{
    double time{0};      //!< Seconds from the start of the run
    uint32_t source{0};  //!< Into Site::sources
    uint32_t packets{1}; //!< At most MAX_BURST
};

/// A pole, a roof or a tower on which a relay may stand.
struct Candidate
{
    std::string name; //!< A relay that stands there is named after it; may be empty
    Vector position;  //!< Metres
    std::optional<double> antennaHeight{};    //!< Metres above the terrain; by default the site's
    std::optional<double> supply{};           //!< Joules, or MAINS; by default the radio's battery
    std::optional<double> antennaElevation{}; //!< As a source's
    double price{0}; //!< Added to that of the kit of each relay there, if the site has kits
};

/// One way to build a relay. A source's or a candidate's own mast or supply overrules the kit's.
struct Kit
{
    std::string name;                      //!< Unique among the site's kits
    double price{0};                       //!< In Site::currency
    std::optional<double> antennaHeight{}; //!< Metres above the terrain; by default the site's
    std::optional<double> antennaGain{};   //!< dBi; by default the radio's
    std::optional<double> supply{};        //!< Joules, or MAINS; by default the radio's battery
    std::optional<double> harvest{};       //!< Watts that its panel gives, day and night
};

/// A relay that stands already, and how it is set. A plan keeps its name, place and equipment.
struct BuiltRelay
{
    std::string name;                       //!< Unique among sources, sinks and relays
    Vector position;                        //!< Metres. If a source is there, this is its own relay
    std::string next{};                     //!< The name of its next hop, which may be gone
    std::string backup{};                   //!< Likewise; empty if it has none
    std::optional<double> antennaHeight{};  //!< As a Relay's
    std::optional<double> supply{};         //!< Likewise
    std::optional<double> antennaGain{};    //!< Likewise
    std::optional<double> wantedMargin{};   //!< Likewise
    std::optional<double> txPowerDbm{};     //!< Towards its next hop, if that is known
    std::optional<double> backupPowerDbm{}; //!< Towards its backup
    std::optional<double> ackPowerDbm{};    //!< Towards those that send to it
    std::string kit{};                      //!< As a Relay's
    std::optional<double> harvest{};        //!< Likewise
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

/// A building or a wood, which links lose signal to. PutOnTerrain makes it count.
struct Obstacle
{
    Area area;          //!< Its footprint, whose heights do not count
    double height{0};   //!< Metres from the ground to its roof or its canopy
    bool isWood{false}; //!< Whether signals pass through it, and not over it
};

/**
 * @ingroup relay-placement
 * What is given: sensors, sinks, and where relays may stand.
 */
struct Site
{
    std::vector<Source> sources;         //!< At least one
    std::vector<Sink> sinks;             //!< At least one
    std::vector<Area> keepOut;           //!< No relay stands inside these, but a source's own
    std::vector<Area> allowed;           //!< If there are any, relays stand only within these
    std::optional<GeoPoint> origin;      //!< Where (0, 0) is, for a site that was given in degrees
    std::vector<Candidate> candidates{}; //!< If there are any, further relays stand only at these
    /// The ground, which PutOnTerrain sets. Each z is then the elevation of an antenna.
    Ptr<const Terrain> terrain{};
    double antennaHeight{2}; //!< Metres above the terrain, for nodes that have none of their own
    /// Degrees. No further relay stands on a part of the terrain that is steeper.
    std::optional<double> maxSlope{};
    std::vector<BuiltRelay> built{};   //!< Every plan has these, wherever they stand
    std::vector<Obstacle> obstacles{}; //!< Further relays stand outdoors, where that will do
    /// If there are any, each new relay gets one. List them before PutOnTerrain, which otherwise
    /// gives each source and candidate a mast of its own.
    std::vector<Kit> kits{};
    std::string currency{}; //!< Of all prices, such as `EUR`; may be empty
};

/**
 * @param site a site
 * @param position a point in its metres
 * @return where that is on Earth, if the site's origin or its terrain tells
 */
std::optional<GeoPoint> GetPlace(const Site& site, const Vector& position);

/**
 * @param site the site to check
 * @throws InputError unless the site can be planned
 */
void Validate(const Site& site);

} // namespace ns3::relay

#endif // RELAY_SITE_H
