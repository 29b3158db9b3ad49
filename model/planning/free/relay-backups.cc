// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-backups.h"

#include "relay-evaluator.h"
#include "relay-geometry.h"
#include "relay-point-index.h"

#include <algorithm>

namespace ns3::relay
{
namespace
{

constexpr size_t CANDIDATES = 12;

/// Tells in constant time whether one relay's route passes through another.
class RouteIndex
{
  public:
    explicit RouteIndex(const std::vector<Relay>& relays)
        : m_first(relays.size()),
          m_size(relays.size(), 1)
    {
        std::vector<std::vector<uint32_t>> children(relays.size());
        std::vector<uint32_t> pending;
        for (uint32_t i = 0; i < relays.size(); ++i)
        {
            (relays[i].next.toSink ? pending : children[relays[i].next.index]).push_back(i);
        }
        std::vector<uint32_t> order;
        while (!pending.empty())
        {
            const uint32_t relay = pending.back();
            pending.pop_back();
            m_first[relay] = order.size();
            order.push_back(relay);
            pending.insert(pending.end(), children[relay].begin(), children[relay].end());
        }
        for (auto relay = order.rbegin(); relay != order.rend(); ++relay)
        {
            if (!relays[*relay].next.toSink)
            {
                m_size[relays[*relay].next.index] += m_size[*relay];
            }
        }
    }

    bool Passes(uint32_t relay, uint32_t through) const
    {
        return m_first[relay] >= m_first[through] &&
               m_first[relay] < m_first[through] + m_size[through];
    }

  private:
    std::vector<uint32_t> m_first; //!< In depth-first order, in which a subtree is contiguous
    std::vector<uint32_t> m_size;
};

} // namespace

void
AssignBackups(Deployment& deployment, const LoadModel& model)
{
    auto& relays = deployment.relays;
    const PointIndex nearest(ListPositions(relays, deployment.site.sinks));
    const RouteIndex routes(relays);
    const Evaluation now = EvaluateDraft(deployment, model);
    // No backup is to be a weaker link than the plan must have anyway.
    double longest = *std::max_element(now.ranges.begin(), now.ranges.end());
    for (const Relay& relay : relays)
    {
        const Hop beyond = relay.next.toSink ? relay.next : relays[relay.next.index].next;
        longest =
            std::max(longest, CalculateDistance(relay.position, GetPosition(deployment, beyond)));
    }

    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        if (relays[i].next.toSink)
        {
            continue;
        }
        const uint32_t failed = relays[i].next.index;
        const auto getDistance = [&](Hop hop) {
            return CalculateDistance(relays[i].position, GetPosition(deployment, hop));
        };
        const auto getGreaterDrain = [&](Hop hop) {
            const double distance = getDistance(hop);
            const double own = now.drains[i] + now.flows[i] * (model.GetSendEnergy(distance) -
                                                               model.GetSendEnergy(now.ranges[i]));
            if (hop.toSink)
            {
                return own;
            }
            const double added =
                routes.Passes(failed, hop.index) ? 0 : model.GetSendEnergy(now.ranges[hop.index]);
            return std::max(own,
                            now.drains[hop.index] +
                                now.flows[i] * (added + model.GetReceiveEnergy(distance)));
        };

        Hop best = relays[failed].next;
        for (const uint32_t index : nearest.FindNearest(relays[i].position, CANDIDATES))
        {
            const bool toSink = index >= relays.size();
            const Hop hop{toSink, static_cast<uint32_t>(toSink ? index - relays.size() : index)};
            if ((toSink || !routes.Passes(index, failed)) && getDistance(hop) <= longest &&
                getGreaterDrain(hop) < getGreaterDrain(best))
            {
                best = hop;
            }
        }
        relays[i].backup = best;
    }
}

} // namespace ns3::relay
