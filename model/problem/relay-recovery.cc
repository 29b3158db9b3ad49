// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-recovery.h"

#include "relay-frame.h"
#include "relay-protocol-defaults.h"
#include "relay-route-order.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double LEAST_SURVIVAL = 1e-6; //!< Below it, no request is answered
constexpr int MOST_ROUNDS = 100;
constexpr size_t MOST_SCHEDULED = 5000; //!< Relays. The slots of more take too long to give out

/// What passes over a relay's hop.
struct HopTraffic
{
    double passes{0};    //!< Packets a second that it sends, those sent again included
    double requests{0};  //!< Those a second that its next hop sends down to it
    double owed{0};      //!< Of those sent again, how many are still to come at any time
    double delivered{1}; //!< The least share that ever arrives of any of its own sources' packets
    double survival{1};  //!< The chance that a packet which it takes reaches a sink
    double sources{0};   //!< How many of them send through it
    double attemptSpread{0}; //!< The variance of a packet's attempts, over their mean squared
};

/// What the attempts at one hop come to.
struct Odds
{
    double through; //!< The chance that any data frame arrives, acknowledged or not
    double spread;  //!< As HopTraffic::attemptSpread
};

/// @param factor times the attempts that the loss alone would take
Odds
GetOdds(const Retries& retries, double factor)
{
    const double most = retries.attempts;
    const auto getMean = [most](double success) {
        return (1 - std::pow(1 - success, most)) / success;
    };
    double success = (1 - retries.lossRate) * (1 - retries.lossRate);
    // Collisions spoil as many data frames as it takes to explain the further attempts.
    const double mean = std::min(most, factor * getMean(success));
    double low = 0;
    for (int step = 0; factor > 1 && step < 20; ++step)
    {
        const double middle = (low + success) / 2;
        (getMean(middle) > mean ? low : success) = middle;
    }
    // The mean square of a geometric count that is cut off
    const double square = (2 * mean - 2 * most * std::pow(1 - success, most)) / success - mean;
    return {1 - std::pow(1 - success / (1 - retries.lossRate), most),
            std::max(0.0, square / (mean * mean) - 1)};
}

/// How the losses of one source are made good.
struct Repair
{
    double resends{0};  //!< A second
    double requests{0}; //!< A second
    double owed{0};     //!< The resends that are still to be made, at any time
};

/// @return the requests for each packet made, where there are so many that each covers its own span
double
CountRequests(double survival)
{
    // The gaps that are left after each request that got through: one more covers a gap and its
    // span.
    double requests = 0;
    double missing = 1 - survival;
    for (int round = 0; round < MOST_ROUNDS && missing > 1e-6; ++round, missing *= 1 - survival)
    {
        requests += 1 / (REQUEST_SPAN - 1 + 1 / missing);
    }
    return requests / survival;
}

/**
 * @param survival the chance of a message between a source and its sink, either way
 * @param wait the seconds that a round of requests is given, besides those for each packet
 */
Repair
AskAgain(double rate, double survival, double wait)
{
    const double lost = rate * (1 - survival);
    if (lost == 0 || survival < LEAST_SURVIVAL)
    {
        return {};
    }
    const double wanted = rate * CountRequests(survival);
    double round = wait;
    double requests = 1;
    double missing = 0;
    double share = 1; // Of the losses, those that the requests of a round keep up with
    for (int step = 0; step < 20; ++step)
    {
        requests = std::clamp<double>(wanted * round, 1, REQUESTS_PER_ROUND);
        share = std::min(1.0, REQUESTS_PER_ROUND / (wanted * round));
        // A packet stays missing until a request and its answer both get through.
        missing = share * lost * round / (survival * survival);
        // A round that brings nothing makes the next one longer.
        const double fruitful = 1 - std::pow(1 - survival, requests);
        round = (wait + TIME_PER_STEP * std::min(missing, requests * REQUEST_SPAN)) /
                std::max(fruitful, 1.0 / MAX_BACKOFF);
    }
    // There is a round whenever any packet is missing.
    return {share * lost / survival, -std::expm1(-missing) * requests / round, missing / survival};
}

std::vector<HopTraffic>
Recover(const Deployment& deployment,
        const std::vector<uint32_t>& order,
        const LoadModel& model,
        const std::vector<double>& attemptFactors)
{
    const Retries& retries = model.GetPacketCost().retries;
    const auto& relays = deployment.relays;
    const Odds alone = GetOdds(retries, 1);
    std::vector<HopTraffic> hops(relays.size());
    std::vector<double> through(relays.size());
    std::vector<uint32_t> depths(relays.size());
    for (const uint32_t i : order)
    {
        const Odds odds = attemptFactors.empty() ? alone : GetOdds(retries, attemptFactors[i]);
        const Hop next = relays[i].next;
        through[i] = odds.through;
        hops[i].attemptSpread = odds.spread;
        hops[i].survival = odds.through * (next.toSink ? 1 : hops[next.index].survival);
        depths[i] = 1 + (next.toSink ? 0 : depths[next.index]);
    }
    // A schedule takes long to make, and matters only if many packets are lost.
    const bool losesMany = std::any_of(hops.begin(), hops.end(), [](const HopTraffic& hop) {
        return hop.survival < 1 - FEW_LOST;
    });
    const auto delays = losesMany && relays.size() <= MOST_SCHEDULED && retries.getDelays
                            ? retries.getDelays(deployment, model.GetRadio())
                            : std::vector<double>(deployment.hosts.size(), 0);
    for (size_t source = 0; source < deployment.hosts.size(); ++source)
    {
        const uint32_t host = deployment.hosts[source];
        const double rate = deployment.site.sources[source].rate;
        const double wait = ROUND_TIME + TIME_PER_STEP * depths[host] + 2 * delays[source];
        const Repair repair = AskAgain(rate, hops[host].survival, wait);
        hops[host].passes += rate + repair.resends;
        hops[host].requests += repair.requests;
        hops[host].owed += repair.owed;
        hops[host].delivered =
            std::min(hops[host].delivered,
                     rate > 0 ? hops[host].survival * (1 + repair.resends / rate) : 1);
        hops[host].sources += rate > 0 ? 1 : 0;
    }
    for (auto i = order.rbegin(); i != order.rend(); ++i)
    {
        if (const Hop next = relays[*i].next; !next.toSink)
        {
            HopTraffic& onward = hops[next.index];
            onward.passes += hops[*i].passes * through[*i];
            onward.owed += hops[*i].owed * through[*i];
            onward.requests += hops[*i].requests;
            onward.sources += hops[*i].sources;
            hops[*i].requests *= onward.survival; // The others were lost on their way down
        }
    }
    return hops;
}

/// @return what a request costs the relay that gets it, as `send`, and that relay's next hop
HopCost
GetRequestCost(const LoadModel& model, double reach)
{
    const RadioProfile& radio = model.GetRadio();
    const double size = radio.bitRate *
                        radio.GetAirTime(MAC_HEADER_BYTES + REQUEST_BYTES + MAC_TRAILER_BYTES) /
                        radio.GetDataFrameBits();
    LinkEndCost asking = model.GetPacketCost().sender;
    LinkEndCost asked = model.GetPacketCost().receiver;
    asking.bitsSent *= size;
    asked.bitsReceived *= size;
    return {GetEnergy(asked, radio, reach), GetEnergy(asking, radio, reach)};
}

} // namespace

std::vector<Wear>
AddRecovery(const Deployment& deployment,
            const std::vector<Span>& spans,
            const LoadModel& model,
            const std::vector<HopCost>& costs,
            Evaluation& result)
{
    const std::vector<uint32_t> order = OrderFromSinks(deployment);
    auto hops = Recover(deployment, order, model, result.attemptFactors);
    const std::vector<double>& flows = result.flows;
    std::vector<Wear> wears(hops.size());
    for (const Span& span : spans)
    {
        HopTraffic& hop = hops[span.from];
        if (span.isBackup || flows[span.from] == 0)
        {
            continue;
        }
        // Else a search would gain by a plan whose packets are lost for good.
        hop.passes = std::max(hop.passes, flows[span.from]);
        const auto charge = [&](uint32_t relay, double ofPacket, double ofRequest) {
            result.drains[relay] +=
                (hop.passes - flows[span.from]) * ofPacket + hop.requests * ofRequest;
            wears[relay].speed += hop.passes * ofPacket;
            wears[relay].ownVariance += hop.attemptSpread * (hop.passes * ofPacket * ofPacket +
                                                             hop.requests * ofRequest * ofRequest);
        };
        const HopCost request = GetRequestCost(model, span.reach);
        charge(span.from, costs[span.from].send, request.send);
        if (!span.to.toSink)
        {
            charge(span.to.index, costs[span.from].receive, request.receive);
        }
        result.leastDelivered = std::min(result.leastDelivered, hop.delivered);
    }
    result.passes.resize(hops.size());
    for (const uint32_t i : order)
    {
        Wear& wear = wears[i];
        const Hop next = deployment.relays[i].next;
        const bool goesOn = !next.toSink && hops[next.index].sources == hops[i].sources;
        wear.chain = goesOn ? wears[next.index].chain : i;
        if (const double passes = result.passes[i] = hops[i].passes; passes > 0)
        {
            // How often one packet comes by is geometric.
            wear.sharedVariance = (passes / flows[i] - 1) * wear.speed * wear.speed / passes;
            wear.lag = wear.speed * (hops[i].sources / flows[i] + hops[i].owed / passes);
        }
    }
    return wears;
}

} // namespace ns3::relay
