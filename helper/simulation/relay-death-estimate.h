// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DEATH_ESTIMATE_H
#define RELAY_DEATH_ESTIMATE_H

#include "relay-drain-meter.h"

namespace ns3::relay
{

/// When the next battery will be empty.
struct DeathEstimate
{
    double time{0};    //!< Seconds from now; infinite if nothing draws any energy
    Interval interval; //!< Holds the time that a run to real depletion gives, 95 times in 100
    uint32_t relay{0}; //!< The likeliest to be first
};

/**
 * @param deployment what was measured
 * @param drains the measurement
 * @param energy the joules that each relay has now
 * @param elapsed the seconds since the network started
 * @param options say how the sources send
 * @return when the next battery will be empty
 */
DeathEstimate EstimateDeath(const Deployment& deployment,
                            const Drains& drains,
                            const std::vector<double>& energy,
                            double elapsed,
                            const SimulationOptions& options);

} // namespace ns3::relay

#endif // RELAY_DEATH_ESTIMATE_H
