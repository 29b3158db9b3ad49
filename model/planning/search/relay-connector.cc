// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-connector.h"

#include "ns3/assert.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <deque>
#include <map>
#include <numeric>
#include <queue>
#include <unordered_map>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_TAKEN_AWAY = 40; //!< Relays, unless that is all of them
constexpr double NEARBY = 1.2;         //!< Ranges from a relay that was taken away

/// Tells which of some vertices are connected. The sinks always are.
class Parts
{
  public:
    Parts(const LinkGraph& graph, const std::vector<uint32_t>& vertices)
        : m_sets(vertices.size())
    {
        for (const uint32_t vertex : vertices)
        {
            m_indices.emplace(vertex, m_indices.size());
        }
        for (uint32_t sink = 1; sink < graph.GetSinks(); ++sink)
        {
            Join(0, sink);
        }
    }

    /// @return whether both are among the vertices, and were apart
    bool Join(uint32_t a, uint32_t b)
    {
        if (m_indices.count(a) == 0 || m_indices.count(b) == 0 || Find(a) == Find(b))
        {
            return false;
        }
        m_sets.union_set(Find(a), Find(b));
        return true;
    }

    size_t Find(uint32_t vertex)
    {
        return m_sets.find_set(m_indices.at(vertex));
    }

  private:
    std::unordered_map<uint32_t, size_t> m_indices;
    boost::disjoint_sets_with_storage<> m_sets;
};

std::vector<std::vector<uint32_t>>
Group(const LinkGraph& graph,
      const std::vector<uint32_t>& vertices,
      const std::vector<TreeLink>& links)
{
    Parts parts(graph, vertices);
    for (const TreeLink& link : links)
    {
        parts.Join(link.from, link.to);
    }
    std::map<size_t, std::vector<uint32_t>> byPart;
    for (const uint32_t vertex : vertices)
    {
        byPart[parts.Find(vertex)].push_back(vertex);
    }
    std::vector<std::vector<uint32_t>> groups;
    groups.reserve(byPart.size());
    for (auto& [part, members] : byPart)
    {
        groups.push_back(std::move(members));
    }
    return groups;
}

/// @return the sinks and the hosts, and then some relays
std::vector<uint32_t>
WithTerminals(const LinkGraph& graph, const std::vector<uint32_t>& relays)
{
    std::vector<uint32_t> vertices(graph.GetTerminals());
    std::iota(vertices.begin(), vertices.end(), 0);
    vertices.insert(vertices.end(), relays.begin(), relays.end());
    return vertices;
}

} // namespace

size_t
CountFurtherRelays(const LinkGraph& graph, const GraphTree& tree)
{
    return tree.size() + graph.GetSinks() - graph.GetTerminals();
}

Connector::Connector(const LinkGraph& graph)
    : m_graph(graph)
{
}

double
Connector::GetWork() const
{
    return m_work;
}

std::vector<bool>
Connector::FindReachable() const
{
    std::vector<bool> reached(m_graph.GetSize(), false);
    std::fill_n(reached.begin(), m_graph.GetSinks(), true);
    std::vector<uint32_t> pending(m_graph.GetSinks());
    std::iota(pending.begin(), pending.end(), 0);
    while (!pending.empty())
    {
        const uint32_t vertex = pending.back();
        pending.pop_back();
        for (const auto& [to, attenuation] : m_graph.GetLinks(vertex))
        {
            if (attenuation <= 1 && !reached[to])
            {
                reached[to] = true;
                pending.push_back(to);
            }
        }
    }
    return reached;
}

GraphTree
Connector::ConnectGreedily()
{
    // For each vertex, the new relays that would take the tree to it, itself included.
    std::vector<uint32_t> cost(m_graph.GetSize(), UINT32_MAX);
    std::vector<uint32_t> via(m_graph.GetSize());
    std::vector<bool> inTree(m_graph.GetSize(), false);
    std::deque<uint32_t> pending;
    std::vector<uint32_t> relays;
    const auto take = [&](uint32_t vertex) {
        inTree[vertex] = true;
        cost[vertex] = 0;
        pending.push_back(vertex);
        if (vertex >= m_graph.GetTerminals())
        {
            relays.push_back(vertex);
        }
    };
    for (uint32_t sink = 0; sink < m_graph.GetSinks(); ++sink)
    {
        take(sink);
    }
    for (;;)
    {
        while (!pending.empty())
        {
            const uint32_t vertex = pending.front();
            pending.pop_front();
            for (const auto& [to, attenuation] : m_graph.GetLinks(vertex))
            {
                const bool isFree = to < m_graph.GetTerminals();
                if (attenuation <= 1 && cost[vertex] + (isFree ? 0 : 1) < cost[to])
                {
                    cost[to] = cost[vertex] + (isFree ? 0 : 1);
                    via[to] = vertex;
                    isFree ? pending.push_front(to) : pending.push_back(to);
                }
            }
        }
        std::optional<uint32_t> nearest;
        for (uint32_t host = m_graph.GetSinks(); host < m_graph.GetTerminals(); ++host)
        {
            nearest = !inTree[host] && (!nearest || cost[host] < cost[*nearest]) ? host : nearest;
        }
        if (!nearest)
        {
            return SpanRelays(relays);
        }
        NS_ASSERT_MSG(cost[*nearest] < UINT32_MAX, "each source must be reachable");
        for (uint32_t vertex = *nearest; !inTree[vertex]; vertex = via[vertex])
        {
            take(vertex);
        }
    }
}

GraphTree
Connector::SpanRelays(const std::vector<uint32_t>& relays) const
{
    return Span(ListLinksAmong(WithTerminals(m_graph, relays), {}));
}

std::vector<TreeLink>
Connector::ListLinksAmong(const std::vector<uint32_t>& vertices, const LinkLimit& limit) const
{
    std::vector<bool> isAmong(m_graph.GetSize(), false);
    for (const uint32_t vertex : vertices)
    {
        isAmong[vertex] = true;
    }
    std::vector<TreeLink> links;
    for (const uint32_t vertex : vertices)
    {
        m_work += 2.0 * m_graph.GetLinks(vertex).size() + 500;
        for (const auto& [to, attenuation] : m_graph.GetLinks(vertex))
        {
            if (to < vertex && isAmong[to] && limit.Allows(vertex, {to, attenuation}))
            {
                links.push_back({vertex, to, attenuation});
            }
        }
    }
    return links;
}

GraphTree
Connector::Span(std::vector<TreeLink> links) const
{
    std::stable_sort(links.begin(), links.end(), [](const TreeLink& a, const TreeLink& b) {
        return a.attenuation < b.attenuation;
    });
    std::vector<uint32_t> ends = WithTerminals(m_graph, {});
    for (const TreeLink& link : links)
    {
        ends.insert(ends.end(), {link.from, link.to});
    }
    Parts parts(m_graph, ends);
    std::unordered_map<uint32_t, std::vector<LinkGraph::Link>> neighbours;
    for (const auto& [a, b, attenuation] : links)
    {
        if (parts.Join(a, b))
        {
            neighbours[a].push_back({b, attenuation});
            neighbours[b].push_back({a, attenuation});
        }
    }
    GraphTree tree;
    const auto branchOut = [&](uint32_t vertex, uint32_t above) {
        for (const auto& [to, attenuation] : neighbours[vertex])
        {
            if (to != above)
            {
                tree.push_back({to, vertex, attenuation});
            }
        }
    };
    for (uint32_t sink = 0; sink < m_graph.GetSinks(); ++sink)
    {
        branchOut(sink, sink);
    }
    // It grows meanwhile, so it cannot be gone through by iterators.
    for (size_t done = 0; done < tree.size();)
    {
        const TreeLink link = tree[done++];
        branchOut(link.from, link.to);
    }
    std::vector<bool> isUsed(m_graph.GetSize(), false);
    for (auto link = tree.rbegin(); link != tree.rend(); ++link)
    {
        isUsed[link->from] = isUsed[link->from] || link->from < m_graph.GetTerminals();
        isUsed[link->to] = isUsed[link->to] || isUsed[link->from];
    }
    tree.erase(std::remove_if(tree.begin(),
                              tree.end(),
                              [&isUsed](const TreeLink& link) { return !isUsed[link.from]; }),
               tree.end());
    return tree;
}

std::vector<uint32_t>
Connector::SortFrom(const GraphTree& tree, size_t link)
{
    // The sinks count as one vertex, the first.
    const auto merge = [this](uint32_t vertex) { return vertex < m_graph.GetSinks() ? 0 : vertex; };
    std::unordered_map<uint32_t, std::vector<uint32_t>> neighbours;
    for (const TreeLink& each : tree)
    {
        neighbours[each.from].push_back(merge(each.to));
        neighbours[merge(each.to)].push_back(each.from);
    }
    using Step = std::tuple<double, uint32_t, uint32_t>; // How far, where, and whence
    std::priority_queue<Step, std::vector<Step>, std::greater<>> pending;
    pending.emplace(0, tree[link].from, merge(tree[link].to));
    pending.emplace(0, merge(tree[link].to), tree[link].from);
    std::vector<uint32_t> relays;
    while (!pending.empty())
    {
        const auto [distance, vertex, whence] = pending.top();
        pending.pop();
        if (vertex >= m_graph.GetTerminals())
        {
            relays.push_back(vertex);
        }
        for (const uint32_t next : neighbours[vertex])
        {
            if (next != whence)
            {
                pending.emplace(distance + m_random.Exponential(1), next, vertex);
            }
        }
    }
    return relays;
}

std::vector<uint32_t>
Connector::ListPlacesNear(const std::vector<uint32_t>& vertices,
                          const std::vector<uint32_t>& taken,
                          bool isEverywhere) const
{
    std::vector<bool> isTaken(m_graph.GetSize(), false);
    for (const uint32_t vertex : taken)
    {
        isTaken[vertex] = true;
    }
    std::vector<uint32_t> places;
    for (uint32_t place = m_graph.GetTerminals(); place < m_graph.GetSize(); ++place)
    {
        const Vector& at = m_graph.GetPlace(place).position;
        const auto isNear = [&](uint32_t vertex) {
            const Vector& other = m_graph.GetPlace(vertex).position;
            return std::pow(at.x - other.x, 2) + std::pow(at.y - other.y, 2) <=
                   std::pow(NEARBY * m_graph.GetRange(), 2);
        };
        if (!isTaken[place] &&
            (isEverywhere || std::any_of(vertices.begin(), vertices.end(), isNear)))
        {
            places.push_back(place);
        }
    }
    m_work += 2.0 * m_graph.GetSize() * vertices.size();
    return places;
}

std::optional<GraphTree>
Connector::Rejoin(const GraphTree& tree,
                  size_t link,
                  size_t groups,
                  const LinkLimit& limit,
                  uint32_t saving)
{
    const std::vector<uint32_t> relays = SortFrom(tree, link);
    // The rest of the tree stays, whatever its links lose.
    const auto addOthers = [&](std::vector<TreeLink> links) {
        links.insert(links.end(), tree.begin(), tree.begin() + link);
        links.insert(links.end(), tree.begin() + link + 1, tree.end());
        return links;
    };
    const auto links = addOthers(ListLinksAmong(WithTerminals(m_graph, relays), limit));
    const auto keep = [&](size_t removed) {
        return WithTerminals(m_graph, {relays.begin() + removed, relays.end()});
    };
    size_t removed = 0;
    const bool isEverywhere = Group(m_graph, keep(relays.size()), links).size() <= groups;
    while (removed < std::min(relays.size(), MOST_TAKEN_AWAY) && !isEverywhere &&
           Group(m_graph, keep(removed + 1), links).size() <= groups)
    {
        ++removed;
        m_work += 200.0 * links.size();
    }
    removed = isEverywhere ? relays.size() : removed;
    uint32_t freed = 0;
    for (size_t i = 0; i < removed; ++i)
    {
        freed += m_graph.GetCost(relays[i]);
    }
    if (freed < saving)
    {
        return std::nullopt;
    }

    std::vector<uint32_t> vertices = keep(removed);
    std::vector<uint32_t> centres(relays.begin(), relays.begin() + removed);
    centres.insert(centres.end(), {tree[link].from, tree[link].to});
    const JoinProblem problem{m_graph,
                              Group(m_graph, vertices, links),
                              ListPlacesNear(centres, vertices, isEverywhere),
                              limit,
                              freed - saving,
                              // Trees that are no better are wanted for their variety.
                              saving == 0 && limit.attenuation == 1 ? 10.0 : 0.0};
    if (problem.groups.size() > 1)
    {
        const auto chosen = JoinWithFewest(problem, problem.groups.size(), m_random, m_work);
        if (!chosen)
        {
            return std::nullopt;
        }
        vertices.insert(vertices.end(), chosen->begin(), chosen->end());
    }
    std::vector<TreeLink> usable = addOthers(ListLinksAmong(vertices, limit));
    std::sort(vertices.begin(), vertices.end());
    const auto isGone = [&vertices](const TreeLink& each) {
        return !std::binary_search(vertices.begin(), vertices.end(), each.from) ||
               !std::binary_search(vertices.begin(), vertices.end(), each.to);
    };
    usable.erase(std::remove_if(usable.begin(), usable.end(), isGone), usable.end());
    return Span(std::move(usable));
}

std::vector<std::vector<uint32_t>>
Connector::GroupTerminals() const
{
    const std::vector<uint32_t> terminals = WithTerminals(m_graph, {});
    return Group(m_graph, terminals, ListLinksAmong(terminals, {}));
}

} // namespace ns3::relay
