// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-survey.h"

#include "relay-link-budget.h"
#include "relay-study-links.h"
#include "relay-survey.h"
#include "relay-text.h"

#include "ns3/relay-error.h"

#include <boost/algorithm/string/join.hpp>

namespace ns3::relay
{

namespace
{

constexpr double MOST_FOCUSING = 10; //!< dB by which reflections may beat free space
constexpr double WEAKEST = -160;     //!< dBm; no radio of a sensor hears less
constexpr double MOST_LOSS = 200;    //!< dB; likewise
constexpr double OTHER_BAND = 1.1;   //!< A ratio of frequencies
constexpr size_t MOST_LINES = 10;    //!< That are named for one reason

/// @return why a row's loss cannot be true; empty if it can
std::string
FindFault(const LinkRow& row, double loss, const RadioProfile& radio)
{
    const double distance = CalculateDistance(row.ends[0].position, row.ends[1].position);
    if (distance < 0.5)
    {
        return "with both ends in one place";
    }
    if (row.isLost)
    {
        return "";
    }
    if (!row.loss && *row.signal >= 0)
    {
        return "with an RSSI that has wrapped round or lost its sign";
    }
    if (loss > MOST_LOSS || (!row.loss && *row.signal < WEAKEST))
    {
        return "weaker than any radio hears (write 'lost' for a link that was not heard)";
    }
    return loss < GetFreeSpaceLoss(distance, row.frequency.value_or(radio.frequency)) -
                       MOST_FOCUSING
               ? "over " + FormatNumber(MOST_FOCUSING) + " dB stronger than free space"
               : "";
}

std::string
DescribeLeftOut(const LinkTable& table)
{
    std::vector<std::string> parts;
    for (const auto& [reason, rows] : table.leftOut)
    {
        std::string& text = parts.emplace_back(CountOf(rows.size(), "reading") + " " + reason);
        for (size_t i = 0; i < std::min(rows.size(), MOST_LINES); ++i)
        {
            const auto& [from, to] = rows[i].ends;
            const auto figure = rows[i].loss ? rows[i].loss : rows[i].signal;
            text +=
                (i > 0 ? ", line " : ": line ") + std::to_string(rows[i].line) +
                (from.name.empty() || to.name.empty()
                     ? ""
                     : " from " + Quote(from.name) + " to " + Quote(to.name)) +
                (figure ? " (" + FormatNumber(*figure, 4) + (rows[i].loss ? " dB)" : " dBm)") : "");
        }
        text += rows.size() > MOST_LINES ? " and more" : "";
    }
    return boost::join(parts, "; ");
}

/// Add a table's readings, and the notes on them.
void
AddReadings(const Request& request, LinkTable& table, StudyInput& input, std::vector<Reading>& all)
{
    const RadioProfile& radio = input.radio;
    const auto note = [&](const std::string& sentence) {
        input.findings.Add({FindingKind::ASSUMPTION, table.path + ": " + sentence});
    };
    const double usualPower = request.input.surveyPower.value_or(GetPowerSetting(radio, INFINITY));
    const size_t first = all.size();
    double sensitivity = radio.sensitivity; // The survey's radio may have heard more than ours
    for (const LinkRow& row : table.rows)
    {
        const double sent = row.power.value_or(usualPower) + GetGain(row, radio);
        const double loss = row.isLost ? sent : row.loss.value_or(sent - row.signal.value_or(0));
        if (const std::string fault = FindFault(row, loss, radio); !fault.empty())
        {
            table.leftOut[fault].push_back(row);
            continue;
        }
        all.push_back({row.ends[0].position, row.ends[1].position, loss, !row.isLost, row.packets});
        sensitivity = row.isLost ? sensitivity : std::min(sensitivity, sent - loss);
        if (!row.power && !row.loss && !request.input.surveyPower)
        {
            note("readings with no txPowerDbm were taken to be sent at the radio's top power, " +
                 FormatNumber(usualPower) +
                 " dBm. If they were sent with more, the site is worse than it seems; give "
                 "--surveyPower.");
        }
        if (std::abs(std::log(row.frequency.value_or(radio.frequency) / radio.frequency)) >
            std::log(OTHER_BAND))
        {
            note("it was measured in another band than the radio's " +
                 FormatWithPrefix(radio.frequency, "Hz") + ", and so may say little of that.");
        }
    }
    for (size_t i = first; i < all.size(); ++i)
    {
        all[i].loss -= all[i].isHeard ? 0 : sensitivity;
    }
    if (all.size() == first)
    {
        throw InputError(table.path + ": no reading is usable: it has " + DescribeLeftOut(table));
    }
    if (!table.leftOut.empty())
    {
        note("left out " + DescribeLeftOut(table) + ".");
    }
    if (table.isRangeTest)
    {
        note("a range test logs only what was heard, so far places look better than they are. Add "
             "a file of the links that were lost, and give its masts with --antennaHeight.");
    }
    input.descriptions.push_back(Describe(table, "reading"));
}

} // namespace

void
AddSurvey(const Request& request, StudyInput& input)
{
    if (input.surveys.empty())
    {
        return;
    }
    std::vector<Reading> readings;
    for (LinkTable& table : input.surveys)
    {
        AddReadings(request, table, input, readings);
    }
    // What a kept plan learnt came from these same links, and must not count twice.
    RadioProfile& radio = input.radio;
    radio.shadowing = request.radio.shadowing > 0 ? *request.radio.shadowing : USUAL_SHADOWING;
    const double guess = request.radio.excessLoss.value_or(0);
    radio.SetExcessLoss(guess);
    Within([] { return std::string("by the survey, "); },
           [&] { LearnFromSurvey(readings, input.site, radio); });
    if (radio.survey->CountLost() == radio.survey->GetLinks().size())
    {
        input.findings.Add({FindingKind::ASSUMPTION,
                            "No link of the survey was heard, so it cannot tell how much the site "
                            "loses. One link with an excess of " +
                                FormatNumber(guess) +
                                " dB was assumed beside them; measure some shorter ones."});
    }
    else if (request.radio.excessLoss)
    {
        input.findings.Add({FindingKind::UNUSED_SETTING,
                            "--excessLoss has no effect with --survey, which measures it."});
    }
    input.surveys.clear();
}

} // namespace ns3::relay
