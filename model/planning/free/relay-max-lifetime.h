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

  private:
    void CountOut(const Site& site,
                  const LoadModel& model,
                  const PlanOptions& options,
                  const Tree& tree,
                  Plan& plan) const override;
    void AllowForContention(Deployment& deployment,
                            const LoadModel& model,
                            const PlanOptions& options) const override;
};

} // namespace ns3::relay

#endif // RELAY_MAX_LIFETIME_H
