// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-version.h"

namespace ns3::relay
{

std::string
GetModuleVersion()
{
    return RELAY_VERSION;
}

std::string
GetNs3Version()
{
    return RELAY_NS3_VERSION;
}

} // namespace ns3::relay
