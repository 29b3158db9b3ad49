// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PRICE_ANNEALER_H
#define RELAY_PRICE_ANNEALER_H

#include "relay-polish.h"

#include <mutex>

namespace ns3::relay
{

/// @return whether a plan lasts so long, and is as likely as its problem requires
bool Suffices(const JudgedSolution& plan, double lifetime);

/// @return whether a plan loads the sinks less than another or, if as much, costs less
bool IsCheaper(const JudgedSolution& plan, const JudgedSolution& other);

/**
 * Anneal places, routes and kits together for the lowest price. After each move, every relay that
 * it touched gets the cheapest supply that lasts, so a move is charged for the batteries that it
 * makes necessary. A required chance is a penalty on the Risk, whose weight is steered so that the
 * chance is just met.
 *
 * @param from need not suffice
 * @param turn is held, and let go only while it anneals. Judging a plan copies ns-3's pointers,
 *             which only one thread at a time may do
 * @return the cheapest plan found that does, within the problem's budget of relays, if any
 */
std::optional<JudgedSolution> LowerPrice(const JudgedSolution& from,
                                         const Places& places,
                                         double lifetime,
                                         const Annealing& annealing,
                                         SearchRandom& random,
                                         std::unique_lock<std::mutex>& turn);

} // namespace ns3::relay

#endif // RELAY_PRICE_ANNEALER_H
