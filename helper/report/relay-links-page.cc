// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-links-page.h"

#include "relay-csv.h"
#include "relay-html.h"
#include "relay-link-budget.h"
#include "relay-link-profile.h"
#include "relay-outcome.h"
#include "relay-survey-view.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_DRAWN = 1000;

/// @return a figure; empty if it is not finite
std::string
Format(double figure, int decimals)
{
    return std::isfinite(figure) ? FormatFixed(figure, decimals) : "";
}

/// @return all links in order or, if there are more than so many, the weakest
std::vector<const JudgedLink*>
Choose(const LinkResults& results, size_t most)
{
    std::vector<const JudgedLink*> links;
    links.reserve(results.links.size());
    for (const JudgedLink& link : results.links)
    {
        links.push_back(&link);
    }
    if (links.size() > most)
    {
        std::stable_sort(links.begin(), links.end(), [](const auto* a, const auto* b) {
            return a->prediction.margin < b->prediction.margin;
        });
        links.resize(most);
    }
    return links;
}

std::string
DescribeVerdict(const LinkPrediction& prediction, const RadioProfile& radio)
{
    return prediction.hearing == Hearing::LOST    ? "not heard"
           : !std::isfinite(prediction.loss)      ? "no data on the way"
           : prediction.margin < 0                ? "too weak"
           : prediction.margin < radio.fadeMargin ? "thin margin"
                                                  : "good";
}

std::string
DescribeMasts(const LinkResults& results, const JudgedLink& link)
{
    const auto [both, from, to] = link.leastMasts;
    const auto describe = [](const std::optional<double>& mast, const std::string& where) {
        return (mast ? FormatFixed(*mast, 1) + " m"
                     : "none up to " + FormatNumber(TALLEST_MAST) + " m") +
               " at " + where;
    };
    return "The least masts for the fade margin" +
           (results.chance > 0 ? " and a chance of " + FormatSetting(results.chance) : "") + ": " +
           describe(both, "both ends") + "; " + describe(from, Quote(link.names[0]) + " alone") +
           "; " + describe(to, Quote(link.names[1]) + " alone") + ".";
}

} // namespace

std::string
DescribeLinks(const LinkResults& results)
{
    const RadioProfile& radio = results.radio;
    const std::string setting = "At " + FormatNumber(GetPowerSetting(radio, INFINITY)) + " dBm, ";
    const std::string fadeMargin = "the fade margin of " + FormatNumber(radio.fadeMargin) + " dB";
    if (const LinkPrediction& only = results.links[0].prediction;
        results.links.size() == 1 && std::isfinite(only.margin))
    {
        return setting + "the link has a chance of " + FormatPercent(only.chance) +
               ". Its margin is " + Format(only.margin, 1) + " dB, " +
               (only.margin < radio.fadeMargin ? "short of " : "which holds ") + fadeMargin + ".";
    }
    const auto count = [&](double least) -> size_t {
        return std::count_if(results.links.begin(), results.links.end(), [&](const auto& link) {
            return link.prediction.margin >= least && link.prediction.hearing != Hearing::LOST;
        });
    };
    const size_t good = count(radio.fadeMargin);
    return setting + std::to_string(good) + " of " + CountOf(results.links.size(), "link") +
           (good == 1 ? " has " : " have ") + fadeMargin + ", and " +
           std::to_string(results.links.size() - count(0)) + " would not be heard.";
}

TextTable
TabulateLinks(const LinkResults& results, size_t most)
{
    TextTable table{{"From",
                     "To",
                     "Distance (m)",
                     "Loss (dB)",
                     FormatSetting(BOUND_CHANCE) + " bound (dB)",
                     "Margin (dB)",
                     "Chance",
                     "Verdict"}};
    if (results.site.terrain)
    {
        table[0].emplace_back("Least masts (m)");
    }
    for (const JudgedLink* link : Choose(results, most))
    {
        const LinkPrediction& prediction = link->prediction;
        table.push_back({link->names[0],
                         link->names[1],
                         Format(CalculateDistance(link->link.from, link->link.to), 0),
                         Format(prediction.loss, 1),
                         Format(prediction.bound, 1),
                         Format(prediction.margin, 1),
                         FormatPercent(prediction.chance),
                         DescribeVerdict(prediction, results.radio) +
                             (prediction.hearing == Hearing::HEARD ? ", measured" : ""),
                         link->leastMasts[0] ? Format(*link->leastMasts[0], 1) : "none"});
        table.back().resize(table[0].size());
    }
    return table;
}

std::string
FormatLinksCsv(const LinkResults& results)
{
    std::string text = "from,to,distance,predictedLossDb,sigmaDb,boundLossDb,margin,chance,"
                       "measured,leastHeight,leastFromHeight,leastToHeight\n";
    for (const auto& [names, link, prediction, masts] : results.links)
    {
        text += FormatCsvRow({names[0],
                              names[1],
                              Format(CalculateDistance(link.from, link.to), 2),
                              Format(prediction.loss, 3),
                              Format(prediction.sigma, 3),
                              Format(prediction.bound, 3),
                              Format(prediction.margin, 3),
                              Format(prediction.chance, 6),
                              prediction.hearing == Hearing::NOT_TRIED ? ""
                              : prediction.hearing == Hearing::HEARD   ? "heard"
                                                                       : "lost",
                              Format(masts[0].value_or(NAN), 1),
                              Format(masts[1].value_or(NAN), 1),
                              Format(masts[2].value_or(NAN), 1)});
    }
    return text;
}

std::string
FormatLinksPage(const ReportHeading& heading, const LinkResults& results)
{
    std::string html =
        FormatElement("h1", DescribeLinks(results)) +
        FormatElement("p", heading.title + " \u00B7 radio " + results.radio.name, "eyebrow") +
        FormatScrollingTable(TabulateLinks(results, MOST_DRAWN)) +
        FormatElement("p",
                      "The true loss is below its bound in 95 cases of 100. The margin is how far "
                      "above the radio's sensitivity a frame is predicted to arrive, and the "
                      "chance is that it truly arrives above it. " +
                          (results.links.size() > MOST_DRAWN
                               ? "These are the weakest " + CountOf(MOST_DRAWN, "link") +
                                     "; links.csv has them all."
                               : "links.csv has the exact figures."),
                      "hint") +
        FormatNotes(results.notes) +
        (results.radio.survey ? FormatSurveySection(*results.radio.survey) : "") +
        "<h2>Each link from the side</h2>" + FormatElement("p", PROFILE_HINT, "hint");
    const ProfilePainter painter(results.site, results.radio);
    for (const JudgedLink* judged : Choose(results, MOST_DRAWN))
    {
        const auto& [names, link, prediction, masts] = *judged;
        html += "<figure class=\"profile\">" +
                FormatElement("h3",
                              names[0] + " to " + names[1] + ": " +
                                  DescribeVerdict(prediction, results.radio) +
                                  ", with a chance of " + FormatPercent(prediction.chance)) +
                painter.Paint(link.from, link.to, names, prediction.margin) +
                (results.site.terrain ? FormatElement("p", DescribeMasts(results, *judged)) : "") +
                "</figure>\n";
    }
    return FormatPage(heading, html);
}

} // namespace ns3::relay
