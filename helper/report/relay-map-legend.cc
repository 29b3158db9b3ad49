// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bill.h"
#include "relay-map.h"
#include "relay-svg.h"

#include "ns3/relay-quantity.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

using namespace svg;

/// An entry of the legend, drawn from (0, 0) rightwards.
struct Entry
{
    std::string marks;
    double width;
};

double
GuessWidth(const std::string& text)
{
    return 4 + 6.2 * text.size();
}

/// @return an entry of marks about (0, 0) and their meaning
Entry
MakeEntry(const std::string& marks, const std::string& text)
{
    return {R"x(<g transform="translate(13 0)">)x" + marks + "</g>" + Label({32, 4}, text),
            32 + GuessWidth(text)};
}

Entry
MakeColourScale()
{
    constexpr int steps = 40;
    constexpr double step = 3;
    constexpr double left = 82;
    std::string marks = Label({left - 6, 4}, "Energy left: 0", "end");
    for (int i = 0; i < steps; ++i)
    {
        // Each step runs under the next, so that no seam shows.
        marks += "<rect" + Attribute("x", left + i * step) + R"( y="-5" height="10")" +
                 Attribute("width", i + 1 < steps ? step + 1 : step) + " fill=\"" +
                 GetEnergyColour(i / (steps - 1.0)) + "\"/>";
    }
    return {marks + Label({left + steps * step + 6, 4}, "100%"), left + steps * step + 38};
}

Entry
MakeAreaEntry(const std::string& style, const std::string& text)
{
    return MakeEntry(R"(<rect x="-11" y="-7" width="22" height="14" )" + style + "/>", text);
}

} // namespace

Picture
DrawLegend(const std::vector<const Result*>& results, const MapView& view, double width)
{
    const std::string relay = Stroke(Dot({0, 0}), GetEnergyColour(0.3), RELAY_SIZE);
    std::vector<Entry> entries{
        MakeEntry(SinkMark(), "Sink"),
        MakeEntry(Sources(Dot({0, 0}), RELAY_SIZE) + relay, "Source"),
        MakeEntry(relay, "Relay"),
        MakeEntry(Stroke(Dot({0, 0}), GetEnergyColour(0), RELAY_SIZE) + FirstToDieMark(),
                  "First to die"),
        MakeColourScale(),
        MakeEntry(std::string(R"(<path d="M-13 -.4L13 -3.7V3.7L-13 .4Z" fill=")") + LINK + "\"/>",
                  "Traffic, up to " + FormatNumber(view.greatestFlow) + " packets/s")};
    const auto hasBackups = [](const Result* result) {
        const auto& relays = result->plan.deployment.relays;
        return std::any_of(relays.begin(), relays.end(), [](const Relay& r) {
            return r.backup.has_value();
        });
    };
    if (std::any_of(results.begin(), results.end(), hasBackups))
    {
        entries.push_back(MakeEntry(Stroke("M-12 3Q0 -9 12 3", BACKUP, 1.2), "Backup"));
    }
    const std::vector<std::string> kits = ListKits(results.back()->plan.deployment);
    for (size_t i = 0; i < kits.size() && kits.size() > 1; ++i)
    {
        entries.push_back(MakeEntry(KitMarks(Dot({0, 0}), i, 0.8 * RELAY_SIZE) + relay,
                                    kits[i].empty() ? "No kit" : "Kit: " + Shorten(kits[i])));
    }
    const Site& site = results.front()->plan.deployment.site;
    if (!site.candidates.empty() && site.candidates.size() <= MOST_CANDIDATES)
    {
        entries.push_back(MakeEntry(Stroke(Dot({0, 0}), CANDIDATE, CANDIDATE_SIZE), "Candidate"));
    }
    for (size_t i = 0; site.terrain && i < std::size(MARGIN_BANDS); ++i)
    {
        const double fadeMargin = results.front()->radio.fadeMargin;
        const double least = fadeMargin + std::round(MARGIN_BANDS[std::max<size_t>(i, 1)].spare);
        entries.push_back(
            MakeEntry(Stroke(Line({-11, 0}, {11, 0}), MARGIN_BANDS[i].colour, 3),
                      (i == 0 ? "Margin under " : "From ") + FormatNumber(least) + " dB"));
    }
    for (const bool isWood : {false, true})
    {
        if (std::any_of(site.obstacles.begin(),
                        site.obstacles.end(),
                        [=](const Obstacle& obstacle) { return obstacle.isWood == isWood; }))
        {
            entries.push_back(
                MakeAreaEntry(isWood ? WOOD : BUILDING, isWood ? "Wood" : "Building"));
        }
    }
    if (!site.keepOut.empty())
    {
        entries.push_back(MakeAreaEntry(KEEP_OUT, "Keep out"));
    }
    if (!site.allowed.empty())
    {
        entries.push_back(MakeAreaEntry(ALLOWED, "Allowed"));
    }

    constexpr double margin = 6;
    constexpr double lineHeight = 28;
    Vector2D at(margin, 17);
    std::string body;
    for (const auto& entry : entries)
    {
        if (at.x + entry.width > width)
        {
            at = {margin, at.y + lineHeight};
        }
        body += "<g transform=\"translate(" + Point(at) + ")\">" + entry.marks + "</g>\n";
        at.x += entry.width + 10;
    }
    const double height = at.y + 17;
    return {OpenPicture({width, height}) + body + "</svg>\n", height};
}

} // namespace ns3::relay
