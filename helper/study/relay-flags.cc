// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-flags.h"

#include "relay-draft.h"
#include "relay-text.h"
#include "relay-version.h"

#include "ns3/command-line.h"
#include "ns3/relay-error.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <filesystem>
#include <iostream>
#include <regex>
#include <set>

namespace ns3::relay
{

namespace
{

Flags
ReadFlags(const Program& program, const std::vector<std::string>& words)
{
    Flags flags;
    for (const auto& word : words)
    {
        const auto start = word.find_first_not_of('-');
        if (start == 0 || start > 2)
        {
            throw InputError(Quote(word) + " is not a flag. Write flags as --name=value, with " +
                             "quotes round a value that has spaces");
        }
        const auto equals = word.find('=');
        const auto name = word.substr(start, equals - start);
        const auto known = std::find_if(program.flags.begin(),
                                        program.flags.end(),
                                        [&](const auto& flag) { return flag.name == name; });
        const auto kind = known == program.flags.end() ? ValueKind::TEXT : known->type.kind;
        const auto value = equals != std::string::npos  ? word.substr(equals + 1)
                           : kind == ValueKind::BOOLEAN ? "true"
                                                        : "";
        if (value.empty() && known != program.flags.end())
        {
            throw InputError("--" + name + " needs a value, written as --" + name + "=VALUE");
        }
        const bool adds =
            kind == ValueKind::TEXTS && flags.count(name) > 0 && flags[name] != known->defaultValue;
        flags[name] = adds ? flags[name] + ";" + value : value;
    }
    return flags;
}

/// Returns whether the flags asked for help, which has then been printed.
bool
PrintHelp(const Program& program, const Flags& flags)
{
    if (flags.count("version") + flags.count("PrintVersion") > 0)
    {
        std::cout << "relay-placement " << GetModuleVersion() << " on ns-" << GetNs3Version()
                  << "\n";
        return true;
    }
    auto listed = program.flags;
    CommandLine commandLine(program.name);
    commandLine.Usage(program.usage);
    for (auto& flag : listed)
    {
        commandLine.AddValue(flag.name, flag.help, flag.defaultValue);
    }
    for (const auto& [name, value] : flags)
    {
        TypeId type;
        if (name == "PrintAttributes" && !TypeId::LookupByNameFailSafe(value, &type))
        {
            throw InputError("--PrintAttributes: there is no type " + Quote(value) +
                             "; --PrintTypeIds lists them");
        }
        if (name == "h" || name == "help" || name == "PrintHelp")
        {
            commandLine.PrintHelp(std::cout);
            return true;
        }
        if (name == "PrintAttributes" || name == "PrintGlobals" || name == "PrintGroup" ||
            name == "PrintGroups" || name == "PrintTypeIds")
        {
            commandLine.Parse({program.name, "--" + name + "=" + value});
            return true;
        }
    }
    return false;
}

std::string
QuoteForShell(const std::string& word)
{
    const auto isPlain = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) ||
               std::string_view("-+=_.,:/@").find(c) != std::string_view::npos;
    };
    if (std::all_of(word.begin(), word.end(), isPlain))
    {
        return word;
    }
    std::string quoted = "'";
    for (const char c : word)
    {
        quoted += c == '\'' ? "'\\''" : std::string(1, c);
    }
    return quoted + "'";
}

} // namespace

Parameter
MakeTextFlag(const std::string& name, const std::string& help)
{
    return {name, "auto", {ValueKind::TEXT, {}}, help};
}

int
RunProgram(const Program& program, int argc, char* argv[], const std::function<int(Flags)>& body)
{
    const auto fail = [&program](const std::string& message, int status) {
        std::cout.flush();
        std::cerr << program.name << ": " << message << std::endl;
        return status;
    };
    try
    {
        const auto flags = ReadFlags(program, {argv + 1, argv + argc});
        const int status = PrintHelp(program, flags) ? 0 : body(flags);
        return std::cout.flush() ? status
                                 : fail("cannot write to standard output; is its disk full?", 2);
    }
    catch (const InputError& error)
    {
        return fail(error.what(), 2);
    }
    catch (const std::bad_alloc&)
    {
        return fail("out of memory", 1);
    }
    catch (const std::exception& error)
    {
        return fail(std::string("internal error: ") + error.what(), 1);
    }
}

std::string
TakeFlag(Flags& flags, const std::string& name)
{
    const auto flag = flags.extract(name);
    return flag ? flag.mapped() : "auto";
}

std::string
ChooseOutputFolder(const std::string& flag,
                   const std::string& fallback,
                   const std::vector<std::string>& results)
{
    if (flag != "auto")
    {
        return flag;
    }
    std::set<std::string> harmless{"stdout", "stderr"};
    std::error_code error;
    // Only a folder that this program has written to may hold files with the names of results.
    if (std::filesystem::exists(results.front(), error))
    {
        harmless.insert(results.begin(), results.end());
    }
    for (const auto& entry : std::filesystem::directory_iterator(".", error))
    {
        if (harmless.count(entry.path().filename().string()) == 0 && !IsDraft(entry.path()))
        {
            return fallback;
        }
    }
    return ".";
}

std::string
FormatCommand(const std::string& program, const Flags& flags)
{
    std::string command = program;
    for (const auto& [name, value] : flags)
    {
        command += " --" + QuoteForShell(name) + "=" + QuoteForShell(value);
    }
    return command;
}

std::string
NameFlags(std::string message)
{
    // A member of these structs has the name of its flag.
    const std::pair<std::string, const char*> settings[] = {{"ReadOptions::", "--"},
                                                            {"PlanOptions::", "--"},
                                                            {"RadioProfile::", "--"},
                                                            {"SimulationOptions::", "--"},
                                                            {"Site::built", "--keep"},
                                                            {"Site::", "--"},
                                                            {"TerrainOptions::", "--"},
                                                            {"ReadSite()", "--site"},
                                                            {"ReadDeployment()", "--deployment"}};
    for (const auto& [setting, flag] : settings)
    {
        boost::replace_all(message, setting, flag);
    }
    static const std::regex radio(R"re(LoadRadioProfile\("([\w-]+)"\))re");
    return std::regex_replace(message, radio, "--radio=$1");
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::vector<std::string> parts(1);
    for (const char c : text)
    {
        if (c == separator)
        {
            parts.emplace_back();
        }
        else
        {
            parts.back() += c;
        }
    }
    return parts;
}

} // namespace ns3::relay
