// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TRIAL_H
#define RELAY_TRIAL_H

#include "relay-sampler.h"

#include "ns3/pcap-file-wrapper.h"
#include "ns3/relay-lifetime-monitor.h"

#include <functional>
#include <map>

namespace ns3::relay
{

/// Seconds that a trial may run: 200 years, safely short of the end of ns-3's clock
constexpr double HORIZON = 200 * 365.25 * 86400;

/// @return the name of the link layer that the options choose for the radio
std::string GetAccess(const RadioProfile& radio, const SimulationOptions& options);

/// One run of the simulator on one deployment, from installing it to destroying it.
class Trial
{
  public:
    /// What nearly every run lasts
    static constexpr double LEAST_SECONDS = 0.125;

    /**
     * @param deployment what to install
     * @param radio the relays' radio and battery
     * @param options loss, channel, traffic and capture
     * @param stopAt as for LifetimeMonitor
     * @param leastSeconds as for Sampler
     */
    Trial(const Deployment& deployment,
          const RadioProfile& radio,
          const SimulationOptions& options,
          std::optional<RunUntil> stopAt,
          double leastSeconds = LEAST_SECONDS);
    ~Trial();

    /// Switch a relay off at a time in seconds.
    void Kill(uint32_t relay, double time);
    /// Run until `isDone`, which is asked now and then and whenever the simulator is stopped, or to
    /// the horizon. @return whether it is done
    bool Run(const std::function<bool()>& isDone);
    /// Close any captures. @return the result @throws InputError if one is cut short
    SimulationResult Finish();

    const Network network;
    LifetimeMonitor monitor;
    Sampler sampler;

  private:
    /// @throws InputError if a capture could not be written
    void CheckCaptures() const;

    std::map<std::string, Ptr<PcapFileWrapper>> m_captures; //!< By path
};

} // namespace ns3::relay

#endif // RELAY_TRIAL_H
