// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GRAPH_PLANNER_H
#define RELAY_GRAPH_PLANNER_H

#include "ns3/relay-planner.h"

namespace ns3::relay
{

constexpr size_t MAX_GRAPH_SOURCES = 2000; //!< The most that a GraphPlanner takes

/// @return whether a site is for a GraphPlanner
inline bool
NeedsGraph(const Site& site)
{
    return site.terrain || !site.candidates.empty() || !site.built.empty();
}

/// @throws InputError if it is too large for one, or the options ask what one cannot do
void CheckGraphRequest(const Site& site, const PlanOptions& options);

/// `max-lifetime` for a site with a terrain, candidates or built relays: it asks the path loss
/// about each link.
class GraphPlanner : public Planner
{
  public:
    Plan Place(const Site& site, const LoadModel& model, const PlanOptions& options) const override;
};

} // namespace ns3::relay

#endif // RELAY_GRAPH_PLANNER_H
