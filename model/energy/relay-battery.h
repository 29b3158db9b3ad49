// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BATTERY_H
#define RELAY_BATTERY_H

#include "ns3/energy-source.h"
#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/relay-compat.h"
#include "ns3/traced-value.h"

namespace ns3::relay
{

constexpr double ENDLESS_ENERGY = 1e30; //!< Joules in a battery that stands for the mains

/**
 * @ingroup relay-placement
 * An ideal battery that is empty at exactly zero. Besides the currents of its device models and
 * harvesters it takes single charges, and it schedules no periodic events. Once empty it stays so.
 */
class Battery : public EnergySource
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @param joules what it holds when full, as it now is
    void SetInitialEnergy(double joules);
    /// @param joules a charge to take at once, or what is left if that is less
    void Draw(double joules);

    /// @return volts
    double GetSupplyVoltage() const override;
    /// @return joules when full
    double GetInitialEnergy() const override;
    /// @return joules left now
    double GetRemainingEnergy() override;
    /// @return the share that is left now
    double GetEnergyFraction() override;
    /// A device model calls this just before it changes its current.
    void UpdateEnergySource() override;

  private:
    void DoDispose() override;
    /// Take what the steady currents have drawn since the last time.
    void Settle();
    /// @param joules what is left; the battery is empty if that is nothing
    void SetRemaining(double joules);
    /// Make sure of an event no later than the moment when the steady currents empty the battery.
    void Watch();
    /// That event.
    void Check();

    double m_initial{0};             //!< Joules
    double m_voltage{0};             //!< Volts
    TracedValue<double> m_remaining; //!< Joules
    bool m_empty{false};             //!< Whether the device models have been told
    Time m_settled;                  //!< When m_remaining was last right
    EventId m_check;                 //!< See Watch
    EventId m_watch;                 //!< Calls Watch once a current has changed
};

} // namespace ns3::relay

#endif // RELAY_BATTERY_H
