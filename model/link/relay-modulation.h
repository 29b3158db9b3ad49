// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MODULATION_H
#define RELAY_MODULATION_H

#include "relay-radio-profile.h"

#include <cstdint>

namespace ns3::relay
{

// What sets the three modulations apart: 802.15.4's O-QPSK at 2.4 GHz, LoRa, and FSK for all else.

constexpr uint32_t FSK_HEADER_BYTES = 8;        //!< Preamble (4), delimiter (2) and length (2)
constexpr double LORA_PREAMBLE_SYMBOLS = 12.25; //!< Eight, and those that end them
constexpr uint32_t MAX_CHANNELS = 64;           //!< The most to hop over

/// @return bits a second of LoRa at a coding rate of 4/5, in a bandwidth in hertz
double GetLoraBitRate(uint32_t spreadingFactor, double bandwidth);

/// @return seconds of a LoRa radio's symbol
double GetLoraSymbolTime(const RadioProfile& radio);

/// @return seconds from the start of a frame until a receiver knows that it is one
double GetPreambleTime(const RadioProfile& radio);

/// @return the dB above a signal on its own channel at which a frame fares as at the sensitivity
double GetCaptureRatio(const RadioProfile& radio);

/// @return the dBm below which a signal costs a frame on its channel less than 1 dB of margin
double GetHearingThreshold(const RadioProfile& radio);

/// @throws InputError unless ns-3's 802.15.4 device can stand for the radio
void RequireStockPhy(const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_MODULATION_H
