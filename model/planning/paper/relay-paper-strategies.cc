// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-paper-strategies.h"

#include "relay-assignment.h"
#include "relay-hybrid-tree.h"
#include "relay-local-search.h"
#include "relay-merge-adjustment.h"
#include "relay-open-places.h"
#include "relay-tree-search.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayPaperStrategies");

namespace
{

/// A strategy on one tree. It uses every relay that it is given, as the paper does.
class PaperSearch : public Search
{
  public:
    PaperSearch(const PaperPlanner& planner,
                const Problem& problem,
                const OpenGround& ground,
                const Tree& tree)
        : m_planner(planner),
          m_problem(problem),
          m_ground(ground),
          m_tree(tree)
    {
    }

    Placement PlaceWithin(uint32_t budget) override
    {
        auto counted = m_planner.CountOut(m_problem.site, m_ground, m_tree, budget);
        if (const auto* tooFew = std::get_if<TooFewRelays>(&counted))
        {
            return *tooFew;
        }
        JudgedPlan plan{std::get<Deployment>(std::move(counted)), {}};
        plan.verdict = Judge(m_problem, plan.deployment);
        if (plan.verdict.violation == Violation::OUT_OF_RANGE)
        {
            plan.deployment = MendLinks(plan.deployment);
            plan.verdict = Judge(m_problem, plan.deployment);
        }
        return plan;
    }

  private:
    /// The paper knows only a distance law, so another path loss may leave a link that fails.
    Deployment MendLinks(const Deployment& deployment) const
    {
        constexpr double WORK = 1e8;
        const PermittedSpace space(m_problem.site);
        Solution solution(m_problem, deployment);
        SearchRandom random(500);
        Anneal(solution,
               OpenPlaces(space, m_problem.equipment),
               {Objective::DRAIN, 0},
               {WORK, true},
               random);
        return solution.ToDeployment();
    }

    const PaperPlanner& m_planner;
    const Problem& m_problem;
    const OpenGround& m_ground;
    const Tree& m_tree;
};

} // namespace

std::vector<Ptr<const PaperPlanner>>
MakePaperPlanners()
{
    const auto make = [](TreeMethod method, PaperPlanner::Assigner assign) {
        return Ptr<const PaperPlanner>(Create<PaperPlanner>(std::move(method), assign));
    };
    return {make({"direct-connection", MAX_SOURCES, true, nullptr}, AdjustMergeVertices),
            make({"connectivity-only", 2000, false, SearchTree}, AssignRelaysByLength),
            // Adjusting merge vertices takes time with the cube of the sources.
            make({"half-traffic-aware", 300, false, SearchTree}, AdjustMergeVertices),
            make({"full-traffic-aware", MAX_HYBRID_SOURCES, true, BuildHybridTree},
                 AdjustMergeVertices)};
}

PaperPlanner::PaperPlanner(TreeMethod method, Assigner assign)
    : TreePlanner(std::move(method)),
      m_assign(assign)
{
}

Plan
PaperPlanner::Place(const Site& site, const LoadModel& model, const PlanOptions& options) const
{
    const bool hasAreas = !site.keepOut.empty() || !site.allowed.empty();
    if (hasAreas || options.survive > 0 || options.chance)
    {
        throw InputError(GetMethod().name + " cannot " +
                         (hasAreas         ? "keep relays out of areas"
                          : options.chance ? "plan for a chance"
                                           : "plan for a failed relay") +
                         "; use PlanOptions::strategy=max-lifetime");
    }
    return TreePlanner::Place(site, model, options);
}

std::unique_ptr<Search>
PaperPlanner::MakeSearch(const Problem& problem,
                         const OpenGround& ground,
                         const Tree& tree,
                         const PlanOptions& /* options */) const
{
    return std::make_unique<PaperSearch>(*this, problem, ground, tree);
}

std::variant<Deployment, TooFewRelays>
PaperPlanner::CountOut(const Site& site,
                       const OpenGround& ground,
                       const Tree& tree,
                       uint32_t relays) const
{
    Skeleton skeleton(tree, ground.alpha, ground.range);
    const double fewest = ContractToFit(skeleton, relays);
    NS_LOG_INFO(GetMethod().name << " has " << relays << " relays for a tree that needs "
                                 << fewest);
    if (fewest > relays)
    {
        // The default budget is sure to suffice only for straight chains.
        skeleton = Skeleton(MakeStar(site), ground.alpha, ground.range);
        if (skeleton.GetFewestRelays() > relays)
        {
            return TooFewRelays{std::min(fewest, skeleton.GetFewestRelays())};
        }
    }
    m_assign(skeleton, relays);
    return skeleton.LayOut(site);
}

} // namespace ns3::relay
