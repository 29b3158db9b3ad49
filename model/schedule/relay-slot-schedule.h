// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SLOT_SCHEDULE_H
#define RELAY_SLOT_SCHEDULE_H

#include "relay-packet-cost.h"
#include "relay-schedule.h"

namespace ns3::relay
{

/**
 * Give links that are within hearing of each other different slots, in proportion to their traffic.
 * @param slotLength seconds
 */
Schedule MakeSlotSchedule(const Deployment& deployment,
                          const RadioProfile& radio,
                          double slotLength);

/// @return GetAcknowledgedCost, with the delays of such slots
PacketCost GetSlottedCost(const RadioProfile& radio,
                          double lossRate,
                          uint32_t retries = MAX_FRAME_RETRIES,
                          double slotLength = SLOT_MICROSECONDS * 1e-6);

} // namespace ns3::relay

#endif // RELAY_SLOT_SCHEDULE_H
