// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-html.h"

#include "relay-text.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr const char* STYLE = R"css(
:root { --ink: #1c2430; --soft: #566170; --line: #dde2e8; --wash: #f5f7f9; --accent: #31688e; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 32px 24px 48px; max-width: 1090px; color: var(--ink);
  background: #fff; font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif;
  overflow-wrap: anywhere; }
h1 { margin: 2px 0 6px; font-size: 28px; line-height: 1.25; letter-spacing: -.01em; }
h2 { margin: 36px 0 4px; font-size: 19px; }
h3 { margin: 14px 0 2px; font-size: 15px; }
p { margin: 0 0 10px; }
.eyebrow { margin: 0; color: var(--soft); }
.lead { max-width: 52em; font-size: 17px; }
.hint, footer, small { color: var(--soft); font-size: 13px; font-weight: 400; }
small { display: block; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)); gap: 12px;
  margin: 18px 0 14px; }
.cards div { padding: 10px 14px; border-radius: 8px; background: var(--wash); }
.cards dt { color: var(--soft); font-size: 13px; }
.cards dd { margin: 0; font-size: 22px; font-weight: 600; }
.counts { grid-template-columns: repeat(auto-fit, minmax(130px, 1fr)); margin-top: 8px; }
.counts dd { font-size: 18px; }
.notes { margin: 0 0 10px; padding: 8px 14px 8px 30px; border-left: 3px solid #d99a00;
  background: #fff9e8; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
  gap: 0 40px; }
.maps, .plots { display: grid; gap: 4px 20px;
  grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)); }
figure { margin: 0 0 8px; }
figure img, .chart svg { width: 100%; height: auto; }
figcaption { color: var(--soft); font-size: 14px; }
.view { position: relative; margin: 8px 0; }
.view svg { display: block; width: 100%; height: auto; border: 1px solid var(--line);
  border-radius: 8px; touch-action: pan-y; user-select: none; }
.view.zoomed svg { cursor: grab; touch-action: none; }
.view .tools { position: absolute; top: 8px; right: 8px; display: flex; gap: 4px; }
.legend svg { max-width: 100%; height: auto; }
.profile svg { display: block; width: 100%; height: auto; margin-top: 8px; }
select { max-width: 100%; }
button, input, select { min-width: 30px; height: 30px; padding: 0 9px; border: 1px solid #c5ccd5;
  border-radius: 6px; background: #fff; color: inherit; font: inherit; font-size: 14px; }
button { cursor: pointer; }
button:hover { background: var(--wash); }
#tip { position: fixed; z-index: 2; max-width: 340px; padding: 8px 12px; border-radius: 6px;
  background: #1c2430f0; color: #fff; font-size: 13px; pointer-events: none; }
#tip dl { display: grid; grid-template-columns: max-content auto; gap: 0 14px; margin: 2px 0 0; }
#tip dt { color: #b9c2ce; }
#tip dd { margin: 0; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 10px; border-bottom: 1px solid var(--line); text-align: right;
  white-space: nowrap; }
th:first-child, td:first-child { text-align: left; }
thead th { position: sticky; top: 0; background: var(--wash); font-size: 13px; }
.bars th, .bars td { vertical-align: top; }
.bars th { width: 36%; padding-left: 0; font-weight: 500; }
.bars small { white-space: normal; }
.bars .bar { margin-top: 4px; }
@media (min-width: 520px) { .bars small { width: 0; white-space: nowrap; } }
@media (max-width: 519px) { .bars th { white-space: normal; } h1 { font-size: 22px; } }
.bars td:last-child { width: 1%; padding-right: 0; }
.bar { height: 14px; border-radius: 2px; background: #a9bccb; }
.best .bar { background: var(--accent); }
.best, .bars .best th { font-weight: 600; }
.scroll { max-height: 520px; margin: 8px 0; overflow: auto; border: 1px solid var(--line);
  border-radius: 8px; font-size: 14px; }
.installer tbody tr:hover { background: var(--wash); cursor: pointer; }
.installer th { vertical-align: bottom; white-space: normal; overflow-wrap: normal; }
.installer th, .installer td { padding: 4px 8px; }
.installer td { max-width: 18em; overflow: hidden; text-overflow: ellipsis; }
details { margin-top: 10px; padding-top: 10px; border-top: 1px solid var(--line); }
details h2 { margin-top: 20px; }
summary { cursor: pointer; font-size: 17px; font-weight: 600; }
summary + * { margin-top: 8px; }
footer { margin-top: 36px; padding-top: 12px; border-top: 1px solid var(--line); }
@media print {
  * { print-color-adjust: exact; }
  .tools, input, button, #tip { display: none !important; }
  .scroll { max-height: none; overflow: visible; border: 0; font-size: 10px; }
  .view, figure, tr { break-inside: avoid; }
}
)css";

} // namespace

std::string
FormatElement(const std::string& tag, const std::string& text, const std::string& className)
{
    return "<" + tag + (className.empty() ? "" : " class=\"" + className + '"') + ">" +
           EscapeHtml(text) + "</" + tag + ">";
}

std::string
FormatNotes(const std::vector<std::string>& texts)
{
    std::string html;
    for (const auto& text : texts)
    {
        html += FormatElement("li", text);
    }
    return html.empty() ? "" : "<ul class=\"notes\">" + html + "</ul>\n";
}

std::string
FormatTableRow(const std::vector<std::string>& texts, const std::string& tag)
{
    std::string html = "<tr>";
    for (const auto& text : texts)
    {
        html += FormatElement(tag, text);
    }
    return html + "</tr>\n";
}

std::string
FormatScrollingTable(const std::vector<std::string>& header, const std::string& html)
{
    return "<div class=\"scroll\"><table><thead>" + FormatTableRow(header, "th") +
           "</thead><tbody>\n" + html + "</tbody></table></div>\n";
}

std::string
FormatScrollingTable(const std::vector<std::vector<std::string>>& rows)
{
    std::string html;
    for (size_t i = 1; i < rows.size(); ++i)
    {
        html += FormatTableRow(rows[i]);
    }
    return FormatScrollingTable(rows.front(), html);
}

std::string
FormatCount(uint64_t count)
{
    std::string text = std::to_string(count);
    for (size_t at = text.size(); count >= 10000 && at > 3;)
    {
        at -= 3;
        text.insert(at, "\u202F");
    }
    return text;
}

std::string
FormatPage(const ReportHeading& heading, const std::string& html, const std::string& script)
{
    std::string page = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; )"
                       R"(style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,">
)" + FormatElement("title", heading.title) +
                       "\n<style>" + STYLE + "</style>\n</head>\n<body>\n<main>\n" + html +
                       "</main>\n<footer>\n";
    for (const auto& line : heading.inputs)
    {
        page += FormatElement("p", line) + "\n";
    }
    page += "<p>Made by relay-placement, a module for ns-3.</p>\n</footer>\n";
    return page + (script.empty() ? "" : "<script>" + script + "</script>\n") +
           "</body>\n</html>\n";
}

} // namespace ns3::relay
