// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-router.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <unordered_map>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr int MENDING_ROUNDS = 10;
constexpr int THINNING_ROUNDS = 3; //!< In a row with no gain
constexpr double FIRST_BLAME = 4;  //!< Relays that a drain twice too great is worth at first
constexpr double BLAME_GROWTH = 1.7;
constexpr double FORBIDDING_BLAME = 1e6;
constexpr double LEAST_EXCESS = 0.1; //!< What being too hot at all counts as
constexpr double SLIGHT = 0.02; //!< Of a relay: the most that margin and chance add to a hop's cost

} // namespace

Router::Router(const Site& site, const LinkGraph& graph, const LoadModel& model)
    : m_graph(graph),
      m_law(model),
      m_idlePower(model.GetIdlePower()),
      m_nodes(graph.GetSize()),
      m_labels(graph.GetSize())
{
    for (uint32_t node = 0; node < m_nodes.size(); ++node)
    {
        m_nodes[node].perWatt = 1 / graph.GetPlace(node).supply.value_or(model.GetRadio().battery);
    }
    for (size_t source = 0; source < site.sources.size(); ++source)
    {
        m_nodes[graph.GetSinks() + source].rate = site.sources[source].rate;
    }
}

double
Router::GetWork() const
{
    return m_work;
}

double
Router::GetSendPower(double hop, double flow) const
{
    return flow * m_law.GetSendEnergy(hop) + (m_law.HasUpkeep() ? m_law.GetUpkeep(hop).first : 0);
}

double
Router::GetReceivePower(double hop, double flow) const
{
    return flow * m_law.GetReceiveEnergy(hop) +
           (m_law.HasUpkeep() ? m_law.GetUpkeep(hop).second : 0);
}

void
Router::Load(const GraphTree& tree)
{
    for (const uint32_t node : m_members)
    {
        m_nodes[node].next = NONE;
    }
    m_members.clear();
    for (const auto& [from, to, length] : tree)
    {
        m_nodes[from].next = to;
        m_nodes[from].hop = length;
        m_members.push_back(from);
    }
    Update();
}

void
Router::Update()
{
    const auto isGone = [this](uint32_t node) { return m_nodes[node].next == NONE; };
    m_members.erase(std::remove_if(m_members.begin(), m_members.end(), isGone), m_members.end());
    for (const uint32_t member : m_members)
    {
        Node& node = m_nodes[member];
        node.flow = node.rate;
        node.drain = m_idlePower;
        node.children = 0;
    }
    // A relay that is being routed sends to itself, and comes first among those that send to it.
    std::unordered_map<uint32_t, uint32_t> waiting;
    for (const uint32_t member : m_members)
    {
        if (const uint32_t next = m_nodes[member].next; next != member)
        {
            ++m_nodes[next].children;
            ++waiting[next];
        }
    }
    m_tree.clear();
    for (uint32_t at : m_members)
    {
        for (bool isReady = m_nodes[at].children == 0; isReady;)
        {
            Node& node = m_nodes[at];
            m_tree.push_back({at, node.next, node.hop});
            if (node.next == at)
            {
                break;
            }
            node.drain += GetSendPower(node.hop, node.flow);
            m_nodes[node.next].drain += GetReceivePower(node.hop, node.flow);
            m_nodes[node.next].flow += node.flow;
            at = node.next;
            isReady = at >= m_graph.GetSinks() && --waiting[at] == 0;
        }
    }
    std::reverse(m_tree.begin(), m_tree.end());
    m_work += 150.0 * m_members.size();
}

double
Router::GetLifetime(const GraphTree& tree)
{
    Load(tree);
    double fastest = 0;
    for (const uint32_t member : m_members)
    {
        fastest = std::max(fastest, m_nodes[member].drain * m_nodes[member].perWatt);
    }
    return 1 / fastest;
}

double
Router::GetPenalty(uint32_t node, double drain) const
{
    const double strain = drain * m_nodes[node].perWatt * m_lifetime;
    return strain > 1 ? (m_blame + m_nodes[node].blame) * (strain - 1 + LEAST_EXCESS) : 0;
}

double
Router::GetRise(uint32_t node, double watts) const
{
    const double drain = m_nodes[node].drain;
    return GetPenalty(node, drain + watts) - GetPenalty(node, drain);
}

bool
Router::IsAtFault(uint32_t node) const
{
    return m_nodes[node].hop > m_longest || GetPenalty(node, m_nodes[node].drain) > 0;
}

std::vector<uint32_t>
Router::ListChains(bool toMend)
{
    std::unordered_map<uint32_t, bool> passesFault;
    std::vector<uint32_t> starts;
    for (const auto& [from, to, length] : m_tree)
    {
        passesFault[from] = IsAtFault(from) || passesFault[to];
        if ((from < m_graph.GetTerminals() || m_nodes[from].children > 1) &&
            (passesFault[from] || !toMend))
        {
            starts.push_back(from);
            std::swap(starts.back(), starts[m_random.Below(starts.size())]);
        }
    }
    return starts;
}

double
Router::Guess(uint32_t node)
{
    const Vector& at = m_graph.GetPlace(node).position;
    double least = INFINITY;
    const auto consider = [&](uint32_t other) {
        const double hops =
            std::ceil(CalculateDistance(at, m_graph.GetPlace(other).position) / m_longest);
        least = std::min(least, std::max(hops - 1, 0.0) + m_nodes[other].toll);
    };
    for (uint32_t sink = 0; sink < m_graph.GetSinks(); ++sink)
    {
        consider(sink);
    }
    for (const uint32_t member : m_members)
    {
        if (!m_nodes[member].isAdrift && m_nodes[member].toll < least)
        {
            consider(member);
        }
    }
    m_work += 5.0 * m_members.size();
    return least;
}

template <typename Push>
void
Router::Expand(uint32_t node, uint32_t start, Landing& best, const Push& push)
{
    const double flow = m_nodes[start].flow;
    const Label label = m_labels[node];
    const double before =
        node == start ? m_nodes[start].drain : m_idlePower + GetReceivePower(label.hop, flow);
    for (const auto& [to, length] : m_graph.GetLinks(node))
    {
        if (length > m_longest)
        {
            break;
        }
        m_work += 3;
        const Node& other = m_nodes[to];
        const bool isInTree = to < m_graph.GetSinks() || other.next != NONE;
        // A way that is only slightly cheaper than one that is known is not worth pricing.
        if (isInTree ? other.isAdrift
                     : label.cost + 1 + SLIGHT >= std::min(m_labels[to].cost, best.cost))
        {
            continue;
        }
        m_work += 40;
        const double tightness = std::pow(length / m_longest, 2);
        const double chance = ((to + m_salt) * 2654435761U >> 22) / 1024.0;
        const double cost = label.cost + GetPenalty(node, before + GetSendPower(length, flow)) +
                            SLIGHT * (tightness * tightness + chance) / 2;
        if (isInTree)
        {
            const double received =
                GetReceivePower(length, flow) + flow * m_law.GetSendEnergy(other.hop);
            const double whole =
                cost + other.toll + (to < m_graph.GetSinks() ? 0 : GetRise(to, received));
            best = whole < best.cost ? Landing{whole, node, to, length} : best;
        }
        else if (cost + 1 < m_labels[to].cost && !m_labels[to].isDone)
        {
            m_labels[to] = {cost + 1, node, length};
            push(to);
        }
    }
}

Router::Landing
Router::FindWay(uint32_t start)
{
    const double flow = m_nodes[start].flow;
    for (const auto& [from, to, length] : m_tree)
    {
        const Node& next = m_nodes[to];
        Node& node = m_nodes[from];
        node.isAdrift = from == start || next.isAdrift;
        const bool endsHere = to < m_graph.GetSinks() || node.isAdrift;
        node.toll = endsHere ? 0
                             : next.toll + GetRise(to,
                                                   flow * (m_law.GetReceiveEnergy(length) +
                                                           m_law.GetSendEnergy(next.hop)));
    }
    using Turn = std::pair<double, uint32_t>;
    std::priority_queue<Turn, std::vector<Turn>, std::greater<>> pending;
    const auto push = [&](uint32_t node) { pending.emplace(m_labels[node].cost, node); };
    std::fill(m_labels.begin(), m_labels.end(), Label());
    m_work += 2.0 * m_labels.size();
    m_labels[start] = {0, NONE, 0};
    Landing best;
    Expand(start, start, best, push);
    while (!pending.empty() && pending.top().first < best.cost)
    {
        const auto [turn, node] = pending.top();
        pending.pop();
        m_work += 100;
        Label& label = m_labels[node];
        if (std::isnan(label.turn))
        {
            label.turn = label.cost + Guess(node);
            pending.emplace(label.turn, node);
            continue;
        }
        if (turn != label.turn || std::exchange(label.isDone, true))
        {
            continue;
        }
        Expand(node, start, best, push);
    }
    return best;
}

bool
Router::Reroute(uint32_t start)
{
    if (m_nodes[start].next == NONE)
    {
        return true; // It went with another chain
    }
    const GraphTree before = m_tree;
    const bool wasSound = m_blame == FORBIDDING_BLAME;
    uint32_t at = std::exchange(m_nodes[start].next, start);
    while (at >= m_graph.GetTerminals() && m_nodes[at].children == 1)
    {
        at = std::exchange(m_nodes[at].next, NONE);
    }
    Update();
    ++m_salt;
    const Landing way = FindWay(start);
    if (way.from == NONE)
    {
        Load(before);
        return wasSound;
    }
    uint32_t next = way.to;
    float hop = way.hop;
    for (uint32_t node = way.from; node != NONE; node = m_labels[node].from)
    {
        m_nodes[node].next = std::exchange(next, node);
        m_nodes[node].hop = std::exchange(hop, m_labels[node].hop);
        if (node != start)
        {
            m_members.push_back(node);
        }
    }
    Update();
    // The search prices each relay by one way in, so it may miss the way that there was.
    const auto isAtFault = [this](uint32_t node) { return IsAtFault(node); };
    if (wasSound && (m_tree.size() > before.size() ||
                     std::any_of(m_members.begin(), m_members.end(), isAtFault)))
    {
        Load(before);
    }
    return true;
}

std::optional<GraphTree>
Router::Route(const GraphTree& start, double lifetime, double longest, size_t most)
{
    m_lifetime = lifetime * (1 + 1e-9);
    m_longest = longest;
    m_blame = FIRST_BLAME;
    for (Node& node : m_nodes)
    {
        node.blame = 0;
    }
    Load(start);
    const auto isSound = [this] {
        return std::none_of(m_members.begin(), m_members.end(), [this](uint32_t node) {
            return IsAtFault(node);
        });
    };
    for (int round = 0; !isSound(); ++round, m_blame *= BLAME_GROWTH)
    {
        if (round == MENDING_ROUNDS || m_tree.size() > most)
        {
            return std::nullopt;
        }
        for (const uint32_t chain : ListChains(true))
        {
            if (!isSound() && !Reroute(chain))
            {
                return std::nullopt;
            }
        }
        for (const uint32_t member : m_members)
        {
            m_nodes[member].blame += IsAtFault(member) ? m_blame : 0;
        }
    }
    m_blame = FORBIDDING_BLAME;
    for (int fruitless = 0; fruitless < THINNING_ROUNDS;)
    {
        const size_t before = m_tree.size();
        for (const uint32_t chain : ListChains(false))
        {
            Reroute(chain);
        }
        fruitless = m_tree.size() < before ? 0 : fruitless + 1;
    }
    return m_tree;
}

} // namespace ns3::relay
