// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PROTOCOL_DEFAULTS_H
#define RELAY_PROTOCOL_DEFAULTS_H

#include <cstdint>

// The defaults of the link layer and the collection protocol, as far as the prediction counts them.

namespace ns3::relay
{

constexpr double RETRY_PAUSE = 0.06;       //!< Seconds; CsmaLinkLayer::RetryPause
constexpr double ROUND_TIME = 1;           //!< Seconds; Collector::RoundTime
constexpr double TIME_PER_STEP = 0.06;     //!< Seconds; Collector::TimePerStep
constexpr uint32_t REQUESTS_PER_ROUND = 4; //!< Collector::RequestsPerRound
constexpr uint32_t MAX_BACKOFF = 16;       //!< Collector::MaxBackoff
constexpr uint32_t REQUEST_SPAN = 32;      //!< The sequence numbers that a request covers
constexpr uint32_t REQUEST_BYTES = 17;     //!< Its payload

} // namespace ns3::relay

#endif // RELAY_PROTOCOL_DEFAULTS_H
