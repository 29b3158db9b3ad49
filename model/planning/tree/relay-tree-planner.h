// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TREE_PLANNER_H
#define RELAY_TREE_PLANNER_H

#include "relay-open-ground.h"
#include "relay-search.h"
#include "relay-tree.h"

#include <memory>

namespace ns3::relay
{

/// How a planner finds the tree that it starts from.
struct TreeMethod
{
    /// Finds a tree of little cost under a weight
    using Builder = Tree (*)(const Site& site,
                             const EdgeWeight& weight,
                             const PlanOptions& options);

    std::string name;   //!< The planner's
    size_t mostSources; //!< That it takes
    bool weighted;      //!< Whether an edge weighs by its traffic, or by its length alone
    Builder build;      //!< Null for straight chains, which leave nothing to search or to prove
};

/// A planner that finds a tree, perhaps proves it, and then counts relays out along it.
class TreePlanner : public Planner
{
  public:
    explicit TreePlanner(TreeMethod method);

    Plan Place(const Site& site, const LoadModel& model, const PlanOptions& options) const override;

    const TreeMethod& GetMethod() const;

    /// The tree that it starts from, before any proof.
    Tree BuildTree(const Site& site, double alpha, const PlanOptions& options) const;

    /// @return the search that counts relays out along a tree. The arguments must outlive it.
    virtual std::unique_ptr<Search> MakeSearch(const Problem& problem,
                                               const OpenGround& ground,
                                               const Tree& tree,
                                               const PlanOptions& options) const = 0;

  private:
    EdgeWeight GetWeight(const Site& site, double alpha) const;
    /// Build the tree, prove it if that is asked, and describe it in the plan.
    Tree FindTree(const Site& site, double alpha, const PlanOptions& options, Plan& plan) const;

    TreeMethod m_method;
};

} // namespace ns3::relay

#endif // RELAY_TREE_PLANNER_H
