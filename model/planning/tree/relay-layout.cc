// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-layout.h"

#include "relay-names.h"

namespace ns3::relay
{

Deployment
LayOut(const Site& site, const std::vector<Chain>& chains)
{
    Deployment deployment{site, {}, {}};
    std::vector<uint32_t> firstRelay;
    for (const Chain& chain : chains)
    {
        firstRelay.push_back(deployment.relays.size());
        for (const Point& position : chain.relays)
        {
            const uint32_t next = deployment.relays.size() + 1;
            deployment.relays.push_back({"", ToVector(position), {false, next}, {}});
        }
    }

    const auto findReceiver = [&](size_t v) -> Hop {
        while (chains[v].relays.empty() && chains[v].parent >= 0)
        {
            v = chains[v].parent;
        }
        return chains[v].parent >= 0 ? Hop{false, firstRelay[v]}
                                     : Hop{true, static_cast<uint32_t>(v - site.sources.size())};
    };
    for (size_t v = 0; v < chains.size(); ++v)
    {
        if (!chains[v].relays.empty())
        {
            deployment.relays[firstRelay[v] + chains[v].relays.size() - 1].next =
                findReceiver(chains[v].parent);
        }
        if (v < site.sources.size())
        {
            deployment.hosts.push_back(findReceiver(v).index);
        }
    }
    NameRelays(deployment);
    EquipHosts(deployment);
    return deployment;
}

} // namespace ns3::relay
