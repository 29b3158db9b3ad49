// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_COMPAT_H
#define RELAY_COMPAT_H

#include "ns3/lr-wpan-mac.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/lr-wpan-spectrum-signal-parameters.h"
#include "ns3/packet-burst.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-value.h"

#include <algorithm>
#include <memory>

/**
 * @file
 * @ingroup relay-placement
 * All that differs between the ns-3 releases that the module supports.
 */

// ns-3.42 moved these two modules into namespaces. Declared here, they exist on every release.
namespace ns3::energy
{
}

namespace ns3::lrwpan
{
}

namespace ns3::relay
{

using namespace ns3::energy;
using namespace ns3::lrwpan;

// Only the module's own sources know the release, and only they need the rest.
#ifdef RELAY_NS3_MINOR
namespace compat
{

/// The MAC's state, whose type lost its prefix
using MacStateType = decltype(MAC_IDLE);
/// The PHY's state, likewise
using PhyStateType = decltype(IEEE_802_15_4_PHY_RX_ON);
/// The outcome of a request to the MAC
using MacStatusType = decltype(McpsDataConfirmParams::m_status);

#if RELAY_NS3_MINOR >= 41
constexpr auto MAC_SUCCESS = MacStatusType::SUCCESS; //!< The frame was sent
constexpr auto MAC_NO_ACK = MacStatusType::NO_ACK;   //!< No attempt was acknowledged
#else
constexpr auto MAC_SUCCESS = IEEE_802_15_4_SUCCESS; //!< The frame was sent
constexpr auto MAC_NO_ACK = IEEE_802_15_4_NO_ACK;   //!< No attempt was acknowledged
#endif

/**
 * @param address a short address
 * @return the same as the MAC takes it
 */
inline Mac16Address
ToMac16(uint16_t address)
{
    const uint8_t bytes[] = {static_cast<uint8_t>(address >> 8), static_cast<uint8_t>(address)};
    Mac16Address result;
    result.CopyFrom(bytes);
    return result;
}

/**
 * @param address a short address as the MAC gives it
 * @return the same as a number
 */
inline uint16_t
FromMac16(Mac16Address address)
{
    uint8_t bytes[2];
    address.CopyTo(bytes);
    return (bytes[0] << 8) | bytes[1];
}

/**
 * @param to gets the durations
 * @param from has them
 */
inline void
CopyTimes(LrWpanSpectrumSignalParameters& to, const LrWpanSpectrumSignalParameters& from)
{
    to.duration = from.duration;
#if RELAY_NS3_MINOR >= 47
    to.preambleDuration = from.preambleDuration;
#endif
}

/**
 * @param signal a signal to shorten
 * @param elapsed how much of its start has passed
 */
inline void
SkipStart(LrWpanSpectrumSignalParameters& signal, Time elapsed)
{
    signal.duration -= elapsed;
#if RELAY_NS3_MINOR >= 47
    signal.preambleDuration = std::max(Time(), signal.preambleDuration - elapsed);
#endif
}

/**
 * From ns-3.47, a PHY that sends while a signal too weak to decode is on the air keeps a note that
 * its reception was cancelled. The note can outlive that signal, and then the next corrupt frame
 * leaves the PHY in BUSY_RX for good. A signal of no power and no length uses the note up.
 *
 * @param phy the PHY to keep from going deaf
 */
inline void
PreventDeafness([[maybe_unused]] Ptr<LrWpanPhy> phy)
{
#if RELAY_NS3_MINOR >= 47
    auto lastDrop = std::make_shared<Time>(Seconds(-1));
    auto onDrop = [lastDrop](Ptr<const Packet> frame) {
        if (frame->GetSize() > 0)
        {
            *lastDrop = Simulator::Now();
        }
    };
    auto onState = [lastDrop,
                    raw = PeekPointer(phy)](Time now, PhyStateType from, PhyStateType to) {
        // A weak signal and then our own frame take less than this together.
        if (from == IEEE_802_15_4_PHY_TX_ON && to == IEEE_802_15_4_PHY_RX_ON &&
            now - *lastDrop < MilliSeconds(10))
        {
            auto blank = Create<LrWpanSpectrumSignalParameters>();
            blank->psd = Create<SpectrumValue>(raw->GetRxSpectrumModel());
            blank->packetBurst = CreateObject<PacketBurst>();
            blank->packetBurst->AddPacket(Create<Packet>());
            Simulator::ScheduleNow(&LrWpanPhy::StartRx, raw, blank);
        }
    };
    phy->TraceConnectWithoutContext("PhyRxDrop", Callback<void, Ptr<const Packet>>(onDrop));
    phy->TraceConnectWithoutContext("TrxState",
                                    Callback<void, Time, PhyStateType, PhyStateType>(onState));
#endif
}

} // namespace compat
#endif // RELAY_NS3_MINOR

} // namespace ns3::relay

#endif // RELAY_COMPAT_H
