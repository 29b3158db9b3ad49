// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-validation.h"

#include "relay-node-error.h"
#include "relay-site.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace ns3::relay
{

namespace
{

bool
IsCoordinate(double value)
{
    return std::abs(value) <= MAX_COORDINATE;
}

bool
IsRing(const std::vector<Vector2D>& ring)
{
    return ring.size() >= 3 && std::all_of(ring.begin(), ring.end(), [](const Vector2D& corner) {
               return IsCoordinate(corner.x) && IsCoordinate(corner.y);
           });
}

void
ValidateAreas(const std::vector<Area>& areas, const std::string& kind)
{
    for (size_t i = 0; i < areas.size(); ++i)
    {
        const Area& area = areas[i];
        const auto fail = [&](const std::string& cause) {
            return InputError(kind + " area " +
                              (area.name.empty() ? std::to_string(i + 1) : Quote(area.name)) +
                              cause);
        };
        if (!IsRing(area.outline) || !std::all_of(area.holes.begin(), area.holes.end(), IsRing))
        {
            throw fail(" needs three or more corners, with finite coordinates, in each ring");
        }
        if (!(area.minHeight <= area.maxHeight))
        {
            throw fail(" needs a minHeight that is not above its maxHeight");
        }
    }
}

void
ValidateObstacles(const std::vector<Obstacle>& obstacles)
{
    std::vector<Area> areas;
    for (const Obstacle& obstacle : obstacles)
    {
        areas.push_back(obstacle.area);
        if (!(obstacle.height > 0 && obstacle.height <= MAX_ANTENNA_HEIGHT))
        {
            throw InputError("obstacle " + std::to_string(areas.size()) +
                             " needs a height above 0 and at most " +
                             FormatNumber(MAX_ANTENNA_HEIGHT) + " m");
        }
    }
    ValidateAreas(areas, "obstacle");
}

void
ValidateNode(const std::string& role,
             const std::string& name,
             const Vector& position,
             std::unordered_set<std::string_view>& names)
{
    if (name.empty())
    {
        throw InputError("a " + role + " has no name");
    }
    if (!names.insert(name).second)
    {
        throw NodeError(name, "the name " + Quote(name) + " is used twice");
    }
    if (!IsCoordinate(position.x) || !IsCoordinate(position.y) || !IsCoordinate(position.z))
    {
        throw NodeError(name,
                        role + " " + Quote(name) + " needs coordinates within " +
                            FormatNumber(MAX_COORDINATE / 1000) + " km of zero");
    }
}

void
ValidateDecibels(const std::string& name,
                 const std::string& what,
                 std::optional<double> value,
                 double least,
                 double most)
{
    if (value && !(*value >= least && *value <= most))
    {
        throw NodeError(name,
                        "the " + what + " of " + Quote(name) + " must be from " +
                            FormatNumber(least) + " to " + FormatNumber(most) + " dB");
    }
}

void
ValidateEquipment(const std::string& name,
                  std::optional<double> antennaHeight,
                  std::optional<double> supply = std::nullopt)
{
    if (antennaHeight && !(*antennaHeight > 0 && *antennaHeight <= MAX_ANTENNA_HEIGHT))
    {
        throw NodeError(name,
                        "the antenna of " + Quote(name) + " must be above the ground, by at most " +
                            FormatNumber(MAX_ANTENNA_HEIGHT) + " m");
    }
    if (supply && !(*supply > 0 && (*supply <= 1e30 || *supply == MAINS)))
    {
        throw NodeError(name,
                        "the supply of " + Quote(name) + " must be mains, or an energy above zero");
    }
}

void
ValidatePrice(const std::string& name, std::optional<double> price)
{
    if (price && !(*price >= 0 && *price <= MAX_PRICE))
    {
        throw NodeError(name,
                        "the price of " + Quote(name) + " must be from 0 to " +
                            FormatNumber(MAX_PRICE));
    }
}

/// Check what a kit, or any relay, may have.
template <typename Equipped>
void
ValidateParts(const Equipped& equipped)
{
    const std::string& name = equipped.name;
    ValidateEquipment(name, equipped.antennaHeight, equipped.supply);
    ValidateDecibels(name, "antennaGain", equipped.antennaGain, -30, 30);
    if (equipped.harvest && !(*equipped.harvest >= 0 && std::isfinite(*equipped.harvest)))
    {
        throw NodeError(name, "the harvest of " + Quote(name) + " must be a power of zero or more");
    }
}

void
ValidateCandidates(const std::vector<Candidate>& candidates)
{
    if (candidates.size() > MAX_CANDIDATES)
    {
        throw InputError("a site may have at most " + CountOf(MAX_CANDIDATES, "candidate"));
    }
    for (const auto& [name, at, antennaHeight, supply, antennaElevation, price] : candidates)
    {
        if (!IsCoordinate(at.x) || !IsCoordinate(at.y) || !IsCoordinate(at.z))
        {
            throw InputError("candidate " + Quote(name) + " needs finite coordinates");
        }
        ValidateEquipment(name, antennaHeight, supply);
        ValidatePrice(name, price);
    }
}

void
ValidateHops(const Deployment& deployment)
{
    const auto exists = [&](Hop hop) {
        return hop.index < (hop.toSink ? deployment.site.sinks.size() : deployment.relays.size());
    };
    for (const Relay& relay : deployment.relays)
    {
        if (!exists(relay.next) || (relay.backup && !exists(*relay.backup)))
        {
            throw NodeError(relay.name,
                            "relay " + Quote(relay.name) + " sends to a node that does not exist");
        }
    }
}

[[noreturn]] void
RefuseLoop(const std::vector<Relay>& relays, uint32_t start)
{
    constexpr size_t mostShown = 6;
    std::string loop = Quote(relays[start].name);
    uint32_t at = relays[start].next.index;
    for (size_t shown = 1; at != start && shown < mostShown; ++shown, at = relays[at].next.index)
    {
        loop += " -> " + Quote(relays[at].name);
    }
    throw NodeError(relays[start].name,
                    "the route " + loop + (at == start ? "" : " -> ...") + " -> " +
                        Quote(relays[start].name) +
                        " is a loop; change a next hop so that it reaches a sink");
}

/// @return the relays, each before its next hop
std::vector<uint32_t>
SortFromLeaves(const std::vector<Relay>& relays)
{
    std::vector<uint32_t> children(relays.size(), 0);
    for (const auto& relay : relays)
    {
        if (!relay.next.toSink)
        {
            ++children[relay.next.index];
        }
    }
    std::vector<uint32_t> order;
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        if (children[i] == 0)
        {
            order.push_back(i);
        }
    }
    for (size_t i = 0; i < order.size(); ++i)
    {
        const Hop next = relays[order[i]].next;
        if (!next.toSink && --children[next.index] == 0)
        {
            order.push_back(next.index);
        }
    }
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        if (children[i] > 0)
        {
            RefuseLoop(relays, i);
        }
    }
    return order;
}

void
ValidateBackups(const std::vector<Relay>& relays)
{
    // In a depth-first numbering, the relays that send through one have the numbers after its own.
    const std::vector<uint32_t> order = SortFromLeaves(relays);
    std::vector<uint32_t> size(relays.size(), 1);
    std::vector<uint32_t> number(relays.size(), 0);
    uint32_t numbered = 0;
    for (const uint32_t i : order)
    {
        uint32_t& taken = relays[i].next.toSink ? numbered : size[relays[i].next.index];
        number[i] = taken;
        taken += size[i];
    }
    for (auto i = order.rbegin(); i != order.rend(); ++i)
    {
        number[*i] += relays[*i].next.toSink ? 0 : number[relays[*i].next.index];
    }
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        const auto& backup = relays[i].backup;
        if (backup && backup->toSink == relays[i].next.toSink &&
            backup->index == relays[i].next.index)
        {
            throw NodeError(relays[i].name,
                            "relay " + Quote(relays[i].name) +
                                " has its next hop as its backup; name another node, or none");
        }
        if (backup && !backup->toSink && number[backup->index] >= number[i] &&
            number[backup->index] < number[i] + size[i])
        {
            throw NodeError(relays[i].name,
                            "the backup " + Quote(relays[backup->index].name) + " of relay " +
                                Quote(relays[i].name) +
                                " sends through that relay, which makes a loop; name another");
        }
    }
}

void
ValidateHosts(const Deployment& deployment)
{
    if (deployment.hosts.size() != deployment.site.sources.size())
    {
        throw InputError("a deployment needs one host for each source");
    }
    for (size_t i = 0; i < deployment.hosts.size(); ++i)
    {
        const Source& source = deployment.site.sources[i];
        if (deployment.hosts[i] >= deployment.relays.size())
        {
            throw NodeError(source.name, "source " + Quote(source.name) + " has no relay");
        }
        const Relay& host = deployment.relays[deployment.hosts[i]];
        Vector way = host.position - source.position;
        // A source that has no mast of its own is on its relay's.
        way.z = deployment.site.terrain && !source.antennaHeight ? 0 : way.z;
        if (const double gap = way.GetLength(); gap > AT_SOURCE)
        {
            throw NodeError(source.name,
                            "source " + Quote(source.name) + " is " + FormatNumber(gap) +
                                " m from its own relay " + Quote(host.name) +
                                "; give both the same position");
        }
    }
}

/// A source that states its equipment must have that of the built relay at its place.
void
ValidateBuiltHosts(const Site& site)
{
    for (size_t i = 0; !site.built.empty() && i < site.sources.size(); ++i)
    {
        const Source& source = site.sources[i];
        bool isDoubted = false;
        bool isHosted = false;
        for (const BuiltRelay& relay : site.built)
        {
            const Vector way = relay.position - source.position;
            const bool isThere = std::abs(way.x) <= AT_SOURCE && std::abs(way.y) <= AT_SOURCE &&
                                 (site.terrain || std::abs(way.z) <= AT_SOURCE);
            const bool agrees =
                (!source.supply || !relay.supply || source.supply == relay.supply) &&
                (!source.antennaHeight || !relay.antennaHeight ||
                 source.antennaHeight == relay.antennaHeight);
            isHosted = isHosted || (isThere && agrees);
            isDoubted = isDoubted || isThere;
        }
        if (isDoubted && !isHosted)
        {
            throw NodeError(source.name,
                            "source " + Quote(source.name) +
                                " and the built relay at its place differ in their antennaHeight "
                                "or supply; give both the same");
        }
    }
}

template <typename AnyRelay>
void
ValidateRelays(const std::vector<AnyRelay>& relays, std::unordered_set<std::string_view>& names)
{
    for (const auto& relay : relays)
    {
        ValidateNode("relay", relay.name, relay.position, names);
        ValidateParts(relay);
        ValidateDecibels(relay.name, "wantedMargin", relay.wantedMargin, 0, MAX_WANTED_MARGIN);
    }
}

} // namespace

void
ValidateKits(const std::vector<Kit>& kits)
{
    CheckLimit(kits.size(), MAX_KITS, "kit");
    std::unordered_set<std::string_view> names;
    for (const Kit& kit : kits)
    {
        ValidateNode("kit", kit.name, {}, names);
        ValidatePrice(kit.name, kit.price);
        ValidateParts(kit);
    }
}

void
Validate(const Site& site)
{
    if (site.sources.empty() || site.sinks.empty())
    {
        throw InputError("a site needs at least one source and one sink");
    }
    if (site.sources.size() > MAX_SOURCES || site.sinks.size() > MAX_SINKS)
    {
        throw InputError("a site may have at most " + CountOf(MAX_SOURCES, "source") + " and " +
                         CountOf(MAX_SINKS, "sink"));
    }
    std::unordered_set<std::string_view> names;
    for (const auto& sink : site.sinks)
    {
        ValidateNode("sink", sink.name, sink.position, names);
        ValidateEquipment(sink.name, sink.antennaHeight);
    }
    for (const auto& source : site.sources)
    {
        ValidateNode("source", source.name, source.position, names);
        ValidateEquipment(source.name, source.antennaHeight, source.supply);
        if (!(source.rate >= 0 && source.rate <= MAX_RATE))
        {
            throw NodeError(source.name,
                            "source " + Quote(source.name) + " needs a rate from 0 to " +
                                FormatNumber(MAX_RATE) + " packets a second");
        }
    }
    ValidateCandidates(site.candidates);
    ValidateKits(site.kits);
    ValidateRelays(site.built, names);
    ValidateBuiltHosts(site);
    if (site.maxSlope && !(site.terrain && *site.maxSlope > 0 && *site.maxSlope <= 90))
    {
        throw InputError("Site::maxSlope needs Site::terrain, and must be above 0 and at most 90");
    }
    ValidateEquipment("any node", site.antennaHeight);
    ValidateAreas(site.keepOut, "keep-out");
    ValidateAreas(site.allowed, "allowed");
    ValidateObstacles(site.obstacles);
    if (site.origin &&
        !(std::abs(site.origin->latitude) <= 90 && std::abs(site.origin->longitude) <= 360))
    {
        throw InputError("the site's origin is not a latitude and a longitude");
    }
}

void
Validate(const Deployment& deployment)
{
    Validate(deployment.site);
    if (deployment.relays.size() > MAX_RELAYS)
    {
        throw InputError("a deployment may have at most " + CountOf(MAX_RELAYS, "relay"));
    }
    std::unordered_set<std::string_view> names;
    for (const auto& sink : deployment.site.sinks)
    {
        names.insert(sink.name);
    }
    for (const auto& source : deployment.site.sources)
    {
        names.insert(source.name);
    }
    ValidateRelays(deployment.relays, names);
    for (const Relay& relay : deployment.relays)
    {
        ValidatePrice(relay.name, relay.kitPrice);
        ValidatePrice(relay.name, relay.placePrice);
    }
    ValidateRouting(deployment);
    ValidateBackups(deployment.relays);
}

void
ValidateRouting(const Deployment& deployment)
{
    if (deployment.relays.empty())
    {
        throw InputError("a deployment needs at least one relay");
    }
    ValidateHops(deployment);
    ValidateHosts(deployment);
    SortFromLeaves(deployment.relays); // Refuses a loop
}

} // namespace ns3::relay
