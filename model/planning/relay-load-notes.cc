// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-load-notes.h"

#include "relay-advice.h"
#include "relay-band-notes.h"
#include "relay-evaluator.h"
#include "relay-link-budget.h"
#include "relay-own-access.h"
#include "relay-slot-timing.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{
namespace
{

/// Placement hardly matters when it governs less than this share of the hottest relay's drain.
constexpr double SLIGHT_SHARE = 0.1;

constexpr double LEAST_RECOVERED = 0.9;   //!< Of any source's packets
constexpr double MOST_CHECKED_LOSS = 0.5; //!< See doc/validation.rst
constexpr size_t FEWEST_PACKETS = 10;     //!< Whose attempts sum to a smooth distribution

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

/// Say where the prediction under loss is past what it was derived for, or checked at.
void
NoteLoss(const Deployment& deployment,
         const LoadModel& model,
         const Evaluation& evaluation,
         Findings& findings)
{
    if (evaluation.passes.empty())
    {
        return;
    }
    const std::string loss = "With " + FormatPercent(model.GetLossRate()) + " of frames lost, ";
    if (evaluation.leastDelivered < LEAST_RECOVERED)
    {
        findings.Add({FindingKind::UNRECOVERED,
                      loss +
                          "the sinks cannot ask for packets as fast as the hops lose them: of the "
                          "worst source's, " +
                          FormatPercent(evaluation.leastDelivered) +
                          " would arrive. That is past the reach of the prediction, which is only "
                          "rough here. Routes of fewer hops, or more retries at each, lose fewer.",
                      {},
                      evaluation.leastDelivered});
    }
    else if (model.GetLossRate() > MOST_CHECKED_LOSS)
    {
        findings.Add({FindingKind::ASSUMPTION,
                      loss +
                          "the prediction is past its reach: it has been checked against "
                          "simulation up to " +
                          FormatPercent(MOST_CHECKED_LOSS) + "."});
    }
    std::vector<std::string> brief;
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const double life = GetLife(deployment.relays[i], model.GetRadio(), evaluation.drains[i]);
        if (life < 2 * evaluation.lifetime && evaluation.passes[i] > 0 &&
            evaluation.passes[i] * life < FEWEST_PACKETS &&
            model.GetIdlePower() < evaluation.drains[i] / 2)
        {
            brief.push_back(deployment.relays[i].name);
        }
    }
    if (!brief.empty())
    {
        findings.Add({FindingKind::ASSUMPTION,
                      loss +
                          "the lifetime is mostly luck, and the prediction rough: the battery of " +
                          QuoteFirstFew(brief) + " lasts fewer than " +
                          CountOf(FEWEST_PACKETS, "packet") + ".",
                      brief});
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
            findings.Add(
                {FindingKind::LOW_DUTY_CYCLE,
                 "A duty cycle of " + FormatNumber(100 * radio.dutyCycle) + "% cannot carry " +
                     what + ": for relay " + Quote(relay) +
                     " it would have to be RadioProfile::dutyCycle=" +
                     FormatPercentAbove(awake.dutyCycle) + ", at which this plan lasts " +
                     FormatDuration(GetLife(deployment.relays[evaluation.hottest], radio, drain)) +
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
    // With a panel, the last trace of a drain may be all that a battery pays for.
    if (drain - idle < SLIGHT_SHARE * GetNetDrain(deployment.relays[evaluation.hottest], drain))
    {
        const bool canSleepMore = model.GetRadio().dutyCycle > (1 + SLIGHT_SHARE) * leastDutyCycle;
        findings.Add(
            {FindingKind::REMARK,
             "Placement hardly matters here: listening and sleeping take " +
                 FormatNumber(100 * idle / drain) +
                 "% of the hottest relay's energy, so no plan lasts longer than " +
                 FormatDuration(
                     GetLife(deployment.relays[evaluation.hottest], model.GetRadio(), idle)) +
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

void
NoteKindSlots(const RadioProfile& radio, Findings& findings)
{
    if (!radio.levels.empty() && radio.processorCurrent == 0 && radio.listenCharge == 0)
    {
        findings.Add(
            {FindingKind::ASSUMPTION,
             "This radio's slots count no processor. Those of a measured CC2650 cost 1.6 to 2.1 "
             "times such figures. Give its profile a processorCurrent or measured charges, "
             "or name a built-in radio anew."});
    }
    if (const SlotTiming timing(radio);
        LearnsDrift(radio) && timing.longestSilence > timing.safeSilence)
    {
        findings.Add({FindingKind::ASSUMPTION,
                      "In a silence of over " + FormatDuration(timing.safeSilence) +
                          ", sun and cloud may make a relay lose the time. The prediction does not "
                          "count that: simulate, or shorten RadioProfile::keepAlive."});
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
    NoteLoss(deployment, model, evaluation, findings);
    if (model.GetPacketCost().sleeps)
    {
        NoteKindSlots(radio, findings);
        return findings; // It has neither contention nor a duty cycle
    }
    NoteOverloadedSinks(deployment,
                        evaluation.passes.empty() ? evaluation.flows : evaluation.passes,
                        GetChannelTime(model),
                        findings);
    const double leastDutyCycle =
        NoteLowDutyCycle(deployment, model, evaluation, schedule.listening, findings);
    if (!deployment.site.terrain) // There, placement decides whether the network works at all
    {
        NoteSlightPlacement(deployment, model, evaluation, leastDutyCycle, findings);
    }
    return findings;
}

} // namespace ns3::relay
