// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-local-search.h"

#include "ns3/assert.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::relay
{

namespace
{

using State = Solution::State;

constexpr int STAGES = 48;
constexpr int STAGES_A_LIST = 6; //!< After which the neighbours are found anew
constexpr double NEGLIGIBLE = 1e-9;

/// @return a figure with about nine digits
double
RoundOff(double figure)
{
    int exponent = 0;
    const double fraction = std::frexp(figure, &exponent);
    return std::ldexp(std::round(std::ldexp(fraction, 30)), exponent - 30);
}

/// One annealing.
class Annealer
{
  public:
    Annealer(Solution& solution, const Places& places, const Goal& goal, SearchRandom& random)
        : m_solution(solution),
          m_access(solution.GetAccess()),
          m_goal(goal),
          m_random(random),
          m_moves(solution, places, random)
    {
    }

    double Run(const Annealing& annealing, const std::function<void(double)>& progress)
    {
        m_goal.budget = std::max(m_goal.budget, m_solution.GetRelayCount());
        m_best = m_solution;
        m_bestRank = GetRank();
        const bool countsRelays = m_goal.objective == Objective::RELAYS;
        // A count moves in whole steps, and freezes long before a drain does.
        Cooling cooling(annealing.isCold ? 0.1 : 0.4, countsRelays ? 0.2 : 0.01, STAGES);
        const double start = m_moves.GetWork();
        const auto isDone = [&] {
            return std::get<0>(m_bestRank) == 0 && std::get<2>(m_bestRank) <= annealing.enough;
        };
        for (int stage = 0; cooling.ReachStage(stage) && !isDone(); ++stage)
        {
            if (stage % STAGES_A_LIST == 0)
            {
                m_moves.FindNeighbours();
            }
            const int first = annealing.isCold ? 4 : 2;
            m_squarings = first + (8 - first) * stage / STAGES;
            Rescale();
            const double temperature = cooling.GetTemperature();
            for (const double end = m_moves.GetWork() + annealing.work / STAGES;
                 m_moves.GetWork() < end;)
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
        const double work = m_moves.GetWork() - start;
        m_solution = std::move(*m_best);
        return work;
    }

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
            if (before > m_goal.budget && m_moves.TryBypass(relay, m_goal.mostAttenuation) &&
                m_solution.GetRelayCount() < before && PriceEdits().violation <= NEGLIGIBLE &&
                !m_moves.CrowdsCandidate())
            {
                m_solution.Commit();
            }
            m_solution.Rollback();
        }
    }

  private:
    /// The violations, the objective and the relays; the less the better.
    using Rank = std::tuple<double, double, size_t>;

    /// What a move changes.
    struct Delta
    {
        double violation{0};
        double cost{0};
        int critical{0}; //!< In the nodes whose figure is not below the best solution's greatest
    };

    double GetViolation(const State& state) const
    {
        if (!state.IsRelay())
        {
            return m_access.GetOverload(state.traffic);
        }
        const auto getExcess = [](double figure, double limit) {
            return figure > limit ? std::log(std::min(figure / limit, 1e30)) + 1e-3 : 0;
        };
        return getExcess(state.attenuation[Solution::NEXT], m_goal.mostAttenuation) +
               getExcess(state.attenuation[Solution::BACKUP], m_goal.mostAttenuation) +
               getExcess(state.GetScaledDrain(), m_goal.mostDrain) +
               (state.to[Solution::BACKUP] == NO_NODE && m_solution.NeedsBackup(state) ? 1 : 0);
    }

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

    Rank GetRank() const
    {
        double violation = 0;
        double greatest = 0;
        for (int node = 0; node < m_solution.GetSize(); ++node)
        {
            const State& state = m_solution[node];
            violation += GetViolation(state);
            greatest = state.IsRelay() ? std::max(greatest, GetFigure(state)) : greatest;
        }
        const size_t relays = m_solution.GetRelayCount();
        // Rounding errors must not pass for gains.
        return {std::round(violation / NEGLIGIBLE),
                m_goal.objective == Objective::RELAYS ? relays : RoundOff(greatest),
                relays};
    }

    void KeepIfBest()
    {
        if (const Rank rank = GetRank(); rank < m_bestRank)
        {
            m_bestRank = rank;
            m_best = m_solution;
        }
        m_bestFigure = std::get<1>(m_bestRank);
        m_critical = 0;
        for (int node = 0; node < m_solution.GetSize(); ++node)
        {
            m_critical += m_solution[node].IsRelay() && IsCritical(GetFigure(m_solution[node]));
        }
        m_nextLook = m_moves.GetWork() + 200.0 * m_solution.GetSize();
    }

    bool IsCritical(double figure) const
    {
        return m_goal.objective == Objective::RELAYS || figure > m_bestFigure * (1 - 1e-6);
    }

    /// Measure the figures from what no move changes, to the best solution's greatest.
    void Rescale()
    {
        KeepIfBest();
        const double idle = m_access.GetIdlePower();
        m_floor = m_goal.objective == Objective::DRAIN && m_bestFigure > idle * 1.000001 ? idle : 0;
        m_scale = m_bestFigure > 0 ? 1 / (m_bestFigure - m_floor) : 0;
        m_isSound = m_solution.GetGreatestAttenuation() <= m_goal.mostAttenuation;
    }

    Delta PriceEdits() const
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

    void Step(double temperature)
    {
        const size_t budget = m_goal.budget;
        // A link that is too long already may pass some of that to its neighbour.
        const double most = m_isSound ? m_goal.mostAttenuation : 1e6;
        if (m_moves.Try(m_moves.PickRelay(), budget, most) && m_solution.GetRelayCount() <= budget)
        {
            const Delta delta = PriceEdits();
            if ((std::abs(delta.violation) > NEGLIGIBLE
                     ? delta.violation < 0
                     : delta.cost <= 0 || (delta.cost < 20 * temperature &&
                                           delta.cost < m_random.Exponential(temperature))) &&
                !m_moves.CrowdsCandidate())
            {
                m_solution.Commit();
                m_critical += delta.critical;
                const bool isBest = m_goal.objective == Objective::RELAYS
                                        ? m_solution.GetRelayCount() < std::get<2>(m_bestRank)
                                        : m_critical == 0;
                if (isBest && m_moves.GetWork() >= m_nextLook)
                {
                    KeepIfBest();
                }
            }
        }
        m_solution.Rollback();
    }

    Solution& m_solution;
    const AccessModel& m_access;
    Goal m_goal;
    SearchRandom& m_random;
    Moves m_moves;
    std::optional<Solution> m_best;
    Rank m_bestRank;
    double m_bestFigure{0};
    double m_floor{0};
    double m_scale{0};
    int m_squarings{0};
    int m_critical{0};
    double m_nextLook{0}; //!< The work before which no best solution is copied again
    bool m_isSound{true}; //!< Whether every link keeps to the goal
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
    NS_ASSERT_MSG(solution.GetEdits().empty(), "a move is still open");
    return Annealer(solution, places, goal, random).Run(annealing, progress);
}

void
Thin(Solution& solution, const Places& places, const Goal& goal, SearchRandom& random)
{
    Annealer(solution, places, goal, random).Thin();
}

} // namespace ns3::relay
