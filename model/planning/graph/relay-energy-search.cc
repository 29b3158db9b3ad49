// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-energy-search.h"

#include "relay-advice.h"
#include "relay-evaluator.h"
#include "relay-place-refiner.h"
#include "relay-router.h"
#include "relay-spares.h"
#include "relay-text.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayEnergySearch");

namespace
{

constexpr double FIRST_GAIN = 0.4; //!< Of the lifetime, that a step tries for
constexpr double LEAST_GAIN = 2e-3;
constexpr double EQUAL_LIFE = 1e-3; //!< Lifetimes this close count as equal
constexpr double SOURCE_WORK = 2e8; //!< For each source, in each stage; roughly in nanoseconds
constexpr double MOST_STAGE_WORK = 1.2e10;
constexpr int RETRIES = 3; //!< Of a step that has failed, each of which takes other ways
constexpr int REFINING_STEPS = 1500;

class EnergySearch
{
  public:
    EnergySearch(const Site& site,
                 const LinkGraph& graph,
                 const LoadModel& model,
                 const PlanOptions& options)
        : m_site(site),
          m_graph(graph),
          m_options(options),
          m_range(model.GetRadio().maxRange),
          m_router(site, graph, model)
    {
    }

    /// @return the relays of a tree, with any spares; SIZE_MAX if some relay can have no backup
    size_t CountRelays(const GraphTree& tree) const
    {
        if (m_options.survive == 0)
        {
            return tree.size();
        }
        const auto protection = AddSpares(m_site, m_graph, tree, m_range);
        return std::holds_alternative<Deployment>(protection)
                   ? std::get<Deployment>(protection).relays.size()
                   : SIZE_MAX;
    }

    /// @throws InputError if a relay can have no backup
    Deployment LayOut(const GraphTree& tree) const
    {
        auto protection = m_options.survive > 0 ? AddSpares(m_site, m_graph, tree, m_range)
                                                : ToDeployment(m_site, m_graph, tree);
        if (const auto* failure = std::get_if<Unprotected>(&protection))
        {
            throw InputError(
                "no plan was found that survives the failure of the relay at " +
                Quote(m_graph.GetPlace(failure->next).name) + ": no other way leads from " +
                (failure->node < m_graph.GetTerminals()
                     ? "source " + Quote(m_graph.GetPlace(failure->node).name)
                     : "the relay behind it") +
                " to a sink. Let a relay stand beside it, or leave out PlanOptions::survive");
        }
        NameRelays(std::get<Deployment>(protection));
        return std::get<Deployment>(std::move(protection));
    }

    double GetLifetime(const GraphTree& tree)
    {
        return m_router.GetLifetime(tree);
    }

    /**
     * Ask for longer lives, by steps that grow until one fails and then shrink.
     * @param enough seconds at which to stop
     * @return each tree that was reached, the start first
     */
    std::vector<GraphTree> Climb(const GraphTree& start,
                                 size_t budget,
                                 double longest,
                                 double enough,
                                 double share = 1)
    {
        std::vector<GraphTree> reached{start};
        BeginStage(share);
        int failures = 0;
        for (double gain = FIRST_GAIN;
             gain > LEAST_GAIN && GetLifetime(reached.back()) < enough && HasWorkLeft("lifetime");)
        {
            const double lifetime = GetLifetime(reached.back()) * (1 + gain);
            auto tree = m_router.Route(reached.back(),
                                       lifetime,
                                       longest,
                                       budget == MAX_RELAYS ? budget : budget + budget / 2 + 3);
            if (tree && CountRelays(*tree) <= budget)
            {
                reached.push_back(std::move(*tree));
                NS_LOG_INFO(reached.back().size()
                            << " relays last " << GetLifetime(reached.back()) << " s");
                gain = std::min(failures == 0 ? 2 * gain : gain, 1.0);
            }
            else
            {
                ++failures;
                gain /= 2;
            }
        }
        return reached;
    }

    /// @return the fewest relays that were found to last so long, or else the longest-lived tree
    GraphTree Reach(const GraphTree& sparsest, double target)
    {
        // The steps do not depend on the target, so one that a refusal names is met.
        const auto reached = Climb(sparsest, MAX_RELAYS, m_range, target * (1 + 1e-9));
        GraphTree best = reached.back();
        if (reached.size() == 1 || GetLifetime(best) < target)
        {
            return best;
        }
        BeginStage(1);
        for (size_t attempt = 0; attempt < RETRIES * 3 && HasWorkLeft("fewest"); ++attempt)
        {
            const GraphTree* starts[] = {&best, &reached[reached.size() - 2], &sparsest};
            auto tree = m_router.Route(*starts[attempt % 3], target, m_range, 2 * best.size());
            if (tree && CountRelays(*tree) <= CountRelays(best))
            {
                best = std::move(*tree);
            }
        }
        return best;
    }

    /// Take away the relays that a lifetime can do without, and shorten the longest link.
    GraphTree Strengthen(GraphTree tree, double lifetime)
    {
        constexpr double LEAST_SHORTENING = 1e-4;
        BeginStage(0.5);
        for (double step = 0; step == 0 || (step > LEAST_SHORTENING && HasWorkLeft("margins"));)
        {
            const double longest = GetLongestLink(tree) / (1 + step);
            auto other = longest > 0 ? m_router.Route(tree, lifetime, longest, tree.size() + 3)
                                     : std::nullopt;
            const bool isBetter = other && CountRelays(*other) <= CountRelays(tree);
            if (isBetter)
            {
                tree = std::move(*other);
            }
            step = step == 0 ? 0.1 : (isBetter ? step : step / 3);
        }
        return tree;
    }

  private:
    void BeginStage(double share)
    {
        m_stageStart = m_router.GetWork();
        m_stageWork = share * m_options.effort *
                      std::min(MOST_STAGE_WORK, SOURCE_WORK * (m_site.sources.size() + 5));
    }

    bool HasWorkLeft(const char* stage) const
    {
        const double done = (m_router.GetWork() - m_stageStart) / m_stageWork;
        if (m_options.progress)
        {
            m_options.progress(stage, std::min(done, 1.0));
        }
        return done < 1;
    }

    const Site& m_site;
    const LinkGraph& m_graph;
    const PlanOptions& m_options;
    double m_range;
    Router m_router;
    double m_stageStart{0};
    double m_stageWork{0};
};

/// Move the further relays off the grid: for a longer life if that is asked, and then for margin.
void
Refine(Deployment& deployment,
       const LinkGraph& graph,
       const GroundPlaces& ground,
       const LoadModel& model,
       const PlanOptions& options)
{
    std::vector<uint32_t> movable;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        if (std::count(deployment.hosts.begin(), deployment.hosts.end(), i) == 0)
        {
            movable.push_back(i);
        }
    }
    PlaceRefiner refiner(graph, ground, model);
    const int steps = std::clamp(options.effort * REFINING_STEPS, 100.0, 1e5);
    const auto getLifetime = [&] {
        const double lifetime = EvaluateDraft(deployment, model).lifetime;
        return std::isinf(lifetime) ? 0 : lifetime;
    };
    if (!options.targetLifetime)
    {
        refiner.Refine(deployment, movable, Aim::LIFETIME, getLifetime(), steps);
    }
    refiner.Refine(deployment,
                   movable,
                   Aim::MARGIN,
                   std::max(getLifetime() * (1 - EQUAL_LIFE), options.targetLifetime.value_or(0)),
                   steps);
}

} // namespace

Plan
SearchForEnergy(const Site& site,
                const LinkGraph& graph,
                const GroundPlaces* ground,
                const GraphTree& sparsest,
                const LoadModel& model,
                const PlanJudge& judge,
                const PlanOptions& options,
                bool mayExceed)
{
    EnergySearch search(site, graph, model, options);
    const size_t needed = search.LayOut(sparsest).relays.size();
    const auto judgeTree = [&](const GraphTree& tree) { return judge(search.LayOut(tree)); };
    // The search does not see what backups and a schedule cost, so its last tree need not be the
    // best.
    const auto choose = [&](const std::vector<GraphTree>& reached) {
        std::vector<double> lifetimes(reached.size());
        std::transform(reached.rbegin(), reached.rend(), lifetimes.begin(), judgeTree);
        return reached
            .rbegin()[std::max_element(lifetimes.begin(), lifetimes.end()) - lifetimes.begin()];
    };
    Plan plan;
    GraphTree tree;
    if (const auto target = options.targetLifetime)
    {
        tree = search.Reach(sparsest, *target);
        if (search.GetLifetime(tree) < *target)
        {
            throw InputError(ExplainShortLife(search.LayOut(tree), model, *target));
        }
        tree =
            search.GetLifetime(sparsest) >= *target ? sparsest : search.Strengthen(tree, *target);
        // Then whatever life costs neither a relay nor margin.
        tree = choose(
            search.Climb(tree, search.CountRelays(tree), GetLongestLink(tree), INFINITY, 0.25));
    }
    else
    {
        plan.budget = *options.relays;
        if (plan.budget < needed && !mayExceed)
        {
            throw InputError(
                std::to_string(plan.budget) +
                " relays are too few: the fewest that were found to connect this site are " +
                std::to_string(needed) + ". Give PlanOptions::relays=" + std::to_string(needed) +
                " or more");
        }
        if (plan.budget < needed)
        {
            plan.notes.push_back(
                "The default of " + std::to_string(plan.budget) +
                " relays is too few for this site's constraints, so the plan has the " +
                std::to_string(needed) + " that it needs. More would make it last longer.");
            plan.budget = needed;
        }
        auto reached = search.Climb(sparsest, plan.budget, model.GetRadio().maxRange, INFINITY);
        if (options.survive > 0 && needed < plan.budget)
        {
            // The backups of further relays may cost more than those relays save.
            const auto lean =
                search.Climb(sparsest, needed, model.GetRadio().maxRange, INFINITY, 0.25);
            reached.insert(reached.begin() + 1, lean.begin() + 1, lean.end());
        }
        tree = choose(reached);
        if (reached.size() > 1)
        {
            const GraphTree stronger =
                search.Strengthen(tree, search.GetLifetime(tree) * (1 - EQUAL_LIFE));
            tree = judgeTree(stronger) >= judgeTree(tree) * (1 - EQUAL_LIFE) ? stronger : tree;
        }
    }
    plan.deployment = search.LayOut(tree);
    if (ground)
    {
        Deployment refined = plan.deployment;
        Refine(refined, graph, *ground, model, options);
        if (options.targetLifetime ||
            judge(refined) >= judge(plan.deployment) * (1 - 2 * EQUAL_LIFE))
        {
            plan.deployment = std::move(refined);
        }
    }
    if (const size_t used = plan.deployment.relays.size(); used < plan.budget)
    {
        plan.notes.push_back(std::to_string(plan.budget - used) + " of the " +
                             std::to_string(plan.budget) + " relays " +
                             (used + 1 == plan.budget ? "is" : "are") +
                             " left out, since no longer-lived plan was found with more.");
    }
    return plan;
}

} // namespace ns3::relay
