// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-read-with-options.h"

using namespace ns3;
using namespace ns3::relay;

namespace
{

/// @return the error, or else the description
std::string
GetMessage(const std::function<std::string()>& describe)
{
    try
    {
        return describe();
    }
    catch (const InputError& error)
    {
        return error.what();
    }
}

/// A file whose message names options, and what comes of adding them.
struct OptionAdvice
{
    std::string text;
    std::string options; //!< Of the first run
    std::string remedy;  //!< Word for word in its message
    std::string result;  //!< In the description of the second run
};

void
Options(FileTestCase& test)
{
    const std::string rtk =
        "Easting (ft),Northing "
        "(ft),Elevation,lon,lat\n1000,2000,820,-89.5,44.5\n1260.9,2364.6,920,-89.499,44.501\n";
    const std::string point = R"({"type":"MultiPoint","coordinates":)";
    const std::string moved = "role,x,y,lat,lon,originLatitude,originLongitude\nsink,0,0,0,0,0,"
                              "0\nsource,200,0,0,0.001,,\n";
    for (const auto& advice : std::vector<OptionAdvice>{
             {"X,Y\n21.104,47.312\n21.873,47.655\n22.391,47.120\n",
              "",
              "ReadOptions::units=deg",
              " x 59"},
             {"X,Y\n21.104,47.312\n22.391,47.120\n", "", "ReadOptions::units=m", "1.29 x 0.192 m"},
             {"A 47.312 21.104\nB 47.120 22.391\n",
              "",
              "ReadOptions::columns=name=1,latitude=2,longitude=3",
              "name='column 1', latitude='column 2'"},
             {"x,y\n12.25,30.5\n14.35,31.5\n13.3,31\n", "", "ReadOptions::units=deg", "in degrees"},
             {"lat,lon\n144.96,-37.82\n",
              "",
              "ReadOptions::columns=latitude=2,longitude=1",
              "at latitude -37.82"},
             {"a,144.96,-37.82,5\n",
              "ReadOptions::columns=latitude=2,longitude=3,z=4",
              "ReadOptions::columns=latitude=3,longitude=2,z=4",
              "z='column 4'"},
             {"lat,lon\n11.3E,47.2N\n",
              "",
              "ReadOptions::columns=latitude=2,longitude=1",
              "at latitude 47.2"},
             {"lat,lon\n500,900\n700,1000\n", "", "ReadOptions::columns=x=2,y=1", "100 x 200 m"},
             {"x,y\n500,900\n700,1000\n",
              "ReadOptions::units=deg",
              "ReadOptions::columns=x=1,y=2 ReadOptions::units=m",
              "200 x 100 m"},
             {"lat (WSG),lon (WSG)\n47.2,11.3\n", "", "ReadOptions::units=deg", "at latitude 47.2"},
             {"lat,lon,Dir\n52.3,0.003,W\n52.3,0.003,E\n",
              "",
              "ReadOptions::columns=eastWest=3",
              "over 409 x"},
             {"lat,lon,Dir\n52.3,0.003,W\n52.3,0.006,E\n",
              "",
              "ReadOptions::columns=eastWest=none",
              "over 205 x"},
             {"lat,lon,NS\n-52.3,3,N\n",
              "",
              "ReadOptions::columns=northSouth=none",
              "at latitude -52.3"},
             {point + "[[500,900],[600,950]]}", "", "ReadOptions::units=m", "100 x 50 m"},
             {point + "[[0,5],[60,55]]}", "", "ReadOptions::units=m", "60 x 50 m"},
             {point + "[[-37.82,144.96]]}",
              "",
              "ReadOptions::columns=latitude=1,longitude=2",
              "at latitude -37.82"},
             {point + R"([[0,0],[60,50]],"crs":{"properties":{"name":"EPSG:5514"}}})",
              "",
              "ReadOptions::units=m",
              "60 x 50 m"},
             {"x,y,epsg\n11,47,4326\n12,47,4326\n", "", "ReadOptions::units=deg", "at latitude 47"},
             {"x,y,epsg\n980000,200000,2263\n981000,200000,2263\n",
              "",
              "ReadOptions::units=ftUS",
              "305 x 0 m"},
             {"x,y\n200000,50\n400000,50\n", "", "ReadOptions::units=m", "200000 x 0 m"},
             {rtk, "", "ReadOptions::heightUnit=ft", "79.5 x 111 m, z from 249.9 to 280.4 m"},
             {rtk,
              "ReadOptions::units=m",
              "ReadOptions::units=ft",
              "79.5 x 111 m, z from 249.9 to 280.4 m"},
             {rtk,
              "ReadOptions::heightUnit=ft",
              "ReadOptions::columns=x=1",
              "79.5 x 111 m, z from 249.9 to 280.4 m"},
             {"x,y,lat,lon\n0,0,47,11\n30,40,47.1,11\n", "", "ReadOptions::units=m", "30 x 40 m"},
             {"x,y,lat,lon\n0,0,,\n30,40,,\n", "", "ReadOptions::units=m", "30 x 40 m"},
             {"x,y,unit\n0,0,feet\n1000,0,feet\n", "", "ReadOptions::units=ft", "305 x 0 m"},
             {"x (px),y (px)\n0,0\n3000,0\n", "", "ReadOptions::units=mm", "3 x 0 m"},
             {"lat,lon,z\n64,-17,1.2\n64.01,-17,1.3\n",
              "",
              "ReadOptions::heightUnit=km",
              "1200 to 1300 m"},
             {"lat,lon,z\n39,-106,10000\n39.01,-106,11000\n",
              "",
              "ReadOptions::heightUnit=ft",
              "3048 to 3353 m"},
             {moved, "ReadOptions::sink=auto", "ReadOptions::units=m", "200 x 0 m"},
             {moved, "ReadOptions::sink=auto", "ReadOptions::units=deg", "111 x 0 m"},
             {"x,y,lat,lon,originLatitude\n0,0,47,11,\n30,40,47,11,\n",
              "",
              "ReadOptions::units=m",
              "30 x 40 m"},
             {"x,y,z\n0,0,812\n90,0,9999\n", "", "ReadOptions::columns=z=none", "90 x 0 m;"},
             {"E,N,H\n0,0,812\n90,0,\n",
              "ReadOptions::columns=x=E,y=N,z=H",
              "ReadOptions::columns=x=1,y=2,z=none",
              "90 x 0 m;"},
             {"name,x,y\na,0,0\nb,,\nc,90,0\n",
              "",
              "ReadOptions::skipUnplaced=true",
              "2 sources, 1 sink over 90 x 0 m"},
             {"E,N,role\n0,0,soil\n",
              "ReadOptions::columns=x=E,y=N",
              "ReadOptions::columns=role=none,x=1,y=2",
              "1 source"},
             {"x,y,interval (moons)\n0,0,3\n",
              "",
              "ReadOptions::columns=rate=none",
              "1 packets/s for 1 source"},
             {"x,y,T\n0,0,3\n",
              "ReadOptions::columns=interval=T",
              "ReadOptions::columns=rate=none",
              "1 packets/s for 1 source"},
             {"x,y\n0,0\n", "ReadOptions::rate=auto", "ReadOptions::rate=20s", "0.05 packets/s"},
             {"x,y\n0,0\n90,0\n",
              "ReadOptions::sink=auto",
              "ReadOptions::sink=center",
              "sink at x 45 m"},
             {"lat,lon\n9.5,9.6\n",
              "ReadOptions::sink=9.5,9.6",
              "ReadOptions::sink=9.5N,9.6E",
              "sink at latitude 9.5, longitude 9.6"},
             {"1 10 20\n2 30 70\n", "", "ReadOptions::columns=name=1,x=2,y=3", "20 x 50 m"},
             {"x;y\n1,234;5\n0;5\n", "", "ReadOptions::decimal=point", "1234 x 0 m"},
             {"x;y\n1,234;0\n0;0\n", "", "ReadOptions::decimal=comma", "1.23 x 0 m"}})
    {
        const auto run = [&](const std::string& options) {
            return GetMessage(
                [&] { return ReadWithOptions(test, advice.text, options).description; });
        };
        test.Contains(run(advice.options), {advice.remedy});
        test.Contains(run(advice.options + " " + advice.remedy), {" sink over ", advice.result});
    }
}

/// A file whose message names an edit, or an option whose value the user must choose.
struct EditAdvice
{
    std::string text;
    std::string remedy;    //!< In its message
    std::string edited;    //!< Empty if the file stays
    std::string result;    //!< In the description of the second run
    std::string options{}; //!< Of the second run
};

void
Follow(FileTestCase& test,
       const std::vector<EditAdvice>& table,
       const std::function<std::string(const std::string&, const std::string&)>& describe)
{
    for (const auto& advice : table)
    {
        test.Contains(GetMessage([&] { return describe(advice.text, ""); }), {advice.remedy});
        test.Contains(describe(advice.edited.empty() ? advice.text : advice.edited, advice.options),
                      {advice.result});
    }
}

void
SiteEdits(FileTestCase& test)
{
    Follow(
        test,
        {{"Rechts;Hoch\n0;0\n30;40\n",
          "ReadOptions::columns=x=HEADING,y=HEADING",
          "",
          "30 x 40 m",
          "ReadOptions::columns=x=Rechts,y=Hoch"},
         {"x,X,y\n0,0,0\n9,30,40\n",
          "ReadOptions::columns=x=NUMBER",
          "",
          "30 x 40 m",
          "ReadOptions::columns=x=2"},
         {"x,y,alt,Alt\n0,0,1,5\n9,0,2,7\n",
          "ReadOptions::columns=z=NUMBER",
          "",
          "5 to 7 m",
          "ReadOptions::columns=z=4"},
         {"name,x,y\n\x8D,1,2\n",
          "ReadOptions::encoding",
          "",
          "windows-1250",
          "ReadOptions::encoding=windows-1250"},
         {"name,x,y\né\xE9,1,2\n", "save it again as UTF-8", "name,x,y\néé,1,2\n", "1 source"},
         {"x,y,z\n0,0,12\n9,0,999\n",
          "write it as 999.01",
          "x,y,z\n0,0,12\n9,0,999.01\n",
          "12 to 999 m"},
         {"x,y\n0,0\n-9999,0\n", "write it as -9998.99", "x,y\n0,0\n-9998.99,0\n", "9999 x 0 m"},
         {"x;y\n1,234;0.5\n0;0.5\n",
          "write it as 1.2340",
          "x;y\n1.2340;0.5\n0;0.5\n",
          "1.23 x 0 m"},
         {"name,x,y\na,b,1,2\n", "put quotes round a name", "name,x,y\n\"a,b\",1,2\n", "1 source"},
         {"name,x,y\n#a,1,2\n", "put quotes round a name", "name,x,y\n\"#a\",1,2\n", "1 source"},
         {"name,x,y\n\"a\"b\",1,2\n", "double a quote", "name,x,y\n\"a\"\"b\",1,2\n", "1 source"},
         {"x,y,n\n0,0,\"\n9,0,\"\n", "remove both quotes", "x,y,n\n0,0,\n9,0,\n", "2 sources"},
         {"name,x,y\na,0,0\nSum,9,0\n", "rename it", "name,x,y\na,0,0\nSum 1,9,0\n", "2 sources"},
         {"x,y,rate\n0,0,0\n9,0,0\n",
          "give at least one a rate",
          "x,y,rate\n0,0,0\n9,0,2\n",
          "2 sources"},
         {"x,y,rate (x)\n0,0,1\n", "1/min", "x,y,rate (1/min)\n0,0,1\n", "in 1/min"},
         {"x,y\n9 ft,0\n1000,0\n",
          "a unit after each number",
          "x,y\n9 ft,0\n1000 m,0\n",
          "997 x 0 m"},
         {"lat (m),lon (m)\n47,11\n", "correct the heading", "lat,lon\n47,11\n", "at latitude 47"},
         {"lat_deg,lat_min,lon_deg,lon_min\n47,12,11,18\n",
          "as in 47 12 36 N",
          "lat,lon\n47 12 36 N,11 18 0 E\n",
          "at latitude 47.21, longitude 11.3"},
         {"x,y\n731900,5098424\n268100,5098424\n",
          "add a column 'UTM zone'",
          "UTM zone,x,y\n32N,731900,5098424\n33N,268100,5098424\n",
          "into UTM zone 32"},
         {"zone,x,y\n32,731900,5098424\n33,268100,5098424\n",
          "'33 north'",
          "zone,x,y\n32 north,731900,5098424\n33 north,268100,5098424\n",
          "into UTM zone 32"}},
        [&](const auto& text, const auto& options) {
            return ReadWithOptions(test, text, options).description;
        });
}

void
DeploymentEdits(FileTestCase& test)
{
    const std::string start =
        "role,name,x,y,rate,next,backup,lat,lon,originLatitude,originLongitude,radio\n"
        "sink,k,0,0,,,,,,0,0,a\nsource,s,90,0,1,r\n";
    const std::string good = "relay,r,90,0,,q\nrelay,q,40,0,,k\n";
    Follow(
        test,
        {{"relay,r,90,0,,q\nrelay,q,40,0,,r\n", "change a next hop", good, "2 relays"},
         {"relay,r,80,0,,q\nrelay,q,40,0,,k\n", "give both the same position", good, "2 relays"},
         {"relay,r,90,0,,q,q\nrelay,q,40,0,,k\n", "name another node, or none", good, "2 relays"},
         {"relay,r,90,0,,q\nrelay,q,40,0,,k,,,,,,b\n", "empty the cell", good, "2 relays"},
         {"relay,r,90,0,,q\nrelay,q,40,0,,k,,0,0.0005\n",
          "empty the pair",
          "relay,r,90,0,,q\nrelay,q,,,,k,,0,0.0005\n",
          "2 relays"}},
        [&](const std::string& rows, const auto&) {
            // Fill each row up to the header's width.
            std::string text;
            std::istringstream lines(start + rows);
            for (std::string line; std::getline(lines, line);)
            {
                text +=
                    line + std::string(11 - std::count(line.begin(), line.end(), ','), ',') + "\n";
            }
            return ReadDeployment(test.Write(text)).description;
        });
}

void
AreaEdits(FileTestCase& test)
{
    const auto circle = [](const std::string& centre, const std::string& properties) {
        return R"({"geometry":{"type":"Point","coordinates":[)" + centre + R"(]},"properties":{)" +
               properties + "}}";
    };
    const std::string radius = R"("radius": "60 m")";
    Follow(test,
           {{circle("11.313,47.21", radius),
             "ReadOptions::units=deg",
             "",
             "in degrees",
             "ReadOptions::units=deg"},
            {circle("11.313,47.21", radius),
             "to two decimals",
             circle("11.31,47.21", radius),
             "1 circle"},
            {circle("11,47", ""), "a property 'radius'", circle("11,47", radius), "1 circle"},
            {circle("11,47", R"("radius":"far")"), radius, circle("11,47", radius), "1 circle"},
            {circle("500000,5100000", radius),
             "in the site's own x and y",
             circle("11,47", radius),
             "1 circle"},
            {circle("11,47", radius + R"(,"maxheight":9)"),
             "minHeight and maxHeight limit an area",
             circle("11,47", radius + R"(,"maxHeight":9)"),
             "1 height range"}},
           [&](const auto& text, const auto& options) {
               const Site site = ReadWithOptions(test, "x,y\n11,47\n12,48\n", options).site;
               return ReadAreas(test.Write(text), site).description;
           });
    const Site site = ReadWithOptions(test, "x,y\n0,0\n").site;
    test.Contains(
        ReadAreas(test.Write(circle("1,2", radius + ",\"name\":\"\xE9\"")), site).description,
        {"the encoding is a guess"});
    test.Equal(GetMessage([&] {
                   return ReadAreas(test.Write("{é\xE9"), site).description;
               }).find("ReadOptions::encoding"),
               std::string::npos,
               "areas take no ReadOptions::encoding");
}

FileTestSuite g_suite("relay-placement-reader-advice",
                      {{"The options that a message names mend the run", Options},
                       {"So do edits to a site", SiteEdits},
                       {"So do edits to a deployment", DeploymentEdits},
                       {"So do edits to areas", AreaEdits}});

} // namespace
