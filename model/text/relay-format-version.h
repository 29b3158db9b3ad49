// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FORMAT_VERSION_H
#define RELAY_FORMAT_VERSION_H

#include <cstdint>
#include <string>

namespace ns3::relay
{

/// The version of the site and deployment formats that this release writes, and the last it reads.
constexpr uint32_t FORMAT_VERSION = 1;

/// @return why a file of that later version is refused
inline std::string
DescribeNewerFormat(const std::string& version)
{
    return "the file has formatVersion " + version + ", and this release reads up to " +
           std::to_string(FORMAT_VERSION) + "; use a newer release of relay-placement";
}

} // namespace ns3::relay

#endif // RELAY_FORMAT_VERSION_H
