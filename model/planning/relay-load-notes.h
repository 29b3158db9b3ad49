// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LOAD_NOTES_H
#define RELAY_LOAD_NOTES_H

#include "relay-finding.h"

#include "ns3/relay-load-model.h"
#include "ns3/relay-schedule.h"

namespace ns3::relay
{

/**
 * GetLoadNotes for any link layer.
 * @param evaluation the deployment's, under that model
 * @param schedule the link layer's, which may be empty
 */
Findings NoteLoad(const Deployment& deployment,
                  const LoadModel& model,
                  const Evaluation& evaluation,
                  const Schedule& schedule);

} // namespace ns3::relay

#endif // RELAY_LOAD_NOTES_H
