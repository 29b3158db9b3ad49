// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ENERGY_CAUSES_H
#define RELAY_ENERGY_CAUSES_H

#include "relay-energy-breakdown.h"

#include <utility>

namespace ns3::relay
{

/// Each member of an EnergyBreakdown, with its name in files
constexpr std::pair<const char*, double EnergyBreakdown::*> ENERGY_CAUSES[] = {
    {"sending", &EnergyBreakdown::sending},
    {"receiving", &EnergyBreakdown::receiving},
    {"acknowledgements", &EnergyBreakdown::acknowledgements},
    {"retries", &EnergyBreakdown::retries},
    {"control", &EnergyBreakdown::control},
    {"overhearing", &EnergyBreakdown::overhearing},
    {"idle", &EnergyBreakdown::idle},
    {"listening", &EnergyBreakdown::listening},
    {"synchronisation", &EnergyBreakdown::synchronisation},
    {"joining", &EnergyBreakdown::joining}};

/// Add a multiple of some energies to others, cause by cause.
inline void
AddScaled(EnergyBreakdown& sum, const EnergyBreakdown& part, double factor)
{
    for (const auto& [name, cause] : ENERGY_CAUSES)
    {
        sum.*cause += part.*cause * factor;
    }
}

} // namespace ns3::relay

#endif // RELAY_ENERGY_CAUSES_H
