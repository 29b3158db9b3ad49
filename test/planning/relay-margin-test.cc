// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"

namespace ns3::relay
{
namespace
{

double
GetLongestHop(const Deployment& deployment)
{
    double longest = 0;
    for (const Relay& relay : deployment.relays)
    {
        for (const Hop hop : {relay.next, relay.backup.value_or(relay.next)})
        {
            longest =
                std::max(longest, CalculateDistance(relay.position, GetPosition(deployment, hop)));
        }
    }
    return longest;
}

/// With a packet in ten minutes, every plan of a cc2420 lasts the same to within 0.1%.
constexpr double QUIET = 1.0 / 600;

PlanOptions
MakeOptionsForAYear()
{
    PlanOptions options;
    options.targetLifetime = 365.25 * 86400;
    return options;
}

void
LineHasEqualHops(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc2420");
    for (const double length : {70.0, 130.0, 333.0, 601.0, 1500.0})
    {
        const auto plan =
            PlanAndCheck(test, MakeSite({{length, 0, 0, QUIET}}), radio, MakeOptionsForAYear());
        const double hops = std::ceil(length / radio.maxRange);
        test.Equal(plan.deployment.relays.size(), hops, "the fewest relays");
        test.Near(GetLongestHop(plan.deployment), length / hops, 1e-3, "equal hops");
    }
}

void
BackupsGetMarginToo(FileTestCase& test)
{
    PlanOptions options = MakeOptionsForAYear();
    options.survive = 1;
    const auto plan =
        PlanAndCheck(test, MakeSite({{200, 0, 0, QUIET}}), LoadRadioProfile("cc2420"), options);
    test.Near(GetLongestHop(plan.deployment), 2 * 200.0 / 7, 1e-3, "two of seven equal hops");
}

/// The least longest hop of any tree with one junction, on a grid, and so many relays.
double
FindLeastLongestHop(const Site& site, size_t relays)
{
    double least = INFINITY;
    for (double x = 0; x <= 300; x += 0.5)
    {
        for (double y = -200; y <= 200; y += 0.5)
        {
            const Vector junction(x, y, 0);
            const double a = CalculateDistance(site.sources[0].position, junction);
            const double b = CalculateDistance(site.sources[1].position, junction);
            const double c = junction.GetLength();
            for (size_t i = 1; i + 2 <= relays; ++i)
            {
                for (size_t j = 1; i + j < relays; ++j)
                {
                    least = std::min(least, std::max({a / i, b / j, c / (relays - i - j)}));
                }
            }
        }
    }
    return least;
}

void
ForkAgainstBruteForce(FileTestCase& test)
{
    std::mt19937 random(11);
    for (int i = 0; i < 6; ++i)
    {
        const Site site = MakeSite({{Draw(random, 150, 300), Draw(random, 40, 200), 0, QUIET},
                                    {Draw(random, 150, 300), Draw(random, -200, -40), 0, QUIET}});
        const auto plan =
            PlanAndCheck(test, site, LoadRadioProfile("cc2420"), MakeOptionsForAYear());
        const double least = FindLeastLongestHop(site, plan.deployment.relays.size());
        test.Equal(GetLongestHop(plan.deployment) <= 1.003 * least, true, "the longest hop");
    }
}

void
SlowSourceIsNotLeftAtTheLimit(FileTestCase& test)
{
    // The busy source sets the lifetime, and the range alone sets the other's three relays.
    const Site site = MakeSite({{-400, 0, 0, 1}, {1200, 0, 0, 1e-5}});
    PlanOptions options;
    options.relays = 7;
    const auto plan = PlanAndCheck(test, site, {}, options);
    test.Near(GetLongestHop(plan.deployment), 400, 1e-3, "a third of 1200 m");
}

void
MarginCostsNoLifetime(FileTestCase& test)
{
    std::mt19937 random(12);
    const RadioProfile radio = LoadRadioProfile("cc2420");
    for (int i = 0; i < 8; ++i)
    {
        Site site = DrawSite(random, 3 + i, i % 2 == 0 ? 250 : 80);
        PlanOptions options = MakeOptions(Strategy::DIRECT_CONNECTION);
        options.loadModel = LoadModelKind::PROTOCOL;
        const double straight = GetLifetime(MakePlan(site, radio, options), radio, options);
        options.strategy = Strategy::MAX_LIFETIME;
        const auto plan = PlanAndCheck(test, site, radio, options);
        test.Equal(GetLifetime(plan, radio, options) >= 0.999 * straight, true, "never worse");

        site.keepOut = {MakeBox(10, -20, 40, 20)};
        options.survive = i % 4 < 2 ? 1 : 0;
        PlanAndCheck(test, site, radio, options);
    }
}

FileTestSuite g_suite("relay-placement-margin",
                      {{"A line has equal hops", LineHasEqualHops},
                       {"Backups get margin too", BackupsGetMarginToo},
                       {"A fork against brute force", ForkAgainstBruteForce},
                       {"A slow source is not left at the limit", SlowSourceIsNotLeftAtTheLimit},
                       {"Margin costs no lifetime, and breaks no rule", MarginCostsNoLifetime}});

} // namespace
} // namespace ns3::relay
