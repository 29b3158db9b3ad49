// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CSMA_CONTENTION_H
#define RELAY_CSMA_CONTENTION_H

#include "relay-packet-cost.h"

namespace ns3::relay
{

/**
 * GetAcknowledgedCost, with the ContentionModel of ns-3's unslotted CSMA/CA on 802.15.4. Its
 * derivation is in doc/contention.rst.
 */
PacketCost GetCsmaCost(const RadioProfile& radio,
                       double lossRate,
                       uint32_t retries = MAX_FRAME_RETRIES);

} // namespace ns3::relay

#endif // RELAY_CSMA_CONTENTION_H
