// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-risk-search.h"

#include "relay-annealer.h"
#include "relay-powers.h"
#include "relay-risk.h"

#include <climits>
#include <queue>

namespace ns3::relay
{

namespace
{

using State = Solution::State;

constexpr double AMPLE_WORK = 7e5; //!< For each relay: with less, annealing is colder and has help
constexpr double SLIGHT = 0.03;    //!< The weight of a change to a built relay, beside the risk
constexpr double RELAY_WORTH = 4;  //!< In changes, to annealing
constexpr double RISK_WORTH = 0.3; //!< Likewise, of the mean relay's risk

constexpr double CHANGE_WORK = 4e6; //!< For each relay, roughly in nanoseconds
constexpr double LEAST_CHANGE_WORK = 1e8;
constexpr double MOST_CHANGE_WORK = 4e9;

/// Lowers a sum over the relays: that of their risks, or of their changes.
class SumAnnealer : public Annealer
{
  public:
    /// @param heat scales the temperature
    SumAnnealer(Solution& solution,
                const Places& places,
                const Goal& goal,
                double heat,
                SearchRandom& random)
        : Annealer(solution, places, goal, random),
          m_countsChanges(goal.objective == Objective::CHANGES),
          m_heat(heat)
    {
        if (solution.GetProblem().requirements.chance)
        {
            m_risk.emplace(solution);
        }
        if (m_countsChanges)
        {
            m_isHeld = [this](int relay) {
                return !m_risk ||
                       m_moves.GetAsBuilt().KeepsPower(m_solution, relay, m_solution[relay]);
            };
        }
    }

    /// Raise the powers that may be raised as far as the drain allows, and lower those that must.
    void FitPowers()
    {
        FitAllPowers(m_solution, m_goal.mostDrain, m_isHeld);
    }

    /**
     * Take out the relays that add least to the risk until the budget is kept, whatever violations
     * that leaves for annealing to mend.
     * @param fills whether to put in the backups and relays too that lower it most
     */
    void Resize(bool fills)
    {
        m_moves.FindNeighbours();
        m_risk->Refresh();
        const bool hasBackups = m_solution.GetProblem().requirements.choosesBackups;
        for (int node = 0; fills && hasBackups && node < m_solution.GetSize(); ++node)
        {
            if (m_solution[node].IsRelay() && m_moves.TrySkip(node, m_goal.mostAttenuation))
            {
                if (const Delta delta = PriceEdits();
                    delta.violation <= NEGLIGIBLE && delta.cost < 0)
                {
                    Commit(delta);
                }
            }
            Rollback();
        }
        const bool isOver = m_solution.GetRelayCount() > m_goal.budget;
        const auto isDone = [&] {
            const size_t relays = m_solution.GetRelayCount();
            return isOver ? relays <= m_goal.budget : relays >= m_goal.budget || !fills;
        };
        // Each step is priced anew when its turn comes, since others have changed its neighbours.
        std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
        for (int node = 0; node < m_solution.GetSize() && !isDone(); ++node)
        {
            for (int skips = 0; m_solution[node].IsRelay() && skips <= hasBackups; ++skips)
            {
                if (m_solution.StartsChain(node))
                {
                    offers.emplace(-1, 0, node, true, skips);
                }
                if (isOver && (!fills || m_solution.StartsChain(node) ||
                               !m_solution.GetProblem().links.IsDistanceLaw()))
                {
                    offers.emplace(-1, 0, node, false, skips);
                }
            }
        }
        for (size_t waits = 0; !offers.empty() && !isDone(); Rollback())
        {
            Offer offer = offers.top();
            offers.pop();
            if (!Make(offer, isOver))
            {
                continue;
            }
            const bool isBest = offers.empty() || offer <= offers.top() || waits > offers.size();
            waits = isBest ? 0 : waits + 1;
            if (isBest)
            {
                Commit({});
            }
            offers.push(offer);
        }
    }

  private:
    /// A step's violation and cost; its relay; whether it is on that one's chain; and Style::skips
    using Offer = std::tuple<double, double, int, bool, bool>;

    /// Make a step's edits, and price it. @return whether it can be made
    bool Make(Offer& offer, bool isRemoval)
    {
        auto& [violation, cost, relay, isOnChain, skips] = offer;
        const size_t before = m_solution.GetRelayCount();
        const Moves::Style style{isOnChain ? MAX_RELAYS : 0, skips};
        const int next = m_solution[relay].to[Solution::NEXT];
        const bool isMade =
            next != NO_NODE &&
            (isRemoval ? m_moves.TryBypass(isOnChain ? next : relay, ANY_ATTENUATION, style)
                       : m_moves.TryInsert(relay, m_goal.mostAttenuation, style));
        const size_t after = m_solution.GetRelayCount();
        if (!isMade || !(isRemoval ? after < before : after == before + 1) ||
            m_moves.CrowdsCandidate())
        {
            return false;
        }
        const Delta delta = PriceEdits();
        violation = std::max(delta.violation, NEGLIGIBLE);
        cost = delta.cost;
        return isRemoval || (delta.violation <= NEGLIGIBLE && cost < 0);
    }

    double CountChanges(int node, const State& state) const
    {
        return m_moves.GetAsBuilt().CountChanges(m_solution, node, state);
    }

    std::pair<double, double> Measure() override
    {
        double risk = 0;
        if (m_risk)
        {
            m_risk->Refresh();
            risk = m_risk->GetTotal();
        }
        double changes = 0;
        for (int node = 0; node < m_solution.GetSize(); ++node)
        {
            changes += CountChanges(node, m_solution[node]);
        }
        // A relay counts for more than any changes, and those for more than any risk.
        return {SumViolations() + GetExcess(risk, m_goal.mostRisk),
                m_countsChanges ? 1e6 * m_solution.GetRelayCount() + changes + risk / (1 + risk)
                                : RoundOff(risk)};
    }

    void Rescale(const Annealing& /* annealing */, int /* stage */) override
    {
        m_scale = m_risk ? m_solution.GetRelayCount() / std::max(m_risk->GetTotal(), 1e-9) : 0;
    }

    Delta PriceEdits() override
    {
        RefitPowers(m_solution, m_goal.mostDrain, m_moves.GetRepowered(), m_isHeld);
        Delta delta;
        double changes = 0;
        double relays = 0;
        for (const auto& [node, old] : m_solution.GetEdits())
        {
            const State& state = m_solution[node];
            delta.violation += GetViolation(state) - GetViolation(old);
            changes += CountChanges(node, state) - CountChanges(node, old);
            relays += state.IsRelay() - old.IsRelay();
        }
        double risk = 0;
        if (m_risk)
        {
            risk = m_risk->Update();
            delta.violation += GetExcess(m_risk->GetTotal(), m_goal.mostRisk) -
                               GetExcess(m_risk->GetTotal() - risk, m_goal.mostRisk);
        }
        delta.cost = m_countsChanges ? RELAY_WORTH * relays + changes + RISK_WORTH * risk * m_scale
                                     : risk * m_scale + SLIGHT * changes;
        delta.cost /= m_heat;
        return delta;
    }

    bool Commit(const Delta& delta) override
    {
        CommitEdits();
        return m_countsChanges ? delta.cost < -0.5 : m_risk->GetTotal() < std::get<1>(m_bestRank);
    }

    bool m_countsChanges;
    double m_heat;
    double m_scale{1}; //!< One over the mean relay's risk
    IsHeld m_isHeld;
};

/**
 * Judge a solution whose powers the closed forms have fitted to a lifetime. While it falls short,
 * fit them again with a little more to spare, and anneal it if that does not do.
 */
JudgedSolution
MakeLast(Solution solution,
         const Places& places,
         Goal goal,
         double lifetime,
         double work,
         double heat,
         SearchRandom& random)
{
    JudgedSolution plan(std::move(solution));
    for (const double spare : {0.001, 0.005, 0.02})
    {
        if (plan.verdict.lifetime >= lifetime || plan.verdict.violation != Violation::NONE)
        {
            break;
        }
        goal.mostDrain = plan.GetDrainLimit(lifetime * (1 + spare));
        FitAllPowers(plan.solution, goal.mostDrain, [](int) { return true; });
        if (plan.solution.GetGreatestDrain() > goal.mostDrain)
        {
            SumAnnealer(plan.solution, places, goal, heat, random).Run({work, true}, {});
        }
        plan = JudgedSolution(std::move(plan.solution));
    }
    return plan;
}

} // namespace

JudgedSolution
LowerRisk(const JudgedSolution& from,
          const Places& places,
          size_t budget,
          double lifetime,
          double work,
          SearchRandom& random)
{
    Solution solution = from.solution;
    // Margins are rounded when they are stored, and so are the powers that have no levels.
    const double rounding = solution.GetAccess().HasPowerLevels() ? 1 : 1.0003;
    const Goal goal{Objective::RISK, budget, from.GetDrainLimit(lifetime * rounding)};
    // Heat spoils the even spacing of long chains, and there may be no time to regain it.
    const double heat = std::pow(std::min(1.0, work / (AMPLE_WORK * budget)), 2);
    SumAnnealer annealer(solution, places, goal, heat, random);
    annealer.FitPowers();
    annealer.Resize(heat < 0.5);
    annealer.Run({work}, {});
    FitAllPowers(solution, goal.mostDrain);
    return MakeLast(std::move(solution), places, goal, lifetime, work / 4, heat, random);
}

Deployment
ChangeLeast(const Problem& problem, const Deployment& plan, const Places& places, double effort)
{
    const JudgedSolution start(Solution(problem, plan));
    const double lifetime =
        problem.requirements.lifetime.value_or(start.verdict.lifetime * (1 - EQUAL_LIFE));
    const AsBuilt asBuilt(start.solution);
    std::optional<JudgedSolution> best;
    std::pair<size_t, int> least(plan.relays.size(), INT_MAX);
    const auto consider = [&](const JudgedSolution& other) {
        std::pair<size_t, int> rank(other.verdict.relays, 0);
        for (int node = 0; node < other.solution.GetSize(); ++node)
        {
            rank.second += asBuilt.CountChanges(other.solution, node, other.solution[node]);
        }
        const bool meets = other.verdict.Meets(lifetime, start.verdict.overload) &&
                           IsWithin(other.verdict.price, start.verdict.price);
        if (meets && rank <= least)
        {
            least = rank;
            best = other;
        }
        return meets;
    };
    consider(start);
    Solution restored = start.solution;
    asBuilt.Restore(restored);
    const JudgedSolution whole(std::move(restored));
    if (consider(whole) && least == std::pair(whole.solution.CountFixed(), 0))
    {
        return whole.solution.ToDeployment();
    }
    SearchRandom random(700);
    const double work =
        effort * std::clamp(CHANGE_WORK * plan.relays.size(), LEAST_CHANGE_WORK, MOST_CHANGE_WORK);
    // From all that is built, which is mended; and then from the best, with less and less trust in
    // the closed forms.
    for (const double trust : {2.0, 1.0, 0.5, 0.0})
    {
        const JudgedSolution from = trust > 1 ? whole : best.value_or(start);
        Solution solution = from.solution;
        Goal goal{Objective::CHANGES, least.first, from.GetDrainLimit(lifetime) * (1 + 2e-9)};
        goal.mostPrice = start.verdict.price;
        if (const auto chance = problem.requirements.chance)
        {
            const JudgedSolution& known = best ? *best : start;
            const double gain = ToRisk(*chance) / std::max(ToRisk(known.verdict.chance), 1e-9);
            goal.mostRisk = Risk(known.solution).GetTotal() *
                                std::pow(std::max(1.0, 0.99 * gain), std::min(trust, 1.0)) +
                            1e-12;
        }
        SumAnnealer annealer(solution, places, goal, 1, random);
        annealer.FitPowers();
        annealer.Run({work}, {});
        if (consider(MakeLast(std::move(solution), places, goal, lifetime, work / 4, 1, random)) &&
            trust <= 1)
        {
            break;
        }
    }
    return best ? best->solution.ToDeployment() : plan;
}

} // namespace ns3::relay
