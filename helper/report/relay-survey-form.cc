// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-survey-form.h"

#include "relay-csv.h"
#include "relay-link-chances.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// The readings come last but for the version, so that a row which has none ends as ROW_END.
constexpr std::string_view HEADER_END = ",rssiDbm,lossDb,formatVersion\n";
constexpr std::string_view ROW_END = ",,,1\n";

using Cells = std::vector<std::pair<std::string, std::string>>; //!< Headings and values

/// Add where an end is. A relay's name means nothing to the next plan, so its place goes with it.
void
AddEnd(const Result& result, const std::string& side, Hop node, Cells& cells)
{
    const Deployment& deployment = result.plan.deployment;
    const Site& site = deployment.site;
    const Vector& at = GetPosition(deployment, node);
    if (const auto place = GetPlace(site, at))
    {
        cells.emplace_back(side + "Latitude", FormatFixed(place->latitude, 7));
        cells.emplace_back(side + "Longitude", FormatFixed(place->longitude, 7));
    }
    if (!site.origin)
    {
        cells.emplace_back(side + "X", FormatFixed(at.x, 2));
        cells.emplace_back(side + "Y", FormatFixed(at.y, 2));
    }
    cells.emplace_back(side + (site.terrain ? "Height" : "Z"),
                       FormatFixed(at.z - (site.terrain ? site.terrain->GetHeight(at) : 0), 2));
    cells.emplace_back(
        side + "GainDbi",
        FormatNumber(result.radio.antennaGain + GetOwnGain(deployment, result.radio, node), 6));
}

Cells
ListCells(const Result& result, const Span& span)
{
    const Deployment& deployment = result.plan.deployment;
    const RadioProfile& radio = result.radio;
    Cells cells{{"from", FormatCsvField(deployment.relays[span.from].name)},
                {"to", FormatCsvField(GetName(deployment, span.to))}};
    AddEnd(result, "from", {false, span.from}, cells);
    AddEnd(result, "to", span.to, cells);
    // At the top power the fewest links go unheard.
    const double power = GetPowerSetting(radio, INFINITY);
    const double signal =
        radio.sensitivity + GetMargin(radio, span) + power - GetPowerSetting(radio, span.reach);
    cells.insert(cells.end(),
                 {{"distance", FormatFixed(span.distance, 1)},
                  {"expectedRssiDbm", FormatFixed(signal, 1)},
                  {"txPowerDbm", FormatNumber(power, 4)}});
    return cells;
}

} // namespace

std::string
FormatSurveyForm(const Result& result)
{
    const auto join = [&](const Span& span, bool isHeader) {
        std::string text;
        for (const auto& [heading, value] : ListCells(result, span))
        {
            text += (text.empty() ? "" : ",") + (isHeader ? heading : value);
        }
        return text.append(isHeader ? HEADER_END : ROW_END);
    };
    const Deployment& deployment = result.plan.deployment;
    std::string text = join(MakeSpan(deployment, result.radio, 0, deployment.relays[0].next), true);
    for (const Span& span : ChooseLinksToMeasure(result, FORM_LINKS))
    {
        text += join(span, false);
    }
    return text;
}

bool
IsBlankSurveyForm(const std::string& text)
{
    std::string_view ending = HEADER_END;
    for (size_t start = 0; start < text.size(); ending = ROW_END)
    {
        const std::string_view line =
            std::string_view(text).substr(start, text.find('\n', start) - start + 1);
        if (line.size() < ending.size() || line.substr(line.size() - ending.size()) != ending)
        {
            return false;
        }
        start += line.size();
    }
    return !text.empty();
}

} // namespace ns3::relay
