// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-radio-profile.h"

#include "relay-frame.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::relay
{
namespace
{

/// dB by which a level may fall short, so that a hop of exactly its reach survives rounding
constexpr double POWER_TOLERANCE = 1e-9;

double
GetNeededDbm(const RadioProfile& radio, double distance)
{
    return radio.sensitivity + radio.fadeMargin + radio.referenceLoss +
           10 * radio.alpha * std::log10(std::max(distance, 1.0));
}

/// @return the lowest level that reaches that far, or else the top one
const PowerLevel&
GetLevel(const RadioProfile& radio, double distance)
{
    const double needed = GetNeededDbm(radio, distance) - POWER_TOLERANCE;
    return *std::find_if(radio.levels.begin(), radio.levels.end() - 1, [needed](const auto& level) {
        return level.dbm >= needed;
    });
}

void
CheckRange(const std::string& what, double value, double least, double most)
{
    if (!(value >= least && value <= most))
    {
        throw InputError("the radio's " + what + " must be from " + FormatExact(least) + " to " +
                         FormatExact(most) + ", not " + FormatNumber(value, 6));
    }
}

void
CheckLevels(const RadioProfile& radio)
{
    const PowerLevel* lower = nullptr;
    for (const auto& level : radio.levels)
    {
        CheckRange("power level (dBm)", level.dbm, -100, 60);
        CheckRange("transmit current (A)", level.current, 1e-9, 10);
        if (lower && (level.dbm <= lower->dbm || level.current < lower->current))
        {
            throw InputError("the radio's level of " + FormatNumber(level.dbm) +
                             " dBm must be above that of " + FormatNumber(lower->dbm) +
                             " dBm, and draw no less current");
        }
        lower = &level;
    }
    if (radio.GetReach() < 1)
    {
        throw InputError("the radio's top level does not reach 1 m: check its sensitivity, fade "
                         "margin and path loss");
    }
    if (radio.maxRange > radio.GetReach())
    {
        throw InputError("the radio's top level reaches " + FormatNumber(radio.GetReach(), 6) +
                         " m, so its maxRange cannot be " + FormatNumber(radio.maxRange, 6) + " m");
    }
}

} // namespace

double
RadioProfile::GetLoss(const Vector& from, const Vector& to) const
{
    const double loss = pathLoss ? pathLoss->GetLoss(from, to)
                                 : DistanceLaw(referenceLoss, alpha).GetLoss(from, to);
    if (std::isnan(loss))
    {
        throw InputError("the path loss is not a number between two places " +
                         FormatNumber(CalculateDistance(from, to)) + " m apart, at heights of " +
                         FormatNumber(from.z) + " and " + FormatNumber(to.z) + " m");
    }
    return loss;
}

double
RadioProfile::GetLinkLength(const Vector& from, const Vector& to) const
{
    return pathLoss ? std::pow(10,
                               (std::max(GetLoss(from, to), GetLoss(to, from)) - referenceLoss) /
                                   (10 * alpha))
                    : CalculateDistance(from, to);
}

double
RadioProfile::GetSendCost(double distance) const
{
    return levels.empty() ? a * std::pow(distance, alpha) + b
                          : voltage * GetLevel(*this, distance).current / BIT_RATE;
}

double
RadioProfile::GetReceiveCost() const
{
    return b;
}

double
RadioProfile::GetIdlePower() const
{
    return voltage * (dutyCycle * idleCurrent + (1 - dutyCycle) * sleepCurrent);
}

double
RadioProfile::GetTxPowerDbm(double distance) const
{
    return levels.empty() ? GetNeededDbm(*this, distance) : GetLevel(*this, distance).dbm;
}

double
RadioProfile::GetReach() const
{
    return levels.empty()
               ? std::numeric_limits<double>::infinity()
               : std::pow(10, (levels.back().dbm - GetNeededDbm(*this, 1)) / (10 * alpha));
}

uint32_t
RadioProfile::GetDataFrameBits() const
{
    return 8 * (PHY_HEADER_BYTES + MAC_HEADER_BYTES + payloadBytes + MAC_TRAILER_BYTES);
}

uint32_t
RadioProfile::GetAckFrameBits() const
{
    return 8 * (PHY_HEADER_BYTES + ACK_BYTES);
}

void
Validate(const RadioProfile& radio)
{
    CheckRange("alpha", radio.alpha, 1, 10);
    CheckRange("a (J a bit and metre^alpha)", radio.a, 1e-60, 1e6);
    CheckRange("b (J a bit)", radio.b, 0, 1e12);
    CheckRange("battery (J)", radio.battery, 1e-30, 1e30);
    CheckRange("maxRange (m)", radio.maxRange, 1e-3, 1e9);
    CheckRange("payload (bytes)", radio.payloadBytes, MIN_PAYLOAD_BYTES, MAX_PAYLOAD_BYTES);
    CheckRange("voltage (V)", radio.voltage, 0.1, 100);
    CheckRange("idle current (A)", radio.idleCurrent, 0, 10);
    CheckRange("sleep current (A)", radio.sleepCurrent, 0, radio.idleCurrent);
    CheckRange("duty cycle", radio.dutyCycle, 0, 1);
    CheckRange("sensitivity (dBm)", radio.sensitivity, -160, -30);
    CheckRange("path loss at 1 m (dB)", radio.referenceLoss, 0, 150);
    CheckRange("fade margin (dB)", radio.fadeMargin, 0, 60);
    CheckLevels(radio);
}

} // namespace ns3::relay
