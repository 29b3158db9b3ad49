// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bounds.h"
#include "relay-csv.h"
#include "relay-format-version.h"
#include "relay-geojson.h"
#include "relay-projection.h"
#include "relay-site-io.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// One row of a file, as text. Cells that do not apply are empty.
struct Record
{
    std::string role;
    std::string name;
    Vector position;
    std::string rate{};
    std::string next{};
    std::string range{};
    std::string flow{};
    std::string txPowerDbm{};
    std::string lifetime{};
    std::string backup{};
    std::string ackPowerDbm{};
    std::string margin{};
    std::string radio{};
    std::optional<GeoPoint> origin{};
};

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

template <typename Visit>
void
ForEachRecord(const Deployment& deployment,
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
        Record record{"sink", sinks[i].name, sinks[i].position};
        record.ackPowerDbm = sinkPowers.empty() ? "" : FormatFigure(sinkPowers[i]);
        record.radio = i == 0 ? extras.radio : "";
        record.origin = deployment.site.origin;
        visit(record);
    }
    for (size_t i = 0; i < deployment.site.sources.size(); ++i)
    {
        const Source& source = deployment.site.sources[i];
        visit(Record{"source",
                     source.name,
                     source.position,
                     FormatExact(source.rate),
                     deployment.hosts.empty() ? ""
                                              : deployment.relays.at(deployment.hosts.at(i)).name});
    }
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        visit(Record{"relay",
                     relay.name,
                     relay.position,
                     "",
                     GetName(deployment, relay.next),
                     FormatFigure(figures[i].range),
                     FormatFigure(figures[i].flow),
                     FormatFigure(figures[i].txPowerDbm),
                     FormatFigure(figures[i].lifetime),
                     relay.backup ? GetName(deployment, *relay.backup) : "",
                     FormatFigure(figures[i].ackPowerDbm),
                     FormatFigure(figures[i].margin)});
    }
}

/// @return one feature, on a line of its own
std::string
FormatFeature(const Record& record, const std::string& type, const std::string& coordinates)
{
    std::string text = R"({"type":"Feature","geometry":{"type":")" + type + R"(","coordinates":)" +
                       coordinates + R"(},"properties":{"role":")" + record.role + '"';
    const auto add = [&](const std::string& name, const std::string& value, bool isText) {
        if (!value.empty())
        {
            text += ",\"" + name + "\":" + (isText ? FormatJsonString(value) : value);
        }
    };
    add("name", record.name, true);
    add("rate", record.rate, false);
    add("next", record.next, true);
    add("backup", record.backup, true);
    add("range", record.range, false);
    add("flow", record.flow, false);
    add("txPowerDbm", record.txPowerDbm, false);
    add("lifetime", record.lifetime, false);
    add("ackPowerDbm", record.ackPowerDbm, false);
    add("margin", record.margin, false);
    add("radio", record.radio, true);
    if (record.origin)
    {
        add("originLatitude", FormatExact(record.origin->latitude), false);
        add("originLongitude", FormatExact(record.origin->longitude), false);
    }
    return text + "}}";
}

/// Writes a site's positions as GeoJSON coordinates.
struct Geography
{
    GeoPoint origin;
    bool hasHeights;

    std::string FormatPlace(GeoPoint place, double z) const
    {
        return "[" + FormatDegrees(place.longitude) + "," + FormatDegrees(place.latitude) +
               (hasHeights ? "," + FormatExact(z) : "") + "]";
    }

    std::string FormatPoint(const Record& record) const
    {
        const Vector& at = record.position;
        return FormatFeature(record, "Point", FormatPlace(Unproject(origin, at.x, at.y), at.z));
    }

    /// A link across the date line is cut there; else maps would draw it right round the world.
    std::string FormatLink(const Record& record, const Vector& to) const
    {
        const Vector& from = record.position;
        const GeoPoint a = Unproject(origin, from.x, from.y);
        const GeoPoint b = Unproject(origin, to.x, to.y);
        const std::string start = FormatPlace(a, from.z);
        const std::string end = FormatPlace(b, to.z);
        if (std::abs(a.longitude - b.longitude) <= 180)
        {
            return FormatFeature(record, "LineString", "[" + start + "," + end + "]");
        }
        const double edge = std::copysign(180, a.longitude);
        const double span = b.longitude + 2 * edge - a.longitude;
        const double part = span == 0 ? 0 : (edge - a.longitude) / span;
        const double latitude = a.latitude + part * (b.latitude - a.latitude);
        const double z = from.z + part * (to.z - from.z);
        return FormatFeature(record,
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
    // The version and the origin are columns, not comments: any CSV reader takes those, and a
    // spreadsheet keeps them.
    std::string text = std::string("role,name,x,y,z,rate") +
                       (relays.empty() ? "" : ",next,range,flow,txPowerDbm,lifetime") +
                       (hasBackups ? ",backup" : "") +
                       (origin ? ",latitude,longitude,originLatitude,originLongitude" : "") +
                       (relays.empty() ? "" : ",ackPowerDbm,margin") +
                       (extras.radio.empty() ? "" : ",radio") + ",formatVersion\n";
    ForEachRecord(deployment, figures, extras, [&](const Record& record) {
        const Vector& at = record.position;
        std::vector<std::string> row{record.role,
                                     record.name,
                                     FormatExact(at.x),
                                     FormatExact(at.y),
                                     FormatExact(at.z),
                                     record.rate};
        if (!relays.empty())
        {
            row.insert(
                row.end(),
                {record.next, record.range, record.flow, record.txPowerDbm, record.lifetime});
        }
        if (hasBackups)
        {
            row.push_back(record.backup);
        }
        if (origin)
        {
            const GeoPoint place = Unproject(*origin, at.x, at.y);
            row.insert(row.end(),
                       {FormatDegrees(place.latitude),
                        FormatDegrees(place.longitude),
                        record.origin ? FormatExact(origin->latitude) : "",
                        record.origin ? FormatExact(origin->longitude) : ""});
        }
        if (!relays.empty())
        {
            row.insert(row.end(), {record.ackPowerDbm, record.margin});
        }
        if (!extras.radio.empty())
        {
            row.push_back(record.radio);
        }
        row.push_back(std::to_string(FORMAT_VERSION));
        text += FormatCsvRow(row);
    });
    return text;
}

std::string
FormatDeploymentGeoJson(const Deployment& deployment,
                        const std::vector<RelayFigures>& figures,
                        const DeploymentExtras& extras)
{
    if (!deployment.site.origin)
    {
        throw InputError("GeoJSON needs a site that was given in degrees");
    }
    Bounds bounds = GetBounds(deployment.site);
    bounds.AddAll(deployment.relays);
    const Geography geography{*deployment.site.origin, bounds.low.z != 0 || bounds.high.z != 0};
    std::string text = R"({"type":"FeatureCollection","formatVersion":)" +
                       std::to_string(FORMAT_VERSION) + R"(,"features":[)";
    const auto add = [&](const std::string& feature) {
        text += (text.back() == '[' ? "\n" : ",\n") + feature;
    };
    ForEachRecord(deployment, figures, extras, [&](const Record& record) {
        add(geography.FormatPoint(record));
    });
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        Record link{"link", relay.name, relay.position, "", GetName(deployment, relay.next)};
        link.range = FormatFigure(figures[i].range);
        link.flow = FormatFigure(figures[i].flow);
        link.margin = FormatFigure(figures[i].margin);
        add(geography.FormatLink(link, GetPosition(deployment, relay.next)));
        if (relay.backup)
        {
            add(geography.FormatLink(
                {"backup-link", relay.name, relay.position, "", GetName(deployment, *relay.backup)},
                GetPosition(deployment, *relay.backup)));
        }
    }
    return text + "\n]}\n";
}

} // namespace ns3::relay
