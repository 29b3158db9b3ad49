// SPDX-License-Identifier: GPL-2.0-or-later

// A libFuzzer target for the parser that RELAY_PARSER names. `run` builds and starts it.

#include "../io/relay-reader-exercise.h"
#include "relay-json.h"
#include "relay-profile-file.h"
#include "relay-saved-radio.h"

#include <cstdlib>
#include <map>

using namespace ns3::relay;

namespace
{

/// Radio profiles, a plan's radio, and the quantities of flags.
void
ExerciseSettings(const std::string& text)
{
    TryReading([&] { return ParseRate(text, "rate", 800); });
    TryReading([&] { return ParseEnergy(text, "energy", 3); });
    TryReading([&] { return ParseDuration(text, "duration"); });
    TryReading([&] { return ParseWholeNumber(text, "count"); });
    for (const auto& radio : {TryReading([&] { return ParseRadioProfile(text, "profile"); }),
                              TryReading([&] { return ParseSavedRadio(text); })})
    {
        if (radio && !IsAsSaved(*radio, ParseSavedRadio(FormatSavedRadio(*radio))))
        {
            throw std::logic_error("a radio changed on the way back");
        }
    }
}

std::vector<std::string>
GetSettingSeeds()
{
    RadioProfile radio = LoadRadioProfile("cc1312");
    radio.battery = 5;
    return {"3/10min", "2500mAh@3V", "40 kbps", FormatSavedRadio(radio)};
}

/// One of our parsers.
struct Parser
{
    std::vector<std::string> (*getSeeds)();
    void (*exercise)(const std::string&);
};

template <bool IsJson>
void
ExerciseFile(const std::string& bytes)
{
    if (LooksLikeJson(bytes) == IsJson)
    {
        ExerciseReaders(bytes, "input");
    }
}

const Parser&
GetParser()
{
    static const std::map<std::string, Parser> parsers{
        {"tables", {GetSeedFiles, ExerciseFile<false>}},
        {"json", {GetSeedFiles, ExerciseFile<true>}},
        {"xml", {GetXmlSeeds, [](const std::string& bytes) { ExerciseXmlGuard(bytes); }}},
        {"settings", {GetSettingSeeds, ExerciseSettings}}};
    static const char* const name = std::getenv("RELAY_PARSER");
    return parsers.at(name ? name : "tables");
}

} // namespace

/// Write the seed files into the folder `corpus`.
extern "C" int
LLVMFuzzerInitialize(int* /* argc */, char*** /* argv */)
{
    int number = 0;
    for (const auto& seed : GetParser().getSeeds())
    {
        std::ofstream("corpus/seed-" + std::to_string(++number), std::ios::binary) << seed;
    }
    return 0;
}

/// Try one input.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    GetParser().exercise(std::string(data, data + size));
    return 0;
}
