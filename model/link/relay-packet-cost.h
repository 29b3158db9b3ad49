// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PACKET_COST_H
#define RELAY_PACKET_COST_H

#include "relay-radio-profile.h"

#include <cstdint>

namespace ns3::relay
{

/// What one end of a hop handles for each packet, on average.
struct LinkEndCost
{
    double bitsSent{0};     //!< At the power that reaches the other end
    double bitsReceived{0}; //!< Intact or not
};

/**
 * @ingroup relay-placement
 * What a link layer spends on one packet over one hop. The radio profile turns it into joules.
 */
struct PacketCost
{
    LinkEndCost sender;   //!< Data frames sent, and acknowledgements received
    LinkEndCost receiver; //!< Acknowledgements sent, and data frames received
};

/**
 * @param radio gives the sizes of frames
 * @param lossRate the chance that a frame, data or acknowledgement, is lost
 * @param retries the further attempts that a packet gets
 * @return the cost when a packet is sent until it is acknowledged
 * @throws InputError unless lossRate is at least 0 and less than 1
 */
PacketCost GetAcknowledgedCost(const RadioProfile& radio,
                               double lossRate,
                               uint32_t retries = MAX_FRAME_RETRIES);

/**
 * @param lossRate the chance that a frame, data or acknowledgement, is lost
 * @return the data frames that a packet takes over one hop, on average, with MAX_FRAME_RETRIES
 * @throws InputError unless lossRate is at least 0 and less than 1
 */
double GetExpectedAttempts(double lossRate);

} // namespace ns3::relay

#endif // RELAY_PACKET_COST_H
