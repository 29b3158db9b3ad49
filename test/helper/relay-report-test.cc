// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-file-test-case.h"

#include "ns3/relay-report.h"

using namespace ns3;
using namespace ns3::relay;

namespace
{

/// @return a chain of two relays, whose figures are easy to check by hand
Result
MakeResult(const std::string& name)
{
    Result result;
    result.strategy = name + "strategy";
    result.notes = {name + "note"};
    result.radio.name = name + "radio";
    result.radio.battery = 7200;
    Deployment& deployment = result.plan.deployment;
    deployment.site.sources = {{name + "source", Vector(300, 0, 0), 2}};
    deployment.site.sinks = {{name + "sink", Vector()}};
    deployment.relays = {{name + "far", Vector(300, 0, 0), {false, 1}, Hop{true, 0}},
                         {name + "near", Vector(100, 0, 0), {true, 0}, {}}};
    deployment.hosts = {0};
    result.predicted = {{2, 2}, {200, 100}, {4, 1}, 0, 1800, 5400, 1};
    result.numerical = result.predicted;
    result.numerical.lifetime = 2400;
    return result;
}

void
Figures(FileTestCase& test)
{
    Result result = MakeResult("");
    result.unprotectedLifetime = 3600;
    result.worstFailure = Failure{1, 900};
    test.Contains(FormatReport({"title", {}}, {result}),
                  {"<h1>With 1 relay beyond",
                   "lasts about 30 min (predicted)",
                   "predicted, not simulated",
                   "Relay far sets the limit. It sends 2 packets a second over 200 m to near",
                   "<td>40 min</td>",
                   "<td>2 h</td><td>75.0%</td>",
                   "no relay fails; 50.0% of unprotected",
                   "that of near; 25.0% of unprotected",
                   "class=\"backups\""});

    SimulationResult& run = result.simulated.emplace();
    run.lifetime = 1500;
    run.firstDepleted = 1;
    run.energyLeft = {720, 0};
    run.hottest.sending = 1800;
    run.hottest.idle = 5400;
    test.Contains(FormatReport({"title", {}}, {result}),
                  {"lasts 25 min (simulated)",
                   "near dies first",
                   "limited by idle listening and sleep: 75.0%",
                   "<td>30 min</td><td>10.0%</td>"});
    run.extrapolated = true;
    run.lifetimeInterval = Interval{1440, 1560};
    test.Contains(FormatReport({"title", {}}, {result}),
                  {"lasts about 25 min (extrapolated)", "95% interval 24 min to 26 min"});
    test.Contains(FormatMapSvg(result), {"lifetime 25 min (extrapolated)"});
    test.Contains(FormatReport({"title", {}}, {MakeResult("best-"), result}),
                  {"lasts about 30 min",
                   "best-strategy, the longest-lived",
                   "<td>25 min (extrapolated)</td>",
                   "<td>83.3%</td>"});
}

void
HostileNames(FileTestCase& test)
{
    const std::string name = "<x>\"&\x01";
    Result result = MakeResult(name);
    result.worstFailure = Failure{1, 900};
    const ReportHeading heading{name, {name}};
    for (const auto& page :
         {FormatReport(heading, {result}),
          FormatReport(heading, {result, result}),
          FormatMapSvg(result),
          FormatSweepPage(heading, {{name, "<svg><x></x></svg>"}}, {{name}, {name}})})
    {
        test.Contains(page, {"&lt;x&gt;&quot;&amp;"});
        test.Equal(page.find("<x>"), std::string::npos, "a raw name");
        test.Equal(page.find('\x01'), std::string::npos, "a character that XML forbids");
    }
}

void
DegenerateSites(FileTestCase& test)
{
    // All in one place, or on one vertical line, with nothing spent.
    for (const double height : {0.0, 50.0})
    {
        Result result = MakeResult("");
        Deployment& deployment = result.plan.deployment;
        deployment.site.sources[0].position = deployment.relays[0].position = Vector(0, 0, height);
        deployment.relays[1].position = Vector();
        result.predicted = result.numerical = {{0, 0}, {height, 0}, {0, 0}, 0, INFINITY, 14400, 0};
        const std::string svg = FormatMapSvg(result);
        test.Equal(svg.find("From the side") != std::string::npos, height > 0, "a side view");
        const std::string page = FormatReport({"title", {}}, {result});
        test.Contains(page, {"the network never runs out"});
        for (const char* fault : {"nan", "inf"})
        {
            test.Equal((page + svg).find(fault), std::string::npos, fault);
        }
    }
}

FileTestSuite g_suite("relay-placement-report",
                      {{"The page states the figures of its result", Figures},
                       {"Names stay text", HostileNames},
                       {"Sites with no extent and no drain", DegenerateSites}});

} // namespace
