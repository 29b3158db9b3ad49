// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CSMA_LINK_LAYER_H
#define RELAY_CSMA_LINK_LAYER_H

#include "relay-link-layer.h"

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::relay
{

/**
 * Sends as soon as the stock CSMA/CA finds the channel clear, and tries again after a pause. The
 * MAC's own retry would come at once, and meet the same hidden sender, or its own packet a few hops
 * on.
 */
class CsmaLinkLayer : public LinkLayer
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    PacketCost GetPacketCost(const RadioProfile& radio, double lossRate) const override;
    void Send(const Request& request) override;

  protected:
    /// @return the time until a request's turn, or nothing if it need not wait for one
    virtual std::optional<Time> GetTimeToTurn(const Request& request) const;

  private:
    void DoDispose() override;
    void OnAttempted(Outcome outcome) override;
    void OnSwitchedOff() override;

    /// @param isRetry whether the request, to be sent in its turn, has been tried before
    void ScheduleAttempt(bool isRetry);

    /// Give the request to the MAC.
    void Attempt();

    uint32_t m_maxRetries{0};    //!< See the attribute
    uint32_t m_maxBusyRounds{0}; //!< See the attribute
    Time m_retryPause;           //!< See the attribute
    Request m_request;           //!< What is being sent; without a payload if nothing is
    uint32_t m_attempts{0};      //!< Times that it has been on the air
    uint32_t m_busyRounds{0};    //!< Times that the channel was not clear
    EventId m_attemptEvent;      //!< The next call of Attempt
};

} // namespace ns3::relay

#endif // RELAY_CSMA_LINK_LAYER_H
