// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TSCH_SCHEDULE_H
#define RELAY_TSCH_SCHEDULE_H

#include "relay-tsch-rules.h"

#include "ns3/relay-packet-cost.h"
#include "ns3/relay-schedule.h"

namespace ns3::relay
{

// A TSCH network as the planner and the link layer see it. doc/tsch.rst has the method.

/**
 * @param deployment a valid deployment
 * @return its cells, free of conflicts and within the radio's maxDelay
 * @throws InputError if none are found, with the link that prevents it and a remedy
 */
Schedule MakeTschSchedule(const Deployment& deployment,
                          const RadioProfile& radio,
                          const TschRules& rules);

/// @return what a packet costs, with a pricer for the schedule
PacketCost GetTschCost(const RadioProfile& radio, const TschRules& rules);

} // namespace ns3::relay

#endif // RELAY_TSCH_SCHEDULE_H
