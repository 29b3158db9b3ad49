// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-kit-cells.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <cmath>
#include <map>

namespace ns3::relay
{

namespace
{

/// @return what follows the longest of the names with which a heading starts, if any does
std::optional<std::string>
FindUnit(std::string_view heading, std::string_view names)
{
    for (size_t size = heading.size(); size > 0; --size)
    {
        const auto isLetter = [heading](size_t at) {
            return at < heading.size() && std::isalpha(static_cast<unsigned char>(heading[at]));
        };
        if (!isLetter(size - 1) || isLetter(size) ||
            !IsListed(Squeeze(heading.substr(0, size)), names))
        {
            continue;
        }
        std::string_view unit = Trim(heading.substr(size));
        const size_t start = unit.find_first_not_of("([_,/:* ");
        unit =
            start == unit.npos ? "" : unit.substr(start, unit.find_last_not_of(")]") + 1 - start);
        unit.remove_prefix(StartsWithAny(unit, {"in "}) ? 3 : 0);
        // A longer word makes it another column, such as `battery type`.
        const bool isBracketed = heading.find_first_of("([", size) != heading.npos;
        return isBracketed || unit.size() <= 3 || unit.find('/') != unit.npos ||
                       FindLengthUnit(unit)
                   ? std::optional<std::string>(Trim(unit))
                   : std::nullopt;
    }
    return std::nullopt;
}

std::optional<double>
FindPowerUnit(std::string_view unit)
{
    static const std::map<std::string, double> watts{{"nw", 1e-9},
                                                     {"uw", 1e-6},
                                                     {"\u00B5w", 1e-6},
                                                     {"\u03BCw", 1e-6},
                                                     {"mw", 1e-3},
                                                     {"w", 1}};
    // No relay has megawatts.
    if (const auto found = watts.find(ToLower(unit)); found != watts.end() && unit[0] != 'M')
    {
        return found->second;
    }
    const auto parts = SplitText(unit, '/');
    const std::string energy(Trim(parts.front()));
    const auto seconds = parts.size() == 2 ? FindTimeUnit(Trim(parts.back())) : std::nullopt;
    return seconds && IsAmong(energy, {"mWh", "Wh", "mJ", "J", "kJ"})
               ? std::optional(ParseEnergy("1" + energy, "") / *seconds)
               : std::nullopt;
}

} // namespace

std::optional<NamedColumn>
FindNamed(const Row& header, std::string_view names)
{
    std::optional<NamedColumn> found;
    for (size_t i = 0; i < header.size(); ++i)
    {
        if (const auto unit = FindUnit(header[i], names))
        {
            if (found)
            {
                throw InputError(Quote(header[found->index]) + " and " + Quote(header[i]) +
                                 " seem to hold the same thing; rename one");
            }
            found = {i, *unit};
        }
    }
    return found;
}

double
ParseHarvest(const std::string& text)
{
    const auto power = SplitQuantity(text);
    if (power && power->value < 0)
    {
        throw InputError("the harvest " + Quote(text) + " is negative");
    }
    if (power && power->unit.empty() && power->value > 0)
    {
        throw InputError("the harvest " + Quote(text) + " has no unit; write such as 2 mW");
    }
    const auto unit =
        !power ? std::nullopt : (power->unit.empty() ? 1 : FindPowerUnit(power->unit));
    if (!unit || !std::isfinite(power->value * *unit))
    {
        throw InputError("the harvest " + Quote(text) +
                         " is not a mean power such as 2 mW, or an energy a day such as 0.05 Wh/d");
    }
    return power->value * *unit;
}

} // namespace ns3::relay
