// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_KEEP_H
#define RELAY_STUDY_KEEP_H

#include "relay-study-input.h"

// A site that is planned again, beside the file of what was built on it.

namespace ns3::relay
{

/// Give the sources and sinks of a site in degrees the x and y that they have about another origin.
void MoveOrigin(Site& site, GeoPoint origin);

/**
 * Give the input's site the relays of StudyInput::kept. Each source and sink that was there before
 * gets the very place that it had, and its equipment.
 *
 * @throws InputError if the two are different sites
 */
void AddBuiltRelays(const InputRequest& request, StudyInput& input);

} // namespace ns3::relay

#endif // RELAY_STUDY_KEEP_H
