// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BACKUPS_H
#define RELAY_BACKUPS_H

#include "relay-problem.h"

namespace ns3::relay
{

/**
 * Give each relay that sends to another a backup within range whose route avoids that other. Of
 * those nearby it takes the one that would leave the two of them coolest.
 *
 * @param deployment one in which any two hops in a row span at most the maximum range
 */
void AssignBackups(Deployment& deployment, const Problem& problem);

} // namespace ns3::relay

#endif // RELAY_BACKUPS_H
