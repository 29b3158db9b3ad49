// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-flags.h"
#include "relay-links-page.h"
#include "relay-output-folder.h"
#include "relay-position-cell.h"
#include "relay-projection.h"
#include "relay-sense.h"
#include "relay-study-links.h"
#include "relay-study.h"
#include "relay-survey-view.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <filesystem>
#include <iostream>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_PRINTED = 20;
constexpr const char* TABLE = "links.csv";
constexpr const char* PAGE = "links.html";

/// The flags of relay-lifetime that bear on a link
constexpr std::string_view SHARED_FLAGS =
    "radio terrain obstacles survey surveyPower shadowing excessLoss site keep candidates "
    "antennaHeight fadeMargin alpha maxRange crs terrainUnit waterLevel columns units heightUnit "
    "decimal encoding layer";

/// @return the link of --from and --to, whose places are in degrees if they look it
LinkTable
ReadPair(Flags& flags)
{
    LinkRow row;
    const std::string units = flags.count("units") > 0 ? flags["units"] : "auto";
    bool areDegrees = true;
    for (const size_t side : {0, 1})
    {
        const std::string flag = side == 0 ? "from" : "to";
        if (flags.count(flag) == 0)
        {
            throw InputError("give a table with --links=FILE, or one link with --from and --to");
        }
        LinkEnd& end = row.ends[side];
        end.name = TakeFlag(flags, flag);
        if (const std::string mast = TakeFlag(flags, flag + "Height"); mast != "auto")
        {
            end.mast = ToNumber(
                FindParameter("antennaHeight")->type.normalize(mast, "--" + flag + "Height"));
        }
        const auto cell = SplitPosition(end.name);
        const auto first = cell ? ToAngle(cell->values[0]) : std::nullopt;
        const auto second = cell ? ToAngle(cell->values[1]) : std::nullopt;
        if (first && second && cell->values.size() == 2)
        {
            end.point = {first->degrees, second->degrees};
            end.place = {first->degrees, second->degrees};
            areDegrees &= IsOnEarth(*end.place);
        }
    }
    const auto isFine = [](const LinkEnd& end) {
        return end.point && std::max(CountDecimals(end.point->x), CountDecimals(end.point->y)) > 1;
    };
    const bool meansDegrees =
        units == "auto" ? isFine(row.ends[0]) || isFine(row.ends[1]) : IsDegreeUnit(units);
    if (units != "auto" && meansDegrees && !areDegrees)
    {
        throw InputError("--from and --to are not both a latitude and a longitude");
    }
    areDegrees &= meansDegrees;
    const double metres = FindLengthUnit(units).value_or(1);
    std::string form = "by names";
    for (LinkEnd& end : row.ends)
    {
        form = !end.point   ? form
               : areDegrees ? "as latitude and longitude (--units=m would read x and y)"
                            : "as x and y (--units=deg would read latitude and longitude)";
        end.place = areDegrees ? end.place : std::nullopt;
        end.point = areDegrees || !end.point
                        ? std::nullopt
                        : std::optional(Vector2D(end.point->x * metres, end.point->y * metres));
    }
    return {"--from and --to", {row}, form};
}

Request
MakeRequest(Flags flags, Parameters& parameters)
{
    for (auto flag = flags.begin(); flag != flags.end();)
    {
        flag = flag->second == "auto" ? flags.erase(flag) : std::next(flag);
    }
    const std::string links = TakeFlag(flags, "links");
    for (const std::string name : {"from", "to", "fromHeight", "toHeight"})
    {
        if (links != "auto" && flags.count(name) > 0)
        {
            throw InputError("--links and --" + name + " each give the links; leave one out");
        }
    }
    const auto pair = links == "auto" ? std::optional(ReadPair(flags)) : std::nullopt;
    for (const auto& [name, value] : flags)
    {
        if (name != "chance" && !IsListed(name, SHARED_FLAGS))
        {
            throw InputError("there is no flag " + Quote("--" + name) + "; see --help");
        }
        parameters.Set(name, value);
    }
    Request request(parameters);
    request.radio.needsShadowing = true;
    InputRequest& input = request.input;
    input.links = pair ? *pair : LinkTable{links};
    // Only the names and places of a site matter here.
    input.reading.rate = "1";
    if (!input.site && !input.keep)
    {
        std::swap(input.site, input.candidates);
    }
    return request;
}

LinkResults
Judge(const Request& request, const StudyInput& input)
{
    const RadioProfile& radio = input.radio;
    LinkResults results{input.site, radio, request.planning.chance.value_or(0)};
    const LinkPredictor predictor(input.site, radio);
    double longest = 0;
    for (const LinkRow& row : input.links->rows)
    {
        const Link link{row.ends[0].position, row.ends[1].position, GetGain(row, radio)};
        const auto name = [&row](size_t side) {
            const LinkEnd& end = row.ends[side];
            return !end.name.empty() ? end.name
                   : end.place       ? FormatFixed(end.place->latitude, 6) + " " +
                                     FormatFixed(end.place->longitude, 6)
                               : FormatFixed(end.point->x, 1) + " " + FormatFixed(end.point->y, 1);
        };
        results.links.push_back({{name(0), name(1)},
                                 link,
                                 predictor.Predict(link),
                                 {predictor.FindLeastMast(link, true, true, results.chance),
                                  predictor.FindLeastMast(link, true, false, results.chance),
                                  predictor.FindLeastMast(link, false, true, results.chance)}});
        longest = std::max(longest, CalculateDistance(link.from, link.to));
    }
    Findings findings = input.findings;
    const auto note = [&findings](bool when, const std::string& sentence) {
        findings.Add(FindingKind::ASSUMPTION, std::vector<std::string>(when ? 1 : 0, sentence));
    };
    const std::string warning = radio.survey ? WarnOfLength(*radio.survey, longest) : "";
    note(!warning.empty(), warning);
    note(!input.site.terrain,
         "This ignored the ground, so masts gain nothing and no hill blocks a link. Outdoors, give "
         "an elevation model with --terrain.");
    note(!radio.survey && !request.radio.excessLoss && radio.excessLoss == 0,
         "Measured sites often lose 6 to 16 dB more than this predicts. Measure ten links and give "
         "them with --survey, or allow for it with --excessLoss=8dB.");
    note(!radio.survey && !request.radio.shadowing,
         "The links' scatter was taken as " + FormatNumber(radio.shadowing) +
             " dB; give yours with --shadowing.");
    note(!request.radio.isGiven && !input.hasSavedRadio,
         "These figures are for the radio 'paper', which is no real one; give yours with --radio.");
    for (const std::string& sentence : findings.GetSentences())
    {
        results.notes.push_back(NameFlags(sentence));
    }
    return results;
}

int
PredictLinks(Flags flags)
{
    const auto folder =
        ChooseOutputFolder(TakeFlag(flags, "output"), "relay-links-results", {PAGE, TABLE});
    Parameters parameters;
    const Request request = MakeRequest(flags, parameters);
    CheckWritable(folder);
    std::vector<std::string> paths = parameters.GetInputFiles();
    paths.push_back(request.input.links->path);
    RefuseToReplace(paths, folder, {TABLE, PAGE});

    const StudyInput input = ReadStudyInput(request);
    const LinkResults results = Judge(request, input);
    ReportHeading heading{std::filesystem::path(input.links->path).filename().string(), {}};
    std::cout << DescribeLinks(results) << "\n\n"
              << AlignColumns(TabulateLinks(results, MOST_PRINTED))
              << (results.links.size() > MOST_PRINTED ? "  Those are the weakest.\n\n" : "\n")
              << (input.radio.survey ? "Judging " + DescribeLesson(*input.radio.survey) + ".\n"
                                     : "");
    for (const std::string& note : results.notes)
    {
        std::cout << "Note: " << note << "\n";
    }
    std::cout << "\n";
    for (const std::string& line : input.descriptions)
    {
        std::cout << heading.inputs.emplace_back(NameFlags(line)) << "\n";
    }
    heading.inputs.push_back(FormatCommand("relay-links", flags));
    WriteFileSet(folder,
                 {{TABLE, FormatLinksCsv(results)}, {PAGE, FormatLinksPage(heading, results)}});
    std::cout << "\nWrote " << TABLE << " and " << PAGE << " in " << folder << std::endl;
    return 0;
}

} // namespace

int
RunLinksProgram(int argc, char* argv[])
{
    Program program{
        "relay-links",
        "Predicts whether given radio links will work, and the least masts with which they would.",
        {MakeTextFlag("links", "Table of links: from and to, or their coordinates"),
         MakeTextFlag("from", "For one link: a name, LATITUDE,LONGITUDE or X,Y"),
         MakeTextFlag("to", "Its other end"),
         MakeTextFlag("fromHeight",
                      "Metres above the ground; auto is the node's own mast, or antennaHeight"),
         MakeTextFlag("toHeight", "The same at the other end"),
         MakeTextFlag("chance",
                      "One that the least masts must give besides the fade margin, such as 95%")}};
    for (const std::string_view name : SplitText(SHARED_FLAGS, ' '))
    {
        Parameter& flag = program.flags.emplace_back(*FindParameter(std::string(name)));
        if (IsListed(name, "site keep candidates"))
        {
            flag =
                MakeTextFlag(flag.name, "Such a file as relay-lifetime takes, for the names in it");
        }
        else if (name == "shadowing")
        {
            flag =
                MakeTextFlag(flag.name, "dB of standard deviation in each link's loss; auto is 8");
        }
    }
    program.flags.push_back(MakeTextFlag("output",
                                         "Folder for the results; auto is relay-links-results, or "
                                         "the working folder if that is fresh"));
    return RunProgram(program, argc, argv, [](const Flags& flags) {
        try
        {
            return PredictLinks(flags);
        }
        catch (const InputError& error)
        {
            throw InputError(NameFlags(error.what()));
        }
    });
}

} // namespace ns3::relay
