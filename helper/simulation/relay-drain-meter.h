// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DRAIN_METER_H
#define RELAY_DRAIN_METER_H

#include "ns3/relay-schedule.h"
#include "ns3/relay-simulation.h"

#include <array>
#include <map>

namespace ns3::relay
{

/// The parts into which a measurement is cut, to see how much it varies
constexpr uint32_t BATCHES = 16;

/// Seconds; a longer measurement might not end before the horizon
constexpr double MAX_WINDOW = 25 * 365 * 86400.0;

/// How long to measure.
struct Window
{
    double seconds{0};         //!< Or as many more as slow sources need
    double extraTraffic{0.03}; //!< The share that hurrying slow sources may add
    /// With cells, seconds that a batch lasts at least, and a multiple of. 0 without cells
    double settlingTime{0};
};

/// @return the Window::settlingTime of a schedule
double GetSettlingTime(const Schedule& schedule, double lossRate);

/// @return the seconds for which MeasureDrains makes packets, if no relay is dead
double GetMeasuringTime(const Site& site, uint32_t burstSize, Window window);

/// What each relay of a network in a steady state draws, measured packet by packet.
struct Drains
{
    std::vector<EnergyBreakdown> watts;               //!< For each relay, by cause
    std::vector<std::array<double, BATCHES>> batches; //!< For each relay, its watts in each batch
    std::vector<std::map<uint32_t, double>>
        bySource;                       //!< For each relay, the watts that each source causes
    std::vector<EnergyBreakdown> start; //!< For each relay, the joules of joining and starting
    double lag{0};          //!< Seconds for that message to spread, and for a packet to come back
    double window{0};       //!< Seconds that the batches span together
    double deliveryRate{0}; //!< Packets that reach a sink each second
    double eventRate{0};    //!< The simulator's work for each second

    SimulationResult run; //!< The counts of the measuring run
};

/**
 * Simulate a deployment with batteries that never run out.
 *
 * Energy is booked to the packet that caused it, and scaled by its source's rate. So it does not
 * matter how many packets a source happened to send, and a source too slow to send enough of them
 * can be hurried without skewing the result.
 *
 * @param deployment what to simulate
 * @param radio the relays' radio
 * @param options how to simulate; its progress is told the fraction of this measurement
 * @param dead for each relay, whether it is off from the start
 * @param window how long to measure
 * @return the drains
 */
Drains MeasureDrains(const Deployment& deployment,
                     const RadioProfile& radio,
                     const SimulationOptions& options,
                     const std::vector<bool>& dead,
                     Window window);

} // namespace ns3::relay

#endif // RELAY_DRAIN_METER_H
