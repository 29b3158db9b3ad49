// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-backups.h"

#include "relay-link-budget.h"
#include "relay-point-index.h"
#include "relay-solution.h"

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
AssignBackups(Deployment& deployment, const Problem& problem)
{
    auto& relays = deployment.relays;
    const PointIndex nearest(ListPositions(relays, deployment.site.sinks));
    const RouteIndex routes(relays);
    const Solution now(problem, deployment);
    const auto getState = [&now](uint32_t relay) { return now[now.GetSinkCount() + relay]; };
    const auto measure = [&](uint32_t relay, Hop to) {
        const int sinks = now.GetSinkCount();
        return problem.links.GetAttenuation(now.GetPlace(sinks + relay),
                                            now.GetPlace(to.index + (to.toSink ? 0 : sinks)));
    };
    // No backup is to be a weaker link than the plan must have anyway.
    double most = now.GetGreatestAttenuation();
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        const double skip =
            relays[i].next.toSink ? 0 : measure(i, relays[relays[i].next.index].next);
        most = std::max(most, std::isinf(skip) ? MAX_ATTENUATION : skip);
    }

    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        if (relays[i].next.toSink)
        {
            continue;
        }
        const uint32_t failed = relays[i].next.index;
        const Solution::State own = getState(i);
        const auto getGreaterDrain = [&](Hop hop) -> double {
            const double attenuation = measure(i, hop);
            const HopCost cost = problem.access.GetHopCost(attenuation).GetMarginal();
            const double sender =
                own.weight *
                (own.drain + HopCost{cost.send - own.send}.GetSenderDrain(own.traffic));
            if (attenuation > most || hop.toSink)
            {
                return attenuation > most ? INFINITY : sender;
            }
            const Solution::State other = getState(hop.index);
            const HopCost onward{routes.Passes(failed, hop.index) ? 0 : other.send};
            return std::max(sender,
                            other.weight * (other.drain + onward.GetSenderDrain(own.traffic) +
                                            cost.GetReceiverDrain(own.traffic)));
        };

        relays[i].backup = relays[failed].next;
        double least = getGreaterDrain(*relays[i].backup);
        for (const uint32_t node : nearest.FindNearest(relays[i].position, CANDIDATES))
        {
            const Hop hop = ToHop(deployment, node);
            const double drain =
                hop.toSink || !routes.Passes(node, failed) ? getGreaterDrain(hop) : INFINITY;
            if (drain < least)
            {
                least = drain;
                relays[i].backup = hop;
            }
        }
    }
}

} // namespace ns3::relay
