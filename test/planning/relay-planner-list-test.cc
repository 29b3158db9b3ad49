// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"
#include "relay-test-networks.h"

namespace ns3::relay
{
namespace
{

/// Answers every request with three relays, 100 m apart.
class FixedPlanner : public Planner
{
  public:
    Plan Place(const Site&, const LoadModel&, const PlanOptions&) const override
    {
        Plan plan;
        plan.deployment = MakeChain(3, 100, 1);
        return plan;
    }
};

void
OwnPlannerIsHeldToTheRequest(FileTestCase& test)
{
    RegisterPlanner("fixed", Create<FixedPlanner>());
    test.Equal(GetPlannerNames().back(), "fixed", "its name");
    test.Equal(GetStrategies().size(), 5, "the module's own");
    const Site site = MakeChain(3, 100, 1).site;
    PlanOptions options;
    options.planner = "fixed";
    const Plan plan = MakePlan(site, {}, options);
    test.Near(plan.tree.length, 300, 1e-9, "its hops stand for a tree");
    test.Near(plan.theoreticalLifetime, 1000, 1e-6, "the theoretical lifetime");

    const auto refuses = [&](const std::string& words, auto change) {
        Site otherSite = site;
        RadioProfile radio;
        PlanOptions other = options;
        change(otherSite, radio, other);
        test.Refuses([&] { MakePlan(otherSite, radio, other); }, {"fixed", words});
    };
    refuses("more than the budget", [](auto&, auto&, auto& asked) { asked.relays = 2; });
    refuses("lasts only", [](auto&, auto&, auto& asked) { asked.targetLifetime = 2000; });
    refuses("not survive", [](auto&, auto&, auto& asked) { asked.survive = 1; });
    refuses("no strategy", [](auto&, auto&, auto& asked) { asked.planner = "other"; });
    refuses("maximum range", [](auto&, auto& radio, auto&) { radio.maxRange = 99; });
    refuses("forbids", [](auto& at, auto&, auto&) { at.keepOut = {MakeBox(90, -9, 110, 9)}; });
    refuses("own relay", [](auto& at, auto&, auto&) { at.sources[0].position.y = 5; });

    for (const char* name : {"fixed", "max-lifetime", "all", "", "../up", "A,B"})
    {
        test.Refuses([&] { RegisterPlanner(name, Create<FixedPlanner>()); }, {"name"});
    }
}

FileTestSuite g_suite("relay-placement-planner-list",
                      {{"a user's planner is held to the request", OwnPlannerIsHeldToTheRequest}});

} // namespace
} // namespace ns3::relay
