// SPDX-License-Identifier: GPL-2.0-or-later

// The part of Moves that chooses kits.

#include "relay-moves.h"

#include <utility>

namespace ns3::relay
{

namespace
{

constexpr auto NEXT = Solution::NEXT;

constexpr size_t CHAIN_HOPS = 10; //!< On each side of a relay whose kit changes
constexpr int MOST_RESIZINGS = 8; //!< Relays that then come or go
} // namespace

const Kit*
Moves::PickKit(const Kit* likeliest, double chance)
{
    const auto& kits = m_equipment.GetKits();
    return kits.size() == 1                       ? kits.front()
           : likeliest && m_random.Chance(chance) ? likeliest
                                                  : kits[m_random.Below(kits.size())];
}

bool
Moves::SetKit(int relay, const Kit* kit)
{
    const Place& now = m_solution.GetPlace(relay);
    if (!now.kit || kit == now.kit)
    {
        return now.kit != nullptr;
    }
    Place place = m_equipment.Fit(now, kit);
    place.vertex = -1;
    return m_equipment.Permits(place) && m_solution.Move(relay, place, m_most);
}

bool
Moves::ChangeKit(int relay)
{
    const Kit* kit = PickKit(nullptr, 0);
    if (m_style.spread > 0 || (m_isOpen && m_random.Chance(0.7)))
    {
        return RefitChain(relay, kit);
    }
    if (kit == m_solution.GetPlace(relay).kit || !SetKit(relay, kit))
    {
        return false;
    }
    // A dearer kit pays only by what it saves elsewhere.
    const double choice = m_random.Uniform();
    const int other = choice < 0.45 ? m_solution[relay].to[NEXT] : PickNeighbour(relay);
    if (choice < 0.2 || !m_solution[other].IsRelay())
    {
        return choice < 0.2 || Reroute(relay);
    }
    const double kind = m_random.Uniform();
    return kind < 0.3   ? SetKit(other, PickKit(kit, 0.3))
           : kind < 0.5 ? (m_random.Chance(0.5) ? SetNext(other, relay) : Reroute(relay))
                        : (m_random.Chance(0.7) || SetKit(other, kit)) &&
                              Bypass(m_random.Chance(0.7) ? other : PickNeighbour(relay), true);
}

bool
Moves::RefitChain(int relay, const Kit* kit)
{
    const double most = std::exchange(m_most, ANY_ATTENUATION);
    m_style.spread = CHAIN_HOPS;
    // Under a chance, hops are well short of what the batteries would allow.
    const double wanted = m_solution.GetProblem().requirements.chance
                              ? MeasureChain(relay) * (0.9 + 0.15 * m_random.Uniform())
                              : 1;
    const Kit* was = m_solution.GetPlace(relay).kit;
    bool isMade = true;
    int at = relay;
    for (int left = 1 + m_random.Exponential(m_random.Chance(0.5) ? 1 : CHAIN_HOPS);
         isMade && left > 0;
         --left)
    {
        isMade = SetKit(at, kit);
        at = m_solution[at].to[NEXT];
        left = m_solution.StartsChain(at) ? 0 : left;
    }

    for (int step = 0; isMade && step < MOST_RESIZINGS; ++step)
    {
        const double reach = MeasureChain(relay);
        const int next = m_solution[relay].to[NEXT];
        const double hops = m_pending.size() - 1;
        const bool isShort = reach < wanted;
        if (!isShort && (m_solution.StartsChain(next) || reach * (hops - 0.8) < wanted * hops))
        {
            break;
        }
        m_style.spread = 0;
        isMade = isShort ? Insert(relay,
                                  Mix(m_solution.GetPlace(relay).position,
                                      m_solution.GetPlace(next).position,
                                      0.5),
                                  next,
                                  m_random.Chance(0.5) ? kit : PickKit(was, 0.5))
                         : Bypass(next, false) && m_solution[relay].IsRelay();
        m_style.spread = CHAIN_HOPS;
    }
    m_most = most;
    return isMade && SpreadAround(relay);
}

} // namespace ns3::relay
