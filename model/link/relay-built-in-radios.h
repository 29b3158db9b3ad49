// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BUILT_IN_RADIOS_H
#define RELAY_BUILT_IN_RADIOS_H

#include "relay-radio-profile.h"

#include <optional>
#include <string>

namespace ns3::relay
{

/// @return the built-in profile of that name, if there is one. No file is read.
std::optional<RadioProfile> FindBuiltInRadio(const std::string& name);

/// @return the built-in radios' names, with commas between
std::string ListBuiltInRadios();

} // namespace ns3::relay

#endif // RELAY_BUILT_IN_RADIOS_H
