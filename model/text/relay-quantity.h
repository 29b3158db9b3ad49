// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_QUANTITY_H
#define RELAY_QUANTITY_H

#include <cstdint>
#include <limits>
#include <optional>
#include <string>

/**
 * @file
 * @ingroup relay-placement
 * Quantities as people write them. Each parser takes the whole text or throws an InputError that
 * begins with `what`, such as `--relays` or `radio.txt:3: voltage`. None depends on the locale.
 */

namespace ns3::relay
{

constexpr double MIN_RATE = 1e-12; //!< The least packets a second, other than zero, in a file
constexpr double MAX_RATE = 1e6;   //!< The most packets a second from one source

/**
 * @param text such as `-1.5e3`
 * @param what names the value in messages
 * @return the number, which is finite
 */
double ParseNumber(const std::string& text, const std::string& what);

/**
 * @param text such as `10`, `10.0` or `1e6`
 * @param what names the value in messages
 * @param min the least value allowed
 * @param max the greatest value allowed
 * @return the whole number
 */
uint64_t ParseWholeNumber(const std::string& text,
                          const std::string& what,
                          uint64_t min = 0,
                          uint64_t max = std::numeric_limits<uint32_t>::max());

/**
 * @param text `true`, `yes`, `on` or `1`, or their opposites, in any letter case
 * @param what names the value in messages
 * @return the truth value
 */
bool ParseBoolean(const std::string& text, const std::string& what);

/**
 * @param text seconds, or a number with ms, s, min, h, d, w, mo or y (365.25 d), or those in words
 * @param what names the value in messages
 * @return seconds, zero or more
 */
double ParseDuration(const std::string& text, const std::string& what);

/**
 * @param text metres, or a number with mm, cm, m, km, in, ft, yd or mi
 * @param what names the value in messages
 * @return metres
 */
double ParseLength(const std::string& text, const std::string& what);

/**
 * @param text packets a second (`0.05`, `3/min`), bits or bytes a second (`40bps`, `5 B/s`), or the
 *             interval between packets (`20s`, `every 5 min`)
 * @param what names the value in messages
 * @param packetBits the bits of data in one packet
 * @return packets a second, zero or more
 */
double ParseRate(const std::string& text, const std::string& what, uint32_t packetBits);

/**
 * @param text joules, or a number with mJ, J, kJ, mWh, Wh, mAh or Ah; a charge may carry its own
 *             voltage, as in `2500mAh@3V`
 * @param what names the value in messages
 * @param voltage volts, for a charge that carries none
 * @return joules, zero or more
 */
double ParseEnergy(const std::string& text,
                   const std::string& what,
                   std::optional<double> voltage = std::nullopt);

/**
 * @param value any number
 * @return the shortest text that reads back as exactly that number
 */
std::string FormatExact(double value);

/**
 * @param value any number
 * @param digits significant digits; a whole part below 10^9 is never rounded
 * @return the number for people to read, such as `0.0123` or `4500`
 */
std::string FormatNumber(double value, int digits = 3);

/**
 * @param seconds a duration
 * @return the duration in the unit that suits it, such as `17.3 min` or `1.25 years`
 */
std::string FormatDuration(double seconds);

/**
 * @param value a quantity
 * @param unit its SI unit, such as `J`
 * @return the quantity with the prefix that suits it, such as `122 mJ`
 */
std::string FormatWithPrefix(double value, const std::string& unit);

} // namespace ns3::relay

#endif // RELAY_QUANTITY_H
