// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-file-test-case.h"

#include "ns3/relay-quantity.h"
#include "ns3/relay-site-io.h"

#include <cmath>
#include <random>

using namespace ns3;
using namespace ns3::relay;

namespace
{

SiteFile
Read(FileTestCase& test, const std::string& text, const std::string& sink = "center")
{
    ReadOptions options;
    options.sink = sink;
    options.rate = "1";
    return ReadSite(test.Write(text), options);
}

/// @return the place from the Earth's centre, by the closed form for WGS 84
Vector
ToGeocentric(double latitude, double longitude)
{
    constexpr double eccentricitySquared = 6.69437999014e-3;
    const double phi = latitude * M_PI / 180;
    const double lambda = longitude * M_PI / 180;
    const double radius = 6378137 / std::sqrt(1 - eccentricitySquared * std::pow(std::sin(phi), 2));
    return {radius * std::cos(phi) * std::cos(lambda),
            radius * std::cos(phi) * std::sin(lambda),
            radius * (1 - eccentricitySquared) * std::sin(phi)};
}

double
GetArea(const std::vector<Vector2D>& ring)
{
    double twice = 0;
    for (size_t i = 0; i < ring.size(); ++i)
    {
        const Vector2D& next = ring[(i + 1) % ring.size()];
        twice += ring[i].x * next.y - next.x * ring[i].y;
    }
    return std::abs(twice) / 2;
}

double
GetArea(const std::vector<Area>& areas)
{
    double sum = 0;
    for (const auto& area : areas)
    {
        sum += GetArea(area.outline);
        for (const auto& hole : area.holes)
        {
            sum -= GetArea(hole);
        }
    }
    return sum;
}

AreaFile
ReadPolygon(FileTestCase& test,
            const SiteFile& site,
            const std::string& rings,
            const std::string& properties = "{}")
{
    return ReadAreas(test.Write("{\"type\":\"FeatureCollection\",\"features\":[\n{\"type\":"
                                "\"Feature\",\"properties\":" +
                                    properties +
                                    R"(,"geometry":{"type":"MultiPolygon","coordinates":[[)" +
                                    rings + "]]}}]}",
                                "areas.geojson"),
                     site.site,
                     site.units);
}

void
Distances(FileTestCase& test)
{
    // Over 30 km, a chord is shorter than its arc by one part in a million.
    std::mt19937 random(1);
    const auto draw = [&] { return random() / 0x1p31 - 1; };
    for (const auto& [latitude, longitude, span] : {std::tuple(0.0, 0.0, 0.1),
                                                    {46.3, 11.1, 0.1},
                                                    {-16.8, 180, 0.1},
                                                    {89.9, 0, 180},
                                                    {-89.9, 0, 180}})
    {
        std::string text = "lat,lon\n";
        std::vector<Vector> truth;
        for (int i = 0; i < 20; ++i)
        {
            const double north = latitude + 0.1 * draw();
            const double east = std::remainder(longitude + span * draw(), 360);
            text += FormatExact(north) + "," + FormatExact(east) + "\n";
            truth.push_back(ToGeocentric(north, east));
        }
        const Site site = Read(test, text).site;
        for (size_t i = 0; i < truth.size(); ++i)
        {
            for (size_t j = 0; j < i; ++j)
            {
                test.Near(
                    CalculateDistance(site.sources.at(i).position, site.sources.at(j).position) /
                        CalculateDistance(truth[i], truth[j]),
                    1,
                    1e-5,
                    "at latitude " + FormatExact(latitude));
            }
        }
    }
}

void
Spellings(FileTestCase& test)
{
    for (const char* text :
         {"Latitude,Longitude,Elevation\n64.5,-17.25,1200\n64.51,-17.25,1300\n",
          "x,y,z,lon,lat,alt (km)\n5,5,2,-17.25,64.5,1.2\n9,9,2,-17.25,64.51,1.3\n",
          "Lat (°N);Long (°W);Height (m a.s.l.)\n64,5;17,25;1200\n64,51;17,25;1300\n",
          "node_lat,node_lon,z\n64°30'N,17°15'00\"W,1200\nN 64 30 36,17.25 W,1300\n",
          R"({"type":"MultiPoint","coordinates":[[-17.25,64.5,1200],[342.75,64.51,1300]]})"})
    {
        for (const char* sink : {"64.5,-17.25", "-17.25,64.5", "17.25W,64.5N"})
        {
            const Site site = Read(test, text, sink).site;
            test.Near(site.origin.value().longitude, -17.25, 1e-3, text);
            test.Near(CalculateDistance(site.sources.at(0).position, site.sinks.at(0).position),
                      0,
                      1e-6,
                      sink);
            const Vector step = site.sources.at(1).position - site.sources.at(0).position;
            test.Near(step.y,
                      CalculateDistance(ToGeocentric(64.5, 0), ToGeocentric(64.51, 0)),
                      1e-3,
                      text);
            test.Near(step.z, 100, 1e-9, text);
        }
    }
    test.Refuses([&] { Read(test, "lat,lon\n9.5,9.6\n", "9.5,9.6"); }, {"either order"});
    test.Refuses([&] { Read(test, "lat,lon\n46,11\n", "0,0"); }, {"--sink", "in degrees"});
    test.Refuses([&] { Read(test, R"({"type":"Point","coordinates":[500,900]})"); }, {"--units=m"});
    test.Refuses(
        [&] {
            Read(
                test,
                R"({"type":"Point","coordinates":[5,9],"crs":{"properties":{"name":"EPSG:3857"}}})");
        },
        {"Mercator"});
}

void
Areas(FileTestCase& test)
{
    const std::string square = "[[0,0],[100,0],[100,100],[0,100],[0,0]]";
    const SiteFile feet = Read(test, "x (ft),y (ft)\n0,0\n500,500\n");
    const AreaFile file =
        ReadPolygon(test,
                    feet,
                    square + ",[[10,10],[10,20],[20,20],[20,10]]],[[[200,0],[300,0],[200,100]]",
                    R"({"name":"deck","minHeight":10,"max_z":"20 m"})");
    test.Equal(file.areas.size(), 2, "a multi-polygon");
    test.Near(GetArea(file.areas), 14900 * 0.3048 * 0.3048, 1e-9, "in the site's unit");
    test.Equal(file.areas.at(0).outline.size(), 4, "rings are open");
    test.Equal(file.areas.at(1).name, "deck", "name");
    test.Near(file.areas.at(1).minHeight, 3.048, 1e-12, "in the site's unit");
    test.Equal(file.areas.at(1).maxHeight, 20, "in its own unit");

    const SiteFile fiji = Read(test, "lat,lon\n0,179.999\n0,-179.999\n");
    const std::string acrossDateLine = "[[179.995,0],[-179.995,0],[-179.995,0.01],[179.995,0.01]]";
    test.Near(GetArea(ReadPolygon(test, fiji, acrossDateLine).areas),
              1113.195 * 1105.743,
              5,
              "on the equator");
    const SiteFile pole = Read(test, "lat,lon\n-89.99,0\n-89.99,180\n");
    test.Near(
        GetArea(
            ReadPolygon(test, pole, "[[0,-89.99],[90,-89.99],[180,-89.99],[-90,-89.99]]").areas) /
            (M_PI * 1116.94 * 1116.94),
        1,
        1e-3,
        "a circle round the pole");

    test.Refuses([&] { ReadPolygon(test, feet, "[[11.1,46.3],[11.11,46.3],[11.1,46.31]]"); },
                 {"look like degrees"});
    test.Refuses([&] { ReadPolygon(test, fiji, "[[0,0],[500,0],[0,500]]"); },
                 {"the site is in degrees"});
    test.Refuses(
        [&] {
            ReadPolygon(test,
                        Read(test, "lat,lon\n46.3,11.1\n"),
                        "[[46.3,11.1],[46.31,11.1],[46.3,11.11]]");
        },
        {"km from the site", "swapped"});
    test.Refuses([&] { ReadPolygon(test, feet, square, R"({"minHeight":9,"maxHeight":1})"); },
                 {"areas.geojson:2: feature 1:", "minHeight"});
    test.Refuses([&] { ReadPolygon(test, feet, square + ",[[200,0],[210,0],[200,10]]"); },
                 {":2:", "hole lies outside"});
    test.Refuses([&] { ReadPolygon(test, feet, "[0,0],[1,1]"); }, {":2:", "nested"});
}

void
Repairs(FileTestCase& test)
{
    const SiteFile site = Read(test, "x,y\n0,0\n500,500\n");
    for (const auto& [rings, area, remark] :
         std::vector<std::tuple<std::string, double, std::string>>{
             {"[[0,0],[10,0],[10,0],[10,10],[10,30],[10,10],[0,10]]", 100, "spikes from 1 ring"},
             {"[[0,0],[10,10],[10,0],[0,10],[0,0]]", 50, "split 1 outline"},
             {"[[0,0],[10,0],[10,10],[20,10],[20,20],[10,20],[10,10],[0,10]]",
              200,
              "split 1 outline"},
             {"[[0,0],[5,0],[3,4],[7,4],[5,0],[10,0],[10,10],[0,10]]", 92, "1 hole"},
             {"[[0,0],[10,0],[0,10]]],[[[5,5],[9,9],[5,5]]", 50, "skipped 1 ring with no area"}})
    {
        const AreaFile file = ReadPolygon(test, site, rings);
        test.Near(GetArea(file.areas), area, 1e-9, rings);
        test.Contains(file.description, {remark});
    }
}

FileTestSuite g_suite("relay-placement-geography",
                      {{"Distances are true at the poles and the date line", Distances},
                       {"Degrees in many spellings", Spellings},
                       {"Areas share the coordinates of their site", Areas},
                       {"Repairs keep the ground that a ring encloses", Repairs}});

} // namespace
