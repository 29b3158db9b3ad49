// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-max-lifetime.h"

#include "relay-advice.h"
#include "relay-backups.h"
#include "relay-contention-relief.h"
#include "relay-drain-search.h"
#include "relay-evaluator.h"
#include "relay-hybrid-tree.h"
#include "relay-lifetime-limit.h"
#include "relay-margin-search.h"
#include "relay-other-plans.h"
#include "relay-rewiring.h"
#include "relay-text.h"
#include "relay-tree-search.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayMaxLifetime");

namespace
{

/// Independent runs of the search. The number is fixed, so that threads do not change the plan.
constexpr size_t RUNS = 2;

/// The searches on one site.
class SiteSearch
{
  public:
    SiteSearch(const Site& site,
               const LoadModel& model,
               const PlanOptions& options,
               const Tree& tree)
        : m_site(site),
          m_model(model),
          m_options(options),
          m_tree(tree),
          m_law(model),
          m_space(site),
          m_pricer(m_law, m_space, options.survive > 0),
          m_fixedDrain(FindFixedDrain(tree, m_law)),
          m_problem{m_pricer, nullptr, 0, 0, options.effort}
    {
        if (!m_space.IsOpen())
        {
            m_problem.roadmap = &m_roadmap.emplace(site, m_space, m_law.GetMaxRange());
            m_escapes = m_roadmap->FindEscapes();
            CheckEscapes();
        }
        BoundDrain();
        NS_LOG_INFO("Searching drains from " << m_problem.leastDrain << " to "
                                             << m_problem.greatestDrain << " W");
    }

    /// The longest-lived plan within the budget, or else the relays that would do.
    Placement PlaceWithin(double budget)
    {
        auto best = Search([&](DrainSearch& search) { return search.MinimizeDrain(budget); });
        if (!best)
        {
            // This does not depend on the budget, so the number that it names is sure to do.
            const CountedTree sparsest = FindSparsest();
            if (sparsest.relays > budget)
            {
                return TooFewRelays{sparsest.relays};
            }
            best = Search(
                [&](DrainSearch& search) { return search.MinimizeDrainFrom(sparsest, budget); });
        }
        m_atLeastDrain = best->drain <= m_problem.leastDrain;
        return LayOut(*best);
    }

    /// The plan with the fewest relays that lasts this long.
    Deployment PlaceFor(double lifetime)
    {
        const double battery = m_model.GetRadio().battery;
        const double drain = battery / lifetime - m_model.GetIdlePower();
        const std::string refusal = "no number of relays lasts " + FormatDuration(lifetime) + ": ";
        if (drain < m_fixedDrain.watts)
        {
            throw InputError(refusal + Describe(m_fixedDrain, m_site, m_model) + ". " +
                             AdviseOnTarget(lifetime, GetAttainableDrain(), m_model));
        }
        const double within = std::clamp(drain, m_problem.leastDrain, m_problem.greatestDrain);
        const auto run = [&](DrainSearch& search) { return search.MinimizeRelays(within); };
        CountedTree best = *Search(run, true);
        if (!best.feasible && best.relays <= MAX_RELAYS)
        {
            best = ApproachDrain(within, 4 * best.relays);
        }
        if (best.relays > MAX_RELAYS)
        {
            throw InputError("lasting " + FormatDuration(lifetime) + " would take about " +
                             FormatNumber(best.relays) + " relays, more than the limit of " +
                             std::to_string(MAX_RELAYS) + ". " +
                             AdviseOnTarget(lifetime, GetDrainWithin(best), m_model));
        }
        Deployment deployment = LayOut(best, drain);
        const double reached = EvaluateDraft(deployment, m_model).lifetime;
        if (reached < lifetime)
        {
            throw InputError("no plan was found that lasts " + FormatDuration(lifetime) + ": " +
                             DescribeHottest(deployment, m_model, m_space) + ". " +
                             AdviseOnTarget(lifetime,
                                            HEADROOM * (battery / reached - m_model.GetIdlePower()),
                                            m_model));
        }
        return deployment;
    }

    /// Give the last plan the margin that it can have for nothing, and then its backups.
    void Finish(Deployment& deployment) const
    {
        for (Relay& relay : deployment.relays)
        {
            relay.backup.reset();
        }
        if (m_laidOut)
        {
            WidenMargins(deployment, *m_laidOut, m_problem, m_model, m_options);
        }
        if (m_options.survive > 0)
        {
            AssignBackups(deployment, m_model);
        }
    }

    /// Why the last plan leaves relays unused.
    std::string ExplainSpare(const Deployment& deployment) const
    {
        if (m_law.HasUpkeep())
        {
            // The search had only an estimate of the schedule, so its own limits say little.
            return "no longer-lived plan was found with more";
        }
        if (m_atLeastDrain)
        {
            return "further relays no longer help: " + Describe(m_fixedDrain, m_site, m_model);
        }
        if (IsLimitedByGap(deployment, m_model, m_space))
        {
            return "further relays no longer help: " +
                   DescribeHottest(deployment, m_model, m_space);
        }
        return "it would take more to relieve all of the hottest relays";
    }

    /// Whether further relays could no longer help the last plan.
    bool IsAtLeastDrain() const
    {
        return m_atLeastDrain;
    }

  private:
    void CheckEscapes() const
    {
        const auto worst =
            std::max_element(m_escapes.begin(),
                             m_escapes.end(),
                             [](const Escape& a, const Escape& b) { return a.gap < b.gap; });
        if (worst->gap > m_law.GetMaxRange())
        {
            const int source = worst - m_escapes.begin();
            const Point& from = m_tree[source].position;
            throw InputError(
                "source " + Quote(m_site.sources[source].name) +
                " is cut off: its best way to a sink crosses a gap of " + FormatNumber(worst->gap) +
                " m where no relay may stand, and the maximum range is " +
                FormatNumber(m_law.GetMaxRange()) + " m. " +
                AdviseOnGap(from, m_tree[m_tree.GetNearestSink(from)].position, worst->gap));
        }
    }

    std::string AdviseOnGap(const Point& from, const Point& to, double gap) const
    {
        // To survive, a relay must be able to send past the one at the edge of the gap.
        const double range = gap * (m_options.survive > 0 ? 2 : 1);
        return relay::AdviseOnGap(m_site, m_model.GetRadio(), from, to, range);
    }

    /// Watts of traffic that some plan keeps to: the fixed cost, or that of crossing a gap.
    double GetAttainableDrain() const
    {
        double drain = m_fixedDrain.watts;
        for (size_t i = 0; i < m_escapes.size(); ++i)
        {
            const double gap = m_escapes[i].gap;
            drain = std::max(drain,
                             m_site.sources[i].rate *
                                 (m_law.GetSendEnergy(gap) + m_law.GetReceiveEnergy(gap)));
        }
        return HEADROOM * drain;
    }

    /// The drain at which a solution's tree takes no more than half of the most relays allowed.
    double GetDrainWithin(const CountedTree& solution) const
    {
        EdgeCounts counts(solution.tree, m_pricer);
        double drain = solution.drain;
        do
        {
            drain *= 2;
            counts.CountAll(drain);
        } while (counts.GetRelays() > MAX_RELAYS / 2 && drain < m_problem.greatestDrain);
        return drain;
    }

    void BoundDrain()
    {
        double totalRate = 0;
        for (const Source& source : m_site.sources)
        {
            totalRate += source.rate;
        }
        const double range = m_law.GetMaxRange();
        m_problem.greatestDrain = 2 * (totalRate > 0 ? totalRate : 1) *
                                  (m_law.GetSendEnergy(range) + m_law.GetReceiveEnergy(range));
        const auto [send, receive] = m_law.GetUpkeep(range);
        m_problem.greatestDrain += 2 * (send + receive * m_site.sources.size());
        m_problem.leastDrain = std::max(m_fixedDrain.watts, 1e-60 * m_problem.greatestDrain);
    }

    /// The best of the runs: by relays first if they are what is minimised, and else by drain.
    template <typename Run>
    std::optional<CountedTree> Search(const Run& run, bool byRelays = false) const
    {
        std::vector<std::optional<CountedTree>> solutions(RUNS);
        RunTasks(m_options, "relays", RUNS, [&](size_t task, TaskProgress& progress) {
            DrainSearch search(m_problem, m_tree, task, progress);
            solutions[task] = run(search);
        });
        const auto rank = [byRelays](const std::optional<CountedTree>& solution) {
            return solution ? std::tuple(solution->feasible ? 0 : 1,
                                         byRelays ? solution->relays : 0,
                                         solution->drain,
                                         solution->relays)
                            : std::tuple(2, 0.0, 0.0, 0.0);
        };
        const auto best =
            std::min_element(solutions.begin(), solutions.end(), [&](const auto& a, const auto& b) {
                return rank(a) < rank(b);
            });
        NS_LOG_INFO("The annealing of counts finds " << (*best && (*best)->feasible ? "a" : "no")
                                                     << " feasible tree");
        return *best;
    }

    /// The tree in which each source takes its way out, which has no gap wider than the range.
    Tree FollowEscapes() const
    {
        Tree tree(m_site, MakeUnitWeight());
        for (int source = 0; source < tree.GetSourceCount(); ++source)
        {
            std::vector<int> way;
            for (int v = source; tree.IsSource(v) && !tree.HasEdge(v); v = m_escapes[v].via)
            {
                way.push_back(v);
            }
            for (auto v = way.rbegin(); v != way.rend(); ++v)
            {
                tree.Graft(*v, m_escapes[*v].via, tree[m_escapes[*v].via].position);
            }
        }
        tree.Commit();
        return tree;
    }

    /// Straight chains or, among obstacles, each source's way out.
    CountedTree ConnectPlainly(bool anneal) const
    {
        TaskProgress progress{0};
        return DrainSearch(m_problem, m_roadmap ? FollowEscapes() : MakeStar(m_site), 0, progress)
            .Connect(anneal);
    }

    /// The valid plan that comes nearest to a drain, by way of valid plans with plenty of relays.
    CountedTree ApproachDrain(double drain, double relays)
    {
        CountedTree start = ConnectPlainly(false);
        if (!start.feasible)
        {
            start = FindSparsest();
        }
        m_problem.leastDrain = drain;
        return *Search([&](DrainSearch& search) {
            return search.MinimizeDrainFrom(start, std::max(relays, start.relays));
        });
    }

    /// The fewest relays that connect the site at all.
    CountedTree FindSparsest() const
    {
        CountedTree best = *Search(
            [&](DrainSearch& search) { return search.MinimizeRelays(m_problem.greatestDrain); },
            true);
        const CountedTree fallback = ConnectPlainly(!best.feasible);
        if (fallback.feasible && (!best.feasible || fallback.relays < best.relays))
        {
            best = fallback;
        }
        if (!best.feasible)
        {
            throw InputError(DescribeCutOff(best));
        }
        return best;
    }

    std::string DescribeCutOff(const CountedTree& solution) const
    {
        EdgeCounts counts(solution.tree, m_pricer);
        counts.CountAll(solution.drain);
        const Tree& tree = solution.tree;
        const std::vector<int> order = tree.GetUpwardOrder();
        int v = *std::find_if(order.begin(), order.end(), [&](int edge) {
            return counts.GetPrice(edge).excess > 0;
        });
        const Point& from = tree[v].position;
        const Point& to = tree[tree[v].parent].position;
        const double gap = m_space.GetWidestGap(from, to);
        while (tree.IsJunction(v))
        {
            v = tree[v].children[0];
        }
        return "source " + Quote(m_site.sources[v].name) + " is cut off" +
               (m_options.survive > 0 ? " if one relay fails" : "") +
               ": no way was found past a gap of " + FormatNumber(gap) +
               " m where no relay may stand. " + AdviseOnGap(from, to, gap);
    }

    Deployment LayOut(const CountedTree& solution, std::optional<double> allowedDrain = {})
    {
        NS_LOG_INFO("The search ends with " << solution.relays << " relays at " << solution.drain
                                            << " W");
        m_laidOut = solution;
        Deployment deployment = relay::LayOut(m_site, solution, m_pricer);
        if (IsWorthRewiring(deployment))
        {
            Rewire(deployment, m_pricer, m_options, allowedDrain);
        }
        return deployment;
    }

    const Site& m_site;
    const LoadModel& m_model;
    const PlanOptions& m_options;
    const Tree& m_tree;
    HopLaw m_law;
    PermittedSpace m_space;
    ChainPricer m_pricer;
    FixedDrain m_fixedDrain;
    DrainProblem m_problem;
    std::optional<Roadmap> m_roadmap;
    std::vector<Escape> m_escapes;
    std::optional<CountedTree> m_laidOut; //!< What the last plan came from
    bool m_atLeastDrain{false};
};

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

} // namespace

MaxLifetimePlanner::MaxLifetimePlanner()
    : TreePlanner({"max-lifetime", MAX_SOURCES, true, FindStartingTree, true})
{
}

void
MaxLifetimePlanner::AllowForContention(Deployment& deployment,
                                       const LoadModel& model,
                                       const PlanOptions& options) const
{
    RelieveContention(deployment, model, options);
}

void
MaxLifetimePlanner::CountOut(const Site& site,
                             const LoadModel& model,
                             const PlanOptions& options,
                             const Tree& tree,
                             Plan& plan) const
{
    SiteSearch search(site, model, options, tree);
    if (options.targetLifetime)
    {
        Placement placement = search.PlaceFor(*options.targetLifetime);
        TakeBetterPlan(*this, site, model, options, tree, placement);
        plan.deployment = std::get<Deployment>(std::move(placement));
        search.Finish(plan.deployment);
        return;
    }

    Placement placement = search.PlaceWithin(plan.budget);
    const auto* tooFew = std::get_if<TooFewRelays>(&placement);
    if (tooFew && !options.relays && tooFew->needed <= MAX_RELAYS)
    {
        plan.notes.push_back(
            "The default of " + std::to_string(plan.budget) +
            " relays is too few for this site's constraints, so the plan has the " +
            FormatNumber(tooFew->needed) + " that it needs. More would make it last longer.");
        plan.budget = tooFew->needed;
        placement = search.PlaceWithin(plan.budget);
    }
    if (!search.IsAtLeastDrain())
    {
        PlanOptions budgeted = options;
        budgeted.relays = plan.budget;
        TakeBetterPlan(*this, site, model, budgeted, tree, placement);
    }
    plan.deployment = TakeDeployment(std::move(placement), plan.budget);
    search.Finish(plan.deployment);

    const size_t spare = plan.budget - plan.deployment.relays.size();
    if (spare > 0)
    {
        plan.notes.push_back(std::to_string(spare) + " of the " + std::to_string(plan.budget) +
                             " relays " + (spare == 1 ? "is" : "are") + " left out, since " +
                             search.ExplainSpare(plan.deployment) + ".");
    }
}

} // namespace ns3::relay
