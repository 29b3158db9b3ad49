// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_UNUSED_SETTINGS_H
#define RELAY_UNUSED_SETTINGS_H

#include "relay-parameters.h"

#include "ns3/relay-radio-profile.h"

#include <string>
#include <vector>

// No setting is accepted and then ignored. This is no part of Parameters::CheckConsistency, since
// stored sweeps that have such settings must still open.

namespace ns3::relay
{

/// @throws InputError, with the flag to use, if an attribute default would not reach the run
void CheckAttributesTakeEffect(const Parameters& parameters);

/// @return whether a setting is an attribute that only a simulation would use
bool IsForSimulationAlone(const std::string& name);

/// @return a warning for each flag that the other flags, or the radio, leave nothing to do
std::vector<std::string> NoteUnusedFlags(const Parameters& parameters, const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_UNUSED_SETTINGS_H
