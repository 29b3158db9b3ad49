// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MAX_LIFETIME_H
#define RELAY_MAX_LIFETIME_H

#include "relay-tree-planner.h"

namespace ns3::relay
{

/// The strategy `max-lifetime`: tree, counts and positions searched together.
class MaxLifetimePlanner : public TreePlanner
{
  public:
    MaxLifetimePlanner();

    std::unique_ptr<Search> MakeSearch(const Problem& problem,
                                       const OpenGround& ground,
                                       const Tree& tree,
                                       const PlanOptions& options) const override;
};

} // namespace ns3::relay

#endif // RELAY_MAX_LIFETIME_H
