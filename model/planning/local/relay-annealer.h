// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ANNEALER_H
#define RELAY_ANNEALER_H

#include "relay-local-search.h"
#include "relay-risk.h"

#include <tuple>

namespace ns3::relay
{

/// One annealing. It keeps to a goal's limits, and a derived class says what else a move is worth.
class Annealer
{
  public:
    /// The arguments must outlive this.
    Annealer(Solution& solution, const Places& places, const Goal& goal, SearchRandom& random);
    virtual ~Annealer() = default;

    /// As Anneal. @return the work that it took
    double Run(const Annealing& annealing, const std::function<void(double)>& progress);

  protected:
    static constexpr double NEGLIGIBLE = 1e-9; //!< Of a violation

    /// The violations, the objective and the relays; the less the better.
    using Rank = std::tuple<double, double, size_t>;

    /// What a move changes.
    struct Delta
    {
        double violation{0};
        double cost{0};
        int critical{0}; //!< In the nodes whose figure is not below the best solution's greatest
    };

    /// @return a figure with about nine digits, so that rounding errors do not pass for gains
    static double RoundOff(double figure);

    /// @return by how much a figure breaks a limit
    static double GetExcess(double figure, double limit)
    {
        return figure > limit ? std::log(std::min(figure / limit, 1e30)) + 1e-3 : 0;
    }

    double GetViolation(const Solution::State& state) const
    {
        if (!state.IsRelay())
        {
            return m_access.GetOverload(state.traffic);
        }
        return GetExcess(state.attenuation[Solution::NEXT], m_goal.mostAttenuation) +
               GetExcess(state.attenuation[Solution::BACKUP], m_goal.mostAttenuation) +
               GetExcess(state.GetScaledDrain(), m_goal.mostDrain) +
               (state.to[Solution::BACKUP] == NO_NODE && m_solution.NeedsBackup(state) ? 1 : 0);
    }

    /// @return the sum of that over the nodes
    double SumViolations() const;

    /// @return the violations and the objective of the solution as it is
    virtual std::pair<double, double> Measure() = 0;
    /// Get ready for a stage of the cooling, the best solution having just been noted.
    virtual void Rescale(const Annealing& annealing, int stage) = 0;
    /// @return what the open edits change
    virtual Delta PriceEdits() = 0;
    /// Commit them. @return whether the solution may now be the best so far
    virtual bool Commit(const Delta& delta) = 0;
    /// Commit the solution's edits, and the risk's.
    void CommitEdits();

    void Rollback();
    double GetWork() const;
    /// Note the solution if it is the best so far.
    virtual void KeepIfBest();

    static constexpr int STAGES = 48;

    Solution& m_solution;
    const AccessModel& m_access;
    Goal m_goal;
    SearchRandom& m_random;
    Moves m_moves;
    std::optional<Risk> m_risk; //!< If a derived class follows it
    Rank m_bestRank;

  private:
    Rank GetRank();
    void Step(double temperature);

    std::optional<Solution> m_best;
    double m_nextLook{0}; //!< The work before which no best solution is copied again
    bool m_isSound{true}; //!< Whether every link keeps to the goal
};

} // namespace ns3::relay

#endif // RELAY_ANNEALER_H
