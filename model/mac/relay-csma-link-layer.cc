// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csma-link-layer.h"

#include "relay-csma-contention.h"
#include "relay-modulation.h"
#include "relay-protocol-defaults.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayCsmaLinkLayer");

NS_OBJECT_ENSURE_REGISTERED(CsmaLinkLayer);

TypeId
CsmaLinkLayer::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::CsmaLinkLayer")
            .SetParent<LinkLayer>()
            .SetGroupName("RelayPlacement")
            .AddConstructor<CsmaLinkLayer>()
            .AddAttribute("MaxRetries",
                          "The further attempts at a packet that is not acknowledged",
                          UintegerValue(MAX_FRAME_RETRIES),
                          MakeUintegerAccessor(&CsmaLinkLayer::m_maxRetries),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("MaxBusyRounds",
                          "The tries at a packet while the channel is never clear",
                          UintegerValue(6),
                          MakeUintegerAccessor(&CsmaLinkLayer::m_maxBusyRounds),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("RetryPause",
                          "The longest pause before another try; the shortest is a third of it",
                          TimeValue(Seconds(RETRY_PAUSE)),
                          MakeTimeAccessor(&CsmaLinkLayer::m_retryPause),
                          MakeTimeChecker(Time(), Hours(1)));
    return tid;
}

PacketCost
CsmaLinkLayer::GetPacketCost(const RadioProfile& radio, double lossRate) const
{
    RequireStockPhy(radio);
    return GetCsmaCost(radio, lossRate, m_maxRetries);
}

void
CsmaLinkLayer::Send(const Request& request)
{
    NS_LOG_FUNCTION(this << request.payload << request.neighbour);
    NS_ASSERT_MSG(!m_request.payload, "the request before has not finished");
    m_request = request;
    m_attempts = 0;
    m_busyRounds = 0;
    ScheduleAttempt(request.isRepeat);
}

std::optional<Time>
CsmaLinkLayer::GetTimeToTurn(const Request& /* request */) const
{
    return std::nullopt;
}

void
CsmaLinkLayer::DoDispose()
{
    m_attemptEvent.Cancel();
    m_request = {};
    LinkLayer::DoDispose();
}

void
CsmaLinkLayer::OnAttempted(Outcome outcome)
{
    NS_ASSERT_MSG(m_request.payload, "nothing was being sent");
    const bool busy = outcome == Outcome::CHANNEL_BUSY;
    ++(busy ? m_busyRounds : m_attempts);
    const uint32_t allowed =
        m_request.attempts.value_or(m_maxRetries + (m_request.isRepeat ? 0 : 1));
    if (busy ? m_busyRounds < m_maxBusyRounds : outcome == Outcome::NO_ACK && m_attempts < allowed)
    {
        NS_LOG_LOGIC((busy ? "The channel was busy" : "No acknowledgement") << "; trying again");
        ScheduleAttempt(true);
        return;
    }
    m_request.payload = nullptr;
    Finish(outcome, m_attempts);
}

void
CsmaLinkLayer::OnSwitchedOff()
{
    m_attemptEvent.Cancel();
    LinkLayer::OnSwitchedOff();
}

void
CsmaLinkLayer::ScheduleAttempt(bool isRetry)
{
    std::optional<Time> wait = GetTimeToTurn(m_request);
    if (!wait && isRetry)
    {
        // With others waiting there is less time to spare.
        const double pause = m_retryPause.GetSeconds();
        wait = Seconds(m_random->GetValue(pause / 3, pause) / std::max(m_backlog, 1U));
    }
    if (wait)
    {
        m_attemptEvent = Simulator::Schedule(*wait, &CsmaLinkLayer::Attempt, this);
    }
    else
    {
        Attempt();
    }
}

void
CsmaLinkLayer::Attempt()
{
    m_transceiver->Send(m_request.payload->Copy(),
                        m_request.neighbour,
                        m_attempts > 0 || m_request.isRepeat);
}

} // namespace ns3::relay
