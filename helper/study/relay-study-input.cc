// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-input.h"

#include "relay-region.h"
#include "relay-text.h"

#include "ns3/hash.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-site-io.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>

namespace ns3::relay
{

namespace
{

/// Metres by which a position that was edited, or went through degrees, may be out.
constexpr double POSITION_TOLERANCE = 0.01;

RadioProfile
ReadRadio(const Parameters& parameters)
{
    auto radio = LoadRadioProfile(parameters.Get("radio"));
    for (const std::string name : {"a", "b"})
    {
        if (!radio.levels.empty() && parameters.IsChanged(name))
        {
            throw InputError("--" + name + " does not apply to the radio " + Quote(radio.name) +
                             ", whose costs are its currents; change those in a profile file");
        }
    }
    radio.alpha = parameters.GetNumber("alpha").value_or(radio.alpha);
    radio.a = parameters.GetNumber("a").value_or(radio.a);
    radio.b = parameters.GetNumber("b").value_or(radio.b);
    radio.dutyCycle = parameters.GetNumber("dutyCycle").value_or(radio.dutyCycle);
    radio.fadeMargin = parameters.GetNumber("fadeMargin").value_or(radio.fadeMargin);
    radio.payloadBytes = parameters.GetNumber("payloadBytes").value_or(radio.payloadBytes);
    if (!radio.levels.empty() &&
        (parameters.IsChanged("alpha") || parameters.IsChanged("fadeMargin")))
    {
        radio.maxRange = radio.GetReach();
    }
    radio.maxRange = parameters.GetNumber("maxRange").value_or(radio.maxRange);
    if (parameters.IsChanged("battery"))
    {
        radio.battery = ParseEnergy(parameters.Get("battery"), "--battery", radio.voltage);
    }
    Validate(radio);
    return radio;
}

ReadOptions
GetReadOptions(const Parameters& parameters, const RadioProfile& radio)
{
    ReadOptions options;
    options.sink = parameters.Get("sink");
    options.rate = parameters.Get("rate");
    options.columns = parameters.Get("columns");
    options.units = parameters.Get("units");
    options.heightUnit = parameters.Get("heightUnit");
    options.decimal = parameters.Get("decimal");
    options.encoding = parameters.Get("encoding");
    options.packetBits = 8 * radio.payloadBytes;
    return options;
}

SiteFile
MakeRandomField(const Parameters& parameters, const ReadOptions& options)
{
    SiteFile field;
    field.site = MakeRandomSite(*parameters.GetNumber("sources"));
    field.description =
        "The paper's random field: " + CountOf(field.site.sources.size(), "source") +
        " round a central sink, RngRun " + parameters.Get("RngRun");
    if (parameters.IsChanged("rate"))
    {
        const double rate = ParseRate(options.rate, "--rate", options.packetBits);
        for (auto& source : field.site.sources)
        {
            source.rate = rate;
        }
        field.description += ", each sending " + FormatNumber(rate) + " packets/s";
    }
    return field;
}

void
CheckSameSources(const Site& site, const Site& deployed, const std::string& path)
{
    std::map<std::string, const Source*> byName;
    for (const auto& source : deployed.sources)
    {
        byName[source.name] = &source;
    }
    const std::string remedy = ". A deployment holds its own site, so leave out --site";
    for (const auto& source : site.sources)
    {
        const auto* twin = byName[source.name];
        if (!twin || CalculateDistance(twin->position, source.position) > POSITION_TOLERANCE ||
            std::abs(twin->rate - source.rate) > 1e-9 * source.rate)
        {
            throw InputError(path + ": the site's source " + Quote(source.name) +
                             " is missing, or has another position or rate" + remedy);
        }
    }
    if (site.sources.size() != deployed.sources.size())
    {
        throw InputError(path + ": it has sources that the site has not" + remedy);
    }
}

void
CheckRanges(const Deployment& deployment, const RadioProfile& radio, const std::string& path)
{
    for (const auto& relay : deployment.relays)
    {
        for (const Hop hop : {relay.next, relay.backup.value_or(relay.next)})
        {
            const double range = CalculateDistance(relay.position, GetPosition(deployment, hop));
            if (range > radio.maxRange * (1 + 1e-9))
            {
                throw InputError(path + ": relay " + Quote(relay.name) + " has a hop of " +
                                 FormatNumber(range, 6) + " m, but the radio reaches " +
                                 FormatNumber(radio.maxRange, 6) +
                                 " m. Add a relay, or give the plan's own --radio or --maxRange");
            }
        }
    }
}

void
CheckAreas(const Deployment& deployment, const std::string& path)
{
    const auto misplaced = FindMisplacedRelays(deployment);
    if (!misplaced.empty())
    {
        throw InputError(path + ": relay " + Quote(deployment.relays.at(misplaced.front()).name) +
                         " stands where --keepOut or --allowed forbids it; move it (" +
                         CountOf(misplaced.size(), "such relay") + " in all)");
    }
}

void
AddAreas(const Parameters& parameters, const SiteUnits& units, StudyInput& input)
{
    for (auto [flag, areas] :
         {std::pair{"keepOut", &input.site.keepOut}, std::pair{"allowed", &input.site.allowed}})
    {
        for (const auto& path : parameters.GetPaths(flag))
        {
            const auto file = ReadAreas(path, input.site, units);
            areas->insert(areas->end(), file.areas.begin(), file.areas.end());
            input.descriptions.push_back(file.description);
        }
    }
}

std::string
Describe(const RadioProfile& radio)
{
    return "Radio " + radio.name + ": a battery of " + FormatWithPrefix(radio.battery, "J") +
           ", hops of up to " + FormatNumber(radio.maxRange) + " m";
}

} // namespace

StudyInput
ReadStudyInput(const Parameters& parameters)
{
    StudyInput input;
    input.radio = ReadRadio(parameters);
    const auto options = GetReadOptions(parameters, input.radio);
    const bool hasSite = parameters.IsChanged("site");
    const bool hasPlan = parameters.IsChanged("deployment");
    SiteFile file;
    if (hasSite || !hasPlan)
    {
        file = hasSite ? ReadSite(parameters.Get("site"), options)
                       : MakeRandomField(parameters, options);
        input.site = std::move(file.site);
        input.descriptions.push_back(file.description);
    }
    if (hasPlan)
    {
        const auto& path = parameters.Get("deployment");
        auto plan = ReadDeployment(path, hasSite ? ReadOptions{} : options);
        if (hasSite)
        {
            CheckSameSources(input.site, plan.deployment.site, path);
        }
        CheckRanges(plan.deployment, input.radio, path);
        input.site = plan.deployment.site;
        input.given = std::move(plan.deployment);
        input.descriptions.push_back(plan.description);
    }
    AddAreas(parameters, file.units, input);
    if (input.given)
    {
        input.given->site = input.site;
        CheckAreas(*input.given, parameters.Get("deployment"));
    }
    input.descriptions.push_back(Describe(input.radio));
    return input;
}

std::string
GetDigest(const std::string& text)
{
    std::ostringstream digits;
    digits << std::hex << std::setfill('0') << std::setw(16)
           << Hasher(Create<Hash::Function::Murmur3>()).GetHash64(text);
    return digits.str();
}

std::map<std::string, std::string>
GetInputDigests(const Parameters& parameters)
{
    std::map<std::string, std::string> digests;
    for (const auto& path : parameters.GetInputFiles())
    {
        std::error_code error;
        if (std::filesystem::is_regular_file(path, error) &&
            std::filesystem::file_size(path, error) <= MAX_FILE_BYTES)
        {
            std::ostringstream content;
            content << std::ifstream(path, std::ios::binary).rdbuf();
            digests[path] = GetDigest(content.str());
        }
    }
    return digests;
}

} // namespace ns3::relay
