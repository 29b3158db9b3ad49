// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-graph.h"

#include "relay-geometry.h"
#include "relay-point-index.h"
#include "relay-tasks.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-ground-loss.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayLinkGraph");

namespace
{

constexpr size_t TASKS = 64;
/// How many times its length a link may be across, under a path loss of which nothing is known
constexpr double UNKNOWN_REACH = 4;

bool
IsShorter(const LinkGraph::Link& a, const LinkGraph::Link& b)
{
    return a.length < b.length || (a.length == b.length && a.to < b.to);
}

} // namespace

LinkGraph::LinkGraph(const Site& site,
                     const std::vector<Candidate>& places,
                     const RadioProfile& radio,
                     double longest,
                     const PlanOptions& options)
    : m_radio(radio),
      m_longest(longest),
      m_sinks(site.sinks.size()),
      m_terminals(m_sinks + site.sources.size())
{
    for (const Sink& sink : site.sinks)
    {
        m_places.push_back({sink.name, sink.position, sink.antennaHeight, MAINS});
    }
    for (const Source& source : site.sources)
    {
        m_places.push_back({source.name, source.position, source.antennaHeight, source.supply});
    }
    m_places.insert(m_places.end(), places.begin(), places.end());
    m_links.resize(m_places.size());

    // The module's own losses may be asked from any thread, and are never below the distance law.
    const bool isOurs =
        !radio.pathLoss || dynamic_cast<const GroundLoss*>(PeekPointer(radio.pathLoss));
    // A map's metres may be shorter than true ones, by far in Mercator's projection.
    const Vector& origin = m_places.front().position;
    const double stretch =
        site.terrain
            ? 1.02 / CalculateDistance(site.terrain->Locate(origin).level,
                                       site.terrain->Locate(origin + Vector(1, 0, 0)).level)
            : 1;
    const double radius = longest * (isOurs ? std::fmax(stretch, 1) : UNKNOWN_REACH);
    const PointIndex index(ListPositions(m_places));
    double pairs = 0;
    for (size_t node = 0, step = 1 + m_places.size() / 500; node < m_places.size(); node += step)
    {
        pairs += 0.5 * step * index.FindWithin(m_places[node].position, radius).size();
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
    threads.threads = isOurs ? options.threads : 1;
    RunTasks(threads, "links", TASKS, [&](size_t task, TaskProgress& progress) {
        for (size_t node = task; node < m_places.size(); node += TASKS)
        {
            for (const uint32_t other : index.FindWithin(m_places[node].position, radius))
            {
                const float length =
                    other > node
                        ? Measure(m_places[node].position, m_places[other].position, longest)
                        : INFINITY;
                if (length <= longest)
                {
                    m_links[node].push_back({other, length});
                }
            }
            progress = 1.0 * node / m_places.size();
        }
    });
    // Each link was measured from its lower node, which is done last here.
    size_t links = 0;
    for (uint32_t node = m_places.size(); node-- > 0;)
    {
        links += m_links[node].size();
        for (const Link& link : m_links[node])
        {
            m_links[link.to].push_back({node, link.length});
        }
    }
    for (auto& own : m_links)
    {
        std::sort(own.begin(), own.end(), IsShorter);
        own.shrink_to_fit();
    }
    NS_LOG_INFO(m_places.size() << " places have " << links << " links");
}

uint32_t
LinkGraph::Add(const Candidate& place)
{
    const uint32_t node = m_places.size();
    std::vector<Link> own;
    for (uint32_t other = 0; other < node; ++other)
    {
        const Link link{node, Measure(m_places[other].position, place.position, m_longest)};
        if (link.length <= m_longest)
        {
            auto& theirs = m_links[other];
            theirs.insert(std::upper_bound(theirs.begin(), theirs.end(), link, IsShorter), link);
            own.push_back({other, link.length});
        }
    }
    std::sort(own.begin(), own.end(), IsShorter);
    m_places.push_back(place);
    m_links.push_back(std::move(own));
    return node;
}

float
LinkGraph::Measure(const Vector& a, const Vector& b, double most) const
{
    double length = CalculateDistance(a, b);
    if (m_radio.pathLoss)
    {
        const double decade = 10 * m_radio.alpha;
        const double loss =
            m_radio.pathLoss->GetLinkLoss(a, b, m_radio.referenceLoss + decade * std::log10(most));
        length = std::isinf(loss)
                     ? loss
                     : std::pow(10, (loss - m_radio.referenceLoss) / decade) * (1 + 1e-9);
    }
    const auto rounded = static_cast<float>(length <= most ? length : INFINITY);
    return rounded < length ? std::nextafter(rounded, INFINITY) : rounded;
}

float
GetLongestLink(const GraphTree& tree)
{
    float longest = 0;
    for (const TreeLink& link : tree)
    {
        longest = std::max(longest, link.length);
    }
    return longest;
}

Deployment
ToDeployment(const Site& site, const LinkGraph& graph, const GraphTree& tree)
{
    // The candidates may be many, and a draft has no need of them.
    Deployment deployment{
        {site.sources, site.sinks, {}, {}, site.origin, {}, site.terrain, site.antennaHeight},
        {},
        std::vector<uint32_t>(site.sources.size())};
    std::unordered_map<uint32_t, uint32_t> relayAt;
    for (const auto& [from, to, length] : tree)
    {
        const Candidate& place = graph.GetPlace(from);
        const bool isHost = from < graph.GetTerminals();
        const Hop next{to < graph.GetSinks(), to < graph.GetSinks() ? to : relayAt.at(to)};
        relayAt[from] = deployment.relays.size();
        deployment.relays.push_back({isHost ? "" : place.name,
                                     place.position,
                                     next,
                                     std::nullopt,
                                     place.antennaHeight,
                                     place.supply});
        if (isHost)
        {
            deployment.hosts[from - graph.GetSinks()] = relayAt[from];
        }
    }
    return deployment;
}

void
NameRelays(Deployment& deployment)
{
    std::unordered_set<std::string> taken;
    for (const Source& source : deployment.site.sources)
    {
        taken.insert(source.name);
    }
    for (const Sink& sink : deployment.site.sinks)
    {
        taken.insert(sink.name);
    }
    for (Relay& relay : deployment.relays)
    {
        const std::string stem = relay.name;
        for (int copy = 2; !stem.empty() && !taken.insert(relay.name).second; ++copy)
        {
            relay.name = stem + "-" + std::to_string(copy);
        }
    }
    size_t number = 0;
    for (Relay& relay : deployment.relays)
    {
        for (bool isNamed = !relay.name.empty(); !isNamed;
             isNamed = taken.insert(relay.name).second)
        {
            relay.name = "r" + std::to_string(++number);
        }
    }
}

} // namespace ns3::relay
