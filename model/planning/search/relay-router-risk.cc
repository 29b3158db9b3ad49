// SPDX-License-Identifier: GPL-2.0-or-later

// The part of Router that trades relays against the risk that links fail.

#include "relay-risk.h"
#include "relay-router.h"

#include "ns3/assert.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr int RISK_STEPS = 512;
constexpr int SECURING_ROUNDS = 3;
constexpr int MOST_SHAKEN = 6; //!< Chains at a time

constexpr auto NEXT = Solution::NEXT;

} // namespace

double
Router::ToPower(double hop) const
{
    const RadioProfile& radio = m_graph.GetProblem().radio;
    // The hop was found by bisection, and may be a step too long.
    return m_solution->GetAccess().RoundUpPower(
        hop >= radio.maxRange ? INFINITY : 0.99 * Power(hop / radio.maxRange, radio.alpha));
}

double
Router::GetRisk(double attenuation, double power) const
{
    return m_risks[RISK_STEPS * std::sqrt(std::sqrt(std::min(1.0, attenuation / power))) + 0.5];
}

double
Router::GetRisk(const Solution::State& state) const
{
    return state.to[NEXT] == NO_NODE
               ? 0
               : GetRisk(state.attenuation[NEXT], ToPower(FindLongestHop(state.traffic)));
}

double
Router::PriceEdits() const
{
    double cost = m_solution->GetOutlay() - m_outlay;
    for (const auto& [node, old] : m_solution->GetEdits())
    {
        const Solution::State& state = (*m_solution)[node];
        cost += m_price * (GetRisk(state) - GetRisk(old));
    }
    return cost;
}

bool
Router::RerouteByRisk(const std::vector<int>& starts, double most)
{
    Solution& solution = *m_solution;
    const double overload = solution.GetOverload();
    m_outlay = solution.GetOutlay();
    for (const int start : starts)
    {
        // A junction goes with the last of the chains to it.
        if (const int old = solution[start].to[NEXT]; old != NO_NODE)
        {
            solution.Link(start, NEXT, NO_NODE);
            solution.Prune(old);
        }
    }
    solution.FitSupplies(m_goal.mostDrain);
    std::vector<int> left;
    std::copy_if(starts.begin(), starts.end(), std::back_inserter(left), [&](int start) {
        return solution[start].IsRelay();
    });
    const auto& edits = solution.GetEdits();
    const bool isKept = std::all_of(left.begin(),
                                    left.end(),
                                    [&](int start) { return Lay(start, most - PriceEdits()); }) &&
                        PriceEdits() < most && solution.GetOverload() <= overload &&
                        std::none_of(edits.begin(), edits.end(), [this](const auto& edit) {
                            return IsOverdrawn(edit.first);
                        });
    isKept ? solution.Commit() : solution.Rollback();
    return isKept;
}

void
Router::Descend(const Vector& centre, double radius)
{
    const Solution& solution = *m_solution;
    const auto listInto = [&](int end) {
        std::vector<int> starts;
        for (int at = solution.GetFirstSender(end, NEXT); at != NO_NODE;
             at = solution.GetSibling(at, NEXT))
        {
            starts.push_back(at);
            while (!solution.StartsChain(starts.back()))
            {
                starts.back() = solution.GetFirstSender(starts.back(), NEXT);
            }
            std::swap(starts.back(), starts[m_random.Below(starts.size())]);
        }
        return starts;
    };
    bool isGaining = true;
    for (int round = 0; round < SECURING_ROUNDS && std::exchange(isGaining, false); ++round)
    {
        for (const int chain : ListChains(false))
        {
            if (solution[chain].IsRelay() && solution.StartsChain(chain) &&
                CalculateDistance(solution.GetPlace(chain).position, centre) <= radius)
            {
                isGaining = RerouteByRisk({chain}) || isGaining;
                // A junction moves only with the chains that meet at it.
                isGaining = (solution[chain].kind == Solution::Kind::RELAY &&
                             RerouteByRisk(listInto(chain))) ||
                            isGaining;
            }
        }
    }
}

double
Router::SumRisks() const
{
    double risk = 0;
    for (int node = m_solution->GetSinkCount(); node < m_solution->GetSize(); ++node)
    {
        risk += GetRisk((*m_solution)[node]);
    }
    return risk;
}

double
Router::Secure(Solution& solution, const Goal& goal, double price, double work)
{
    Begin(solution, goal, FORBIDDING_PENALTY);
    m_price = price;
    const Problem& problem = solution.GetProblem();
    for (int step = m_risks.size(); step <= RISK_STEPS; ++step)
    {
        const double margin = problem.radio.fadeMargin - 40 * std::log10(1.0 * step / RISK_STEPS);
        m_risks.push_back(ToRisk(1 - problem.links.GetOutage(margin)));
    }
    Descend({}, INFINITY);
    const auto getCost = [&] { return solution.GetOutlay() + price * SumRisks(); };
    for (const double end = m_work + work; m_work < end; m_work += 600.0 * solution.GetSize())
    {
        const Solution before = solution;
        const double cost = getCost();
        std::vector<int> chains = ListChains(false);
        const Vector centre = solution.GetPlace(chains.front()).position;
        const auto measure = [&](int node) {
            return CalculateDistance(solution.GetPlace(node).position, centre);
        };
        std::vector<double> distances;
        std::transform(chains.begin(), chains.end(), std::back_inserter(distances), measure);
        std::sort(distances.begin(), distances.end());
        const auto getRadius = [&](size_t count) {
            return distances[std::min(count, distances.size()) - 1];
        };
        const size_t count = 2 + m_random.Below(MOST_SHAKEN - 1);
        chains.erase(std::remove_if(chains.begin(),
                                    chains.end(),
                                    [&](int chain) { return measure(chain) > getRadius(count); }),
                     chains.end());
        if (RerouteByRisk(chains, count))
        {
            Descend(centre, getRadius(count + 2));
        }
        solution = getCost() < cost ? solution : before;
    }
    solution.Refresh();
    m_price = 0;
    return SumRisks();
}

} // namespace ns3::relay
