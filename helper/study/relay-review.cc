// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-review.h"

#include "relay-area-rule.h"
#include "relay-chance.h"
#include "relay-flags.h"
#include "relay-ground-sense.h"
#include "relay-headline.h"
#include "relay-link-budget.h"
#include "relay-link-chances.h"
#include "relay-load-notes.h"
#include "relay-study-files.h"
#include "relay-survey-view.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

namespace ns3::relay
{

namespace
{

constexpr double STEEP = 35; //!< Degrees, past which few can work without a rope

/// @return what a chance rests on that the user has not said
Findings
NoteScatter(const Request& request, const Result& result)
{
    Findings findings;
    const RadioProfile& radio = result.radio;
    if (radio.survey)
    {
        const auto& hops = result.predicted.ranges;
        if (const std::string warning =
                WarnOfLength(*radio.survey, *std::max_element(hops.begin(), hops.end()));
            !warning.empty())
        {
            findings.Add({FindingKind::ASSUMPTION, warning});
        }
        return findings;
    }
    if (radio.shadowing > 0 && radio.excessLoss == 0 && !request.radio.excessLoss)
    {
        const double chance = GetChance(result.plan.deployment, radio, USUAL_EXCESS);
        const std::string excess = FormatNumber(USUAL_EXCESS);
        findings.Add({FindingKind::NO_EXCESS,
                      "The chance takes links to lose on average what is predicted, which measured "
                      "sites seldom bear out. If all lose " +
                          excess + " dB more, it is " + FormatPercent(chance) +
                          ". Plan with --excessLoss=" + excess +
                          "dB, or measure the links of survey-form.csv and give it with --survey.",
                      {},
                      chance});
    }
    if (request.planning.chance && !request.radio.shadowing)
    {
        findings.Add(
            {FindingKind::ASSUMPTION,
             "The links' scatter was taken as " + FormatNumber(radio.shadowing) +
                 " dB. Surveys of real sites show 5 to 10 dB; give yours with --shadowing."});
    }
    return findings;
}

Findings
NoteSlopes(const Deployment& deployment)
{
    Findings findings;
    const Site& site = deployment.site;
    if (!site.terrain || site.maxSlope)
    {
        return findings;
    }
    const std::vector<uint32_t> placed = ListPlacedRelays(deployment);
    std::vector<std::string> names;
    std::string list;
    bool canMove = false;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        constexpr size_t MOST_LISTED = 20;
        const Relay& relay = deployment.relays[i];
        if (const double slope = site.terrain->GetSlope(relay.position); slope > STEEP)
        {
            const bool isPlaced = std::binary_search(placed.begin(), placed.end(), i);
            canMove = canMove || isPlaced;
            names.push_back(relay.name);
            list += names.size() > MOST_LISTED
                        ? ""
                        : (list.empty() ? "" : ", ") + Quote(relay.name) + " (" +
                              FormatFixed(slope, 0) + (isPlaced ? ")" : ", which cannot move)");
            list += names.size() == MOST_LISTED + 1 ? " and more" : "";
        }
    }
    if (!names.empty())
    {
        findings.Add(
            {FindingKind::STEEP_GROUND,
             "The ground is steeper than " + FormatNumber(STEEP) + " degrees under " + list + "." +
                 (canMove ? " Plan with --maxSlope=30 to keep further relays off such ground."
                          : ""),
             names});
    }
    return findings;
}

Findings
NoteIndoors(const Deployment& deployment)
{
    const Site& site = deployment.site;
    Findings findings;
    if (site.obstacles.empty() || !site.candidates.empty())
    {
        return findings;
    }
    const ObstacleIndex obstacles(site.obstacles);
    std::vector<std::string> names;
    for (const uint32_t i : ListPlacedRelays(deployment))
    {
        const Relay& relay = deployment.relays[i];
        if (obstacles.IsIndoors(relay.position, relay.antennaHeight.value_or(site.antennaHeight)))
        {
            names.push_back(relay.name);
        }
    }
    if (!names.empty())
    {
        findings.Add({FindingKind::ASSUMPTION,
                      "The plan puts " + QuoteFirstFew(names) +
                          " indoors, where inner walls are not counted. To forbid that, give the "
                          "buildings with --keepOut too.",
                      names});
    }
    return findings;
}

Findings
NoteDarkDays(const Result& result, double days)
{
    const auto& relays = result.plan.deployment.relays;
    std::vector<std::string> names;
    for (size_t i = 0; i < relays.size(); ++i)
    {
        const auto alone = GetDarkTime(relays[i], result.radio, result.predicted.drains[i]);
        names.insert(names.end(), alone && *alone < days * 86400 ? 1 : 0, relays[i].name);
    }
    Findings findings;
    if (!names.empty())
    {
        findings.Add({FindingKind::SHORT_OF_DARK_DAYS,
                      "Without sun, " + QuoteFirstFew(names) + " would not last the " +
                          FormatNumber(days) +
                          " days of --darkDays, and the lifetime takes the harvest to be steady. "
                          "Give a larger battery.",
                      names,
                      days});
    }
    return findings;
}

} // namespace

Findings
Review(const Request& request, const LoadModel& protocol, const Result& result)
{
    Findings findings = Assess(result, request.planning.targetLifetime, request.planning.chance);
    findings.Add(NoteScatter(request, result));
    findings.Add(FindingKind::REMARK, result.plan.notes);
    const Deployment& deployment = result.plan.deployment;
    const Findings load = NoteLoad(deployment, protocol, result.predicted, result.schedule);
    for (Finding finding : load.GetAll())
    {
        // These are estimates, and a simulation has put them to the test.
        if (result.simulated && (finding.kind == FindingKind::OVERLOADED_SINK ||
                                 finding.kind == FindingKind::UNRECOVERED))
        {
            finding.weight = Weight::WARNING;
        }
        findings.Add(std::move(finding));
    }
    for (const std::string& doubt : DoubtDryness(deployment))
    {
        findings.Add({FindingKind::ASSUMPTION, NameFlags(doubt)});
    }
    const Site& site = deployment.site;
    const bool isOnEarth = GetPlace(site, site.sinks[0].position).has_value();
    findings.Add(NoteSlopes(deployment));
    findings.Add(NoteIndoors(deployment));
    findings.Add(NoteDarkDays(result, request.planning.darkDays));
    if ((isOnEarth || site.terrain) && result.radio.shadowing == 0 && !request.input.deployment)
    {
        findings.Add({FindingKind::REMARK,
                      "Real links scatter about their predicted loss; --shadowing=8 gives the "
                      "chance that this plan works, and --chance=95% plans for one."});
    }
    if (isOnEarth && !FitsDevices(deployment))
    {
        findings.Add({FindingKind::REMARK,
                      "KML and GPX are written for at most " + CountOf(MAX_DEVICE_NODES, "node") +
                          "; take a part of deployment.geojson into a GIS instead."});
    }
    return findings;
}

} // namespace ns3::relay
