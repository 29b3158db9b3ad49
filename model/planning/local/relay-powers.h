// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_POWERS_H
#define RELAY_POWERS_H

#include "relay-solution.h"

#include <functional>

// Powers that take what the batteries can spare. A hop's power costs its sender, and its receivers
// too, which answer at the same power.

namespace ns3::relay
{

/// Tells the relays whose power is not to be raised.
using IsHeld = std::function<bool(int relay)>;

/**
 * After some edits, turn down the hops at the relays that are now drained too fast, and turn up
 * those of the others that were edited.
 *
 * @param mostDrain of any Solution::State::GetScaledDrain
 * @param set a relay whose power the edits have set, and which keeps it; or NO_NODE
 */
void RefitPowers(Solution& solution, double mostDrain, int set, const IsHeld& isHeld);

/// Do that at every relay, the furthest from its sink first. Commits.
void FitAllPowers(Solution& solution, double mostDrain, const IsHeld& isHeld = {});

} // namespace ns3::relay

#endif // RELAY_POWERS_H
