// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TREE_SEARCH_H
#define RELAY_TREE_SEARCH_H

#include "relay-regrafter.h"
#include "relay-tasks.h"
#include "relay-tree.h"

namespace ns3::relay
{

/**
 * Try regrafts at one temperature, which is given as a fraction of the tree's cost for each source.
 * @param work how long to go on, in the units of Regrafter::GetWork()
 */
void AnnealTree(Tree& tree,
                Regrafter& regrafter,
                SearchRandom& random,
                double temperature,
                double work);

/// The cheapest tree that simulated annealing finds, with the options' effort.
Tree SearchTree(const Site& site, const EdgeWeight& weight, const PlanOptions& options);

} // namespace ns3::relay

#endif // RELAY_TREE_SEARCH_H
