// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PROFILE_FILE_H
#define RELAY_PROFILE_FILE_H

#include "relay-radio-profile.h"

#include <string>

namespace ns3::relay
{

constexpr double DEFAULT_WAKE_CHARGE = 5e-6; //!< Coulombs: a millisecond of a processor at 5 mA

/**
 * @param content a profile file's text
 * @param path names the file in messages, and the profile if it has no name
 * @throws InputError if it is bad
 */
RadioProfile ParseRadioProfile(const std::string& content, const std::string& path);

/// Derive what a data sheet does not give from what it does.
void CompleteDataSheet(RadioProfile& radio, double receiveCurrent);

} // namespace ns3::relay

#endif // RELAY_PROFILE_FILE_H
