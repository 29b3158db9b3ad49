// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"
#include "relay-format-version.h"
#include "relay-json.h"
#include "relay-plan-cells.h"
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

/// @return one feature, on a line of its own
std::string
FormatFeature(const Cells& cells, const std::string& type, const std::string& coordinates)
{
    std::string text = R"({"type":"Feature","geometry":{"type":")" + type + R"(","coordinates":)" +
                       coordinates + R"(},"properties":{"role":")" + cells.at("role") + '"';
    for (const std::string name : POINT_COLUMNS)
    {
        if (const auto cell = cells.find(name); cell != cells.end() && !cell->second.empty())
        {
            const bool isText =
                IsListed(name, "name next backup supply radio kit harvest currency");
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
        (any(figures, &RelayFigures::backupPowerDbm) ? ",backupPowerDbm" : "") +
        (any(relays, &Relay::antennaGain) ? ",antennaGain" : "") +
        (any(relays, &Relay::wantedMargin) ? ",wantedMargin" : "") +
        (any(figures, &RelayFigures::slope) ? ",slope" : "") + (HasKits(deployment) ? ",kit" : "") +
        (any(relays, &Relay::harvest) ? ",harvest,darkDays" : "") +
        (any(relays, &Relay::kitPrice) ? ",kitPrice,currency" : "") +
        (any(relays, &Relay::placePrice) ? ",placePrice" : "") +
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
    const Geography geography{deployment.site, CheckOnEarth(deployment, "GeoJSON")};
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
