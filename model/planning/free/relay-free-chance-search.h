// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FREE_CHANCE_SEARCH_H
#define RELAY_FREE_CHANCE_SEARCH_H

#include "relay-chance-search.h"
#include "relay-open-ground.h"
#include "relay-tree.h"

namespace ns3::relay
{

/**
 * The search for a chance in the open. A chance may take several times the relays that the lifetime
 * does, and single moves are slow to find the tree that suits so many. So it starts from a tree
 * whose hops are counted out with one margin for all.
 */
class FreeChanceSearch : public ChanceSearch
{
  public:
    /// The arguments must outlive this.
    FreeChanceSearch(const Problem& problem,
                     Search& plain,
                     const Places& places,
                     const OpenGround& ground,
                     const Tree& tree,
                     const PlanOptions& options);

  private:
    std::optional<Deployment> Sketch(std::optional<uint32_t> budget, double lifetime) override;
    /// @return the ground as hops find it that keep the margin which so many links need
    OpenGround KeepMargin(double links) const;
    /// @return about how many relays the tree takes at a drain, with that margin
    double CountRelays(double drain) const;

    const OpenGround& m_ground;
    const Tree& m_tree;
};

} // namespace ns3::relay

#endif // RELAY_FREE_CHANCE_SEARCH_H
