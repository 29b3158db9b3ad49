// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TREE_GEOMETRY_H
#define RELAY_TREE_GEOMETRY_H

#include "relay-tree.h"

namespace ns3::relay
{

/**
 * Move all junctions to where the tree's shape costs least. A junction that belongs on a source or
 * a sink ends exactly there. The tree has no bends. Commits.
 *
 * @return a proven lower bound on the cost of this shape, wherever its junctions stand
 */
double OptimizeJunctions(Tree& tree);

/// Relax each junction in turn, a number of times. Quick, but it may stop short of the least cost.
void RelaxJunctions(Tree& tree, int sweeps);

/// The sum of the edges' lengths.
double GetLength(const Tree& tree);

/// The sum of flow^(1/alpha) times length, whatever the tree's own weights are.
double GetWeightedLength(const Tree& tree, double alpha);

} // namespace ns3::relay

#endif // RELAY_TREE_GEOMETRY_H
