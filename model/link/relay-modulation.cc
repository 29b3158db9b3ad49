// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-modulation.h"

#include "relay-frame.h"
#include "relay-text.h"

#include "ns3/relay-error.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double LORA_CODING_RATE = 0.8;

} // namespace

double
GetLoraBitRate(uint32_t spreadingFactor, double bandwidth)
{
    return LORA_CODING_RATE * spreadingFactor * bandwidth / std::exp2(spreadingFactor);
}

double
GetLoraSymbolTime(const RadioProfile& radio)
{
    return LORA_CODING_RATE * radio.spreadingFactor / radio.bitRate;
}

double
GetPreambleTime(const RadioProfile& radio)
{
    if (radio.spreadingFactor > 0)
    {
        return LORA_PREAMBLE_SYMBOLS * GetLoraSymbolTime(radio);
    }
    // The PHY's header, less its field for the length.
    return 8.0 * (radio.HasStockPhy() ? PHY_HEADER_BYTES - 1 : FSK_HEADER_BYTES - 2) /
           radio.bitRate;
}

double
GetCaptureRatio(const RadioProfile& radio)
{
    return radio.HasStockPhy() ? 3 : (radio.spreadingFactor > 0 ? 6 : 10);
}

double
GetHearingThreshold(const RadioProfile& radio)
{
    return radio.sensitivity - GetCaptureRatio(radio) - 6;
}

void
RequireStockPhy(const RadioProfile& radio)
{
    if (!radio.HasStockPhy())
    {
        throw InputError("the radio " + Quote(radio.name) +
                         " needs SimulationOptions::access=tsch: the other link layers run on "
                         "ns-3's 802.15.4 device, which sends only 250 kbit/s at 2.4 GHz");
    }
}

} // namespace ns3::relay
