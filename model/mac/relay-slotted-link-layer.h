// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SLOTTED_LINK_LAYER_H
#define RELAY_SLOTTED_LINK_LAYER_H

#include "relay-csma-link-layer.h"

namespace ns3::relay
{

/**
 * CSMA/CA in turns. Carrier sensing cannot keep a relay with a long hop from talking over
 * neighbours that whisper, nor one from talking over a relay three hops on. So links within hearing
 * of each other get different slots, in proportion to their traffic. The clocks are taken to agree.
 */
class SlottedLinkLayer : public CsmaLinkLayer
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    PacketCost GetPacketCost(const RadioProfile& radio, double lossRate) const override;
    Schedule MakeSchedule(const Deployment& deployment,
                          const RadioProfile& radio,
                          double lossRate) const override;

  private:
    std::optional<Time> GetTimeToTurn(const Request& request) const override;

    Time m_slotLength;           //!< See the attribute
    uint32_t m_urgentBacklog{0}; //!< See the attribute
};

} // namespace ns3::relay

#endif // RELAY_SLOTTED_LINK_LAYER_H
