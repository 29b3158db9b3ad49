// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-drain-search.h"

#include "relay-tree-geometry.h"
#include "relay-tree-search.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// The part of a run's time that the continuous stage takes, for reporting progress.
constexpr double SHAPING_SHARE = 0.2;

} // namespace

void
Gallop(double step, double shortest, double longest, const std::function<bool(double)>& take)
{
    for (bool bracketed = false; step >= shortest;)
    {
        bracketed = !take(step) || bracketed;
        step = bracketed ? step / 2 : std::min(4 * step, longest);
    }
}

DrainSearch::DrainSearch(const DrainProblem& problem,
                         const Tree& start,
                         size_t run,
                         TaskProgress& progress)
    : m_problem(problem),
      m_tree(start),
      m_random(100 + run),
      m_search(start, problem.pricer, problem.roadmap, m_random),
      m_progress(progress),
      m_countShare(std::clamp(std::sqrt(100.0 / start.GetSourceCount()), 0.3, 1.0))
{
    const double sources = start.GetSourceCount();
    // Obstacles make each move dearer to judge, and leave more to be found by trial.
    const double obstacles = problem.roadmap ? std::clamp(1000 / sources, 1.0, 10.0) : 1;
    // On a very large site the shape decides, and whole numbers add little.
    const double large = std::clamp(std::sqrt(1000 / sources), 0.3, 1.0);
    m_work = problem.effort * 2.2e5 * m_countShare * obstacles * large * sources;
}

void
DrainSearch::LimitSinks(double flow)
{
    m_tree.SetSinkLimit(flow);
}

Cooling
DrainSearch::MakeCooling(double work) const
{
    return {0.35 * std::sqrt(m_countShare), 0.1 * m_countShare, work};
}

CountedTree
DrainSearch::Snapshot() const
{
    const EdgeCounts& counts = m_search.GetCounts();
    return {m_search.GetTree(),
            counts.GetPricer().GetDrain(),
            counts.GetRelays(),
            counts.IsFeasible()};
}

double
DrainSearch::AnnealShape(double drain, std::optional<double> relays)
{
    ChainPricer pricer = m_problem.pricer;
    const auto getCost = [&](double at) {
        pricer.SetDrain(at);
        m_tree.SetWeight(pricer.MakeWeight());
        return m_tree.GetCost() - m_tree.GetPenalty();
    };
    const double sources = m_tree.GetSourceCount();
    // Rounding up costs about this much of the budget.
    const double goal = relays ? std::max(*relays / 2, *relays - 0.2 * sources) : 0;
    if (relays)
    {
        double tooLow = std::max(m_problem.leastDrain, 1e-30 * drain);
        for (int i = 0; i < 20; ++i)
        {
            const double middle = std::sqrt(tooLow) * std::sqrt(drain);
            (getCost(middle) > goal ? tooLow : drain) = middle;
        }
    }

    Regrafter regrafter(m_tree, m_random);
    const int stages = 60;
    const double work = m_problem.effort * 5e4 / m_countShare * sources;
    Cooling cooling(0.1, 0.005, stages);
    for (int stage = 0; cooling.ReachStage(stage); ++stage)
    {
        getCost(drain);
        AnnealTree(m_tree, regrafter, m_random, cooling.GetTemperature(), work / stages);
        RelaxJunctions(m_tree, 1);
        const double cost = m_tree.GetCost() - m_tree.GetPenalty();
        if (relays && cost > 0)
        {
            // Newton's step on logarithms. The count falls with the drain to the power 1/alpha
            // where distance dominates, and to the power 1 where the fixed cost does.
            const double slope = std::log(cost / getCost(1.05 * drain)) / std::log(1.05);
            const double change =
                std::log(cost / goal) / std::clamp(slope, 1 / pricer.GetLaw().GetAlpha(), 1.0);
            drain *= std::exp(std::clamp(0.7 * change, -0.7, 0.2));
            drain = std::clamp(drain, m_problem.leastDrain, m_problem.greatestDrain);
        }
        m_progress = SHAPING_SHARE * cooling.GetDone();
    }
    getCost(drain);
    return drain;
}

bool
DrainSearch::TryToFit(const Tree& tree, double drain, double relays, bool relax)
{
    m_search.Reset(tree, drain);
    if (!m_search.Fits(relays))
    {
        m_search.PlaceAll(relax);
    }
    return m_search.Fits(relays);
}

void
DrainSearch::LowerDrain(CountedTree& best, double relays, double precision, bool relax)
{
    Gallop(precision, precision, INFINITY, [&](double step) {
        const double lower = std::max(m_problem.leastDrain, best.drain / (1 + step));
        const bool fits =
            best.drain > m_problem.leastDrain && TryToFit(best.tree, lower, relays, relax);
        if (fits)
        {
            best = Snapshot();
        }
        return fits;
    });
}

void
DrainSearch::ReduceRelays(CountedTree& best, double work)
{
    m_search.Reset(best.tree, best.drain);
    double bestScore = m_search.GetCounts().GetScore();
    double nextLook = 0;
    const double before = m_progress;
    for (Cooling cooling = MakeCooling(work); cooling.ReachWork(m_search.GetWork());)
    {
        m_search.Step(cooling.GetTemperature());
        const double done = cooling.GetDone();
        const EdgeCounts& counts = m_search.GetCounts();
        const bool better = best.feasible
                                ? m_search.Fits(best.relays - 1)
                                : counts.IsFeasible() || counts.GetScore() < bestScore - 1;
        // Copying a large tree at each of its many small gains would take longer than finding them.
        if (better && done >= nextLook)
        {
            best = Snapshot();
            bestScore = counts.GetScore();
            nextLook = done + best.tree.GetSize() / work;
        }
        m_progress = before + (1 - before) * done;
    }
    if (m_search.Fits(best.relays - 1))
    {
        best = Snapshot();
    }
}

std::optional<CountedTree>
DrainSearch::Refit(const CountedTree& start, double share)
{
    if (!TryToFit(start.tree, start.drain, start.relays, true))
    {
        m_search.PlaceAll(false);
    }
    Cooling cooling = MakeCooling(share * m_work);
    while (cooling.ReachWork(m_search.GetWork()) && !m_search.Fits(start.relays))
    {
        m_search.Step(cooling.GetTemperature());
    }
    return m_search.Fits(start.relays) ? std::optional(Snapshot()) : std::nullopt;
}

CountedTree
DrainSearch::Connect(bool anneal)
{
    m_search.Reset(m_tree, m_problem.greatestDrain);
    m_search.RouteAll();
    CountedTree best = Snapshot();
    if (anneal)
    {
        ReduceRelays(best, m_work);
    }
    return best;
}

CountedTree
DrainSearch::MinimizeRelays(double drain)
{
    AnnealShape(drain, std::nullopt);
    m_search.Reset(m_tree, drain);
    m_search.RouteAll();
    m_search.PlaceAll(true);
    CountedTree best = Snapshot();
    ReduceRelays(best, m_work);
    if (best.feasible)
    {
        LowerDrain(best, best.relays, 1e-5, true);
    }
    return best;
}

std::optional<CountedTree>
DrainSearch::MinimizeDrain(double relays)
{
    double drain = AnnealShape(m_problem.greatestDrain, relays);
    for (double step = 0.02;; step *= 2)
    {
        m_search.Reset(m_tree, drain);
        m_search.RouteAll();
        m_search.PlaceAll(true);
        if (m_search.Fits(relays))
        {
            return MinimizeDrainFrom(Snapshot(), relays);
        }
        if (drain >= m_problem.greatestDrain)
        {
            return std::nullopt;
        }
        drain = std::min(m_problem.greatestDrain, drain * (1 + step));
    }
}

CountedTree
DrainSearch::MinimizeDrainFrom(const CountedTree& start, double relays)
{
    CountedTree best = start;
    LowerDrain(best, relays, 1e-3, true);

    // Aim a little below the best drain so far. The lead grows while aims are met quickly, and
    // shrinks while they are not.
    constexpr double LEAST_LEAD = 2e-4;
    double lead = 0.01;
    const auto aim = [&](const Tree& tree) {
        TryToFit(tree, std::max(m_problem.leastDrain, best.drain / (1 + lead)), relays, true);
    };
    aim(best.tree);
    const double patience = 0.02;
    double aimedAt = 0;
    Cooling cooling = MakeCooling(m_work);
    while (cooling.ReachWork(m_search.GetWork()) && best.drain > m_problem.leastDrain)
    {
        const double done = cooling.GetDone();
        if (m_search.Fits(relays))
        {
            best = Snapshot();
            lead *= done - aimedAt < patience / 2 ? 2 : 1;
            LowerDrain(best, relays, lead, true);
            aim(best.tree);
            aimedAt = done;
        }
        else if (done - aimedAt > patience && lead > LEAST_LEAD)
        {
            lead = std::max(LEAST_LEAD, lead / 3);
            aim(m_search.GetTree());
            aimedAt = done;
        }
        m_search.Step(cooling.GetTemperature());
        m_progress = SHAPING_SHARE + (1 - SHAPING_SHARE) * done;
    }

    const double done = cooling.GetDone();
    if (best.relays < relays || done < 1)
    {
        ReduceRelays(best, m_work * std::max(0.1, 1 - done));
    }
    for (const bool relax : {true, false, false})
    {
        LowerDrain(best,
                   done < 1 ? best.relays : relays,
                   best.tree.GetSourceCount() > 1000 ? 1e-4 : 1e-6,
                   relax);
    }
    return best;
}

} // namespace ns3::relay
