// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-routes.h"

#include "relay-link-budget.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

std::vector<NodePlace>
MakeRoutes(const Deployment& deployment, const Schedule& schedule, const RadioProfile& radio)
{
    const uint32_t relays = deployment.relays.size();
    std::vector<NodePlace> places(relays + deployment.site.sinks.size());
    const double upDelay = schedule.slotframes.data * schedule.slotframes.slotLength;
    const bool hasBackups =
        std::any_of(deployment.relays.begin(), deployment.relays.end(), [](const Relay& relay) {
            return relay.backup.has_value();
        });
    for (uint32_t i = 0; i < places.size(); ++i)
    {
        Route& route = places[i].route;
        route.address = GetAddress(i);
        route.maxHops = relays;
        route.slots = i < schedule.slots.size() ? schedule.slots[i] : std::vector<uint8_t>();
        route.slotframes = schedule.slotframes;
        route.reportsNoWay = hasBackups;
        route.patience = upDelay + schedule.downDelay;
        places[i].distances[BROADCAST] = 0;
    }

    // A link that cannot work costs no more than the longest that can.
    const double longest = std::max(radio.maxRange, radio.levels.empty() ? 0 : radio.GetReach()) *
                           std::pow(10, radio.fadeMargin / (10 * radio.alpha));
    std::vector<std::vector<uint32_t>> listeners(places.size());
    for (const Span& span : ListSpans(deployment, radio))
    {
        const uint32_t to = ToNode(deployment, span.to);
        const double length = std::min(span.reach, longest);
        places[span.from].distances[GetAddress(to)] = length;
        places[to].distances[GetAddress(span.from)] = length;
        listeners[to].push_back(span.from);
        Route& route = places[span.from].route;
        (span.isBackup ? route.backup : route.next) = GetAddress(to);
        if (!span.isBackup)
        {
            ++places[to].route.children;
            double& furthestChild = places[to].distances[BROADCAST];
            furthestChild = std::max(furthestChild, length);
            for (Hop at{false, span.from}; !at.toSink; at = deployment.relays[at.index].next)
            {
                ++route.depth;
            }
        }
    }

    for (const Cell& cell : schedule.cells)
    {
        places.at(cell.sender).route.cells.push_back(cell);
        for (const uint32_t receiver :
             cell.receiver == EVERY_CHILD ? listeners[cell.sender] : std::vector{cell.receiver})
        {
            places.at(receiver).route.cells.push_back(cell);
        }
    }
    return places;
}

} // namespace ns3::relay
