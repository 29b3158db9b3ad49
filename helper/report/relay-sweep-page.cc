// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-page.h"

#include "relay-html.h"
#include "relay-text.h"

namespace ns3::relay
{

namespace
{

std::string
ToDataUri(const std::string& svg)
{
    constexpr std::string_view hex = "0123456789ABCDEF";
    std::string uri = "data:image/svg+xml,";
    for (const unsigned char byte : svg)
    {
        if (byte < ' ' || byte > '~' ||
            std::string_view("\"#%&<>?").find(byte) != std::string::npos)
        {
            uri += {'%', hex[byte / 16], hex[byte % 16]};
        }
        else
        {
            uri += static_cast<char>(byte);
        }
    }
    return uri;
}

std::string
FormatOpening(const SweepAccount& account)
{
    std::string html = FormatElement("h1", account.headline) + "\n";
    html += account.scope.empty() ? "" : FormatElement("p", account.scope, "eyebrow") + "\n";
    html += account.findings.empty() ? "" : "<h2>Findings</h2>\n";
    for (const auto& [claim, evidence] : account.findings)
    {
        html += "<p class=\"lead\">" + EscapeHtml(claim) +
                (evidence.empty() ? "" : " " + FormatElement("small", evidence)) + "</p>\n";
    }
    return html + FormatNotes(account.notes);
}

std::string
FormatTable(const SweepTable& table)
{
    std::string html = FormatElement("h2", table.title) + "\n";
    for (const auto& key : table.keys)
    {
        html += FormatElement("p", key, "hint") + "\n";
    }
    return html + FormatScrollingTable(table.rows);
}

} // namespace

std::string
FormatSweepAccount(const ReportHeading& heading,
                   const SweepAccount& account,
                   const std::vector<SweepPlot>& plots)
{
    std::string html = FormatOpening(account);
    for (const auto& table : account.tables)
    {
        html += table.rows.empty() ? "" : FormatTable(table);
    }
    html += plots.empty() ? "" : "<h2>Plots</h2>\n";
    html += "<div class=\"plots\">\n";
    for (const auto& plot : plots)
    {
        html += "<figure><img alt=\"" + EscapeHtml(plot.caption) + "\" src=\"" +
                ToDataUri(plot.svg) + "\">" + FormatElement("figcaption", plot.caption) +
                "</figure>\n";
    }
    return FormatPage(heading, html + "</div>\n");
}

std::string
FormatSweepPage(const ReportHeading& heading,
                const std::vector<SweepPlot>& plots,
                const std::vector<std::vector<std::string>>& table)
{
    return FormatSweepAccount(heading,
                              {heading.title, "", {}, {}, {{"Summary", table, {}}}},
                              plots);
}

} // namespace ns3::relay
