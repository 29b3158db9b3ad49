// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_KITS_H
#define RELAY_STUDY_KITS_H

#include "relay-study-input.h"

// The files of a run that have prices, all of which must be in one currency.

namespace ns3::relay
{

/// Give the site the kits of --kits.
void AddKits(const InputRequest& request, const ReadOptions& options, StudyInput& input);

/// Give it the places of --candidates, after any kits.
void AddCandidates(const InputRequest& request, const ReadOptions& options, StudyInput& input);

} // namespace ns3::relay

#endif // RELAY_STUDY_KITS_H
