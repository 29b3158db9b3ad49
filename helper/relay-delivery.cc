// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-delivery.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::relay
{

namespace
{

constexpr double GOOD_TIME = 60;    //!< Seconds in which a packet should arrive, besides its turns
constexpr double TURNS_ALLOWED = 3; //!< Times the delay of its turns, which allows for retries
constexpr double TELLING_PACKETS = 3; //!< Fewer that are missing may be chance
constexpr double MOST_LOST = 0.01;    //!< Of the packets, for good

/// @return the packets that a source would have made so far, had its relay started and lived
double
CountUnmade(const Network& network, uint32_t source, double death)
{
    const auto host = network.relays.Get(network.deployment.hosts[source]);
    const double now = Simulator::Now().GetSeconds();
    const double silentSince =
        host->GetObject<Forwarder>()->IsStarted()
            ? death
            : std::min(death, GOOD_TIME + TURNS_ALLOWED * network.schedule.downDelay);
    DoubleValue rate;
    network.sources.Get(source)->GetAttribute("Rate", rate);
    return rate.Get() * std::max(now - silentSince, 0.0);
}

} // namespace

std::vector<bool>
ListDead(const std::vector<double>& deaths)
{
    std::vector<bool> dead(deaths.size());
    std::transform(deaths.begin(), deaths.end(), dead.begin(), [](double time) {
        return std::isfinite(time);
    });
    return dead;
}

std::vector<uint32_t>
ListCutOffSources(const Deployment& deployment, const std::vector<bool>& dead)
{
    const auto isDead = [&dead](Hop hop) { return !hop.toSink && dead[hop.index]; };
    // A walk that meets the trail of an earlier one ends as that did.
    std::vector<uint32_t> walkedBy(dead.size(), NO_SOURCE);
    std::vector<bool> hasWay(deployment.hosts.size(), false);
    std::vector<uint32_t> cutOff;
    for (uint32_t source = 0; source < deployment.hosts.size(); ++source)
    {
        Hop at{false, deployment.hosts[source]};
        while (!at.toSink && !isDead(at) && walkedBy[at.index] == NO_SOURCE)
        {
            walkedBy[at.index] = source;
            const Relay& relay = deployment.relays[at.index];
            at = isDead(relay.next) ? relay.backup.value_or(relay.next) : relay.next;
        }
        hasWay[source] = at.toSink || (!isDead(at) && hasWay[walkedBy[at.index]]);
        if (!hasWay[source] && deployment.site.sources[source].rate > 0)
        {
            cutOff.push_back(source);
        }
    }
    return cutOff;
}

void
RecordDelivery(const Network& network,
               const std::vector<double>& deaths,
               const PacketTimes& onTheWay,
               SimulationResult& result)
{
    const Deployment& deployment = network.deployment;
    std::vector<double> recent(deployment.hosts.size(), 0);
    for (const auto& [packet, made] : onTheWay)
    {
        recent[packet.first] += Simulator::Now().GetSeconds() - made <
                                GOOD_TIME + TURNS_ALLOWED * network.schedule.delays[packet.first];
    }
    double queued = 0;
    for (uint32_t i = 0; i < network.relays.GetN(); ++i)
    {
        queued += network.relays.Get(i)->GetObject<Forwarder>()->GetQueueLength();
    }
    const auto wayless = ListCutOffSources(deployment, ListDead(deaths));
    // A recent packet that is in no queue has been dropped somewhere.
    double due = -std::min(queued, std::accumulate(recent.begin(), recent.end(), 0.0));
    double delivered = 0;
    for (uint32_t i = 0; i < deployment.hosts.size(); ++i)
    {
        const double arrived = network.collector->GetAccount(i).delivered;
        const double owed = StaticCast<SourceApplication>(network.sources.Get(i))->GetGenerated() +
                            CountUnmade(network, i, deaths[deployment.hosts[i]]);
        due += owed;
        delivered += arrived;
        const double followed = std::min<double>(owed, MOST_UNDELIVERED);
        if (std::binary_search(wayless.begin(), wayless.end(), i) ||
            (arrived == 0 && followed - recent[i] >= TELLING_PACKETS))
        {
            result.cutOffSources.push_back(deployment.site.sources[i].name);
        }
    }
    result.deliveredShare = due > 0 ? std::optional(delivered / due) : std::nullopt;
}

bool
DeliversTooLittle(const SimulationResult& run)
{
    const double share = run.deliveredShare.value_or(1);
    return run.generated - run.delivered >= TELLING_PACKETS &&
           (share < LEAST_DELIVERED_SHARE ||
            (share < 1 - MOST_LOST && run.dropped > MOST_LOST * run.generated));
}

} // namespace ns3::relay
