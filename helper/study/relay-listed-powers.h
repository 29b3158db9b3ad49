// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LISTED_POWERS_H
#define RELAY_LISTED_POWERS_H

#include "relay-finding.h"

#include "ns3/relay-radio-profile.h"
#include "ns3/relay-site-io.h"

namespace ns3::relay
{

/**
 * @param listed the DeploymentFile::powers of the deployment
 * @return a finding that names the nodes whose listed power leaves a link less than it needs
 */
Findings NoteWeakPowers(const Deployment& deployment,
                        const std::vector<ListedPowers>& listed,
                        const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_LISTED_POWERS_H
