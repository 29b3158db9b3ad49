// SPDX-License-Identifier: GPL-2.0-or-later

// The part of Moves that spaces the relays of a chain, by what each can afford.

#include "relay-moves.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr auto NEXT = Solution::NEXT;
constexpr auto BACKUP = Solution::BACKUP;

constexpr double HOP_WORK = 90;

/// Of the attenuation that a relay could afford among equals, the least that a longer hop to it,
/// which it must answer, may leave it
constexpr double LEAST_LEFT = 0.3;

} // namespace

void
Moves::ListChain(int relay)
{
    int first = relay;
    for (size_t i = 0; i < m_style.spread && !m_solution.StartsChain(first); ++i)
    {
        first = m_solution.GetFirstSender(first, NEXT);
    }
    m_pending = {first, m_solution[first].to[NEXT]};
    while (m_pending.size() < 2 * m_style.spread + 2 && !m_solution.StartsChain(m_pending.back()))
    {
        m_pending.push_back(m_solution[m_pending.back()].to[NEXT]);
    }
}

bool
Moves::Spread(int relay)
{
    MeasureChain(relay);
    std::partial_sum(m_reaches.begin(), m_reaches.end(), m_reaches.begin());
    for (size_t i = 1; i + 1 < m_pending.size(); ++i)
    {
        const auto place = FindPlace(Mix(m_solution.GetPlace(m_pending.front()).position,
                                         m_solution.GetPlace(m_pending.back()).position,
                                         m_reaches[i - 1] / m_reaches.back()),
                                     m_solution.GetPlace(m_pending[i]).kit);
        if (!place || !m_solution.Move(m_pending[i], *place, ANY_ATTENUATION))
        {
            return false;
        }
    }
    // The edits grow meanwhile.
    const auto& edits = m_solution.GetEdits();
    for (size_t i = 0; i < edits.size(); ++i)
    {
        const int node = edits[i].first;
        if (m_solution[node].attenuation[NEXT] > m_most)
        {
            return false;
        }
        if (m_solution[node].attenuation[BACKUP] > m_most)
        {
            m_solution.Link(node, BACKUP, NO_NODE);
        }
    }
    return true;
}

bool
Moves::SpreadAround(int relay)
{
    const double most = std::exchange(m_most, ANY_ATTENUATION);
    bool isMade = true;
    for (int child = m_solution.GetFirstSender(relay, NEXT);
         isMade && child != NO_NODE && m_solution.StartsChain(relay);
         child = m_solution.GetSibling(child, NEXT))
    {
        isMade = Spread(child);
    }
    m_most = most;
    return isMade && Spread(relay);
}

double
Moves::MeasureChain(int relay)
{
    ListChain(relay);
    const Problem& problem = m_solution.GetProblem();
    const AccessModel& access = m_solution.GetAccess();
    const size_t hops = m_pending.size() - 1;
    m_reaches.assign(hops, 1);
    if (!m_equipment.HasChoice() || std::isinf(m_mostDrain))
    {
        return 1;
    }
    m_work += HOP_WORK * hops;
    const Traffic traffic = m_solution[m_pending.front()].traffic;
    // The watts that a node of the chain has for its hops along it
    const auto getSpare = [&](size_t i) {
        const Solution::State& state = m_solution[m_pending[i]];
        const auto getCost = [&](size_t at) {
            return m_solution.GetCost(m_solution[m_pending[at]], NEXT);
        };
        return m_equipment.GetAllowance(m_solution.GetPlace(m_pending[i]), m_mostDrain) -
               state.drain + (i < hops ? getCost(i).GetSenderDrain(traffic) : 0) +
               (i > 0 ? getCost(i - 1).GetReceiverDrain(traffic) + getCost(i - 1).beacon : 0);
    };
    // To survive, a relay must reach past its next hop.
    const double longest = problem.requirements.survival ? std::exp2(-problem.radio.alpha) : 1;
    double spare = getSpare(0);
    for (size_t i = 0; i < hops; ++i)
    {
        const double ahead = getSpare(i + 1);
        const double onward =
            i + 1 < hops
                ? access.GetHopCost(LEAST_LEFT * access.FindAffordable(traffic, ahead, true, true))
                      .GetSenderDrain(traffic)
                : 0;
        const double attenuation =
            std::min({longest,
                      access.FindAffordable(traffic, spare, true, false),
                      access.FindAffordable(traffic, ahead - onward, false, true)});
        const HopCost cost = access.GetHopCost(attenuation);
        spare = ahead - cost.GetReceiverDrain(traffic) - cost.beacon;
        const double gain = problem.links.GetGain(m_solution.GetPlace(m_pending[i]),
                                                  m_solution.GetPlace(m_pending[i + 1]));
        m_reaches[i] = problem.links.GetDistance(std::max(attenuation, 1e-12) * gain);
    }
    return std::accumulate(m_reaches.begin(), m_reaches.end(), 0.0) /
           CalculateDistance(m_solution.GetPlace(m_pending.front()).position,
                             m_solution.GetPlace(m_pending.back()).position);
}

} // namespace ns3::relay
