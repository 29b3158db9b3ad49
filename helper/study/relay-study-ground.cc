// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-ground.h"

#include "relay-bounds.h"
#include "relay-projection.h"
#include "relay-raster.h"
#include "relay-reference-system.h"
#include "relay-study-keep.h"
#include "relay-study-kits.h"
#include "relay-study-links.h"
#include "relay-system-sense.h"
#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-ground-loss.h"
#include "ns3/relay-site-io.h"
#include "ns3/relay-terrain-reader.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <cmath>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr double LEAST_MARGIN = 300; //!< Metres of ground to read round the nodes
constexpr double MOST_MARGIN = 5000; //!< Unless the site is so large as to need more
constexpr double TALLEST_POLE = 100; //!< Metres; heights above this are elevations

template <typename Node>
bool
AnyHasMast(const std::vector<Node>& nodes)
{
    return std::any_of(nodes.begin(), nodes.end(), [](const Node& node) {
        return node.antennaHeight || node.antennaElevation;
    });
}

void
NoteIgnoredGround(const InputRequest& request, StudyInput& input)
{
    const Site& site = input.site;
    const Bounds bounds = GetBounds(site);
    const bool hasMasts =
        AnyHasMast(site.sources) || AnyHasMast(site.sinks) || AnyHasMast(site.candidates);
    // Heights that start near zero, in metres, are those of a building or a bridge.
    const bool hasElevations = site.origin ? bounds.low.z != 0 || bounds.high.z != 0
                                           : bounds.high.z > TALLEST_POLE ||
                                                 (bounds.GetSize().z > 0 && site.allowed.empty());
    if (hasElevations || hasMasts)
    {
        input.findings.Add(
            {FindingKind::ASSUMPTION,
             std::string("This ignored the ground") + (hasMasts ? " and the antenna heights" : "") +
                 ": links are straight lines between the given heights, so a hill may block one" +
                 (site.candidates.empty() && !input.given
                      ? ", and a relay may be underground or in the air"
                      : "") +
                 ". Outdoors, give an elevation model with --terrain, and any buildings and woods "
                 "with --obstacles."});
    }
    Bounds candidates;
    candidates.AddAll(site.candidates);
    if (candidates.low.z == 0 && candidates.high.z == 0 && bounds.low.z > TALLEST_POLE)
    {
        throw InputError(*request.candidates +
                         ": it has no heights, and the site has elevations; add a column for them, "
                         "or give --terrain");
    }
}

/// Give a site in a projection's metres an origin, as if it had been in degrees.
void
PutOnEarth(const ReferenceSystem& system, StudyInput& input)
{
    Site& site = input.site;
    if (site.origin)
    {
        const auto usesIt = [](const std::string& line) {
            return ContainsAny(line, {"taken to be in"});
        };
        if (std::none_of(input.descriptions.begin(), input.descriptions.end(), usesIt))
        {
            input.findings.Add({FindingKind::UNUSED_SETTING,
                                "--crs has no effect on a site in degrees, which are taken to "
                                "be on WGS 84, or on a file that states its own system."});
        }
        return;
    }
    if (system.isInDegrees)
    {
        throw InputError("--crs names a system in degrees, but the site's x and y are lengths; "
                         "name its projection or, if they are degrees, say --units=deg");
    }
    std::vector<std::pair<double*, double*>> points;
    const auto addAll = [&points](auto& nodes) {
        for (auto& node : nodes)
        {
            points.emplace_back(&node.position.x, &node.position.y);
        }
    };
    const auto addRing = [&points](std::vector<Vector2D>& ring) {
        for (Vector2D& corner : ring)
        {
            points.emplace_back(&corner.x, &corner.y);
        }
    };
    addAll(site.sinks);
    addAll(site.sources);
    const size_t nodes = points.size();
    addAll(site.candidates);
    addAll(site.built);
    if (input.given)
    {
        addAll(input.given->relays);
    }
    const auto addArea = [&addRing](Area& area) {
        addRing(area.outline);
        std::for_each(area.holes.begin(), area.holes.end(), addRing);
    };
    std::for_each(site.keepOut.begin(), site.keepOut.end(), addArea);
    std::for_each(site.allowed.begin(), site.allowed.end(), addArea);
    for (Obstacle& obstacle : site.obstacles)
    {
        addArea(obstacle.area);
    }
    std::vector<Vector2D> degrees;
    degrees.reserve(points.size());
    for (const auto& [x, y] : points)
    {
        degrees.emplace_back(*x / system.unit, *y / system.unit);
    }
    Transform(degrees, system, FindSystem(WGS84));
    std::vector<GeoPoint> places;
    for (const Vector2D& point : degrees)
    {
        if (std::isnan(point.x))
        {
            throw InputError("--crs: the site's x and y do not fit " + Quote(system.name) +
                             "; check the code, and --units");
        }
        places.push_back({point.y, point.x});
    }
    site.origin = FindMiddle({places.begin(), places.begin() + nodes});
    for (size_t i = 0; i < points.size(); ++i)
    {
        const Vector2D local = Project(*site.origin, places[i]);
        *points[i].first = local.x;
        *points[i].second = local.y;
    }
    if (input.given)
    {
        input.given->site = site;
    }
    input.descriptions.push_back("In " + Quote(system.name) + ", the site is at latitude " +
                                 FormatExact(site.origin->latitude) + ", longitude " +
                                 FormatExact(site.origin->longitude) +
                                 "; the plan's x and y are true metres from there");
}

/// Take the heights of a site's nodes for their masts, if they can be, and else forget them.
void
LevelNodes(Deployment& nodes, Findings& findings)
{
    Site& site = nodes.site;
    Bounds bounds = GetBounds(site);
    bounds.AddAll(site.candidates);
    const bool areMasts = !site.origin && bounds.low.z >= 0 && bounds.high.z <= TALLEST_POLE;
    bool isIgnored = false;
    bool isTaken = false;
    const auto level = [&](auto& node) {
        if (const double z = std::exchange(node.position.z, 0); z != 0 && z != node.antennaHeight)
        {
            (areMasts && !node.antennaHeight ? isTaken : isIgnored) = true;
            node.antennaHeight = areMasts ? node.antennaHeight.value_or(z) : node.antennaHeight;
        }
    };
    const auto levelListed = [&](auto& node) {
        isIgnored |= std::exchange(node.antennaElevation, std::nullopt).has_value();
        level(node);
    };
    std::for_each(site.sinks.begin(), site.sinks.end(), levelListed);
    std::for_each(site.sources.begin(), site.sources.end(), levelListed);
    std::for_each(site.candidates.begin(), site.candidates.end(), levelListed);
    std::for_each(site.built.begin(), site.built.end(), level);
    std::for_each(nodes.relays.begin(), nodes.relays.end(), level);
    if (isIgnored || isTaken)
    {
        findings.Add({FindingKind::ASSUMPTION,
                      std::string("Without --terrain the obstacles stand on level ground, and ") +
                          (isTaken ? "a node's z was taken as its height above that."
                                   : "the nodes' elevations were ignored.")});
    }
}

/// @return level ground under some nodes, with room to go round what stands between them
Ptr<const Terrain>
MakeLevelGround(const Deployment& nodes)
{
    Bounds bounds = GetBounds(nodes.site);
    bounds.AddAll(nodes.site.candidates);
    bounds.AddAll(nodes.site.built);
    bounds.AddAll(nodes.relays);
    // More room would only spread the places that are tried more thinly.
    const Bounds inner = bounds;
    const double most = inner.GetSize().GetLength();
    for (const Obstacle& obstacle : nodes.site.obstacles)
    {
        Bounds box;
        for (const Vector2D& corner : obstacle.area.outline)
        {
            box.Add({std::clamp(corner.x, inner.low.x - most, inner.high.x + most),
                     std::clamp(corner.y, inner.low.y - most, inner.high.y + most),
                     0});
        }
        if (box.low.x <= inner.high.x && box.high.x >= inner.low.x && box.low.y <= inner.high.y &&
            box.high.y >= inner.low.y)
        {
            bounds.Add(box.low);
            bounds.Add(box.high);
        }
    }
    return Terrain::MakeLevel({bounds.low.x - LEAST_MARGIN, bounds.low.y - LEAST_MARGIN},
                              {bounds.high.x + LEAST_MARGIN, bounds.high.y + LEAST_MARGIN});
}

/// Put the site on Earth if it must be, and join the built relays to it.
/// @return the reference system of the metres that the user gives, if it is known
std::optional<ReferenceSystem>
SettleFrame(const InputRequest& request, const ReadOptions& options, StudyInput& input)
{
    const bool hasTerrain = !request.terrain.empty();
    const bool isNamed = options.crs != ReadOptions().crs;
    auto system = isNamed ? FindSystem(options.crs)
                  : hasTerrain && !input.site.origin
                      ? OpenRasters(request.terrain.front()).front().system
                      : std::nullopt;
    // Hops and ranges are measured in x and y, which must then be true metres.
    const Vector sink = input.site.sinks.front().position;
    if (system && (!hasTerrain ||
                   (!input.site.origin && !system->isInDegrees &&
                    (!DoubtScale(*system, {sink.x / system->unit, sink.y / system->unit}).empty() ||
                     (input.kept && input.kept->origin)))))
    {
        PutOnEarth(*system, input);
    }
    if (input.kept)
    {
        AddBuiltRelays(request, input);
    }
    return system;
}

} // namespace

void
AddGround(const InputRequest& request,
          const ReadOptions& options,
          const std::string& equipmentFault,
          StudyInput& input)
{
    if (!equipmentFault.empty())
    {
        // A file that release 1.0.0 read, with the flags that it had, must still open.
        if (request.HasGround() || request.candidates)
        {
            throw InputError(equipmentFault);
        }
        input.findings.Add({FindingKind::ASSUMPTION,
                            "The columns antennaHeight and supply were ignored, because of " +
                                equipmentFault + "."});
    }
    if (request.candidates)
    {
        AddCandidates(request, options, input);
    }
    if (!request.HasGround() && !request.links)
    {
        NoteIgnoredGround(request, input);
    }
    const std::vector<Vector> ends = ProjectEnds(SettleFrame(request, options, input), input);
    if (!request.HasGround())
    {
        return;
    }
    Deployment nodes = input.given.value_or(Deployment{input.site, {}, {}});
    nodes.site.antennaHeight = request.antennaHeight.value_or(nodes.site.antennaHeight);
    const auto isBare = [](const auto& node) { return !node.antennaHeight; };
    if (input.given && request.antennaHeight &&
        std::none_of(nodes.relays.begin(), nodes.relays.end(), isBare))
    {
        input.findings.Add({FindingKind::UNUSED_SETTING,
                            "--antennaHeight has no effect on relays that have their own; "
                            "change the plan's column antennaHeight."});
    }
    Deployment covered = nodes;
    for (const Vector& end : ends)
    {
        covered.relays.push_back({"", end, {}, {}});
    }
    const double margin = std::clamp(input.radio.maxRange, LEAST_MARGIN, MOST_MARGIN);
    Ptr<const Terrain> terrain;
    if (request.terrain.empty())
    {
        LevelNodes(nodes, input.findings);
        terrain = MakeLevelGround(covered);
    }
    else
    {
        const TerrainFile file =
            ReadTerrain(request.terrain,
                        covered,
                        {options.crs, request.terrainUnit, margin, request.waterLevel});
        input.descriptions.push_back(file.description);
        terrain = file.terrain;
    }
    Within([&] { return request.terrain.empty() ? "" : boost::join(request.terrain, ";") + ": "; },
           [&] {
               input.findings.Add(FindingKind::ASSUMPTION,
                                  PutOnTerrain(terrain, nodes, input.radio));
           });
    nodes.site.maxSlope = request.maxSlope;
    input.site = nodes.site;
    if (input.given)
    {
        input.given = std::move(nodes);
    }
}

} // namespace ns3::relay
