// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-file-test-case.h"
#include "relay-reader-exercise.h"

#include "ns3/relay-site-io.h"

#include <random>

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
    int accepted = 0;
    for (const auto& seed : seeds)
    {
        test.Equal(ExerciseReaders(seed, path) > 0, true, seed);
        for (int trial = 0; trial < 400; ++trial)
        {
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
            accepted += ExerciseReaders(bytes, path);
        }
    }
    test.Equal(accepted > 300, true, "enough mutants reach the writers");
}

FileTestSuite g_suite("relay-placement-deployment-file",
                      {{"A deployment reads back exactly", RoundTrip},
                       {"GeoJSON crosses the date line and reads back", GeoJson},
                       {"Edits by hand", Edits},
                       {"Loops and backups against a walk", Routes},
                       {"Mutated files are read or refused", Mutations}});

} // namespace
