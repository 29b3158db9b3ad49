// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STATE_ENERGY_MODEL_H
#define RELAY_STATE_ENERGY_MODEL_H

#include "relay-energy-model.h"

#include "ns3/relay-packet-cost.h"

namespace ns3::relay
{

/**
 * Charges an energy source for a SleepingTransceiver: the current of each state times the time in
 * it, and a charge for each wake-up. The cells in which the radio only listens take no events, so
 * they are drawn as an even current, which is exact at the end of each slotframe.
 */
class StateEnergyModel : public EnergyModel
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

  private:
    void Follow(Ptr<Transceiver> transceiver) override;
    /// The trace source `Awake`.
    void OnAwake(const FrameEvent& cause, const RadioTime& time);
    /// The trace source `Routine`.
    void OnRoutine(const RadioTime& eachSecond);

    RadioProfile m_radio; //!< The transceiver's
};

} // namespace ns3::relay

#endif // RELAY_STATE_ENERGY_MODEL_H
