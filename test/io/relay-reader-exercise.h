// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_READER_EXERCISE_H
#define RELAY_READER_EXERCISE_H

#include "relay-xml-guard.h"

#include "ns3/relay-error.h"
#include "ns3/relay-site-io.h"

#include <algorithm>
#include <boost/property_tree/xml_parser.hpp>
#include <cstdio>
#include <fstream>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

// What the seeded mutation test and the fuzzer both do with a file.

namespace ns3::relay
{

/// @return small valid files of each kind, to be mutated
inline std::vector<std::string>
GetSeedFiles()
{
    return {
        "role,name,x,y,z,rate\nsink,base,0,0,0,\nsource,\"a,b\",310.5,42,1,0.6\nsource,'=1,9,9,2,"
        "20s\n",
        "Title\r\n# note\r\nID;X (ft);Y (ft);Interval [min]\r\n1;1.200,5;3;5\r\n2;7;8,25;1\r\n",
        "# lat lon alt\n46°18'43\"N 11.088 900\n46.329 11.089 910\n",
        "role,name,x,y,rate,next,backup\nsink,k,0,0,,,\nsource,s,90,0,1,r1,\nrelay,r1,90,0,,r2,"
        "k\nrelay,r2,40,0,,k,\n",
        "role,name,x,y,rate,next,latitude,longitude,originLatitude,originLongitude,formatVersion\n"
        "sink,k,0,0,,,46.3,11.1,46.3,11.1,1\nsource,s,9,0,1,r,,,,,1\nrelay,r,9,0,,k,,,,,1\n",
        R"({"type":"FeatureCollection","crs":{"properties":{"name":"EPSG:4326"}},"features":[{"type":"Feature",)"
        R"("properties":{"name":"a","rate":2},"geometry":{"type":"Point","coordinates":[11.1,46.3,5]}}]})",
        R"({"type":"Feature","properties":{"minHeight":1,"maxHeight":"9ft"},"geometry":{"type":"MultiPolygon",)"
        R"("coordinates":[[[[0,0],[90,0],[90,80],[40,70],[0,80]],[[10,10],[20,10],[20,30]]],[[[1,1],[9,9],[9,1],[1,9]]]]}})",
        "name,lat,N/S,lon,E/W,alt\na,52.3,N,0.003,W,None\nb,52.301,N,0.003,E,-9999\n",
        "zone,easting,northing,z\n32N,731900,5100400,990\n33T,268100,5100450,999\n",
        R"({"type":"Feature","properties":{"radius":"60 ft","maxheight":2},"geometry":{"type":"Point","coordinates":[11.1,46.3]}})",
        R"({"type":"Polygon","coordinates":[[[11.1,46.3],[11.15,46.3],[11.1,46.31],[11.1,46.3]]]})",
        "name;position\na;46.3011, 11.1011\nb;N 46° 18.1 E 11° 6.2\n",
        "WKT,name,radius\n\"POINT Z (9 8 1)\",a,5\n\"MULTIPOLYGON (((0 0,90 0,0 "
        "80)))\",b,\n",
        R"({"data":{"list":[{"id":1,"at":{"x":4,"y":5}},{"id":2,"at":{"x":9,"y":50},"p":[1,2]}],"k":{"a":2}}})",
        "Stations\n\n| name | x | y |\n|---|--:|--:|\n| **a** | 1 | 2 |\n| #2 | 30 | 4 |\nEnd\n",
        "unit name  kind    x (m)  y (m)\n---------  ------  -----  -----\nthe hut            10   "
        "  20\nb          a b     300     4\n",
        "Site,North Latitude (deg),W Lon E7,Antenna height (m ASL),Base "
        "Elev_ft,rate/min\n,,,,ft,\na,44-18-36N,925200000,126,394,3\nTotal,,,,,\n",
        "Time (ms);source;packets\n0,5;s;3\n2min;s;\n",
        R"({"a":{"u":1,"position":{"latitudeI":461000000,"longitudeI":71000000}},"b":{"u":2,"position":{"latitudeI":461000000,"longitudeI":71010000}}})",
        "name,chainage,channel,note\n#1,0+020,Z,a, b\n#1,0+020,N,\nc,1+250.5,Z,\n"};
}

/// @return small files for GuardXml, to be mutated
inline std::vector<std::string>
GetXmlSeeds()
{
    return {"<?xml version='1.0' encoding='ISO-8859-1'?><!-- a --><kml><Folder><NetworkLink><Link/>"
            "</NetworkLink><Placemark><name><![CDATA[<a>]]></name><SchemaData><SimpleData name='n'>"
            "1</SimpleData></SchemaData><Point><coordinates>1, 2,3 4,5</coordinates></Point>"
            "</Placemark></Folder></kml>",
            "<!DOCTYPE gpx><gpx a='>'><wpt lat='1' lon = \"2\"><link href='x'/></wpt></gpx>",
            "<x:worksheet><si><t>a</t></si><x:row><x:c t='s'><v>0</v></x:c></x:row></x:worksheet>"};
}

/// @return what the reader returns, or nothing if it refuses the file as it may
template <typename Reader>
auto
TryReading(Reader reader) -> std::optional<decltype(reader())>
{
    try
    {
        return reader();
    }
    catch (const InputError&)
    {
        return std::nullopt;
    }
}

/// @return whether a parsed document has an element that refers to another file
inline bool
HasLink(const boost::property_tree::ptree& element)
{
    return std::any_of(element.begin(), element.end(), [](const auto& child) {
        const std::string name = child.first.substr(child.first.find(':') + 1);
        return name == "NetworkLink" || name == "Link" || name == "link" ||
               (name != "<xmlattr>" && HasLink(child.second));
    });
}

/// @return whether a parser that shares nothing with the guard finds a link in some XML
inline bool
HasLink(const std::string& xml)
{
    boost::property_tree::ptree document;
    std::istringstream stream(xml);
    try
    {
        boost::property_tree::read_xml(stream, document);
    }
    catch (const boost::property_tree::xml_parser_error&)
    {
        return false; // GDAL's parsers are stricter still
    }
    return HasLink(document);
}

/**
 * What is let through to GDAL must have no link left in it.
 *
 * @return whether the bytes were let through
 * @throws std::exception if the guard is at fault
 */
inline bool
ExerciseXmlGuard(const std::string& bytes)
{
    FindXmlRoot(bytes);
    SharedTexts shared;
    TryReading([&] { return GuardSheetXml(bytes, "xml", shared); });
    const auto guarded = TryReading([&] { return GuardXml(bytes, "xml", "auto", 100); });
    if (guarded && HasLink(guarded->text))
    {
        throw std::logic_error("a link got past the guard");
    }
    return guarded.has_value();
}

/**
 * Give some bytes to every reader. What one accepts must be valid, and must survive being written
 * and read again.
 *
 * @param bytes any bytes
 * @param path a scratch file
 * @return how many readers accepted them
 * @throws std::exception if a reader is at fault
 */
inline int
ExerciseReaders(const std::string& bytes, const std::string& path)
{
    const auto write = [&](const std::string& text) {
        std::remove(path.c_str()); // Some file systems flush a file that is truncated
        std::ofstream(path, std::ios::binary) << text;
        return path;
    };
    write(bytes);
    int accepted = 0;
    for (const auto& origin : {std::optional<GeoPoint>(), std::optional(GeoPoint{46.3, 11.1})})
    {
        Site site{{{"s", Vector(90, 90, 0), 1}}, {{"k", Vector()}}, {}, {}, origin};
        if (const auto file = TryReading([&] { return ReadAreas(path, site); }))
        {
            site.keepOut = file->areas;
            Validate(site);
            ++accepted;
        }
    }
    accepted += TryReading([&] {
        return ReadTrace(path, {{{"s", {}, 1}}, {}, {}, {}, {}});
    })
                    ? 1
                    : 0;
    accepted += TryReading([&] { return ReadKits(path); }) ? 1 : 0;
    ReadOptions options;
    options.onTerrain = options.skipUnplaced = bytes.size() % 2 == 1;
    options.sink = "center";
    options.rate = "1";
    const auto site = TryReading([&] { return ReadSite(path, options); });
    if (const auto file = TryReading([&] { return ReadDeployment(path); }))
    {
        const std::vector<RelayFigures> figures(file->deployment.relays.size());
        const std::string text = FormatDeploymentCsv(file->deployment, figures);
        if (FormatDeploymentCsv(ReadDeployment(write(text)).deployment, figures) != text)
        {
            throw std::logic_error("a deployment changed on the way back");
        }
        ++accepted;
    }
    if (site)
    {
        const std::string text = FormatSiteCsv(site->site);
        if (FormatSiteCsv(ReadSite(write(text)).site) != text)
        {
            throw std::logic_error("a site changed on the way back");
        }
        ++accepted;
    }
    return accepted;
}

} // namespace ns3::relay

#endif // RELAY_READER_EXERCISE_H
