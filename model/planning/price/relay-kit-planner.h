// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_KIT_PLANNER_H
#define RELAY_KIT_PLANNER_H

#include "relay-problem.h"

#include "ns3/relay-planner.h"

namespace ns3::relay
{

/// `max-lifetime` for a site that has kits: the cheapest plan, or the longest life for a price.
class KitPlanner : public Planner
{
  public:
    /// @param counter the planner for the site if all its relays had one kit
    explicit KitPlanner(Ptr<const Planner> counter);

    Plan Place(const Site& site, const LoadModel& model, const PlanOptions& options) const override;

  private:
    /// @return the plan with the fewest relays of one kit, or the longest life that they can buy
    Plan PlanAlone(const Problem& problem, const Kit& kit, PlanOptions options) const;

    Ptr<const Planner> m_counter;
};

} // namespace ns3::relay

#endif // RELAY_KIT_PLANNER_H
