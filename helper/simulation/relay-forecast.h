// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FORECAST_H
#define RELAY_FORECAST_H

#include "relay-drain-meter.h"

namespace ns3::relay
{

/// An extrapolated result, and what it tells about the work of simulating.
struct Forecast
{
    SimulationResult result; //!< Its counts are those of the measuring runs together
    double end{0};           //!< Seconds until all that was asked for has happened
    double fullEvents{0};    //!< The simulator's work for a run to real depletion
    double eventRate{0};     //!< The work that each further second of window would take
    double window{0};        //!< The most seconds that one of its runs measured
};

/**
 * Measure the drains and skip ahead to the next relay that dies or is killed, as often as it takes.
 *
 * @param deployment what to simulate
 * @param radio the relays' radio and battery
 * @param options how to simulate
 * @param victim the relay to switch off at options.killTime
 * @param window how long to measure each time
 * @return the forecast
 */
Forecast Extrapolate(const Deployment& deployment,
                     const RadioProfile& radio,
                     const SimulationOptions& options,
                     std::optional<uint32_t> victim,
                     Window window);

} // namespace ns3::relay

#endif // RELAY_FORECAST_H
