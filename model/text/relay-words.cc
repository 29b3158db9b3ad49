// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-words.h"

#include "relay-text.h"

#include <algorithm>
#include <cctype>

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
IsBlank(std::string_view cell)
{
    return IsAmong(ToLower(Trim(cell)),
                   {"",        "none",      "null",   "<null>",  "nil",          "na",
                    "<na>",    "n/a",       "#n/a",   "n.a.",    "nan",          "-nan",
                    "nd",      "n.d.",      "nodata", "no data", "no fix",       "missing",
                    "unknown", "undefined", "tbd",    "tbc",     "\\n",          "?",
                    ".",       "-",         "--",     "---",     "\xE2\x80\x93", "\xE2\x80\x94"});
}

} // namespace ns3::relay
