// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-read-with-options.h"

using namespace ns3;
using namespace ns3::relay;

namespace
{

void
Refuses(FileTestCase& test,
        const std::string& text,
        const std::vector<std::string>& parts,
        const std::string& options = "")
{
    test.Refuses([&] { ReadWithOptions(test, text, options); }, parts);
}

void
DegreesOrMetres(FileTestCase& test)
{
    for (const char* text : {"X,Y\n21.104,47.312\n22.391,47.120\n",
                             "a 47.31 21.1\nb 47.12 22.39\n",
                             "role,x,y\nsink,21.104,47.312\nsource,21.391,47.120\n",
                             "x,y\n-101.4041,39.2011\n-96.2,36.5\n",
                             "x,y\n179.9512,-16.8\n-179.9433,-16.7\n",
                             "x,y\n0,0\n11.3125,47.2112\n11.3088,47.2121\n",
                             "x,y\n342.751,64.5\n343.9,64.9\n"})
    {
        Refuses(test, text, {"look like degrees"});
    }
    CheckSize(test, ReadWithOptions(test, "x,y\n0.5,0.25\n4.125,3.25\n"), {3.625, 3, 0});
    CheckSize(test, ReadWithOptions(test, "x,y\n1.2,1.5\n2.4,2.1\n"), {1.2, 0.6, 0});
    CheckSize(test, ReadWithOptions(test, "x,y\n12.25,30.5\n16.75,33.5\n"), {4.5, 3, 0});
    CheckSize(test,
              ReadWithOptions(test, "x,y\n10.123456,20.123456\n70.123456,60.123456\n"),
              {60, 40, 0});
}

void
Zones(FileTestCase& test)
{
    // Zones 32 and 33 mirror each other about their edge. At 46 degrees it lies at easting 732,294,
    // and grid north is 2.16 degrees off: the posts are 2 * 394 m apart across it.
    const auto rows =
        [](const std::string& header, const std::string& west, const std::string& east) {
            return header + ",easting,northing\n" + west + ",731900,5098424\n" + east +
                   ",268100,5098424\n";
        };
    for (const auto& text : {rows("utm_zone", "32N", "33N"),
                             rows("Zone", "32T", "33 T"),
                             rows("zone,band", "32,T", "33,T"),
                             rows("Hemisphere,Zone", "North,32.0", "North,33.0"),
                             rows("EPSG", "32632", "32633"),
                             rows("crs", "EPSG:25832", "EPSG:25833"),
                             rows("projection", "WGS 84 / UTM zone 32N", "WGS 84 / UTM zone 33N")})
    {
        const SiteFile file = ReadWithOptions(test, text);
        test.Near(GetBounds(file.site).GetSize().GetLength(), 787, 3, text);
        test.Contains(file.description, {"into UTM zone 32 north"});
    }
    CheckSize(test,
              ReadWithOptions(test, "zone,x,y\n36N,500000,100\n36M,500000,9999800\n"),
              {0, 300, 0});
    Refuses(test, rows("zone", "32", "33"), {"'32', '33'", "hemisphere"});
    Refuses(test, rows("srid", "31467", "31468"), {"'31467', '31468'"});
    Refuses(test, rows("Streifen", "32", "33"), {"x jumps"});
    Refuses(test, "x,y\n32731900,5098424\n33268100,5098424\n", {"x jumps"});
    Refuses(test, "x,y,epsg\n1259000,5976000,3857\n", {"Mercator"});
    CheckSize(test,
              ReadWithOptions(test, "zone,x,y\n1,500000,5100000\n2,500300,5100400\n"),
              {300, 400, 0});
    CheckSize(test, ReadWithOptions(test, "zone,x,y\n1N,0,0\n2N,300,400\n"), {300, 400, 0});
}

void
Hemispheres(FileTestCase& test)
{
    for (const auto& [text, options] : std::vector<std::pair<std::string, std::string>>{
             {"Latitude,N/S,Longitude,E/W\n52.3,S,0.003,W\n52.302,S,0.003,E\n", ""},
             {"LatRef,lat,LonRef,lon\nsouth,52.3,west,0.003\nsouth,52.302,east,0.003\n", ""},
             {"lat,,lon,\n52.3,S,0.003,W\n52.302,S,0.003,E\n", ""},
             {"lat,lon,a,b\n52.3,0.003,s,w\n52.302,0.003,s,e\n", ""},
             {"Lat,Lat (N/S),Lon,Lon (E/W)\n52.3,S,-0.003,W\n52.302,S,0.003,E\n", ""},
             {"lat,lon,hemisphere\n52.3,0.003,SW\n52.302,0.003,SE\n", ""},
             {"lat,lon,EW\n-52.3,179.997,W\n-52.302,179.997,E\n", ""},
             {"a S 52.3 W 0.003\nb S 52.302 E 0.003\n",
              "ReadOptions::columns=name=1,latitude=3,longitude=5"},
             {"Lat S,Lon_W\n52.3,10.003\n52.302,10.009\n",
              "ReadOptions::columns=latitude=1,longitude=2"},
             {"lat,lon,aspect\n-52.3,-0.003,E\n-52.302,0.003,W\n", ""}})
    {
        const SiteFile file = ReadWithOptions(test, text, options);
        CheckSize(test, file, {409.3, 222.5, 0});
        test.Near(file.site.origin.value().latitude, -52.3, 0.01, text);
    }
    test.Near(ReadWithOptions(test, "lat,lon,row\n47.2,11.3,W\n47.2,11.31,E\n")
                  .site.origin.value()
                  .longitude,
              11.3,
              0.02,
              "the sides of a field");
    Refuses(test, "lat,lon,E/W\n52.3,-0.003,E\n", {":2:", "contradicts"});
    Refuses(test, "lat,lon,E/W\n52.3,0.003,W\n52.3,0.004,\n", {":3:", "not E or W"});
    Refuses(test, "lat,lon,hemi\n52.3,0.003,O\n", {"'O' is not E or W"});
}

void
UnknownValues(FileTestCase& test)
{
    for (const std::string mark : {"9999",
                                   "-9999",
                                   "-999.9",
                                   "-999.900024",
                                   "-999",
                                   "99999",
                                   "-32768",
                                   "32767",
                                   "3.4e38",
                                   "-3.4028235e+38",
                                   "-9999.0",
                                   "NaN",
                                   "n/a"})
    {
        Refuses(test,
                "name,lat,lon,elev\na,47.21,11.31,812\nb,47.211,11.31," + mark +
                    "\nc,47.212,11.31,2820\n",
                {":3:", "'b' on line 3", "unknown"});
        for (const auto& row :
             {mark + ",20", "20," + mark, std::string(mark).append(",").append(mark)})
        {
            for (const std::string header : {"x,y", "lat,lon"})
            {
                const std::string text = header + "\n10,10\n" + row + "\n11.5,11\n";
                const std::string units = header == "x,y" ? "ReadOptions::units=m" : "";
                Refuses(test, text, {":3:", "no position"}, units);
                test.Equal(ReadWithOptions(test, text, units + " ReadOptions::skipUnplaced=true")
                               .site.sources.size(),
                           2,
                           text);
            }
        }
    }
    Refuses(test, "x,y,z\n0,0,12\n90,0,999\n50,0,15\n", {":3:", "unknown"});
    Refuses(test, "x,y,z\n0,0,812\n90,0,999\n50,0,820\n9,9,809\n", {":3:", "unknown"});
    CheckSize(test, ReadWithOptions(test, "x,y,z\n0,0,950\n90,0,999\n50,0,962\n"), {90, 0, 49});
    CheckSize(test, ReadWithOptions(test, "x,y\n0,0\n999,-99\n"), {999, 99, 0});
    CheckSize(test, ReadWithOptions(test, "x,y\n9000,0\n9999,0\n"), {999, 0, 0});
    CheckSize(test, ReadWithOptions(test, "x,y,z,rate\n0,0,None,NA\n90,0,None,NA\n"), {90, 0, 0});
    CheckSize(test, ReadWithOptions(test, "x,y,z\n0,0,-9999\n90,0,\n"), {90, 0, 0});
    CheckSize(test, ReadWithOptions(test, "lat,lon\n0,0\n0,0.001\n"), {111.3, 0, 0});
    test.Contains(ReadWithOptions(test, "name,x,y,z\na,0,0,812\nb,90,0,0\n").description,
                  {"warning: the height of 'b'"});
    for (const char* text :
         {"name,lat,lon\nash,39.2011,-101.4041\noak,0,0\nyew,0.0,0.0\n",
          "name,x,y\nash,400000,300000\noak,0,0\nyew,,\n",
          "name lat lon\nash 39.2 -101.4\noak None None\nyew - -\n",
          "{\"features\":[\n"
          R"({"properties":{"name":"ash"},"geometry":{"type":"Point","coordinates":[11,47]}},
                                {"properties":{"name":"oak"},"geometry":null},
                                {"properties":{"name":"yew"},"geometry":{"type":"Point","coordinates":[]}}]})"})
    {
        Refuses(test,
                text,
                {":3:", "2 rows with no position", "'oak' on line 3", "'yew' on line 4"});
        const SiteFile file = ReadWithOptions(test, text, "ReadOptions::skipUnplaced=true");
        test.Contains(file.description, {"1 source,", "skipped 2 rows", "'oak'", "'yew'"});
    }
}

void
Feet(FileTestCase& test)
{
    for (const char* text : {"x (US survey feet),y (US survey feet),z\n0,0,0\n1000,0,100\n",
                             "Easting_sft,Northing_sft,Elev US ft\n0,0,0\n1000,0,100\n",
                             "x,y,z\nft,ft,ft\n0,0,0\n1000,0,100\n",
                             "x,y,z\n0,0,0\n1000 ft,0,100 US ft\n",
                             "lat,lon,z\n,,ft\n0,10,0\n0,10.002738,100\n"})
    {
        CheckSize(test, ReadWithOptions(test, text), {304.8, 0, 30.48});
    }
    const auto readX = [&](const std::string& heading, const std::string& options) {
        return ReadWithOptions(test, heading + ",y\n3937000,0\n", options)
            .site.sources.at(0)
            .position.x;
    };
    test.Near(readX("x (US survey feet)", ""), 1200000, 1e-6, "the survey foot");
    test.Near(readX("x (ft)", "ReadOptions::units=ftUS"),
              1200000,
              1e-6,
              "the option says which foot");
    for (const char* text : {"Coordinates in feet\nx,y\n0,0\n1000,0\n",
                             "x,y,units\n0,0,ft\n1000,0,ft\n",
                             "x,y,z (ft)\n0,0,0\n1000,0,9\n",
                             "x,y\n500 ft,0\n1000,0\n"})
    {
        Refuses(test, text, {"speaks of feet", "ReadOptions::units=ft"});
    }
    Refuses(test,
            "lat,lon,ELEVFT\n44.5,-89.5,820\n",
            {"ReadOptions::heightUnit=ft"},
            "ReadOptions::columns=z=3");
    Refuses(test,
            "x,y,z (ft)\n0,0,9\n",
            {"is in ft, but ReadOptions::heightUnit says m"},
            "ReadOptions::heightUnit=m");
    Refuses(test,
            "x (ft),y (ft)\n20,30\n",
            {"ReadOptions::units says degrees"},
            "ReadOptions::units=deg");
    CheckSize(test,
              ReadWithOptions(test, "Foot of the shaft, left\nx,y,drift\n0,0,1\n1000,0,2\n"),
              {1000, 0, 0});
}

void
NoRowIsLost(FileTestCase& test)
{
    const std::string numbered = "ReadOptions::columns=name=1,latitude=2,longitude=3";
    for (const std::string note : {"y", "x", "lat", "north", "name"})
    {
        const std::string text = "a,47.21,11.31,n\nb,47.211,11.31," + note + "\nc,47.212,11.31,n\n";
        test.Equal(ReadWithOptions(test, text, numbered).site.sources.size(), 3, text);
    }
    test.Equal(
        ReadWithOptions(test, "a,47.21N,11.31E\nb,47.211,11.31\n", numbered).site.sources.size(),
        2,
        "hemispheres");
    for (const auto& options : {numbered, std::string()})
    {
        Refuses(test,
                "a,None,None\nb,,\nc,47.212,11.31\nd,47.213,11.31\n",
                {":1:", "2 rows with no position"},
                options);
    }
    test.Contains(ReadWithOptions(test, "a,soon,soon\nb,47.2,11.3\n", numbered).description,
                  {"took line 1 for the header: 'a'"});
    test.Contains(ReadWithOptions(test, "a,10,20\nname,x,y,z\nb,30,40,0\n").description,
                  {"skipped 1 line above the table: 'a,10,20'"});
    test.Contains(ReadWithOptions(test, "#1,10,20\nb,30,40\n").description,
                  {"1 line above the table"});
    Refuses(test, "name,x,y,note\na,0,0,\"\nb,10,0,\"\nc,20,0,\n", {":2:", "a quote opens here"});
}

FileTestSuite g_suite("relay-placement-misreads",
                      {{"Degrees are not metres, and a room is not degrees", DegreesOrMetres},
                       {"Zones of a map grid", Zones},
                       {"Hemispheres in columns of their own", Hemispheres},
                       {"Marks for unknown", UnknownValues},
                       {"Feet are not metres", Feet},
                       {"No row is dropped unsaid", NoRowIsLost}});

} // namespace
