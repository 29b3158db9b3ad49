// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-polish.h"

namespace ns3::relay
{

namespace
{

constexpr size_t OVERSHOOT = 6;          //!< Relays over the budget
constexpr double OVERSHOOT_GAIN = 0.005; //!< Of the lifetime
constexpr int OVERSHOOT_TRIES = 4;       //!< That run to their end; one that succeeds ends early

} // namespace

JudgedSolution::JudgedSolution(Solution judged)
    : solution(std::move(judged)),
      verdict(Judge(solution.GetProblem(), solution.ToDeployment()))
{
    solution.Renew(verdict);
}

JudgedPlan
JudgedSolution::ToPlan() const
{
    return {solution.ToDeployment(), verdict};
}

double
JudgedSolution::GetDrainFor(double lifetime) const
{
    const double drain = solution.GetGreatestDrain();
    return std::isinf(verdict.lifetime)
               ? solution.GetProblem().radio.battery / lifetime
               : drain * std::max(1.0, verdict.lifetime / lifetime * (1 - 1e-9));
}

double
JudgedSolution::GetDrainLimit(double lifetime) const
{
    const double known = solution.GetGreatestDrain() * verdict.lifetime;
    return (std::isnormal(known) ? known : solution.GetProblem().radio.battery) / lifetime *
           (1 - 1e-9);
}

double
GetLowerDrain(const Solution& solution, double gain)
{
    const double drain = solution.GetGreatestDrain();
    const double idle = solution.GetAccess().GetIdlePower();
    const double floor = drain > idle ? idle : 0;
    return floor + (drain - floor) / (1 + gain);
}

bool
Gains(const Solution& solution, const Solution& before)
{
    return solution.Outlasts(before) &&
           (solution.GetOverload() < before.GetOverload() ||
            solution.GetGreatestDrain() < GetLowerDrain(before, NOTABLE_GAIN / 2));
}

std::vector<Solution>
Overshoot(JudgedSolution& best,
          const Places& places,
          uint32_t budget,
          double work,
          SearchRandom& random)
{
    std::vector<Solution> over;
    for (double left = OVERSHOOT_TRIES * work; left > 0;)
    {
        Solution trial = best.solution;
        const Goal goal{Objective::RELAYS,
                        budget + OVERSHOOT,
                        GetLowerDrain(trial, OVERSHOOT_GAIN)};
        left -= Anneal(trial, places, goal, {work, false, budget}, random);
        if (!Gains(trial, best.solution))
        {
            break;
        }
        if (trial.GetRelayCount() > budget)
        {
            over.push_back(std::move(trial));
            continue;
        }
        left -= Anneal(trial, places, {Objective::DRAIN, budget}, {work / 4, true}, random);
        if (JudgedSolution other(std::move(trial)); other.verdict.Outlasts(best.verdict))
        {
            best = std::move(other);
        }
    }
    return over;
}

void
WidenMargins(JudgedSolution& best, const Places& places, double lifetime, double work)
{
    SearchRandom random(400);
    // What is held fixed may be out, the more so the further the plan moves.
    for (const double trust : {1.0, 0.5, 0.0})
    {
        Solution solution = best.solution;
        const double drain = solution.GetGreatestDrain();
        Goal goal{Objective::TIGHTNESS, 0, drain + trust * (best.GetDrainFor(lifetime) - drain)};
        goal.mostDrain *= 1 + 1e-12;
        goal.mostPrice = solution.GetPrice();
        Thin(solution, places, goal, random);
        Anneal(solution, places, goal, {work, true}, random);
        if (JudgedSolution wider(std::move(solution));
            wider.verdict.Meets(lifetime, best.verdict.overload) &&
            IsWithin(wider.verdict.price, best.verdict.price))
        {
            best = std::move(wider);
            return;
        }
        work /= 3;
    }
}

} // namespace ns3::relay
