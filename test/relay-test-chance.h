// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TEST_CHANCE_H
#define RELAY_TEST_CHANCE_H

#include "relay-plan-checks.h"

// A plan's chance from its definition, for the profile's own distance law.

namespace ns3::relay
{

/// A relay's link to its next hop or its backup.
struct TestLink
{
    uint32_t from;
    Hop to;
    Vector start;
    Vector end;
    double margin; //!< dB
};

inline double
GetPhi(double z)
{
    return (1 + std::erf(z / std::sqrt(2))) / 2;
}

/// The dB to spare over so many metres, at the least power that gives what is wanted, or the most.
inline double
GetTestMargin(const RadioProfile& radio, double metres, double wanted)
{
    const double loss = 10 * radio.alpha * std::log10(std::max(metres, 1.0));
    const double top = radio.fadeMargin + 10 * radio.alpha * std::log10(radio.maxRange) - loss;
    double margin = std::min(wanted, top);
    for (const PowerLevel& level : radio.levels)
    {
        margin = level.dbm - radio.referenceLoss - loss - radio.sensitivity;
        if (margin >= wanted - 1e-6)
        {
            break;
        }
    }
    return margin;
}

inline std::vector<TestLink>
ListTestLinks(const Deployment& deployment, const RadioProfile& radio)
{
    std::vector<TestLink> links;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        for (const auto& hop : {std::optional(relay.next), relay.backup})
        {
            if (hop)
            {
                const Vector& end = GetPosition(deployment, *hop);
                links.push_back({i,
                                 *hop,
                                 relay.position,
                                 end,
                                 GetTestMargin(radio,
                                               CalculateDistance(relay.position, end),
                                               relay.wantedMargin.value_or(radio.fadeMargin))});
            }
        }
    }
    return links;
}

/// Whether every source has a way over the links that work.
inline bool
ConnectsAll(const Deployment& deployment,
            const std::vector<TestLink>& links,
            const std::vector<bool>& works)
{
    std::vector<bool> reaches(deployment.relays.size(), false);
    for (bool isGrowing = true; std::exchange(isGrowing, false);)
    {
        for (size_t i = 0; i < links.size(); ++i)
        {
            if (works[i] && !reaches[links[i].from] &&
                (links[i].to.toSink || reaches[links[i].to.index]))
            {
                isGrowing = reaches[links[i].from] = true;
            }
        }
    }
    return std::all_of(deployment.hosts.begin(), deployment.hosts.end(), [&](uint32_t host) {
        return reaches[host];
    });
}

/// The share of so many draws of the scatter in which that is so.
inline double
DrawChance(const Deployment& deployment, const RadioProfile& radio, int draws)
{
    const std::vector<TestLink> links = ListTestLinks(deployment, radio);
    std::vector<size_t> twins;
    for (const TestLink& link : links)
    {
        const auto twin = std::find_if(links.begin(), links.end(), [&link](const TestLink& other) {
            const auto apart = [&link](const Vector& start, const Vector& end) {
                return std::max(CalculateDistance(link.start, start),
                                CalculateDistance(link.end, end));
            };
            return std::min(apart(other.start, other.end), apart(other.end, other.start)) <=
                   0.1 * std::min(CalculateDistance(link.start, link.end),
                                  CalculateDistance(other.start, other.end));
        });
        twins.push_back(twin - links.begin());
    }
    std::mt19937 random(5);
    std::vector<double> luck(links.size());
    std::vector<double> chances;
    std::transform(
        links.begin(),
        links.end(),
        std::back_inserter(chances),
        [&radio](const TestLink& link) { return GetPhi(link.margin / radio.shadowing); });
    std::vector<bool> works(links.size());
    double successes = 0;
    for (int draw = 0; draw < draws; ++draw)
    {
        for (size_t i = 0; i < links.size(); ++i)
        {
            luck[i] = twins[i] < i ? luck[twins[i]] : Draw(random, 0, 1);
            works[i] = luck[i] < chances[i];
        }
        successes += ConnectsAll(deployment, links, works) ? 1 : 0;
    }
    return successes / draws;
}

} // namespace ns3::relay

#endif // RELAY_TEST_CHANCE_H
