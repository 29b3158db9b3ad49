// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-rewiring.h"

#include "relay-annealing.h"
#include "relay-point-index.h"
#include "relay-tasks.h"
#include "relay-undoable-vector.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayRewiring");

namespace
{

constexpr size_t NEIGHBOURS = 16;

/**
 * One run of the annealing. Its nodes are the relays, and then the sinks. It lowers the greatest
 * strain, which is a relay's drain or, if the drain has a limit, the tightness of its hop.
 */
class Rewirer
{
  public:
    Rewirer(const Deployment& deployment,
            const ChainPricer& pricer,
            uint64_t stream,
            std::optional<double> drainLimit = std::nullopt)
        : m_deployment(deployment),
          m_law(pricer.GetLaw()),
          m_space(pricer.GetSpace()),
          m_longestHop(pricer.GetLongestHop()),
          m_drainLimit(drainLimit),
          m_relays(deployment.relays.size()),
          m_random(200 + stream),
          m_isHost(m_relays, false)
    {
        for (const uint32_t host : deployment.hosts)
        {
            m_isHost[host] = true;
        }
    }

    /// Anneal for this many visits to a relay, and return the best deployment seen and its strain.
    std::pair<Deployment, double> Run(double work, TaskProgress& progress)
    {
        std::pair best(m_deployment, Load());
        const int stages = 200;
        Cooling cooling(0.5, 0.02, stages);
        for (int stage = 0; cooling.ReachStage(stage) && best.second > 0; ++stage)
        {
            // A rising power of the strains leads from an even spread to the least maximum. A
            // drain is already a power of the hop, so a tightness takes a higher one.
            m_squarings = (m_drainLimit ? 5 : 2) + 3 * stage / stages;
            m_scale = 1 / best.second;
            const double temperature = cooling.GetTemperature();
            if (stage % 20 == 0)
            {
                FindNeighbours();
            }
            for (const double end = m_work + work / stages; m_work < end;)
            {
                Step(temperature);
            }
            Store();
            const double strain = Load();
            if (strain < best.second)
            {
                best.first.relays = m_deployment.relays;
                best.second = strain;
            }
            progress = cooling.GetDone();
        }
        return best;
    }

  private:
    struct Node
    {
        Point position;
        int next{0};
        double hop{0};
        double send{0};    //!< Joules that a packet over its hop costs it
        double receive{0}; //!< And its next hop
        double flow{0};
        double drain{0};
    };

    /// Work the nodes out afresh from the deployment, and return the greatest strain.
    double Load()
    {
        const auto positions = ListPositions(m_deployment.relays, m_deployment.site.sinks);
        m_nodes = {};
        m_nodes.Grow(positions.size());
        m_children.assign(m_nodes.GetSize(), {});
        for (int v = 0; v < m_nodes.GetSize(); ++v)
        {
            m_nodes.Edit(v).position = ToPoint(positions[v]);
        }
        const std::vector<double> flows = GetFlows(m_deployment);
        for (int v = 0; v < m_relays; ++v)
        {
            const Hop next = m_deployment.relays[v].next;
            Link(v, next.index + (next.toSink ? m_relays : 0));
            AddFlow(v, flows[v]);
            AddUpkeep(v, 1);
            m_children[m_nodes[v].next].push_back(v);
        }
        m_nodes.Commit();
        double greatest = 0;
        for (int v = 0; v < m_relays; ++v)
        {
            greatest = std::max(greatest, GetStrain(m_nodes[v]));
        }
        return greatest;
    }

    void Store()
    {
        for (int v = 0; v < m_relays; ++v)
        {
            const bool toSink = m_nodes[v].next >= m_relays;
            m_deployment.relays[v].position = ToVector(m_nodes[v].position);
            m_deployment.relays[v].next = {
                toSink,
                static_cast<uint32_t>(m_nodes[v].next - (toSink ? m_relays : 0))};
        }
    }

    void FindNeighbours()
    {
        const std::vector<Vector> positions = ListPositions(m_deployment.relays);
        const PointIndex relays(positions);
        const PointIndex sinks(ListPositions(m_deployment.site.sinks));
        m_neighbours.resize(m_relays);
        for (int v = 0; v < m_relays; ++v)
        {
            m_neighbours[v] = relays.FindNearest(positions[v], NEIGHBOURS);
            m_neighbours[v].push_back(m_relays + sinks.FindNearest(positions[v], 1).front());
        }
    }

    /// Point a relay that carries nothing at a next hop, and say whether that is near enough.
    bool Link(int v, int next)
    {
        Node& node = m_nodes.Edit(v);
        const double hop = Distance(node.position, m_nodes[next].position);
        node.next = next;
        node.hop = hop;
        node.send = m_law.GetSendEnergy(hop);
        node.receive = m_law.GetReceiveEnergy(hop);
        return hop <= m_longestHop;
    }

    void AddFlow(int v, double flow)
    {
        Node& node = m_nodes.Edit(v);
        node.flow += flow;
        node.drain += flow * node.send;
        m_nodes.Edit(node.next).drain += flow * node.receive;
        ++m_work;
    }

    void AddUpkeep(int v, double sign)
    {
        if (m_law.HasUpkeep())
        {
            const auto [send, receive] = m_law.GetUpkeep(m_nodes[v].hop);
            m_nodes.Edit(v).drain += sign * send;
            m_nodes.Edit(m_nodes[v].next).drain += sign * receive;
        }
    }

    bool Relink(int v, int next)
    {
        const double flow = m_nodes[v].flow;
        AddFlow(v, -flow);
        AddUpkeep(v, -1);
        const bool inRange = Link(v, next);
        AddFlow(v, flow);
        AddUpkeep(v, 1);
        return inRange;
    }

    bool Reroute(int v, int next)
    {
        const double flow = m_nodes[v].flow;
        for (int at = next; at < m_relays; at = m_nodes[at].next)
        {
            if (at == v)
            {
                return false;
            }
            AddFlow(at, flow);
        }
        for (int at = m_nodes[v].next; at < m_relays; at = m_nodes[at].next)
        {
            AddFlow(at, -flow);
        }
        return Relink(v, next);
    }

    bool Move(int v)
    {
        const Point& towards = m_nodes[PickNeighbour(v)].position;
        const Point position =
            m_nodes[v].position + std::pow(m_random.Uniform(), 3) * (towards - m_nodes[v].position);
        m_nodes.Edit(v).position = position;
        bool inRange = Relink(v, m_nodes[v].next);
        for (const int child : m_children[v])
        {
            inRange = Relink(child, v) && inRange;
        }
        m_work += m_space.IsOpen() ? 0 : 20;
        return inRange && m_space.Permits(position);
    }

    int PickNeighbour(int v)
    {
        return m_neighbours[v][m_random.Below(m_neighbours[v].size())];
    }

    double GetStrain(const Node& node) const
    {
        if (!m_drainLimit)
        {
            return node.drain;
        }
        const double spare = *m_drainLimit - node.drain;
        return spare < 0 ? INFINITY
                         : std::max(node.hop / m_longestHop,
                                    m_law.GetTightness(node.hop, node.flow, spare));
    }

    double GetPenalty(const Node& node) const
    {
        double penalty = GetStrain(node) * m_scale;
        for (int i = 0; i < m_squarings; ++i)
        {
            penalty *= penalty;
        }
        return penalty;
    }

    void Step(double temperature)
    {
        const int v = m_random.Below(m_relays);
        const int was = m_nodes[v].next;
        const double choice = m_random.Uniform();
        bool valid = !m_isHost[v] && choice < 0.5 ? Move(v) : Reroute(v, PickNeighbour(v));
        if (valid && choice > 0.7 && m_nodes[v].next != was)
        {
            // The route that took more hands some back, which no single move could afford.
            const int other = PickNeighbour(v);
            valid = other < m_relays &&
                    Reroute(other, m_random.Chance(0.5) ? was : PickNeighbour(other));
        }
        double change = 0;
        for (const auto& [index, old] : m_nodes.GetEdits())
        {
            change += index < m_relays ? GetPenalty(m_nodes[index]) - GetPenalty(old) : 0;
        }
        m_work += 5;
        if (!valid || !(change < m_random.Exponential(temperature)))
        {
            m_nodes.Rollback();
            return;
        }
        for (const auto& [index, old] : m_nodes.GetEdits())
        {
            if (old.next != m_nodes[index].next)
            {
                auto& siblings = m_children[old.next];
                siblings.erase(std::find(siblings.begin(), siblings.end(), index));
                m_children[m_nodes[index].next].push_back(index);
            }
        }
        m_nodes.Commit();
    }

    Deployment m_deployment;
    const HopLaw& m_law;
    const PermittedSpace& m_space;
    double m_longestHop;
    std::optional<double> m_drainLimit;
    int m_relays;
    SearchRandom m_random;
    std::vector<bool> m_isHost;
    UndoableVector<Node> m_nodes;
    std::vector<std::vector<int>> m_children;
    std::vector<std::vector<int>> m_neighbours;
    int m_squarings{0};
    double m_scale{1};
    double m_work{0};
};

/// Remove the relays that no source's route passes.
void
DropUnused(Deployment& deployment)
{
    auto& relays = deployment.relays;
    std::vector<bool> used(relays.size(), false);
    for (const uint32_t host : deployment.hosts)
    {
        for (Hop at{false, host}; !at.toSink && !used[at.index]; at = relays[at.index].next)
        {
            used[at.index] = true;
        }
    }
    std::vector<Relay> kept;
    std::vector<uint32_t> renumbered(relays.size());
    for (size_t i = 0; i < relays.size(); ++i)
    {
        renumbered[i] = kept.size();
        if (used[i])
        {
            kept.push_back(relays[i]);
        }
    }
    for (Relay& relay : kept)
    {
        relay.next.index = relay.next.toSink ? relay.next.index : renumbered[relay.next.index];
    }
    for (uint32_t& host : deployment.hosts)
    {
        host = renumbered[host];
    }
    relays = std::move(kept);
}

bool
HasOnlyHopsWithin(const Deployment& deployment, double longest)
{
    return std::all_of(deployment.relays.begin(), deployment.relays.end(), [&](const Relay& relay) {
        return CalculateDistance(relay.position, GetPosition(deployment, relay.next)) <=
               longest * (1 + 1e-9);
    });
}

/// The deployment without this many of the least busy relays that host no source.
Deployment
DropIdlest(Deployment deployment, size_t count)
{
    auto& relays = deployment.relays;
    std::vector<double> flows = GetFlows(deployment);
    for (const uint32_t host : deployment.hosts)
    {
        flows[host] = INFINITY;
    }
    for (; count > 0; --count)
    {
        const uint32_t idlest = std::min_element(flows.begin(), flows.end()) - flows.begin();
        if (std::isinf(flows[idlest]))
        {
            break;
        }
        flows[idlest] = INFINITY;
        for (Relay& relay : relays)
        {
            relay.next =
                !relay.next.toSink && relay.next.index == idlest ? relays[idlest].next : relay.next;
        }
    }
    DropUnused(deployment);
    return deployment;
}

} // namespace

bool
IsWorthRewiring(const Deployment& deployment)
{
    return deployment.relays.size() <= 2 * deployment.hosts.size();
}

Deployment
RewireForMargin(const Deployment& deployment,
                const ChainPricer& pricer,
                const PlanOptions& options,
                double allowedDrain)
{
    if (!HasOnlyHopsWithin(deployment, pricer.GetLongestHop()))
    {
        return deployment;
    }
    TaskProgress progress{0};
    Deployment best = Rewirer(deployment, pricer, 0, allowedDrain)
                          .Run(options.effort * 5e4 * deployment.hosts.size(), progress)
                          .first;
    DropUnused(best);
    return best;
}

void
Rewire(Deployment& deployment,
       const ChainPricer& pricer,
       const PlanOptions& options,
       std::optional<double> allowedDrain)
{
    const double work = options.effort * 2e5 * deployment.hosts.size();
    const auto anneal = [&](const Deployment& start) {
        std::array<std::pair<Deployment, double>, 2> runs;
        RunTasks(options, "routes", runs.size(), [&](size_t run, TaskProgress& progress) {
            runs[run] = Rewirer(start, pricer, run).Run(work, progress);
        });
        auto& best = runs[runs[1].second < runs[0].second ? 1 : 0];
        DropUnused(best.first);
        NS_LOG_INFO("Rewired, " << best.first.relays.size() << " relays draw at most "
                                << best.second << " W");
        return best;
    };
    if (!HasOnlyHopsWithin(deployment, pricer.GetLongestHop()))
    {
        return;
    }
    deployment = anneal(deployment).first;
    size_t count = deployment.relays.size() / 8 + 1;
    for (int attempt = 0; allowedDrain && count > 0 && attempt < 12; ++attempt)
    {
        const Deployment thinner = DropIdlest(deployment, count);
        const size_t removed = deployment.relays.size() - thinner.relays.size();
        count = removed / 2;
        if (removed > 0 && HasOnlyHopsWithin(thinner, pricer.GetLongestHop()))
        {
            auto [rewired, drain] = anneal(thinner);
            if (drain <= *allowedDrain * (1 - 1e-9))
            {
                deployment = std::move(rewired);
                count = removed;
            }
        }
    }
}

} // namespace ns3::relay
