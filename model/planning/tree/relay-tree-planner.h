// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TREE_PLANNER_H
#define RELAY_TREE_PLANNER_H

#include "relay-tree.h"

#include "ns3/relay-planner.h"

#include <variant>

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
    bool weighsCosts{false}; //!< Whether the load model decides where its relays stand
};

/// The budget was too small.
struct TooFewRelays
{
    double needed; //!< The fewest that would do
};

using Placement = std::variant<Deployment, TooFewRelays>; //!< What counting out relays comes to

/// A planner that finds a tree, perhaps proves it, and then counts relays out along it.
class TreePlanner : public Planner
{
  public:
    explicit TreePlanner(TreeMethod method);

    Plan Place(const Site& site, const LoadModel& model, const PlanOptions& options) const override;

    const TreeMethod& GetMethod() const;

    /// The tree that it starts from, before any proof.
    Tree BuildTree(const Site& site, const RadioProfile& radio, const PlanOptions& options) const;

  protected:
    /**
     * Fill in the plan's deployment, and add to its notes.
     *
     * @param model one whose radio has no path loss but its own law
     * @param plan has its budget set, unless the options have a target lifetime
     */
    virtual void CountOut(const Site& site,
                          const LoadModel& model,
                          const PlanOptions& options,
                          const Tree& tree,
                          Plan& plan) const = 0;

    /// Mend what CountOut made as if nothing collided. By default it stays as it is.
    virtual void AllowForContention(Deployment& deployment,
                                    const LoadModel& model,
                                    const PlanOptions& options) const;

    /// @throws InputError, with the number that would do, if there were too few relays
    Deployment TakeDeployment(Placement placement, uint32_t relays) const;

  private:
    EdgeWeight GetWeight(const Site& site, const RadioProfile& radio) const;
    Plan PlaceByLaw(const Site& site, const LoadModel& model, const PlanOptions& options) const;

    TreeMethod m_method;
};

} // namespace ns3::relay

#endif // RELAY_TREE_PLANNER_H
