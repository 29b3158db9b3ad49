// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TEST_MIXES_H
#define RELAY_TEST_MIXES_H

#include "relay-plan-checks.h"

namespace ns3::relay
{

/// A small request with a random mix of the planner's features.
struct Mix
{
    Site site;
    RadioProfile radio;
    PlanOptions options;
    std::string name; //!< Its seed and features, for messages
};

/// @return a mix, whose options have neither a budget nor a target
inline Mix
DrawMix(uint32_t seed)
{
    std::mt19937 random(seed);
    // The radio and the kind of site go round, so that a few seeds meet every pair of them.
    const auto [profile, access] =
        std::array<std::pair<const char*, const char*>, 5>{{{"paper", "slotted"},
                                                            {"nrf52840", "tsch"},
                                                            {"first-order", "csma"},
                                                            {"cc1312", "tsch"},
                                                            {"cc2420", "slotted"}}}[seed % 5];
    const std::string kind = std::array{"open", "candidates", "area"}[seed % 3];
    Mix mix{{}, LoadRadioProfile(profile), {}, std::to_string(seed) + " " + profile + " " + kind};
    RadioProfile& radio = mix.radio;
    radio.access = access;
    radio.dutyCycle = std::string(profile) == "cc2420" ? 1e-3 : radio.dutyCycle;
    const double reach = radio.maxRange * Draw(random, 0.8, 1.6);
    const auto drawPoint = [&] {
        return Vector{Draw(random, -reach, reach), Draw(random, -reach, reach), 0};
    };
    const auto happens = [&](double chance, const char* feature) {
        const bool does = Draw(random, 0, 1) < chance;
        mix.name += does ? std::string(" ") + feature : "";
        return does;
    };
    Site& site = mix.site;
    site = DrawSite(random, 2 + random() % 4, reach);
    for (Source& source : site.sources)
    {
        source.rate /= radio.access == "tsch" ? 30 : 1;
    }
    if (happens(0.4, "sinks"))
    {
        site.sinks.push_back({"second", drawPoint()});
    }
    if (happens(0.4, "supplies"))
    {
        site.sources[0].supply = radio.battery / 2;
        site.sources[1].supply = happens(0.5, "mains") ? MAINS : 3 * radio.battery;
    }
    mix.options.survive = happens(0.35, "survival") ? 1 : 0;
    mix.options.lossRate = happens(0.25, "loss") ? 0.1 : 0;
    if (kind == "area")
    {
        const double x = Draw(random, 0.05, 0.4) * reach;
        site.keepOut = {MakeBox(x, -reach / 2, x + 0.3 * radio.maxRange, reach / 2)};
    }
    while (kind == "candidates" && site.candidates.size() < 80)
    {
        site.candidates.push_back({"p" + std::to_string(site.candidates.size()), drawPoint()});
    }
    return mix;
}

/// @return the fewest relays with which the planner connects a mix's site
inline uint32_t
CountFewestRelays(const Mix& mix)
{
    PlanOptions options = mix.options;
    options.relays = 1;
    return GetAdvisedRelays(mix.site, mix.radio, options);
}

} // namespace ns3::relay

#endif // RELAY_TEST_MIXES_H
