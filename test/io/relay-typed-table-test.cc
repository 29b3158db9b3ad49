// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-file-test-case.h"

#include "ns3/relay-site-io.h"

#include <random>

// Tables as people type them. Each form must give the very site that plain CSV gives.

namespace ns3::relay
{

namespace
{

const char* const PLACES = "name,latitude,longitude\nash,45.2011,13.4011\nelm,45.2032,13.4035\n";
const char* const METRES = "name,x,y\nash,20,4.5\nelm,1250,9\n";

SiteFile
Read(FileTestCase& test,
     const std::string& text,
     const std::string& columns = "auto",
     ReadOptions options = {})
{
    options.sink = options.sink == "auto" ? "center" : options.sink;
    options.rate = "1";
    options.columns = columns;
    return ReadSite(test.Write(text), options);
}

void
Same(FileTestCase& test,
     const std::string& plain,
     const std::vector<std::string>& forms,
     const std::string& columns = "auto")
{
    const std::string expected = FormatSiteCsv(Read(test, plain).site);
    for (const std::string& form : forms)
    {
        try
        {
            test.Equal(FormatSiteCsv(Read(test, form, columns).site), expected, form);
        }
        catch (const InputError& error)
        {
            test.Equal(std::string(error.what()), "", form);
        }
    }
}

void
Refuses(FileTestCase& test, const std::string& text, const std::vector<std::string>& parts)
{
    test.Refuses([&] { Read(test, text); }, parts);
}

void
PairsInOneColumn(FileTestCase& test)
{
    Same(test,
         PLACES,
         {"name,coordinates\nash,\"45.2011, 13.4011\"\nelm,\"45.2032,13.4035\"\n",
          "Survey\n\nname;where;depth\nash;(45.2011, 13.4011);3\n# a note\nelm;(45.2032, "
          "13.4035);4\n",
          "name\tlon/lat\nash\t13.4011/45.2011\nelm\t13.4035/45.2032\n",
          "name,\"lat, lon\"\nash,45.2011 13.4011\nelm,45.2032 13.4035\n",
          "name;Lat Long\nash;45,2011 13,4011\nelm;45,2032 13,4035\n",
          "name,GPS\nash,45.2011N 13.4011E\nelm,E 13.4035 N 45.2032\n",
          "WKT,name\n\"POINT (13.4011 45.2011)\",ash\n\"LINESTRING (13.4 45.2,13.5 45.2)\",road\n"
          "Point(13.4035 45.2032),elm\n",
          "name,geom\nash,SRID=4326;POINT M (13.4011 45.2011 7)\nelm,SRID=4326;MULTIPOINT((13.4035 "
          "45.2032))\n",
          "ash,\"45.2011, 13.4011\"\nelm,\"45.2032, 13.4035\"\n",
          "name   location\nash    45.2011, 13.4011\nelm    45.2032, 13.4035\n",
          "| name | position |\n|-|-|\n| ash | 45.2011, 13.4011 |\n| elm | 45.2032, 13.4035 |\n"});
    Same(test,
         METRES,
         {"name,position\nash,\"20,4.5\"\nelm,\"1250,9\"\n",
          "name,wkt\nash,POINT (20 4.5)\nelm,POINT (1250 9)\n"});
    Same(test,
         "name,x (ft),y (ft),z (ft)\na,1,2,3\nb,40,5,6\n",
         {"name,position (ft)\na,1 2 3\nb,40 5 6\n"});
    Same(test,
         "name,lat,lon\na,37.5011,-122.1011\nb,37.5032,-122.1035\n",
         {"name,at\na,-122.1011 37.5011\nb,-122.1035 37.5032\n"});
}

void
PairsInDoubt(FileTestCase& test)
{
    const std::string bare = "(13.4011 45.2011),ash\n(13.4035 45.2032),elm\n";
    Refuses(test, bare, {":1:", "order is in doubt", "columns=latlon=1", "columns=lonlat=1"});
    Same(test, PLACES, {bare}, "lonlat=1");
    const std::string swapped =
        "name,coordinates\nash,\"13.4011, 45.2011\"\nelm,\"13.4035, 45.2032\"\n";
    test.Contains(Read(test, swapped).description, {"latitude and then the longitude", "lonlat=2"});
    Same(test, PLACES, {swapped}, "lonlat=coordinates");
    const std::string two = "name,from,to\nash,\"45.2011, 13.4011\",\"1.5, 2.5\"\nelm,\"45.2032, "
                            "13.4035\",\"1.5, 2.5\"\n";
    Refuses(test, two, {"columns 2 and 3", "columns=latlon=2"});
    Same(test, PLACES, {two}, "latlon=2");
    Refuses(test, "name,position\na,45.2 13.4\nb,45.3 13.5\n", {"may be degrees", "units=m"});
    Refuses(test,
            "name,position\na,\"45.2011, 13.4011\"\n\nb,45.2032\n",
            {":4:", "not one position"});
    Refuses(test, "name,position\nz,\na,\"45.2011, 13.4011\"\n", {":2:", "no position"});
    Refuses(test, "name,wkt\na,SRID=3857;POINT (1491808 5653241)\n", {"Mercator"});
}

void
JsonLists(FileTestCase& test)
{
    Same(
        test,
        PLACES,
        {R"([{"name":"ash","lat":45.2011,"lon":"13.4011"},{"lon":13.4035,"lat":45.2032,"name":"elm"}])",
         R"({"ok":true,"tags":[{"a":1}],"data":{"stations":[{"owner":{"name":"x"},"name":"ash","location":)"
         R"({"lat":45.2011,"lng":13.4011}},{"name":"elm","location":{"lat":45.2032,"lng":13.4035}}]}})",
         R"({"ash":{"lat":45.2011,"lon":13.4011},"elm":{"lat":45.2032,"lon":13.4035}})",
         R"([["name","lat","lon"],["ash",45.2011,13.4011],["elm",45.2032,13.4035]])",
         "{\"name\":\"ash\",\"lat\":45.2011,\"lon\":13.4011}\n{\"name\":\"elm\",\"lat\":45.2032,"
         "\"lon\":13.4035}\n",
         R"({"type":"list","items":[{"name":"ash","latlng":[45.2011,13.4011]},{"name":"elm","latlng":[45.2032,13.4035]}]})",
         R"([{"type":"Feature","properties":{"name":"ash"},"geometry":{"type":"Point","coordinates":[13.4011,45.2011]}},)"
         R"({"type":"Feature","properties":{"name":"elm"},"geometry":{"type":"Point","coordinates":[13.4035,45.2032]}}])"});
    Same(test, METRES, {R"({"ash":[20,4.5],"elm":[1250,9]})"});
    Refuses(test, R"([{"name":"a","coordinates":[13.4011,45.2011]}])", {"order is in doubt"});
    Refuses(test, "[\n{\"x\":1,\"y\":2},\n\n{\"x\":\"left\",\n\"y\":3}]", {":4:", "'left'"});
    Refuses(test, "[{\"x\":1,\"y\":2},\n{\"x\":", {":2:", "cut off"});
    Refuses(test, std::string(40, '[') + std::string(40, ']'), {"nested deeper"});
    Refuses(
        test,
        R"({"spatialReference":{"wkid":102100},"features":[{"attributes":{},"geometry":{"x":1,"y":2}}]})",
        {"Mercator"});

    const std::string two =
        R"({"gateway":{"x":0,"y":0},"old":[{"x":1,"y":1}],"new":[{"x":1,"y":1},{"x":9,"y":9}]})";
    Refuses(test, two, {"2 lists", "'old', 'new'", "ReadOptions::layer=NAME"});
    ReadOptions options;
    options.layer = "new";
    test.Contains(Read(test, two, "auto", options).description,
                  {"2 sources", "list 'new'", "passed over the lists 'gateway', 'old'"});
}

void
LaidOutTables(FileTestCase& test)
{
    Same(test,
         PLACES,
         {"```json\n[[\"name\",\"lat\",\"lon\"],[\"ash\",45.2011,13.4011],[\"elm\",45.2032,13.4035]"
          "]\n```\n",
          "name,lat,lon,depth\n-,-,-,m\nash,45.2011,13.4011,1\nelm,45.2032,13.4035,2\n",
          "unit name\u00A0\u00A0lat\u00A0\u00A0lon\nash\u00A0\u00A045.2011\u00A0\u00A013.4011\nelm "
          " 45.2032  13.4035\n",
          "# Sites\n\nAs built.\n\n| # | name | lat | lon |\n|---|---|---|---|\n| 1 | **ash** | "
          "45.2011 | 13.4011 |\n"
          "| 2 | `elm` | 45.2032 | 13.4035 |\n\nSee the map, page 3.\n",
          "name | lat | lon\n:-- | --: | --:\nash | 45.2011 | 13.4011\nelm | 45.2032 | 13.4035",
          " name |   lat   |   lon\n------+---------+---------\n ash  | 45.2011 | 13.4011\n elm  | "
          "45.2032 | 13.4035\n(2 rows)\n",
          "┌────┬───┐\n│ name │ lat │ lon │\n├────┼───┤\n│ ash │ 45.2011 │ 13.4011 │\n│ elm │ "
          "45.2032 │ 13.4035 │\n└────┴───┘\n",
          "name lat     lon\n---- ---     ---\nash  45.2011 13.4011\nelm  45.2032 13.4035\n",
          "Sites by latitude and longitude\n\nunit name  make       latitude (N)  longitude (E)\n"
          "ash        Acme Hub 2  45.2011  13.4011\nelm  Acme  45.2032   13.4035\n",
          "# name  owner        lat      lon\n  ash   Zoë Müller  45.2011  13.4011\n  elm          "
          "     45.2032  13.4035\n"});
    test.Equal(Read(test, "|name|x|y|\n|-|-|-|\n|a \\| b|1|2|\n|#c|9|9|\n").site.sources.at(0).name,
               "a | b",
               "an escaped bar");
    Refuses(test,
            "| name | x | y |\n|---|---|---|\n| a | 1 | 2 |\n| b | left | 3 |\n",
            {":4:", "'left'"});
    Refuses(test, "name     x    y    z\nthe a    1    2    3\nthe b    10   2", {"the row has"});
}

/// Seeded: any names and numbers, with some cells empty, aligned to the left or to the right.
void
AlignedAtRandom(FileTestCase& test)
{
    std::mt19937 random(7);
    for (int trial = 0; trial < 100; ++trial)
    {
        const bool toRight = random() % 2 == 0;
        std::string plain;
        std::string aligned;
        const auto add = [&](const std::vector<std::string>& cells) {
            for (size_t i = 0; i < cells.size(); ++i)
            {
                const std::string padding(14 - cells[i].size(), ' ');
                aligned += (toRight && i >= 2 ? padding + cells[i] : cells[i] + padding) +
                           (i == 3 ? "\n" : "");
                plain += cells[i] + (i == 3 ? "\n" : ",");
            }
        };
        add({"sensor name", "owner", "x (m)", "y (m)"});
        for (int row = 0; row < 5; ++row)
        {
            const std::vector<std::string> owners{"", "city", "the old farm"};
            add({"probe " + std::to_string(row),
                 owners[random() % 3],
                 std::to_string(random() % 5000),
                 std::to_string(100 + random() % 500)});
        }
        Same(test, plain, {aligned});
    }
}

void
DistancesAlongALine(FileTestCase& test)
{
    const std::string plain = "name,x,y\na,20,0\nb,1250,0\n";
    Same(test,
         plain,
         {"name,x\na,20\nb,1250\n",
          "Bridge\nname  x\na  20\nb  1250\n",
          "name;Distance (km);load\na;0,02;\nb;1,25;\n"},
         "y=none");
    Same(test, plain, {"name,Chainage\na,0+020\nb,1+250\n", "name,distance_m\na,20\nb,1250\n"});
    Same(test,
         plain,
         {"a,20,7\nb,1250,8\n", "who,at,load\na,20,7\nb,1250,8\n"},
         "name=1,x=2,y=none");
    Refuses(test, "name,x\na,20\n", {"ReadOptions::columns=y=none"});
    // These may be coordinates under headings that are not known.
    Refuses(test, "name,distance,Rechts,Hoch\na,20,5,6\n", {"found no columns"});
}

void
Names(FileTestCase& test)
{
    const std::string channels =
        "#Network|Station|Channel|Latitude|Longitude\nZZ|ash|DPZ|45.2011|13.4011\n"
        "ZZ|elm|DPZ|45.2032|13.4035\nZZ|ash|DPN|45.2011|13.4011\n";
    Same(
        test,
        PLACES,
        {channels,
         "Code,Lat,Lon,Node\nash,45.2011,13.4011,HUB\nelm,45.2032,13.4035,HUB\n",
         "day,SID,LON,LAT\n2024-01-01,ash,13.4011,45.2011\n2024-01-02,elm,13.4035,45.2032\n",
         "name,lat,lon,note\nash,45.2011,13.4011,by the gate, north side\nelm,45.2032,13.4035,\n"});
    test.Equal(Read(test, channels, "channel=none").site.sources.size(), 3, "each channel");
    test.Equal(Read(test, "name,x,y,channel,rate\na,0,0,1,2\na,0,0,2,2\n").site.sources.size(),
               2,
               "rows with their own traffic");
    test.Equal(
        Read(test, "name,x,y\nhut,0,0\n#1,5,5\n# 2,6,6\n#3 is gone\n").site.sources.back().name,
        "#1",
        "a name with a hash");
    test.Equal(Read(test, "id,x,y\n1,0,0\n#2,5,5\n3,6,6\n").site.sources.size(),
               2,
               "a row that is commented out");
    for (const char* shifted :
         {"a,47,21,11,31,x", "a, b,47.2,11.3,x", "a,47.2,11.3,xb,47.3,11.4,y"})
    {
        Refuses(test,
                std::string("name,lat,lon,note\nc,47.2,11.3,\n") + shifted + "\n",
                {":3:", "fields"});
    }

    ReadOptions options;
    options.sink = "ALD";
    test.Equal(Read(test, "Station,Name,x,y\nALD,Alder,0,0\nBIR,Birch,9,9\n", "auto", options)
                   .site.sinks.at(0)
                   .name,
               "Alder",
               "a sink by its code");
    options.sink = "s2";
    test.Equal(Read(test, "SID,x,y\nK.01,0,0\nK.02,9,9\n", "auto", options).site.sinks.at(0).name,
               "K.02",
               "a sink as release 1.0.0 named it");
    options = {};
    options.encoding = "windows-1258";
    test.Equal(Read(test, "x,y,name\n1,2,Hanoi", "auto", options).site.sources.at(0).name,
               "Hanoi",
               "the last letter");
}

const FileTestSuite g_suite("relay-placement-typed-table",
                            {{"pairs in one column", PairsInOneColumn},
                             {"pairs in doubt", PairsInDoubt},
                             {"JSON lists", JsonLists},
                             {"laid-out tables", LaidOutTables},
                             {"aligned at random", AlignedAtRandom},
                             {"distances along a line", DistancesAlongALine},
                             {"names", Names}});

} // namespace

} // namespace ns3::relay
