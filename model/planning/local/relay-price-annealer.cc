// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-price-annealer.h"

#include "relay-annealer.h"
#include "relay-powers.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::relay
{

namespace
{

using State = Solution::State;

constexpr double TIGHTNESS_WORTH = 0.02; //!< Of a relay, for a link at the limit; breaks ties
constexpr double STEEPNESS = 5;          //!< The risk falls with about this power of the price
constexpr double STEEPEST = 1.3;    //!< Times the risk allowed, past which its penalty is linear
constexpr double AIM = 0.98;        //!< Of the risk allowed, to which the penalty steers
constexpr double LAST_SHARE = 0.25; //!< Of the work, for a cold round on renewed figures
constexpr double MENDING_SHARE = 0.1;

// What the price and the violations weigh until a plan has been found that has none
constexpr double ROAMING_PRICE = 0.1;
constexpr double ROAMING_VIOLATION = 4;

class PriceAnnealer : public Annealer
{
  public:
    PriceAnnealer(Solution& solution, const Places& places, const Goal& goal, SearchRandom& random)
        : Annealer(solution, places, goal, random),
          m_isHeld([this](int) { return !m_risk; })
    {
        const Requirements& required = solution.GetProblem().requirements;
        if (required.chance)
        {
            m_risk.emplace(solution);
        }
        // A start that was made for another lifetime has batteries to change before powers.
        for (int node = 0; node < solution.GetSize(); ++node)
        {
            if (!m_risk || solution[node].GetScaledDrain() > goal.mostDrain * 1.1)
            {
                solution.FitSupply(node, goal.mostDrain);
            }
        }
        solution.Commit();
        if (required.choosesPowers)
        {
            FitAllPowers(solution, goal.mostDrain, m_isHeld);
        }
    }

  private:
    std::pair<double, double> Measure() override
    {
        if (m_risk)
        {
            m_risk->Refresh();
        }
        return {SumViolations() + GetExcess(GetRisk(), m_goal.mostRisk),
                RoundOff(m_solution.GetOutlay())};
    }

    double GetRisk() const
    {
        return m_risk ? m_risk->GetTotal() : 0;
    }

    /// @return a function of the risk whose slope is 1 at the most that is allowed
    double Penalise(double risk) const
    {
        const double share = std::max(0.0, risk) / m_goal.mostRisk;
        const double bent = std::min(share, STEEPEST);
        return std::pow(bent, STEEPNESS) * (bent / (STEEPNESS + 1) + share - bent);
    }

    void Rescale(const Annealing& annealing, int stage) override
    {
        m_roams = !annealing.isCold && std::get<0>(m_bestRank) > 0 && SumViolations() > 0;
        m_outlay = m_solution.GetOutlay();
        const double relays = m_solution.GetRelayCount();
        m_relayWorth = std::max(1.0, m_outlay / relays);
        if (m_risk)
        {
            const double share = GetRisk() / (AIM * m_goal.mostRisk);
            m_riskWorth = stage == 0 ? relays / STEEPNESS
                                     : m_riskWorth * std::clamp(std::pow(share, 3), 0.7, 1.4);
        }
    }

    Delta PriceEdits() override
    {
        if (m_solution.GetProblem().requirements.choosesPowers)
        {
            RefitPowers(m_solution, m_goal.mostDrain, m_moves.GetRepowered(), m_isHeld);
        }
        m_solution.FitSupplies(m_goal.mostDrain);
        Delta delta{0, (m_solution.GetOutlay() - m_outlay) / m_relayWorth};
        for (const auto& [node, old] : m_solution.GetEdits())
        {
            const State& state = m_solution[node];
            delta.violation += GetViolation(state) - GetViolation(old);
            delta.cost += TIGHTNESS_WORTH * (std::min(1.0, state.attenuation[Solution::NEXT]) -
                                             std::min(1.0, old.attenuation[Solution::NEXT]));
        }
        if (m_roams)
        {
            delta.cost =
                ROAMING_PRICE * delta.cost + ROAMING_VIOLATION * std::exchange(delta.violation, 0);
        }
        if (m_risk && delta.violation <= NEGLIGIBLE)
        {
            const double rise = m_risk->Update();
            delta.cost += m_riskWorth * (Penalise(GetRisk()) - Penalise(GetRisk() - rise));
        }
        return delta;
    }

    bool Commit(const Delta& /* delta */) override
    {
        CommitEdits();
        m_outlay = m_solution.GetOutlay();
        return GetRisk() <= m_goal.mostRisk &&
               (std::get<0>(m_bestRank) > 0 || m_outlay < std::get<1>(m_bestRank) * (1 - 1e-8));
    }

    IsHeld m_isHeld;
    /// Whether violations only cost, since the way to a first plan without any may lead through
    /// more
    bool m_roams{false};
    double m_outlay{0};     //!< As committed
    double m_relayWorth{1}; //!< The mean outlay on a relay, in which moves are priced
    double m_riskWorth{0};  //!< Such relays for all the risk that is allowed
};

/**
 * Anneal once, on closed forms that are set right for the plan that it starts from.
 * @param spare the share by which drains and risks are taken to be greater
 */
JudgedSolution
AnnealFrom(const JudgedSolution& from,
           const Places& places,
           double lifetime,
           double spare,
           const Annealing& annealing,
           SearchRandom& random,
           std::unique_lock<std::mutex>& turn)
{
    Solution solution = from.solution;
    const Requirements& required = solution.GetProblem().requirements;
    Goal goal{Objective::PRICE, required.relays.value_or(MAX_RELAYS), from.GetDrainLimit(lifetime)};
    if (required.chance)
    {
        const double known = from.verdict.chance;
        const double error =
            known > 1e-3 && known < 1 - 1e-6 ? Risk(solution).GetTotal() / ToRisk(known) : 1;
        goal.mostRisk =
            std::clamp(error, 0.1, 10.0) * ToRisk(*required.chance) / (1.001 + 5 * spare);
    }
    Verdict worse = from.verdict;
    for (double& drain : worse.drains)
    {
        drain *= 1 + spare;
    }
    solution.Renew(worse);
    turn.unlock();
    PriceAnnealer(solution, places, goal, random).Run(annealing, {});
    turn.lock();
    return JudgedSolution(std::move(solution));
}

} // namespace

bool
Suffices(const JudgedSolution& plan, double lifetime)
{
    return plan.verdict.Meets(lifetime, INFINITY) &&
           plan.verdict.relays <=
               plan.solution.GetProblem().requirements.relays.value_or(MAX_RELAYS);
}

bool
IsCheaper(const JudgedSolution& plan, const JudgedSolution& other)
{
    const bool loadsNoMore = plan.verdict.Meets(0, other.verdict.overload);
    return loadsNoMore && (!other.verdict.Meets(0, plan.verdict.overload) ||
                           plan.solution.GetOutlay() < other.solution.GetOutlay() * (1 - 1e-12));
}

std::optional<JudgedSolution>
LowerPrice(const JudgedSolution& from,
           const Places& places,
           double lifetime,
           const Annealing& annealing,
           SearchRandom& random,
           std::unique_lock<std::mutex>& turn)
{
    std::optional<JudgedSolution> best;
    const auto consider = [&](const JudgedSolution& plan) {
        const bool suffices = Suffices(plan, lifetime);
        if (suffices && (!best || IsCheaper(plan, *best)))
        {
            best = plan;
        }
        return suffices;
    };
    consider(from);
    JudgedSolution plan = from;
    for (const Annealing& round : {Annealing{annealing.work * (1 - LAST_SHARE), annealing.isCold},
                                   Annealing{annealing.work * LAST_SHARE, true}})
    {
        plan = AnnealFrom(best.value_or(plan), places, lifetime, 0, round, random, turn);
        // A schedule, collisions or luck may cost the new plan more than they did the old.
        for (const double spare : {0.0005, 0.003, 0.02, 0.0})
        {
            if (consider(plan) || spare == 0 || plan.verdict.violation != Violation::NONE ||
                (best && best->solution.GetOutlay() <= plan.solution.GetOutlay()))
            {
                break;
            }
            const Annealing mending{annealing.work * MENDING_SHARE, true};
            plan = AnnealFrom(plan, places, lifetime, spare, mending, random, turn);
        }
    }
    return best;
}

} // namespace ns3::relay
