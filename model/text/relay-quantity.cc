// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-quantity.h"

#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>

namespace ns3::relay
{

namespace
{

[[noreturn]] void
Refuse(const std::string& text, const std::string& what, const std::string& expected)
{
    const bool hasComma = text.find(',') != std::string::npos && SplitQuantity(text);
    throw InputError(what + ": " + Quote(text) + " is not " + expected +
                     (hasComma ? "; write numbers with a decimal point and no commas" : ""));
}

template <typename... Format>
std::string
ToChars(double value, Format... format)
{
    std::array<char, 400> buffer{};
    return {buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr};
}

/// @return the number times its unit, or nothing if either is bad or the product overflows
template <typename FindUnit>
std::optional<double>
Scale(std::string_view text, FindUnit findUnit)
{
    const auto quantity = SplitQuantity(text);
    if (!quantity)
    {
        return std::nullopt;
    }
    const std::optional<double> factor = quantity->unit.empty() ? 1 : findUnit(quantity->unit);
    if (!factor || !std::isfinite(quantity->value * *factor))
    {
        return std::nullopt;
    }
    return quantity->value * *factor;
}

} // namespace

double
ParseNumber(const std::string& text, const std::string& what)
{
    const auto number = ToNumber(text);
    if (!number)
    {
        Refuse(text, what, "a number");
    }
    return *number;
}

uint64_t
ParseWholeNumber(const std::string& text, const std::string& what, uint64_t min, uint64_t max)
{
    // Digits are read as an integer, since a double holds only 53 bits of one.
    const std::string_view digits = Trim(text);
    uint64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    bool whole = error == std::errc() && end == digits.data() + digits.size();
    if (const auto number = ToNumber(text);
        !whole && number && *number >= 0 && *number < 0x1p53 && *number == std::floor(*number))
    {
        value = static_cast<uint64_t>(*number);
        whole = true;
    }
    if (!whole || value < min || value > max)
    {
        Refuse(text,
               what,
               "a whole number from " + std::to_string(min) + " to " + std::to_string(max));
    }
    return value;
}

bool
ParseBoolean(const std::string& text, const std::string& what)
{
    const std::string word = ToLower(Trim(text));
    if (word == "true" || word == "t" || word == "yes" || word == "on" || ToNumber(word) == 1.0)
    {
        return true;
    }
    if (word == "false" || word == "f" || word == "no" || word == "off" || ToNumber(word) == 0.0)
    {
        return false;
    }
    Refuse(text, what, "true or false");
}

double
ParseDuration(const std::string& text, const std::string& what)
{
    const auto seconds = Scale(text, FindTimeUnit);
    if (!seconds || *seconds < 0)
    {
        Refuse(text, what, "a duration such as 90s, 15min, 12h, 30d, 6mo or 1y");
    }
    return *seconds;
}

double
ParseLength(const std::string& text, const std::string& what)
{
    const auto metres = Scale(text, FindLengthUnit);
    if (!metres)
    {
        Refuse(text, what, "a length such as 500, 1.2km or 300ft");
    }
    return *metres;
}

double
ParseRate(const std::string& text, const std::string& what, uint32_t packetBits)
{
    constexpr std::string_view every = "every";
    const std::string_view trimmed = Trim(text);
    const bool isInterval = ToLower(trimmed.substr(0, every.size())) == every;
    const auto quantity = SplitQuantity(trimmed.substr(isInterval ? every.size() : 0));
    const auto unit = quantity ? FindRateUnit(quantity->unit, packetBits) : std::nullopt;
    if (!unit || (isInterval && !unit->isInterval))
    {
        Refuse(
            text,
            what,
            "a rate such as 0.05 (packets a second), 3/min or 40bps, or an interval such as 20s");
    }
    return ToPacketRate(quantity->value, *unit, what);
}

double
ParseEnergy(const std::string& text, const std::string& what, std::optional<double> voltage)
{
    const std::string expected = "an energy such as 500J, 7.5Wh or 2500mAh@3V";
    const size_t at = text.find('@');
    if (at != std::string::npos)
    {
        voltage = Scale(std::string_view(text).substr(at + 1), [](std::string_view unit) {
            return ToLower(unit) == "v" ? std::optional(1.0) : std::nullopt;
        });
        if (!voltage || *voltage <= 0)
        {
            Refuse(text, what, expected);
        }
    }
    const auto findUnit = [&](std::string_view unit) -> std::optional<double> {
        static const std::map<std::string, double> joules{{"mj", 1e-3},
                                                          {"j", 1},
                                                          {"kj", 1e3},
                                                          {"mwh", 3.6},
                                                          {"wh", 3600},
                                                          {"kwh", 3.6e6}};
        const std::string lower = ToLower(unit);
        if (lower == "mah" || lower == "ah")
        {
            if (!voltage || *voltage <= 0)
            {
                throw InputError(what + ": " + Quote(text) +
                                 " is a charge and needs a voltage, as in 2500mAh@3V");
            }
            return (lower == "ah" ? 3600 : 3.6) * *voltage;
        }
        // MJ and MWh are not mJ and mWh, and no battery of a relay holds them.
        const auto found = joules.find(lower);
        return found == joules.end() || unit[0] == 'M' ? std::nullopt
                                                       : std::optional(found->second);
    };
    const auto energy = Scale(std::string_view(text).substr(0, at), findUnit);
    if (!energy || *energy < 0)
    {
        Refuse(text, what, expected);
    }
    return *energy;
}

std::string
FormatExact(double value)
{
    if (value == 0)
    {
        return "0";
    }
    const bool plain = std::abs(value) >= 1e-5 && std::abs(value) < 1e15;
    return plain ? ToChars(value, std::chars_format::fixed) : ToChars(value);
}

std::string
FormatNumber(double value, int digits)
{
    digits = std::clamp(digits, 1, 17);
    const double size = std::abs(value);
    if (size < 1e9 && size >= std::pow(10, digits) - 0.5)
    {
        return ToChars(value, std::chars_format::fixed, 0);
    }
    return value == 0 ? "0" : ToChars(value, std::chars_format::general, digits);
}

std::string
FormatDuration(double seconds)
{
    constexpr double day = 86400;
    constexpr double year = 365.25 * day;
    if (std::isinf(seconds))
    {
        return "unlimited";
    }
    if (seconds < 120)
    {
        return seconds < 1 ? FormatWithPrefix(seconds, "s") : FormatNumber(seconds) + " s";
    }
    if (seconds < 7200)
    {
        return FormatNumber(seconds / 60) + " min";
    }
    if (seconds < 2 * day)
    {
        return FormatNumber(seconds / 3600) + " h";
    }
    if (seconds < year)
    {
        return FormatNumber(seconds / day) + " days";
    }
    const std::string years = FormatNumber(seconds / year);
    return years + (years == "1" ? " year" : " years");
}

std::string
FormatWithPrefix(double value, const std::string& unit)
{
    constexpr std::array prefixes{"p", "n", "\xC2\xB5", "m", "", "k", "M", "G"};
    constexpr int unprefixed = 4;
    int step = 0;
    if (value != 0 && std::isfinite(value))
    {
        // 999.6 rounds to 1000, which belongs to the next prefix.
        step = static_cast<int>(std::floor(std::log10(std::abs(value) / 0.9995) / 3));
        step = std::clamp(step, -unprefixed, static_cast<int>(prefixes.size()) - 1 - unprefixed);
    }
    return FormatNumber(value / std::pow(1000, step)) + " " + prefixes.at(step + unprefixed) + unit;
}

} // namespace ns3::relay
