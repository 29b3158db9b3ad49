// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-load-model.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{
namespace
{

/// Seconds that CSMA/CA adds to a frame and its acknowledgement: the mean first backoff (70
/// symbols), the assessment (8), two turnarounds (24) and the long spacing (40), at 16 us each.
constexpr double ACCESS_TIME = 142 * 16e-6;
/// Links this many hops from a sink, or fewer, cannot be used at the same time.
constexpr int CONTENDING_HOPS = 3;
/// Placement hardly matters when it governs less than this share of the hottest relay's drain.
constexpr double SLIGHT_SHARE = 0.1;

void
NoteOverloadedSinks(const Deployment& deployment,
                    const std::vector<double>& flows,
                    double secondsPerPacket,
                    std::vector<std::string>& notes)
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
            notes.push_back("Sink " + Quote(sinks[i].name) + " gets " + FormatNumber(traffic[i]) +
                            " packets a second, but its channel carries at most about " +
                            FormatNumber(traffic[i] / busy[i], 2) +
                            ": lower the rates or add a sink.");
        }
    }
}

void
NoteSlightPlacement(const Deployment& deployment,
                    const LoadModel& model,
                    const Evaluation& evaluation,
                    std::vector<std::string>& notes)
{
    const double drain = evaluation.drains[evaluation.hottest];
    const double idle = model.GetIdlePower();
    if (idle > (1 - SLIGHT_SHARE) * drain)
    {
        notes.push_back("Placement hardly matters here: listening and sleeping take " +
                        FormatNumber(100 * idle / drain) +
                        "% of the hottest relay's energy, so no plan lasts longer than " +
                        FormatDuration(model.GetRadio().battery / idle) +
                        ". Lower the duty cycle to gain more.");
        return;
    }
    Deployment collapsed = deployment;
    for (auto& relay : collapsed.relays)
    {
        relay.position = Vector();
    }
    for (auto& sink : collapsed.site.sinks)
    {
        sink.position = Vector();
    }
    if (evaluation.lifetime > (1 - SLIGHT_SHARE) * Evaluate(collapsed, model).lifetime)
    {
        notes.emplace_back(
            "The lengths of the hops hardly matter here: the radio's fixed costs take over 90% of "
            "the hottest relay's energy. What counts is how much traffic each relay carries.");
    }
}

} // namespace

std::vector<std::string>
GetLoadNotes(const Deployment& deployment, const RadioProfile& radio, double lossRate)
{
    const LoadModel model(radio, LoadModelKind::PROTOCOL, lossRate);
    const Evaluation evaluation = Evaluate(deployment, model);
    const double exchange =
        (radio.GetDataFrameBits() + radio.GetAckFrameBits()) / BIT_RATE + ACCESS_TIME;
    std::vector<std::string> notes;
    NoteOverloadedSinks(deployment,
                        evaluation.flows,
                        exchange * GetExpectedAttempts(lossRate),
                        notes);
    NoteSlightPlacement(deployment, model, evaluation, notes);
    return notes;
}

} // namespace ns3::relay
