// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-saved-radio.h"

#include "relay-bands.h"
#include "relay-built-in-radios.h"
#include "relay-text.h"
#include "relay-tsch-keys.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <nlohmann/json.hpp>

namespace ns3::relay
{

namespace
{

using Json = nlohmann::ordered_json;

constexpr int FORMAT_VERSION = 1;

const std::pair<const char*, double RadioProfile::*> FIGURES[] = {
    {"alpha", &RadioProfile::alpha},
    {"a", &RadioProfile::a},
    {"b", &RadioProfile::b},
    {"battery", &RadioProfile::battery},
    {"maxRange", &RadioProfile::maxRange},
    {"voltage", &RadioProfile::voltage},
    {"idleCurrent", &RadioProfile::idleCurrent},
    {"sleepCurrent", &RadioProfile::sleepCurrent},
    {"dutyCycle", &RadioProfile::dutyCycle},
    {"sensitivity", &RadioProfile::sensitivity},
    {"referenceLoss", &RadioProfile::referenceLoss},
    {"fadeMargin", &RadioProfile::fadeMargin}};

/// Call a function with the key and the member of each figure that is saved only if it is unusual.
template <typename Visitor>
void
VisitOptionalFigures(const Visitor& visit)
{
    visit("frequency", &RadioProfile::frequency);
    visit("bitRate", &RadioProfile::bitRate);
    visit("spreadingFactor", &RadioProfile::spreadingFactor);
    visit("antennaGain", &RadioProfile::antennaGain);
    visit("airTimeLimit", &RadioProfile::airTimeLimit);
    visit("access", &RadioProfile::access);
    visit("channels", &RadioProfile::channels);
    visit("guardTime", &RadioProfile::guardTime);
    visit("wakeCharge", &RadioProfile::wakeCharge);
    visit("clockDrift", &RadioProfile::clockDrift);
    visit("maxDelay", &RadioProfile::maxDelay);
    visit("excessLoss", &RadioProfile::excessLoss);
    visit("shadowing", &RadioProfile::shadowing);
    VisitTschKeys([&visit](const char* key, auto member, KeyKind) { visit(key, member); });
}

template <typename Value>
Json
Give(const Value& value)
{
    return value;
}

Json
Give(const std::optional<double>& value)
{
    return value ? Json(*value) : Json();
}

/// Release 1.1.0 gave all of Europe's 868 MHz band a limit of 1%, and saved that as the radio's.
bool
MayHaveOutdatedLimit(const RadioProfile& radio)
{
    return radio.airTimeLimit == 0.01 && radio.frequency >= 863e6 && radio.frequency <= 870e6 &&
           FindBand(radio.frequency)->airTimeLimit != radio.airTimeLimit;
}

Json
ToJson(const RadioProfile& radio)
{
    Json json{{"name", radio.name}, {"format", FORMAT_VERSION}};
    for (const auto& [key, figure] : FIGURES)
    {
        json[key] = radio.*figure;
    }
    json["payloadBytes"] = radio.payloadBytes;
    VisitOptionalFigures([&](const char* key, auto figure) {
        if (radio.*figure != RadioProfile().*figure)
        {
            json[key] = Give(radio.*figure);
        }
    });
    if (MayHaveOutdatedLimit(radio))
    {
        json["hasOwnAirTimeLimit"] = true;
    }
    if (radio.survey)
    {
        json["surveyed"] = true;
    }
    json["levels"] = Json::array();
    for (const PowerLevel& level : radio.levels)
    {
        json["levels"].push_back({level.dbm, level.current});
    }
    return json;
}

/// The library would cast any number to a count, whether or not it fits.
template <typename Value>
void
Take(const Json& json, Value& value)
{
    if constexpr (std::is_same_v<Value, std::optional<double>>)
    {
        value = json.get<double>();
    }
    else if constexpr (std::is_same_v<Value, uint32_t>)
    {
        value = ParseWholeNumber(json.dump(), "a count");
    }
    else
    {
        value = json.get<Value>();
    }
}

RadioProfile
FromJson(const Json& json)
{
    if (json.at("format") != FORMAT_VERSION)
    {
        throw InputError("it needs a newer release of relay-placement");
    }
    RadioProfile radio;
    radio.name = json.at("name");
    for (const auto& [key, figure] : FIGURES)
    {
        radio.*figure = json.at(key);
    }
    Take(json.at("payloadBytes"), radio.payloadBytes);
    VisitOptionalFigures([&](const char* key, auto figure) {
        if (json.contains(key))
        {
            Take(json.at(key), radio.*figure);
        }
    });
    if (MayHaveOutdatedLimit(radio) && !json.value("hasOwnAirTimeLimit", false))
    {
        radio.airTimeLimit = FindBand(radio.frequency)->airTimeLimit;
    }
    for (const Json& level : json.at("levels"))
    {
        radio.levels.push_back({level.at(0), level.at(1)});
    }
    Validate(radio);
    return radio;
}

} // namespace

std::string
FormatSavedRadio(const RadioProfile& radio)
{
    const Json json = ToJson(radio);
    const auto builtIn = FindBuiltInRadio(radio.name);
    return builtIn && json == ToJson(*builtIn)
               ? radio.name
               : json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

RadioProfile
ParseSavedRadio(const std::string& text)
{
    // Never a path: a plan from somebody else must not choose which files are read.
    if (const auto builtIn = FindBuiltInRadio(text))
    {
        return *builtIn;
    }
    const auto limitDepth = [](int depth, Json::parse_event_t, Json&) { return depth < 4; };
    try
    {
        return FromJson(Json::parse(text, limitDepth));
    }
    catch (const Json::exception&)
    {
        throw InputError(Quote(text) + " is neither a built-in radio nor a radio's figures");
    }
}

bool
WasSurveyed(const std::string& text)
{
    return text.find(R"("surveyed":true)") != std::string::npos;
}

bool
IsAsSaved(RadioProfile radio, const RadioProfile& saved)
{
    // Up to release 1.1.0 a plan did not say that it was made for CSMA/CA, so it may have been.
    radio.access = saved.access.empty() && radio.access == "csma" ? "" : radio.access;
    radio.shadowing = saved.shadowing;
    if (radio.access != "tsch")
    {
        VisitTschKeys([&](const char*, auto member, KeyKind) { radio.*member = saved.*member; });
    }
    return FormatSavedRadio(radio) == FormatSavedRadio(saved);
}

} // namespace ns3::relay
