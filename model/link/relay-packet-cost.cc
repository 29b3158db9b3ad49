// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-packet-cost.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

double
GetAttempts(double lossRate, uint32_t retries)
{
    if (!(lossRate >= 0 && lossRate < 1))
    {
        throw InputError("the loss rate must be at least 0 and less than 1, not " +
                         FormatExact(lossRate));
    }
    const double success = (1 - lossRate) * (1 - lossRate);
    return (1 - std::pow(1 - success, retries + 1.0)) / success;
}

} // namespace

PacketCost
GetAcknowledgedCost(const RadioProfile& radio, double lossRate, uint32_t retries)
{
    // A frame that arrives corrupt has still been listened to, but is not acknowledged.
    const double attempts = GetAttempts(lossRate, retries);
    const double data = attempts * radio.GetDataFrameBits();
    const double acks = attempts * (1 - lossRate) * radio.GetAckFrameBits();
    return {{data, acks}, {acks, data}};
}

double
GetExpectedAttempts(double lossRate)
{
    return GetAttempts(lossRate, MAX_FRAME_RETRIES);
}

} // namespace ns3::relay
