// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SAVED_RADIO_H
#define RELAY_SAVED_RADIO_H

#include "relay-radio-profile.h"

#include <string>

// A radio as a deployment's files remember it: in one cell, with no need of any other file.

namespace ns3::relay
{

/// @return the name of a built-in profile that nothing overrides, or else every figure, as JSON
std::string FormatSavedRadio(const RadioProfile& radio);

/**
 * @param text what FormatSavedRadio gave
 * @return exactly that radio
 * @throws InputError if the text is no such thing
 */
RadioProfile ParseSavedRadio(const std::string& text);

/// @return whether such a text is that of a radio with a survey
bool WasSurveyed(const std::string& text);

/// @return whether a radio is the one that a plan was saved with
bool IsAsSaved(RadioProfile radio, const RadioProfile& saved);

} // namespace ns3::relay

#endif // RELAY_SAVED_RADIO_H
