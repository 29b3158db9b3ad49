// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-files.h"

#include "relay-bill.h"
#include "relay-draft.h"
#include "relay-flags.h"
#include "relay-link-budget.h"
#include "relay-link-chances.h"
#include "relay-output-folder.h"
#include "relay-run-tables.h"
#include "relay-saved-radio.h"
#include "relay-schedule-file.h"
#include "relay-second-visit.h"
#include "relay-study.h"
#include "relay-summary.h"
#include "relay-survey-form.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-report.h"
#include "ns3/relay-site-io.h"

#include <algorithm>
#include <filesystem>

namespace ns3::relay
{

namespace
{

namespace fs = std::filesystem;

const char* const RESULT_FILES[] = {"summary.json",
                                    "deployment.csv",
                                    "deployment.geojson",
                                    "deployment.kml",
                                    "deployment.gpx",
                                    "schedule.csv",
                                    "chances.csv",
                                    "changes.csv",
                                    "bill.csv",
                                    SURVEY_FORM,
                                    "report.html",
                                    "map.svg"};

std::vector<std::string>
ListResultFiles()
{
    std::vector<std::string> names(std::begin(RESULT_FILES), std::end(RESULT_FILES));
    for (const std::string name : RUN_TABLES)
    {
        names.insert(names.end(), {name, OTHER_NAME + name});
    }
    return names;
}

ReportHeading
GetHeading(const Study& study)
{
    const auto& parameters = study.parameters;
    const auto& path =
        parameters.Get(parameters.IsChanged("deployment") ? "deployment"
                       : parameters.IsChanged("keep") && !parameters.IsChanged("site") ? "keep"
                                                                                       : "site");
    ReportHeading heading{path == "random" ? "Random field " + parameters.Get("RngRun")
                                           : fs::path(path).filename().string(),
                          study.inputs};
    heading.inputs.push_back(FormatCommand("relay-lifetime", parameters.GetChanged()));
    return heading;
}

std::vector<RelayFigures>
GetRelayFigures(const Result& result, const std::vector<NodeSetting>& settings)
{
    const auto& predicted = result.predicted;
    std::vector<RelayFigures> figures;
    figures.reserve(predicted.ranges.size());
    for (size_t i = 0; i < predicted.ranges.size(); ++i)
    {
        const Relay& relay = result.plan.deployment.relays[i];
        figures.push_back({predicted.ranges[i],
                           predicted.flows[i],
                           settings[i].txPowerDbm,
                           GetLife(relay, result.radio, predicted.drains[i]),
                           settings[i].ackPowerDbm,
                           settings[i].margin,
                           settings[i].chance,
                           settings[i].backupPowerDbm});
        if (const auto& terrain = result.plan.deployment.site.terrain)
        {
            figures.back().slope = std::round(10 * terrain->GetSlope(relay.position)) / 10;
        }
        if (const auto alone = GetDarkTime(relay, result.radio, predicted.drains[i]))
        {
            figures.back().darkDays = *alone / 86400;
        }
    }
    return figures;
}

void
AddResultFiles(const Study& study, const Result& result, const std::string& prefix, FileSet& files)
{
    const auto& deployment = result.plan.deployment;
    const auto settings = GetSettings(deployment, result.radio);
    const auto figures = GetRelayFigures(result, settings);
    // The scatter is part of a plan only if its powers were chosen for it.
    RadioProfile saved = result.radio;
    const auto choosesPower = [](const Relay& relay) { return relay.wantedMargin.has_value(); };
    if (!study.parameters.IsChanged("chance") && !saved.survey &&
        std::none_of(deployment.relays.begin(), deployment.relays.end(), choosesPower))
    {
        saved.shadowing = 0;
    }
    DeploymentExtras extras{FormatSavedRadio(saved), {}};
    for (size_t sink = figures.size(); sink < settings.size(); ++sink)
    {
        extras.sinkAckPowersDbm.push_back(settings[sink].ackPowerDbm);
    }
    files[prefix + "summary.json"] = FormatSummary(study, result);
    files[prefix + "deployment.csv"] = FormatDeploymentCsv(deployment, figures, extras);
    if (GetPlace(deployment.site, deployment.site.sinks.front().position))
    {
        files[prefix + "deployment.geojson"] = FormatDeploymentGeoJson(deployment, figures, extras);
        if (FitsDevices(deployment))
        {
            files[prefix + "deployment.kml"] = FormatDeploymentKml(deployment, figures, extras);
            files[prefix + "deployment.gpx"] = FormatDeploymentGpx(deployment, figures, extras);
        }
    }
    if (!result.schedule.cells.empty())
    {
        files[prefix + "schedule.csv"] = FormatScheduleCsv(deployment, result.schedule);
    }
    if (!result.plan.chancePrices.empty())
    {
        files[prefix + "chances.csv"] = FormatPricesCsv(result.plan);
    }
    if (!deployment.site.built.empty())
    {
        files[prefix + "changes.csv"] =
            FormatChangesCsv(deployment, ListChanges(deployment, result.radio));
    }
    if (const Bill bill(deployment); !bill.lines.empty() || bill.extra)
    {
        files[prefix + "bill.csv"] = FormatBillCsv(bill);
    }
    files[prefix + "report.html"] = FormatReport(GetHeading(study), {result});
    files[prefix + "map.svg"] = FormatMapSvg(result);
}

/// @return the start of the names of a result's files: a folder of its own, if there are several
std::string
GetPrefix(const Study& study, const Result& result)
{
    return study.parameters.Get("strategy") == "all" ? result.strategy + "/" : "";
}

FileSet
FormatFiles(const Study& study)
{
    FileSet files;
    if (study.parameters.Get("strategy") != "all")
    {
        AddResultFiles(study, study.results.at(0), "", files);
        return files;
    }
    for (const auto& result : study.results)
    {
        AddResultFiles(study, result, GetPrefix(study, result), files);
    }
    files["summary.json"] = FormatComparisonSummary(study);
    files["report.html"] = FormatReport(GetHeading(study), study.results);
    return files;
}

bool
IsSameFile(const fs::path& a, const fs::path& b)
{
    std::error_code missing;
    return fs::equivalent(a, b, missing);
}

bool
IsInput(const Study& study, const fs::path& path)
{
    const auto inputs = study.parameters.GetInputFiles();
    return std::any_of(inputs.begin(), inputs.end(), [&](const auto& input) {
        return IsSameFile(input, path);
    });
}

bool
IsBlankForm(const fs::path& path)
{
    constexpr size_t MOST_BYTES = 1 << 16;
    std::error_code error;
    const size_t size = fs::file_size(path, error);
    return !error && size < MOST_BYTES && IsBlankSurveyForm(ReadStart(path, size));
}

/// Give each plan of a site from a file its form, under the first name that holds no readings.
void
AddSurveyForms(const Study& study, const fs::path& folder, FileSet& files)
{
    const Parameters& parameters = study.parameters;
    if (!parameters.IsChanged("site") && !parameters.IsChanged("deployment") &&
        !parameters.IsChanged("keep"))
    {
        return;
    }
    for (const auto& result : study.results)
    {
        const std::string prefix = GetPrefix(study, result);
        std::string name = prefix + SURVEY_FORM;
        std::error_code error;
        for (int number = 2; fs::exists(folder / name, error) && !IsBlankForm(folder / name);
             ++number)
        {
            name = prefix + OTHER_FORM + std::to_string(number) + ".csv";
        }
        files[name] = FormatSurveyForm(result);
    }
}

/// Release 1.0.0 wrote only some of these files, so a user may keep their own by another's name.
bool
MayBeOurs(const fs::path& path)
{
    if (path.extension() == ".kml" || path.extension() == ".gpx")
    {
        return ContainsAny(ReadStart(path, 4096),
                           {"<name>Relay plan</name>", "creator=\"relay-placement\""});
    }
    if (path.filename() == SURVEY_FORM)
    {
        return IsBlankForm(path);
    }
    const auto startsWith = [&path](std::string_view header) {
        return ReadStart(path, header.size()) == header;
    };
    return path.extension() != ".csv" || path.filename() == "deployment.csv" ||
           startsWith(SCHEDULE_HEADER) || startsWith(PRICES_HEADER) || startsWith(CHANGES_HEADER) ||
           startsWith(BILL_HEADER) || IsRunTable(path);
}

StreamSet
ListRawResults(const Study& study, const fs::path& folder)
{
    StreamSet streams;
    for (const auto& result : study.results)
    {
        const std::string prefix = GetPrefix(study, result);
        for (auto& [name, produce] : result.simulated
                                         ? ListRunTables(result.plan.deployment, *result.simulated)
                                         : StreamSet())
        {
            const fs::path path = folder / (prefix + name);
            std::error_code error;
            const bool isTaken =
                fs::exists(path, error) && (!MayBeOurs(path) || IsInput(study, path));
            streams[prefix + (isTaken ? OTHER_NAME : "") + name] = std::move(produce);
        }
    }
    return streams;
}

/// Returns the files of an earlier run that would be taken for this one's, were they left.
std::vector<fs::path>
FindOutdatedFiles(const Study& study,
                  const fs::path& folder,
                  const std::vector<std::string>& written)
{
    std::vector<std::string> prefixes{""};
    for (const auto& result : study.results)
    {
        prefixes.insert(prefixes.end(),
                        study.parameters.Get("strategy") == "all" ? 1 : 0,
                        result.strategy + "/");
    }
    for (const auto& leftOut : study.leftOut)
    {
        prefixes.push_back(leftOut.strategy + "/");
    }
    std::vector<fs::path> outdated;
    for (const auto& prefix : prefixes)
    {
        std::error_code error;
        for (const auto& name : ListResultFiles())
        {
            const auto path = folder / (prefix + name);
            if (fs::exists(folder / prefix / "summary.json", error) &&
                std::count(written.begin(), written.end(), prefix + name) == 0 &&
                !IsInput(study, path) && MayBeOurs(path))
            {
                outdated.push_back(path);
            }
        }
    }
    return outdated;
}

} // namespace

bool
FitsDevices(const Deployment& deployment)
{
    return deployment.site.sinks.size() + deployment.site.sources.size() +
               deployment.relays.size() <=
           MAX_DEVICE_NODES;
}

std::vector<std::string>
GetStudyFileNames()
{
    auto names = ListResultFiles();
    const auto planners = GetPlannerNames();
    names.insert(names.end(), planners.begin(), planners.end());
    return names;
}

std::vector<std::string>
ListEarlierPlans(const std::string& folder, const std::vector<std::string>& written)
{
    std::vector<std::string> earlier;
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(folder, error))
    {
        // By its summary, since the planner of an earlier run may have been another program's.
        const std::string name = entry.path().filename().string();
        const fs::path summary = entry.path() / "summary.json";
        if (fs::is_regular_file(summary, error) &&
            std::count(written.begin(), written.end(), name + "/summary.json") == 0 &&
            ReadStart(summary, 256).find("\"strategy\": \"" + name + '"') != std::string::npos)
        {
            earlier.push_back(name);
        }
    }
    std::sort(earlier.begin(), earlier.end());
    return earlier;
}

std::vector<std::string>
WriteStudy(const Study& study, const std::string& folder)
{
    auto files = FormatFiles(study);
    AddSurveyForms(study, folder, files);
    // A plan that was edited in place keeps its comments and extra columns.
    for (const auto* name :
         {"deployment.csv", "deployment.geojson", "deployment.kml", "deployment.gpx"})
    {
        if (study.parameters.IsChanged("deployment") &&
            IsSameFile(study.parameters.Get("deployment"), fs::path(folder) / name))
        {
            files.erase(name);
        }
    }
    const StreamSet streams = ListRawResults(study, folder);
    std::vector<std::string> names;
    const auto getName = [](const auto& file) { return file.first; };
    std::transform(files.begin(), files.end(), std::back_inserter(names), getName);
    std::transform(streams.begin(), streams.end(), std::back_inserter(names), getName);
    RefuseToReplace(study.parameters.GetInputFiles(), folder, names);

    // First, as they may be what fills the disk.
    RemoveAbandonedDrafts(folder);
    for (const auto& planner : GetPlannerNames())
    {
        RemoveAbandonedDrafts(fs::path(folder) / planner);
    }
    const auto outdated = FindOutdatedFiles(study, folder, names);
    WriteFileSet(folder, files, streams);
    for (const auto& path : outdated)
    {
        std::error_code ignored;
        fs::remove(path, ignored);
    }
    return names;
}

} // namespace ns3::relay
