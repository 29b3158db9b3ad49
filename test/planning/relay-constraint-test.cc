// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"
#include "relay-region.h"

#include "ns3/relay-failure.h"

using namespace ns3;
using namespace ns3::relay;

namespace
{

PlanOptions
WithRelays(std::optional<uint32_t> relays = std::nullopt)
{
    return MakeOptions(Strategy::MAX_LIFETIME, relays);
}

double
GetLongestHop(const Plan& plan)
{
    return std::pow(GetHottestLoad(plan.deployment), 0.25); // For a flow of 1
}

void
Rotation(FileTestCase& test)
{
    std::mt19937 random(1);
    const Site site = DrawSite(random, 8, 1500, 1000);
    Site turned = site;
    for (auto& source : turned.sources)
    {
        const auto [x, y, z] = source.position;
        source.position = Vector(2 * x - y + 2 * z, 2 * x + 2 * y - z, -x + 2 * y + 2 * z);
        source.position =
            Vector(source.position.x / 3, source.position.y / 3, source.position.z / 3);
    }
    PlanOptions options = WithRelays(80);
    options.effort = 1;
    test.Near(GetHottestLoad(PlanAndCheck(test, turned, {}, options).deployment) /
                  GetHottestLoad(PlanAndCheck(test, site, {}, options).deployment),
              1,
              0.005,
              "the same lifetime");
}

void
Lakes(FileTestCase& test)
{
    Site site = MakeSite({{1000, 0, 0, 1}});
    site.keepOut = {MakeBox(420, -5000, 480, 5000)};
    test.Near(GetLongestHop(PlanAndCheck(test, site, {}, WithRelays(10))),
              100,
              0.01,
              "a lake narrower than a hop costs nothing");

    // Five hops to its shore, one across and five more.
    site.keepOut = {MakeBox(400, -5000, 600, 5000)};
    const Plan across = PlanAndCheck(test, site, {}, WithRelays(11));
    test.Near(GetLongestHop(across), 200, 0.1, "a wider lake sets the hop, if it is too far round");
    test.Contains(across.notes.at(0), {"left out", "gap of 200 m"});

    PlanOptions lasting = WithRelays();
    lasting.targetLifetime = 1000;
    const size_t round = PlanAndCheck(test, site, {}, lasting).deployment.relays.size();
    test.Near(round, (2 * std::hypot(400, 5000) + 200) / 100, 2, "hops of 100 m must go round it");
    site.allowed = {MakeBox(-100, -100, 1100, 100)};
    test.Refuses([&] { MakePlan(site, {}, lasting); },
                 {"no plan was found", "'s1'", "gap of 200 m"});
    site.allowed.clear();

    // The way round by the corners is 2 * 500 + 200 m, so with 24 relays no hop need exceed 50 m.
    site.keepOut = {MakeBox(400, -300, 600, 300)};
    test.Near(GetLongestHop(PlanAndCheck(test, site, {}, WithRelays(24))),
              49.5,
              0.55,
              "going round beats jumping");
    test.Near(GetLongestHop(PlanAndCheck(test, site, {}, WithRelays(5))),
              200,
              0.1,
              "jumping beats going round");

    site.keepOut = {MakeBox(150, -800, 850, 800)};
    test.Equal(GetLongestHop(PlanAndCheck(test, site, {}, WithRelays(24))) < 100,
               true,
               "a lake wider than the range is gone round");

    site.keepOut = {MakeBox(300, -700, 1700, 700)};
    site.keepOut[0].holes = {MakeBox(950, -50, 1050, 50).outline};
    test.Refuses([&] { MakePlan(site, {}, WithRelays(100)); }, {"'s1' is cut off", "650 m"});
    site.sources.push_back({"buoy", Vector(600, 0, 0), 0.1});
    test.Equal(PlanAndCheck(test, site, {}, WithRelays()).deployment.relays.size() >= 3,
               true,
               "a source in the lake bridges it");
}

void
Heights(FileTestCase& test)
{
    // Down a shaft of 300 m and along a deck of 400 m, where the straight line is 500 m.
    Site site = MakeSite({{400, 0, 300, 1}});
    site.allowed = {MakeBox(-1, -1, 401, 1), MakeBox(399, -1, 401, 1)};
    site.allowed[0].minHeight = site.allowed[0].maxHeight = 0;
    site.allowed[1].minHeight = 0;
    site.allowed[1].maxHeight = 300;
    test.Near(GetLongestHop(PlanAndCheck(test, site, {}, WithRelays(14))),
              49.2,
              0.9,
              "hops along shaft and deck");

    site = MakeSite({{1000, 0, 20, 1}}, {Vector(0, 0, 20)});
    site.keepOut = {MakeBox(100, -5000, 900, 5000)};
    site.keepOut[0].maxHeight = 10;
    test.Near(GetLongestHop(PlanAndCheck(test, site, {}, WithRelays(10))),
              100,
              0.01,
              "over a low building");
}

void
Sinks(FileTestCase& test)
{
    const Site clusters =
        MakeSite({{1000, 0, 0, 1}, {50000, 500, 0, 1}}, {Vector(), Vector(50000, 0, 0)});
    test.Near(GetLongestHop(PlanAndCheck(test, clusters, {}, WithRelays(15))),
              100,
              0.01,
              "10 relays and 5");

    // The slow source is nearer to the second sink, but it is cheaper to join the fast one's chain.
    const Site joining =
        MakeSite({{2000, 0, 0, 1}, {1900, 100, 0, 0.1}}, {Vector(), Vector(1900, 2005, 0)});
    const auto relays = PlanAndCheck(test, joining, {}, WithRelays(25)).deployment.relays;
    test.Equal(std::count_if(relays.begin(),
                             relays.end(),
                             [](const Relay& relay) { return relay.next.toSink; }),
               1,
               "one sink serves both");

    std::mt19937 random(2);
    for (int trial = 0; trial < 4; ++trial)
    {
        Site site = DrawSite(random, 8);
        double before = INFINITY;
        for (const double spread : {1e5, 5.0, 2500.0, 0.0})
        {
            const double load =
                GetHottestLoad(PlanAndCheck(test, site, {}, WithRelays(100)).deployment);
            test.Equal(load <= before, true, "a further sink never hurts");
            before = load;
            site.sinks.insert(
                site.sinks.begin(),
                {"at " + std::to_string(spread),
                 Vector{Draw(random, -spread, spread), Draw(random, -spread, spread), 0}});
        }
    }
}

/// The lifetime after each failure, from a deployment that is rebuilt without the failed relay.
double
GetWorstLifetime(const Deployment& intact, const LoadModel& model)
{
    double worst = INFINITY;
    for (uint32_t failed = 0; failed < intact.relays.size(); ++failed)
    {
        Deployment after = intact;
        for (Relay& relay : after.relays)
        {
            relay.next = !relay.next.toSink && relay.next.index == failed ? relay.backup.value()
                                                                          : relay.next;
        }
        for (size_t source = 0; source < after.hosts.size(); ++source)
        {
            after.site.sources[source].rate *= after.hosts[source] == failed ? 0 : 1;
        }
        worst = std::min(worst, Evaluate(after, model).lifetime);
    }
    return worst;
}

void
Survival(FileTestCase& test)
{
    PlanOptions options = WithRelays(2);
    options.survive = 1;
    Site site = MakeSite({{1000, 0, 0, 1}});
    test.Equal(GetAdvisedRelays(site, {}, options), 4, "two hops must fit in one range");
    options.relays = 10;
    const Plan line = PlanAndCheck(test, site, {}, options);
    const LoadModel model({}, LoadModelKind::PAPER);
    test.Near(FindWorstFailure(line.deployment, model).value().lifetime,
              1000.0 / 16,
              1e-6,
              "a hop twice as long");
    test.Equal(FindWorstFailure(MakePlan(site, {}, WithRelays(10)).deployment, model).has_value(),
               false,
               "without backups");

    site.allowed = {MakeBox(-10, -10, 300, 10), MakeBox(700, -10, 1010, 10)};
    test.Near(GetLongestHop(PlanAndCheck(test, site, {}, options)),
              400,
              0.1,
              "twins on both shores");

    site.allowed = {MakeBox(-10, -10, 10, 10)};
    site.sources.push_back({"stone", Vector(500, 0, 0), 1});
    PlanAndCheck(test, site, {}, WithRelays(10));
    test.Refuses([&] { MakePlan(site, {}, options); }, {"cut off if one relay fails"});
}

/// A star-shaped polygon, perhaps with a hole and heights.
Area
DrawArea(std::mt19937& random, double size, bool withHeights)
{
    const Vector2D centre{Draw(random, -900, 900), Draw(random, -900, 900)};
    Area area;
    const int corners = 5 + random() % 6;
    for (int i = 0; i < corners; ++i)
    {
        const double radius = Draw(random, 0.4, 1) * size;
        area.outline.emplace_back(centre.x + radius * std::cos(2 * M_PI * i / corners),
                                  centre.y + radius * std::sin(2 * M_PI * i / corners));
    }
    if (random() % 3 == 0)
    {
        area.holes = {MakeBox(centre.x - size / 6,
                              centre.y - size / 6,
                              centre.x + size / 6,
                              centre.y + size / 6)
                          .outline};
    }
    if (withHeights)
    {
        area.minHeight = Draw(random, -100, 100);
        area.maxHeight = area.minHeight + Draw(random, 50, 200);
    }
    return area;
}

void
RandomSites(FileTestCase& test)
{
    std::mt19937 random(3);
    for (int trial = 0; trial < 24; ++trial)
    {
        const bool tall = trial % 3 == 0;
        Site site = DrawSite(random, 3 + trial % 5, 1000, tall ? 200 : 0);
        for (int i = 0; i < 3 + trial % 7; ++i)
        {
            site.keepOut.push_back(DrawArea(random, 200, tall && i % 2 == 0));
        }
        // Buildings that share walls, in an allowed area of two parts that touch.
        site.keepOut.insert(
            site.keepOut.end(),
            {MakeBox(100, 0, 200, 100), MakeBox(200, 0, 300, 100), MakeBox(100, 100, 300, 150)});
        if (trial % 4 == 0)
        {
            site.allowed = {MakeBox(-950, -950, 0, 950), MakeBox(0, -950, 950, 950)};
        }
        if (trial % 5 == 0)
        {
            site.sinks.push_back({"other", Vector(800, -700, 0)});
        }
        const RadioProfile radio = LoadRadioProfile(trial % 6 == 1 ? "first-order" : "paper");
        PlanOptions options = WithRelays();
        options.effort = 0.02;
        options.loadModel = LoadModelKind::PROTOCOL;
        options.survive = trial % 2;
        const Plan plan = PlanAndCheck(test, site, radio, options);
        test.Equal(FindMisplacedRelays(plan.deployment).size(), 0, "misplaced relays");
        if (options.survive > 0)
        {
            const LoadModel model(radio, options.loadModel);
            test.Near(FindWorstFailure(plan.deployment, model).value().lifetime /
                          GetWorstLifetime(plan.deployment, model),
                      1,
                      1e-9,
                      "the worst failure");
        }
        options.targetLifetime = GetLifetime(plan, radio, options) / 2;
        PlanAndCheck(test, site, radio, options);
    }
}

void
AreasAgainstRayCasting(FileTestCase& test)
{
    std::mt19937 random(4);
    int permitted = 0;
    for (int trial = 0; trial < 20; ++trial)
    {
        Site site;
        for (int i = 0; i < 2 * trial; ++i)
        {
            const bool allows = trial % 2 == 1 && i % 4 == 0;
            (allows ? site.allowed : site.keepOut)
                .push_back(DrawArea(random, allows ? 800 : 250, i % 3 == 0));
        }
        const AreaRule rule(site);
        for (int i = 0; i < 500; ++i)
        {
            const Vector point{Draw(random, -1500, 1500),
                               Draw(random, -1500, 1500),
                               Draw(random, -100, 200)};
            test.Equal(rule.Permits(point), IsPermitted(site, point), "a point");
            permitted += rule.Permits(point) ? 1 : 0;
        }
    }
    test.Equal(permitted > 2000 && permitted < 8000, true, "both answers are common");
}

void
MisplacedRelays(FileTestCase& test)
{
    Deployment deployment = MakePlan(MakeSite({{1000, 0, 0, 1}}), {}, WithRelays(10)).deployment;
    deployment.site.keepOut = {MakeBox(750, -1, 1100, 1)};
    test.Equal(FindMisplacedRelays(deployment).size(),
               2,
               "those at 800 and 900 m, but not the source's own");
    deployment.site.allowed = {MakeBox(150, -1, 1100, 1)};
    test.Equal(FindMisplacedRelays(deployment).size(), 3, "and that at 100 m");
}

FileTestSuite g_suite("relay-placement-constraint",
                      {{"Rotating a site", Rotation},
                       {"Lakes", Lakes},
                       {"Height ranges", Heights},
                       {"Several sinks", Sinks},
                       {"Survival", Survival},
                       {"Every constraint holds on random sites", RandomSites},
                       {"Areas against ray casting", AreasAgainstRayCasting},
                       {"Misplaced relays in a given plan", MisplacedRelays}});

} // namespace
