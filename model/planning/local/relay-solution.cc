// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-solution.h"

#include "ns3/assert.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr double EDIT_WORK = 12; //!< For each node whose traffic changes
constexpr double LINK_WORK = 40; //!< For each link that is made or priced anew

} // namespace

void
Solution::AddSinks()
{
    for (const Sink& sink : m_problem->site.sinks)
    {
        AddNode({sink.position, MAINS, nullptr, m_totals.size}, Kind::SINK);
    }
}

bool
Solution::Passes(int node, int other) const
{
    while (node >= m_sinks && node != other)
    {
        node = m_states[node].to[NEXT];
        m_work += 2;
    }
    return node == other;
}

bool
Solution::MayBackUp(int relay, int to) const
{
    const Requirements& required = m_problem->requirements;
    const int next = m_states[relay].to[NEXT];
    if (required.chance && !required.survival && !m_access->HasPowerLevels())
    {
        // Each chain is spaced for its own traffic, and could not afford another's.
        return to != next && Passes(next, to);
    }
    if (!Passes(to, next))
    {
        return true;
    }
    // One that only leads round the hop is no help against the next relay's failure.
    return required.choosesBackups && to != next && !Passes(to, relay) &&
           (next < m_sinks || (!required.survival && m_states[to].to[NEXT] == next));
}

bool
Solution::StartsChain(int relay) const
{
    const int child = GetFirstSender(relay, NEXT);
    return m_states[relay].kind != Kind::RELAY || child == NO_NODE ||
           GetSibling(child, NEXT) != NO_NODE;
}

std::vector<int>
Solution::SortFromSinks() const
{
    std::vector<int> order;
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        if (m_states[node].IsRelay() && m_states[node].to[NEXT] < m_sinks)
        {
            order.push_back(node);
        }
    }
    for (size_t i = 0; i < order.size(); ++i)
    {
        for (int at = GetFirstSender(order[i], NEXT); at != NO_NODE; at = GetSibling(at, NEXT))
        {
            order.push_back(at);
        }
    }
    NS_ASSERT_MSG(order.size() == m_totals.relays, "a route has a loop");
    return order;
}

size_t
Solution::CountFixed() const
{
    size_t count = 0;
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        count += m_states[node].kind == Kind::HOST ? 1 : 0;
    }
    return count;
}

bool
Solution::NeedsBackup(const State& state) const
{
    return m_problem->requirements.survival && state.to[NEXT] >= m_sinks &&
           state.traffic.sources > 0;
}

double
Solution::GetGreatestDrain() const
{
    double greatest = 0;
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        greatest = std::max(greatest, m_states[node].GetScaledDrain());
    }
    return greatest;
}

double
Solution::GetGreatestAttenuation() const
{
    double greatest = 0;
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        const auto [next, backup] = m_states[node].attenuation;
        greatest = std::max({greatest, next, backup});
    }
    return greatest;
}

double
Solution::GetOverload() const
{
    double sum = 0;
    for (int sink = 0; sink < m_sinks; ++sink)
    {
        sum += m_access->GetOverload(m_states[sink].traffic);
    }
    return sum;
}

bool
Solution::Outlasts(const Solution& other) const
{
    const auto estimate = [](const Solution& solution) {
        return Verdict{Violation::NONE, 0, 1 / solution.GetGreatestDrain(), solution.GetOverload()};
    };
    return estimate(*this).Outlasts(estimate(other));
}

double
Solution::Measure(int a, int b, double most) const
{
    m_work += m_problem->links.GetWork();
    return m_problem->links.GetAttenuation(GetPlace(a), GetPlace(b), most);
}

bool
Solution::IsLeaf(int node) const
{
    return m_states[node].kind == Kind::RELAY && m_nodes[node].first[NEXT] == NO_NODE;
}

int
Solution::AddNode(const Place& place, Kind kind)
{
    int node = m_totals.firstUnused;
    if (node == NO_NODE)
    {
        node = m_totals.size++;
        m_states.Grow(m_totals.size);
        m_nodes.Grow(m_totals.size);
    }
    else
    {
        m_totals.firstUnused = m_nodes[node].sibling[NEXT];
    }
    m_nodes.Edit(node) = {};
    SetPlace(node, place);
    State& state = m_states.Edit(node);
    NS_ASSERT(state.kind == Kind::UNUSED);
    state.kind = kind;
    state.drain = m_access->GetIdlePower();
    m_totals.relays += kind == Kind::SINK ? 0 : 1;
    return node;
}

int
Solution::Add(const Place& place)
{
    const int relay = AddNode(place, Kind::RELAY);
    m_states.Edit(relay).traffic = m_access->GetSpareTraffic();
    return relay;
}

void
Solution::Enlist(int relay, Use use, int to)
{
    m_states.Edit(relay).to[use] = to;
    if (to >= m_sinks)
    {
        m_nodes.Edit(relay).sibling[use] = m_nodes[to].first[use];
        m_nodes.Edit(to).first[use] = relay;
    }
}

void
Solution::Delist(int relay, Use use)
{
    const int to = std::exchange(m_states.Edit(relay).to[use], NO_NODE);
    if (to < m_sinks)
    {
        return;
    }
    int before = m_nodes[to].first[use];
    if (before == relay)
    {
        m_nodes.Edit(to).first[use] = m_nodes[relay].sibling[use];
        return;
    }
    while (m_nodes[before].sibling[use] != relay)
    {
        before = m_nodes[before].sibling[use];
        NS_ASSERT_MSG(before != NO_NODE, "a relay is in the list of the one that it sends to");
    }
    m_nodes.Edit(before).sibling[use] = m_nodes[relay].sibling[use];
}

double
Solution::GetPower(const State& state, Use use) const
{
    const double hop = state.attenuation[NEXT];
    const double own = state.attenuation[use];
    if (!(state.power > hop))
    {
        return m_access->RoundUpPower(own);
    }
    const bool isTop = state.power >= m_access->RoundUpPower(INFINITY);
    return m_access->RoundUpPower(use == NEXT || isTop || hop == 0 ? state.power
                                                                   : state.power * own / hop);
}

HopCost
Solution::GetCost(const State& state, Use use) const
{
    if (state.power > state.attenuation[NEXT])
    {
        return m_access->GetCostAt(use == NEXT ? state.power : GetPower(state, use));
    }
    return m_access->GetHopCost(state.attenuation[use]);
}

void
Solution::SetPower(int relay, double power)
{
    NS_ASSERT(m_states[relay].to[NEXT] != NO_NODE);
    Charge(relay, NEXT, -1);
    m_states.Edit(relay).power = power;
    Charge(relay, NEXT, 1);
    for (const int to : m_states[relay].to)
    {
        UpdateBeacon(to);
    }
}

void
Solution::Charge(int relay, Use use, double sign)
{
    State& state = m_states.Edit(relay);
    HopCost cost =
        use == NEXT ? GetCost(state, NEXT) : m_access->GetBackupCost(state.attenuation[BACKUP]);
    if (use == NEXT)
    {
        state.reserve = 0;
        if (m_problem->requirements.chance && state.to[BACKUP] != NO_NODE)
        {
            // As Judge does, for a relay that must last on its backup too
            const HopCost other = GetCost(state, BACKUP);
            cost.send = std::max(cost.send, other.send);
            state.reserve = std::max(0.0, other.receive - cost.receive);
            m_states.Edit(state.to[BACKUP]).drain += sign * state.reserve * state.traffic.packets;
        }
        cost.send *= m_nodes[relay].attempts;
        state.send = cost.send;
        state.receive = cost.receive;
    }
    state.drain += sign * cost.GetSenderDrain(state.traffic);
    m_states.Edit(state.to[use]).drain += sign * cost.GetReceiverDrain(state.traffic);
    m_work += LINK_WORK / 2;
}

void
Solution::ChargeWithBackup(int relay, Use use, double sign)
{
    if (use == BACKUP && m_problem->requirements.chance && m_states[relay].to[NEXT] != NO_NODE)
    {
        Charge(relay, NEXT, sign);
    }
}

void
Solution::Carry(int node, Traffic traffic, double factor)
{
    if (traffic.sources == 0 && traffic.listening == 0)
    {
        return;
    }
    for (double received = 0;; m_work += EDIT_WORK)
    {
        State& state = m_states.Edit(node);
        state.traffic.Add(traffic, factor);
        state.drain += received;
        if (state.to[BACKUP] != NO_NODE)
        {
            m_states.Edit(state.to[BACKUP]).drain += factor * HopCost().GetReceiverDrain(traffic);
        }
        node = state.to[NEXT];
        if (node == NO_NODE)
        {
            return;
        }
        if (state.reserve > 0)
        {
            m_states.Edit(state.to[BACKUP]).drain += factor * state.reserve * traffic.packets;
        }
        const HopCost marginal{state.send, state.receive};
        state.drain += factor * marginal.GetSenderDrain(traffic);
        received = factor * marginal.GetReceiverDrain(traffic);
    }
}

void
Solution::UpdateBeacon(int node)
{
    if (node < m_sinks || !m_access->HasBeacons())
    {
        return;
    }
    double beacon = 0;
    for (const Use use : {NEXT, BACKUP})
    {
        for (int at = m_nodes[node].first[use]; at != NO_NODE; at = m_nodes[at].sibling[use])
        {
            beacon = std::max(beacon, GetCost(m_states[at], use).beacon);
        }
    }
    if (beacon != m_nodes[node].beacon)
    {
        m_states.Edit(node).drain += beacon - std::exchange(m_nodes.Edit(node).beacon, beacon);
    }
}

void
Solution::UpdateBeacons(int relay, Use use)
{
    const State& state = m_states[relay];
    UpdateBeacon(state.to[use]);
    if (use == NEXT && state.power > 0)
    {
        UpdateBeacon(state.to[BACKUP]); // Its power follows from the margin to the next hop
    }
}

void
Solution::Link(int relay, Use use, int to, double attenuation)
{
    NS_ASSERT(m_states[relay].IsRelay() && (to == NO_NODE || m_states[to].kind != Kind::UNUSED));
    NS_ASSERT_MSG(use == BACKUP || to == NO_NODE || !Passes(to, relay), "a route has a loop");
    // A relay with no children sends a spare's traffic in place of theirs.
    const auto getChange = [&](int node) {
        Traffic change = m_states[relay].traffic;
        change.Add(m_access->GetSpareTraffic(), IsLeaf(node) ? -1 : 0);
        return change;
    };
    ChargeWithBackup(relay, use, -1);
    if (const int old = m_states[relay].to[use]; old != NO_NODE)
    {
        Charge(relay, use, -1);
        Delist(relay, use);
        UpdateBeacon(old);
        if (use == NEXT)
        {
            Carry(old, getChange(old), -1);
        }
    }
    m_states.Edit(relay).attenuation[use] = attenuation;
    if (to != NO_NODE)
    {
        if (use == NEXT)
        {
            Carry(to, getChange(to), 1);
        }
        Enlist(relay, use, to);
        Charge(relay, use, 1);
        UpdateBeacons(relay, use);
    }
    ChargeWithBackup(relay, use, 1);
}

bool
Solution::Remeasure(int relay, Use use, double most)
{
    const int to = m_states[relay].to[use];
    if (to == NO_NODE)
    {
        return true;
    }
    const double attenuation = Measure(relay, to, most);
    if (!(attenuation <= most))
    {
        return false;
    }
    ChargeWithBackup(relay, use, -1);
    Charge(relay, use, -1);
    m_states.Edit(relay).attenuation[use] = attenuation;
    Charge(relay, use, 1);
    ChargeWithBackup(relay, use, 1);
    UpdateBeacons(relay, use);
    return true;
}

bool
Solution::Move(int relay, const Place& place, double most)
{
    NS_ASSERT(m_states[relay].kind == Kind::RELAY || (place.source && place.kit));
    SetPlace(relay, place);
    for (const Use use : {NEXT, BACKUP})
    {
        if (!Remeasure(relay, use, most))
        {
            return false;
        }
        for (int at = m_nodes[relay].first[use]; at != NO_NODE; at = m_nodes[at].sibling[use])
        {
            if (!Remeasure(at, use, most))
            {
                return false;
            }
        }
    }
    return true;
}

void
Solution::SetVertex(int relay, int vertex)
{
    m_nodes.Edit(relay).place.vertex = vertex;
}

void
Solution::Prune(int node)
{
    while (node != NO_NODE && IsLeaf(node) && m_nodes[node].first[BACKUP] == NO_NODE)
    {
        const auto [next, backup] = m_states[node].to;
        Link(node, NEXT, NO_NODE);
        Link(node, BACKUP, NO_NODE);
        m_states.Edit(node) = {};
        m_nodes.Edit(node).sibling[NEXT] = std::exchange(m_totals.firstUnused, node);
        --m_totals.relays;
        m_totals.price -= GetPlace(node).GetPrice();
        Prune(backup);
        node = next;
    }
}

void
Solution::RemoveBackups()
{
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        if (const int backup = m_states[node].to[BACKUP]; backup != NO_NODE)
        {
            Link(node, BACKUP, NO_NODE);
            Prune(backup);
        }
    }
    Commit();
}

void
Solution::Commit()
{
    m_states.Commit();
    m_nodes.Commit();
    m_committed = m_totals;
}

void
Solution::Rollback()
{
    m_states.Rollback();
    m_nodes.Rollback();
    m_totals = m_committed;
}

void
Solution::Refresh()
{
    // Nothing here is undone, so the log is kept short.
    m_totals.price = 0;
    for (int node = 0; node < GetSize(); ++node)
    {
        State& state = m_states.Edit(node);
        state.traffic = IsLeaf(node) ? m_access->GetSpareTraffic() : Traffic();
        state.drain = state.IsRelay() ? m_access->GetIdlePower() + m_nodes[node].surplus : 0;
        m_nodes.Edit(node).beacon = 0;
        m_totals.price += state.IsRelay() ? GetPlace(node).GetPrice() : 0;
        Commit();
    }
    const std::vector<int> order = SortFromSinks();
    for (size_t source = 0; source < m_hosts.size(); ++source)
    {
        m_states.Edit(m_hosts[source])
            .traffic.Add(m_access->GetTraffic(m_problem->site.sources[source].rate), 1);
        Commit();
    }
    for (auto node = order.rbegin(); node != order.rend(); ++node)
    {
        UpdateBeacon(*node);
        const State& state = m_states[*node];
        if (state.to[BACKUP] != NO_NODE)
        {
            Charge(*node, BACKUP, 1);
        }
        if (state.to[NEXT] != NO_NODE)
        {
            Charge(*node, NEXT, 1);
            m_states.Edit(state.to[NEXT]).traffic.Add(state.traffic, 1);
        }
        Commit();
    }
    m_work += 4 * EDIT_WORK * GetSize();
}

void
Solution::Renew(const Verdict& verdict)
{
    if (verdict.slotframes)
    {
        m_access = std::make_shared<AccessModel>(m_problem->model,
                                                 m_problem->site,
                                                 m_problem->requirements.HasBackups(),
                                                 verdict.slotframes);
    }
    std::vector<int> relays;
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        relays.insert(relays.end(), m_states[node].IsRelay() ? 1 : 0, node);
    }
    for (size_t i = 0; i < verdict.attemptFactors.size(); ++i)
    {
        m_nodes.Edit(relays[i]).attempts = verdict.attemptFactors[i];
    }
    Refresh();
    for (size_t i = 0; i < verdict.drains.size(); ++i)
    {
        double& drain = m_states.Edit(relays[i]).drain;
        double& surplus = m_nodes.Edit(relays[i]).surplus;
        drain -= surplus;
        // With every relay at its limit, there is no room for an error either way.
        surplus = m_problem->UsesAllEnergy() ? verdict.drains[i] - drain
                                             : std::max(0.0, verdict.drains[i] - drain);
        drain += surplus;
    }
    Commit();
}

} // namespace ns3::relay
