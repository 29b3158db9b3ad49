// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-diffraction.h"
#include "relay-landscape.h"
#include "relay-test-ground.h"

#include "ns3/relay-site-io.h"

namespace ns3::relay
{
namespace
{

const RadioProfile&
GetRadio()
{
    static const RadioProfile radio = LoadRadioProfile("cc1312");
    return radio;
}

Landscape
OnTheLevel(const std::vector<Obstacle>& obstacles)
{
    return {Terrain::MakeLevel({-3000, -3000}, {3000, 3000}), obstacles, GetRadio()};
}

void
PassagesAreThoseOfEveryPoint(FileTestCase& test)
{
    std::mt19937 random(1);
    std::vector<Obstacle> obstacles;
    for (int i = 0; i < 40; ++i)
    {
        // Stars, some of many corners and some with a hole. Its height tells each from the others.
        Obstacle& star = obstacles.emplace_back(Obstacle{{}, i + 1.0});
        const Vector2D centre(Draw(random, -500, 500), Draw(random, -500, 500));
        const int corners = i % 4 == 0 ? 200 : 7;
        for (int corner = 0; corner < corners; ++corner)
        {
            const double radius = Draw(random, 30, 120);
            const double angle = 2 * M_PI * corner / corners;
            star.area.outline.push_back(
                centre + Vector2D(radius * std::cos(angle), radius * std::sin(angle)));
        }
        star.area.holes.assign(
            i % 2,
            MakeBox(centre.x - 10, centre.y - 10, centre.x + 10, centre.y + 10).outline);
    }
    const ObstacleIndex index(obstacles);
    int inside = 0;
    for (int way = 0; way < 200; ++way)
    {
        const Vector from(Draw(random, -900, 900), Draw(random, -900, 900), 0);
        const Vector to(way % 10 == 0 ? from.x : Draw(random, -900, 900),
                        way % 10 == 1 ? from.y : Draw(random, -900, 900),
                        0);
        std::vector<Passage> passages;
        index.Trace(from, to, [&](const Passage& passage) {
            passages.push_back(passage);
            return true;
        });
        for (int point = 0; point < 20; ++point)
        {
            const double share = Draw(random, 0, 1);
            const Vector at(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y), 0);
            for (const Obstacle& star : obstacles)
            {
                const auto holds = [&](const Passage& passage) {
                    return passage.height == star.height && passage.enter < share &&
                           share < passage.leave;
                };
                const int count = std::count_if(passages.begin(), passages.end(), holds);
                test.Equal(count, IsInside(star.area, at) ? 1 : 0, "way " + std::to_string(way));
                inside += count;
            }
        }
    }
    test.Equal(inside > 500, true, "many points were within");
}

void
AThinBuildingIsAKnifeEdge(FileTestCase& test)
{
    // So high up, the ground costs nothing.
    const Landscape landscape = OnTheLevel({{MakeBox(99.995, -50, 100.005, 50), 60}});
    const double nu = 10 * std::sqrt(2 * 868e6 / 2.998e8 * (1 / 100.0 + 1 / 300.0));
    const double edge = GetKnifeEdgeLoss(nu);
    const LossParts parts = landscape.Measure({0, 0, 50}, {400, 0, 50});
    test.Near(parts.diffraction, edge + (1 - std::exp(-edge / 6)) * 10.008, 0.01, "by Bullington");
    test.Near(parts.GetTotal(),
              20 * std::log10(400 * 868.0) - 27.55 + parts.diffraction,
              1e-9,
              "in all");
    const double law = 31.2 + 25 * std::log10(400);
    test.Near(landscape.Measure({0, 0, 80}, {400, 0, 80}).GetTotal(), law, 1e-9, "over it");
    test.Near(landscape.Measure({0, 60, 2}, {2900, 60, 2}).GetTotal(),
              31.2 + 25 * std::log10(2900),
              1e-9,
              "past it, however far");
}

void
AWoodCostsTheWayBelowItsCanopy(FileTestCase& test)
{
    const auto cost = [](double depth) { return 26.5 * (1 - std::exp(-depth * 0.17 / 26.5)); };
    const Obstacle wood{MakeBox(100, -50, 200, 50), 12, true};
    const auto measure = [](const std::vector<Obstacle>& woods, double first, double last) {
        return OnTheLevel(woods).Measure({0, 0, first}, {400, 0, last}).woods;
    };
    test.Near(measure({wood}, 2, 2), cost(100), 1e-9, "through it");
    test.Near(measure({wood}, 13, 13), 0, 0, "above it");
    // This ray is at 12 m after 160 m.
    test.Near(measure({wood}, 2, 27), cost(60 * std::hypot(400, 25) / 400), 1e-9, "out of its top");
    test.Near(measure({wood, {MakeBox(150, -50, 250, 50), 12, true}}, 2, 2),
              cost(150),
              1e-9,
              "two that overlap count once");
    const auto valley = MakeTerrain([](double x, double) { return std::abs(x) / 5; }, 400, 10);
    // The ground is 12 m below this ray where it is 30 m high.
    test.Near(Landscape(valley, {{MakeBox(-300, -50, 300, 50), 12, true}}, GetRadio())
                  .Measure({-200, 0, 42}, {200, 0, 42})
                  .woods,
              cost(100),
              1e-6,
              "over a valley");
}

void
AnAntennaIndoorsPaysForTheWall(FileTestCase& test)
{
    const Landscape landscape =
        OnTheLevel({{MakeBox(-20, -20, 20, 20), 10}, {MakeBox(80, -20, 120, 20), 10}});
    const auto getExtra = [&](const Vector& from, const Vector& to) {
        return landscape.Measure(from, to).GetTotal() - GetRadio().GetLoss(from, to);
    };
    // P.2109's three terms are 12.42, 9.28 and -3 dB at 868 MHz.
    const double wall = 10 * std::log10(17.44 + 8.48 + 0.50);
    test.Near(getExtra({0, 0, 2}, {50, 0, 2}), wall, 0.01, "out of one");
    test.Near(getExtra({0, 0, 2}, {100, 0, 2}), 2 * wall, 0.02, "from one into another");
    test.Near(getExtra({-15, 0, 2}, {15, 0, 2}), 0, 1e-9, "within one");
    test.Near(getExtra({0, 0, 14}, {100, 0, 14}), 0, 1e-9, "from roof to roof");
    test.Near(getExtra({0, 0, 2}, {0, 0, 14}), wall, 0.01, "up to its own roof");
}

void
GivingUpEarlyChangesNoAnswer(FileTestCase& test)
{
    std::mt19937 random(2);
    std::vector<Obstacle> obstacles;
    for (int i = 0; i < 150; ++i)
    {
        const Vector2D at(Draw(random, -600, 600), Draw(random, -600, 600));
        obstacles.push_back(
            {MakeBox(at.x, at.y, at.x + 60, at.y + 40), Draw(random, 3, 20), i % 5 == 0});
    }
    const auto terrain = MakeTerrain(DrawHills(random), 800, 20);
    const GroundLoss loss(terrain, GetRadio(), obstacles);
    int within = 0;
    for (int i = 0; i < 2000; ++i)
    {
        std::array<Vector, 2> ends;
        for (Vector& end : ends)
        {
            end = {Draw(random, -400, 400), Draw(random, -400, 400), 0};
            end.z = terrain->GetHeight(end) + Draw(random, 1, 15);
        }
        const double exact = loss.GetLinkLoss(ends[0], ends[1], INFINITY);
        test.Near(loss.GetLoss(ends[1], ends[0]), exact, 1e-6, "both ways");
        test.Near(loss.GetLinkLoss(ends[0], ends[1], exact + 0.01),
                  exact,
                  0,
                  "just within a limit");
        within += exact < 115 ? 1 : 0;
    }
    test.Equal(within > 100 && within < 1900, true, "there are links of both kinds");
}

void
ThePlannerGoesRoundOrOver(FileTestCase& test)
{
    Site site = MakeSite({{300, 0, 0, 0.001}}, {{0, 0, 0}});
    site.obstacles = {{MakeBox(100, -100, 200, 100), 30}};
    RadioProfile radio = GetRadio();
    PlanOptions options;
    options.targetLifetime = 86400;
    options.effort = 0.05;
    test.Refuses([&] { MakePlan(site, radio, options); }, {"MakeLevel"});
    PutOnTerrain(Terrain::MakeLevel({-300, -400}, {600, 400}), site, radio);
    const Deployment round = MakePlan(site, radio, options).deployment;
    test.Equal(round.relays.size(), 2U, "one further relay");
    for (const Relay& relay : round.relays)
    {
        test.Equal(IsInside(site.obstacles[0].area, relay.position), false, "outdoors");
    }
    site.candidates = {{"cellar", {150, 50, 0}, 1}, {"roof", {150, 0, 0}, 50}};
    site.obstacles.push_back({MakeBox(30, -100, 40, 100), 8});
    PutOnTerrain(site.terrain, site, radio);
    const Deployment over = MakePlan(site, radio, options).deployment;
    test.Equal(GetName(over, over.relays[over.hosts[0]].next), "roof", "over it");
    site.obstacles[0].height = -1;
    test.Refuses([&] { Validate(site); }, {"obstacle 1", "height"});
}

void
RelaysGoIndoorsOnlyIfTheyMust(FileTestCase& test)
{
    // Through a wall, this radio reaches 417 m.
    for (const double depth : {300, 600})
    {
        Site site = MakeSite({{0, 0, 0, 0.001}}, {{1500, 0, 0}});
        site.obstacles = {{MakeBox(-depth, -depth, depth, depth), 10}};
        RadioProfile radio = GetRadio();
        PutOnTerrain(Terrain::MakeLevel({-900, -900}, {1800, 900}), site, radio);
        PlanOptions options;
        options.targetLifetime = 86400;
        options.effort = 0.05;
        const std::vector<Relay> relays = MakePlan(site, radio, options).deployment.relays;
        const auto isIndoors = [&site](const Relay& relay) {
            return IsInside(site.obstacles[0].area, relay.position);
        };
        test.Equal(std::count_if(relays.begin(), relays.end(), isIndoors),
                   depth > 417 ? 2 : 1,
                   "indoors");
    }
}

void
MapTagsAreUnderstood(FileTestCase& test)
{
    const auto read = [&test](const std::string& properties) {
        const std::string path = test.Write(
            R"({"type":"Feature","properties":{)" + properties +
                R"(},"geometry":{"type":"Polygon","coordinates":[[[0,0],[40,0],[40,40],[0,0]]]}})",
            "obstacles.geojson");
        return ReadObstacles(path, MakeSite({{300, 0, 0, 1}}, {{0, 0, 0}}));
    };
    for (const auto& [properties, height, isWood] :
         std::vector<std::tuple<std::string, double, bool>>{
             {R"("kind":"wood","height":22)", 22, true},
             {R"("kind":"Building","height":"30 ft")", 9.144, false},
             {R"("building":"yes","height":"12,5 m","min_height":"4")", 12.5, false},
             {R"("building":"house","height":"20'6\"")", 6.2484, false},
             {R"("building":"yes","amenity":"school","building:levels":"4")", 12, false},
             {R"("building":"yes","height":"tall")", 8, false},
             {R"("other_tags":"\"building\"=>\"yes\",\"height\"=>\"17\"")", 17, false},
             {R"("natural":"wood")", 15, true},
             {R"("landuse":"forest","building":"no")", 15, true},
             {R"("type":"university")", 8, false}})
    {
        const Obstacle obstacle = read(properties).obstacles.at(0);
        test.Near(obstacle.height, height, 1e-9, properties);
        test.Equal(obstacle.isWood, isWood, properties);
    }
    test.Contains(read("").description, {"no kind for a building", "no height to be 8 m"});
    test.Refuses([&] { read(R"("natural":"water")"); },
                 {"no building and no wood", "natural=water"});
    test.Refuses([&] { read(R"("kind":"lake")"); }, {"feature 1", "'lake'", "building or wood"});
    test.Refuses([&] { read(R"("kind":"wood","height":-3)"); }, {"feature 1", "'-3'"});
}

FileTestSuite g_suite("relay-placement-obstacles",
                      {{"passages are those of every point", PassagesAreThoseOfEveryPoint},
                       {"a thin building is a knife edge", AThinBuildingIsAKnifeEdge},
                       {"a wood costs the way below its canopy", AWoodCostsTheWayBelowItsCanopy},
                       {"an antenna indoors pays for the wall", AnAntennaIndoorsPaysForTheWall},
                       {"giving up early changes no answer", GivingUpEarlyChangesNoAnswer},
                       {"the planner goes round or over", ThePlannerGoesRoundOrOver},
                       {"relays go indoors only if they must", RelaysGoIndoorsOnlyIfTheyMust},
                       {"map tags are understood", MapTagsAreUnderstood}});

} // namespace

} // namespace ns3::relay
