// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-solution.h"

#include "relay-link-budget.h"
#include "relay-names.h"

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

Solution::Solution(const Problem& problem)
    : m_problem(&problem),
      m_access(std::make_shared<AccessModel>(problem.access)),
      m_sinks(problem.site.sinks.size())
{
    AddSinks();
    for (const Source& source : problem.site.sources)
    {
        m_hosts.push_back(AddNode(
            {source.position, source.supply.value_or(problem.radio.battery), nullptr, GetSize()},
            Kind::HOST));
    }
    Refresh();
}

Solution::Solution(const Problem& problem, const Deployment& deployment)
    : m_problem(&problem),
      m_access(std::make_shared<AccessModel>(problem.access)),
      m_sinks(problem.site.sinks.size())
{
    m_states.Grow(m_sinks + deployment.relays.size());
    m_nodes.Grow(GetSize());
    AddSinks();
    for (const Relay& relay : deployment.relays)
    {
        AddNode({relay.position, GetSupply(relay, problem.radio)}, Kind::RELAY);
        Commit();
    }
    for (const uint32_t host : deployment.hosts)
    {
        m_hosts.push_back(m_sinks + host);
        m_states.Edit(m_hosts.back()).kind = Kind::HOST;
    }
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        const Relay& relay = deployment.relays[node - m_sinks];
        for (const Use use : {NEXT, BACKUP})
        {
            if (const auto hop = use == NEXT ? relay.next : relay.backup)
            {
                const int to = hop->index + (hop->toSink ? 0 : m_sinks);
                Enlist(node, use, to);
                m_states.Edit(node).attenuation[use] = Measure(node, to, INFINITY);
            }
        }
        Commit();
    }
    Refresh();
}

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
    return m_problem->links.GetAttenuation(GetPlace(a).position, GetPlace(b).position, most);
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
    m_nodes.Edit(node) = {place};
    State& state = m_states.Edit(node);
    NS_ASSERT(state.kind == Kind::UNUSED);
    state.kind = kind;
    state.drain = m_access->GetIdlePower();
    state.weight = m_problem->radio.battery / place.supply;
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

void
Solution::Charge(int relay, Use use, double sign)
{
    State& state = m_states.Edit(relay);
    HopCost cost = use == NEXT ? m_access->GetHopCost(state.attenuation[NEXT])
                               : m_access->GetBackupCost(state.attenuation[BACKUP]);
    if (use == NEXT)
    {
        cost.send *= m_nodes[relay].attempts;
        state.send = cost.send;
        state.receive = cost.receive;
    }
    state.drain += sign * cost.GetSenderDrain(state.traffic);
    m_states.Edit(state.to[use]).drain += sign * cost.GetReceiverDrain(state.traffic);
    m_work += LINK_WORK / 2;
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
    double longest = -1;
    for (const Use use : {NEXT, BACKUP})
    {
        for (int at = m_nodes[node].first[use]; at != NO_NODE; at = m_nodes[at].sibling[use])
        {
            longest = std::max(longest, m_states[at].attenuation[use]);
        }
    }
    const double beacon = longest < 0 ? 0 : m_access->GetHopCost(longest).beacon;
    if (beacon != m_nodes[node].beacon)
    {
        m_states.Edit(node).drain += beacon - std::exchange(m_nodes.Edit(node).beacon, beacon);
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
        UpdateBeacon(to);
    }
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
    Charge(relay, use, -1);
    m_states.Edit(relay).attenuation[use] = attenuation;
    Charge(relay, use, 1);
    UpdateBeacon(to);
    return true;
}

bool
Solution::Move(int relay, const Place& place, double most)
{
    NS_ASSERT(m_states[relay].kind == Kind::RELAY);
    m_nodes.Edit(relay).place = place;
    m_states.Edit(relay).weight = m_problem->radio.battery / place.supply;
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
    // Each relay comes after its next hop. Nothing here is undone, so the log is kept short.
    std::vector<int> order;
    for (int node = 0; node < GetSize(); ++node)
    {
        State& state = m_states.Edit(node);
        state.traffic = IsLeaf(node) ? m_access->GetSpareTraffic() : Traffic();
        state.drain = state.IsRelay() ? m_access->GetIdlePower() + m_nodes[node].surplus : 0;
        m_nodes.Edit(node).beacon = 0;
        if (state.IsRelay() && state.to[NEXT] < m_sinks)
        {
            order.push_back(node);
        }
        Commit();
    }
    for (size_t i = 0; i < order.size(); ++i)
    {
        for (int at = GetFirstSender(order[i], NEXT); at != NO_NODE; at = GetSibling(at, NEXT))
        {
            order.push_back(at);
        }
    }
    NS_ASSERT_MSG(order.size() == m_totals.relays, "a route has a loop");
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
                                                 m_problem->requirements.survival,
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
        surplus = std::max(0.0, verdict.drains[i] - drain);
        drain += surplus;
    }
    Commit();
}

Deployment
Solution::ToDeployment() const
{
    const Site& site = m_problem->site;
    Deployment deployment{
        {site.sources, site.sinks, {}, {}, site.origin, {}, site.terrain, site.antennaHeight},
        {},
        {}};
    std::vector<Hop> hops(GetSize());
    for (uint32_t node = 0, relays = 0; node < hops.size(); ++node)
    {
        hops[node] = m_states[node].IsRelay() ? Hop{false, relays++} : Hop{true, node};
    }
    deployment.relays.reserve(m_totals.relays);
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        const State& state = m_states[node];
        if (!state.IsRelay())
        {
            continue;
        }
        NS_ASSERT_MSG(state.to[NEXT] != NO_NODE, "a relay has no next hop");
        Relay relay{"", GetPlace(node).position, hops[state.to[NEXT]], std::nullopt};
        if (state.to[BACKUP] != NO_NODE)
        {
            relay.backup = hops[state.to[BACKUP]];
        }
        if (const Candidate* listed = GetPlace(node).listed)
        {
            relay.name = listed->name;
            relay.antennaHeight = listed->antennaHeight;
            relay.supply = listed->supply;
        }
        else if (site.terrain && state.kind == Kind::RELAY)
        {
            relay.antennaHeight = site.antennaHeight;
        }
        deployment.relays.push_back(std::move(relay));
    }
    for (const int host : m_hosts)
    {
        deployment.hosts.push_back(hops[host].index);
    }
    NameRelays(deployment);
    EquipHosts(deployment);
    return deployment;
}

} // namespace ns3::relay
