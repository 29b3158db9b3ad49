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
    test.Refuses([&] { Read(test, "lat,lon\n46,11\n", "0,0"); },
                 {"ReadOptions::sink", "in degrees"});
    test.Refuses([&] { Read(test, R"({"type":"Point","coordinates":[500,900]})"); },
                 {"ReadOptions::units=m"});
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
             {"[[0,0],[10,0],[10,10],[10.21,10.63],[10.07,10.21],[10.14,10.42],[10,10],[0,10]]",
              100,
              "spikes from 1 ring"},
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

AreaFile
ReadPoint(FileTestCase& test,
          const SiteFile& site,
          const std::string& centre,
          const std::string& properties)
{
    return ReadAreas(test.Write(R"({"type":"Feature","geometry":{"type":"Point","coordinates":[)" +
                                    centre + R"(]},"properties":{)" + properties + "}}",
                                "areas.geojson"),
                     site.site,
                     site.units);
}

void
Circles(FileTestCase& test)
{
    const SiteFile degrees = Read(test, "lat,lon\n67.21,11.313\n67.22,11.32\n");
    const SiteFile metres = Read(test, "x,y\n50,20\n500,500\n");
    const SiteFile feet = Read(test, "x (ft),y (ft)\n50,20\n500,500\n");
    for (const auto& [site, properties, radius] :
         std::vector<std::tuple<const SiteFile*, std::string, double>>{
             {&degrees, R"("radius":60)", 60},
             {&degrees, R"("Radius":"0.5 km")", 500},
             {&degrees, R"("radius_ft":100)", 30.48},
             {&degrees, R"("radiusInMeters":0.5)", 0.5},
             {&degrees, R"("radius":2,"radius_units":"km")", 2000},
             {&degrees, R"("diameter [m]":"90")", 45},
             {&degrees, R"("buffer_m":25,"rank":3)", 25},
             {&metres, R"("radius":10)", 10},
             {&feet, R"("radius":100)", 30.48},
             {&feet, R"("radius_m":100)", 100}})
    {
        const auto ring =
            ReadPoint(test, *site, site == &degrees ? "11.313,67.21" : "50,20", properties)
                .areas.at(0)
                .outline;
        const Vector& centre = site->site.sources[0].position;
        for (size_t i = 0; i < ring.size(); ++i)
        {
            const Vector2D a = ring[i] - Vector2D(centre.x, centre.y);
            const Vector2D b = ring[(i + 1) % ring.size()] - Vector2D(centre.x, centre.y);
            test.Equal(std::abs(a.x * b.y - a.y * b.x) / (b - a).GetLength() >= radius,
                       true,
                       "an edge cuts the circle of " + properties);
            test.Near(a.GetLength(), radius, 0.011 + 2e-4 * radius, properties);
        }
    }
    for (const char* properties : {R"("radius":0.0005)",
                                   R"("radius_deg":2)",
                                   R"("radius":"wide")",
                                   R"("radius":-5)",
                                   R"("radius":5,"diameter":50)"})
    {
        test.Refuses([&] { ReadPoint(test, degrees, "11.313,67.21", properties); },
                     {"feature 1", R"("radius": "60 m")"});
    }
    test.Refuses([&] { ReadPoint(test, metres, "11.313,67.21", R"("radius":60)"); },
                 {"look like degrees"});
    test.Refuses([&] { ReadPoint(test, metres, "50,20", ""); }, {"no polygons", "'radius'"});
    test.Contains(
        ReadAreas(test.Write(R"({"features":[{"type":"Circle","coordinates":[9,9],"radius":5},
        {"properties":{"name":"oak"},"geometry":{"type":"Point","coordinates":[1,1]}},
        {"properties":{"name":"road"},"geometry":{"type":"LineString","coordinates":[[0,0],[9,9]]}},
        {"geometry":null}]})"),
                  metres.site)
            .description,
        {"1 circle",
         "1 point with no radius: 'oak'",
         "1 line with no width: 'road'",
         "no geometry: 'feature 4'"});
}

void
MapTags(FileTestCase& test)
{
    const SiteFile site = Read(test, "x,y,z\n0,0,810\n500,500,820\n");
    const auto read = [&](const std::string& properties) {
        return ReadPolygon(test, site, "[[0,0],[100,0],[0,100]]", "{" + properties + "}");
    };
    for (const char* tags : {R"("maxheight":"2.1")",
                             R"("maxheight":"default")",
                             R"("maxheight":"7'6\"")",
                             R"("min_height":3,"height":9)",
                             R"("min_height":3,"maxheight":2.5)",
                             R"("MAX_HEIGHT":12)",
                             R"("building":"yes","min_height":3,"max_height":9)"})
    {
        const AreaFile file = read(tags);
        test.Equal(std::isinf(file.areas.at(0).minHeight) && std::isinf(file.areas.at(0).maxHeight),
                   true,
                   tags);
        test.Contains(file.description, {"ignored the map's"});
    }
    for (const char* range : {R"("building":"yes","maxHeight":815)",
                              R"("max_height":815)",
                              R"("minheight":800,"maxheight":815)",
                              R"("ZMAX":815)"})
    {
        const AreaFile file = read(range);
        test.Equal(file.areas.at(0).maxHeight, 815, range);
        test.Equal(file.description.find("warning"), std::string::npos, range);
    }
    test.Contains(read(R"("name":"shed","maxHeight":9)").description,
                  {"warning: 'shed' lies wholly below"});
    test.Contains(read(R"("minZ":900)").description, {"warning: 'polygon 1' lies wholly above"});
}

void
NearCorners(FileTestCase& test)
{
    const SiteFile site = Read(test, "lat,lon\n45.2011,13.4011\n");
    const std::vector<Vector2D> corners{{13.4019, 45.2016},
                                        {13.4019, 45.2013},
                                        {13.4016, 45.2014},
                                        {13.4015, 45.2016}};
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial)
    {
        const double noise = std::pow(10, -14 + trial % 8);
        const auto shake = [&](double value) {
            return FormatExact(value + noise * (random() / 0x1p31 - 1));
        };
        std::string ring;
        for (size_t i = 0; i <= corners.size(); ++i)
        {
            for (size_t copies = 1 + random() % 3; copies > 0; --copies)
            {
                ring += (ring.empty() ? "[[" : ",[") + shake(corners[i % 4].x) + "," +
                        shake(corners[i % 4].y) + "]";
            }
        }
        // 8.5e-8 square degrees, each of 78.57 by 111.14 km
        test.Near(GetArea(ReadPolygon(test, site, ring + "]").areas), 742.2, 1.5, ring);
    }
}

FileTestSuite g_suite("relay-placement-geography",
                      {{"Distances are true at the poles and the date line", Distances},
                       {"Degrees in many spellings", Spellings},
                       {"Areas share the coordinates of their site", Areas},
                       {"Repairs keep the ground that a ring encloses", Repairs},
                       {"A circle's polygon covers it, and little more", Circles},
                       {"Map tags are not heights", MapTags},
                       {"Corners that repeat but for rounding", NearCorners}});

} // namespace
