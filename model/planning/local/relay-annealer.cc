// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-annealer.h"

#include "ns3/assert.h"

namespace ns3::relay
{

namespace
{

constexpr int STAGES_A_LIST = 6; //!< After which the neighbours are found anew

} // namespace

Annealer::Annealer(Solution& solution, const Places& places, const Goal& goal, SearchRandom& random)
    : m_solution(solution),
      m_access(solution.GetAccess()),
      m_goal(goal),
      m_random(random),
      m_moves(solution, places, goal.mostDrain, random)
{
    NS_ASSERT_MSG(solution.GetEdits().empty(), "a move is still open");
}

double
Annealer::RoundOff(double figure)
{
    int exponent = 0;
    const double fraction = std::frexp(figure, &exponent);
    return std::ldexp(std::round(std::ldexp(fraction, 30)), exponent - 30);
}

double
Annealer::Run(const Annealing& annealing, const std::function<void(double)>& progress)
{
    m_goal.budget = std::max(m_goal.budget, m_solution.GetRelayCount());
    m_best = m_solution;
    m_bestRank = GetRank();
    const bool countsRelays = m_goal.objective == Objective::RELAYS;
    // A count moves in whole steps, and freezes long before a drain does.
    Cooling cooling(annealing.isCold ? 0.1 : 0.4, countsRelays ? 0.2 : 0.01, STAGES);
    const double start = GetWork();
    const auto isDone = [&] {
        return std::get<0>(m_bestRank) == 0 && std::get<2>(m_bestRank) <= annealing.enough;
    };
    for (int stage = 0; cooling.ReachStage(stage) && !isDone(); ++stage)
    {
        if (stage % STAGES_A_LIST == 0)
        {
            m_moves.FindNeighbours();
        }
        KeepIfBest();
        Rescale(annealing, stage);
        m_isSound = m_solution.GetGreatestAttenuation() <= m_goal.mostAttenuation;
        const double temperature = cooling.GetTemperature();
        for (const double end = GetWork() + annealing.work / STAGES; GetWork() < end;)
        {
            Step(temperature);
        }
        m_solution.Refresh();
        KeepIfBest();
        if (progress)
        {
            progress(cooling.GetDone());
        }
    }
    const double work = GetWork() - start;
    m_solution = std::move(*m_best);
    return work;
}

double
Annealer::SumViolations() const
{
    double violation = 0;
    for (int node = 0; node < m_solution.GetSize(); ++node)
    {
        violation += GetViolation(m_solution[node]);
    }
    return violation;
}

Annealer::Rank
Annealer::GetRank()
{
    const auto [violation, objective] = Measure();
    return {std::round(violation / NEGLIGIBLE), objective, m_solution.GetRelayCount()};
}

void
Annealer::CommitEdits()
{
    m_solution.Commit();
    if (m_risk)
    {
        m_risk->Commit();
    }
}

void
Annealer::Rollback()
{
    m_solution.Rollback();
    if (m_risk)
    {
        m_risk->Rollback();
    }
}

double
Annealer::GetWork() const
{
    return m_moves.GetWork() + (m_risk ? m_risk->GetWork() : 0);
}

void
Annealer::KeepIfBest()
{
    if (const Rank rank = GetRank(); rank < m_bestRank)
    {
        m_bestRank = rank;
        m_best = m_solution;
    }
    m_nextLook = GetWork() + 200.0 * m_solution.GetSize();
}

void
Annealer::Step(double temperature)
{
    const size_t budget = m_goal.budget;
    // A link that is too long already may pass some of that to its neighbour.
    const double most = m_isSound ? m_goal.mostAttenuation : ANY_ATTENUATION;
    if (m_moves.Try(m_moves.PickRelay(), budget, most) && m_solution.GetRelayCount() <= budget &&
        IsWithin(m_solution.GetPrice(), m_goal.mostPrice))
    {
        const Delta delta = PriceEdits();
        if ((std::abs(delta.violation) > NEGLIGIBLE
                 ? delta.violation < 0
                 : delta.cost <= 0 || (delta.cost < 20 * temperature &&
                                       delta.cost < m_random.Exponential(temperature))) &&
            !m_moves.CrowdsCandidate() && Commit(delta) && GetWork() >= m_nextLook)
        {
            KeepIfBest();
        }
    }
    Rollback();
}

} // namespace ns3::relay
