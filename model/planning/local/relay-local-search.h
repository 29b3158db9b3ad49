// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LOCAL_SEARCH_H
#define RELAY_LOCAL_SEARCH_H

#include "relay-moves.h"

#include <functional>

namespace ns3::relay
{

/// What a local search lowers.
enum class Objective
{
    DRAIN,     //!< The greatest drain, each for its relay's supply
    TIGHTNESS, //!< The greatest GetTightness, and so raises the weakest link's margin
    RELAYS,    //!< Their number
    RISK,      //!< The Risk; for LowerRisk alone
    CHANGES,   //!< The relays, and then the changes to those that are built; for ChangeLeast alone
    PRICE,     //!< That of the kits and places; for LowerPrice alone
};

/// An objective, and the limits within which it is lowered.
struct Goal
{
    Objective objective{Objective::DRAIN};
    size_t budget{MAX_RELAYS};  //!< A solution that starts with more relays may keep so many
    double mostDrain{INFINITY}; //!< Of any State::GetScaledDrain
    double mostAttenuation{MAX_ATTENUATION};
    double mostRisk{INFINITY}; //!< For CHANGES and PRICE
    double mostPrice{INFINITY};
};

/// How a local search spends its time.
struct Annealing
{
    double work;        //!< Roughly in nanoseconds
    bool isCold{false}; //!< Whether it starts cold, so as to keep the shape of a good solution
    size_t enough{0};   //!< It ends early once so few relays keep to the goal's limits
};

/**
 * @return the share that a relay's links take of what it could reach: the link budget or, with
 *         power levels, that of the highest which it could afford within a drain
 */
double GetTightness(const Solution::State& state, const AccessModel& access, double mostDrain);

/// @return the greatest GetTightness of any relay
double GetTightness(const Solution& solution, double mostDrain);

/**
 * Replace a solution by the best that simulated annealing finds, which is never a worse one.
 *
 * A solution may start beyond the goal's limits, without backups that it needs, or with a sink
 * overloaded. A move that lessens those violations is always taken, and one that adds to them
 * never. The other moves are judged by the sum of each relay's figure to some power. The power
 * rises as the temperature falls, so the search goes from an even spread to the least maximum.
 *
 * @param progress gets the fraction that is done; may be empty
 * @return the work that it took
 */
double Anneal(Solution& solution,
              const Places& places,
              const Goal& goal,
              const Annealing& annealing,
              SearchRandom& random,
              const std::function<void(double)>& progress = {});

/**
 * Take out further relays, the least busy first, for as long as that adds to no violation.
 * @param goal its budget is the count at which to stop
 */
void Thin(Solution& solution, const Places& places, const Goal& goal, SearchRandom& random);

} // namespace ns3::relay

#endif // RELAY_LOCAL_SEARCH_H
