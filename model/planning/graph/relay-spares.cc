// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-spares.h"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <unordered_map>

namespace ns3::relay
{

namespace
{

/// A deployment that is being given backups, with the node at which each relay stands.
class Protector
{
  public:
    Protector(const Site& site, const LinkGraph& graph, const GraphTree& tree, double range)
        : m_graph(graph),
          m_range(range),
          m_deployment(ToDeployment(site, graph, tree))
    {
        for (const TreeLink& link : tree)
        {
            m_relaysAt.emplace(link.from, m_nodes.size());
            m_nodes.push_back(link.from);
        }
    }

    std::variant<Deployment, Unprotected> Run()
    {
        auto& relays = m_deployment.relays;
        std::vector<std::vector<uint32_t>> children(relays.size());
        for (uint32_t relay = 0; relay < children.size(); ++relay)
        {
            if (!relays[relay].next.toSink)
            {
                children[relays[relay].next.index].push_back(relay);
            }
        }
        for (uint32_t failed = 0; failed < children.size(); ++failed)
        {
            while (!KeepOrphans(children[failed], failed).empty())
            {
                if (!AddSharedSpare(children[failed], failed) &&
                    !AddChain(children[failed].front(), failed))
                {
                    return Unprotected{m_nodes[children[failed].front()], m_nodes[failed]};
                }
            }
        }
        return std::move(m_deployment);
    }

  private:
    bool Avoids(Hop at, uint32_t failed) const
    {
        while (!at.toSink && at.index != failed)
        {
            at = m_deployment.relays[at.index].next;
        }
        return at.toSink;
    }

    /// @return the nearest sink or relay that a node reaches, and whose route avoids a relay
    std::optional<std::pair<Hop, float>> FindWayRound(uint32_t node, uint32_t failed) const
    {
        for (const auto& [to, length] : m_graph.GetLinks(node))
        {
            if (length > m_range)
            {
                break;
            }
            if (to < m_graph.GetSinks())
            {
                return std::pair(Hop{true, to}, length);
            }
            for (auto [at, end] = m_relaysAt.equal_range(to); at != end; ++at)
            {
                if (Avoids({false, at->second}, failed))
                {
                    return std::pair(Hop{false, at->second}, length);
                }
            }
        }
        return std::nullopt;
    }

    /// Give a backup to each of a relay's children that can have one, and leave the others listed.
    const std::vector<uint32_t>& KeepOrphans(std::vector<uint32_t>& children, uint32_t failed)
    {
        const auto isServed = [&](uint32_t child) {
            const auto way = FindWayRound(m_nodes[child], failed);
            m_deployment.relays[child].backup = way ? std::optional(way->first) : std::nullopt;
            return way.has_value();
        };
        children.erase(std::remove_if(children.begin(), children.end(), isServed), children.end());
        return children;
    }

    Hop AddSpare(uint32_t node, Hop next)
    {
        const Candidate& place = m_graph.GetPlace(node);
        m_deployment.relays.push_back(
            {place.name, place.position, next, std::nullopt, place.antennaHeight, place.supply});
        m_relaysAt.emplace(node, m_nodes.size());
        m_nodes.push_back(node);
        return {false, static_cast<uint32_t>(m_nodes.size() - 1)};
    }

    /// Add the one spare that serves most orphans: at a place of its own if that does as well.
    bool AddSharedSpare(const std::vector<uint32_t>& orphans, uint32_t failed)
    {
        std::map<uint32_t, std::pair<int, float>>
            served; // By place: how many, and the longest link
        for (const uint32_t orphan : orphans)
        {
            for (const auto& [to, length] : m_graph.GetLinks(m_nodes[orphan]))
            {
                if (length <= m_range && to >= m_graph.GetTerminals())
                {
                    served[to] = {served[to].first + 1, std::max(served[to].second, length)};
                }
            }
        }
        std::optional<std::tuple<int, bool, float>> best;
        std::pair<uint32_t, Hop> chosen;
        for (const auto& [place, service] : served)
        {
            std::tuple rank(-service.first, m_relaysAt.count(place) > 0, service.second);
            const auto way = !best || rank < *best ? FindWayRound(place, failed) : std::nullopt;
            std::get<float>(rank) = way ? std::max(service.second, way->second) : 0;
            if (way && (!best || rank < *best))
            {
                best = rank;
                chosen = {place, way->first};
            }
        }
        if (best)
        {
            AddSpare(chosen.first, chosen.second);
        }
        return best.has_value();
    }

    /// Add the fewest spares that take one orphan round a relay.
    bool AddChain(uint32_t orphan, uint32_t failed)
    {
        std::unordered_map<uint32_t, uint32_t> reachedFrom;
        for (std::deque<uint32_t> pending{m_nodes[orphan]}; !pending.empty(); pending.pop_front())
        {
            const uint32_t node = pending.front();
            if (const auto way = FindWayRound(node, failed))
            {
                Hop next = way->first;
                for (uint32_t at = node; at != m_nodes[orphan]; at = reachedFrom[at])
                {
                    next = AddSpare(at, next);
                }
                return true;
            }
            for (const auto& [to, length] : m_graph.GetLinks(node))
            {
                if (length <= m_range && to >= m_graph.GetTerminals() && to != m_nodes[orphan] &&
                    reachedFrom.emplace(to, node).second)
                {
                    pending.push_back(to);
                }
            }
        }
        return false;
    }

    const LinkGraph& m_graph;
    double m_range;
    Deployment m_deployment;
    std::vector<uint32_t> m_nodes;                //!< By relay
    std::multimap<uint32_t, uint32_t> m_relaysAt; //!< By node
};

} // namespace

std::variant<Deployment, Unprotected>
AddSpares(const Site& site, const LinkGraph& graph, const GraphTree& tree, double range)
{
    return Protector(site, graph, tree, range).Run();
}

} // namespace ns3::relay
