// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_UNIT_H
#define RELAY_UNIT_H

#include <cstdint>
#include <optional>
#include <string_view>

// The numbers and units that options, headers and cells have in common.

namespace ns3::relay
{

/// A number and what follows it.
struct Quantity
{
    double value{0};       //!< Finite
    std::string_view unit; //!< Trimmed; empty if nothing follows
};

/// How a figure becomes packets a second.
struct RateUnit
{
    double factor{1}; //!< Packets a second in one unit, or seconds if it is an interval; infinite
                      //!< for bits if a packet holds none
    bool isInterval{false}; //!< Whether the figure is the time between packets
};

/// @return the finite number with a decimal point that starts the text, and the rest
std::optional<Quantity> SplitQuantity(std::string_view text);

/// @return the finite number with a decimal point that is the whole text
std::optional<double> ToNumber(std::string_view text);

/// @return the metres in a unit such as `ft`
std::optional<double> FindLengthUnit(std::string_view unit);

/// @return the seconds in a unit such as `min`
std::optional<double> FindTimeUnit(std::string_view unit);

/// @return the meaning of a unit such as `pkt/min`, `kbps` or `s`, given the bits in a packet
std::optional<RateUnit> FindRateUnit(std::string_view unit, uint32_t packetBits);

/// @return packets a second
/// @throws InputError, beginning with `what`, if the figure is negative or the rate absurd
double ToPacketRate(double figure, RateUnit unit, std::string_view what);

} // namespace ns3::relay

#endif // RELAY_UNIT_H
