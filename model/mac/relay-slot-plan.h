// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SLOT_PLAN_H
#define RELAY_SLOT_PLAN_H

#include "ns3/relay-deployment.h"
#include "ns3/relay-radio-profile.h"

#include <vector>

// Carrier sensing cannot keep a relay with a long hop from talking over neighbours that whisper,
// nor one from talking over a relay three hops on. So relays that could spoil each other's frames
// take turns.

namespace ns3::relay
{

/// When each relay may send to its next hop.
struct SlotPlan
{
    std::vector<std::vector<uint8_t>> slots; //!< For each relay, ascending; none if it has no turn
    std::vector<double> delays; //!< For each source, the most seconds of waiting for turns
};

/**
 * @param deployment a valid deployment
 * @param radio its radio, whose path loss says who hears whom
 * @return slots that no two links within hearing share, handed out in proportion to traffic
 */
SlotPlan PlanSlots(const Deployment& deployment, const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_SLOT_PLAN_H
