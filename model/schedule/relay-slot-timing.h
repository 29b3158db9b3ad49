// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SLOT_TIMING_H
#define RELAY_SLOT_TIMING_H

#include "ns3/relay-packet-cost.h"

namespace ns3::relay
{

constexpr uint32_t KEEP_ALIVE_BYTES = 11;   //!< A data frame with no payload
constexpr uint32_t ENHANCED_ACK_BYTES = 11; //!< With the addressee and the time correction
constexpr uint32_t BEACON_BYTES = 23;       //!< With the slot's number

constexpr double ACK_DELAY = 1000e-6; //!< Seconds from the end of a frame to its acknowledgement
constexpr double ACK_LEAD = 200e-6;   //!< Seconds before that at which the sender starts to listen
constexpr double TURNAROUND = 192e-6; //!< Seconds between sending and receiving

/// What happens when within a TSCH slot, in seconds: Contiki-NG's 10 ms, stretched for slow radios.
struct SlotTiming
{
    explicit SlotTiming(const RadioProfile& radio);

    double txOffset;       //!< From the start of the slot to that of its frame
    double tolerance;      //!< By which a frame may be early or late: half the guard time
    double ackWait;        //!< For which a sender lets an acknowledgement begin
    double detection;      //!< More listening after either wait, for a slow preamble to end
    double length;         //!< Of a slot; whole milliseconds, with room for the longest frame
    double longestSilence; //!< After which two clocks may differ by too much; perhaps infinite
};

/// @return what a receiver does in a cell, whether a frame comes or not
RadioTime GetCellTime(const RadioProfile& radio);

/// What both ends of a hop do to get a frame across, on average, besides listening to the cells.
struct Exchange
{
    RadioTime sender;   //!< Its frames, and the waits for their acknowledgements
    RadioTime receiver; //!< The frames, and its acknowledgements
};

/// @return the exchange of a frame that is sent until it is acknowledged, or the retries run out
Exchange GetExchange(const RadioProfile& radio, uint32_t bytes, double lossRate, uint32_t retries);

/// @return the exchange of a data frame
Exchange GetDataExchange(const RadioProfile& radio, double lossRate, uint32_t retries);

/// @return what sending a beacon takes
RadioTime GetBeaconTime(const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_SLOT_TIMING_H
