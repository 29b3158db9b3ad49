// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_EVALUATION_H
#define RELAY_EVALUATION_H

#include "relay-load-model.h"

namespace ns3::relay
{

/// Evaluate without its checks, for the planner's own drafts.
Evaluation EvaluateDraft(const Deployment& deployment, const LoadModel& model);

/// @throws InputError if a relay of a valid deployment stands where it may not
void CheckPlacement(const Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_EVALUATION_H
