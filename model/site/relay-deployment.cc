// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-deployment.h"

#include "relay-node-error.h"
#include "relay-text.h"

namespace ns3::relay
{

const Vector&
GetPosition(const Deployment& deployment, Hop hop)
{
    return hop.toSink ? deployment.site.sinks.at(hop.index).position
                      : deployment.relays.at(hop.index).position;
}

const std::string&
GetName(const Deployment& deployment, Hop hop)
{
    return hop.toSink ? deployment.site.sinks.at(hop.index).name
                      : deployment.relays.at(hop.index).name;
}

std::vector<double>
GetFlows(const Deployment& deployment)
{
    const auto& relays = deployment.relays;
    std::vector<double> flows(relays.size(), 0);
    std::vector<uint32_t> waitingFor(relays.size(), 0);
    for (size_t i = 0; i < deployment.hosts.size(); ++i)
    {
        flows.at(deployment.hosts[i]) += deployment.site.sources.at(i).rate;
    }
    for (const auto& relay : relays)
    {
        if (!relay.next.toSink)
        {
            ++waitingFor.at(relay.next.index);
        }
    }
    std::vector<uint32_t> ready;
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        if (waitingFor[i] == 0)
        {
            ready.push_back(i);
        }
    }
    while (!ready.empty())
    {
        const uint32_t relay = ready.back();
        ready.pop_back();
        const Hop next = relays[relay].next;
        if (!next.toSink)
        {
            flows[next.index] += flows[relay];
            if (--waitingFor[next.index] == 0)
            {
                ready.push_back(next.index);
            }
        }
    }
    return flows;
}

double
GetPrice(const Deployment& deployment)
{
    double price = 0;
    for (const Relay& relay : deployment.relays)
    {
        price += relay.kitPrice.value_or(0) + relay.placePrice.value_or(0);
    }
    return price;
}

void
EquipHosts(Deployment& deployment)
{
    for (size_t i = 0; i < deployment.hosts.size(); ++i)
    {
        Source& source = deployment.site.sources.at(i);
        Relay& host = deployment.relays.at(deployment.hosts[i]);
        const auto share =
            [&](std::optional<double>& one, std::optional<double>& other, const std::string& what) {
                if (one && other && *one != *other)
                {
                    throw NodeError(source.name,
                                    "source " + Quote(source.name) + " and its own relay " +
                                        Quote(host.name) + " differ in their " + what +
                                        "; give both the same");
                }
                one = other = one ? one : other;
            };
        if (deployment.site.terrain && !source.antennaHeight && host.antennaHeight)
        {
            source.position.z = host.position.z;
        }
        share(source.antennaHeight, host.antennaHeight, "antennaHeight");
        share(source.supply, host.supply, "supply");
    }
}

} // namespace ns3::relay
