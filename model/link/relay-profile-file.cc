// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-radio-profile.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <sstream>

namespace ns3::relay
{
namespace
{

constexpr uint64_t FORMAT_VERSION = 1;
constexpr size_t MAX_PROFILE_BYTES = 1 << 20;

/// The units in which a figure may be given, each with its factor
using Units = std::vector<std::pair<std::string, double>>;

// A current needs its unit: data sheets mix mA and uA, and a guess is wrong a thousandfold.
const Units AMPERES =
    {{"mA", 1e-3}, {"uA", 1e-6}, {"A", 1}, {"nA", 1e-9}, {"\u00b5A", 1e-6}, {"\u03bcA", 1e-6}};
const Units VOLTS = {{"V", 1}, {"mV", 1e-3}, {"", 1}};
const Units DBM = {{"dBm", 1}, {"", 1}};
const Units DECIBELS = {{"dB", 1}, {"", 1}};
const Units FRACTION = {{"%", 0.01}, {"", 1}};

const std::vector<std::string> KEYS = {"format",
                                       "name",
                                       "battery",
                                       "voltage",
                                       "level",
                                       "receiveCurrent",
                                       "idleCurrent",
                                       "sleepCurrent",
                                       "dutyCycle",
                                       "sensitivity",
                                       "referenceLoss",
                                       "alpha",
                                       "fadeMargin",
                                       "maxRange",
                                       "payloadBytes",
                                       "a",
                                       "b"};

/// The value of one `key = value` line.
struct Entry
{
    std::string text;  //!< The value
    std::string where; //!< File, line and key, for messages
};

using Entries = std::multimap<std::string, Entry>;

double
ParseFigure(const Entry& entry, const Units& units)
{
    const auto quantity = SplitQuantity(Trim(entry.text));
    for (const auto& [unit, factor] : units)
    {
        if (quantity && ToLower(quantity->unit) == ToLower(unit))
        {
            return quantity->value * factor;
        }
    }
    throw InputError(entry.where + ": " + Quote(entry.text) +
                     " is not a number with a decimal point and a unit such as " +
                     units.front().first);
}

PowerLevel
ParseLevel(const Entry& entry)
{
    const size_t comma = entry.text.find_first_of(",;");
    if (comma == std::string::npos)
    {
        throw InputError(entry.where + ": give a power and its current, such as `-5 dBm, 13.9 mA`");
    }
    return {ParseFigure({entry.text.substr(0, comma), entry.where}, DBM),
            ParseFigure({entry.text.substr(comma + 1), entry.where}, AMPERES)};
}

/// @return the key as KEYS spells it, or nothing
std::string
FindKey(std::string_view text)
{
    const auto key = std::find_if(KEYS.begin(), KEYS.end(), [text](const auto& known) {
        return ToLower(known) == ToLower(text);
    });
    return key == KEYS.end() ? "" : *key;
}

Entries
ReadEntries(const std::string& path)
{
    std::string content = ReadTextFile(path, MAX_PROFILE_BYTES).content;
    // Figures copied from a data sheet bring its minus signs along.
    for (const std::string minus : {"\u2212", "\u2013"})
    {
        for (size_t at = content.find(minus); at != std::string::npos; at = content.find(minus, at))
        {
            content.replace(at, minus.size(), "  -");
        }
    }
    Entries entries;
    std::istringstream lines(content);
    size_t number = 0;
    for (std::string whole; std::getline(lines, whole);)
    {
        const std::string where = path + ":" + std::to_string(++number);
        const auto line = Trim(std::string_view(whole).substr(0, whole.find('#')));
        if (line.empty())
        {
            continue;
        }
        const size_t equals = line.find('=');
        if (equals == std::string::npos)
        {
            throw InputError(where + ": expected `key = value`, not " + Quote(line));
        }
        const auto spelling = Trim(line.substr(0, equals));
        const std::string key = FindKey(spelling);
        if (key.empty())
        {
            std::string known;
            for (const auto& each : KEYS)
            {
                known += " " + each;
            }
            throw InputError(where + ": there is no key " + Quote(spelling) + "; the keys are" +
                             known);
        }
        Entry entry{std::string(Trim(line.substr(equals + 1))), where + ": "};
        entry.where += key;
        if (key != "level" && entries.count(key))
        {
            throw InputError(entry.where + " is given twice");
        }
        if (key == "format" && ParseWholeNumber(entry.text, entry.where, 1) > FORMAT_VERSION)
        {
            throw InputError(entry.where + " " + entry.text +
                             " needs a newer release of relay-placement");
        }
        entries.emplace(key, entry);
    }
    return entries;
}

/// Derive what a data sheet does not give from what it does.
void
CompleteDataSheet(RadioProfile& radio, double receiveCurrent)
{
    radio.b = radio.voltage * receiveCurrent / BIT_RATE;
    radio.maxRange = radio.GetReach();
    // The paper's law, a r^alpha, then agrees with the top level at its reach.
    radio.a = radio.GetSendCost(radio.maxRange) / std::pow(radio.maxRange, radio.alpha);
}

/// A file describes either a data sheet or a cost law, and all of it.
void
CheckKeys(const Entries& entries, const std::string& path)
{
    using Keys = std::vector<std::string>;
    const bool dataSheet = entries.count("level") || entries.count("receiveCurrent");
    const Keys needed = dataSheet ? Keys{"battery",
                                         "voltage",
                                         "level",
                                         "receiveCurrent",
                                         "sleepCurrent",
                                         "sensitivity",
                                         "referenceLoss",
                                         "alpha"}
                                  : Keys{"battery", "a", "b", "alpha", "maxRange"};
    for (const auto& key : needed)
    {
        if (!entries.count(key))
        {
            throw InputError(path + ": a profile " + (dataSheet ? "with" : "without") +
                             " power levels needs a line `" + key + " = ...`");
        }
    }
    for (const auto* key : {"a", "b"})
    {
        if (dataSheet && entries.count(key))
        {
            throw InputError(entries.find(key)->second.where +
                             " follows from the currents: remove this line");
        }
    }
}

void
ValidateFile(const RadioProfile& radio, const std::string& path)
{
    try
    {
        Validate(radio);
    }
    catch (const InputError& error)
    {
        throw InputError(path + ": " + error.what());
    }
}

RadioProfile
ReadProfile(const std::string& path)
{
    const Entries entries = ReadEntries(path);
    CheckKeys(entries, path);
    const auto find = [&entries](const std::string& key) {
        const auto found = entries.find(key);
        return found == entries.end() ? nullptr : &found->second;
    };
    const auto figure = [&find](const std::string& key, const Units& units, double otherwise) {
        return find(key) ? ParseFigure(*find(key), units) : otherwise;
    };
    const auto number = [&find](const std::string& key) {
        return ParseNumber(find(key)->text, find(key)->where);
    };

    RadioProfile radio;
    radio.name = find("name") ? find("name")->text : std::filesystem::path(path).stem().string();
    radio.alpha = number("alpha");
    radio.voltage = figure("voltage", VOLTS, radio.voltage);
    radio.battery = ParseEnergy(find("battery")->text,
                                find("battery")->where,
                                find("voltage") ? std::optional(radio.voltage) : std::nullopt);
    const double receiveCurrent = figure("receiveCurrent", AMPERES, 0);
    radio.idleCurrent = figure("idleCurrent", AMPERES, receiveCurrent);
    radio.sleepCurrent = figure("sleepCurrent", AMPERES, 0);
    radio.dutyCycle = figure("dutyCycle", FRACTION, radio.dutyCycle);
    radio.sensitivity = figure("sensitivity", DBM, radio.sensitivity);
    radio.referenceLoss = figure("referenceLoss", DECIBELS, radio.referenceLoss);
    radio.fadeMargin = figure("fadeMargin", DECIBELS, radio.fadeMargin);
    if (const auto* entry = find("payloadBytes"))
    {
        radio.payloadBytes = ParseWholeNumber(entry->text, entry->where);
    }
    for (auto [level, end] = entries.equal_range("level"); level != end; ++level)
    {
        radio.levels.push_back(ParseLevel(level->second));
    }
    if (radio.levels.empty())
    {
        radio.a = number("a");
        radio.b = number("b");
    }
    else
    {
        // Checked before the derived figures exist, so that a message names a key of the file.
        radio.maxRange = 1;
        std::sort(radio.levels.begin(), radio.levels.end(), [](const auto& x, const auto& y) {
            return x.dbm < y.dbm;
        });
        ValidateFile(radio, path);
        CompleteDataSheet(radio, receiveCurrent);
    }
    if (const auto* entry = find("maxRange"))
    {
        radio.maxRange = ParseLength(entry->text, entry->where);
    }
    ValidateFile(radio, path);
    return radio;
}

RadioProfile
MakeCc2420()
{
    RadioProfile radio;
    radio.name = "cc2420";
    radio.levels = {{-25, 8.5e-3},
                    {-15, 9.9e-3},
                    {-10, 11.2e-3},
                    {-7, 12.5e-3},
                    {-5, 13.9e-3},
                    {-3, 15.2e-3},
                    {-1, 16.5e-3},
                    {0, 17.4e-3}};
    radio.voltage = 3;
    radio.battery = 2.5 * 3600 * radio.voltage;
    radio.idleCurrent = 18.8e-3;
    radio.sleepCurrent = 20e-6;
    radio.dutyCycle = 0.01;
    radio.sensitivity = -95;
    radio.referenceLoss = 40.2;
    radio.alpha = 2.5;
    CompleteDataSheet(radio, 18.8e-3);
    return radio;
}

} // namespace

RadioProfile
LoadRadioProfile(const std::string& nameOrPath)
{
    RadioProfile radio;
    std::error_code ignored;
    if (nameOrPath == "first-order")
    {
        radio.name = nameOrPath;
        radio.b = 50e-9;
        radio.battery = 2;
    }
    else if (nameOrPath == "cc2420")
    {
        radio = MakeCc2420();
    }
    else if (nameOrPath != "paper")
    {
        if (!std::filesystem::exists(nameOrPath, ignored))
        {
            throw InputError("the radio " + Quote(nameOrPath) +
                             " is not paper, first-order, cc2420 or a file");
        }
        radio = ReadProfile(nameOrPath);
    }
    return radio;
}

} // namespace ns3::relay
