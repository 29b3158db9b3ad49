// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-frame-event.h"

namespace ns3::relay
{

FrameEvent
DescribeFrame(const Packet& frame, const FrameStart& start, Activity ifData, bool sent)
{
    const bool hasSource =
        frame.GetSize() >= MAC_HEADER_BYTES + MIN_PAYLOAD_BYTES + MAC_TRAILER_BYTES;
    return {start.dispatch == DATA_DISPATCH ? ifData : Activity::CONTROL,
            sent,
            8 * (PHY_HEADER_BYTES + frame.GetSize()),
            0,
            hasSource ? start.source : NO_SOURCE,
            start.sequence};
}

FrameEvent
DescribeAcknowledgement(FrameEvent frame, uint32_t bits)
{
    if (frame.activity != Activity::CONTROL && frame.activity != Activity::SYNCHRONISATION)
    {
        frame.activity = Activity::ACKNOWLEDGEMENT;
    }
    frame.sent = !frame.sent;
    frame.bits = bits;
    frame.distance = 0;
    return frame;
}

} // namespace ns3::relay
