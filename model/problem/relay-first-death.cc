// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-first-death.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double SURE = 5;             //!< Standard deviations that luck is taken never to exceed
constexpr double LEAST_SHARED = 0.003; //!< Of a variance; less is taken to be a relay's own
constexpr int STEPS = 48;              //!< Of the integral over time

/// Gauss and Hermite's rule for the mean over a standard normal: five places, and their weights
constexpr std::array<std::pair<double, double>, 5> NORMAL_RULE{
    {{-2.8569700138728, 0.0112574113277},
     {-1.3556261799743, 0.2220759220056},
     {0, 0.5333333333333},
     {1.3556261799743, 0.2220759220056},
     {2.8569700138728, 0.0112574113277}}};

/// Leave as shared only what each relay of a chain has in common with the others, on average.
void
ShareWithinChains(std::vector<Wear>& wears)
{
    std::stable_sort(wears.begin(), wears.end(), [](const Wear& a, const Wear& b) {
        return a.chain < b.chain;
    });
    for (auto first = wears.begin(); first != wears.end();)
    {
        auto end = first;
        double sum = 0;
        for (; end != wears.end() && end->chain == first->chain; ++end)
        {
            sum += end->sharedVariance / (end->speed * end->speed);
        }
        for (const double mean = sum / (end - first); first != end; ++first)
        {
            const double own =
                std::max(0.0, first->sharedVariance - mean * first->speed * first->speed);
            first->ownVariance += own;
            first->sharedVariance -= own;
        }
    }
}

/// @return the standard deviations by which a relay is short of empty at a time
double
GetReserve(const Wear& wear, double time)
{
    const double spent = wear.speed * time - wear.lag;
    if (spent <= 0)
    {
        return INFINITY;
    }
    // A sum of attempts is skewed as a gamma distribution is, whose cube root is nearly normal.
    const double variance = (wear.ownVariance + wear.sharedVariance) / (9 * wear.speed * spent);
    return (std::cbrt(1 / spent) - 1 + variance) / std::sqrt(variance);
}

/// @return the chance that no relay is empty at a time
double
GetSurvival(const std::vector<Wear>& wears, double time)
{
    double survival = 1;
    for (auto wear = wears.begin(); wear != wears.end() && survival > 1e-9;)
    {
        // Chains are independent, and so are the relays of one once their shared luck is given.
        auto given = NORMAL_RULE;
        for (const uint32_t chain = wear->chain; wear != wears.end() && wear->chain == chain;
             ++wear)
        {
            const double reserve = GetReserve(*wear, time);
            const double shared = wear->sharedVariance / (wear->ownVariance + wear->sharedVariance);
            if (reserve < SURE && shared < LEAST_SHARED)
            {
                survival *= std::erfc(-reserve / M_SQRT2) / 2;
            }
            else if (reserve < SURE)
            {
                const double pull = std::sqrt(shared);
                const double scale = std::sqrt(2 * std::max(1 - shared, 1e-12));
                for (auto& [luck, chance] : given)
                {
                    chance *= std::erfc((pull * luck - reserve) / scale) / 2;
                }
            }
        }
        double sum = 0;
        for (const auto& [luck, chance] : given)
        {
            sum += chance;
        }
        survival *= sum;
    }
    return survival;
}

} // namespace

double
ExpectFirstDeath(std::vector<Wear> wears)
{
    ShareWithinChains(wears);
    double steady = INFINITY;
    double earliest = INFINITY;
    double latest = INFINITY;
    for (Wear& wear : wears)
    {
        wear.ownVariance = std::max(wear.ownVariance, 1e-18 * wear.speed); // Never a division by 0
        const double luck = SURE * std::sqrt((wear.ownVariance + wear.sharedVariance) / wear.speed);
        steady = std::min(steady, 1 / wear.speed);
        earliest = std::min(earliest, (wear.lag + std::exp(-luck)) / wear.speed);
        latest = std::min(latest, (wear.lag + 1 + luck) / wear.speed);
    }
    if (!(earliest < steady))
    {
        return steady;
    }
    // The mean of a time is the integral of the chance that it has not come.
    const double step = (latest - earliest) / STEPS;
    double mean = earliest;
    double survival = 1;
    for (int i = 0; i < STEPS && survival > 1e-9; ++i)
    {
        survival = GetSurvival(wears, earliest + (i + 0.5) * step);
        mean += survival * step;
    }
    return std::min(mean, steady);
}

} // namespace ns3::relay
