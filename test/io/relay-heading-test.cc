// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-heading.h"
#include "relay-read-with-options.h"

#include <algorithm>
#include <array>

namespace ns3::relay
{

namespace
{

void
WordsStandAnywhere(FileTestCase& test)
{
    // Every order of a name, a unit and a datum, with every kind of gap, means the same.
    for (const auto& [words, field, metres, datum] :
         {std::tuple(std::vector<std::string>{"Height", "ft", "AGL"},
                     Field::ELEVATION,
                     0.3048,
                     Datum::GROUND),
          {{"Elevation", "m", "above sea level"}, Field::ELEVATION, 1, Datum::SEA},
          {{"Antenna Height", "m", "ASL"}, Field::ANTENNA_HEIGHT, 1, Datum::SEA},
          {{"Pole", "Height", "feet"}, Field::ANTENNA_HEIGHT, 0.3048, Datum::UNSTATED}})
    {
        std::array order{0, 1, 2};
        do
        {
            const std::string& a = words[order[0]];
            const std::string& b = words[order[1]];
            const std::string& c = words[order[2]];
            for (const std::string& text : {a + " " + b + " " + c,
                                            a + "_" + b + "_" + c,
                                            a + " " + b + " (" + c + ")",
                                            a + " [" + b + ", " + c + "]"})
            {
                const Heading heading = ParseHeading(text);
                test.Equal(heading.isSure && heading.field == field && heading.datum == datum,
                           true,
                           text);
                test.Equal(FindHeadingLengthUnit(heading.unit).value_or(0), metres, text);
                test.Equal(heading.unknown, "", text);
            }
        } while (std::next_permutation(order.begin(), order.end()));
    }
}

void
Hemispheres(FileTestCase& test)
{
    const auto read = [&](const std::string& header, const std::string& row = "44.31,92.52") {
        return ReadWithOptions(test, header + "\n" + row + "\n").description;
    };
    for (const char* header : {"North Latitude,West Longitude",
                               "Lat N,Lon W",
                               "N_LAT,W_LONG",
                               "Latitude,Longitude West (deg)",
                               "lat (degN),lon (degW)",
                               "Well Lat (°N),Well Lon (°W)",
                               "lat,lon (positive west)",
                               "lat,lon\n°N,°W"})
    {
        test.Contains(read(header), {"at latitude 44.31, longitude -92.52 "});
    }
    for (const char* header : {"West Gate Lat,West Gate Lon",
                               "s_lat,s_lon",
                               "lat (degs),lon (degs)",
                               "Y (lat),X (lon)",
                               "\"Lat (degrees, minutes, seconds)\",Lon"})
    {
        test.Contains(read(header), {"at latitude 44.31, longitude 92.52 "});
    }
    test.Contains(read("South Latitude,East Longitude"), {"at latitude -44.31, longitude 92.52 "});
    for (const char* header : {"lat,lon (west negative)",
                               "lat,lon (deg W-)",
                               "lat (W),lon (N)",
                               "lat,lon (rad)",
                               "North Latitude,Occidental Longitude"})
    {
        test.Refuses([&] { read(header); }, {"not understood", "ReadOptions::units=deg"});
    }
    for (const auto& [header, row] : {std::pair("lat,lon", "44-18-36.0N,092-31-12.0W"),
                                      {"lat,lon", "44-18-36,-92-31-12"},
                                      {"lat,lon", "N44-18.6,W92-31.2"},
                                      {"lat,lon", "443100000,-925200000"},
                                      {"latitudeI,longitudeI", "443100000,-925200000"},
                                      {"latE6,lngE6", "44310000,-92520000"}})
    {
        test.Contains(read(header, row), {"at latitude 44.31, longitude -92.52 "});
    }
    // These are 4.431 degrees or 44.31.
    test.Refuses([&] { read("lat,lon", "44310000,-92520000"); }, {"E7 or E6"});
    test.Refuses([&] { read("lat,lon", "44-45,92"); }, {"'44-45'"});
}

/// @return the first source of a site that is for a terrain
Source
ReadMast(FileTestCase& test,
         const std::string& heading,
         const std::string& cell,
         std::string* fault = nullptr)
{
    ReadOptions options;
    options.sink = "center";
    options.rate = "1";
    options.onTerrain = true;
    const SiteFile file =
        ReadSite(test.Write("name,x (m),y (m)," + heading + "\na,0,0," + cell + "\n"), options);
    test.Equal(file.equipmentFault.empty(), fault == nullptr, heading + file.equipmentFault);
    if (fault)
    {
        *fault = file.equipmentFault;
    }
    return file.site.sources[0];
}

void
Masts(FileTestCase& test)
{
    for (const char* heading : {"Height AGL (m)",
                                "Pole Height",
                                "ant_height",
                                "Mast (m)",
                                "z (m agl)",
                                "HAGL",
                                "Height of antenna above ground",
                                "Antenna elevation (m AGL)"})
    {
        const Source source = ReadMast(test, heading, "48");
        test.Equal(source.antennaHeight.value_or(0), 48, heading);
        test.Equal(source.position.z, 0, heading);
    }
    for (const char* heading :
         {"Pole", "Antenna", "Antenna (dBi)", "Tower elevation (m)", "Plant height (cm)"})
    {
        test.Equal(ReadMast(test, heading, "48").antennaHeight.has_value(), false, heading);
    }
    test.Equal(ReadMast(test, "Antenna height (m ASL)", "126").antennaElevation.value_or(0),
               126,
               "an elevation");
    test.Equal(ReadMast(test, "Antenna height", "126 m ASL").antennaElevation.value_or(0),
               126,
               "so says the cell");
    test.Equal(ReadMast(test, "Elevation,Antenna height AMSL", "118,126").antennaHeight.value_or(0),
               8,
               "above the file's own ground");
    test.Near(ReadMast(test, "Elevation (ft),Antenna Height", "394,60").antennaHeight.value_or(0),
              18.288,
              1e-9,
              "in the unit of the heights");
    for (const auto& [heading, cell, words] :
         {std::tuple("Base Elev (ft),Antenna Height", "394,60", "ReadOptions::heightUnit=ft"),
          {"Antenna height (m above roof)", "3", "above roof"},
          {"Antenna height (m) over deck", "3", "over deck"},
          {"Antenna height", "1260", "ASL"}})
    {
        std::string fault;
        ReadMast(test, heading, cell, &fault);
        test.Contains(fault, {words});
    }
    // The ground is level without a terrain.
    test.Equal(ReadWithOptions(test, "x,y,height (m AGL)\n0,0,48\n").site.sources[0].position.z,
               48,
               "z");
    for (const char* text :
         {"lat,lon,z,Height AGL\n45,9,800,2\n", "x,y,elevation,z AGL\n0,0,800,2\n"})
    {
        test.Equal(ReadWithOptions(test, text).site.sources[0].position.z, 800, text);
    }
    test.Equal(ReadMast(test, "Tower height,Antenna AGL", "60,45").antennaHeight.value_or(0),
               45,
               "the antenna's own");
    test.Contains(ReadWithOptions(test, "x,y,Mounting height\n0,0,3\n").description,
                  {"antennaHeight=3 would read"});
    for (const char* unknown : {"", "N/A", "-9999"})
    {
        test.Equal(ReadMast(test, "elevation", std::string("120\nb,9,9,") + unknown).position.z,
                   120,
                   "the terrain gives the other");
    }
}

void
IgnoredColumnsGetTheirOption(FileTestCase& test)
{
    const std::string text = "name,x,y,Ground Elev (ft),Sample interval (min),Pole no\na,0 m,0 "
                             "m,100,5,P1\nb,90 m,0 m,200,5,P2\n";
    const std::string description = ReadWithOptions(test, text).description;
    test.Contains(description,
                  {"columns=z=4 would read 'Ground Elev (ft)'", "columns=interval=5 would read"});
    test.Equal(description.find("would read 'Pole"),
               std::string::npos,
               "a pole's number is not ours");
    const Source source =
        ReadWithOptions(test, text, "ReadOptions::columns=z=4,interval=5").site.sources[1];
    test.Near(source.position.z, 60.96, 1e-9, "z");
    test.Near(source.rate, 1.0 / 300, 1e-12, "rate");
    test.Contains(ReadWithOptions(test, "x (m) local,y (m) local\n0,0\n90,0\n").description,
                  {"90 x 0 m", "passed over 'local'"});
    test.Near(ReadWithOptions(test, "x,y,rate/min\n0,0,3\n").site.sources[0].rate,
              0.05,
              1e-12,
              "per minute");
    test.Equal(ReadWithOptions(test, "X (northing),Y (easting)\n5,90\n").site.sources[0].position.x,
               90,
               "x is the easting");
}

void
RowsThatAreNoSensors(FileTestCase& test)
{
    const std::string rows = "a,0,0,3\nb,1000,0,3\n";
    for (const char* units :
         {",ft,ft,1/min", "units,[ft],[ft],[1/min]", "text,feet east,feet north,per min"})
    {
        const SiteFile file =
            ReadWithOptions(test, "name,x,y,rate\n" + std::string(units) + "\n" + rows);
        CheckSize(test, file, {304.8, 0, 0});
        test.Near(file.site.sources[0].rate, 0.05, 1e-12, units);
    }
    test.Near(ReadWithOptions(test, "name,x,y,rate\n,,,1/min\n" + rows).site.sources[0].rate,
              0.05,
              1e-12,
              "of the rate alone");
    CheckSize(test,
              ReadWithOptions(test, "name,position\n,ft\na,\"0, 0\"\nb,\"1000, 0\"\n"),
              {304.8, 0, 0});
    // A first sensor that lacks its position is none of those.
    for (const char* first : {"c,,,", "c,,,1/min", "m,-,-,", "c,###,#REF!,", "c,to do,,"})
    {
        const std::string text = "name,x,y,rate\n" + std::string(first) + "\n" + rows;
        test.Refuses([&] { ReadWithOptions(test, text); }, {":2:", "no position"});
        test.Contains(ReadWithOptions(test, text, "ReadOptions::skipUnplaced=true").description,
                      {"2 sources", "skipped 1 row"});
    }
    const std::string places = "name,lat,lon\na,46.1,7.1\nb,46.2,7.2\n";
    for (const char* last : {"Total,92.3,14.3",
                             ",92.3,14.3",
                             "alle,92.3,14.3",
                             "Total:,,",
                             "Mean,46.15,7.15\nMax,46.2,7.2"})
    {
        test.Refuses([&] { ReadWithOptions(test, places + last + "\n"); }, {":4:", "summary"});
    }
    test.Contains(ReadWithOptions(test, "name,x,y\na,0,0\nb,9,0\nc,0,9\nd,9,9\n").description,
                  {"4 sources"});
}

void
StationsAndTheirLists(FileTestCase& test)
{
    test.Contains(
        ReadWithOptions(
            test,
            "callsign,channel,lat,lon\nA,11,45,10\nB,15,45,10\nB,16,45,10\nC,20,45.01,10\n")
            .description,
        {"3 sources"});
    test.Refuses(
        [&] { ReadWithOptions(test, "Nome,Latitudine,Longitudine\nPozzo,44.812,11.204,\n"); },
        {":1:", "'Latitudine'", "x=HEADING"});
    for (const char* record :
         {R"({"user":{"id":3}})", R"({"user":{"id":3},"position":{}})", "{}", "null"})
    {
        const std::string text =
            R"({"a":{"user":{"id":1},"position":{"lat":46.1,"lon":7.1}},"gone":)" +
            std::string(record) + R"(,"b":{"user":{"id":2},"position":{"lat":46.2,"lon":7.1}}})";
        test.Contains(ReadWithOptions(test, text, "ReadOptions::skipUnplaced=true").description,
                      {"2 sources", "'gone'"});
    }
}

void
TracesAreTables(FileTestCase& test)
{
    const Site site{{{"a", {}, 1}}, {{"k", {}}}, {}, {}, {}};
    for (const char* text : {"time,source\nmin,\n2,a\n",
                             "```\n| Time in min | Source ID |\n|-|-|\n| 2 | a |\n```\n",
                             R"([{"time_min":2,"source":"a"}])"})
    {
        test.Equal(ReadTrace(test.Write(text), site).at(0).time, 120, text);
    }
}

const FileTestSuite g_suite("relay-placement-headings",
                            {{"Words stand anywhere", WordsStandAnywhere},
                             {"Hemispheres and angles", Hemispheres},
                             {"Masts", Masts},
                             {"Ignored columns get their option", IgnoredColumnsGetTheirOption},
                             {"Rows that are no sensors", RowsThatAreNoSensors},
                             {"Stations and their lists", StationsAndTheirLists},
                             {"Traces are tables", TracesAreTables}});

} // namespace

} // namespace ns3::relay
