// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DETOURS_H
#define RELAY_DETOURS_H

#include "relay-permitted-space.h"
#include "relay-problem.h"

namespace ns3::relay
{

/**
 * A tree is laid out by distance alone, and so may use a link that a survey has found too weak.
 * Move a further relay of each such link aside, or else split the link with one more.
 */
void AvoidWeakLinks(Deployment& deployment, const Problem& problem, const PermittedSpace& space);

} // namespace ns3::relay

#endif // RELAY_DETOURS_H
