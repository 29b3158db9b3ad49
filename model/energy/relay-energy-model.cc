// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-energy-model.h"

#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayEnergyModel");

namespace
{

constexpr double PULSE_SECONDS = 1e-3;
/// BasicEnergySource rounds each update to this many joules, so pulses carry whole multiples.
constexpr double PULSE_QUANTUM = 1e-9;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(EnergyModel);

double&
GetShare(EnergyBreakdown& breakdown, Activity activity)
{
    switch (activity)
    {
    case Activity::SENDING:
        return breakdown.sending;
    case Activity::RECEIVING:
        return breakdown.receiving;
    case Activity::ACKNOWLEDGEMENT:
        return breakdown.acknowledgements;
    case Activity::RETRY:
        return breakdown.retries;
    case Activity::CONTROL:
        return breakdown.control;
    case Activity::SYNCHRONISATION:
        return breakdown.synchronisation;
    case Activity::JOINING:
        return breakdown.joining;
    default:
        return breakdown.overhearing;
    }
}

TypeId
EnergyModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::EnergyModel")
                            .SetParent<DeviceEnergyModel>()
                            .SetGroupName("RelayPlacement")
                            .AddConstructor<EnergyModel>()
                            .AddAttribute("EnergySource",
                                          "What it draws from",
                                          TypeId::ATTR_GET,
                                          PointerValue(),
                                          MakePointerAccessor(&EnergyModel::m_source),
                                          MakePointerChecker<EnergySource>())
                            .AddTraceSource("Charge",
                                            "A frame was paid for",
                                            MakeTraceSourceAccessor(&EnergyModel::m_chargeTrace),
                                            "ns3::relay::EnergyModel::ChargeTracedCallback")
                            .AddTraceSource("Depleted",
                                            "The energy source ran out",
                                            MakeTraceSourceAccessor(&EnergyModel::m_depletedTrace),
                                            "ns3::TracedValueCallback::Void");
    return tid;
}

void
EnergyModel::Attach(Ptr<Transceiver> transceiver)
{
    NS_LOG_FUNCTION(this << transceiver);
    NS_ASSERT_MSG(m_source, "call SetEnergySource first");
    m_transceiver = transceiver;
    transceiver->SetAttribute("EnergyModel", PointerValue(this));
    Follow(transceiver);
    transceiver->TraceConnectWithoutContext("SwitchedOff",
                                            MakeCallback(&EnergyModel::OnSwitchedOff, this));
}

void
EnergyModel::Follow(Ptr<Transceiver> transceiver)
{
    SetSteadyPower(transceiver->GetRadio().GetIdlePower(), 0);
    transceiver->TraceConnectWithoutContext("Frame", MakeCallback(&EnergyModel::Charge, this));
}

void
EnergyModel::SetSteadyPower(double idle, double listening)
{
    // Settling may empty the source, and so switch the radio off.
    const bool wasOn = m_transceiver->IsOn();
    m_source->UpdateEnergySource();
    if (wasOn && !m_transceiver->IsOn())
    {
        return;
    }
    m_frames = GetBreakdown();
    m_steadySince = Simulator::Now();
    m_steady.idle = idle;
    m_steady.listening = listening;
    m_steadyCurrent = (idle + listening) / m_source->GetSupplyVoltage();
}

EnergyBreakdown
EnergyModel::GetBreakdown() const
{
    const double seconds = (Simulator::Now() - m_steadySince).GetSeconds();
    EnergyBreakdown breakdown = m_frames;
    breakdown.idle += m_steady.idle * seconds;
    breakdown.listening += m_steady.listening * seconds;
    return breakdown;
}

EnergyBreakdown
EnergyModel::GetSteadyPower() const
{
    return m_steady;
}

void
EnergyModel::SetEnergySource(Ptr<EnergySource> source)
{
    m_source = source;
    m_battery = DynamicCast<Battery>(source);
}

double
EnergyModel::GetTotalEnergyConsumption() const
{
    return GetTotal(GetBreakdown());
}

void
EnergyModel::ChangeState(int /* newState */)
{
}

void
EnergyModel::HandleEnergyDepletion()
{
    if (!m_depleted && m_transceiver)
    {
        NS_LOG_INFO("The energy source has run out");
        m_depleted = true;
        m_depletedTrace();
        m_transceiver->SwitchOff();
    }
}

void
EnergyModel::HandleEnergyRecharged()
{
}

void
EnergyModel::HandleEnergyChanged()
{
}

void
EnergyModel::DoDispose()
{
    m_pulseEnd.Cancel();
    m_source = nullptr;
    m_battery = nullptr;
    m_transceiver = nullptr;
    DeviceEnergyModel::DoDispose();
}

double
EnergyModel::DoGetCurrentA() const
{
    return m_steadyCurrent + m_pulseCurrent;
}

void
EnergyModel::Charge(const FrameEvent& frame)
{
    const RadioProfile& radio = m_transceiver->GetRadio();
    double joules =
        frame.bits * (frame.sent ? radio.GetSendCost(frame.distance) : radio.GetReceiveCost());
    if (frame.activity == Activity::OVERHEARING)
    {
        if (radio.idleCurrent == 0)
        {
            return;
        }
        // The radio overhears only while it is awake, and would have been listening anyway.
        const double listening =
            radio.dutyCycle * radio.voltage * radio.idleCurrent * frame.bits / BIT_RATE;
        m_frames.idle -= listening;
        m_frames.overhearing += listening;
        joules = std::max(0.0, radio.dutyCycle * joules - listening);
    }
    Pay(frame, joules);
}

void
EnergyModel::Pay(const FrameEvent& frame, double joules, double seconds)
{
    // The frame goes on the books first, as paying for it may end the relay and the simulation.
    joules = m_battery ? std::min(joules, m_battery->GetRemainingEnergy()) : joules;
    NS_LOG_LOGIC(frame.bits << " bits " << (frame.sent ? "sent" : "received") << " cost " << joules
                            << " J");
    NS_ASSERT_MSG(joules >= 0, "a frame never gives energy back");
    GetShare(m_frames, frame.activity) += joules;
    m_chargeTrace(frame, joules);
    if (m_battery)
    {
        m_battery->Draw(joules);
        return;
    }
    m_owed += joules;
    m_owedSeconds += seconds;
    if (m_pulseEnd.IsExpired())
    {
        Pulse();
    }
}

void
EnergyModel::Pulse()
{
    m_source->UpdateEnergySource();
    m_pulseCurrent = 0;
    const double joules = std::floor(m_owed / PULSE_QUANTUM) * PULSE_QUANTUM;
    if (joules <= 0 || m_depleted)
    {
        return;
    }
    const double seconds = std::max(PULSE_SECONDS, std::exchange(m_owedSeconds, 0));
    // Stock sources assert that they are never overdrawn.
    if (joules + GetTotal(m_steady) * seconds >= m_source->GetRemainingEnergy())
    {
        HandleEnergyDepletion();
        return;
    }
    m_owed -= joules;
    m_pulseCurrent = joules / seconds / m_source->GetSupplyVoltage();
    m_pulseEnd = Simulator::Schedule(Seconds(seconds), &EnergyModel::Pulse, this);
}

void
EnergyModel::OnSwitchedOff()
{
    SetSteadyPower(0, 0);
}

} // namespace ns3::relay
