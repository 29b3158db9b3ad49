// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_JSON_H
#define RELAY_JSON_H

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A JSON value. The library's own keeps neither its line nor the order of its keys.
struct JsonValue
{
    enum Kind : uint8_t
    {
        SCALAR,
        ARRAY,
        OBJECT,
    };

    Kind kind{SCALAR};
    uint32_t line{0};
    std::string key{};  //!< In an object
    std::string text{}; //!< Of a scalar; empty for null
    std::vector<JsonValue> members{};

    bool HasOnly(Kind only) const
    {
        return !members.empty() &&
               std::all_of(members.begin(), members.end(), [=](const JsonValue& one) {
                   return one.kind == only;
               });
    }

    /// @return the member of that name; on line 0, and empty, if there is none
    const JsonValue& operator[](std::string_view name) const;
};

/// @return whether the text starts as JSON does
bool LooksLikeJson(std::string_view text);

/**
 * @param text one value, or one on each line
 * @param path names the file in messages
 * @param scale multiplies the limit on values
 * @param takeFeature if set, gets each element of the outermost `features`, which is then dropped,
 * so that a large file is never in memory as a tree
 * @return that value, or an array of those
 * @throws InputError if it is malformed or past the limits
 */
JsonValue ParseJson(std::string_view text,
                    const std::string& path,
                    size_t scale,
                    const std::function<void(const JsonValue&)>& takeFeature);

/// @return the text as a JSON string
std::string FormatJsonString(const std::string& text);

} // namespace ns3::relay

#endif // RELAY_JSON_H
