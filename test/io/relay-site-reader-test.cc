// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"
#include "relay-draft.h"
#include "relay-file-test-case.h"
#include "relay-text.h"

#include "ns3/relay-site-io.h"
#include "ns3/rng-seed-manager.h"

#include <cmath>
#include <random>

using namespace ns3;
using namespace ns3::relay;

namespace
{

/// @return options from pairs such as {&ReadOptions::sink, "center"}
ReadOptions
With(const std::vector<std::pair<std::string ReadOptions::*, std::string>>& values = {})
{
    ReadOptions options;
    options.sink = "center";
    options.rate = "1";
    for (const auto& [member, value] : values)
    {
        options.*member = value;
    }
    return options;
}

std::string
ToUtf16(const std::u16string& text, bool bigEndian)
{
    std::string bytes;
    for (const char16_t unit : text)
    {
        bytes += static_cast<char>(bigEndian ? unit >> 8 : unit & 0xFF);
        bytes += static_cast<char>(bigEndian ? unit & 0xFF : unit >> 8);
    }
    return bytes;
}

void
Shapes(FileTestCase& test)
{
    const std::u16string wide = u"name\tx\ty\trate\r\nBrücke\t1200.5\t-30\t0.25\r\nb\t7\t8\t2\r\n";
    for (const std::string& text : std::vector<std::string>{
             "name,x,y,rate\nBrücke,1200.5,-30,0.25\nb,7,8,2",
             "\xEF\xBB\xBFname,x,y,rate\r\nBrücke,1200.5,-30,0.25\r\nb,7,8,2\r\n",
             "name,x,y,rate\rBr\xFC"
             "cke,1200.5,-30,0.25\rb,7,8,2\r\x1A",
             ToUtf16(u"\uFEFF" + wide, false),
             ToUtf16(u"\uFEFF" + wide, true),
             ToUtf16(wide, false),
             "sep=;\nName;X;Y;Rate\nBrücke;1.200,5;-30;0,25\nb;7;8;2\n;;;\n",
             "name,x,y,rate\n\"Brücke\",\"1,200.5\",\"−30\",\"0.25\"\n b , 7 , 8 , 2 \n",
             "name,x,y,rate\nBrücke,\"1 200,5\",-30,\"0,25\"\nb,7,8,2\n",
             "Sensors by x and y\nSurvey of 12 May 2024, x, y\n\nname,x,y,rate\n\n# "
             "old\nBrücke,1200.5,-30,0.25\n,,,\nb,7,8,2\n",
             "# made by a script\n# name x y rate\nBrücke   1200.5 -30 0.25 # north\n  b\t7 8 2\n",
             "RATE|Note|Y (m)|X [km]|Sensor ID\n0.25|\"a|\nb\"|-30|1.2005|Brücke\n2||8|0.007|b\n",
             "name x (cm) y (cm) interval (s)\nBrücke 120050 -3000 4\nb 700 800 0.5\n",
             "name,x,y,bits/s\nBrücke,1200.5,-30,200\nb,7,8,1600\n",
             "name,easting_m,Northing,rate_bps\nBrücke,1200.5,-30,200\nb,7,8,1600\n",
             "name,x,y,rate\n,(m),(m),1/min\nBrücke,1200.5,-30,15\nb,7,8,120\n",
             "name,x,y,rate\nBrücke,1.2005 km,-30 m,every 4 s\nname,x,y,rate\nb,7,8,1.6kbps\n",
             R"({"type":"FeatureCollection","features":[
                 {"properties":{"name":"Brücke","rate":0.25},"geometry":{"type":"Point","coordinates":[1200.5,-30]}},
                 {"properties":{"name":"b","rate":"2"},"geometry":{"type":"Point","coordinates":[7,8]}}],
                 "crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::32632"}}})"})
    {
        const Site site = ReadSite(test.Write(text), With()).site;
        test.Equal(site.sources.size(), 2, text);
        test.Equal(site.sources.at(0).name, "Brücke", text);
        test.Near(site.sources.at(0).position.x, 1200.5, 1e-9, text);
        test.Near(site.sources.at(0).position.y, -30, 1e-9, text);
        test.Near(site.sources.at(0).rate, 0.25, 1e-12, text);
        test.Near(site.sources.at(1).position.y, 8, 1e-9, text);
        test.Near(site.sources.at(1).rate, 2, 1e-12, text);
    }
}

void
Options(FileTestCase& test)
{
    const auto read = [&](const std::string& text, const ReadOptions& options) {
        return ReadSite(test.Write(text), options).site;
    };
    const std::string odd = "Rechts;Hoch;Nr\n100;200;7\n300;400;8\n";
    test.Refuses([&] { read(odd, With()); }, {"site.csv:1:", "'Rechts'", "ReadOptions::columns"});
    for (const char* columns : {"x=rechts,y=Hoch,name=Nr", "x=1,y=2,name=3"})
    {
        const Site site = read(odd, With({{&ReadOptions::columns, columns}}));
        test.Equal(site.sources.at(1).name, "8", columns);
        test.Equal(site.sources.at(1).position, Vector(300, 400, 0), columns);
        test.Equal(site.sinks.at(0).position, Vector(200, 300, 0), "the centre");
    }
    test.Refuses(
        [&] {
            read(odd, With({{&ReadOptions::columns, "x=Links,y=Hoch"}}));
        },
        {"'Links'"});
    test.Refuses(
        [&] {
            read(odd, With({{&ReadOptions::columns, "w=1"}}));
        },
        {"ReadOptions::columns: 'w=1'"});

    test.Refuses([&] { read("1 10 20\n2 30 40\n", With()); },
                 {":1:", "no header", "ReadOptions::columns"});
    test.Equal(
        read("1 10 20\n2 30 40\n", With({{&ReadOptions::columns, "x=2,y=3"}})).sources.size(),
        2,
        "no row is taken for a header");
    test.Equal(read("a,10,20\nb,30,40\n", With()).sources.at(0).name, "a", "only one reading");

    const std::string heights = "name,x (ft),y (ft),z\na,0,0,10\nb,1000,0,20\nc,0,1000,30\n";
    const Site feet =
        read(heights, With({{&ReadOptions::sink, "900,0;c;0,0,5m"}, {&ReadOptions::rate, "20s"}}));
    test.Equal(feet.sources.size(), 2, "a named sink is no source");
    test.Equal(feet.sinks.at(1).name, "c", "by name");
    test.Near(feet.sinks.at(0).position.x, 274.32, 1e-9, "in the site's unit");
    test.Near(feet.sinks.at(0).position.z, 6.096, 1e-9, "as high as the nearest node");
    test.Equal(feet.sinks.at(2).position.z, 5, "in its own unit");
    test.Equal(feet.sources.at(0).rate, 0.05, "ReadOptions::rate");
    test.Equal(read(heights, With({{&ReadOptions::heightUnit, "km"}})).sources.at(0).position.z,
               1e4,
               "km");
    test.Refuses(
        [&] {
            read(heights, With({{&ReadOptions::sink, "d"}}));
        },
        {"ReadOptions::sink: 'd'"});
    test.Refuses(
        [&] {
            read(heights, With({{&ReadOptions::sink, "auto"}}));
        },
        {"no sink", "ReadOptions::sink"});
    test.Refuses(
        [&] {
            read(heights, With({{&ReadOptions::rate, "auto"}}));
        },
        {":2:", "ReadOptions::rate"});
    test.Equal(read("name,x,y\n\xA3\xF3"
                    "d\x9F,1,2\n",
                    With({{&ReadOptions::encoding, "windows-1250"}}))
                   .sources.at(0)
                   .name,
               "Łódź",
               "ReadOptions::encoding");
}

void
Ambiguities(FileTestCase& test)
{
    const auto readX = [&](const std::string& text, const std::string& decimal = "auto") {
        return ReadSite(test.Write(text), With({{&ReadOptions::decimal, decimal}}))
            .site.sources.at(0)
            .position.x;
    };
    for (const char* text :
         {"x;y\n1,234;5\n", "x;y\n1.234;5\n", "x,y\n\"1,234\",0.5\n", "x\ty\n1.234\t0,5\n"})
    {
        test.Refuses([&] { readX(text); }, {"site.csv:2:", "ambiguous", "ReadOptions::decimal="});
    }
    test.Equal(readX("x;y\n1,234;5\n", "comma"), 1.234, "option");
    test.Equal(readX("x;y\n1,234;5\n", "point"), 1234, "option");
    test.Equal(readX("x;y\n1,234;5\n70;0,5\n"), 1.234, "another cell has a decimal comma");
    test.Equal(readX("x;y\n1,234;2,000.5\n"), 1234, "another cell has grouped thousands");
    test.Equal(readX("x,y\n1.234,5\n"), 1.234, "the usual reading");
    test.Refuses([&] { readX("x;y\n1.5;5\n", "comma"); }, {":2:", "ReadOptions::decimal"});
    test.Refuses([&] { readX("x,y\n11.0883,46.3121\n11.0896,46.3298\n"); },
                 {"look like degrees", "ReadOptions::units=deg"});
    test.Refuses([&] { readX("46.3,11.1\n46.31,11.12\n"); }, {"look like degrees"});
    test.Equal(readX("role,x,y\nsource,100.001,50\nsink,100,50\n"), 100.001, "our own form");
    test.Refuses([&] { readX("lat,lon\n144.96,-37.82\n"); },
                 {":2:", "swapped", "ReadOptions::columns=latitude=2,longitude=1"});
    test.Refuses([&] { readX("lat,lon\n46.3,11.1\n11.1,46.3\n46.31,11.1\n"); }, {":3:", "swapped"});
    test.Refuses([&] { readX("x,X,y\n1,2,3\n"); }, {"both x", "ReadOptions::columns=x="});
    test.Refuses([&] { readX("x (px),y (px)\n1,2\n"); }, {"(px)", "ReadOptions::units"});
}

void
BadRows(FileTestCase& test)
{
    const std::string start = "role,name,x,y,rate\nsink,base,0,0\nsource,a,10,0,1\n";
    for (const auto& [row, cause] : std::vector<std::pair<std::string, std::string>>{
             {"source,b,NaN,5,1", "no position: 'b' on line 4 ('NaN', '5')"},
             {"source,b,,5,1", "no position: 'b' on line 4 (empty, '5')"},
             {"source,b,five,5,1", "no position: 'b' on line 4 ('five'"},
             {"source,b,5,5,-1", "negative"},
             {"source,b,5,5,inf", "'inf'"},
             {"source,b,5,5,", "no rate"},
             {"source,b,5,5", "cut off"},
             {"source,\"b,5,5,1", "never closes"},
             {"source,b,5,5,0,5", "6 fields"},
             {"source,b,1e300,5,1", "no position"},
             {"source,b,1e7 km,5,1", "absurd"},
             {"source,b,5,5400000,1", "5400 km from the middle"},
             {"snik,b,5,5,", "'snik'"},
             {"source," + std::string(251, 'n') + ",5,5,1", "limit of 250"},
             {std::string("source,b\0,5,5,1", 15), "not a text file"}})
    {
        const std::string path = test.Write(start + row);
        test.Refuses([&] { ReadSite(path); }, {"site.csv:4: ", cause});
    }
    const auto read = [&](const std::string& text) { ReadSite(test.Write(text), With()); };
    test.Refuses([&] { read("x,y,note\n1,2,a\n3,4"); }, {":3:", "cut off"});
    test.Refuses([&] { read("x,y\nnan,2\n3,4\n"); }, {":2:", "'nan'"});
    test.Refuses([&] { read("lat,lon,alt\n46,11,900\n46.01,11,\n"); }, {":3:", "height is empty"});
    test.Refuses([&] { read("x,y,rate\n1,2,0\n"); }, {"every source has a rate of zero"});
    test.Refuses([&] { read("x,y,formatVersion\n1,2,2\n"); }, {":2:", "newer release"});
    test.Refuses([&] { read("x,y\n1,2\n#DIV/0!,4\n"); }, {":3:", "'#DIV/0!'"});
    test.Refuses([&] { read("name,x,y\na,1,2\nb,3,4\nTotal,4,6\n"); }, {":4:", "summary"});
    test.Refuses([&] { read("x,y\n"); }, {"no rows"});
    test.Refuses([&] { read(""); }, {"empty"});
    test.Refuses([&] { read("PK\x03\x04"); }, {"archive"});
    test.Refuses([&] { read("{\"features\":[\n{\"geometry\":"); }, {":2:", "cut off"});
    test.Refuses([] { ReadSite("/no/such/file.csv"); }, {"/no/such/file.csv: cannot open"});
}

void
OddSites(FileTestCase& test)
{
    const SiteFile file = ReadSite(
        test.Write("name,x,y,rate,colour\na,0,0,1,\na,0,0,0,\na-2,50,0,,\n,0,90,1,\nsink,9,9,1,\n"),
        With());
    std::string names;
    for (const auto& source : file.site.sources)
    {
        names += source.name + " ";
    }
    test.Equal(names + file.site.sinks.at(0).name, "a a-3 a-2 s4 sink sink-2", "unique names");
    test.Contains(file.description,
                  {"5 sources, 1 sink over 50 x 90 m",
                   "comma-separated, UTF-8",
                   "x in m",
                   "ignored 'colour'",
                   "became 'a-3'",
                   "1 packets/s for 1 source",
                   "1 source in the same place",
                   "1 source of rate zero"});
    const Site utm =
        ReadSite(test.Write("easting,northing\n500000.123456789,9999999.987654321\n"), With()).site;
    test.Equal(utm.sources.at(0).position, Vector(500000.123456789, 9999999.987654321, 0), "UTM");
}

void
Limits(FileTestCase& test)
{
    std::string rows = "x,y\n";
    for (uint32_t i = 0; i <= MAX_SOURCES; ++i)
    {
        rows += "1,2\n";
    }
    const auto read = [&](const std::string& text) { ReadSite(test.Write(text), With()); };
    test.Refuses([&] { read(rows); }, {":100002:", "limit of 100000 sources"});
    test.Refuses([&] { read("x,y\n1,2\n" + std::string(100000, ',')); },
                 {":3:", "limit of 2000 columns"});
    test.Refuses([&] { read("{\"a\":" + std::string(100000, '[')); }, {"nested deeper"});
    const std::string path = test.Write("");
    std::filesystem::resize_file(path, (64 << 20) + 1);
    test.Refuses([&] { ReadSite(path); }, {"limit of 64 MiB"});
}

void
Fields(FileTestCase& test)
{
    test.Equal(FormatCsvRow({"=1+1", "-5", "-a", "@b", "'=c", "it's", "a,\"b\""}),
               "'=1+1,-5,'-a,'@b,''=c,it's,\"a,\"\"b\"\"\"\n",
               "formulas are defused");
    std::mt19937 random(1);
    const std::string alphabet = "=+-@'\",;# \t\n1a";
    for (int trial = 0; trial < 5000; ++trial)
    {
        std::vector<std::string> row{"", "", "end"};
        for (size_t i = random() % 10; i > 0; --i)
        {
            const size_t field = random() % 2;
            row[field] += alphabet[random() % alphabet.size()];
        }
        const std::string text = FormatCsvRow(row);
        std::vector<std::string> back;
        CsvReader(text, "row").ReadRow(back);
        test.Equal(back == row, true, text);
    }
}

void
AtomicWrites(FileTestCase& test)
{
    const std::filesystem::path path = test.Write("old");
    Draft draft(path);
    draft.Append("new");
    draft.Finish();
    test.Equal(ReadTextFile(path).content, "old", "not yet replaced");
    draft.Commit();
    test.Equal(ReadTextFile(path).content, "new", "replaced");
    const auto folder = path.parent_path() / "folder";
    std::filesystem::create_directory(folder);
    test.Refuses([&] { Draft(folder).Commit(); }, {"folder: cannot write"});
    test.Equal(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}),
               2,
               "nothing is left behind");
}

void
RandomField(FileTestCase& test)
{
    const uint64_t run = RngSeedManager::GetRun();
    RngSeedManager::SetRun(7);
    const Site site = MakeRandomSite(4000);
    test.Equal(FormatSiteCsv(MakeRandomSite(4000)), FormatSiteCsv(site), "the same run");
    RngSeedManager::SetRun(8);
    test.Equal(MakeRandomSite(1).sources[0].rate == site.sources[0].rate, false, "another run");
    RngSeedManager::SetRun(run);
    Vector mean;
    for (const auto& source : site.sources)
    {
        mean =
            mean + Vector(source.position.x / 4000, source.position.y / 4000, source.rate / 4000);
    }
    test.Near(mean.x, 2500, 92, "within four standard errors");
    test.Near(mean.y, 2500, 92, "within four standard errors");
    test.Near(mean.z, 0.5, 0.019, "within four standard errors");
    test.Equal(site.sinks.at(0).position, Vector(2500, 2500, 0), "the sink");
}

FileTestSuite g_suite("relay-placement-site-reader",
                      {{"One site in many shapes", Shapes},
                       {"Options supply what a file lacks", Options},
                       {"What is ambiguous names its option", Ambiguities},
                       {"A bad row names its line and cause", BadRows},
                       {"Repeated names, shared places and silent sources", OddSites},
                       {"Limits", Limits},
                       {"CSV fields read back unchanged", Fields},
                       {"Files are replaced whole", AtomicWrites},
                       {"The random field", RandomField}});

} // namespace
