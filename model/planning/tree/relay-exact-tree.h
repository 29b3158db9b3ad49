// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_EXACT_TREE_H
#define RELAY_EXACT_TREE_H

#include "relay-tree.h"

#include "ns3/relay-planner.h"

namespace ns3::relay
{

/// A tree counts as optimal once no other can be cheaper by more than this fraction.
constexpr double PROOF_TOLERANCE = 1e-6;

/// The most sources for which a proof is attempted.
constexpr size_t MAX_EXACT_SOURCES = 100;

/// How far a proof got.
struct Proof
{
    bool finished{false};
    double lowerBound{0}; //!< No tree costs less
    uint64_t shapes{0};   //!< Partial trees examined
};

/**
 * Branch and bound over all shapes, for up to the options' time limit.
 *
 * @param best a good tree, which is replaced by any cheaper one
 * @param weight its weight, which must be concave
 */
Proof ProveTree(Tree& best, const Site& site, const EdgeWeight& weight, const PlanOptions& options);

} // namespace ns3::relay

#endif // RELAY_EXACT_TREE_H
