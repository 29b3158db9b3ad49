// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-parameters.h"

#include "relay-built-in-radios.h"
#include "relay-flags.h"
#include "relay-gis-file.h"
#include "relay-ns3-setting.h"
#include "relay-own-access.h"
#include "relay-parameter-table.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-radio-profile.h"
#include "ns3/rng-seed-manager.h"

#include <filesystem>

namespace ns3::relay
{

namespace
{

[[noreturn]] void
RefuseUnknownFlag(const std::string& name)
{
    std::string remedy = "--help lists the flags";
    const auto simplify = [](const std::string& text) {
        std::string letters;
        for (const char c : ToLower(text))
        {
            letters.append(c == '-' || c == '_' ? 0 : 1, c);
        }
        return letters;
    };
    for (const auto& parameter : GetParameterTable())
    {
        const auto known = simplify(parameter.name);
        if (known == simplify(name) || known == simplify(name) + "s")
        {
            remedy = "did you mean --" + parameter.name + "?";
        }
    }
    throw InputError("there is no flag " + Quote("--" + name) + "; " + remedy);
}

bool
IsFile(const std::string& path)
{
    std::error_code error;
    return std::filesystem::is_regular_file(path, error);
}

} // namespace

Parameters::Parameters()
{
    for (const auto& parameter : GetParameterTable())
    {
        m_values[parameter.name] = parameter.defaultValue;
    }
    m_values["RngSeed"] = std::to_string(RngSeedManager::GetSeed());
    m_values["RngRun"] = std::to_string(RngSeedManager::GetRun());
}

void
Parameters::Set(const std::string& name, const std::string& value)
{
    const auto* parameter = FindParameter(name);
    if (!parameter)
    {
        if (!CheckNs3Setting(name, value))
        {
            RefuseUnknownFlag(name);
        }
        m_values[name] = value;
    }
    else if (value.empty())
    {
        throw InputError("--" + name + " needs a value, as in --" + name + "=" +
                         parameter->defaultValue);
    }
    else
    {
        m_values[name] = value == parameter->defaultValue
                             ? value
                             : parameter->type.normalize(value, "--" + name);
    }
    m_given.insert(name);
    if (name == "access" && m_values[name] == "auto")
    {
        m_given.erase(name);
    }
    if (name == "access" || name == "radio")
    {
        FollowRadio();
    }
}

void
Parameters::FollowRadio()
{
    // A stored run is found by what differs from the defaults, so the default must be the radio's.
    const std::string& radio = Get("radio");
    m_usualAccess = "auto";
    try
    {
        // A pipe can be read only once.
        if (FindBuiltInRadio(radio) || IsFile(radio))
        {
            m_usualAccess = GetOwnAccess(LoadRadioProfile(radio));
        }
    }
    catch (const InputError&)
    {
        // The run itself will say what is wrong.
    }
    if (!IsGiven("access"))
    {
        m_values["access"] = m_usualAccess;
    }
}

const std::string&
Parameters::Get(const std::string& name) const
{
    const auto found = m_values.find(name);
    if (found == m_values.end())
    {
        RefuseUnknownFlag(name);
    }
    return found->second;
}

std::optional<double>
Parameters::GetNumber(const std::string& name) const
{
    const auto& value = Get(name);
    if (value == "auto" || value == "none")
    {
        return std::nullopt;
    }
    return ParseNumber(value, "--" + name);
}

bool
Parameters::IsChanged(const std::string& name) const
{
    if (name == "access")
    {
        return Get(name) != m_usualAccess;
    }
    const auto* parameter = FindParameter(name);
    return parameter ? Get(name) != parameter->defaultValue : m_values.count(name) > 0;
}

bool
Parameters::IsGiven(const std::string& name) const
{
    return m_given.count(name) > 0;
}

std::map<std::string, std::string>
Parameters::GetAll() const
{
    std::map<std::string, std::string> values;
    for (const auto& [name, value] : m_values)
    {
        const auto* parameter = FindParameter(name);
        if (!parameter || parameter->affectsResult)
        {
            values[name] = value;
        }
    }
    return values;
}

std::map<std::string, std::string>
Parameters::GetChanged() const
{
    std::map<std::string, std::string> values;
    for (const auto& [name, value] : GetAll())
    {
        if (IsChanged(name))
        {
            values[name] = value;
        }
    }
    return values;
}

std::vector<std::string>
Parameters::GetPaths(const std::string& name) const
{
    if (!IsChanged(name))
    {
        return {};
    }
    const auto& value = Get(name);
    if (IsFile(value))
    {
        return {value};
    }
    return Split(value, value.find(';') != std::string::npos ? ';' : ',');
}

std::vector<std::string>
Parameters::GetInputFiles() const
{
    auto files = GetPaths("keepOut");
    for (const auto* name : {"allowed", "terrain", "obstacles", "survey"})
    {
        const auto paths = GetPaths(name);
        files.insert(files.end(), paths.begin(), paths.end());
    }
    for (const auto* name : {"site", "deployment", "keep", "candidates", "kits"})
    {
        if (IsChanged(name))
        {
            files.push_back(Get(name));
        }
    }
    for (const auto& path : std::vector(files))
    {
        const auto sidecars = ListSidecars(path);
        files.insert(files.end(), sidecars.begin(), sidecars.end());
    }
    if (IsChanged("radio") && IsFile(Get("radio")))
    {
        files.push_back(Get("radio"));
    }
    if (IsChanged("trace"))
    {
        files.push_back(Get("trace"));
    }
    return files;
}

void
Parameters::CheckConsistency() const
{
    const auto refuse =
        [this](bool when, std::initializer_list<const char*> names, const std::string& reason) {
            for (const std::string name : names)
            {
                if (when && IsChanged(name))
                {
                    throw InputError("--" + name + " " + reason);
                }
            }
        };
    const bool fromFile = IsChanged("site") || IsChanged("deployment") || IsChanged("keep");
    refuse(fromFile,
           {"sources", "fieldSize"},
           "sizes the random field; leave it out when a file is given");
    refuse(fromFile, {"layout"}, "shapes the random field; leave it out when a file is given");
    refuse(IsChanged("trace"),
           {"traffic"},
           "and --trace each say when sources send; give only one");
    refuse(!fromFile,
           {"columns", "units", "heightUnit", "encoding", "skipUnplaced"},
           "says how to read a file; give one with --site");
    refuse(!fromFile && !IsChanged("trace") && !IsChanged("kits"),
           {"decimal"},
           "says how to read a file; give one with --site");
    refuse(!fromFile && Get("sink") != "center",
           {"sink"},
           "needs --site; the random field has one sink, at its center");
    refuse(IsChanged("targetLifetime"),
           {"relays"},
           "and --targetLifetime each settle the number of relays; give only one");
    refuse(IsChanged("deployment"),
           {"strategy", "relays", "targetLifetime", "maxPrice", "exact", "candidates", "keep"},
           "is for planning, but --deployment gives the plan; leave one of them out");
    refuse(Get("simulate") == "false",
           {"killRelay", "pcap", "packets"},
           "needs a simulation; leave out --simulate=false");
    refuse(!fromFile && !IsChanged("terrain"),
           {"crs"},
           "says where on Earth a file's coordinates are; give one with --site");
    refuse(!IsChanged("terrain"),
           {"terrainUnit", "waterLevel"},
           "says how to read an elevation model; give one with --terrain");
    refuse(!IsChanged("terrain"),
           {"maxSlope"},
           "needs the ground; give an elevation model with --terrain");
    refuse(IsChanged("keep") && !IsChanged("site"),
           {"sink"},
           "needs --site; the file of --keep has its own sinks");
    refuse(IsGiven("shadowing") && !IsChanged("shadowing"),
           {"chance"},
           "needs a --shadowing above 0, since links that do not scatter always work; leave that "
           "out for 8 dB");
    refuse(!IsChanged("kits"), {"maxPrice"}, "needs prices; give a table of them with --kits");
    refuse(!IsChanged("survey"),
           {"surveyPower"},
           "says how to read a survey; give one with --survey");
    refuse(!IsChanged("killRelay"), {"killTime"}, "needs --killRelay, to say which relay");
    refuse(Get("strategy") == "all",
           {"killRelay"},
           "names a relay of one plan; choose one strategy in place of all");
}

void
Parameters::ApplyToNs3() const
{
    for (const auto& [name, value] : m_values)
    {
        if (!FindParameter(name) || name == "RngSeed" || name == "RngRun")
        {
            ApplyNs3Setting(name, value);
        }
    }
}

} // namespace ns3::relay
