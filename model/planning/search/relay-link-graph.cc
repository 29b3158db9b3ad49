// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-graph.h"

#include "relay-point-index.h"
#include "relay-tasks.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayLinkGraph");

namespace
{

constexpr size_t TASKS = 64;

struct IsStronger
{
    bool operator()(const LinkGraph::Link& a, const LinkGraph::Link& b) const
    {
        return a.attenuation < b.attenuation || (a.attenuation == b.attenuation && a.to < b.to);
    }
};

} // namespace

LinkGraph::LinkGraph(const Problem& problem,
                     const std::vector<Place>& places,
                     double most,
                     const PlanOptions& options)
    : m_problem(problem),
      m_most(most),
      m_reach(problem.links.GetReach(most)),
      m_sinks(problem.site.sinks.size()),
      m_terminals(Solution(problem).GetSize())
{
    const Solution terminals(problem);
    for (uint32_t vertex = 0; vertex < m_terminals + places.size(); ++vertex)
    {
        m_places.push_back(vertex < m_terminals ? terminals.GetPlace(vertex)
                                                : places[vertex - m_terminals]);
        m_places.back().vertex = vertex;
    }
    m_links.resize(m_places.size());

    const PointIndex index(ListPositions(m_places));
    double pairs = 0;
    for (size_t vertex = 0, step = 1 + GetSize() / 500; vertex < GetSize(); vertex += step)
    {
        pairs += 0.5 * step * index.FindWithin(m_places[vertex].position, m_reach).size();
    }
    if (pairs > MAX_GRAPH_PAIRS)
    {
        throw InputError(
            "about " + FormatNumber(pairs / 1e6, 2) +
            " million pairs of candidates are within range of each other, and the limit is " +
            FormatNumber(MAX_GRAPH_PAIRS / 1e6) +
            " million; thin the list, or shorten RadioProfile::maxRange");
    }

    PlanOptions threads = options;
    threads.threads = problem.links.IsThreadSafe() ? options.threads : 1;
    RunTasks(threads, "links", TASKS, [&](size_t task, TaskProgress& progress) {
        std::vector<Link> links;
        for (size_t vertex = task; vertex < GetSize(); vertex += TASKS)
        {
            const Vector& here = m_places[vertex].position;
            links.clear();
            for (const uint32_t other :
                 index.FindWithin(here, std::max(m_reach, problem.links.GetMeasuredReach(here))))
            {
                const float attenuation =
                    other > vertex ? Measure(m_places[vertex], m_places[other], most) : INFINITY;
                if (attenuation <= most)
                {
                    links.push_back({other, attenuation});
                }
            }
            m_links[vertex] = links;
            progress = 1.0 * vertex / GetSize();
        }
    });
    // Each link was measured from its lower vertex. Room for the rest is made once, and exactly.
    std::vector<uint32_t> degrees(GetSize(), 0);
    for (uint32_t vertex = 0; vertex < GetSize(); ++vertex)
    {
        for (const Link& link : m_links[vertex])
        {
            ++degrees[link.to];
        }
        m_links[vertex].reserve(m_links[vertex].size() + degrees[vertex]);
    }
    size_t links = 0;
    for (uint32_t vertex = GetSize(); vertex-- > 0;)
    {
        links += m_links[vertex].size();
        for (const Link& link : m_links[vertex])
        {
            m_links[link.to].push_back({vertex, link.attenuation});
        }
    }
    for (auto& own : m_links)
    {
        std::sort(own.begin(), own.end(), IsStronger());
    }
    NS_LOG_INFO(GetSize() << " places have " << links << " links");
}

uint32_t
LinkGraph::Add(const Place& place)
{
    const uint32_t vertex = GetSize();
    std::vector<Link> own;
    for (uint32_t other = 0; other < vertex; ++other)
    {
        const Vector& there = m_places[other].position;
        if (std::pow(there.x - place.position.x, 2) + std::pow(there.y - place.position.y, 2) >
            m_reach * m_reach)
        {
            continue;
        }
        m_work += m_problem.links.GetWork();
        const Link link{vertex, Measure(m_places[other], place, m_most)};
        if (link.attenuation <= m_most)
        {
            auto& theirs = m_links[other];
            // Doubling every list would double the graph's memory.
            theirs.reserve(theirs.size() + (theirs.size() == theirs.capacity() ? 32 : 0));
            theirs.insert(std::upper_bound(theirs.begin(), theirs.end(), link, IsStronger()), link);
            own.push_back({other, link.attenuation});
        }
    }
    std::sort(own.begin(), own.end(), IsStronger());
    m_places.push_back(place);
    m_places.back().vertex = vertex;
    m_links.push_back(std::move(own));
    return vertex;
}

void
LinkGraph::Locate(Solution& solution)
{
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        const Place& place = solution.GetPlace(node);
        if (!solution[node].IsRelay() || place.vertex >= 0)
        {
            continue;
        }
        const auto listed = std::find_if(m_places.begin(), m_places.end(), [&](const Place& each) {
            return place.listed && each.listed == place.listed;
        });
        solution.SetVertex(node,
                           solution[node].kind == Solution::Kind::HOST ? node
                           : listed != m_places.end()                  ? listed->vertex
                                                                       : Add(place));
    }
    solution.Commit();
}

float
LinkGraph::Measure(const Place& a, const Place& b, double most) const
{
    const double attenuation = m_problem.links.GetAttenuation(a, b, most);
    const auto rounded = static_cast<float>(attenuation <= most ? attenuation : INFINITY);
    return rounded < attenuation ? std::nextafter(rounded, INFINITY) : rounded;
}

Solution
ToSolution(const Problem& problem, const LinkGraph& graph, const GraphTree& tree)
{
    // A terminal has the same number in both.
    Solution solution(problem);
    std::unordered_map<uint32_t, int> relayAt;
    for (const auto& [from, to, attenuation] : tree)
    {
        relayAt[from] = from < graph.GetTerminals() ? from : solution.Add(graph.GetPlace(from));
        solution.Link(relayAt[from],
                      Solution::NEXT,
                      to < graph.GetTerminals() ? to : relayAt.at(to),
                      attenuation);
    }
    solution.Refresh();
    return solution;
}

} // namespace ns3::relay
