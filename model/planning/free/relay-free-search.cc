// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-free-search.h"

#include "relay-advice.h"
#include "relay-contention-relief.h"
#include "relay-margin-search.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayFreeSearch");

namespace
{

constexpr size_t RUNS = 2;          //!< Of the annealing, as of the tree's search
constexpr double SOURCE_WORK = 3e6; //!< Of a run, for each source; roughly in nanoseconds
constexpr double LEAST_WORK = 3e7;
constexpr int PROTECTED_ROUNDS = 3;
constexpr int MOST_RETREATS = 4;
constexpr double SAME_LIFE = 1.01; //!< A factor by which an estimate may be out

/// Where most relays are the sources' own, their count says little about which routes are good.
bool
IsDense(const Solution& solution)
{
    return solution.GetRelayCount() <= 2 * solution.GetProblem().site.sources.size();
}

} // namespace

FreeSearch::FreeSearch(const Problem& problem,
                       const OpenGround& ground,
                       const Tree& start,
                       const PlanOptions& options)
    : m_problem(problem),
      m_ground(ground),
      m_options(options),
      m_counter(problem, ground, start, options),
      m_pricer(m_counter.GetDrains().pricer),
      m_places(m_pricer.GetSpace(), problem.equipment),
      m_hasSupplies(std::any_of(problem.site.sources.begin(),
                                problem.site.sources.end(),
                                [](const Source& source) { return source.supply.has_value(); }))
{
}

bool
FreeSearch::IsExact() const
{
    return !m_hasSupplies && m_problem.site.kits.empty() && !m_problem.model.GetSchedulePricer() &&
           m_problem.links.IsDistanceLaw();
}

bool
FreeSearch::IsWorthAnnealing(const Solution& solution) const
{
    return IsDense(solution) || m_hasSupplies || m_problem.model.GetSchedulePricer() ||
           solution.GetOverload() > 0 ||
           (!m_problem.links.IsDistanceLaw() &&
            !m_ground.Describes(m_problem, solution.ToDeployment()));
}

double
FreeSearch::GetAnnealingWork(const Solution& solution) const
{
    return m_options.effort *
           std::max(LEAST_WORK, SOURCE_WORK * solution.GetProblem().site.sources.size());
}

void
FreeSearch::Improve(Solution& solution, uint32_t budget, int round) const
{
    std::vector<Solution> runs(RUNS, solution);
    const PlanOptions threads = LimitThreads(m_options, m_problem.links);
    RunTasks(threads, "routes", RUNS, [&](size_t run, TaskProgress& progress) {
        SearchRandom random(200 + run + 10 * round);
        // Long chains take long to settle again, so one run leaves them as they are.
        Anneal(runs[run],
               m_places,
               {Objective::DRAIN, budget},
               {GetAnnealingWork(solution), run > 0 && !IsDense(solution)},
               random,
               [&progress](double done) { progress = done; });
    });
    solution = std::move(runs[runs[1].Outlasts(runs[0]) ? 1 : 0]);
    NS_LOG_INFO("Annealed, " << solution.GetRelayCount() << " relays draw at most "
                             << solution.GetGreatestDrain() << " W");
}

void
FreeSearch::ThinDense(Solution& solution, double mostDrain) const
{
    constexpr int MOST_ATTEMPTS = 12;
    SearchRandom random(202);
    size_t count = solution.GetRelayCount() / 8 + 1;
    for (int attempt = 0; count > 0 && attempt < MOST_ATTEMPTS; ++attempt)
    {
        Solution thinner = solution;
        Thin(thinner, m_places, {Objective::RELAYS, solution.GetRelayCount() - count}, random);
        const size_t removed = solution.GetRelayCount() - thinner.GetRelayCount();
        count = removed / 2;
        if (removed > 0)
        {
            Improve(thinner, thinner.GetRelayCount());
            if (thinner.GetGreatestDrain() <= mostDrain &&
                thinner.GetOverload() <= solution.GetOverload())
            {
                solution = std::move(thinner);
                count = std::min(removed, solution.GetRelayCount());
            }
        }
    }
}

JudgedPlan
FreeSearch::Finish(const Deployment& deployment, uint32_t budget) const
{
    return Finish(Solution(m_problem, deployment), nullptr, budget, 0);
}

JudgedPlan
FreeSearch::Finish(Solution solution,
                   const CountedTree* counted,
                   uint32_t budget,
                   double lifetime) const
{
    // Without a schedule, the solution's own reckoning needs no verdict but for its collisions.
    std::optional<JudgedSolution> judged;
    const auto judge = [&] {
        if (m_problem.model.GetSchedulePricer())
        {
            JudgedSolution other(solution);
            solution = other.solution;
            if (!judged || !judged->verdict.Outlasts(other.verdict))
            {
                judged = std::move(other);
            }
        }
    };
    judge();
    const bool anneals = IsWorthAnnealing(solution);
    if (anneals)
    {
        Improve(solution, budget);
        if (lifetime > 0 && IsDense(solution))
        {
            ThinDense(
                solution,
                (judged && judged->verdict.lifetime > 0
                     ? judged->GetDrainFor(judged->verdict.lifetime) * judged->verdict.lifetime
                     : m_problem.radio.battery) /
                    lifetime * (1 - 1e-9));
            judged.reset();
        }
        judge();
        solution = judged ? judged->solution : solution;
        // Moves seldom change a route and its backups together, so one round often ends short.
        for (int round = 1; judged && m_problem.requirements.survival && round < PROTECTED_ROUNDS;
             ++round)
        {
            Improve(solution, budget, round);
            judge();
            solution = judged->solution;
        }
    }

    const double drain = solution.GetGreatestDrain();
    const double now = judged ? judged->verdict.lifetime : m_problem.radio.battery / drain;
    const double least =
        std::min(now,
                 std::max(now * (1 - (m_pricer.GetLaw().HasLevels() ? EQUAL_LIFE : 1e-9)),
                          lifetime * (1 + 1e-11)));
    if (now > 0)
    {
        const double mostDrain = std::isinf(now) ? 0 : drain * now / least;
        if (anneals)
        {
            SearchRandom random(203);
            const Goal goal{Objective::TIGHTNESS, 0, mostDrain};
            Thin(solution, m_places, goal, random);
            Anneal(solution, m_places, goal, {GetAnnealingWork(solution) / 4, true}, random);
        }
        if (counted)
        {
            ShortenHops(solution,
                        *counted,
                        m_counter.GetDrains(),
                        judged ? judged->verdict : Verdict(),
                        mostDrain);
        }
        EvenChains(solution, m_pricer.GetSpace(), mostDrain);
    }
    JudgedPlan plan{solution.ToDeployment(), {}};
    plan.verdict = Judge(m_problem, plan.deployment);
    if (judged && !plan.verdict.Meets(least * (1 - 1e-12), INFINITY))
    {
        plan = judged->ToPlan();
    }
    if (!plan.verdict.attemptFactors.empty() && !m_problem.model.GetSchedulePricer())
    {
        RelieveContention(plan, m_problem, m_pricer, m_options);
    }
    if (plan.verdict.lifetime > 0 && !m_problem.model.GetSchedulePricer())
    {
        if (counted && counted->drain <= m_counter.GetDrains().leastDrain)
        {
            plan.limit = Describe(m_counter.GetFixedDrain(), m_problem.site, m_problem.model);
        }
        else if (!m_pricer.GetSpace().IsOpen())
        {
            plan.limit = DescribeLimitingGap(plan.deployment, m_problem.model, m_pricer.GetSpace());
        }
    }
    return plan;
}

void
FreeSearch::Retreat(JudgedPlan& best, double drain, uint32_t budget) const
{
    const auto consider = [&](const CountedTree& counted) {
        double lifetime = 0;
        if (counted.feasible && counted.relays <= budget)
        {
            JudgedPlan other =
                Finish(LayOut(m_problem, counted, m_pricer), &counted, counted.relays, 0);
            lifetime = other.verdict.lifetime;
            if (other.verdict.relays <= budget && other.verdict.Outlasts(best.verdict))
            {
                best = std::move(other);
            }
        }
        return lifetime;
    };
    if (best.verdict.lifetime == 0)
    {
        consider(m_counter.ConnectPlainly(false));
    }
    // A tree lasts no longer than it is reckoned to, so the best lies between one that was reckoned
    // too well and one that is reckoned as the best so far really is.
    const double idle = m_problem.access.GetIdlePower();
    for (int round = 0; round < MOST_RETREATS; ++round)
    {
        const double greatest = m_counter.GetDrains().greatestDrain;
        const double real =
            std::min(greatest, m_problem.GetTrafficAllowance(best.verdict.lifetime));
        if (real + idle <= SAME_LIFE * (drain + idle))
        {
            return;
        }
        const double tried = best.verdict.lifetime > 0 ? std::sqrt(drain * real) : greatest;
        NS_LOG_INFO("The schedule costs more than was reckoned; trying " << tried << " W");
        const double lifetime = consider(m_counter.FindAt(tried));
        drain = m_problem.GetTrafficAllowance(lifetime) + idle > SAME_LIFE * (tried + idle) ? tried
                                                                                            : drain;
    }
}

Placement
FreeSearch::PlaceWithin(uint32_t budget)
{
    // Detours round the links that a survey found weak may take some of the budget.
    for (uint32_t detours = 0;;)
    {
        const auto found = m_counter.FindWithin(budget - std::min(detours, budget));
        if (const auto* tooFew = std::get_if<TooFewRelays>(&found))
        {
            return TooFewRelays{tooFew->needed + detours};
        }
        const auto& counted = std::get<CountedTree>(found);
        NS_LOG_INFO("The tree has " << counted.relays << " relays at " << counted.drain << " W");
        Solution solution = LayOut(m_problem, counted, m_pricer);
        if (solution.GetRelayCount() > budget)
        {
            ++detours;
            continue;
        }
        JudgedPlan best = Finish(std::move(solution), &counted, budget, 0);
        if (m_problem.model.GetSchedulePricer())
        {
            Retreat(best, counted.drain, budget);
        }
        return best;
    }
}

std::optional<JudgedPlan>
FreeSearch::Propose(double lifetime)
{
    const double drain = m_problem.GetTrafficAllowance(lifetime);
    const LoadModel& model = m_problem.model;
    if (IsExact() && drain < m_counter.GetFixedDrain().watts)
    {
        throw InputError("no number of relays lasts " + FormatDuration(model.Derate(lifetime)) +
                         ": " + Describe(m_counter.GetFixedDrain(), m_problem.site, model) + ". " +
                         AdviseOnTarget(lifetime, m_counter.GetAttainableDrain(), model));
    }
    CountedTree counted = m_counter.FindAt(drain);
    if (!counted.feasible && counted.relays <= MAX_RELAYS)
    {
        counted = m_counter.Approach(drain, 4 * counted.relays);
    }
    if (counted.relays > MAX_RELAYS)
    {
        throw InputError("lasting " + FormatDuration(model.Derate(lifetime)) +
                         " would take about " + FormatNumber(counted.relays) +
                         " relays, more than the limit of " + std::to_string(MAX_RELAYS) + ". " +
                         AdviseOnTarget(lifetime, m_counter.GetDrainWithinLimit(counted), model));
    }
    Solution solution = LayOut(m_problem, counted, m_pricer);
    const uint32_t relays = std::max<size_t>(counted.relays, solution.GetRelayCount());
    return Finish(std::move(solution), &counted, relays, lifetime);
}

} // namespace ns3::relay
