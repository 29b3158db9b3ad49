// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-lifetime-limit.h"

#include "relay-evaluator.h"

#include "ns3/relay-quantity.h"

namespace ns3::relay
{
namespace
{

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
FindFixedDrain(const Tree& tree, const ChainPricer& pricer)
{
    // A source's data is not split, so its own relay sends all of it, and another forwards all of
    // it unless that one reaches a sink. The margins keep that drain feasible despite rounding.
    const HopLaw& law = pricer.GetLaw();
    FixedDrain greatest;
    for (int source = 0; source < tree.GetSourceCount(); ++source)
    {
        const double flow = tree[source].flow;
        const auto getOwn = [&](double hop, double margin) {
            return pricer.Scale(flow * law.GetSendEnergy(hop, flow) * margin,
                                pricer.GetHostWeight(source));
        };
        const double distance = tree.GetDistanceToSink(tree[source].position);
        double watts = std::max(flow * law.GetLeastEnergy(flow) * (1 + 1e-9),
                                getOwn(0, law.HasLevels() ? 1 + 1e-6 : 1.001));
        if (distance <= law.GetMaxRange())
        {
            watts = std::min(watts, getOwn(distance, 1 + 1e-6));
        }
        if (watts > greatest.watts)
        {
            greatest = {watts, source};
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
    const std::string limit =
        FormatDuration(model.Derate(model.GetRadio().battery / (drain.watts + idle)));
    if (idle > drain.watts)
    {
        return "a relay draws " + FormatWithPrefix(idle, "W") +
               " while idle, which limits the lifetime to " + limit + " wherever it stands";
    }
    return "the radio's fixed cost for the data of source '" + site.sources[drain.source].name +
           "' limits the lifetime to " + limit + ", however short the hops";
}

std::string
DescribeLimitingGap(const Deployment& deployment,
                    const LoadModel& model,
                    const PermittedSpace& space)
{
    const Evaluation evaluation = EvaluateDraft(deployment, model);
    const Relay& relay = deployment.relays[evaluation.hottest];
    const double gap =
        space.GetWidestGap(ToPoint(relay.position), ToPoint(GetPosition(deployment, relay.next)));
    return gap > 0.9 * evaluation.ranges[evaluation.hottest]
               ? "the data of source '" + FindSourceBehind(deployment, evaluation.hottest) +
                     "' crosses a gap of " + FormatNumber(gap) +
                     " m where no relay may stand, which limits the lifetime to " +
                     FormatDuration(model.Derate(evaluation.lifetime))
               : "";
}

} // namespace ns3::relay
