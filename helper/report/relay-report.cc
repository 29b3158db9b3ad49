// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-report.h"

#include "relay-headline.h"
#include "relay-html.h"
#include "relay-installer-table.h"
#include "relay-link-profile.h"
#include "relay-map.h"
#include "relay-report-script.h"
#include "relay-report-sections.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double PAGE_WIDTH = 1040; ///< Pixels

std::string
TagPlan(size_t index)
{
    return " data-plan=\"" + std::to_string(index) + '"';
}

/// @return such as `230 relays last 3.4 days`
std::string
DescribeLifetime(const Result& result, const Outcome& outcome)
{
    const size_t relays = result.plan.deployment.relays.size();
    if (std::isinf(outcome.lifetime))
    {
        return FormatCount(relays) +
               (relays == 1 ? " relay never runs out" : " relays never run out");
    }
    return FormatCount(relays) + (relays == 1 ? " relay lasts " : " relays last ") +
           (outcome.basis == "simulated" ? "" : "about ") + FormatDuration(outcome.lifetime);
}

std::string
FormatMaps(const Result& result,
           const Outcome& outcome,
           const std::vector<MapView>& views,
           size_t index)
{
    std::string html;
    for (const auto& view : views)
    {
        html += "<div class=\"view\"" + TagPlan(index) + ">" + DrawMap(result, outcome, view).svg +
                "</div>\n";
    }
    return html;
}

std::string
FormatInstallation(const Result& result,
                   const Outcome& outcome,
                   const std::vector<MapView>& views,
                   size_t index)
{
    const InstallerTable table(result, outcome);
    return "<section class=\"installer\"" + TagPlan(index) +
           "><h2>For the installer</h2>\n<p class=\"hint\">Where each relay stands, and how it is "
           "set. <i>Power</i> is for its own hop, any <i>backup power</i> for the hop to its "
           "backup, and <i>ack power</i> for its acknowledgements, which must reach every relay "
           "that sends to it. A radio with one setting needs the greatest. Click a row to find it "
           "on the map. deployment.csv has the exact figures.</p>\n" +
           table.FormatHtml() + "</section>\n<script type=\"application/json\"" + TagPlan(index) +
           ">" + table.FormatJson(views) + "</script>\n";
}

} // namespace

std::string
FormatReport(const ReportHeading& heading, const std::vector<Result>& results)
{
    if (results.empty())
    {
        throw InputError("a report needs at least one result");
    }
    std::vector<const Result*> all;
    std::vector<Outcome> outcomes;
    const size_t best = FindLongestLived(results);
    for (const auto& result : results)
    {
        all.push_back(&result);
        outcomes.push_back(GetOutcome(result));
    }
    const bool hasTerrain = results.front().plan.deployment.site.terrain != nullptr;
    const std::string script = std::string(REPORT_SCRIPT) + (hasTerrain ? PROFILE_SCRIPT : "");
    const bool single = results.size() == 1;
    const auto views = MakeViews(all, single ? PAGE_WIDTH : PAGE_WIDTH / 2 - 10);
    const std::string legend =
        "<div class=\"legend\">" + DrawLegend(all, views.front(), PAGE_WIDTH).svg + "</div>\n";
    const std::string mapHint =
        "<p class=\"hint\">To scale, at the moment when the first battery is empty. Point at a "
        "relay for its details and route; scroll or double-click to zoom, and drag to move.</p>\n";

    std::string html = FormatElement("h1", DescribeAnswer(results[best], outcomes[best])) +
                       FormatElement("p",
                                     heading.title + " \u00B7 " + results[best].strategy +
                                         (single ? "" : ", the longest-lived") + " \u00B7 radio " +
                                         results[0].radio.name,
                                     "eyebrow") +
                       "\n" + FormatAnswer(results[best], outcomes[best]);
    if (single)
    {
        html += "<h2>Map</h2>\n" + mapHint + FormatMaps(results[0], outcomes[0], views, 0) +
                legend + (hasTerrain ? FormatProfilePanel(0) : "") +
                FormatFigures(results[0], outcomes[0]) +
                FormatInstallation(results[0], outcomes[0], views, 0);
        return FormatPage(heading, html, script);
    }

    html += "<h2>Strategies</h2>\n" + FormatComparison(results, outcomes, best) +
            "<h2>Maps</h2>\n" + mapHint + legend + "<div class=\"maps\">\n";
    for (size_t i = 0; i < results.size(); ++i)
    {
        html += "<figure>" +
                FormatElement("h3",
                              results[i].strategy + ": " +
                                  (Fails(results[i]) ? "does not work"
                                                     : DescribeLifetime(results[i], outcomes[i]))) +
                FormatMaps(results[i], outcomes[i], views, i) + "</figure>\n";
    }
    html += "</div>\n<h2>Each plan in detail</h2>\n";
    for (size_t i = 0; i < results.size(); ++i)
    {
        html += (i == best ? "<details open>" : "<details>") +
                FormatElement("summary", results[i].strategy) +
                (i == best ? "" : FormatAnswer(results[i], outcomes[i])) +
                (hasTerrain ? FormatProfilePanel(i) : "") + FormatFigures(results[i], outcomes[i]) +
                FormatInstallation(results[i], outcomes[i], views, i) + "</details>\n";
    }
    return FormatPage(heading, html, script);
}

} // namespace ns3::relay
