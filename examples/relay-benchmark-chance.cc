// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-benchmark-chance.h"

#include "relay-benchmark-common.h"
#include "relay-chance.h"

#include "ns3/relay-planner.h"
#include "ns3/relay-site-io.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr double CHANCE = 0.95;
constexpr int SITES = 10; //!< Of each size

/// @return the fewest relays with which any fade margin, in steps of 0.5 dB, has the chance
size_t
CountForUniformMargin(const Site& site, RadioProfile radio, const PlanOptions& options)
{
    // Less would not do for ten links, even if each had 4 dB more than it asked for.
    constexpr double LEAST_MARGIN = 16;
    size_t fewest = MAX_RELAYS;
    radio.fadeMargin = LEAST_MARGIN;
    for (size_t relays = 0; relays <= fewest; radio.fadeMargin += 0.5)
    {
        radio.maxRange = radio.GetReach();
        const Deployment plan = MakePlan(site, radio, options).deployment;
        relays = plan.relays.size();
        fewest = GetChance(plan, radio) >= CHANCE ? std::min(fewest, relays) : fewest;
    }
    return fewest;
}

} // namespace

Site
ReadQuietSite(const BenchmarkInput& input, const std::string& name)
{
    Site site = ReadSite(input.folder + "/sites/" + name + ".csv").site;
    for (Source& source : site.sources)
    {
        source.rate = 1 / 600.0;
    }
    return site;
}

bool
MeasureChance(const BenchmarkInput& input)
{
    RadioProfile radio = LoadRadioProfile("cc1312");
    radio.shadowing = 8;
    bool isFewer = true;
    double slowest = 0;
    std::printf("Relays for a chance of 95%%\n%-8s %6s %8s %11s %8s %14s\n",
                "site",
                "plain",
                "uniform",
                "no backups",
                "backups",
                "time / plain");
    for (const uint32_t sources : {10, 25})
    {
        double bareSaving = 0;
        double saving = 0;
        for (int i = 0; i < SITES && sources <= input.sources; ++i)
        {
            const std::string name = "m0" + std::to_string(sources) + "-" + std::to_string(i);
            const Site site = ReadQuietSite(input, name);
            PlanOptions options;
            options.targetLifetime = 5 * 365.25 * 86400;
            const Plan plain = MakePlan(site, radio, options);
            const size_t uniform = CountForUniformMargin(site, radio, options);
            options.chance = CHANCE;
            const Plan best = MakePlan(site, radio, options);
            options.backups = false;
            const size_t bare = MakePlan(site, radio, options).deployment.relays.size();
            const size_t relays = best.deployment.relays.size();
            const double time = best.planningSeconds / plain.planningSeconds;
            std::printf("%-8s %6zu %8zu %11zu %8zu %14.2f\n",
                        name.c_str(),
                        plain.deployment.relays.size(),
                        uniform,
                        bare,
                        relays,
                        time);
            std::fflush(stdout);
            isFewer = isFewer && std::max(bare, relays) <= uniform;
            slowest = std::max(slowest, time);
            bareSaving += (1 - 1.0 * bare / uniform) / SITES;
            saving += (1 - 1.0 * relays / uniform) / SITES;
        }
        std::printf("With %u sources the mean saving is %.1f%% without backups, and %.1f%% with\n",
                    sources,
                    100 * bareSaving,
                    100 * saving);
    }
    const bool isMet = Judge("No more relays than the best uniform margin", isFewer && slowest > 0);
    return Judge("At most three times as long as without a chance", slowest > 0 && slowest <= 3) &&
           isMet;
}

} // namespace ns3::relay
