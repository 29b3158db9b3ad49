// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-benchmark-kits.h"

#include "relay-benchmark-common.h"

#include "ns3/relay-planner.h"
#include "ns3/relay-site-io.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr int SITES = 10; //!< Of each size

/// A relay costs 100, and each of its batteries so much more.
std::vector<Kit>
ListBatteries(const RadioProfile& radio, double each)
{
    std::vector<Kit> kits;
    for (const int cells : {1, 2, 4, 8})
    {
        kits.push_back({std::to_string(cells), 100 + each * cells, {}, {}, cells * radio.battery});
    }
    return kits;
}

std::vector<Kit>
ListAll(const RadioProfile& radio, double /* each */)
{
    return {{"plain", 100},
            {"battery", 130, {}, {}, 4 * radio.battery},
            {"antenna", 150, {}, radio.antennaGain + 3},
            {"panel", 200, {}, {}, {}, 5e-3}};
}

struct Setting
{
    const char* radio;
    const char* name; //!< Of its kits
    std::vector<Kit> (*list)(const RadioProfile&, double);
    double each;
    double rates;    //!< The factor on the sites' own
    double lifetime; //!< Seconds; 0 for that of the paper's budget with one battery
};

/// How the plans for some sites compare with those for one kit.
struct Comparison
{
    double saving{0}; //!< The sum of the shares
    double leastSaving{1};
    double mostSaving{0};
    double slowest{0}; //!< The time, over the mean for one kit

    void Add(Site site, const RadioProfile& radio, const Setting& setting)
    {
        for (Source& source : site.sources)
        {
            source.rate *= setting.rates;
        }
        PlanOptions options;
        options.targetLifetime =
            setting.lifetime > 0
                ? setting.lifetime
                : Evaluate(MakePlan(site, radio).deployment, {radio, options.loadModel}).lifetime;
        const std::vector<Kit> kits = setting.list(radio, setting.each);
        double cheapest = INFINITY;
        double seconds = 0;
        for (const Kit& kit : kits)
        {
            site.kits = {kit};
            const Plan alone = MakePlan(site, radio, options);
            cheapest = std::min(cheapest, GetPrice(alone.deployment));
            seconds += alone.planningSeconds / kits.size();
        }
        site.kits = kits;
        const Plan mixed = MakePlan(site, radio, options);
        const double share = 1 - GetPrice(mixed.deployment) / cheapest;
        saving += share;
        leastSaving = std::min(leastSaving, share);
        mostSaving = std::max(mostSaving, share);
        slowest = std::max(slowest, mixed.planningSeconds / seconds);
    }
};

} // namespace

bool
MeasureKits(const BenchmarkInput& input)
{
    constexpr double YEAR = 365.25 * 86400;
    const Setting settings[] = {{"paper", "batteries at 10", ListBatteries, 10, 1, 0},
                                {"paper", "batteries at 50", ListBatteries, 50, 1, 0},
                                {"first-order", "batteries at 50", ListBatteries, 50, 1, 0},
                                {"cc2538", "batteries at 10", ListBatteries, 10, 0.1, YEAR},
                                {"cc2538", "of four kinds", ListAll, 0, 0.1, YEAR}};
    std::printf("What mixing four kits saves on the best of them alone, in %%\n"
                "%-12s %-16s %7s %6s %6s %6s %18s\n",
                "radio",
                "kits",
                "sources",
                "mean",
                "least",
                "most",
                "time / one's, most");
    double leastSaving = 1;
    double slowest = 0;
    for (const Setting& setting : settings)
    {
        for (const uint32_t sources : {10, 25})
        {
            if (sources > input.sources)
            {
                continue;
            }
            Comparison all;
            for (int i = 0; i < SITES; ++i)
            {
                const std::string name = "m0" + std::to_string(sources) + "-" + std::to_string(i);
                all.Add(ReadSite(input.folder + "/sites/" + name + ".csv").site,
                        LoadRadioProfile(setting.radio),
                        setting);
            }
            std::printf("%-12s %-16s %7u %6.1f %6.1f %6.1f %18.1f\n",
                        setting.radio,
                        setting.name,
                        sources,
                        100 * all.saving / SITES,
                        100 * all.leastSaving,
                        100 * all.mostSaving,
                        all.slowest);
            std::fflush(stdout);
            leastSaving = std::min(leastSaving, all.leastSaving);
            slowest = std::max(slowest, all.slowest);
        }
    }
    const bool isMet = Judge("Never dearer than one kit alone", slowest > 0 && leastSaving >= 0);
    return Judge("At most four times as long as with one kit", slowest > 0 && slowest <= 4) &&
           isMet;
}

} // namespace ns3::relay
