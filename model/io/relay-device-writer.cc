// SPDX-License-Identifier: GPL-2.0-or-later

// A deployment for Google Earth, a phone or a GPS. GDAL is not needed to write one.

#include "relay-format-version.h"
#include "relay-plan-cells.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-quantity.h"

#include <boost/algorithm/string.hpp>
#include <iomanip>
#include <sstream>

namespace ns3::relay
{

namespace
{

const char* const DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// @return the cells that make the file read back as a deployment, but for the name
std::vector<std::pair<std::string, std::string>>
ListData(const Cells& cells)
{
    std::vector<std::pair<std::string, std::string>> data{{"role", cells.at("role")}};
    for (const std::string name : POINT_COLUMNS)
    {
        if (const auto cell = cells.find(name);
            cell != cells.end() && !cell->second.empty() && name != "name")
        {
            data.emplace_back(name, cell->second);
        }
    }
    data.emplace_back("formatVersion", std::to_string(FORMAT_VERSION));
    return data;
}

/// @return what the installer needs to know of a node, a phrase for each thing
std::vector<std::string>
ListSettings(const Cells& cells)
{
    std::vector<std::string> phrases;
    const auto add = [&](const char* name, const std::string& label, const char* unit) {
        const auto cell = cells.find(name);
        if (cell != cells.end() && !cell->second.empty())
        {
            const auto figure = unit ? ToNumber(cell->second) : std::nullopt;
            phrases.push_back(label + " " + (figure ? FormatNumber(*figure) + unit : cell->second));
        }
    };
    add("next", cells.at("role") == "source" ? "Its relay is" : "Sends to", nullptr);
    add("range", "Distance", " m");
    add("txPowerDbm", "Power", " dBm");
    add("ackPowerDbm", "Acknowledges at", " dBm");
    add("margin", "Margin", " dB");
    add("backup", "Backup", nullptr);
    add("backupPowerDbm", "Power to the backup", " dBm");
    add("kit", "Kit", nullptr);
    add("antennaHeight", "Antenna", " m above the ground");
    add("antennaGain", "Antenna gain", " dBi");
    for (const auto& [name, label] : {std::pair("supply", "Supply "), {"harvest", "Harvest "}})
    {
        if (const auto cell = cells.find(name); cell != cells.end() && !cell->second.empty())
        {
            const auto amount = SplitQuantity(cell->second);
            phrases.push_back(label +
                              (amount ? FormatWithPrefix(amount->value, std::string(amount->unit))
                                      : cell->second));
        }
    }
    add("darkDays", "Without sun", " days");
    if (const auto life = cells.find("lifetime"); life != cells.end() && !life->second.empty())
    {
        phrases.push_back("Predicted life " + FormatDuration(*ToNumber(life->second)));
    }
    return phrases;
}

/// GPX has no exponents.
std::string
FormatDecimal(double value)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::fixed << std::setprecision(10) << value;
    return text.str();
}

/// A viewer shows a description as HTML, and replaces `$[...]` in it.
std::string
FormatBalloon(const std::string& title, const std::vector<std::string>& phrases)
{
    std::string html = "<b>" + EscapeHtml(title) + "</b>";
    for (const std::string& phrase : phrases)
    {
        html += "<br/>" + EscapeHtml(phrase);
    }
    return "<description>" + EscapeHtml(boost::replace_all_copy(html, "$", "&#36;")) +
           "</description>";
}

/// The style's balloon is the description alone; the usual one would show names and data as HTML.
std::string
FormatStyle(const std::string& role, const std::string& colour)
{
    return "<Style id=\"" + role + "\"><IconStyle><color>" + colour + "</color></IconStyle>" +
           "<LineStyle><color>" + colour + "</color><width>2</width></LineStyle>" +
           "<BalloonStyle><text>$[description]</text></BalloonStyle></Style>\n";
}

std::string
StartPlacemark(const std::string& name,
               const std::string& role,
               const std::vector<std::string>& phrases)
{
    return "<Placemark><name>" + EscapeHtml(name) + "</name><Snippet maxLines=\"0\"/>" +
           FormatBalloon(name, phrases) + "<styleUrl>#" + role + "</styleUrl>";
}

/// A node's place in KML.
struct Mast
{
    GeoPoint place;
    std::optional<double> height; //!< Above the ground, if that is known

    std::string Format() const
    {
        return FormatDegrees(place.longitude) + "," + FormatDegrees(place.latitude) + "," +
               FormatExact(height.value_or(0));
    }
};

/**
 * A viewer has its own ground, under which a node at its elevation might vanish. So a node stands
 * its mast's height above that ground or, if it has no mast, on it.
 */
std::string
FormatGeometry(const std::string& type, const std::vector<Mast>& masts)
{
    std::string coordinates;
    bool isRaised = false;
    for (const Mast& mast : masts)
    {
        coordinates += (coordinates.empty() ? "" : " ") + mast.Format();
        isRaised |= mast.height.has_value();
    }
    const bool isPoint = masts.size() == 1;
    return "<" + type + ">" +
           (isRaised ? std::string(isPoint ? "<extrude>1</extrude>" : "") +
                           "<altitudeMode>relativeToGround</altitudeMode>"
                     : std::string(isPoint ? "" : "<tessellate>1</tessellate>")) +
           "<coordinates>" + coordinates + "</coordinates></" + type + "></Placemark>\n";
}

std::string
FormatLinks(const Deployment& deployment, const std::vector<RelayFigures>& figures)
{
    const auto getMast = [&deployment](Hop hop) {
        return Mast{GetPlace(deployment.site, GetPosition(deployment, hop)).value(),
                    hop.toSink ? deployment.site.sinks[hop.index].antennaHeight
                               : deployment.relays[hop.index].antennaHeight};
    };
    std::string text;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        const auto add = [&](Hop hop,
                             const std::string& role,
                             const std::vector<std::string>& phrases) {
            text += StartPlacemark(relay.name + " to " + GetName(deployment, hop), role, phrases) +
                    FormatGeometry("LineString", {getMast({false, i}), getMast(hop)});
        };
        add(relay.next,
            "link",
            ListSettings({{"role", "link"},
                          {"range", FormatFigure(figures[i].range)},
                          {"margin", FormatFigure(figures[i].margin)}}));
        if (relay.backup)
        {
            add(*relay.backup, "backup-link", {"A backup"});
        }
    }
    return text;
}

} // namespace

std::string
FormatDeploymentKml(const Deployment& deployment,
                    const std::vector<RelayFigures>& figures,
                    const DeploymentExtras& extras)
{
    const bool hasHeights = CheckOnEarth(deployment, "KML");
    std::map<std::string, std::string> folders;
    ForEachNode(deployment, figures, extras, [&](const Vector& at, Cells cells) {
        auto data = ListData(cells);
        data.insert(data.end(), hasHeights ? 1 : 0, {"z", FormatExact(at.z)});
        std::string& text = folders[cells["role"]];
        text +=
            StartPlacemark(cells["name"], cells["role"], ListSettings(cells)) + "<ExtendedData>";
        for (const auto& [name, value] : data)
        {
            text += "<Data name=\"" + name + "\"><value>" + EscapeHtml(value) + "</value></Data>";
        }
        text += "</ExtendedData>" + FormatGeometry("Point",
                                                   {{GetPlace(deployment.site, at).value(),
                                                     ToNumber(cells["antennaHeight"])}});
    });
    folders["link"] = FormatLinks(deployment, figures);
    std::string text = DECLARATION;
    text += "<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><name>Relay plan</name>\n";
    // KML's colours are opacity, blue, green and red.
    for (const auto& [role, colour] : {std::pair("sink", "ff1d30d6"),
                                       {"source", "ffffffff"},
                                       {"relay", "ff25e7fd"},
                                       {"link", "ffd09f3f"},
                                       {"backup-link", "ff1482e0"}})
    {
        text += FormatStyle(role, colour);
    }
    for (const auto& [role, name] : {std::pair("sink", "Sinks"),
                                     {"source", "Sensors"},
                                     {"relay", "Relays"},
                                     {"link", "Links"}})
    {
        text += "<Folder><name>" + std::string(name) + "</name>\n" + folders[role] + "</Folder>\n";
    }
    return text + "</Document></kml>\n";
}

std::string
FormatDeploymentGpx(const Deployment& deployment,
                    const std::vector<RelayFigures>& figures,
                    const DeploymentExtras& extras)
{
    const bool hasHeights = CheckOnEarth(deployment, "GPX");
    std::string text = DECLARATION;
    text += "<gpx version=\"1.1\" creator=\"relay-placement\" "
            "xmlns=\"http://www.topografix.com/GPX/1/1\" xmlns:relay=\"urn:relay-placement\">\n";
    ForEachNode(deployment, figures, extras, [&](const Vector& at, Cells cells) {
        const GeoPoint place = GetPlace(deployment.site, at).value();
        // Some phones show a description as HTML, so it has no angle brackets.
        std::string description = boost::join(ListSettings(cells), "; ");
        boost::replace_all(description, "<", "\xE2\x80\xB9");
        boost::replace_all(description, ">", "\xE2\x80\xBA");
        text += "<wpt lat=\"" + FormatDecimal(place.latitude) + "\" lon=\"" +
                FormatDecimal(place.longitude) + "\">" +
                (hasHeights ? "<ele>" + FormatDecimal(at.z) + "</ele>" : "") + "<name>" +
                EscapeHtml(cells["name"]) + "</name><desc>" + EscapeHtml(description) +
                "</desc><type>" + cells["role"] + "</type><extensions>";
        for (const auto& [name, value] : ListData(cells))
        {
            text += "<relay:" + name + ">" + EscapeHtml(value) + "</relay:" + name + ">";
        }
        text += "</extensions></wpt>\n";
    });
    return text + "</gpx>\n";
}

} // namespace ns3::relay
