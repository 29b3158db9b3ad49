// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HYBRID_TREE_H
#define RELAY_HYBRID_TREE_H

#include "relay-tree.h"

#include "ns3/relay-planner.h"

namespace ns3::relay
{

/// The most sources that the hybrid algorithm takes: its time grows with their fourth power.
constexpr size_t MAX_HYBRID_SOURCES = 100;

/// The paper's tree (Fig. 15): Min-Min and Max-Min insertion mixed, then 5-optimisation.
Tree BuildHybridTree(const Site& site, const EdgeWeight& weight, const PlanOptions& options);

} // namespace ns3::relay

#endif // RELAY_HYBRID_TREE_H
