// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-max-lifetime.h"

#include "relay-free-chance-search.h"
#include "relay-free-search.h"
#include "relay-hybrid-tree.h"
#include "relay-names.h"
#include "relay-paper-strategies.h"
#include "relay-polish.h"
#include "relay-tree-search.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"

#include <algorithm>
#include <list>
#include <utility>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayMaxLifetime");

namespace
{

/// Each sink that is left out may double the time, so it is done only for sites this small.
constexpr size_t MOST_SINKS = 4;
constexpr size_t MOST_SOURCES = 100;

/// The search's noise is well below what this fraction of the tree's length is worth.
constexpr double MARGINAL_SAVING = 0.02;

Tree
FindStartingTree(const Site& site, const EdgeWeight& weight, const PlanOptions& options)
{
    // Among thousands of sources the fixed cost rules, and little is left of the first tree.
    PlanOptions brief = options;
    brief.effort *= std::clamp(1000.0 / site.sources.size(), 0.1, 1.0);
    Tree searched = SearchTree(site, weight, brief);
    // The search misses on about one small site in a hundred. On the smallest, the hybrid algorithm
    // takes less time than it does, and misses on others.
    if (site.sources.size() <= 20)
    {
        Tree hybrid = BuildHybridTree(site, weight, options);
        if (hybrid.GetCost() < searched.GetCost() * (1 - 1e-6))
        {
            return hybrid;
        }
    }
    return searched;
}

/// @return whether a sink shortens a tree by so little that the search's noise could outweigh it
bool
IsMarginal(const Tree& tree, uint32_t sink, const Site& without)
{
    const Tree others(without, MakeUnitWeight());
    double saving = 0;
    for (const int v : tree.GetUpwardOrder())
    {
        if (tree[v].parent == tree.GetSourceCount() + static_cast<int>(sink))
        {
            saving +=
                tree[v].weight * (others.GetDistanceToSink(tree[v].position) - tree[v].length);
        }
    }
    return saving <= MARGINAL_SAVING * tree.GetCost();
}

/**
 * A search can be unlucky. So that `max-lifetime` is never worse than another strategy, nor worse
 * with a sink than without it, it makes those plans too, and takes one that beats its own.
 */
class Portfolio : public FreeSearch
{
  public:
    Portfolio(const Problem& problem,
              const OpenGround& ground,
              const Tree& tree,
              const PlanOptions& options)
        : FreeSearch(problem, ground, tree, options),
          m_problem(problem),
          m_ground(ground),
          m_tree(tree),
          m_options(options)
    {
    }

    Placement PlaceWithin(uint32_t budget) override
    {
        Placement best = FreeSearch::PlaceWithin(budget);
        if (const auto* plan = std::get_if<JudgedPlan>(&best); plan && IsAtLimit(*plan))
        {
            return best;
        }
        if (!std::exchange(m_hasRivals, true))
        {
            AddStrategies();
            AddFewerSinks();
        }
        for (const auto& [planner, tree] : m_strategies)
        {
            const auto counted = planner->CountOut(m_problem.site, m_ground, tree, budget);
            if (const auto* tooFew = std::get_if<TooFewRelays>(&counted))
            {
                Keep(best, *tooFew);
            }
            else if (MayOutlast(std::get<Deployment>(counted), best))
            {
                const auto& deployment = std::get<Deployment>(counted);
                Keep(best, Finish(deployment, budget));
                Keep(best, JudgedSolution({m_problem, deployment}).ToPlan());
            }
        }
        for (FewerSinks& rival : m_fewerSinks)
        {
            try
            {
                Keep(best, rival.PlaceWithin(m_problem, budget));
            }
            catch (const InputError& error)
            {
                NS_LOG_LOGIC("The site cannot do without a sink: " << error.what());
            }
        }
        return best;
    }

  private:
    /// The same problem without one sink.
    struct FewerSinks
    {
        FewerSinks(Site without, uint32_t dropped, const Portfolio& whole)
            : sink(dropped),
              site(std::move(without)),
              problem(site, whole.m_problem.model, whole.m_problem.requirements),
              tree(FindStartingTree(site,
                                    MakePaperWeight(site, whole.m_ground.alpha),
                                    whole.m_options)),
              search(std::make_unique<Portfolio>(problem, whole.m_ground, tree, whole.m_options))
        {
        }

        Placement PlaceWithin(const Problem& whole, uint32_t budget) const
        {
            Placement placement = search->PlaceWithin(budget);
            if (auto* plan = std::get_if<JudgedPlan>(&placement))
            {
                plan->deployment.site.sinks = whole.site.sinks;
                const auto renumber = [this](Hop& hop) {
                    hop.index += hop.toSink && hop.index >= sink ? 1 : 0;
                };
                for (Relay& relay : plan->deployment.relays)
                {
                    renumber(relay.next);
                    if (relay.backup)
                    {
                        renumber(*relay.backup);
                    }
                    relay.name.clear(); // The sink may have taken it
                }
                NameRelays(plan->deployment);
                plan->verdict = Judge(whole, plan->deployment);
            }
            return placement;
        }

        uint32_t sink;
        Site site;
        Problem problem;
        Tree tree;
        std::unique_ptr<Search> search;
    };

    static void Keep(Placement& best, Placement other)
    {
        const auto* plan = std::get_if<JudgedPlan>(&best);
        const auto* rival = std::get_if<JudgedPlan>(&other);
        if (rival ? !plan || rival->verdict.Outlasts(plan->verdict)
                  : !plan &&
                        std::get<TooFewRelays>(other).needed < std::get<TooFewRelays>(best).needed)
        {
            NS_LOG_INFO("Another plan does better than the search's");
            best = std::move(other);
        }
    }

    bool IsAtLimit(const JudgedPlan& plan) const
    {
        return !plan.limit.empty() && m_problem.site.keepOut.empty() &&
               m_problem.site.allowed.empty();
    }

    /// A schedule or collisions only shorten what a solution reckons, and take long to count.
    bool MayOutlast(const Deployment& deployment, const Placement& best) const
    {
        const auto* plan = std::get_if<JudgedPlan>(&best);
        const double leeway = m_problem.model.GetSchedulePricer() ? 0.9 : 1;
        const Solution solution(m_problem, deployment);
        return !(m_problem.radio.survey && solution.GetGreatestAttenuation() > MAX_ATTENUATION) &&
               (!plan || m_problem.radio.battery / solution.GetGreatestDrain() >
                             leeway * plan->verdict.lifetime);
    }

    void AddStrategies()
    {
        const Site& site = m_problem.site;
        if (!site.keepOut.empty() || !site.allowed.empty() || m_problem.requirements.survival)
        {
            return;
        }
        for (const auto& planner : MakePaperPlanners())
        {
            const TreeMethod& method = planner->GetMethod();
            const TreeMethod* last =
                m_strategies.empty() ? nullptr : &m_strategies.back().first->GetMethod();
            if (site.sources.size() <= method.mostSources)
            {
                m_strategies.emplace_back(
                    planner,
                    last && method.build == last->build && method.weighted == last->weighted
                        ? m_strategies.back().second
                        : planner->BuildTree(site, m_ground.alpha, m_options));
            }
        }
    }

    void AddFewerSinks()
    {
        const Site& site = m_problem.site;
        if (site.sinks.size() < 2 || site.sinks.size() > MOST_SINKS ||
            site.sources.size() > MOST_SOURCES)
        {
            return;
        }
        for (uint32_t sink = 0; sink < site.sinks.size(); ++sink)
        {
            Site without = site;
            without.sinks.erase(without.sinks.begin() + sink);
            try
            {
                if (IsMarginal(m_tree, sink, without))
                {
                    m_fewerSinks.emplace_back(std::move(without), sink, *this);
                }
            }
            catch (const InputError& error)
            {
                NS_LOG_LOGIC("The site cannot do without a sink: " << error.what());
            }
        }
    }

    const Problem& m_problem;
    const OpenGround& m_ground;
    const Tree& m_tree;
    const PlanOptions& m_options;
    bool m_hasRivals{false};
    std::vector<std::pair<Ptr<const PaperPlanner>, Tree>> m_strategies;
    std::list<FewerSinks> m_fewerSinks; //!< They refer to themselves, and so must not move
};

/// What a search for a chance stands on. As its base class, this is made first.
struct PlainSearch
{
    PlainSearch(const Problem& whole,
                const OpenGround& ground,
                const Tree& tree,
                const PlanOptions& options)
        : plain(whole.site, whole.model, whole.requirements.GetPlain()),
          search(plain, ground, tree, options)
    {
    }

    Problem plain;
    Portfolio search;
};

class ChancePortfolio : private PlainSearch, public FreeChanceSearch
{
  public:
    ChancePortfolio(const Problem& problem,
                    const OpenGround& ground,
                    const Tree& tree,
                    const PlanOptions& options)
        : PlainSearch(problem, ground, tree, options),
          FreeChanceSearch(problem, search, search.GetPlaces(), ground, tree, options)
    {
    }
};

} // namespace

MaxLifetimePlanner::MaxLifetimePlanner()
    : TreePlanner({"max-lifetime", MAX_SOURCES, true, FindStartingTree})
{
}

std::unique_ptr<Search>
MaxLifetimePlanner::MakeSearch(const Problem& problem,
                               const OpenGround& ground,
                               const Tree& tree,
                               const PlanOptions& options) const
{
    if (problem.requirements.chance)
    {
        return std::make_unique<ChancePortfolio>(problem, ground, tree, options);
    }
    return std::make_unique<Portfolio>(problem, ground, tree, options);
}

} // namespace ns3::relay
