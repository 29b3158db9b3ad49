// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PAPER_STRATEGIES_H
#define RELAY_PAPER_STRATEGIES_H

#include "relay-tree.h"

#include "ns3/relay-planner.h"

#include <variant>

namespace ns3::relay
{

/// The most sources that the strategy takes.
size_t GetSourceLimit(Strategy strategy);

/// The weight under which the strategy looks for the least tree.
EdgeWeight GetTreeWeight(Strategy strategy, const Site& site, const RadioProfile& radio);

/// The tree that the strategy starts from, before any proof.
Tree BuildTree(Strategy strategy,
               const Site& site,
               const RadioProfile& radio,
               const PlanOptions& options);

/// The budget was too small.
struct TooFewRelays
{
    double needed; //!< The fewest that would do
};

using Placement = std::variant<Deployment, TooFewRelays>; //!< What counting out relays comes to

/// @throws InputError, with the number that would do, if there were too few relays
Deployment TakeDeployment(Placement placement, Strategy strategy, uint32_t relays);

/// Count relays out along its tree as one of the paper's four strategies does.
Placement PlaceAsInPaper(Strategy strategy,
                         const Site& site,
                         const RadioProfile& radio,
                         const Tree& tree,
                         uint32_t relays);

/**
 * The same with as few relays as last for the given seconds.
 * @throws InputError if no number does
 */
Deployment PlaceAsInPaperForTarget(Strategy strategy,
                                   const Site& site,
                                   const LoadModel& model,
                                   const Tree& tree,
                                   double lifetime);

} // namespace ns3::relay

#endif // RELAY_PAPER_STRATEGIES_H
