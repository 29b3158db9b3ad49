// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CUT_OFF_H
#define RELAY_CUT_OFF_H

#include "relay-link-graph.h"

#include <string>

namespace ns3::relay
{

/**
 * @param isReachable for each vertex of the graph, whether relays could connect it to a sink
 * @return which sources cannot be reached, and the mast or the place that would help the first
 */
std::string ExplainCutOff(const LinkGraph& graph, const std::vector<bool>& isReachable);

} // namespace ns3::relay

#endif // RELAY_CUT_OFF_H
