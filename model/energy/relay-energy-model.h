// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ENERGY_MODEL_H
#define RELAY_ENERGY_MODEL_H

#include "relay-battery.h"
#include "relay-energy-breakdown.h"

#include "ns3/device-energy-model.h"
#include "ns3/relay-transceiver.h"

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * Charges an energy source for each frame of a Transceiver, and for its idle power, by the radio
 * profile. It switches the transceiver off when the source is depleted.
 *
 * A Battery is charged exactly and at once. Any other source sees each charge as a pulse of
 * current, a millisecond long.
 */
class EnergyModel : public DeviceEnergyModel
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * Start charging. Call this after SetEnergySource.
     * @param transceiver the radio to pay for
     */
    void Attach(Ptr<Transceiver> transceiver);
    /// @return the joules spent so far, by cause
    EnergyBreakdown GetBreakdown() const;

    /// @param source what pays: a Battery, or any other source
    void SetEnergySource(Ptr<EnergySource> source) override;
    /// @return the joules spent so far
    double GetTotalEnergyConsumption() const override;
    /// @param newState ignored: this model pays by the frame, and has no states
    void ChangeState(int newState) override;
    /// Switch the radio off for good.
    void HandleEnergyDepletion() override;
    /// Does nothing: a dead relay stays dead.
    void HandleEnergyRecharged() override;
    /// Does nothing.
    void HandleEnergyChanged() override;

    /**
     * The signature of the trace source `Charge`.
     * @param frame the frame
     * @param joules what it cost on top of the idle power
     */
    using ChargeTracedCallback = void (*)(const FrameEvent& frame, double joules);

  private:
    void DoDispose() override;
    double DoGetCurrentA() const override;
    /// @param frame a frame to pay for
    void Charge(const FrameEvent& frame);
    /// End the present pulse of current, and start another if anything is owed.
    void Pulse();
    /// Stop drawing, because the transceiver has fallen silent.
    void OnSwitchedOff();

    Ptr<EnergySource> m_source;     //!< What pays
    Ptr<Battery> m_battery;         //!< The same, if it is a Battery
    Ptr<Transceiver> m_transceiver; //!< What it pays for
    EnergyBreakdown m_frames; //!< Joules for frames; idle is less by what overhearing took over
    double m_idlePower{0};    //!< Watts
    double m_idleCurrent{0};  //!< The same in amperes, while the radio is on
    Time m_start;             //!< When idling began
    Time m_end{Time::Max()};  //!< When it ended
    double m_owed{0};         //!< Joules that no pulse has drawn yet
    double m_pulseCurrent{0}; //!< Amperes
    EventId m_pulseEnd;       //!< The end of the pulse
    bool m_depleted{false};   //!< Whether the source has run out
    TracedCallback<const FrameEvent&, double> m_chargeTrace; //!< Each frame paid for
    TracedCallback<> m_depletedTrace;                        //!< The source ran out
};

/**
 * @param breakdown joules by cause
 * @param activity a cause
 * @return that cause's share
 */
double& GetShare(EnergyBreakdown& breakdown, Activity activity);

} // namespace ns3::relay

#endif // RELAY_ENERGY_MODEL_H
