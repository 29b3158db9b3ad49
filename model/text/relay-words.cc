// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-words.h"

#include "relay-quantity.h"
#include "relay-text.h"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace ns3::relay
{

std::string
Squeeze(std::string_view text)
{
    std::string key = ToLower(text);
    key.erase(std::remove_if(key.begin(),
                             key.end(),
                             [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; }),
              key.end());
    return key;
}

bool
IsAmong(std::string_view word, std::initializer_list<std::string_view> words)
{
    return std::find(words.begin(), words.end(), word) != words.end();
}

bool
IsListed(std::string_view word, std::string_view list)
{
    for (size_t at = 0; !word.empty() && (at = list.find(word, at)) != std::string::npos; ++at)
    {
        if ((at == 0 || list[at - 1] == ' ') && list.substr(at, list.find(' ', at) - at) == word)
        {
            return true;
        }
    }
    return false;
}

bool
ContainsAny(std::string_view text, std::initializer_list<std::string_view> parts)
{
    return std::any_of(parts.begin(), parts.end(), [&](std::string_view part) {
        return text.find(part) != std::string_view::npos;
    });
}

bool
StartsWithAny(std::string_view text, std::initializer_list<std::string_view> starts)
{
    return std::any_of(starts.begin(), starts.end(), [&](std::string_view start) {
        return text.substr(0, start.size()) == start;
    });
}

bool
IsSheetError(std::string_view text)
{
    return StartsWithAny(text,
                         {"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"});
}

bool
HasDigit(std::string_view cell)
{
    return cell.find_first_of("0123456789") != std::string::npos && !IsSheetError(cell);
}

bool
IsBlank(std::string_view cell)
{
    if (cell.find_first_of("0123456789") == 0)
    {
        return false;
    }

    // A number that is too wide for its cell is shown as stars or hashes.
    return IsSheetError(cell) || StartsWithAny(cell, {"***", "###"}) ||
           IsAmong(ToLower(Trim(cell)),
                   {"",        "none",      "null",   "<null>",  "nil",          "na",
                    "<na>",    "n/a",       "#n/a",   "n.a.",    "nan",          "-nan",
                    "nd",      "n.d.",      "nodata", "no data", "no fix",       "missing",
                    "unknown", "undefined", "tbd",    "tbc",     "\\n",          "?",
                    ".",       "-",         "--",     "---",     "\xE2\x80\x93", "\xE2\x80\x94"});
}

bool
MeansUnknown(double figure)
{
    const double size = std::abs(figure);
    if (size > 1e8)
    {
        return true; // Such as the largest integer or float
    }
    if (!(size >= 99) || (figure > 0 && size < 999))
    {
        return false;
    }
    // Single precision turns -999.9 into -999.900024.
    const std::string digits = FormatNumber(size, 7);
    return digits.find_first_not_of("9.") == std::string::npos ||
           IsListed(digits, "999.25 7777 8888 9998 88888 99998 32767 32768 65535");
}

} // namespace ns3::relay
