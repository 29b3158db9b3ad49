// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-lifetime-limit.h"

#include "relay-evaluator.h"

#include "ns3/relay-quantity.h"

namespace ns3::relay
{
namespace
{

double
GetGapOfHop(const Deployment& deployment, uint32_t index, const PermittedSpace& space)
{
    const Relay& relay = deployment.relays[index];
    return space.GetWidestGap(ToPoint(relay.position),
                              ToPoint(GetPosition(deployment, relay.next)));
}

/// The fastest source that sends through a relay.
std::string
FindSourceBehind(const Deployment& deployment, uint32_t relay)
{
    const auto& sources = deployment.site.sources;
    const Source* fastest = nullptr;
    for (size_t i = 0; i < sources.size(); ++i)
    {
        Hop at{false, deployment.hosts[i]};
        while (!at.toSink && at.index != relay)
        {
            at = deployment.relays[at.index].next;
        }
        if (!at.toSink && (!fastest || sources[i].rate > fastest->rate))
        {
            fastest = &sources[i];
        }
    }
    return fastest ? fastest->name : "";
}

} // namespace

FixedDrain
FindFixedDrain(const Tree& tree, const HopLaw& law)
{
    // A source's data is not split, so some relay sends all of it, and receives it too unless the
    // source's own reaches a sink. The margins keep that drain feasible despite rounding.
    FixedDrain greatest;
    for (int source = 0; source < tree.GetSourceCount(); ++source)
    {
        const Vertex& leaf = tree[source];
        const double distance = tree.GetDistanceToSink(leaf.position);
        double energy = law.GetLeastEnergy(leaf.flow) * (1 + 1e-9);
        if (distance <= law.GetMaxRange())
        {
            energy = std::min(energy, law.GetSendEnergy(distance, leaf.flow) * (1 + 1e-6));
        }
        if (leaf.flow * energy > greatest.watts)
        {
            greatest = {leaf.flow * energy, source};
        }
    }
    return greatest;
}

std::string
Describe(const FixedDrain& drain, const Site& site, const LoadModel& model)
{
    const double idle = model.GetIdlePower();
    if (drain.watts + idle == 0)
    {
        return "no relay has to send anything over any distance";
    }
    const std::string limit = FormatDuration(model.GetRadio().battery / (drain.watts + idle));
    if (idle > drain.watts)
    {
        return "a relay draws " + FormatWithPrefix(idle, "W") +
               " while idle, which limits the lifetime to " + limit + " wherever it stands";
    }
    return "the radio's fixed cost for the data of source '" + site.sources[drain.source].name +
           "' limits the lifetime to " + limit + ", however short the hops";
}

bool
IsLimitedByGap(const Deployment& deployment, const LoadModel& model, const PermittedSpace& space)
{
    const Evaluation evaluation = EvaluateDraft(deployment, model);
    return GetGapOfHop(deployment, evaluation.hottest, space) >
           0.9 * evaluation.ranges[evaluation.hottest];
}

std::string
DescribeHottest(const Deployment& deployment, const LoadModel& model, const PermittedSpace& space)
{
    const Evaluation evaluation = EvaluateDraft(deployment, model);
    const double gap = GetGapOfHop(deployment, evaluation.hottest, space);
    const std::string cause =
        gap > 0 ? "a gap of " + FormatNumber(gap) + " m where no relay may stand"
                : "a hop of " + FormatNumber(evaluation.ranges[evaluation.hottest]) + " m";
    return "the data of source '" + FindSourceBehind(deployment, evaluation.hottest) +
           "' crosses " + cause + ", which limits the lifetime to " +
           FormatDuration(evaluation.lifetime);
}

} // namespace ns3::relay
