// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-run-findings.h"

#include "relay-attribute-default.h"
#include "relay-delivery.h"
#include "relay-link-budget.h"
#include "relay-text.h"
#include "relay-trial.h"

#include "ns3/mobility-model.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr double NOTABLE_DROPS = 0.01;  //!< Of the packets generated
constexpr double NOTABLE_RETRIES = 1.5; //!< Times the frames that lossRate explains

/// @return the relays whose hops this run's draw of the shadowing has broken
std::vector<std::string>
ListShadowedRelays(const Deployment& deployment,
                   const RadioProfile& radio,
                   SimulationOptions options)
{
    if (radio.shadowing == 0)
    {
        return {};
    }
    options.pcapPrefix.clear();
    options.routing = "fixed";
    const Trial trial(deployment, radio, options, std::nullopt);
    const auto getMobility = [&trial](Hop hop) {
        return (hop.toSink ? trial.network.sinks : trial.network.relays)
            .Get(hop.index)
            ->GetObject<MobilityModel>();
    };
    const auto settings = GetSettings(deployment, radio);
    std::vector<std::string> broken;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const double power = settings[i].txPowerDbm + GetLinkGain(radio);
        if (trial.network.channel->GetPropagationLossModel()->CalcRxPower(
                power,
                getMobility({false, i}),
                getMobility(deployment.relays[i].next)) < radio.sensitivity)
        {
            broken.push_back(deployment.relays[i].name);
        }
    }
    return broken;
}

/// @param cause of the sources' being cut off, as a clause; empty if it is not known
void
NoteDelivery(const SimulationResult& run, const std::string& cause, Findings& findings)
{
    const double share = run.deliveredShare.value_or(0);
    const std::string rest =
        FormatPercent(share) +
        " of the packets that are due reach a sink. The lifetime is that of a network which does "
        "not do its job, and cannot be set against that of one which does.";
    if (const auto& sources = run.cutOffSources; !sources.empty())
    {
        findings.Add(
            {FindingKind::CUT_OFF,
             "Nothing gets through from " + QuoteFirstFew(sources) + cause + ", and " + rest,
             sources,
             share});
    }
    else if (DeliversTooLittle(run))
    {
        findings.Add({FindingKind::UNDELIVERED, "Only " + rest, {}, share});
    }
}

void
NoteCongestion(const SimulationResult& run, double lossRate, Findings& findings)
{
    const double firstAttempts = run.frames - run.hopRetransmissions;
    const bool overflows = run.queueDrops > NOTABLE_DROPS * run.generated;
    if (overflows && run.timeLosses > 0)
    {
        findings.Add(
            {FindingKind::CONGESTION,
             "Relays that had lost the time could not send, and their full queues dropped " +
                 CountOf(run.queueDrops, "packet") + "."});
    }
    else if (overflows)
    {
        findings.Add(
            {FindingKind::CONGESTION,
             "The traffic exceeds what the channel carries" +
                 (lossRate > 0 ? " with " + FormatPercent(lossRate) + " of frames lost" : "") +
                 ": full queues dropped " + CountOf(run.queueDrops, "packet") +
                 ". The lifetime is that of an overloaded network: lower the rates or add a "
                 "sink."});
    }
    else if (run.frames > NOTABLE_RETRIES * firstAttempts * GetExpectedAttempts(lossRate))
    {
        findings.Add({FindingKind::CONGESTION,
                      "Collisions or dead links make each packet take " +
                          FormatNumber(run.frames / firstAttempts) +
                          " frames a hop. The predicted lifetime does not hold for so many."});
    }
}

/// Say where the simulated network is not the one that the prediction is for.
void
NoteUnplanned(const Site& site, const SimulationOptions& options, Findings& findings)
{
    if (options.routing != "fixed")
    {
        findings.Add({FindingKind::ASSUMPTION,
                      "The routing " + Quote(options.routing) +
                          " is told every battery's charge at no cost; a real one would pay for "
                          "those messages. The computed lifetimes and the map's links are those of "
                          "the plan's fixed routes."});
    }
    if (!options.trace.empty())
    {
        double packets = 0;
        for (const TraceEntry& arrival : options.trace)
        {
            packets += arrival.packets;
        }
        double rate = 0;
        for (const Source& source : site.sources)
        {
            rate += source.rate;
        }
        findings.Add({FindingKind::ASSUMPTION,
                      "The simulation plays the trace, with " + CountOf(packets, "packet") +
                          " in " + FormatDuration(options.trace.back().time) +
                          ". The plan and the computed lifetimes are for the site's rates, which "
                          "would make " +
                          FormatNumber(rate * options.trace.back().time) + " in that time."});
    }
}

/// A script may have set these defaults for the helper, so they are no error here.
void
NoteReplacedDefaults(Findings& findings)
{
    const std::tuple<TypeId, const char*, const char*> replaced[] = {
        {Battery::GetTypeId(), "InitialEnergy", "RadioProfile::battery"},
        {SourceApplication::GetTypeId(), "Rate", "Source::rate"},
        {SourceApplication::GetTypeId(), "Poisson", "SimulationOptions::poisson"},
        {SourceApplication::GetTypeId(), "BurstSize", "SimulationOptions::burstSize"}};
    for (const auto& [type, attribute, replacement] : replaced)
    {
        if (IsDefaultChosen(type, attribute))
        {
            findings.Add({FindingKind::UNUSED_SETTING,
                          "The default of " + type.GetName() + "::" + attribute +
                              " was not used; Simulate takes " + replacement + "."});
        }
    }
}

} // namespace

Findings
JudgeRun(const Deployment& deployment,
         const RadioProfile& radio,
         const SimulationOptions& options,
         const SimulationResult& run)
{
    Findings findings;
    const auto shadowed = ListShadowedRelays(deployment, radio, options);
    if (!shadowed.empty())
    {
        findings.Add(
            {FindingKind::BROKEN_LINK,
             "As this run drew the shadowing, the hop of " + QuoteFirstFew(shadowed) +
                 " is below the sensitivity. The simulated figures are those of the network "
                 "without it, in which any backups take over; another RngRun draws again.",
             shadowed});
    }
    const bool hasVictim = !options.killRelay.empty();
    if (hasVictim &&
        options.killTime > std::max({run.lifetime, run.cutOffTime.value_or(0), run.endTime}))
    {
        findings.Add({FindingKind::UNUSED_SETTING,
                      "The run ended before " + Quote(options.killRelay) + " was to be killed."});
    }
    std::vector<bool> killed;
    killed.reserve(deployment.relays.size());
    for (const Relay& relay : deployment.relays)
    {
        killed.push_back(hasVictim && relay.name == options.killRelay &&
                         options.killTime < run.lifetime);
    }
    const bool isSevered =
        options.routing == "fixed" && !ListCutOffSources(deployment, killed).empty();
    NoteDelivery(run,
                 isSevered ? " once " + Quote(options.killRelay) + " is killed" : "",
                 findings);
    // Queues fill behind a dead hop, however idle the channel is.
    if (!isSevered && !OutlivesRelays(run) &&
        (shadowed.empty() || !findings.Reach(Weight::FAILURE)))
    {
        NoteCongestion(run, options.lossRate, findings);
    }
    NoteUnplanned(deployment.site, options, findings);
    findings.Add(NoteMargins(deployment, radio));
    NoteReplacedDefaults(findings);
    return findings;
}

} // namespace ns3::relay
