// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SAMPLER_H
#define RELAY_SAMPLER_H

#include "ns3/relay-placement-helper.h"
#include "ns3/relay-simulation.h"

namespace ns3::relay
{

/**
 * Looks at the whole network at even steps, in one event each. When it has too many samples it
 * drops every other one and doubles the step, so it need not know how long the run is.
 */
class Sampler
{
  public:
    /**
     * @param network one that outlives this. Its batteries are taken to be those of the radio.
     * @param leastSeconds what the run will last at least
     */
    Sampler(const Network& network, const RadioProfile& radio, double leastSeconds);
    Sampler(const Sampler&) = delete;
    Sampler& operator=(const Sampler&) = delete;

    /// @return the joules that a relay would have left, or MAINS
    double GetEnergyLeft(uint32_t relay) const;
    /// @return the network as it now is
    NetworkSample Look() const;
    /// @return the samples so far, and one of now
    std::vector<NetworkSample> GetSeries() const;
    /// @return the simulator's events that were this one's
    uint64_t GetEventCount() const;

  private:
    void Sample();

    const Network& m_network;
    std::vector<double> m_supplies; //!< Each relay's joules, or MAINS
    std::vector<Ptr<Transceiver>> m_transceivers;
    double m_step; //!< Seconds
    std::vector<NetworkSample> m_samples;
    uint64_t m_events{0};
};

} // namespace ns3::relay

#endif // RELAY_SAMPLER_H
