// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-benchmark-common.h"
#include "relay-benchmark-survey.h"
#include "relay-csv.h"
#include "relay-flags.h"
#include "relay-link-predictor.h"
#include "relay-link-table.h"
#include "relay-projection.h"
#include "relay-survey.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-ground-loss.h"

#include <algorithm>
#include <filesystem>
#include <random>

namespace ns3::relay
{

namespace
{

constexpr int DRAWS = 200;
constexpr size_t SURVEYED = 10;
constexpr double LEAST_COVERED = 0.92;

/// Measured links, and the ground under them if that is known.
struct LinkSet
{
    Site site;
    RadioProfile radio{LoadRadioProfile("cc1312")};
    std::vector<Reading> links;
};

LinkSet
ReadSet(const std::string& path)
{
    LinkSet set;
    const LinkTable table = ReadLinkTable(path, {}, {}, true);
    for (const LinkRow& row : table.rows)
    {
        if (!row.loss || !row.frequency || !row.ends[0].place || !row.ends[1].place)
        {
            throw InputError(Locate(path, row.line) + "it needs degrees, a frequency and a lossDb");
        }
        const auto place = [&](const LinkEnd& end) {
            const Vector2D at = Project(*table.rows[0].ends[0].place, *end.place);
            return Vector(at.x, at.y, end.mast.value_or(set.site.antennaHeight));
        };
        set.links.push_back({place(row.ends[0]), place(row.ends[1]), *row.loss, true});
        set.radio.frequency = *row.frequency;
    }
    set.radio.referenceLoss = GetFreeSpaceLoss(1, set.radio.frequency);
    set.radio.maxRange = set.radio.GetReach();
    set.radio.shadowing = 8;
    return set;
}

/// Lay each link along a strip of one terrain. A row gives its metres, and heights at equal steps.
void
AddProfiles(const std::string& path, LinkSet& set)
{
    constexpr double SIDE = 10;
    constexpr size_t STRIP = 100; // Rows, so that no two links cross the same ground
    const Text text = ReadTextFile(path);
    CsvReader reader(text.content, path);
    std::vector<std::string> cells;
    reader.ReadRow(cells);
    std::vector<std::vector<float>> strips;
    size_t columns = 0;
    for (Reading& link : set.links)
    {
        if (!reader.ReadRow(cells) || cells.size() != 4 || Split(cells[3], ' ').size() < 2)
        {
            throw InputError(path + ": each link needs a row of from, to, metres and ground");
        }
        const double length = ParseLength(cells[2], path);
        const std::vector<std::string> heights = Split(cells[3], ' ');
        const double y = (strips.size() + 0.5) * STRIP * SIDE;
        link.from = {0, y, link.from.z};
        link.to = {length, y, link.to.z};
        auto& strip = strips.emplace_back();
        for (size_t column = 0; column < length / SIDE + 2; ++column)
        {
            const double at = std::min(column * SIDE / length, 1.0) * (heights.size() - 1);
            const size_t step = std::min<size_t>(at, heights.size() - 2);
            strip.push_back((step + 1 - at) * ParseNumber(heights[step], path) +
                            (at - step) * ParseNumber(heights[step + 1], path));
        }
        columns = std::max(columns, strip.size());
    }
    std::vector<float> heights;
    for (size_t row = 0; row < strips.size() * STRIP; ++row)
    {
        strips[row / STRIP].resize(columns, NAN);
        heights.insert(heights.end(), strips[row / STRIP].begin(), strips[row / STRIP].end());
    }
    set.site.terrain = Create<Terrain>(Vector2D(0, 0), SIDE, columns, heights);
    set.radio.pathLoss = Create<GroundLoss>(set.site.terrain, set.radio);
    for (Reading& link : set.links)
    {
        link.from.z += set.site.terrain->GetHeight(link.from);
        link.to.z += set.site.terrain->GetHeight(link.to);
    }
}

/// Print how well the links that are left are predicted from so many. @return the share covered
double
Score(LinkSet set, size_t surveyed)
{
    std::mt19937 random(1);
    double count = 0;
    double bias = 0;
    double covered = 0;
    double width = 0;
    double error = 0;
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        std::shuffle(set.links.begin(), set.links.end(), random);
        RadioProfile radio = set.radio;
        if (surveyed > 0)
        {
            LearnFromSurvey({set.links.begin(), set.links.begin() + surveyed}, set.site, radio);
        }
        const LinkPredictor predictor(set.site, radio);
        for (size_t i = surveyed; i < set.links.size(); ++i, ++count)
        {
            const Reading& link = set.links[i];
            const LinkPrediction prediction = predictor.Predict({link.from, link.to, 0});
            bias += link.loss - prediction.loss;
            error += std::pow(link.loss - prediction.loss, 2);
            covered += link.loss <= prediction.bound ? 1 : 0;
            width += prediction.bound - prediction.loss;
        }
    }
    std::printf("%10zu %+8.1f %10.1f %12.1f%% %12.1f\n",
                surveyed,
                bias / count,
                std::sqrt(error / count),
                100 * covered / count,
                width / count);
    return covered / count;
}

} // namespace

bool
MeasureLinks(const BenchmarkInput& input)
{
    if (input.measured.empty())
    {
        throw InputError("this part needs measured links; give their tables with --measured");
    }
    double least = INFINITY;
    for (const std::string& path : Split(input.measured, ';'))
    {
        LinkSet set = ReadSet(path);
        const auto score = [&](const char* ground) {
            std::printf("%s: %zu links%s\n%10s %8s %10s %13s %12s\n",
                        std::filesystem::path(path).filename().c_str(),
                        set.links.size(),
                        ground,
                        "surveyed",
                        "bias",
                        "RMS error",
                        "under bound",
                        "its width");
            Score(set, 0);
            least = set.links.size() > SURVEYED ? std::min(least, Score(set, SURVEYED)) : least;
        };
        score("");
        if (const std::string profiles =
                std::filesystem::path(path).replace_extension().string() + "-profiles.csv";
            std::filesystem::exists(profiles))
        {
            AddProfiles(profiles, set);
            score(", over their ground");
        }
    }
    return Judge("After ten links, at least 92% of the others under their bound",
                 least >= LEAST_COVERED && least <= 1);
}

} // namespace ns3::relay
