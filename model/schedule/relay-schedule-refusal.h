// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SCHEDULE_REFUSAL_H
#define RELAY_SCHEDULE_REFUSAL_H

#include "relay-tsch-rules.h"

#include "ns3/relay-deployment.h"

#include <string>

namespace ns3::relay
{

/**
 * @param deployment one for which SlotframeSearch finds nothing
 * @return which link prevents a schedule, and settings for which one was found
 */
std::string ExplainNoSchedule(const Deployment& deployment,
                              const RadioProfile& radio,
                              const TschRules& rules);

} // namespace ns3::relay

#endif // RELAY_SCHEDULE_REFUSAL_H
