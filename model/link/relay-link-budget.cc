// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-budget.h"

#include "relay-chance.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// What a planned hop may exceed its limit by, from rounding
constexpr double LENIENCE = 1 + 1e-9;

/// @return the spans past the maximum range, the longest first
std::vector<Span>
ListLongSpans(const Deployment& deployment, const RadioProfile& radio)
{
    auto spans = ListSpans(deployment, radio);
    const auto isShort = [&](const Span& span) { return span.length <= radio.maxRange * LENIENCE; };
    spans.erase(std::remove_if(spans.begin(), spans.end(), isShort), spans.end());
    std::stable_sort(spans.begin(), spans.end(), [](const Span& a, const Span& b) {
        return a.length > b.length;
    });
    return spans;
}

std::string
Describe(const Span& span, const Deployment& deployment, const RadioProfile& radio)
{
    return Quote(deployment.relays[span.from].name) + " has a hop of " +
           FormatNumber(span.distance, 6) + " m to " + Quote(GetName(deployment, span.to)) +
           (span.length != span.distance
                ? " that loses as much as " + FormatNumber(span.length, 6) + " m"
                : "") +
           ", but the radio " + Quote(radio.name) + " reaches " + FormatNumber(radio.maxRange, 6) +
           " m";
}

/// @return the first so many spans, each with its margin
std::string
ListMargins(const std::vector<Span>& spans,
            size_t count,
            const Deployment& deployment,
            const RadioProfile& radio)
{
    constexpr size_t MOST_LISTED = 50;
    std::string list;
    for (size_t i = 0; i < std::min(count, MOST_LISTED); ++i)
    {
        const double margin = GetMargin(radio, spans[i]);
        list += (i > 0 ? ", " : "") + Quote(deployment.relays[spans[i].from].name) + " to " +
                Quote(GetName(deployment, spans[i].to)) + " (" +
                (std::isfinite(margin) ? FormatNumber(std::floor(10 * margin) / 10) + " dB"
                 : radio.survey        ? "not heard in the survey, or no data on the way"
                                       : "no data on the way") +
                ")";
    }
    return list +
           (count > MOST_LISTED ? " and " + std::to_string(count - MOST_LISTED) + " more" : "");
}

std::string
DescribeLongSpans(const std::vector<Span>& spans,
                  const Deployment& deployment,
                  const RadioProfile& radio)
{
    if (deployment.site.terrain)
    {
        return "Over this ground, " + CountOf(spans.size(), "link") +
               (spans.size() == 1 ? " has" : " have") + " less than the fade margin of " +
               FormatNumber(radio.fadeMargin, 4) + " dB, or more than the range: " +
               ListMargins(spans, spans.size(), deployment, radio) +
               ". The predicted lifetime counts no retries for that.";
    }
    // Rounded down, so that a margin which falls short never reads as the full one.
    const double margin = std::floor(100 * GetMargin(radio, spans[0])) / 100;
    return "Relay " + Describe(spans[0], deployment, radio) + ". That leaves it a margin of " +
           FormatNumber(margin, 4) + " dB, where the fade margin is " +
           FormatNumber(radio.fadeMargin, 4) + " dB (" + CountOf(spans.size(), "hop") +
           " past that range in all). The predicted lifetime counts no retries for it.";
}

} // namespace

bool
HasPanels(const Deployment& deployment)
{
    return std::any_of(deployment.relays.begin(), deployment.relays.end(), [](const Relay& relay) {
        return relay.harvest > 0;
    });
}

double
SumBatteries(const Deployment& deployment, const RadioProfile& radio)
{
    size_t usual = 0;
    double others = 0;
    for (const Relay& relay : deployment.relays)
    {
        usual += relay.supply ? 0 : 1;
        others += relay.supply.value_or(MAINS) == MAINS ? 0 : *relay.supply;
    }
    return radio.battery * usual + others;
}

double
GetOwnGain(const Deployment& deployment, const RadioProfile& radio, Hop node)
{
    return node.toSink ? 0
                       : deployment.relays[node.index].antennaGain.value_or(radio.antennaGain) -
                             radio.antennaGain;
}

double
GetGreatestOwnGain(const Deployment& deployment, const RadioProfile& radio)
{
    double greatest = 0;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        greatest = std::max(greatest, GetOwnGain(deployment, radio, {false, i}));
    }
    return 2 * greatest;
}

double
AddLoss(double length, double decibels, const RadioProfile& radio)
{
    // Within a metre, a link loses what it does at a metre.
    return decibels == 0 ? length
                         : std::max(length, 1.0) * std::pow(10, decibels / (10 * radio.alpha));
}

double
GetMargin(const RadioProfile& radio, const Span& span)
{
    return GetPowerSetting(radio, span.reach) + GetLinkGain(radio) - radio.sensitivity -
           DistanceLaw(radio.referenceLoss, radio.alpha).GetLoss({}, {span.length, 0, 0});
}

double
GetPowerSetting(const RadioProfile& radio, double distance)
{
    return radio.GetTxPowerDbm(radio.levels.empty() ? std::min(distance, radio.maxRange)
                                                    : distance);
}

Span
MakeSpan(const Deployment& deployment,
         const RadioProfile& radio,
         uint32_t from,
         Hop to,
         bool isBackup)
{
    const Relay& relay = deployment.relays[from];
    const Vector& end = GetPosition(deployment, to);
    const double gain =
        GetOwnGain(deployment, radio, {false, from}) + GetOwnGain(deployment, radio, to);
    const double length = AddLoss(radio.GetLinkLength(relay.position, end), -gain, radio);
    const double wanted =
        AddLoss(length, relay.wantedMargin.value_or(radio.fadeMargin) - radio.fadeMargin, radio);
    const double top = radio.levels.empty() ? radio.maxRange : radio.GetReach();
    return {from,
            to,
            isBackup,
            CalculateDistance(relay.position, end),
            length,
            std::min(wanted, std::max(length, top))};
}

std::vector<Span>
ListSpans(const Deployment& deployment, const RadioProfile& radio)
{
    std::vector<Span> spans;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        spans.push_back(MakeSpan(deployment, radio, i, relay.next));
        if (relay.backup)
        {
            spans.push_back(MakeSpan(deployment, radio, i, *relay.backup, true));
        }
    }
    return spans;
}

std::vector<NodeSetting>
GetSettings(const Deployment& deployment, const RadioProfile& radio)
{
    const size_t relays = deployment.relays.size();
    std::vector<NodeSetting> settings(relays + deployment.site.sinks.size());
    for (const Span& span : ListSpans(deployment, radio))
    {
        const double power = GetPowerSetting(radio, span.reach);
        auto& ackPower = settings[ToNode(deployment, span.to)].ackPowerDbm;
        ackPower = std::max(ackPower, std::optional(power));
        if (span.isBackup)
        {
            settings[span.from].backupPowerDbm = power;
        }
        else
        {
            settings[span.from].txPowerDbm = power;
            settings[span.from].margin = GetMargin(radio, span);
            if (radio.shadowing > 0)
            {
                settings[span.from].chance = 1 - GetOutage(deployment, radio, span);
            }
        }
    }
    return settings;
}

void
CheckHopsWork(const Deployment& deployment, const RadioProfile& radio)
{
    const auto spans = ListLongSpans(deployment, radio);
    const size_t broken = std::count_if(spans.begin(), spans.end(), [&](const Span& span) {
        return GetMargin(radio, span) < 0;
    });
    if (broken > 0 && deployment.site.terrain)
    {
        throw InputError(
            "over this ground, " + CountOf(broken, "link") + (broken == 1 ? " is" : " are") +
            " blocked or too long, so that frames arrive below the sensitivity. With their "
            "margins: " +
            ListMargins(spans, broken, deployment, radio) +
            (broken < spans.size() ? ". Short of the fade margin too: " +
                                         ListMargins({spans.begin() + broken, spans.end()},
                                                     spans.size() - broken,
                                                     deployment,
                                                     radio)
                                   : "") +
            ". Raise those antennas in the column antennaHeight, add relays, or plan the site "
            "again" +
            (deployment.site.terrain->CountUnknownCells() > 0
                 ? ". No link works across cells with no data; if they are water, give its height "
                   "with TerrainOptions::waterLevel"
                 : ""));
    }
    if (broken > 0 && radio.survey)
    {
        throw InputError("by the survey, frames arrive below the sensitivity on " +
                         CountOf(broken, "link") + ": " +
                         ListMargins(spans, broken, deployment, radio) +
                         ". Plan again with its relays as Site::built");
    }
    if (broken > 0)
    {
        throw InputError("relay " + Describe(spans[0], deployment, radio) +
                         ", so its frames arrive " + FormatNumber(-GetMargin(radio, spans[0])) +
                         " dB below the sensitivity (" + CountOf(broken, "such hop") +
                         " in all). Add relays, or use the radio that the plan was made for");
    }
}

Findings
NoteMargins(const Deployment& deployment, const RadioProfile& radio)
{
    Findings findings;
    const auto spans = ListLongSpans(deployment, radio);
    if (!spans.empty())
    {
        std::vector<std::string> relays;
        relays.reserve(spans.size());
        for (const Span& span : spans)
        {
            relays.push_back(deployment.relays[span.from].name);
        }
        findings.Add(
            {FindingKind::THIN_MARGIN, DescribeLongSpans(spans, deployment, radio), relays});
    }
    return findings;
}

} // namespace ns3::relay
