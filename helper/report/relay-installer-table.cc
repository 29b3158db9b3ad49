// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-installer-table.h"

#include "relay-geojson.h"
#include "relay-html.h"
#include "relay-link-profile.h"
#include "relay-plan-cells.h"
#include "relay-svg.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <boost/algorithm/string/replace.hpp>

namespace ns3::relay
{

namespace
{

/// @return a JSON list of the function's values for 0, 1 and so on
template <typename Function>
std::string
FormatList(size_t count, Function formatItem)
{
    std::string json = "[";
    for (size_t i = 0; i < count; ++i)
    {
        json += i > 0 ? "," : "";
        json += formatItem(i);
    }
    return json + "]";
}

std::string
FormatText(const std::string& text)
{
    // Without a `<`, nothing can end the script element or open a comment in it.
    return boost::replace_all_copy(FormatJsonString(text), "<", "\\u003c");
}

std::string
FormatTexts(const std::vector<std::string>& texts)
{
    return FormatList(texts.size(), [&](size_t i) { return FormatText(texts[i]); });
}

} // namespace

InstallerTable::InstallerTable(const Result& result, const Outcome& outcome)
    : m_result(result),
      m_outcome(outcome),
      m_deployment(result.plan.deployment),
      m_rows(m_deployment.relays.size() + m_deployment.site.sinks.size()),
      m_sources(m_deployment.relays.size()),
      m_settings(GetSettings(m_deployment, result.radio)),
      m_hasPanels(HasPanels(m_deployment)),
      m_hasKits(HasKits(m_deployment))
{
    for (size_t i = 0; i < m_deployment.hosts.size(); ++i)
    {
        std::string& names = m_sources.at(m_deployment.hosts[i]);
        names += (names.empty() ? "" : ", ") + m_deployment.site.sources.at(i).name;
    }
    for (size_t node = 0; node < m_rows; ++node)
    {
        const Hop hop = ToHop(m_deployment, node);
        m_hasHeights |= GetPosition(m_deployment, hop).z != 0;
        m_hasBackups |= !hop.toSink && m_deployment.relays[node].backup;
    }
}

std::string
InstallerTable::FormatHtml() const
{
    std::string html;
    for (size_t node = 0; node < std::min(m_rows, PAGE_ROWS); ++node)
    {
        html += FormatTableRow(GetRow(node));
    }
    return FormatScrollingTable(GetHeader(), html) +
           FormatElement("p",
                         m_rows > PAGE_ROWS
                             ? "These are the first " + FormatCount(PAGE_ROWS) + " of " +
                                   FormatCount(m_rows) + " rows; deployment.csv has all."
                             : "",
                         "hint count");
}

std::string
InstallerTable::FormatJson(const std::vector<MapView>& views) const
{
    const size_t rows = m_rows > MAX_ROWS ? 0 : m_rows;
    const auto& relays = m_deployment.relays;
    const auto formatNext = [&](size_t node) {
        if (node >= relays.size())
        {
            return std::string("-1");
        }
        return std::to_string(ToNode(m_deployment, relays[node].next));
    };
    const ProfilePainter painter(m_deployment.site, m_result.radio);
    const auto formatProfile = [&](size_t i) {
        const double margin = m_settings[i].margin;
        const Hop next = relays[i].next;
        return "{\"margin\":" + FormatFixed(margin, 1) + ",\"html\":" +
               FormatText(painter.Paint(relays[i].position,
                                        GetPosition(m_deployment, next),
                                        {relays[i].name, GetName(m_deployment, next)},
                                        margin)) +
               "}";
    };
    const auto formatView = [&](size_t index) {
        const MapView& view = views[index];
        const auto formatPixel = [&](size_t node) {
            const Vector2D at = view.ToPixel(GetPosition(m_deployment, ToHop(m_deployment, node)));
            return svg::Number(at.x) + "," + svg::Number(at.y);
        };
        return "{\"scale\":" + FormatExact(view.scale) +
               ",\"pixels\":" + FormatList(rows, formatPixel) + "}";
    };
    return "{\"pageRows\":" + std::to_string(PAGE_ROWS) +
           ",\"header\":" + FormatTexts(GetHeader()) +
           ",\"rows\":" + FormatList(rows, [&](size_t node) { return FormatTexts(GetRow(node)); }) +
           ",\"next\":" + FormatList(rows, formatNext) +
           (m_deployment.site.terrain
                ? ",\"profiles\":" + FormatList(std::min(rows, relays.size()), formatProfile)
                : "") +
           ",\"views\":" + FormatList(views.size(), formatView) + "}";
}

std::vector<std::string>
InstallerTable::GetHeader() const
{
    const bool geographic =
        GetPlace(m_deployment.site, m_deployment.relays.front().position).has_value();
    std::vector<std::string> header{"Name",
                                    "At source",
                                    geographic ? "Latitude" : "x (m)",
                                    geographic ? "Longitude" : "y (m)"};
    if (m_hasHeights)
    {
        header.emplace_back("z (m)");
    }
    if (m_deployment.site.terrain)
    {
        header.insert(header.end(), {"Mast (m)", "Slope (\u00B0)"});
    }
    header.insert(header.end(), m_hasKits ? 1 : 0, "Kit");
    header.emplace_back("Sends to");
    if (m_hasBackups)
    {
        header.insert(header.end(), {"Backup", "Backup power (dBm)"});
    }
    header.insert(header.end(), {"Hop (m)", "Power (dBm)", "Margin (dB)"});
    if (m_result.radio.shadowing > 0)
    {
        header.emplace_back("Chance");
    }
    header.insert(header.end(), {"Ack power (dBm)", "Packets/s", "Predicted life", "Energy left"});
    header.insert(header.end(), m_hasPanels ? 1 : 0, "Without sun");
    return header;
}

std::vector<std::string>
InstallerTable::GetRow(size_t node) const
{
    const Hop hop = ToHop(m_deployment, node);
    const Vector& at = GetPosition(m_deployment, hop);
    std::vector<std::string> row{GetName(m_deployment, hop), hop.toSink ? "" : m_sources[node]};
    if (const auto place = GetPlace(m_deployment.site, at))
    {
        row.insert(row.end(), {FormatFixed(place->latitude, 7), FormatFixed(place->longitude, 7)});
    }
    else
    {
        row.insert(row.end(), {FormatFixed(at.x, 2), FormatFixed(at.y, 2)});
    }
    if (m_hasHeights)
    {
        row.push_back(FormatFixed(at.z, 2));
    }
    if (const auto& terrain = m_deployment.site.terrain)
    {
        row.push_back(FormatFixed(at.z - terrain->GetHeight(at), 1));
        const double slope = terrain->GetSlope(at);
        row.push_back(std::isnan(slope) ? "" : FormatFixed(slope, 0));
    }
    const NodeSetting& setting = m_settings[node];
    const std::string ackPower = setting.ackPowerDbm ? FormatFixed(*setting.ackPowerDbm, 1) : "";
    if (hop.toSink)
    {
        std::vector<std::string> last{ackPower, "", "", "mains (sink)"};
        last.resize(last.size() + (m_hasPanels ? 1 : 0));
        row.resize(GetHeader().size() - last.size());
        row.insert(row.end(), last.begin(), last.end());
        return row;
    }
    const Relay& relay = m_deployment.relays[node];
    row.insert(row.end(), m_hasKits ? 1 : 0, relay.kit);
    row.push_back(GetName(m_deployment, relay.next));
    if (m_hasBackups)
    {
        row.push_back(relay.backup ? GetName(m_deployment, *relay.backup) : "");
        row.push_back(setting.backupPowerDbm ? FormatFixed(*setting.backupPowerDbm, 1) : "");
    }
    const Evaluation& predicted = m_result.predicted;
    row.insert(row.end(),
               {FormatFixed(predicted.ranges.at(node), 1),
                FormatFixed(setting.txPowerDbm, 1),
                FormatFixed(setting.margin, 1)});
    if (setting.chance)
    {
        row.push_back(FormatPercent(*setting.chance));
    }
    const double drain = predicted.drains.at(node);
    row.insert(row.end(),
               {ackPower,
                FormatNumber(predicted.flows.at(node)),
                FormatDuration(GetLife(relay, m_result.radio, drain)),
                relay.supply == MAINS ? "mains" : FormatPercent(m_outcome.energyLeft[node])});
    const auto alone = GetDarkTime(relay, m_result.radio, drain);
    row.insert(row.end(), m_hasPanels ? 1 : 0, alone ? FormatDuration(*alone) : "");
    return row;
}

} // namespace ns3::relay
