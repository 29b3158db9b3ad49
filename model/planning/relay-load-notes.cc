// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-load-notes.h"

#include "relay-advice.h"
#include "relay-band-notes.h"
#include "relay-evaluator.h"
#include "relay-link-budget.h"
#include "relay-own-access.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{
namespace
{

/// Placement hardly matters when it governs less than this share of the hottest relay's drain.
constexpr double SLIGHT_SHARE = 0.1;

void
NoteOverloadedSinks(const Deployment& deployment,
                    const std::vector<double>& flows,
                    double secondsPerPacket,
                    Findings& findings)
{
    const auto& sinks = deployment.site.sinks;
    std::vector<double> traffic(sinks.size(), 0);
    std::vector<double> busy(sinks.size(), 0);
    for (size_t i = 0; i < flows.size(); ++i)
    {
        Hop hop = deployment.relays[i].next;
        if (hop.toSink)
        {
            traffic[hop.index] += flows[i];
        }
        for (int hops = 1; hops < CONTENDING_HOPS && !hop.toSink; ++hops)
        {
            hop = deployment.relays[hop.index].next;
        }
        if (hop.toSink)
        {
            busy[hop.index] += flows[i] * secondsPerPacket;
        }
    }
    for (size_t i = 0; i < sinks.size(); ++i)
    {
        if (busy[i] > 1)
        {
            findings.Add({FindingKind::OVERLOADED_SINK,
                          "Sink " + Quote(sinks[i].name) + " gets " + FormatNumber(traffic[i]) +
                              " packets a second, but its channel carries at most about " +
                              FormatNumber(traffic[i] / busy[i], 2) +
                              ": lower the rates or add a sink.",
                          {sinks[i].name}});
        }
    }
}

/// The share of the time in which each relay receives frames, which no protocol can sleep through.
std::vector<double>
GetListeningForTraffic(const Deployment& deployment,
                       const PacketCost& cost,
                       const std::vector<double>& flows)
{
    std::vector<double> shares(flows.size(), 0);
    for (size_t i = 0; i < flows.size(); ++i)
    {
        shares[i] += flows[i] * cost.sender.bitsReceived / BIT_RATE;
        if (const Hop next = deployment.relays[i].next; !next.toSink)
        {
            shares[next.index] += flows[i] * cost.receiver.bitsReceived / BIT_RATE;
        }
    }
    return shares;
}

/// @return the least duty cycle that would do
double
NoteLowDutyCycle(const Deployment& deployment,
                 const LoadModel& model,
                 const Evaluation& evaluation,
                 const std::vector<double>& scheduled,
                 Findings& findings)
{
    const RadioProfile& radio = model.GetRadio();
    if (radio.idleCurrent == radio.sleepCurrent)
    {
        return 1;
    }
    const auto check = [&](const std::vector<double>& shares,
                           Weight weight,
                           const std::string& what,
                           const std::string& more) {
        const auto most = std::max_element(shares.begin(), shares.end());
        RadioProfile awake = radio;
        awake.dutyCycle = most == shares.end() ? 0 : std::min(*most, 1.0);
        if (radio.dutyCycle < awake.dutyCycle)
        {
            const double drain =
                evaluation.drains[evaluation.hottest] + awake.GetIdlePower() - radio.GetIdlePower();
            const std::string& relay = deployment.relays.at(most - shares.begin()).name;
            findings.Add({FindingKind::LOW_DUTY_CYCLE,
                          "A duty cycle of " + FormatNumber(100 * radio.dutyCycle) +
                              "% cannot carry " + what + ": for relay " + Quote(relay) +
                              " it would have to be RadioProfile::dutyCycle=" +
                              FormatPercentAbove(awake.dutyCycle) + ", at which this plan lasts " +
                              FormatDuration(
                                  GetSupply(deployment.relays[evaluation.hottest], radio) / drain) +
                              "." + more,
                          {relay},
                          radio.dutyCycle,
                          weight});
        }
        return awake.dutyCycle;
    };
    const double forTraffic =
        check(GetListeningForTraffic(deployment, model.GetPacketCost(), evaluation.flows),
              Weight::RISK,
              "the traffic",
              "");
    return std::max(forTraffic,
                    check(scheduled,
                          Weight::WARNING,
                          "the slots in which relays take turns",
                          " The other lifetimes assume a protocol that sleeps through unused "
                          "slots; SimulationOptions::access=csma has none."));
}

void
NoteSlightPlacement(const Deployment& deployment,
                    const LoadModel& model,
                    const Evaluation& evaluation,
                    double leastDutyCycle,
                    Findings& findings)
{
    const double drain = evaluation.drains[evaluation.hottest];
    const double idle = model.GetIdlePower();
    if (idle > (1 - SLIGHT_SHARE) * drain)
    {
        const bool canSleepMore = model.GetRadio().dutyCycle > (1 + SLIGHT_SHARE) * leastDutyCycle;
        findings.Add(
            {FindingKind::REMARK,
             "Placement hardly matters here: listening and sleeping take " +
                 FormatNumber(100 * idle / drain) +
                 "% of the hottest relay's energy, so no plan lasts longer than " +
                 FormatDuration(GetSupply(deployment.relays[evaluation.hottest], model.GetRadio()) /
                                idle) +
                 (canSleepMore
                      ? ". A lower duty cycle would gain more, down to RadioProfile::dutyCycle=" +
                            FormatPercentAbove(leastDutyCycle) + "."
                      : ". A larger battery would gain more.")});
        return;
    }
    RadioProfile byLaw = model.GetRadio();
    byLaw.pathLoss = nullptr;
    Deployment collapsed = deployment;
    for (auto& relay : collapsed.relays)
    {
        relay.position = Vector();
    }
    for (auto& sink : collapsed.site.sinks)
    {
        sink.position = Vector();
    }
    if (evaluation.lifetime >
        (1 - SLIGHT_SHARE) * EvaluateDraft(collapsed, model.WithRadio(byLaw)).lifetime)
    {
        findings.Add(
            {FindingKind::REMARK,
             "The lengths of the hops hardly matter here: the radio's fixed costs take over 90% of "
             "the hottest relay's energy. What counts is how much traffic each relay carries."});
    }
}

} // namespace

std::vector<std::string>
GetLoadNotes(const Deployment& deployment, const RadioProfile& radio, double lossRate)
{
    const LoadModel model(radio, LoadModelKind::PROTOCOL, lossRate);
    const Evaluation evaluation = Evaluate(deployment, model);
    return NoteLoad(deployment, model, evaluation, MakeOwnSchedule(deployment, radio, lossRate))
        .GetSentences();
}

Findings
NoteLoad(const Deployment& deployment,
         const LoadModel& model,
         const Evaluation& evaluation,
         const Schedule& schedule)
{
    const RadioProfile& radio = model.GetRadio();
    Findings findings = NoteMargins(deployment, radio);
    findings.Add(NoteBandRules(deployment, radio, schedule.airTimes));
    if (model.GetPacketCost().sleeps)
    {
        return findings; // It has neither contention nor a duty cycle
    }
    NoteOverloadedSinks(deployment, evaluation.flows, GetChannelTime(model), findings);
    const double leastDutyCycle =
        NoteLowDutyCycle(deployment, model, evaluation, schedule.listening, findings);
    if (!deployment.site.terrain) // There, placement decides whether the network works at all
    {
        NoteSlightPlacement(deployment, model, evaluation, leastDutyCycle, findings);
    }
    return findings;
}

} // namespace ns3::relay
