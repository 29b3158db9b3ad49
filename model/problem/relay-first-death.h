// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FIRST_DEATH_H
#define RELAY_FIRST_DEATH_H

#include <cstdint>
#include <vector>

namespace ns3::relay
{

/// How a relay's battery goes, in shares of it.
struct Wear
{
    double speed{0};          //!< A second, on average
    double lag{0};            //!< What it is behind that, as packets and their repeats come late
    double ownVariance{0};    //!< A second, from the luck of its own attempts
    double sharedVariance{0}; //!< A second, from packets that are lost further on and come again
    uint32_t chain{0};        //!< The same for relays that carry the very same packets
};

/**
 * The mean time until the unluckiest of some relays is empty, as doc/loss.rst derives it.
 *
 * @param wears those of the relays whose speed is above zero
 * @return seconds, and no more than the greatest speed gives
 */
double ExpectFirstDeath(std::vector<Wear> wears);

} // namespace ns3::relay

#endif // RELAY_FIRST_DEATH_H
