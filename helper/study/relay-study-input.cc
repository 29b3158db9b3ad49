// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-input.h"

#include "relay-area-rule.h"
#include "relay-frame.h"
#include "relay-layer-flag.h"
#include "relay-link-budget.h"
#include "relay-listed-powers.h"
#include "relay-own-access.h"
#include "relay-saved-radio.h"
#include "relay-study-ground.h"
#include "relay-study-keep.h"
#include "relay-study-kits.h"
#include "relay-study-links.h"
#include "relay-study-survey.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/hash.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-site-io.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <set>
#include <sstream>

namespace ns3::relay
{

namespace
{

/// Metres by which a position that was edited, or went through degrees, may be out.
constexpr double POSITION_TOLERANCE = 0.01;

ReadOptions
GetReadOptions(const Request& request, const RadioProfile& radio)
{
    ReadOptions options = request.input.reading;
    const uint32_t payloadBytes = request.radio.payloadBytes.value_or(radio.payloadBytes);
    options.packetBits = 8 * (payloadBytes - MIN_PAYLOAD_BYTES);
    options.voltage = radio.voltage;
    options.onTerrain = request.input.HasGround();
    return options;
}

SiteFile
DrawField(const Request& request, const ReadOptions& options)
{
    SiteFile field;
    const InputRequest& input = request.input;
    field.site = MakeRandomField(input.sources, input.fieldSize, input.layout);
    const bool isPapers = input.layout == FieldLayout::UNIFORM && input.fieldSize == 5000;
    field.description =
        (isPapers ? "The paper's random field: "
                  : "A random field " + FormatWithPrefix(input.fieldSize, "m") + " square: ") +
        CountOf(field.site.sources.size(), "source") +
        (input.layout == FieldLayout::CLUSTERS ? " in clusters"
         : input.layout == FieldLayout::GRID   ? " on a grid"
                                               : "") +
        " round a central sink, RngRun " + std::to_string(RngSeedManager::GetRun());
    if (options.rate != ReadOptions().rate)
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

/// @throws InputError unless the site and the plan have the same sources
void
CheckSameSources(const Request& request, const Site& deployed, StudyInput& input)
{
    const auto& path = *request.input.deployment;
    const bool hasTerrain = request.input.HasGround();
    Site site = input.site;
    // Up to release 1.1.0, a rate in bits took the whole payload for data.
    const double dataShare = 1 - static_cast<double>(MIN_PAYLOAD_BYTES) / input.radio.payloadBytes;
    std::vector<std::string> understated;
    std::map<std::string, const Source*> byName;
    for (const auto& source : deployed.sources)
    {
        byName[source.name] = &source;
    }
    const std::string remedy = ". A deployment holds its own site, so leave out --site";
    for (auto& source : site.sources)
    {
        const auto* twin = byName[source.name];
        // The ground gives the heights, whatever either file says.
        source.position.z = twin && hasTerrain ? twin->position.z : source.position.z;
        const auto hasRate = [twin](double rate) {
            return std::abs(twin->rate - rate) <= 1e-9 * rate;
        };
        if (!twin || CalculateDistance(twin->position, source.position) > POSITION_TOLERANCE ||
            !(hasRate(source.rate) || hasRate(dataShare * source.rate)))
        {
            throw InputError(path + ": the site's source " + Quote(source.name) +
                             " is missing, or has another position or rate" + remedy);
        }
        understated.insert(understated.end(), hasRate(source.rate) ? 0 : 1, source.name);
    }
    if (site.sources.size() != deployed.sources.size())
    {
        throw InputError(path + ": it has sources that the site has not" + remedy);
    }
    if (!understated.empty())
    {
        input.findings.Add({FindingKind::ASSUMPTION,
                            "The plan's rate for " + QuoteFirstFew(understated) + " is " +
                                FormatPercent(dataShare) +
                                " of the site's, as when a rate in bits left out the " +
                                std::to_string(MIN_PAYLOAD_BYTES) +
                                " bytes of each packet's header. These figures are for the plan's "
                                "rates; plan the site again to carry all of its data.",
                            understated});
    }
}

DeploymentFile
ReadPlan(const Request& request, const RadioProfile& radio)
{
    const auto& path = *request.input.GetPlanPath();
    const auto read = request.input.keep ? ReadBuiltRelays : ReadDeployment;
    const char* flag = request.input.keep ? "keep" : "deployment";
    const ReadOptions options = GetReadOptions(request, radio);
    const LayerFlag layers(request.input, options);
    if (!request.input.site)
    {
        return read(path, layers.Apply(options, flag, path));
    }
    ReadOptions ofRadio;
    ofRadio.packetBits = options.packetBits;
    ofRadio.voltage = options.voltage;
    ofRadio.onTerrain = options.onTerrain;
    try
    {
        return read(path, layers.Apply(ofRadio, flag, path));
    }
    catch (const ReadError& error)
    {
        throw InputError(error.what() +
                         std::string(error.GetRemedy().empty()
                                         ? ""
                                         : ". Leave out --site, so that this flag is the plan's"));
    }
}

bool
IsOtherRadio(const DeploymentFile& plan)
{
    return !plan.radio.empty() && plan.radio != RadioProfile().name;
}

/// Read the plan of --deployment or --keep, and settle the radio, which may be the plan's own.
DeploymentFile
ReadPlanAndRadio(const Request& request, StudyInput& input)
{
    const auto& path = *request.input.GetPlanPath();
    DeploymentFile plan = ReadPlan(request, input.radio);
    if (plan.radio.empty())
    {
        if (request.radio.profile == SAVED_RADIO)
        {
            throw InputError(path + ": it names no radio; give --radio the one it was planned for");
        }
        input.radio = request.radio.Override(input.radio);
        if (!request.radio.isGiven)
        {
            input.findings.Add({FindingKind::ASSUMPTION,
                                "The plan does not say which radio it was made for, so these "
                                "figures are for the radio 'paper'. Give --radio its own."});
        }
        return plan;
    }
    RadioProfile saved;
    try
    {
        saved = ParseSavedRadio(plan.radio);
    }
    catch (const InputError& error)
    {
        throw InputError(path + ": column 'radio': " + error.what() +
                         "; empty that cell, and give --radio");
    }
    if (!request.radio.isGiven || request.radio.profile == SAVED_RADIO)
    {
        input.hasSavedRadio = IsOtherRadio(plan);
        const bool samePackets =
            saved.payloadBytes == input.radio.payloadBytes && saved.voltage == input.radio.voltage;
        input.radio = saved;
        std::error_code error;
        if (!samePackets && std::filesystem::is_regular_file(path, error))
        {
            // Rates in bits a second depend on the radio's packets, and charges on its voltage.
            plan = ReadPlan(request, saved);
        }
    }
    if (WasSurveyed(plan.radio) && request.input.surveys.empty())
    {
        input.findings.Add({FindingKind::ASSUMPTION,
                            "The plan was made with a survey, and has kept only the excess and the "
                            "scatter. Give that --survey again for the links that it measured."});
    }
    input.radio.shadowing = saved.shadowing;
    input.radio = request.radio.Override(input.radio);
    if (!IsAsSaved(input.radio, saved))
    {
        input.findings.Add({FindingKind::ASSUMPTION,
                            "The plan was made for the radio " + Quote(saved.name) +
                                ", and these figures are for " +
                                (saved.name == input.radio.name ? "other settings of it"
                                                                : Quote(input.radio.name)) +
                                ". Leave out --radio and its overrides to have the plan's own."});
    }
    return plan;
}

void
AddAreas(const Request& request,
         const ReadOptions& options,
         const LayerFlag& layers,
         const SiteUnits& units,
         StudyInput& input)
{
    for (auto [flag, paths, areas] :
         {std::tuple{"keepOut", &request.input.keepOut, &input.site.keepOut},
          std::tuple{"allowed", &request.input.allowed, &input.site.allowed}})
    {
        for (const auto& path : *paths)
        {
            const auto file =
                ReadAreaLayers(path, input.site, units, layers.Apply(options, flag, path));
            areas->insert(areas->end(), file.areas.begin(), file.areas.end());
            input.descriptions.push_back(file.description);
        }
    }
    for (const auto& path : request.input.obstacles)
    {
        const auto file =
            ReadObstacles(path, input.site, units, layers.Apply(options, "obstacles", path));
        auto& all = input.site.obstacles;
        all.insert(all.end(), file.obstacles.begin(), file.obstacles.end());
        input.descriptions.push_back(file.description);
    }
}

/// Links need only the names and places of a site, which may then lack a sink.
SiteFile
ReadSiteFor(const Request& request, ReadOptions options)
{
    try
    {
        return ReadSite(*request.input.site, options);
    }
    catch (const InputError&)
    {
        std::error_code error;
        if (!request.input.links || !std::filesystem::is_regular_file(*request.input.site, error))
        {
            throw;
        }
    }
    options.sink = "center";
    return ReadSite(*request.input.site, options);
}

/// Read the links to predict, and the surveys.
void
AddLinkTables(const Request& request,
              const ReadOptions& options,
              const SiteUnits& units,
              StudyInput& input)
{
    input.links = request.input.links;
    if (input.links && input.links->rows.empty())
    {
        input.links = ReadLinkTable(input.links->path, options, units, false);
    }
    if (input.links)
    {
        input.descriptions.push_back(Describe(*input.links, "link"));
    }
    for (const auto& path : request.input.surveys)
    {
        input.surveys.push_back(ReadLinkTable(path, options, units, true));
    }
}

std::string
Describe(const RadioProfile& radio)
{
    return "Radio " + radio.name + ": a battery of " + FormatWithPrefix(radio.battery, "J") +
           ", hops of up to " + FormatNumber(radio.maxRange) + " m" +
           (radio.excessLoss == 0
                ? ""
                : " with " + FormatNumber(radio.excessLoss) + " dB of excess loss");
}

std::string
DescribeTrace(const std::string& path, const std::vector<TraceEntry>& trace)
{
    size_t packets = 0;
    std::set<uint32_t> sources;
    for (const TraceEntry& arrival : trace)
    {
        packets += arrival.packets;
        sources.insert(arrival.source);
    }
    return path + ": a trace of " + CountOf(packets, "packet") + " from " +
           CountOf(sources.size(), "source") + ", at " + FormatDuration(trace.front().time) +
           " to " + FormatDuration(trace.back().time);
}

} // namespace

StudyInput
ReadStudyInput(const Request& request)
{
    StudyInput input;
    const bool hasSite = request.input.site.has_value();
    const bool hasPlan = request.input.GetPlanPath().has_value();
    if (!hasPlan || request.radio.profile != SAVED_RADIO)
    {
        input.radio = LoadRadioProfile(request.radio.profile);
    }
    DeploymentFile plan;
    const bool isMadeToSleep = GetOwnCost(input.radio, 0).sleeps;
    if (hasPlan)
    {
        plan = ReadPlanAndRadio(request, input);
    }
    else
    {
        input.radio = request.radio.Override(input.radio);
    }
    if (isMadeToSleep && !GetOwnCost(input.radio, 0).sleeps && input.radio.dutyCycle == 1)
    {
        input.findings.Add({FindingKind::ASSUMPTION,
                            "The radio " + Quote(input.radio.name) +
                                " never sleeps under --access=" + input.radio.access +
                                "; give --access=tsch."});
    }
    const auto options = GetReadOptions(request, input.radio);
    const LayerFlag layers(request.input, options);
    SiteFile file;
    const bool hasNodes = hasSite || hasPlan || !request.input.links;
    if (hasSite || (!hasPlan && hasNodes))
    {
        file = hasSite ? ReadSiteFor(request, layers.Apply(options, "site", *request.input.site))
                       : DrawField(request, options);
        input.site = std::move(file.site);
        input.descriptions.push_back(file.description);
    }
    if (request.input.keep)
    {
        // About the plan's origin, its relays keep their x and y too.
        if (const auto& origin = plan.deployment.site.origin; origin && input.site.origin)
        {
            MoveOrigin(input.site, *origin);
        }
        (hasSite ? input.kept.emplace() : input.site) = std::move(plan.deployment.site);
        input.descriptions.push_back(plan.description);
    }
    else if (hasPlan)
    {
        if (hasSite)
        {
            CheckSameSources(request, plan.deployment.site, input);
        }
        input.site = plan.deployment.site;
        input.given = std::move(plan.deployment);
        input.descriptions.push_back(plan.description);
    }
    if (!hasNodes)
    {
        file.units.length = FindLengthUnit(options.units).value_or(1);
    }
    AddLinkTables(request, options, file.units, input);
    if (!hasNodes)
    {
        input.site = MakeSiteOfLinks(*input.links);
    }
    AddAreas(request, options, layers, file.units, input);
    if (request.input.kits)
    {
        AddKits(request.input, options, input);
    }
    if (input.given)
    {
        input.given->site = input.site;
    }
    AddGround(request.input,
              layers.Apply(options, "candidates", request.input.candidates.value_or("")),
              hasPlan && !(input.kept && plan.equipmentFault.empty()) ? plan.equipmentFault
                                                                      : file.equipmentFault,
              input);
    StandEnds(request.input, hasNodes, input);
    AddSurvey(request, input);
    if (input.given)
    {
        Within([&] { return *request.input.deployment + ": "; },
               [&] {
                   CheckHopsWork(*input.given, input.radio);
                   CheckPlacement(*input.given);
               });
        input.findings.Add(NoteWeakPowers(*input.given, plan.powers, input.radio));
    }
    if (const auto& path = request.input.trace)
    {
        input.trace = ReadTrace(*path, input.site, options);
        input.descriptions.push_back(DescribeTrace(*path, input.trace));
    }
    input.descriptions.push_back(Describe(input.radio) +
                                 (input.hasSavedRadio ? "; the plan names it" : ""));
    return input;
}

bool
NamesOtherRadio(const Parameters& parameters)
{
    try
    {
        return GetInputDigests(parameters).count(parameters.Get("deployment")) > 0 &&
               IsOtherRadio(ReadPlan(Request(parameters), RadioProfile()));
    }
    catch (const InputError&)
    {
        return false; // The run itself will say what is wrong
    }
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
        else if (std::filesystem::is_regular_file(path, error))
        {
            // Only an elevation model may be this large, and only a window of it is read.
            std::string start(MAX_FILE_BYTES / 8, ' ');
            std::ifstream(path, std::ios::binary).read(start.data(), start.size());
            digests[path] =
                GetDigest(start + std::to_string(std::filesystem::file_size(path, error)));
        }
    }
    return digests;
}

} // namespace ns3::relay
