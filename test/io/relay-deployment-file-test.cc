// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"
#include "relay-file-test-case.h"
#include "relay-reader-exercise.h"

#include "ns3/relay-site-io.h"

#include <algorithm>
#include <numeric>
#include <random>
#include <set>

using namespace ns3;
using namespace ns3::relay;

namespace
{

Deployment
MakeDeployment(std::optional<GeoPoint> origin)
{
    const Vector far(1000.0 / 3, -0.1 - 0.2, 1250.7);
    Deployment deployment;
    deployment.site = {{{"=1+1", far, 1.0 / 7}, {" <script>\"a\",\nb ", far, 0}},
                       {{"#1", Vector(-90, 1e-7, 1200)}, {"-1000.0", Vector(5, 5, 1200)}},
                       {},
                       {},
                       origin};
    deployment.relays = {{"'@r", Vector(100.0 / 7, 3, 1220), {true, 0}, {}},
                         {"Łódź", far, {false, 0}, Hop{true, 1}}};
    deployment.hosts = {1, 1};
    return deployment;
}

void
RoundTrip(FileTestCase& test)
{
    for (const auto& origin :
         {std::optional<GeoPoint>(), std::optional(GeoPoint{-50.0 / 3, 179.9999})})
    {
        const Deployment given = MakeDeployment(origin);
        const std::string text = FormatDeploymentCsv(given, {{1, 2, 3, INFINITY}, {4, 5, -6, 7}});
        test.Contains(text,
                      {"role,name,x,y,z,rate,next,range,flow,txPowerDbm,lifetime,backup,",
                       "source,'=1+1,",
                       "sink,-1000.0,",
                       ",4,5,-6,7,-1000.0,"});
        const Deployment back = ReadDeployment(test.Write(text)).deployment;
        for (size_t i = 0; i < 2; ++i)
        {
            test.Equal(back.site.sources.at(i).name, given.site.sources[i].name, "name");
            test.Equal(back.site.sources.at(i).position,
                       given.site.sources[i].position,
                       "position");
            test.Equal(back.site.sources.at(i).rate, given.site.sources[i].rate, "rate");
            test.Equal(back.site.sinks.at(i).name, given.site.sinks[i].name, "name");
            test.Equal(back.site.sinks.at(i).position, given.site.sinks[i].position, "position");
            test.Equal(back.relays.at(i).name, given.relays[i].name, "name");
            test.Equal(back.relays.at(i).position, given.relays[i].position, "position");
            test.Equal(GetName(back, back.relays[i].next),
                       GetName(given, given.relays[i].next),
                       "next");
            test.Equal(back.hosts.at(i), 1, "host");
        }
        test.Equal(GetName(back, back.relays[1].backup.value()), "-1000.0", "backup");
        test.Equal(back.site.origin.value_or(GeoPoint()).latitude,
                   origin.value_or(GeoPoint()).latitude,
                   "origin");
        test.Equal(back.site.origin.value_or(GeoPoint()).longitude,
                   origin.value_or(GeoPoint()).longitude,
                   "origin");
    }
}

void
GeoJson(FileTestCase& test)
{
    const Deployment given = MakeDeployment(GeoPoint{-16.5, 179.9999});
    const std::string text = FormatDeploymentGeoJson(given, std::vector<RelayFigures>(2));
    test.Contains(text, {"MultiLineString", "[180,-16.", "[-180,-16.", "\"backup-link\""});
    const Deployment back = ReadDeployment(test.Write(text, "deployment.geojson")).deployment;
    test.Equal(back.site.sources.at(0).name, "=1+1", "name");
    test.Near(CalculateDistance(back.relays.at(1).position, back.site.sinks.at(0).position),
              CalculateDistance(given.relays[1].position, given.site.sinks[0].position),
              1e-4,
              "a distance across the date line");
}

void
Extras(FileTestCase& test)
{
    const Deployment given = MakeDeployment(GeoPoint{46.3, 11.1});
    const std::vector<RelayFigures> figures{{1, 2, 3, 4, -7.5, 11.25}, {1, 2, 3, 4, {}, 6}};
    DeploymentExtras extras{"=", {-3, -10}};
    while (extras.radio.size() < 2000)
    {
        extras.radio += "name=\"a, b\";x;y;1,5;2.000,5\tlat lon | 3 ft # ";
    }
    const std::string csv = FormatDeploymentCsv(given, figures, extras);
    const std::string json = FormatDeploymentGeoJson(given, figures, extras);
    test.Contains(csv,
                  {",ackPowerDbm,margin,radio,",
                   ",-3,,\"'=name",
                   ",-10,,,1\n",
                   ",-7.5,11.25,,1\n",
                   ",,6,,1\n"});
    test.Contains(json,
                  {R"("ackPowerDbm":-3,"radio":"=name)",
                   R"("ackPowerDbm":-10,)",
                   R"("ackPowerDbm":-7.5,"margin":11.25)",
                   R"("flow":2,"margin":6})"});
    test.Equal(ReadDeployment(test.Write(json)).radio, extras.radio, "from GeoJSON");
    // As spreadsheets save it, sorted so that the radio comes last
    for (const char separator : {',', ';', '\t'})
    {
        std::vector<std::string> lines;
        CsvReader reader(csv, "plan");
        for (std::vector<std::string> row; reader.ReadRow(row);)
        {
            std::string line;
            for (auto cell : row)
            {
                if (separator != ',' &&
                    cell.find_first_not_of("-0123456789.e") == std::string::npos)
                {
                    std::replace(cell.begin(), cell.end(), '.', ',');
                }
                line += FormatCsvField(cell) + separator;
            }
            lines.insert(lines.begin() + (lines.empty() ? 0 : 1), line + "\r\n");
        }
        const DeploymentFile file =
            ReadDeployment(test.Write(std::accumulate(lines.begin(), lines.end(), std::string())));
        test.Equal(file.radio, extras.radio, "from a spreadsheet");
        test.Equal(file.deployment.relays.at(0).position, given.relays[1].position, "a position");
    }
    test.Equal(ReadDeployment(test.Write(FormatDeploymentCsv(given, figures))).radio, "", "none");
    test.Refuses([&] { FormatDeploymentCsv(given, figures, {"", {1}}); }, {"each sink"});
    const std::string twoRadios = test.Write(
        "role,name,x,y,rate,next,radio\nsink,k,0,0,,,a\nsource,s,9,0,1,r,\nrelay,r,9,0,,k,b\n");
    test.Refuses([&] { ReadDeployment(twoRadios); }, {":4:", "'radio' differs", "line 2"});
    test.Equal(ReadSite(twoRadios).site.sources.size(), 1, "a site has no radio");
    test.Contains(
        ReadSite(test.Write("role,x,y,rate,radio\nsink,0,0,,a\nsource,9,0,1,b\n")).description,
        {"ignored 'radio'"});
}

/// @return a valid deployment with awkward names, places and numbers
Deployment
DrawDeployment(std::mt19937& random)
{
    const auto pick = [&](const auto& values) { return values[random() % values.size()]; };
    const std::vector<std::string> pieces{"a",
                                          "x",
                                          "lat",
                                          "None",
                                          "Total",
                                          "-9999",
                                          "1,5",
                                          "#",
                                          "'",
                                          "\"",
                                          "=",
                                          ";",
                                          " b",
                                          "\tc",
                                          "\n1,2,3,4,5",
                                          "Ł",
                                          "\\",
                                          "N",
                                          "ft"};
    std::set<std::string> names;
    const auto drawName = [&] {
        std::string name = pick(pieces);
        while (random() % 3 == 0 || !names.insert(name).second)
        {
            name += pick(pieces);
        }
        return name;
    };
    const double size = pick(std::vector{0.3, 50.0, 5e3, 2.4e5});
    const bool isLevel = random() % 2 == 0;
    const auto drawPlace = [&] {
        const auto draw = [&] {
            return random() % 8 == 0 ? pick(std::vector{0.0, 9999.0, -999.9, 1.234})
                                     : size * (random() / 0x1p31 - 1);
        };
        return Vector{draw(), draw(), isLevel ? 0 : draw()};
    };
    Deployment deployment;
    Site& site = deployment.site;
    site.origin = pick(std::vector<std::optional<GeoPoint>>{{},
                                                            GeoPoint{0, 0},
                                                            GeoPoint{46.3, 11.1},
                                                            GeoPoint{-16.5, 180},
                                                            GeoPoint{78.2, -179.9999},
                                                            GeoPoint{-90, 0},
                                                            GeoPoint{89.999, 33}});
    std::vector<Hop> earlier;
    for (uint32_t i = 0, sinks = 1 + random() % 3; i < sinks; ++i)
    {
        site.sinks.push_back({drawName(), drawPlace()});
        earlier.push_back({true, i});
    }
    for (uint32_t i = 0, relays = 1 + random() % 6; i < relays; ++i)
    {
        const size_t next = random() % earlier.size();
        const size_t backup = random() % earlier.size();
        deployment.relays.push_back(
            {drawName(),
             drawPlace(),
             earlier[next],
             backup == next ? std::nullopt : std::optional(earlier[backup])});
        earlier.push_back({false, i});
        for (size_t guests = random() % 3 + (i == 0 ? 1 : 0); guests > 0; --guests)
        {
            site.sources.push_back(
                {drawName(),
                 deployment.relays[i].position,
                 site.sources.empty() ? 1.0 / 600 : pick(std::vector{0.0, 1e-12, 1.234, 999.0})});
            deployment.hosts.push_back(i);
        }
    }
    return deployment;
}

void
RandomRoundTrips(FileTestCase& test)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 300; ++trial)
    {
        const Deployment given = DrawDeployment(random);
        const std::vector<RelayFigures> figures(given.relays.size());
        const std::string csv = FormatDeploymentCsv(given, figures);
        test.Equal(FormatDeploymentCsv(ReadDeployment(test.Write(csv)).deployment, figures),
                   csv,
                   "CSV");
        if (!given.site.origin)
        {
            continue;
        }
        Deployment back =
            ReadDeployment(test.Write(FormatDeploymentGeoJson(given, figures))).deployment;
        const auto snap = [&](auto& nodes, const auto& truth) {
            for (size_t i = 0; i < truth.size(); ++i)
            {
                test.Near(CalculateDistance(nodes.at(i).position, truth[i].position), 0, 2e-5, csv);
                nodes[i].position = truth[i].position;
            }
        };
        snap(back.site.sinks, given.site.sinks);
        snap(back.site.sources, given.site.sources);
        snap(back.relays, given.relays);
        test.Equal(FormatDeploymentCsv(back, figures), csv, "GeoJSON");
    }
}

void
Edits(FileTestCase& test)
{
    const auto read = [&](const std::string& rows) {
        return ReadDeployment(
            test.Write("role,name,x,y,rate,next,backup\nsink,k,0,0\nsource,s,90,0,1,r1\n" + rows));
    };
    test.Equal(read("relay,r2,40,0,,k\nrelay,r1,90,0,,r2,k\n").deployment.hosts.at(0),
               1,
               "any order");
    test.Refuses([&] { read("relay,r1,90,0,,r2\nrelay,r2,40,0,,r3\nrelay,r3,20,0,,r2\n"); },
                 {":5:", "'r2' -> 'r3' -> 'r2' is a loop"});
    test.Refuses([&] { read("relay,r1,90,0,,r1\n"); }, {":4:", "loop"});
    test.Refuses([&] { read("relay,r1,90,0,,r9\n"); }, {":4:", "'r9'"});
    test.Refuses([&] { read("relay,r1,90,0,,s\n"); }, {":4:", "a relay or a sink"});
    test.Refuses([&] { read("relay,r1,80,0,,k\n"); }, {":3:", "10 m from its own relay"});
    test.Refuses([&] { read("relay,r1,90,0,,k\nrelay,r1,9,0,,k\n"); }, {":5:", "used twice"});
    test.Refuses([&] { read("relay,r1,90,0,,k,k\n"); }, {":4:", "backup"});
    test.Refuses([&] { read(""); }, {"not a deployment"});

    const std::string degrees =
        "role,name,x,y,rate,next,latitude,longitude,originLatitude,originLongitude\n"
        "sink,k,0,0,,,0,0,0,0\nsource,s,500,0,1,r1,,\nrelay,r1,500,0,,r2,,\nrelay,r2,";
    test.Near(
        ReadDeployment(test.Write(degrees + ",,,k,0,0.001\n")).deployment.relays.at(1).position.x,
        111.3195,
        1e-3,
        "moved by its degrees");
    test.Refuses([&] { ReadDeployment(test.Write(degrees + "200,0,,k,0,0.001\n")); },
                 {":5:", "88.7 m from latitude"});
}

void
Routes(FileTestCase& test)
{
    // Validate against a walk along each route, on random routes and backups.
    std::mt19937 random(1);
    int valid = 0;
    for (int trial = 0; trial < 3000; ++trial)
    {
        constexpr uint32_t count = 6;
        Deployment deployment{{{{"s", Vector(), 1}}, {{"k", Vector()}}, {}, {}, {}}, {}, {0}};
        for (uint32_t i = 0; i < count; ++i)
        {
            const uint32_t next = random() % (count + 2);
            deployment.relays.push_back(
                {"r" + std::to_string(i), Vector(), {next >= count, next >= count ? 0 : next}, {}});
        }
        const Hop backup{false, static_cast<uint32_t>(random() % count)};
        const auto reachesSink = [&](Hop at, uint32_t avoided) {
            for (uint32_t step = 0; step < count && !at.toSink && at.index != avoided; ++step)
            {
                at = deployment.relays[at.index].next;
            }
            return at.toSink;
        };
        Relay& relay = deployment.relays[0];
        relay.backup = backup;
        bool expected =
            reachesSink(backup, 0) && (relay.next.toSink || relay.next.index != backup.index);
        for (uint32_t i = 0; i < count; ++i)
        {
            expected &= reachesSink({false, i}, count);
        }
        const auto accepted = TryReading([&] {
            Validate(deployment);
            return true;
        });
        test.Equal(accepted.has_value(), expected, "trial " + std::to_string(trial));
        valid += expected ? 1 : 0;
    }
    test.Equal(valid > 200, true, "enough of them are valid");
}

void
Mutations(FileTestCase& test)
{
    const std::vector<std::string> seeds = GetSeedFiles();
    const std::string path = test.Write("");
    const std::string alphabet = "0123456789,;.\t \n\r\"'#-e[]{}()\xC2\xB0\xFF";
    std::mt19937 random(1);
    const auto mutate = [&](const std::string& seed) {
        std::string bytes = seed;
        for (size_t edits = 1 + random() % 3; edits > 0; --edits)
        {
            const size_t at = random() % bytes.size();
            const size_t length = random() % 3;
            bytes.replace(at,
                          length,
                          random() % 4 == 0 ? seed.substr(at / 2, 8)
                                            : alphabet.substr(random() % alphabet.size(), 1));
        }
        return bytes;
    };
    int accepted = 0;
    for (const auto& seed : seeds)
    {
        test.Equal(ExerciseReaders(seed, path) > 0, true, seed);
        for (int trial = 0; trial < 200; ++trial)
        {
            accepted += ExerciseReaders(mutate(seed), path);
        }
    }
    int guarded = 0;
    for (const auto& seed : GetXmlSeeds())
    {
        test.Equal(HasLink(seed), seed.find("ink") != std::string::npos, "links are seen");
        test.Equal(ExerciseXmlGuard(seed), true, seed);
        for (int trial = 0; trial < 1000; ++trial)
        {
            guarded += ExerciseXmlGuard(mutate(seed)) ? 1 : 0;
        }
    }
    test.Equal(guarded > 100 && guarded < 2900, true, "some XML is let through, and some not");
    test.Equal(accepted > 300, true, "enough mutants reach the writers");
}

FileTestSuite g_suite("relay-placement-deployment-file",
                      {{"A deployment reads back exactly", RoundTrip},
                       {"GeoJSON crosses the date line and reads back", GeoJson},
                       {"The radio, powers and margins", Extras},
                       {"Random deployments read back from both formats", RandomRoundTrips},
                       {"Edits by hand", Edits},
                       {"Loops and backups against a walk", Routes},
                       {"Mutated files are read or refused", Mutations}});

} // namespace
