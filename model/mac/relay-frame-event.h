// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FRAME_EVENT_H
#define RELAY_FRAME_EVENT_H

#include "relay-frame.h"
#include "relay-transceiver.h"

namespace ns3::relay
{

/**
 * @param frame a data frame of 802.15.4, which may hold any message
 * @param ifData the activity if it holds a source's packet
 * @return what it is to the radio that sends or receives it, with the bits of the stock PHY
 */
FrameEvent DescribeFrame(const Packet& frame, const FrameStart& start, Activity ifData, bool sent);

/// @return the acknowledgement of a frame, seen from the same radio
FrameEvent DescribeAcknowledgement(FrameEvent frame, uint32_t bits);

} // namespace ns3::relay

#endif // RELAY_FRAME_EVENT_H
