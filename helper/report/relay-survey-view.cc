// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-survey-view.h"

#include "relay-html.h"
#include "relay-outcome.h"
#include "relay-svg.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr double MUCH_LONGER = 1.5;
constexpr size_t MOST_DOTS = 2000;
const Vector2D SIZE(500, 400);   //!< Pixels
const Vector2D ORIGIN(58, 358);  //!< Of the axes
const Vector2D EXTENT(424, 330); //!< Between them
constexpr const char* COLOUR = "#31688e";

std::string
DescribeExcess(double decibels)
{
    return FormatFixed(std::abs(decibels), 1) + (decibels < 0 ? " dB less" : " dB more");
}

std::string
DrawPlot(const Survey& survey)
{
    std::vector<const SurveyedLink*> links;
    double low = INFINITY;
    double high = -INFINITY;
    const auto& all = survey.GetLinks();
    for (size_t i = 0; i < all.size(); i += 1 + all.size() / (MOST_DOTS + 1))
    {
        if (std::isfinite(all[i].predicted))
        {
            links.push_back(&all[i]);
            low = std::min({low, all[i].predicted, all[i].loss});
            high = std::max({high, all[i].predicted, all[i].loss});
        }
    }
    if (links.empty())
    {
        return "";
    }
    const double step = 10 * std::ceil((high - low + 1) / 80);
    low = step * std::floor(low / step - 0.1);
    high = step * std::ceil(high / step + 0.1);
    const auto place = [&](double predicted, double measured) {
        return ORIGIN + Vector2D(EXTENT.x * (predicted - low) / (high - low),
                                 -EXTENT.y * (measured - low) / (high - low));
    };
    std::string grid;
    std::string labels =
        svg::Label({4, 14}, "Measured loss (dB)", "start", R"( font-weight="600")") +
        svg::Label({ORIGIN.x + EXTENT.x / 2, SIZE.y - 6},
                   "Predicted loss without the survey (dB)",
                   "middle");
    for (int tick = 0; low + tick * step <= high; ++tick)
    {
        const double at = low + tick * step;
        grid +=
            svg::Line(place(at, low), place(at, high)) + svg::Line(place(low, at), place(high, at));
        labels += svg::Label(place(at, low) + Vector2D(0, 17), FormatNumber(at), "middle") +
                  svg::Label(place(low, at) + Vector2D(-6, 4), FormatNumber(at), "end");
    }
    const auto drawLine = [&](double excess) {
        const double from = std::max(low, low - excess);
        const double to = std::min(high, high - excess);
        return from < to ? svg::Line(place(from, from + excess), place(to, to + excess)) : "";
    };
    std::string heard;
    std::string lost;
    for (const SurveyedLink* link : links)
    {
        const Vector2D at = place(link->predicted, link->loss);
        heard += link->isHeard ? svg::Dot(at) : "";
        lost += link->isHeard ? "" : "M" + svg::Point(at) + "v-12m-4 4l4 -4l4 4";
    }
    return "<div class=\"plots\"><figure class=\"chart survey\">" +
           svg::OpenPicture(SIZE, R"( role="img" aria-label="Measured against predicted loss")") +
           svg::Stroke(grid, "#dde2e8", 1) +
           svg::Stroke(drawLine(0), svg::CANDIDATE, 1, R"( stroke-dasharray="5 5")") +
           svg::Stroke(drawLine(survey.GetExcess()), COLOUR, 1.5) +
           svg::Stroke(heard, COLOUR, links.size() > 100 ? 4 : 8, R"( class="heard")") +
           svg::Stroke(lost, svg::ALERT, 1.5, R"( class="lost")") + labels + "</svg>" +
           FormatElement(
               "figcaption",
               "A dot is a link that was heard. An arrow is one that was not, and so lost "
               "more than where it starts. The dashed line is the prediction, and the "
               "solid one adds the site's excess." +
                   (all.size() > MOST_DOTS
                        ? " Only " + CountOf(links.size(), "link") + " are shown."
                        : "")) +
           "</figure></div>\n";
}

} // namespace

std::string
DescribeLesson(const Survey& survey)
{
    const SiteFit& fit = survey.GetFit();
    const size_t lost = survey.CountLost();
    const double tail = (1 - SURE) / 2;
    const double doubt = fit.GetExcessScatter().GetMargin(tail);

    return "by " + CountOf(survey.GetLinks().size(), "measured link") +
           (lost > 0 ? ", " + std::to_string(lost) + " not heard" : "") + ", the site loses " +
           (survey.HasFloor() ? DescribeExcess(fit.excess) + " than predicted"
                              : DescribeExcess(survey.GetExcess()) +
                                    " than predicted. The ground's law alone fits "
                                    "better and is used, with an excess of " +
                                    FormatFixed(fit.excess, 1) + " dB") +
           " (give or take " + FormatNumber(doubt, 2) + ")" + ", and links scatter by " +
           FormatFixed(fit.shadowing, 1) + " dB" + " (" + FormatFixed(fit.GetShadowing(tail), 1) +
           " to " + FormatFixed(fit.GetShadowing(1 - tail), 1) + "); the ranges are " +
           FormatSetting(SURE) + " sure";
}

std::string
FormatSurveySection(const Survey& survey)
{
    return "<h2>What the survey taught</h2>" +
           FormatElement("p", "Judging " + DescribeLesson(survey) + ".") + DrawPlot(survey);
}

std::string
WarnOfLength(const Survey& survey, double longest)
{
    const double surveyed = survey.GetLongest();
    return longest <= MUCH_LONGER * surveyed
               ? ""
               : "Links here are up to " + FormatNumber(longest) +
                     " m long, and the longest that was surveyed is " + FormatNumber(surveyed) +
                     " m. Short links predict long ones badly, so measure some longer ones.";
}

} // namespace ns3::relay
