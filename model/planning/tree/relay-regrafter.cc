// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-regrafter.h"

#include "relay-point-index.h"

#include <algorithm>
#include <limits>

namespace ns3::relay
{

namespace
{

constexpr size_t NEIGHBOURS = 8;
constexpr double TURN_CHANCE = 0.3;
constexpr double UNREACHABLE = std::numeric_limits<double>::infinity();

/**
 * By the triangle inequality, a join costs at least the lesser of the two weights, times the metres
 * by which the edge's lower end is further from the subtree than from its upper end.
 *
 * @return whether that shows it to cost more than so much, with no square root taken
 */
bool
CostsMore(const Tree& tree, int subtree, int target, double cost)
{
    const Vertex& top = tree[subtree];
    const Vertex& below = tree[target];
    const double weight = std::min(top.weight, below.weight);
    const double most = cost + weight * below.length;
    return weight * weight * (top.position - below.position).squaredNorm() > most * most;
}

} // namespace

Attachment
AttachToEdge(const Tree& tree, int subtree, int target, double mergedWeight)
{
    const Vertex& top = tree[subtree];
    const Vertex& below = tree[target];
    const Point& above = tree[below.parent].position;
    const Point junction =
        FermatPoint(top.position, top.weight, below.position, below.weight, above, mergedWeight);
    return {target,
            junction,
            top.weight * Distance(top.position, junction) +
                below.weight * (Distance(below.position, junction) - below.length) +
                mergedWeight * Distance(junction, above)};
}

Regrafter::Regrafter(Tree& tree, SearchRandom& random)
    : m_tree(tree),
      m_random(random)
{
    std::vector<Vector> sources(tree.GetSourceCount());
    for (size_t source = 0; source < sources.size(); ++source)
    {
        sources[source] = ToVector(tree[source].position);
    }
    const PointIndex nearest(sources);
    for (const Vector& source : sources)
    {
        m_neighbours.push_back(nearest.FindNearest(source, NEIGHBOURS + 1));
    }
}

int
Regrafter::DrawNumber()
{
    // Sinks are skipped, so that one which is of no use leaves the search exactly as it was.
    const int sinks = m_tree.GetTerminalCount() - m_tree.GetSourceCount();
    const int v = m_random.Below(m_tree.GetSize() - sinks);
    return m_tree.IsSource(v) ? v : v + sinks;
}

int
Regrafter::PickVertex()
{
    int v = DrawNumber();
    while (!m_tree.HasEdge(v))
    {
        v = DrawNumber();
    }
    return v;
}

int
Regrafter::PickAncestorToCut(int vertex, int neighbour)
{
    ++m_round;
    for (int v = neighbour; v != NO_VERTEX; v = m_tree[v].parent)
    {
        m_visits[v].triedIn = m_round;
        ++m_work;
    }
    // Only a cut below the common ancestor lets the neighbour take the subtree. Long edges are the
    // likeliest to be worth replacing.
    int chosen = vertex;
    double total = 0;
    double threshold = 0;
    for (int v = m_tree[vertex].parent; m_tree.IsJunction(v) && m_visits[v].triedIn != m_round;
         v = m_tree[v].parent)
    {
        total += m_tree.IsBend(v) ? 0 : m_tree[v].length * m_tree[v].length;
        if (total > threshold)
        {
            chosen = v;
            threshold = total / m_random.Uniform();
        }
    }
    return chosen;
}

Cut
Regrafter::CutAt(int vertex, bool keepBend)
{
    m_visits.resize(std::max<size_t>(m_visits.size(), m_tree.GetSize()));
    Cut cut{vertex, NO_VERTEX, vertex, false};
    for (m_descent = 0; m_tree.IsJunction(cut.near); ++m_descent)
    {
        const auto& children = m_tree[cut.near].children;
        cut.near = children[m_tree.IsBend(cut.near) ? 0 : m_random.Below(2)];
    }
    if (m_random.Chance(TURN_CHANCE))
    {
        const auto& neighbours = m_neighbours[cut.near];
        cut.subtree = PickAncestorToCut(vertex, neighbours[m_random.Below(neighbours.size())]);
    }
    cut.turned = cut.subtree != vertex && cut.subtree != m_tree[vertex].parent;
    // Where the subtree's flow comes back to an edge that it has left, the weight is known.
    ++m_cuts;
    for (int v = m_tree[cut.subtree].parent; m_tree.IsJunction(v); v = m_tree[v].parent)
    {
        m_visits[v].leftIn = m_cuts;
        m_visits[v].mergedWeight = m_tree[v].weight;
    }
    cut.stump = m_tree.Prune(cut.subtree, keepBend);
    if (cut.turned)
    {
        m_tree.Reroot(cut.subtree, vertex);
    }
    m_work += 8 + m_tree.GetEdits().size();
    return cut;
}

void
Regrafter::PriceOnward(int vertex, double flow)
{
    m_path.clear();
    int v = vertex;
    for (; m_visits[v].pricedIn != m_round && m_tree.HasEdge(v); v = m_tree[v].parent)
    {
        m_path.push_back(v);
    }
    if (m_visits[v].pricedIn != m_round)
    {
        m_visits[v].pricedIn = m_round;
        m_visits[v].onward = m_tree.IsSink(v) ? m_tree.GetPenaltyRise(v, flow) : UNREACHABLE;
    }
    double onward = m_visits[v].onward;
    for (auto step = m_path.rbegin(); step != m_path.rend(); ++step)
    {
        const Vertex& edge = m_tree[*step];
        Visit& visit = m_visits[*step];
        visit.pricedIn = m_round;
        if (visit.leftIn != m_cuts)
        {
            visit.mergedWeight = m_tree.GetWeight(edge.flow + flow);
        }
        onward += (visit.mergedWeight - edge.weight) * edge.length;
        visit.onward = onward;
    }
    m_work += m_path.size();
}

void
Regrafter::Try(int target, const Cut& cut, double noise)
{
    if (m_visits[target].triedIn == m_round || (target == cut.stump && !cut.turned))
    {
        return;
    }
    m_visits[target].triedIn = m_round;
    const Vertex& top = m_tree[cut.subtree];
    Attachment attachment;
    if (m_tree.IsSink(target))
    {
        const Point& sink = m_tree[target].position;
        attachment = {target,
                      sink,
                      top.weight * Distance(top.position, sink) +
                          m_tree.GetPenaltyRise(target, top.flow)};
    }
    else
    {
        PriceOnward(target, top.flow);
        if (m_visits[target].onward >= m_bestNoisyCost)
        {
            return;
        }
        m_work += 3;
        const double beyond = m_visits[m_tree[target].parent].onward;
        if (CostsMore(m_tree, cut.subtree, target, m_bestNoisyCost - beyond))
        {
            return;
        }
        attachment = AttachToEdge(m_tree, cut.subtree, target, m_visits[target].mergedWeight);
        attachment.cost += beyond;
    }
    if (attachment.cost < m_bestNoisyCost)
    {
        const double noisyCost = attachment.cost + noise * m_random.Uniform();
        if (noisyCost < m_bestNoisyCost)
        {
            m_bestNoisyCost = noisyCost;
            m_best = attachment;
        }
    }
}

Attachment
Regrafter::FindAttachment(const Cut& cut, double noise)
{
    ++m_round;
    m_best = {};
    m_bestNoisyCost = UNREACHABLE;
    const auto climb = [&](int v, int levels) {
        for (; levels > 0 && m_tree.HasEdge(v); v = m_tree[v].parent)
        {
            Try(v, cut, noise);
            levels -= m_tree.IsBend(v) ? 0 : 1;
        }
    };
    if (!m_tree.IsSink(cut.stump))
    {
        climb(cut.stump, 3);
        const auto& below = m_tree[cut.stump].children;
        for (const int v : {m_tree.GetSibling(cut.stump), below[0], below[1]})
        {
            if (v != NO_VERTEX)
            {
                Try(v, cut, noise);
            }
        }
    }
    for (const int neighbour : m_neighbours[cut.near])
    {
        climb(neighbour, m_descent + 3);
    }
    // A long edge may pass close by although neither of its ends is near.
    climb(DrawNumber(), 2);
    Try(m_tree.GetNearestSink(m_tree[cut.subtree].position), cut, noise);
    if (m_tree.HasSinkLimit())
    {
        const int sources = m_tree.GetSourceCount();
        Try(sources + m_random.Below(m_tree.GetTerminalCount() - sources), cut, noise);
    }
    return m_best;
}

void
Regrafter::Settle(double worthwhile)
{
    m_path.clear();
    for (const auto& [v, old] : m_tree.GetEdits())
    {
        const Vertex& now = m_tree[v];
        if (now.parent != old.parent || now.children != old.children ||
            now.position != old.position || std::abs(now.weight - old.weight) > 0.02 * old.weight)
        {
            m_path.push_back(v);
        }
    }
    for (size_t i = 0; i < m_path.size() && i < 100; ++i)
    {
        const int v = m_path[i];
        if (!m_tree.IsJunction(v) || !m_tree.HasEdge(v) || m_tree.IsBend(v))
        {
            continue;
        }
        m_work += 4;
        if (m_tree.Relax(v) > worthwhile)
        {
            m_path.insert(m_path.end(),
                          {m_tree[v].children[0], m_tree[v].children[1], m_tree[v].parent});
        }
    }
}

} // namespace ns3::relay
