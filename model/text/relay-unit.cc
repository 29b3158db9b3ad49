// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-unit.h"

#include "relay-quantity.h"
#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <initializer_list>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace ns3::relay
{

namespace
{

/// A unit's spellings, with spaces between, and its size.
struct Spellings
{
    std::string_view words;
    double factor;
};

std::optional<double>
LookUp(std::string_view unit, std::initializer_list<Spellings> table)
{
    for (const auto& entry : table)
    {
        if (IsListed(unit, entry.words))
        {
            return entry.factor;
        }
    }
    return std::nullopt;
}

/// @return the packets in an amount such as `pkt`, `kbit` or `B`
std::optional<double>
FindAmountUnit(std::string_view unit, uint32_t packetBits)
{
    const std::string lower = ToLower(unit);
    if (unit.empty() ||
        LookUp(lower,
               {{"1 p pkt pkts packet packets msg msgs message messages sample samples "
                 "reading readings frame frames",
                 1}}))
    {
        return 1;
    }
    // Only the letter case tells bits from bytes in the short forms.
    auto bits =
        LookUp(unit,
               {{"b", 1}, {"B", 8}, {"kb Kb", 1e3}, {"kB KB", 8e3}, {"Mb", 1e6}, {"MB", 8e6}});
    if (!bits)
    {
        bits = LookUp(lower,
                      {{"bit bits", 1},
                       {"byte bytes", 8},
                       {"kbit kbits", 1e3},
                       {"kbyte kbytes", 8e3},
                       {"mbit mbits", 1e6}});
    }
    if (bits && packetBits == 0)
    {
        return INFINITY;
    }
    return bits ? std::optional(*bits / packetBits) : std::nullopt;
}

/**
 * Does the work of std::from_chars, which libc++ lacks for double before LLVM 20.
 * @return the decimal number that begins the text and what follows it, or nothing if there is
 *         none, or it overflows, or it underflows to zero
 */
std::optional<Quantity>
SplitDecimal(std::string_view text)
{
    static const locale_t classic = newlocale(LC_ALL_MASK, "C", nullptr);
    // Cutting the text here keeps strtod from reading hexadecimal.
    const std::string number(text.substr(0, text.find_first_not_of("0123456789.eE+-")));
    char* end = nullptr;
    errno = 0;
    const double value = strtod_l(number.c_str(), &end, classic);
    // ERANGE alone would also refuse a subnormal number.
    if (end == number.c_str() || std::isinf(value) || (value == 0 && errno == ERANGE))
    {
        return std::nullopt;
    }
    return Quantity{value, text.substr(end - number.c_str())};
}

} // namespace

std::optional<Quantity>
SplitQuantity(std::string_view text)
{
    constexpr std::string_view typesetMinus = "\xE2\x88\x92";
    text = Trim(text);
    double sign = 1;
    if (text.substr(0, typesetMinus.size()) == typesetMinus)
    {
        sign = -1;
        text.remove_prefix(typesetMinus.size());
    }
    else if (!text.empty() && (text[0] == '-' || text[0] == '+'))
    {
        sign = text[0] == '-' ? -1 : 1;
        text.remove_prefix(1);
    }
    // This also keeps out a second sign, `nan` and `inf`.
    if (text.empty() || (text[0] != '.' && (text[0] < '0' || text[0] > '9')))
    {
        return std::nullopt;
    }
    const auto size = SplitDecimal(text);
    if (!size)
    {
        return std::nullopt;
    }
    return Quantity{size->value == 0 ? 0 : sign * size->value, Trim(size->unit)};
}

std::optional<double>
ToNumber(std::string_view text)
{
    const auto quantity = SplitQuantity(text);
    return quantity && quantity->unit.empty() ? std::optional(quantity->value) : std::nullopt;
}

std::optional<double>
FindLengthUnit(std::string_view unit)
{
    return LookUp(ToLower(unit),
                  {{"m metre metres meter meters", 1},
                   {"mm millimetre millimetres millimeter millimeters", 1e-3},
                   {"dm decimetre decimetres decimeter decimeters", 0.1},
                   {"cm centimetre centimetres centimeter centimeters", 1e-2},
                   {"km kilometre kilometres kilometer kilometers", 1e3},
                   {"in inch inches", 0.0254},
                   {"ft foot feet", 0.3048},
                   {"ftus usft us-ft", 1200.0 / 3937},
                   {"yd yard yards", 0.9144},
                   {"mi mile miles", 1609.344}});
}

std::optional<double>
FindTimeUnit(std::string_view unit)
{
    constexpr double day = 86400;
    constexpr double year = 365.25 * day;
    return LookUp(ToLower(unit),
                  {{"ms msec millisecond milliseconds", 1e-3},
                   {"s sec secs second seconds", 1},
                   {"min mins minute minutes", 60},
                   {"h hr hrs hour hours", 3600},
                   {"d day days", day},
                   {"w wk week weeks", 7 * day},
                   {"mo month months", year / 12},
                   {"y yr yrs year years", year}});
}

std::optional<RateUnit>
FindRateUnit(std::string_view unit, uint32_t packetBits)
{
    const std::string lower = ToLower(unit);
    if (lower.empty() || lower == "hz")
    {
        return RateUnit{};
    }
    if (const auto seconds = FindTimeUnit(unit))
    {
        return RateUnit{*seconds, true};
    }
    for (const std::string_view per : {"/", "per ", "per_"})
    {
        if (const size_t at = lower.find(per); at != std::string::npos)
        {
            std::string_view amount = Trim(unit.substr(0, at));
            if (!amount.empty() && amount.back() == '_')
            {
                amount.remove_suffix(1);
            }
            const auto packets = FindAmountUnit(amount, packetBits);
            // The time may have a number of its own, as in 1/10min.
            const std::string_view time = Trim(unit.substr(at + per.size()));
            const Quantity period = SplitQuantity(time).value_or(Quantity{1, time});
            const auto seconds = FindTimeUnit(period.unit);
            return packets && seconds && period.value > 0
                       ? std::optional(RateUnit{*packets / (period.value * *seconds), false})
                       : std::nullopt;
        }
    }
    if (lower.size() > 2 && lower.substr(lower.size() - 2) == "ps")
    {
        // A header in capitals has lost the case that tells bits from bytes; bps means bits.
        const bool capitals = unit.back() == 'S';
        const std::string_view word = capitals ? std::string_view(lower) : unit;
        if (const auto packets = FindAmountUnit(word.substr(0, word.size() - 2), packetBits))
        {
            return RateUnit{*packets, false};
        }
    }
    return std::nullopt;
}

double
ToPacketRate(double figure, RateUnit unit, std::string_view what)
{
    if (figure < 0)
    {
        throw InputError(std::string(what) + ": " + FormatExact(figure) +
                         " is negative; a rate is zero or more");
    }
    if (unit.isInterval && figure == 0)
    {
        throw InputError(std::string(what) + ": the interval between packets cannot be zero");
    }
    if (std::isinf(unit.factor))
    {
        throw InputError(
            std::string(what) +
            ": a rate in bits or bytes needs packets with room for data, and the header fills this "
            "payload; give a larger RadioProfile::payloadBytes, or the rate in packets");
    }
    const double rate = unit.isInterval ? 1 / (figure * unit.factor) : figure * unit.factor;
    if (rate > MAX_RATE || (rate < MIN_RATE && figure > 0))
    {
        throw InputError(std::string(what) + ": " + FormatNumber(rate) +
                         " packets a second is absurd; a rate is zero, or from " +
                         FormatNumber(MIN_RATE) + " to " + FormatNumber(MAX_RATE));
    }
    return rate;
}

} // namespace ns3::relay
