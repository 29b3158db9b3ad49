// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-radio-profile.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

double
RadioProfile::GetSendCost(double distance) const
{
    return a * std::pow(distance, alpha) + b;
}

double
RadioProfile::GetReceiveCost() const
{
    return b;
}

double
RadioProfile::GetIdlePower() const
{
    return 0;
}

double
RadioProfile::GetTxPowerDbm(double distance) const
{
    return -96.58 + 10 * alpha * std::log10(std::max(distance, 1.0));
}

uint32_t
RadioProfile::GetDataFrameBits() const
{
    return 8 * (payloadBytes + 17);
}

uint32_t
RadioProfile::GetAckFrameBits() const
{
    return 8 * 11;
}

RadioProfile
LoadRadioProfile(const std::string& nameOrPath)
{
    RadioProfile radio;
    radio.name = nameOrPath;
    if (nameOrPath == "first-order")
    {
        radio.b = 50e-9;
        radio.battery = 2;
    }
    else if (nameOrPath != "paper")
    {
        throw InputError("there is no radio profile '" + nameOrPath + "'");
    }
    return radio;
}

void
Validate(const RadioProfile& radio)
{
    if (!(radio.alpha >= 1 && radio.a > 0 && radio.b >= 0 && radio.battery > 0 &&
          radio.maxRange > 0))
    {
        throw InputError("the radio profile has a figure out of range");
    }
}

} // namespace ns3::relay
