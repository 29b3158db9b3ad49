// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-local-search.h"

#include "relay-annealer.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

using State = Solution::State;

/// Lowers the greatest figure of any relay, or their number.
class PeakAnnealer : public Annealer
{
  public:
    using Annealer::Annealer;

    void Thin()
    {
        std::vector<int> relays;
        for (int node = 0; node < m_solution.GetSize(); ++node)
        {
            relays.insert(relays.end(), m_solution[node].kind == Solution::Kind::RELAY, node);
        }
        std::stable_sort(relays.begin(), relays.end(), [this](int a, int b) {
            return m_solution[a].traffic.packets < m_solution[b].traffic.packets;
        });
        m_moves.FindNeighbours();
        for (const int relay : relays)
        {
            const size_t before = m_solution.GetRelayCount();
            if (before > m_goal.budget && m_moves.TryBypass(relay, m_goal.mostAttenuation, {}) &&
                m_solution.GetRelayCount() < before && PriceEdits().violation <= NEGLIGIBLE &&
                !m_moves.CrowdsCandidate())
            {
                m_solution.Commit();
            }
            m_solution.Rollback();
        }
    }

  private:
    /// @return a relay's figure, of which the objective is the greatest
    double GetFigure(const State& state) const
    {
        return m_goal.objective == Objective::DRAIN
                   ? state.GetScaledDrain()
                   : GetTightness(state, m_access, m_goal.mostDrain);
    }

    double GetCost(double figure) const
    {
        if (m_goal.objective == Objective::RELAYS)
        {
            return 1 + 0.1 * figure;
        }
        double cost = std::max(0.0, (figure - m_floor) * m_scale);
        // Tiny numbers are slow, and count for nothing.
        for (int i = 0; i < m_squarings && cost > 1e-12; ++i)
        {
            cost *= cost;
        }
        return std::min(cost, 1e100);
    }

    std::pair<double, double> Measure() override
    {
        double greatest = 0;
        for (int node = 0; node < m_solution.GetSize(); ++node)
        {
            const State& state = m_solution[node];
            greatest = state.IsRelay() ? std::max(greatest, GetFigure(state)) : greatest;
        }
        return {SumViolations(),
                m_goal.objective == Objective::RELAYS ? m_solution.GetRelayCount()
                                                      : RoundOff(greatest)};
    }

    void KeepIfBest() override
    {
        Annealer::KeepIfBest();
        m_bestFigure = std::get<1>(m_bestRank);
        m_critical = 0;
        for (int node = 0; node < m_solution.GetSize(); ++node)
        {
            m_critical += m_solution[node].IsRelay() && IsCritical(GetFigure(m_solution[node]));
        }
    }

    bool IsCritical(double figure) const
    {
        return m_goal.objective == Objective::RELAYS || figure > m_bestFigure * (1 - 1e-6);
    }

    /// Measure the figures from what no move changes, to the best solution's greatest.
    void Rescale(const Annealing& annealing, int stage) override
    {
        const int first = annealing.isCold ? 4 : 2;
        m_squarings = first + (8 - first) * stage / STAGES;
        const double idle = m_access.GetIdlePower();
        m_floor = m_goal.objective == Objective::DRAIN && m_bestFigure > idle * 1.000001 ? idle : 0;
        m_scale = m_bestFigure > 0 ? 1 / (m_bestFigure - m_floor) : 0;
    }

    Delta PriceEdits() override
    {
        Delta delta;
        const auto add = [&](const State& state, int sign) {
            delta.violation += sign * GetViolation(state);
            if (state.IsRelay())
            {
                const double figure = GetFigure(state);
                delta.cost += sign * GetCost(figure);
                delta.critical += IsCritical(figure) ? sign : 0;
            }
        };
        for (const auto& [node, old] : m_solution.GetEdits())
        {
            add(m_solution[node], 1);
            add(old, -1);
        }
        return delta;
    }

    bool Commit(const Delta& delta) override
    {
        m_solution.Commit();
        m_critical += delta.critical;
        return m_goal.objective == Objective::RELAYS
                   ? m_solution.GetRelayCount() < std::get<2>(m_bestRank)
                   : m_critical == 0;
    }

    double m_bestFigure{0};
    double m_floor{0};
    double m_scale{0};
    int m_squarings{0};
    int m_critical{0};
};

} // namespace

double
GetTightness(const State& state, const AccessModel& access, double mostDrain)
{
    const auto [next, backup] = state.attenuation;
    const double spare =
        state.weight > 0 ? std::max(0.0, mostDrain / state.weight - state.drain) : INFINITY;
    return std::max(next / access.GetAffordableLevel(next, state.traffic, spare), backup);
}

double
GetTightness(const Solution& solution, double mostDrain)
{
    double greatest = 0;
    for (int node = solution.GetSinkCount(); node < solution.GetSize(); ++node)
    {
        greatest =
            std::max(greatest, GetTightness(solution[node], solution.GetAccess(), mostDrain));
    }
    return greatest;
}

double
Anneal(Solution& solution,
       const Places& places,
       const Goal& goal,
       const Annealing& annealing,
       SearchRandom& random,
       const std::function<void(double)>& progress)
{
    return PeakAnnealer(solution, places, goal, random).Run(annealing, progress);
}

void
Thin(Solution& solution, const Places& places, const Goal& goal, SearchRandom& random)
{
    PeakAnnealer(solution, places, goal, random).Thin();
}

} // namespace ns3::relay
