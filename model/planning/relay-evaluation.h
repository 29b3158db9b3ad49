// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_EVALUATION_H
#define RELAY_EVALUATION_H

#include "relay-finding.h"
#include "relay-planner.h"

#include "ns3/relay-schedule.h"

namespace ns3::relay
{

/// Evaluate without its checks, for the planner's own drafts.
Evaluation EvaluateDraft(const Deployment& deployment, const LoadModel& model);

/// @throws InputError if a relay of a valid deployment stands where it may not
void CheckPlacement(const Deployment& deployment);

/// Whether no one relay's failure cuts off a source other than its own.
bool SurvivesAnyFailure(const Deployment& deployment, const LoadModel& model);

/// Fill in what a plan lacks besides its deployment. Without a tree, its own hops stand for one.
void CompletePlan(Plan& plan, const RadioProfile& radio);

/**
 * GetLoadNotes for any link layer.
 * @param schedule the link layer's, which may be empty
 */
Findings NoteLoad(const Deployment& deployment, const LoadModel& model, const Schedule& schedule);

} // namespace ns3::relay

#endif // RELAY_EVALUATION_H
