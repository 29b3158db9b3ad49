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

constexpr auto NEXT = Solution::NEXT;

/// Takes each relay in turn to have failed, and finds its children, the *orphans*, a way round it.
class Protector
{
  public:
    Protector(Solution& solution, const LinkGraph& graph)
        : m_solution(solution),
          m_graph(graph),
          m_isTaken(graph.GetSize(), false)
    {
        for (int node = 0; node < solution.GetSize(); ++node)
        {
            if (solution[node].kind != Solution::Kind::UNUSED)
            {
                Enter(node);
            }
        }
    }

    bool Run()
    {
        std::map<int, std::vector<int>> children;
        for (int relay = 0; relay < m_solution.GetSize(); ++relay)
        {
            if (m_solution.NeedsBackup(m_solution[relay]) &&
                m_solution[relay].to[Solution::BACKUP] == NO_NODE)
            {
                children[m_solution[relay].to[NEXT]].push_back(relay);
            }
        }
        bool isWhole = true;
        for (auto& [failed, orphans] : children)
        {
            while (!GiveBackups(orphans, failed))
            {
                if (!AddSharedSpare(orphans, failed) && !AddChain(orphans.back(), failed))
                {
                    orphans.pop_back();
                    isWhole = false;
                }
            }
        }
        for (int node = 0; node < m_solution.GetSize(); ++node)
        {
            m_solution.Prune(node); // A later spare may have served better
        }
        m_solution.Commit();
        return isWhole;
    }

  private:
    /// A node, and the attenuation of a link to it.
    using Way = std::pair<int, float>;

    uint32_t GetVertex(int node) const
    {
        return m_solution.GetPlace(node).vertex;
    }

    void Enter(int node)
    {
        m_nodesAt.emplace(GetVertex(node), node);
        m_isTaken[GetVertex(node)] = true;
    }

    /// @return the strongest link from a vertex to a sink, or to a relay whose route avoids one
    std::optional<Way> FindWayRound(uint32_t vertex, int failed) const
    {
        for (const auto& [to, attenuation] : m_graph.GetLinks(vertex))
        {
            if (attenuation > 1)
            {
                break;
            }
            if (!m_isTaken[to])
            {
                continue;
            }
            for (auto [at, end] = m_nodesAt.equal_range(to); at != end; ++at)
            {
                if (!m_solution.Passes(at->second, failed))
                {
                    return Way(at->second, attenuation);
                }
            }
        }
        return std::nullopt;
    }

    /// Take off the list each orphan that can be given a backup. @return whether none is left
    bool GiveBackups(std::vector<int>& orphans, int failed)
    {
        const auto isServed = [&](int orphan) {
            const auto way = FindWayRound(GetVertex(orphan), failed);
            if (way)
            {
                m_solution.Link(orphan, Solution::BACKUP, way->first, way->second);
            }
            return way.has_value();
        };
        orphans.erase(std::remove_if(orphans.begin(), orphans.end(), isServed), orphans.end());
        return orphans.empty();
    }

    int AddSpare(uint32_t vertex, const Way& way)
    {
        const int spare = m_solution.Add(m_graph.GetPlace(vertex));
        m_solution.Link(spare, NEXT, way.first, way.second);
        Enter(spare);
        return spare;
    }

    /// Add the one spare that serves most orphans: at a place of its own if that does as well.
    bool AddSharedSpare(const std::vector<int>& orphans, int failed)
    {
        // By vertex: how many it would serve, and the weakest link to them
        std::map<uint32_t, std::pair<int, float>> served;
        for (const int orphan : orphans)
        {
            for (const auto& [to, attenuation] : m_graph.GetLinks(GetVertex(orphan)))
            {
                if (attenuation <= 1 && !m_graph.IsFixed(to))
                {
                    auto& [count, weakest] = served[to];
                    ++count;
                    weakest = std::max(weakest, attenuation);
                }
            }
        }
        std::optional<std::tuple<int, bool, float>> best;
        std::pair<uint32_t, Way> chosen;
        for (const auto& [vertex, service] : served)
        {
            std::tuple<int, bool, float> rank(-service.first, m_isTaken[vertex], service.second);
            const auto way = !best || rank < *best ? FindWayRound(vertex, failed) : std::nullopt;
            std::get<float>(rank) = way ? std::max(service.second, way->second) : 0;
            if (way && (!best || rank < *best))
            {
                best = rank;
                chosen = {vertex, *way};
            }
        }
        if (best)
        {
            AddSpare(chosen.first, chosen.second);
        }
        return best.has_value();
    }

    /// Add the fewest spares that take one orphan round a relay, by breadth-first search.
    bool AddChain(int orphan, int failed)
    {
        const uint32_t start = GetVertex(orphan);
        std::unordered_map<uint32_t, LinkGraph::Link> reachedFrom;
        for (std::deque<uint32_t> pending{start}; !pending.empty(); pending.pop_front())
        {
            const uint32_t vertex = pending.front();
            if (auto way = FindWayRound(vertex, failed))
            {
                for (uint32_t at = vertex; at != start; at = reachedFrom.at(at).to)
                {
                    way = Way(AddSpare(at, *way), reachedFrom.at(at).attenuation);
                }
                return true;
            }
            for (const auto& [to, attenuation] : m_graph.GetLinks(vertex))
            {
                if (attenuation <= 1 && !m_graph.IsFixed(to) && to != start &&
                    reachedFrom.try_emplace(to, LinkGraph::Link{vertex, attenuation}).second)
                {
                    pending.push_back(to);
                }
            }
        }
        return false;
    }

    Solution& m_solution;
    const LinkGraph& m_graph;
    std::multimap<uint32_t, int> m_nodesAt; //!< By vertex
    std::vector<bool> m_isTaken;            //!< Whether that has any, which is quicker to ask
};

} // namespace

bool
AddSpares(Solution& solution, const LinkGraph& graph)
{
    return Protector(solution, graph).Run();
}

} // namespace ns3::relay
