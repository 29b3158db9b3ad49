// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-html.h"
#include "relay-report.h"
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

} // namespace

std::string
FormatSweepPage(const ReportHeading& heading,
                const std::vector<SweepPlot>& plots,
                const std::vector<std::vector<std::string>>& table)
{
    std::string html = FormatElement("h1", heading.title) + "\n<div class=\"plots\">\n";
    for (const auto& plot : plots)
    {
        html += "<figure><img alt=\"" + EscapeHtml(plot.caption) + "\" src=\"" +
                ToDataUri(plot.svg) + "\">" + FormatElement("figcaption", plot.caption) +
                "</figure>\n";
    }
    html += "</div>\n";
    if (!table.empty())
    {
        html += "<h2>Summary</h2>\n<div class=\"scroll\"><table><thead>" +
                FormatTableRow(table.front(), "th") + "</thead><tbody>\n";
        for (size_t i = 1; i < table.size(); ++i)
        {
            html += FormatTableRow(table[i]);
        }
        html += "</tbody></table></div>\n";
    }
    return FormatPage(heading, html);
}

} // namespace ns3::relay
