// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_POLISH_H
#define RELAY_POLISH_H

#include "relay-local-search.h"
#include "relay-search.h"

namespace ns3::relay
{

/// A solution, and what it really gives.
struct JudgedSolution
{
    /// Judge a solution, and renew from that what it holds fixed.
    explicit JudgedSolution(Solution judged);

    /// @return it as a plan
    JudgedPlan ToPlan() const;

    /// @return the greatest drain, as the solution reckons it, that would really last so long
    double GetDrainFor(double lifetime) const;

    /// @return the same, though it be less than the solution has
    double GetDrainLimit(double lifetime) const;

    Solution solution;
    Verdict verdict;
};

constexpr double NOTABLE_GAIN = 1e-3; //!< Of a lifetime: the least that a search tries for

/// @return the drain at which a solution's traffic would leave it so much more life
double GetLowerDrain(const Solution& solution, double gain);

/// @return whether a solution is notably better than another, by its own reckoning
bool Gains(const Solution& solution, const Solution& before);

/**
 * Allow a few relays too many for a little more life, and then anneal them away again. Every way to
 * a better plan may lead through one that is over the budget, or whose hottest relay is no better.
 *
 * @param work of a try, roughly in nanoseconds; that of a few is spent
 * @return the better solutions that it could not bring within the budget
 */
std::vector<Solution> Overshoot(JudgedSolution& best,
                                const Places& places,
                                uint32_t budget,
                                double work,
                                SearchRandom& random);

/// With power levels, one level on one hop is often worth less than this fraction of a life, and a
/// decibel of margin. So lifetimes as close as this count as equal when margin is sought.
constexpr double EQUAL_LIFE = 1e-3;

/**
 * A search for the longest life puts links at the very limit of what the radio reaches wherever
 * that costs nothing, and a relay then cannot be set up a step from its place. So take out the
 * relays that a lifetime can do without, and give the weakest link what margin is to be had.
 *
 * @param lifetime seconds that the plan must still last, as it does now
 * @param work roughly in nanoseconds
 */
void WidenMargins(JudgedSolution& best, const Places& places, double lifetime, double work);

} // namespace ns3::relay

#endif // RELAY_POLISH_H
