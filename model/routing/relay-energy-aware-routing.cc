// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-energy-aware-routing.h"

#include "relay-link-budget.h"

#include "ns3/double.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>

namespace ns3::relay
{

NS_OBJECT_ENSURE_REGISTERED(EnergyAwareRouting);

TypeId
EnergyAwareRouting::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::EnergyAwareRouting")
            .SetParent<Routing>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<EnergyAwareRouting>()
            .AddAttribute("Exponent",
                          "A joule costs the energy that its node has left, to minus this power",
                          DoubleValue(1),
                          MakeDoubleAccessor(&EnergyAwareRouting::m_exponent),
                          MakeDoubleChecker<double>(0, 50));
    return tid;
}

void
EnergyAwareRouting::Update()
{
    const Deployment& routes = GetRoutes();
    const uint32_t relays = routes.relays.size();
    const uint32_t nodes = relays + routes.site.sinks.size();
    if (m_incoming.empty())
    {
        m_incoming.resize(nodes);
        for (uint32_t i = 0; i < relays; ++i)
        {
            for (const Link& link : GetLinks(i))
            {
                m_incoming[ToNode(routes, link.to)].push_back(
                    {{false, i}, link.sendEnergy, link.receiveEnergy});
            }
        }
    }
    std::vector<double> energies;
    double least = MAINS;
    for (uint32_t node = 0; node < nodes; ++node)
    {
        energies.push_back(GetEnergyLeft(ToHop(routes, node)));
        least = energies.back() > 0 ? std::min(least, energies.back()) : least;
    }
    // Relative to the emptiest battery, so that no exponent overflows.
    std::vector<double> prices(nodes);
    std::transform(energies.begin(), energies.end(), prices.begin(), [&](double joules) {
        return joules == MAINS || joules == 0 ? 0 : std::pow(least / joules, m_exponent);
    });

    // Dijkstra's search, outwards from the sinks. A relay that it does not reach keeps its hop.
    using Entry = std::pair<double, uint32_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
    std::vector<double> costs(nodes, INFINITY);
    std::vector<uint32_t> parents(relays);
    for (uint32_t sink = relays; sink < nodes; ++sink)
    {
        frontier.emplace(costs[sink] = 0, sink);
    }
    while (!frontier.empty())
    {
        const auto [cost, node] = frontier.top();
        frontier.pop();
        if (cost > costs[node])
        {
            continue;
        }
        if (node < relays)
        {
            SetNextHop(node, ToHop(routes, parents[node]));
        }
        for (const Link& link : m_incoming[node])
        {
            const uint32_t sender = link.to.index;
            const double through =
                cost + link.sendEnergy * prices[sender] + link.receiveEnergy * prices[node];
            if (energies[sender] > 0 && through < costs[sender])
            {
                parents[sender] = node;
                frontier.emplace(costs[sender] = through, sender);
            }
        }
    }
}

} // namespace ns3::relay
