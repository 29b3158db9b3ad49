// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bounds.h"
#include "relay-csv.h"
#include "relay-format-version.h"
#include "relay-geojson.h"
#include "relay-site-io.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::relay
{

namespace
{

/// Text by the name of its column. Cells that do not apply are empty or missing.
using Cells = std::map<std::string_view, std::string>;

/// @return a figure that is not read back, so that eight digits will do; empty if it is infinite
std::string
FormatFigure(std::optional<double> value)
{
    return value && std::isfinite(*value) ? FormatNumber(*value, 8) : "";
}

/// @return degrees to about a hundredth of a millimetre, which hides the projection's rounding
std::string
FormatDegrees(double degrees)
{
    return FormatExact(std::round(degrees * 1e10) / 1e10);
}

std::string
FormatHeight(std::optional<double> antennaHeight)
{
    return antennaHeight ? FormatExact(*antennaHeight) : "";
}

std::string
FormatSupply(std::optional<double> supply)
{
    return !supply ? "" : (*supply == MAINS ? "mains" : FormatExact(*supply) + " J");
}

/// Visit the position and the cells of each node.
template <typename Visit>
void
ForEachNode(const Deployment& deployment,
            const std::vector<RelayFigures>& figures,
            const DeploymentExtras& extras,
            Visit visit)
{
    if (figures.size() != deployment.relays.size())
    {
        throw InputError("a deployment's files need figures for each relay");
    }
    const auto& sinks = deployment.site.sinks;
    const auto& sinkPowers = extras.sinkAckPowersDbm;
    if (!sinkPowers.empty() && sinkPowers.size() != sinks.size())
    {
        throw InputError("a deployment's files need a power for each sink, or for none");
    }
    for (size_t i = 0; i < sinks.size(); ++i)
    {
        Cells cells{{"role", "sink"},
                    {"name", sinks[i].name},
                    {"ackPowerDbm", sinkPowers.empty() ? "" : FormatFigure(sinkPowers[i])},
                    {"antennaHeight", FormatHeight(sinks[i].antennaHeight)},
                    {"radio", i == 0 ? extras.radio : ""}};
        if (const auto& origin = deployment.site.origin)
        {
            cells["originLatitude"] = FormatExact(origin->latitude);
            cells["originLongitude"] = FormatExact(origin->longitude);
        }
        visit(sinks[i].position, cells);
    }
    const auto& hosts = deployment.hosts;
    for (size_t i = 0; i < deployment.site.sources.size(); ++i)
    {
        const Source& source = deployment.site.sources[i];
        visit(source.position,
              Cells{{"role", "source"},
                    {"name", source.name},
                    {"rate", FormatExact(source.rate)},
                    {"antennaHeight", FormatHeight(source.antennaHeight)},
                    {"supply", FormatSupply(source.supply)},
                    {"next", hosts.empty() ? "" : deployment.relays.at(hosts.at(i)).name}});
    }
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        visit(relay.position,
              Cells{{"role", "relay"},
                    {"name", relay.name},
                    {"next", GetName(deployment, relay.next)},
                    {"backup", relay.backup ? GetName(deployment, *relay.backup) : ""},
                    {"range", FormatFigure(figures[i].range)},
                    {"flow", FormatFigure(figures[i].flow)},
                    {"txPowerDbm", FormatFigure(figures[i].txPowerDbm)},
                    {"lifetime", FormatFigure(figures[i].lifetime)},
                    {"ackPowerDbm", FormatFigure(figures[i].ackPowerDbm)},
                    {"antennaHeight", FormatHeight(relay.antennaHeight)},
                    {"supply", FormatSupply(relay.supply)},
                    {"chance", FormatFigure(figures[i].chance)},
                    {"margin", FormatFigure(figures[i].margin)}});
    }
}

/// @return one feature, on a line of its own
std::string
FormatFeature(const Cells& cells, const std::string& type, const std::string& coordinates)
{
    std::string text = R"({"type":"Feature","geometry":{"type":")" + type + R"(","coordinates":)" +
                       coordinates + R"(},"properties":{"role":")" + cells.at("role") + '"';
    // clang-format off
    for (const std::string name : {"name", "rate", "next", "backup", "range", "flow", "txPowerDbm",
                                   "lifetime", "ackPowerDbm", "margin", "antennaHeight", "supply",
                                   "chance", "radio", "originLatitude", "originLongitude"})
    // clang-format on
    {
        if (const auto cell = cells.find(name); cell != cells.end() && !cell->second.empty())
        {
            const bool isText = IsAmong(name, {"name", "next", "backup", "supply", "radio"});
            text += ",\"" + name + "\":" + (isText ? FormatJsonString(cell->second) : cell->second);
        }
    }
    return text + "}}";
}

/// Writes a site's positions as GeoJSON coordinates.
struct Geography
{
    const Site& site;
    bool hasHeights;

    std::string FormatPlace(GeoPoint place, double z) const
    {
        return "[" + FormatDegrees(place.longitude) + "," + FormatDegrees(place.latitude) +
               (hasHeights ? "," + FormatExact(z) : "") + "]";
    }

    std::string FormatPoint(const Cells& cells, const Vector& at) const
    {
        return FormatFeature(cells, "Point", FormatPlace(GetPlace(site, at).value(), at.z));
    }

    /// A link across the date line is cut there; else maps would draw it right round the world.
    std::string FormatLink(const Cells& cells, const Vector& from, const Vector& to) const
    {
        const GeoPoint a = GetPlace(site, from).value();
        const GeoPoint b = GetPlace(site, to).value();
        const std::string start = FormatPlace(a, from.z);
        const std::string end = FormatPlace(b, to.z);
        if (std::abs(a.longitude - b.longitude) <= 180)
        {
            return FormatFeature(cells, "LineString", "[" + start + "," + end + "]");
        }
        const double edge = std::copysign(180, a.longitude);
        const double span = b.longitude + 2 * edge - a.longitude;
        const double part = span == 0 ? 0 : (edge - a.longitude) / span;
        const double latitude = a.latitude + part * (b.latitude - a.latitude);
        const double z = from.z + part * (to.z - from.z);
        return FormatFeature(cells,
                             "MultiLineString",
                             "[[" + start + "," + FormatPlace({latitude, edge}, z) + "],[" +
                                 FormatPlace({latitude, -edge}, z) + "," + end + "]]");
    }
};

} // namespace

std::string
FormatSiteCsv(const Site& site)
{
    return FormatDeploymentCsv({site, {}, {}}, {});
}

std::string
FormatDeploymentCsv(const Deployment& deployment,
                    const std::vector<RelayFigures>& figures,
                    const DeploymentExtras& extras)
{
    const auto& relays = deployment.relays;
    const auto& origin = deployment.site.origin;
    const bool hasBackups = std::any_of(relays.begin(), relays.end(), [](const Relay& relay) {
        return relay.backup.has_value();
    });
    const bool hasPlaces =
        GetPlace(deployment.site, deployment.site.sinks.at(0).position).has_value();
    const Site& site = deployment.site;
    const auto any = [](const auto& nodes, auto member) {
        return std::any_of(nodes.begin(), nodes.end(), [member](const auto& node) {
            return (node.*member).has_value();
        });
    };
    const bool hasHeights = any(site.sinks, &Sink::antennaHeight) ||
                            any(site.sources, &Source::antennaHeight) ||
                            any(relays, &Relay::antennaHeight);
    const bool hasSupplies = any(site.sources, &Source::supply) || any(relays, &Relay::supply);
    // The version and the origin are columns, not comments: any CSV reader takes those, and a
    // spreadsheet keeps them.
    const std::string header =
        std::string("role,name,x,y,z,rate") +
        (relays.empty() ? "" : ",next,range,flow,txPowerDbm,lifetime") +
        (hasBackups ? ",backup" : "") + (hasPlaces ? ",latitude,longitude" : "") +
        (origin ? ",originLatitude,originLongitude" : "") +
        (relays.empty() ? "" : ",ackPowerDbm,margin") + (hasHeights ? ",antennaHeight" : "") +
        (hasSupplies ? ",supply" : "") + (any(figures, &RelayFigures::chance) ? ",chance" : "") +
        (extras.radio.empty() ? "" : ",radio") + ",formatVersion\n";
    std::vector<std::string> columns;
    CsvReader(header, "the header").ReadRow(columns);
    std::string text = header;
    ForEachNode(deployment, figures, extras, [&](const Vector& at, Cells cells) {
        cells["x"] = FormatExact(at.x);
        cells["y"] = FormatExact(at.y);
        cells["z"] = FormatExact(at.z);
        cells["formatVersion"] = std::to_string(FORMAT_VERSION);
        if (const auto place = GetPlace(site, at))
        {
            cells["latitude"] = FormatDegrees(place->latitude);
            cells["longitude"] = FormatDegrees(place->longitude);
        }
        std::vector<std::string> row(columns.size());
        std::transform(columns.begin(), columns.end(), row.begin(), [&](const std::string& column) {
            return std::move(cells[column]);
        });
        text += FormatCsvRow(row);
    });
    return text;
}

std::string
FormatDeploymentGeoJson(const Deployment& deployment,
                        const std::vector<RelayFigures>& figures,
                        const DeploymentExtras& extras)
{
    if (!GetPlace(deployment.site, deployment.site.sinks.at(0).position))
    {
        throw InputError("GeoJSON needs a site that was given in degrees");
    }
    Bounds bounds = GetBounds(deployment.site);
    bounds.AddAll(deployment.relays);
    const Geography geography{deployment.site, bounds.low.z != 0 || bounds.high.z != 0};
    std::string text = R"({"type":"FeatureCollection","formatVersion":)" +
                       std::to_string(FORMAT_VERSION) + R"(,"features":[)";
    const auto add = [&](const std::string& feature) {
        text += (text.back() == '[' ? "\n" : ",\n") + feature;
    };
    ForEachNode(deployment, figures, extras, [&](const Vector& at, const Cells& cells) {
        add(geography.FormatPoint(cells, at));
    });
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        const auto addLink = [&](Hop hop, Cells cells) {
            cells["name"] = relay.name;
            cells["next"] = GetName(deployment, hop);
            add(geography.FormatLink(cells, relay.position, GetPosition(deployment, hop)));
        };
        addLink(relay.next,
                {{"role", "link"},
                 {"range", FormatFigure(figures[i].range)},
                 {"flow", FormatFigure(figures[i].flow)},
                 {"margin", FormatFigure(figures[i].margin)}});
        if (relay.backup)
        {
            addLink(*relay.backup, {{"role", "backup-link"}});
        }
    }
    return text + "\n]}\n";
}

} // namespace ns3::relay
