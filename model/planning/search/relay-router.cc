// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-router.h"

#include "ns3/assert.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr int MENDING_ROUNDS = 8;
constexpr int THINNING_ROUNDS = 2;  //!< In a row with no gain
constexpr double FIRST_PENALTY = 4; //!< Relays that a drain twice too great is worth at first
constexpr double PENALTY_GROWTH = 1.9;
constexpr double LEAST_EXCESS = 0.1;     //!< What being drained too fast at all counts as
constexpr double OVERLOAD_PENALTY = 1e4; //!< Relays that twice a sink's limit is worth
constexpr double TRACE = 0.004;          //!< Of a relay: what breaks ties between hops
constexpr double WORTHWHILE = 0.25; //!< Of a relay: the least for which a cheaper way is sought

constexpr auto NEXT = Solution::NEXT;

} // namespace

Router::Router(const LinkGraph& graph, SearchRandom& random)
    : m_graph(graph),
      m_random(random),
      m_equipment(graph.GetProblem().equipment),
      m_stretch(graph.GetRange() / graph.GetProblem().radio.maxRange),
      m_labels(graph.GetSize())
{
}

void
Router::Begin(Solution& solution, const Goal& goal, double penalty)
{
    NS_ASSERT(m_labels.size() == m_graph.GetSize());
    m_solution = &solution;
    m_goal = goal;
    m_penalty = penalty;
    m_greatestAllowance = 0;
    for (uint32_t vertex = m_graph.GetTerminals(); vertex < m_graph.GetSize(); ++vertex)
    {
        const Place best =
            m_equipment.FitSupply(m_graph.GetPlace(vertex), INFINITY, goal.mostDrain);
        m_greatestAllowance =
            std::max(m_greatestAllowance,
                     best.source ? 0 : m_equipment.GetAllowance(best, goal.mostDrain));
    }
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        solution.FitSupply(node, goal.mostDrain);
    }
    solution.Commit();
}

double
Router::GetWork() const
{
    return m_work;
}

double
Router::GetPenalty(int node, double drain) const
{
    const Place& now = m_solution->GetPlace(node);
    if (drain <= m_equipment.GetAllowance(now, m_goal.mostDrain))
    {
        return 0;
    }
    const Place place = m_equipment.FitSupply(now, drain, m_goal.mostDrain);
    const double dearer = (place.GetPrice() - now.GetPrice()) / m_equipment.GetUnitPrice();
    const double allowed = m_equipment.GetAllowance(place, m_goal.mostDrain);
    // It is measured against what traffic may draw, since idling can be most of the drain.
    const double idle = m_solution->GetAccess().GetIdlePower();
    const double excess =
        (drain - allowed) / std::max(allowed > idle ? allowed - idle : allowed, 1e-9 * drain);
    return std::max(0.0, dearer) +
           (excess > 0 ? (m_penalty + m_labels[now.vertex].history) * (excess + LEAST_EXCESS) : 0);
}

double
Router::GetSurcharge(const Place& place, double drain) const
{
    const Place fitted = m_equipment.FitSupply(place, drain, m_goal.mostDrain);
    return drain > m_equipment.GetAllowance(fitted, m_goal.mostDrain)
               ? INFINITY
               : std::max(0.0, fitted.GetPrice() - place.GetPrice()) / m_equipment.GetUnitPrice();
}

double
Router::GetRise(int node, const HopCost& hop) const
{
    const Solution::State& state = (*m_solution)[node];
    if (!state.IsRelay())
    {
        const AccessModel& access = m_solution->GetAccess();
        Traffic more = state.traffic;
        more.Add(m_traffic, 1);
        return OVERLOAD_PENALTY * (access.GetOverload(more) - access.GetOverload(state.traffic));
    }
    const double watts = hop.GetReceiverDrain(m_traffic) + m_solution->GetBeaconRise(node, hop) +
                         HopCost{state.send}.GetSenderDrain(m_traffic);
    return GetPenalty(node, state.drain + watts) - GetPenalty(node, state.drain);
}

double
Router::GetDownstreamCost(int node)
{
    const Solution& solution = *m_solution;
    m_path.clear();
    for (int at = node; std::isnan(m_downstream[at]); at = solution[at].to[NEXT])
    {
        m_path.push_back(at);
    }
    for (auto at = m_path.rbegin(); at != m_path.rend(); ++at)
    {
        const Solution::State& state = solution[*at];
        m_downstream[*at] =
            m_downstream[state.to[NEXT]] + GetRise(state.to[NEXT], {0, state.receive});
    }
    m_work += 20.0 * m_path.size();
    return m_downstream[node];
}

bool
Router::IsOverdrawn(int node) const
{
    return (*m_solution)[node].GetScaledDrain() > m_goal.mostDrain;
}

bool
Router::IsSound() const
{
    return m_solution->GetGreatestDrain() <= m_goal.mostDrain;
}

std::vector<int>
Router::ListChains(bool toMend)
{
    const Solution& solution = *m_solution;
    std::vector<int> starts;
    for (int node = solution.GetSinkCount(); node < solution.GetSize(); ++node)
    {
        if (!solution[node].IsRelay() || !solution.StartsChain(node))
        {
            continue;
        }
        int at = node;
        for (; toMend && at != NO_NODE && !IsOverdrawn(at); m_work += 3)
        {
            at = solution[at].to[NEXT];
        }
        if (at != NO_NODE)
        {
            starts.push_back(node);
            std::swap(starts.back(), starts[m_random.Below(starts.size())]);
        }
    }
    return starts;
}

double
Router::FindLongestHop(const Traffic& traffic) const
{
    const AccessModel& access = m_solution->GetAccess();
    const Problem& problem = m_solution->GetProblem();
    const double allowed = m_greatestAllowance - access.GetIdlePower() -
                           access.GetHopCost(0).GetReceiverDrain(traffic);
    double within = 0;
    double beyond = problem.links.GetDistance(m_goal.mostAttenuation);
    for (int i = 0; i < 12; ++i)
    {
        const double middle = (within + beyond) / 2;
        const HopCost cost =
            access.GetHopCost(Power(middle / problem.radio.maxRange, problem.radio.alpha));
        (cost.GetSenderDrain(traffic) <= allowed ? within : beyond) = middle;
    }
    return beyond;
}

void
Router::ListTargets(int start, double most)
{
    const Solution& solution = *m_solution;
    const HopCost cheapest = solution.GetAccess().GetHopCost(0);
    const Vector& from = solution.GetPlace(start).position;
    // The first hop is the start's own, which may be longer than a new relay's.
    const double furthest = m_graph.GetRange() + most * m_longestHop;
    m_targets.clear();
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        const Vector& position = solution.GetPlace(node).position;
        if (solution[node].kind != Solution::Kind::UNUSED &&
            std::abs(position.x - from.x) <= furthest && std::abs(position.y - from.y) <= furthest)
        {
            if (const double cost = GetDownstreamCost(node) + GetRise(node, cheapest); cost < most)
            {
                m_targets.push_back({position, cost});
            }
        }
    }
    m_work += 20.0 * solution.GetSize();
}

double
Router::Guess(const Vector& point, const std::vector<Target>& targets)
{
    double least = INFINITY;
    for (const auto& [position, cost] : targets)
    {
        const double hops =
            std::sqrt(std::pow(position.x - point.x, 2) + std::pow(position.y - point.y, 2)) /
            m_longestHop;
        // The trace makes the search follow one of many equal ways to its end.
        const double relays =
            std::max<double>(static_cast<int>(hops), hops * m_longestHop * m_leastPerMetre - 1);
        least = std::min(least, relays + cost + 3 * TRACE * hops);
    }
    m_work += 10 + 4.0 * targets.size();
    return least;
}

void
Router::Expand(uint32_t vertex, int start, Arrival& best)
{
    const Solution& solution = *m_solution;
    const AccessModel& access = solution.GetAccess();
    const Label label = m_labels[vertex];
    const Place& place = m_graph.GetPlace(vertex);
    const bool isStart = label.from == NOWHERE;
    const HopCost inbound = access.GetHopCost(label.attenuation);
    const double before =
        isStart ? solution[start].drain
                : access.GetIdlePower() + inbound.GetReceiverDrain(m_traffic) + inbound.beacon;
    const double allowed = m_equipment.GetAllowance(place, m_goal.mostDrain);
    const double perCost = 1.0 / m_graph.GetUnitCost();
    const double worthwhile = m_price > 0 || m_equipment.HasChoice() ? TRACE : WORTHWHILE;
    // One hop changes the guess of the way to any target by one at most.
    m_nearTargets.clear();
    for (const Target& target : m_targets)
    {
        if (isStart || CalculateDistance(place.position, target.position) <=
                           (label.rest + 3 - target.cost) * m_longestHop)
        {
            m_nearTargets.push_back(target);
        }
    }
    m_work += 6.0 * m_targets.size();
    for (const auto& [to, attenuation] : m_graph.GetLinks(vertex))
    {
        m_work += 5;
        Label& other = m_labels[to];
        if (attenuation > m_goal.mostAttenuation)
        {
            break;
        }
        const double relay = std::max(1.0, perCost * m_graph.GetCost(to));
        if (other.node == NO_NODE && other.cost <= label.cost + relay + TRACE)
        {
            continue;
        }
        m_work += 15;
        const HopCost hop = access.GetHopCost(attenuation);
        const double drain = before + hop.GetSenderDrain(m_traffic);
        const double supply = isStart           ? GetPenalty(start, drain)
                              : drain > allowed ? GetSurcharge(place, drain)
                                                : 0;
        const double cost = label.cost + supply +
                            TRACE * ((to + m_salt) * 2654435761U >> 22) / 1024 +
                            (m_price > 0 ? m_price * GetRisk(attenuation, m_power) : 0);
        // Later links lose more, and so cost more.
        if (cost - TRACE >= best.cost)
        {
            break;
        }
        if (other.node != NO_NODE)
        {
            const double whole = cost + GetDownstreamCost(other.node) + GetRise(other.node, hop);
            best = whole < best.cost ? Arrival{whole, vertex, other.node, attenuation} : best;
        }
        else if (!other.isDone && cost + relay < std::min(other.cost, best.cost - worthwhile))
        {
            if (std::isnan(other.rest))
            {
                other.rest = Guess(m_graph.GetPlace(to).position, m_nearTargets);
                m_touched.push_back(to);
            }
            other.cost = cost + relay;
            other.from = vertex;
            other.attenuation = attenuation;
            if (other.cost + other.rest < best.cost - worthwhile)
            {
                m_pending.emplace(other.cost + other.rest, to);
                m_work += 30;
            }
        }
    }
}

Router::Arrival
Router::FindWay(int start, double most)
{
    const Solution& solution = *m_solution;
    m_traffic = solution[start].traffic;
    const double longest = FindLongestHop(m_traffic);
    m_longestHop = m_stretch * longest;
    m_power = ToPower(longest);
    m_leastPerMetre = m_price > 0 ? INFINITY : 0;
    for (double hop = longest; m_price > 0 && hop > longest / 50; hop *= 0.9)
    {
        const RadioProfile& radio = solution.GetProblem().radio;
        const double risk = GetRisk(Power(hop / radio.maxRange, radio.alpha), m_power);
        m_leastPerMetre = std::min(m_leastPerMetre, (1 + m_price * risk) / (m_stretch * hop));
    }
    m_downstream.assign(solution.GetSize(), NAN);
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        if (solution[node].to[NEXT] == NO_NODE)
        {
            m_downstream[node] = node < solution.GetSinkCount() ? 0 : INFINITY;
        }
    }
    ++m_salt;
    const uint32_t first = solution.GetPlace(start).vertex;
    m_touched = {first};
    m_labels[first].cost = 0;
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        if (solution[node].kind != Solution::Kind::UNUSED)
        {
            const uint32_t vertex = solution.GetPlace(node).vertex;
            m_touched.push_back(vertex);
            m_labels[vertex].node = node;
            for (uint32_t at = m_graph.GetVariant(vertex); at != vertex;
                 at = m_graph.GetVariant(at))
            {
                m_touched.push_back(at);
                m_labels[at].isDone = true;
            }
        }
    }
    // A first look, with no new relay, shows which targets are too dear to matter.
    Arrival best{most};
    const double worthwhile = m_price > 0 || m_equipment.HasChoice() ? TRACE : WORTHWHILE;
    m_targets.clear();
    m_pending = {};
    const size_t standing = m_touched.size();
    Expand(first, start, best);
    ListTargets(start, best.cost);
    for (size_t i = standing; i < m_touched.size(); ++i)
    {
        Label& label = m_labels[m_touched[i]];
        label.rest = Guess(m_graph.GetPlace(m_touched[i]).position, m_targets);
        m_pending.emplace(label.cost + label.rest, m_touched[i]);
    }
    while (!m_pending.empty() && m_pending.top().first < best.cost - worthwhile)
    {
        const uint32_t vertex = m_pending.top().second;
        m_pending.pop();
        m_work += 60;
        if (!std::exchange(m_labels[vertex].isDone, true))
        {
            Expand(vertex, start, best);
        }
    }
    return best;
}

bool
Router::Lay(int start, double most)
{
    Solution& solution = *m_solution;
    const Arrival way = FindWay(start, most);
    int next = way.to;
    double attenuation = way.attenuation;
    for (uint32_t at = way.from; at != NOWHERE; at = m_labels[at].from)
    {
        const int relay = m_labels[at].from == NOWHERE ? start : solution.Add(m_graph.GetPlace(at));
        solution.Link(relay,
                      NEXT,
                      std::exchange(next, relay),
                      std::exchange(attenuation, m_labels[at].attenuation));
    }
    for (const uint32_t vertex : m_touched)
    {
        m_labels[vertex] = {NO_NODE, m_labels[vertex].history};
    }
    m_work += 5.0 * m_touched.size();
    solution.FitSupplies(m_goal.mostDrain);
    return way.to != NO_NODE;
}

void
Router::Reroute(int start, bool toMend)
{
    Solution& solution = *m_solution;
    if (!solution[start].IsRelay())
    {
        return; // It went with another chain
    }
    const double work = solution.GetWork();
    const double outlay = solution.GetOutlay();
    const double overload = solution.GetOverload();
    const int old = solution[start].to[NEXT];
    solution.Link(start, NEXT, NO_NODE);
    solution.Prune(old);
    solution.FitSupplies(m_goal.mostDrain);
    const bool isLaid = Lay(start, INFINITY);
    // The search prices each relay by one way in, so it may miss the way that there was.
    const auto& edits = solution.GetEdits();
    const double relief = overload - solution.GetOverload();
    const bool isKept =
        isLaid && relief > -1e-9 &&
        (toMend || ((solution.GetOutlay() <= outlay + 1e-9 || relief > 1e-9) &&
                    std::none_of(edits.begin(), edits.end(), [this](const auto& edit) {
                        return IsOverdrawn(edit.first);
                    })));
    isKept ? solution.Commit() : solution.Rollback();
    m_work += solution.GetWork() - work;
}

bool
Router::Route(Solution& solution, const Goal& goal)
{
    Begin(solution, goal, FIRST_PENALTY);
    std::fill(m_labels.begin(), m_labels.end(), Label());
    m_work += 3.0 * m_labels.size();
    for (int round = 0; !IsSound(); ++round, m_penalty *= PENALTY_GROWTH)
    {
        if (round == MENDING_ROUNDS || solution.GetRelayCount() > goal.budget)
        {
            return false;
        }
        for (const int chain : ListChains(true))
        {
            if (!IsSound())
            {
                Reroute(chain, true);
            }
        }
        for (int node = solution.GetSinkCount(); node < solution.GetSize(); ++node)
        {
            if (IsOverdrawn(node))
            {
                m_labels[solution.GetPlace(node).vertex].history += m_penalty;
            }
        }
    }
    m_penalty = FORBIDDING_PENALTY;
    for (int fruitless = 0; fruitless < THINNING_ROUNDS;)
    {
        const double before = solution.GetOutlay();
        for (const int chain : ListChains(false))
        {
            Reroute(chain, false);
        }
        fruitless = solution.GetOutlay() < before - 1e-9 ? 0 : fruitless + 1;
    }
    solution.Refresh();
    return true;
}

} // namespace ns3::relay
