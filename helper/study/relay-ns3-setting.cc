// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ns3-setting.h"

#include "relay-text.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/relay-error.h"
#include "ns3/string.h"
#include "ns3/type-id.h"

#include <regex.h>

namespace ns3::relay
{

namespace
{

Ptr<const AttributeChecker>
FindChecker(const std::string& name)
{
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        if ((*global)->GetName() == name)
        {
            return (*global)->GetChecker();
        }
    }
    const auto colons = name.rfind("::");
    TypeId type;
    if (colons != std::string::npos && TypeId::LookupByNameFailSafe(name.substr(0, colons), &type))
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (type.GetAttribute(i).name == name.substr(colons + 2))
            {
                return type.GetAttribute(i).checker;
            }
        }
    }
    return nullptr;
}

bool
Matches(const std::string& text, const std::string& pattern)
{
    regex_t compiled;
    if (regcomp(&compiled, ("^(" + pattern + ")$").c_str(), REG_EXTENDED | REG_NOSUB) != 0)
    {
        return false;
    }
    const bool matches = regexec(&compiled, text.c_str(), 0, nullptr, 0) == 0;
    regfree(&compiled);
    return matches;
}

/// Whether ns-3 can read the value without aborting, and without wrapping it round.
bool
IsWellFormed(const std::string& value, const AttributeChecker& checker)
{
    const std::string number = "[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]{1,2})?";
    const auto type = checker.GetValueTypeName();
    if (type == "ns3::UintegerValue")
    {
        return Matches(value, "[0-9]{1,19}");
    }
    if (type == "ns3::IntegerValue")
    {
        return Matches(value, "-?[0-9]{1,18}");
    }
    if (type == "ns3::DoubleValue")
    {
        return Matches(value, number);
    }
    if (type == "ns3::TimeValue")
    {
        return Matches(value, number + "(s|ms|us|ns|ps|fs|min|h|d|y)?");
    }
    if (type == "ns3::PointerValue")
    {
        TypeId made;
        return TypeId::LookupByNameFailSafe(value.substr(0, value.find('[')), &made) &&
               made.HasConstructor();
    }
    if (type.rfind("ns3::EnumValue", 0) == 0)
    {
        const auto choices = "|" + checker.GetUnderlyingTypeInformation() + "|";
        return value.find('|') == std::string::npos &&
               choices.find("|" + value + "|") != std::string::npos;
    }
    return true;
}

} // namespace

bool
CheckNs3Setting(const std::string& name, const std::string& value)
{
    const auto checker = FindChecker(name);
    if (!checker)
    {
        return false;
    }
    if (!IsWellFormed(value, *checker) || !checker->CreateValidValue(StringValue(value)))
    {
        const auto wanted = checker->HasUnderlyingTypeInformation()
                                ? checker->GetUnderlyingTypeInformation()
                                : checker->GetValueTypeName();
        throw InputError("--" + name + " cannot be " + Quote(value) + "; it takes " + wanted);
    }
    return true;
}

void
ApplyNs3Setting(const std::string& name, const std::string& value)
{
    if (!Config::SetGlobalFailSafe(name, StringValue(value)))
    {
        Config::SetDefault(name, StringValue(value));
    }
}

} // namespace ns3::relay
