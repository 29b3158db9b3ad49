// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PARAMETER_TABLE_H
#define RELAY_PARAMETER_TABLE_H

#include <functional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// What a flag's value is.
enum class ValueKind
{
    WORD,    //!< One of a few words, or a quantity with a unit
    NUMBER,  //!< A number, unless it is the default
    BOOLEAN, //!< `true` or `false`
    TEXT,    //!< Anything, commas included
    TEXTS,   //!< Texts with `;` between. Repeating the flag adds one
};

/// The values that a flag takes.
struct ValueType
{
    ValueKind kind; //!< What they are
    /// Returns a value's one spelling, or throws an InputError that begins with `flag`
    std::function<std::string(const std::string& value, const std::string& flag)> normalize;
};

/// One flag. SEM needs a default that is not empty, and help on one line without `[` or `--`.
struct Parameter
{
    std::string name;         //!< Without dashes
    std::string defaultValue; //!< In its one spelling
    ValueType type;           //!< What else it may be
    std::string help;         //!< For --help
    bool affectsResult{true}; //!< Whether results record it
};

/// @return the flags that `relay-lifetime` and `relay-sweep` share, in the order of --help
const std::vector<Parameter>& GetParameterTable();

/**
 * @param name a flag's name
 * @return its entry, which may be that of RngRun or RngSeed; null if there is none
 */
const Parameter* FindParameter(const std::string& name);

} // namespace ns3::relay

#endif // RELAY_PARAMETER_TABLE_H
