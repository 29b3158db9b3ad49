// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_VERSION_H
#define RELAY_VERSION_H

#include <string>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * @return this module's release, such as `1.0.0`
 */
std::string GetModuleVersion();

/// @return the release of ns-3 that the module was built with, such as `3.37`
std::string GetNs3Version();

} // namespace ns3::relay

#endif // RELAY_VERSION_H
