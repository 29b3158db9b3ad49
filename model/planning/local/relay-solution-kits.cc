// SPDX-License-Identifier: GPL-2.0-or-later

// What follows in a Solution from its relays' equipment.

#include "relay-solution.h"

namespace ns3::relay
{

namespace
{

constexpr double SUPPLY_WORK = 12; //!< For each relay whose supply is chosen

} // namespace

void
Solution::SetPlace(int node, const Place& place)
{
    m_totals.price += place.GetPrice() - GetPlace(node).GetPrice();
    m_nodes.Edit(node).place = place;
    State& state = m_states.Edit(node);
    state.weight = m_problem->radio.battery / place.supply;
    state.harvest = place.GetHarvest();
    state.darkDrain = state.harvest > 0 ? m_problem->equipment.GetDarkDrain(place) : 0;
}

void
Solution::FitSupply(int relay, double mostDrain)
{
    if (m_states[relay].IsRelay() && m_problem->equipment.HasChoice())
    {
        const Place place =
            m_problem->equipment.FitSupply(GetPlace(relay), m_states[relay].drain, mostDrain);
        if (place.kit != GetPlace(relay).kit)
        {
            SetPlace(relay, place);
        }
        m_work += SUPPLY_WORK;
    }
}

void
Solution::FitSupplies(double mostDrain)
{
    // No node is edited that was not already.
    for (const auto& [node, old] : GetEdits())
    {
        FitSupply(node, mostDrain);
    }
}

double
Solution::GetOutlay() const
{
    // Of plans that cost the same, that with fewer relays is less work to build.
    constexpr double TIE = 1e-4;
    const Equipment& equipment = m_problem->equipment;
    return equipment.HasChoice() ? m_totals.price / equipment.GetUnitPrice() + TIE * m_totals.relays
                                 : m_totals.relays;
}

} // namespace ns3::relay
