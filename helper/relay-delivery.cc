// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-delivery.h"

#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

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

/// @return the seconds from one of a source's bursts to the next, in which it is to send them all
double
GetBurstPeriod(const SourceApplication& source)
{
    DoubleValue rate;
    UintegerValue size;
    source.GetAttribute("Rate", rate);
    source.GetAttribute("BurstSize", size);
    // A trace has no period, so its packets may wait at their source for as long as they must.
    return source.GetBacklog() > 0 || size.Get() > 1 ? size.Get() / rate.Get() : 0;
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

const Deployment&
GetRoutes(const Network& network)
{
    return network.routing ? network.routing->GetRoutes() : network.deployment;
}

std::vector<bool>
FindWays(const Deployment& deployment, const std::vector<bool>& dead)
{
    const auto isDead = [&dead](Hop hop) { return !hop.toSink && dead[hop.index]; };
    // A walk that meets the trail of an earlier one ends as that did.
    std::vector<uint32_t> walkedBy(dead.size(), NO_SOURCE);
    std::vector<bool> hasWay(deployment.hosts.size(), false);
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
    }
    return hasWay;
}

double
GetGoodTime(const Network& network, uint32_t source)
{
    return GOOD_TIME + TURNS_ALLOWED * network.schedule.delays[source];
}

std::vector<uint32_t>
ListCutOffSources(const Deployment& deployment, const std::vector<bool>& dead)
{
    const std::vector<bool> hasWay = FindWays(deployment, dead);
    std::vector<uint32_t> cutOff;
    for (uint32_t source = 0; source < hasWay.size(); ++source)
    {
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
               const DelayMeter& delays,
               SimulationResult& result)
{
    if (!network.collector)
    {
        return;
    }
    const Deployment& deployment = network.deployment;
    std::vector<double> recent(deployment.hosts.size(), 0);
    double queued = 0;
    for (uint32_t i = 0; i < recent.size(); ++i)
    {
        const auto source = StaticCast<SourceApplication>(network.sources.Get(i));
        recent[i] = delays.CountRecent(i, GetGoodTime(network, i) + GetBurstPeriod(*source));
        queued += std::isinf(deaths[deployment.hosts[i]]) ? source->GetBacklog() : 0;
    }
    for (uint32_t i = 0; i < network.relays.GetN(); ++i)
    {
        queued += network.relays.Get(i)->GetObject<Forwarder>()->GetQueueLength();
    }
    const auto wayless = ListCutOffSources(GetRoutes(network), ListDead(deaths));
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
OutlivesRelays(const SimulationResult& run)
{
    return !run.extrapolated && run.endTime > run.lifetime;
}

bool
DeliversTooLittle(const SimulationResult& run)
{
    const double share = run.deliveredShare.value_or(1);
    // What is lost after the first death says nothing against the network.
    const bool losesMany = run.dropped > MOST_LOST * run.generated && !OutlivesRelays(run);
    return run.generated - run.delivered >= TELLING_PACKETS &&
           (share < LEAST_DELIVERED_SHARE || (share < 1 - MOST_LOST && losesMany));
}

} // namespace ns3::relay
