// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-slot-timing.h"

#include "relay-frame.h"
#include "relay-modulation.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::relay
{

namespace
{

constexpr double RX_OFFSET = 1020e-6; //!< From the start of a slot to that of its guard time
constexpr double SHORTEST_SLOT = 10e-3;
constexpr double STOCK_PREAMBLE = 160e-6; //!< Which Contiki-NG's waits allow for
constexpr double LIGHT_SPEED = 299792458;
constexpr double USABLE_TOLERANCE = 0.98; //!< The rest is for the rounding of corrections

} // namespace

SlotTiming::SlotTiming(const RadioProfile& radio)
    : txOffset(RX_OFFSET + radio.guardTime / 2),
      tolerance(radio.guardTime / 2),
      ackWait(2 * ACK_LEAD + 2 * radio.maxRange / LIGHT_SPEED),
      detection(std::max(0.0, GetPreambleTime(radio) - STOCK_PREAMBLE))
{
    const double needed =
        txOffset + tolerance +
        radio.GetAirTime(MAC_HEADER_BYTES + MAX_PAYLOAD_BYTES + MAC_TRAILER_BYTES) + ACK_DELAY -
        ACK_LEAD + ackWait + radio.GetAirTime(ENHANCED_ACK_BYTES);
    length = std::max(SHORTEST_SLOT, std::ceil(needed * 1e3) / 1e3);
    // A relay sets its clock so that its frames arrive on time, and so hears those from above late.
    const double usable = USABLE_TOLERANCE * tolerance - 2 * radio.maxRange / LIGHT_SPEED;
    longestSilence = radio.clockDrift > 0 ? std::max(usable, 0.0) / (2e-6 * radio.clockDrift)
                                          : std::numeric_limits<double>::infinity();
}

RadioTime
GetCellTime(const RadioProfile& radio)
{
    return {0, 0, radio.guardTime + SlotTiming(radio).detection, 1};
}

Exchange
GetExchange(const RadioProfile& radio, uint32_t bytes, double lossRate, uint32_t retries)
{
    const SlotTiming timing(radio);
    // A frame that arrives corrupt has still been listened to, but is not acknowledged.
    const double attempts = CountAttempts(lossRate, retries);
    const double acks = attempts * (1 - lossRate);
    const double frameTime = attempts * radio.GetAirTime(bytes);
    const double ackTime = acks * radio.GetAirTime(ENHANCED_ACK_BYTES);
    const double waiting = attempts * TURNAROUND + acks * ACK_LEAD +
                           (attempts - acks) * (timing.ackWait + timing.detection);
    return {{frameTime, ackTime, waiting, attempts}, {ackTime, frameTime, acks * TURNAROUND, 0}};
}

Exchange
GetDataExchange(const RadioProfile& radio, double lossRate, uint32_t retries)
{
    return GetExchange(radio,
                       MAC_HEADER_BYTES + radio.payloadBytes + MAC_TRAILER_BYTES,
                       lossRate,
                       retries);
}

RadioTime
GetBeaconTime(const RadioProfile& radio)
{
    return {radio.GetAirTime(BEACON_BYTES), 0, 0, 1};
}

} // namespace ns3::relay
