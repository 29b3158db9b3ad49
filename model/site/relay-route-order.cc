// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-route-order.h"

#include <algorithm>

namespace ns3::relay
{

std::vector<uint32_t>
OrderFromSinks(const Deployment& deployment)
{
    std::vector<uint32_t> order;
    std::vector<bool> isListed(deployment.relays.size(), false);
    for (uint32_t i = 0; i < isListed.size(); ++i)
    {
        const size_t before = order.size();
        for (Hop at{false, i}; !at.toSink && !isListed[at.index];
             at = deployment.relays[at.index].next)
        {
            isListed[at.index] = true;
            order.push_back(at.index);
        }
        std::reverse(order.begin() + before, order.end());
    }
    return order;
}

} // namespace ns3::relay
