// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ENERGY_MODEL_H
#define RELAY_ENERGY_MODEL_H

#include "relay-battery.h"

#include "ns3/device-energy-model.h"
#include "ns3/relay-energy-breakdown.h"
#include "ns3/relay-transceiver.h"

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * Charges an energy source for each frame of a Transceiver, and for its idle power, by the radio
 * profile. It switches the transceiver off when the source is depleted.
 *
 * A Battery is charged exactly and at once. Any other source sees each charge as a pulse of
 * current, a millisecond long or more.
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
    /// @return the watts that it now draws between frames, by cause
    EnergyBreakdown GetSteadyPower() const;

    /// @param source what pays: a Battery, or any other source
    void SetEnergySource(Ptr<EnergySource> source) override;
    /// @return the joules spent so far
    double GetTotalEnergyConsumption() const override;
    /// @param newState ignored: this model follows its transceiver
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

  protected:
    /**
     * Follow a radio's traces, and call SetSteadyPower.
     * @param transceiver the radio to pay for
     */
    virtual void Follow(Ptr<Transceiver> transceiver);

    /**
     * @param idle watts from now on, for EnergyBreakdown::idle
     * @param listening the same for EnergyBreakdown::listening
     */
    void SetSteadyPower(double idle, double listening);

    /**
     * @param frame what to pay for
     * @param joules what it costs
     * @param seconds over which a source that is no Battery sees that drawn
     */
    void Pay(const FrameEvent& frame, double joules, double seconds = 0);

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
    EnergyBreakdown m_frames;  //!< Joules for frames; idle is less by what overhearing took over
    EnergyBreakdown m_steady;  //!< See GetSteadyPower
    double m_steadyCurrent{0}; //!< The same in amperes
    Time m_steadySince;        //!< When it last changed; m_frames has what it drew before
    double m_owedSeconds{0};   //!< Over which m_owed is to be drawn
    double m_owed{0};          //!< Joules that no pulse has drawn yet
    double m_pulseCurrent{0};  //!< Amperes
    EventId m_pulseEnd;        //!< The end of the pulse
    bool m_depleted{false};    //!< Whether the source has run out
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
