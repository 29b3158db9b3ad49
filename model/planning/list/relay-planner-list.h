// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLANNER_LIST_H
#define RELAY_PLANNER_LIST_H

#include "relay-tree-planner.h"

namespace ns3::relay
{

/// One of the module's own planners, for those who measure its stages.
const TreePlanner& GetTreePlanner(Strategy strategy);

} // namespace ns3::relay

#endif // RELAY_PLANNER_LIST_H
