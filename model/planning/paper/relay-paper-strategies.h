// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PAPER_STRATEGIES_H
#define RELAY_PAPER_STRATEGIES_H

#include "relay-skeleton.h"
#include "relay-tree-planner.h"

namespace ns3::relay
{

/// One of the paper's four strategies (Section 6).
class PaperPlanner : public TreePlanner
{
  public:
    /// Shares relays out among the edges of a tree that they can connect
    using Assigner = void (*)(Skeleton& skeleton, uint32_t relays);

    PaperPlanner(TreeMethod method, Assigner assign);

    Plan Place(const Site& site, const LoadModel& model, const PlanOptions& options) const override;

    std::unique_ptr<Search> MakeSearch(const Problem& problem,
                                       const OpenGround& ground,
                                       const Tree& tree,
                                       const PlanOptions& options) const override;

    /// Count relays out along a tree.
    std::variant<Deployment, TooFewRelays> CountOut(const Site& site,
                                                    const OpenGround& ground,
                                                    const Tree& tree,
                                                    uint32_t relays) const;

  private:
    Assigner m_assign;
};

/// The four, in the order of Strategy.
std::vector<Ptr<const PaperPlanner>> MakePaperPlanners();

} // namespace ns3::relay

#endif // RELAY_PAPER_STRATEGIES_H
