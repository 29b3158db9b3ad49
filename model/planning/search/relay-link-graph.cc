// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-graph.h"

#include "relay-moves.h"
#include "relay-point-index.h"
#include "relay-tasks.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <unordered_map>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayLinkGraph");

namespace
{

constexpr size_t TASKS = 64;
constexpr double AMPLE_PAIRS = 1e7;  //!< Of vertices, or four times those of places, with variants
constexpr uint32_t PRICE_STEPS = 40; //!< Into which the cheapest relay's price is cut
constexpr double MOST_COST = 4000;   //!< Of one relay; dearer ones are a last resort in any case

float
RoundUp(double attenuation, double most)
{
    const auto rounded = static_cast<float>(attenuation <= most ? attenuation : INFINITY);
    return rounded < attenuation ? std::nextafter(rounded, INFINITY) : rounded;
}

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
                     const std::vector<const Kit*>& kits,
                     double most,
                     const PlanOptions& options)
    : m_problem(problem),
      m_most(most),
      m_greatestGain(problem.equipment.GetGreatestGain()),
      m_range(problem.links.GetDistance(m_greatestGain)),
      m_reach(problem.links.GetReach(most * m_greatestGain)),
      m_unitCost(problem.equipment.HasChoice() ? PRICE_STEPS : 1),
      m_sinks(problem.site.sinks.size()),
      m_terminals(Solution(problem).GetSize())
{
    const Solution terminals(problem);
    for (uint32_t vertex = 0; vertex < m_terminals; ++vertex)
    {
        AddVertex(terminals.GetPlace(vertex), std::nullopt);
    }
    for (const Place& place : places)
    {
        AddVertex(kits.empty() ? place : problem.equipment.Fit(place, kits.front()), std::nullopt);
    }
    const uint32_t firsts = GetSize();
    const PointIndex index(ListPositions(m_places));
    double pairs = 0;
    for (size_t vertex = 0, step = 1 + firsts / 500; vertex < firsts; vertex += step)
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
    const double allowed =
        std::min(MAX_GRAPH_PAIRS, options.effort * std::max(AMPLE_PAIRS, 4 * pairs));
    const double tallest = AddVariants(kits, std::sqrt(allowed / pairs) - 1);
    m_links.resize(GetSize());

    const PlanOptions threads = LimitThreads(options, problem.links);
    RunTasks(threads, "links", TASKS, [&](size_t task, TaskProgress& progress) {
        std::vector<TreeLink> links;
        for (uint32_t first = task; first < firsts; first += TASKS)
        {
            const Vector& here = m_places[first].position;
            links.clear();
            for (const uint32_t other : index.FindWithin(
                     here,
                     std::max(m_reach, problem.links.GetMeasuredReach(here)) + tallest))
            {
                if (other > first)
                {
                    MeasureVariants(first, other, links);
                }
            }
            for (const auto& [from, to, attenuation] : links)
            {
                m_links[from].push_back({to, attenuation});
            }
            for (uint32_t at = m_variants[first]; at != first; at = m_variants[at])
            {
                m_links[at].insert(m_links[at].end(), first < m_terminals ? 1 : 0, {first, 0});
                m_links[at].shrink_to_fit();
            }
            m_links[first].shrink_to_fit();
            progress = 1.0 * first / firsts;
        }
    });
    Mirror();
}

double
LinkGraph::AddVariants(const std::vector<const Kit*>& kits, double each)
{
    const Equipment& equipment = m_problem.equipment;
    const uint32_t firsts = GetSize();
    double tallest = 0;
    for (uint32_t first = m_sinks; first < firsts; ++first)
    {
        for (size_t i = 0; m_places[first].kit && i < kits.size(); ++i)
        {
            const Place variant = equipment.Fit(m_places[first], kits[i]);
            if (equipment.HaveSameLinks(*kits[i], *m_places[first].kit) ||
                !equipment.Permits(variant))
            {
                continue;
            }
            // Multiples of the golden ratio spread each kit evenly over the places.
            const double turn = std::fmod(0.6180339887 * first + 1.0 * i / (kits.size() - 1), 1);
            if (first >= m_terminals && turn * (kits.size() - 1) >= each)
            {
                m_isThinned = true;
                continue;
            }
            tallest = std::max(tallest, std::abs(variant.position.z - m_places[first].position.z));
            AddVertex(variant, first);
        }
    }
    return tallest;
}

void
LinkGraph::AddVertex(const Place& place, std::optional<uint32_t> variantOf)
{
    const uint32_t vertex = GetSize();
    const double paid = variantOf && place.source ? m_places[*variantOf].GetPrice() : 0;
    const double cost = (place.GetPrice() - paid) / m_problem.equipment.GetUnitPrice() * m_unitCost;
    m_costs.push_back(std::clamp(std::round(cost), 1.0, MOST_COST));
    m_places.push_back(place);
    m_places.back().vertex = vertex;
    m_variants.push_back(vertex);
    if (variantOf)
    {
        std::swap(m_variants[vertex], m_variants[*variantOf]);
    }
}

void
LinkGraph::MeasureVariants(uint32_t a, uint32_t b, std::vector<TreeLink>& links) const
{
    if (m_variants[a] == a && m_variants[b] == b)
    {
        const float attenuation = Measure(m_places[a], m_places[b], m_most);
        links.insert(links.end(), attenuation <= m_most ? 1 : 0, {a, b, attenuation});
        return;
    }

    // The ground is asked once for each pair of heights, the greatest first, and not at all below
    // a pair that already loses too much.
    struct Answer
    {
        double from;
        double to;
        double attenuation;
        double most; //!< Past which that is only said to be more
    };

    boost::container::small_vector<Answer, 16> known;
    const auto ask = [&](const Vector& from, const Vector& to, double most) -> double {
        for (const Answer& answer : known)
        {
            if (from.z == answer.from && to.z == answer.to && answer.attenuation <= answer.most)
            {
                return answer.attenuation;
            }
            if (from.z <= answer.from && to.z <= answer.to && answer.attenuation > most &&
                answer.most >= most)
            {
                return INFINITY;
            }
        }
        known.push_back({from.z, to.z, m_problem.links.GetAttenuation(from, to, most), most});
        return known.back().attenuation;
    };
    const auto getTop = [this](uint32_t first) {
        Vector top = m_places[first].position;
        for (uint32_t at = m_variants[first]; at != first; at = m_variants[at])
        {
            top.z = std::max(top.z, m_places[at].position.z);
        }
        return top;
    };
    if (const double most = m_most * m_greatestGain; ask(getTop(a), getTop(b), most) > most)
    {
        return;
    }
    uint32_t from = a;
    do
    {
        uint32_t to = b;
        do
        {
            const Place& one = m_places[from];
            const Place& other = m_places[to];
            const double gain = m_problem.links.GetGain(one, other);
            const float attenuation =
                RoundUp(ask(one.position, other.position, m_most * gain) / gain, m_most);
            links.insert(links.end(), attenuation <= m_most ? 1 : 0, {from, to, attenuation});
        } while ((to = m_variants[to]) != b);
    } while ((from = m_variants[from]) != a);
}

void
LinkGraph::Mirror()
{
    // Room for the rest is made once, and exactly.
    std::vector<uint32_t> measured;
    std::vector<uint32_t> degrees(GetSize(), 0);
    for (const auto& own : m_links)
    {
        measured.push_back(own.size());
        for (const Link& link : own)
        {
            ++degrees[link.to];
        }
    }
    for (uint32_t vertex = 0; vertex < GetSize(); ++vertex)
    {
        m_links[vertex].reserve(measured[vertex] + degrees[vertex]);
    }
    size_t links = 0;
    for (uint32_t vertex = 0; vertex < GetSize(); ++vertex)
    {
        links += measured[vertex];
        for (uint32_t i = 0; i < measured[vertex]; ++i)
        {
            const Link& link = m_links[vertex][i];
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
    AddVertex(place, std::nullopt);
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
    return RoundUp(m_problem.links.GetAttenuation(a, b, most), most);
}

uint32_t
GetCost(const LinkGraph& graph, const GraphTree& tree)
{
    uint32_t cost = 0;
    for (const TreeLink& link : tree)
    {
        cost += link.from < graph.GetTerminals() ? 0 : graph.GetCost(link.from);
    }
    return cost;
}

Solution
ToSolution(const Problem& problem, const LinkGraph& graph, const GraphTree& tree)
{
    const auto getFirst = [&graph](uint32_t vertex) {
        uint32_t first = vertex;
        for (uint32_t at = graph.GetVariant(vertex); at != vertex; at = graph.GetVariant(at))
        {
            first = std::min(first, at);
        }
        return first;
    };
    std::unordered_map<uint32_t, uint32_t> chosen; // By a place's first vertex
    for (const TreeLink& link : tree)
    {
        uint32_t& vertex = chosen.try_emplace(getFirst(link.from), link.from).first->second;
        if (link.from >= graph.GetTerminals() &&
            (vertex < graph.GetTerminals() || graph.GetCost(link.from) > graph.GetCost(vertex)))
        {
            vertex = link.from;
        }
    }

    // A terminal has the same number in both.
    Solution solution(problem);
    std::unordered_map<uint32_t, int> relayAt;
    for (const auto& [from, to, attenuation] : tree)
    {
        const uint32_t first = getFirst(from);
        const Place& place = graph.GetPlace(chosen.at(first));
        if (relayAt.count(first) > 0)
        {
            continue;
        }
        const int relay = relayAt[first] =
            first < graph.GetTerminals() ? first : solution.Add(place);
        if (solution.GetPlace(relay).vertex != place.vertex)
        {
            solution.Move(relay, place, INFINITY);
        }
        const int next = to < graph.GetSinks() ? to : relayAt.at(getFirst(to));
        const bool isAsListed = static_cast<uint32_t>(place.vertex) == from &&
                                static_cast<uint32_t>(solution.GetPlace(next).vertex) == to;
        solution.Link(
            relay,
            Solution::NEXT,
            next,
            isAsListed ? attenuation
                       : std::min(solution.Measure(relay, next, ANY_ATTENUATION), ANY_ATTENUATION));
    }
    solution.Refresh();
    return solution;
}

} // namespace ns3::relay
