// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ladder.h"

#include "relay-router.h"
#include "relay-spares.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayLadder");

namespace
{

// Work is counted in steps that take about a nanosecond, so that a plan never depends on the clock.
constexpr double RELAY_WORK = 1.5e6; //!< For each relay, at each rung
constexpr double LEAST_WORK = 2e7;
constexpr double MOST_WORK = 5e8;
constexpr double THOROUGH = 4; //!< Times as much, for the first rung and a last step

constexpr uint32_t STEP_DIVISOR = 16; //!< A rung adds this part of the further relays, or one
constexpr size_t KEPT_RUNGS = 8;
constexpr int MOST_FRUITLESS = 3;
constexpr int MOST_FAILURES = 4; //!< Of the router at one rung, each with a smaller gain

} // namespace

Ladder::Ladder(const Problem& problem,
               LinkGraph& graph,
               const Places& places,
               const GraphTree& sparsest,
               const PlanOptions& options)
    : m_problem(problem),
      m_graph(graph),
      m_places(places),
      m_options(options),
      m_polishes(!options.chance && problem.site.built.empty()),
      m_start(MakeStart(sparsest)),
      m_climber{m_start.solution},
      m_next(m_start.verdict.relays)
{
}

void
Ladder::Climber::KeepAhead(const Solution& solution)
{
    const auto [known, isNew] = ahead.try_emplace(solution.GetRelayCount(), solution);
    if (!isNew && solution.Outlasts(known->second))
    {
        known->second = solution;
    }
}

double
Ladder::GetWork(size_t relays) const
{
    return m_options.effort * std::clamp(RELAY_WORK * relays, LEAST_WORK, MOST_WORK);
}

Solution
Ladder::MakeStart(const GraphTree& sparsest)
{
    Solution solution = ToSolution(m_problem, m_graph, sparsest);
    if (!m_problem.site.built.empty())
    {
        AsBuilt(solution).Restore(solution);
    }
    if (m_problem.requirements.survival)
    {
        // The fewest relays with backups need not be the fewest without, and their spares.
        AddSpares(solution, m_graph);
        SearchRandom random(305);
        Anneal(solution,
               m_places,
               {Objective::RELAYS},
               {2 * GetWork(solution.GetRelayCount())},
               random);
        m_graph.Locate(solution);
    }
    return solution;
}

void
Ladder::Route(Climber& climber, uint32_t budget, double work, SearchRandom& random) const
{
    Router router(m_graph, random);
    double spent = 0;
    for (int failures = 0; failures < MOST_FAILURES && router.GetWork() + spent < work;)
    {
        Solution trial = climber.current;
        trial.RemoveBackups();
        bool isFound =
            router.Route(trial,
                         {Objective::DRAIN, 2 * budget + 10, GetLowerDrain(trial, climber.gain)});
        if (isFound && m_problem.requirements.survival)
        {
            // The router sees neither what backups cost nor where they could be shared.
            isFound = AddSpares(trial, m_graph);
            Anneal(trial, m_places, {Objective::DRAIN, budget}, {work / 4, true}, random);
            spent += work / 4;
        }
        isFound = isFound && Gains(trial, climber.current);
        if (isFound && trial.GetRelayCount() <= budget)
        {
            climber.current = std::move(trial);
            climber.gain = std::min(failures == 0 ? 2 * climber.gain : climber.gain, 1.0);
            if (m_problem.requirements.survival)
            {
                return; // It may now stand off the graph
            }
            continue;
        }
        if (isFound)
        {
            climber.KeepAhead(trial);
        }
        ++failures;
        climber.gain = std::max(climber.gain / 4, NOTABLE_GAIN);
    }
}

JudgedSolution
Ladder::Improve(Climber& climber, uint32_t budget, double work) const
{
    SearchRandom random(1000 + budget);
    climber.gain = std::max(4 * climber.gain, 16 * NOTABLE_GAIN);
    Route(climber, budget, work, random);
    for (auto at = climber.ahead.begin(); at != climber.ahead.end() && at->first <= budget;
         at = climber.ahead.erase(at))
    {
        climber.current = at->second.Outlasts(climber.current) ? at->second : climber.current;
    }
    Anneal(climber.current, m_places, {Objective::DRAIN, budget}, {work / 2, true}, random);
    JudgedSolution best(climber.current);
    for (const Solution& over :
         Overshoot(best, m_places, budget, LEAST_WORK * m_options.effort, random))
    {
        climber.KeepAhead(over);
    }
    return best;
}

void
Ladder::Climb()
{
    m_reached = m_next;
    m_next += std::max<uint32_t>(1, (m_reached - m_start.solution.CountFixed()) / STEP_DIVISOR);
    if (m_rungs.empty())
    {
        m_rungs.push_back({m_reached, m_start});
    }
    const Solution before = m_climber.current;
    const double work = GetWork(m_reached) * (m_reached == m_start.verdict.relays ? THOROUGH : 1);
    JudgedSolution judged = Improve(m_climber, m_reached, work);
    NS_LOG_INFO("With " << m_reached << " relays allowed, " << judged.verdict.relays << " last "
                        << judged.verdict.lifetime << " s");
    // What was held fixed may have misled the step.
    const bool isWorse = m_rungs.back().best.verdict.Outlasts(judged.verdict);
    m_fruitless = !isWorse && Gains(judged.solution, before) ? 0 : m_fruitless + 1;
    if (isWorse)
    {
        judged = m_rungs.back().best;
    }
    m_graph.Locate(judged.solution);
    m_climber.current = judged.solution;
    for (auto at = m_climber.ahead.begin(); at != m_climber.ahead.end();)
    {
        at = Gains(at->second, m_climber.current) ? std::next(at) : m_climber.ahead.erase(at);
    }
    if (judged.verdict.Outlasts(m_rungs.back().best.verdict))
    {
        m_rungs.push_back({m_reached, std::move(judged)});
        m_rungs.erase(m_rungs.begin(), m_rungs.end() - std::min(m_rungs.size(), KEPT_RUNGS));
    }
}

bool
Ladder::IsAtTop() const
{
    return m_start.verdict.violation == Violation::UNPROTECTED ||
           (m_fruitless >= MOST_FRUITLESS && m_climber.ahead.empty());
}

Placement
Ladder::PlaceWithin(uint32_t budget)
{
    if (m_start.verdict.violation == Violation::UNPROTECTED)
    {
        return m_start.ToPlan();
    }
    const size_t fewest = m_start.verdict.relays;
    if (budget < fewest)
    {
        return TooFewRelays{static_cast<double>(fewest)};
    }
    while (m_next <= budget && !IsAtTop())
    {
        Climb();
        if (m_options.progress)
        {
            m_options.progress("lifetime", (m_reached + 1.0 - fewest) / (budget + 1.0 - fewest));
        }
    }
    const auto rung = std::find_if(m_rungs.rbegin(), m_rungs.rend(), [budget](const Rung& each) {
        return each.budget <= budget;
    });
    JudgedSolution best = rung == m_rungs.rend() ? m_start : rung->best;
    if (budget >= m_start.solution.CountFixed() + 2 * STEP_DIVISOR &&
        !(IsAtTop() && budget >= m_reached))
    {
        Climber climber{best.solution, {}, 0.02};
        JudgedSolution other = Improve(climber, budget, THOROUGH * GetWork(budget));
        if (other.verdict.Outlasts(best.verdict))
        {
            best = std::move(other);
        }
    }
    if (best.verdict.lifetime > 0 && m_polishes)
    {
        WidenMargins(best,
                     m_places,
                     best.verdict.lifetime * (1 - EQUAL_LIFE),
                     2 * GetWork(best.verdict.relays));
    }
    return best.ToPlan();
}

std::optional<JudgedPlan>
Ladder::Propose(double lifetime)
{
    // Of the plans that last so long, the first that loads the sinks least
    std::optional<JudgedSolution> best;
    const auto consider = [&](const JudgedSolution& other) {
        if (other.verdict.Meets(lifetime, INFINITY) &&
            !(best && best->verdict.Meets(lifetime, other.verdict.overload)))
        {
            best = other;
        }
    };
    for (consider(m_start); !(best && best->verdict.overload == 0) && !IsAtTop();)
    {
        Climb();
        consider(m_rungs.back().best);
        if (m_options.progress)
        {
            m_options.progress("lifetime",
                               std::min(1.0, m_rungs.back().best.verdict.lifetime / lifetime));
        }
    }
    if (!best || !m_polishes)
    {
        return best.value_or(m_rungs.empty() ? m_start : m_rungs.back().best).ToPlan();
    }
    const double work = THOROUGH * GetWork(best->verdict.relays);
    WidenMargins(*best, m_places, lifetime, work);
    // Then whatever life costs neither a relay nor margin
    Solution longer = best->solution;
    SearchRandom random(306);
    const double most = std::min(longer.GetGreatestAttenuation() * (1 + 1e-6), MAX_ATTENUATION);
    Anneal(longer, m_places, {Objective::DRAIN, 0, INFINITY, most}, {work, true}, random);
    const JudgedSolution other(std::move(longer));
    return (other.verdict.Outlasts(best->verdict) ? other : *best).ToPlan();
}

} // namespace ns3::relay
