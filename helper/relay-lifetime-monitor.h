// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LIFETIME_MONITOR_H
#define RELAY_LIFETIME_MONITOR_H

#include "relay-placement-helper.h"
#include "relay-simulation.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::relay
{

class DelayMeter;

/**
 * @ingroup relay-placement
 * Watches an installed network: the first empty battery, the first source cut off, and what became
 * of the packets. Make it before the simulation runs, and keep it until that has ended.
 */
class LifetimeMonitor
{
  public:
    /**
     * @param network what to watch
     * @param stopAt when to stop the simulator: at FIRST_DEATH, at CUT_OFF, or never
     */
    explicit LifetimeMonitor(Network network,
                             std::optional<RunUntil> stopAt = RunUntil::FIRST_DEATH);
    LifetimeMonitor(const LifetimeMonitor&) = delete;
    LifetimeMonitor& operator=(const LifetimeMonitor&) = delete;

    /// Have GetResult give every packet. Call this before the simulation runs.
    void RecordPackets();

    /// @return whether what it stops at has happened
    bool IsFinished() const;
    /**
     * Call this before Simulator::Destroy.
     * @return the counts so far, and the energies and delivery at the first death. Before that the
     *         lifetime is infinite, and they are those of now.
     */
    SimulationResult GetResult() const;

  private:
    /// @param relay one whose battery is empty
    void OnDepleted(uint32_t relay);
    /// @param relay one that has fallen silent, for whatever reason
    void OnSwitchedOff(uint32_t relay);
    /// @param relay one whose frames and packets are to be counted
    void Watch(uint32_t relay);
    /// @param result gains the energies of this moment
    void RecordEnergy(SimulationResult& result) const;

    Network m_network;                    //!< What it watches
    std::optional<RunUntil> m_stopAt;     //!< When it stops the simulator
    std::vector<double> m_deaths;         //!< For each relay, when it fell silent, or infinity
    std::shared_ptr<DelayMeter> m_delays; //!< Follows the packets
    SimulationResult m_result;            //!< What traces have told
};

/**
 * @param deployment a valid deployment
 * @param dead for each relay, whether it has failed
 * @return the first source with traffic that has no way to a sink, if each relay whose next hop is
 *         dead sends to its backup
 */
std::optional<uint32_t> FindCutOffSource(const Deployment& deployment,
                                         const std::vector<bool>& dead);

} // namespace ns3::relay

#endif // RELAY_LIFETIME_MONITOR_H
