// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_PROFILE_H
#define RELAY_LINK_PROFILE_H

#include "relay-result.h"

#include <string>

namespace ns3::relay
{

/**
 * @param result one that stands on a terrain
 * @param margin dB, of the relay's hop
 * @return JSON for the page's script: the ground under a relay's hop, and the antennas above it
 */
std::string FormatLinkProfile(const Result& result, size_t relay, double margin);

/// @return the place on the page where the script draws a plan's profiles
std::string FormatProfilePanel(size_t plan);

/// Draws the height profile of the link that is chosen. It runs after REPORT_SCRIPT.
extern const char* const PROFILE_SCRIPT;

} // namespace ns3::relay

#endif // RELAY_LINK_PROFILE_H
