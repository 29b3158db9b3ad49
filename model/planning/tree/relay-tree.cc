// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tree.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::relay
{

EdgeWeight
MakePaperWeight(const Site& site, double alpha)
{
    double fastest = 0;
    for (const auto& source : site.sources)
    {
        fastest = std::max(fastest, source.rate);
    }
    // An edge that carries nothing still needs relays, so it should be short if that comes free.
    const double least = fastest > 0 ? 1e-7 * Root(fastest, alpha) : 1;
    return [alpha, least](double flow) { return std::max(least, Root(flow, alpha)); };
}

EdgeWeight
MakeUnitWeight()
{
    return [](double) { return 1.0; };
}

Tree::Tree(const Site& site, EdgeWeight weight)
    : m_sourceCount(site.sources.size()),
      m_terminalCount(site.sources.size() + site.sinks.size()),
      m_usedSize(m_terminalCount),
      m_committedUsedSize(m_terminalCount)
{
    m_vertices.Grow(m_terminalCount);
    for (int v = 0; v < m_terminalCount; ++v)
    {
        Vertex& vertex = m_vertices.Edit(v);
        vertex.position = ToPoint(IsSource(v) ? site.sources[v].position
                                              : site.sinks[v - m_sourceCount].position);
        vertex.flow = IsSource(v) ? site.sources[v].rate : 0;
    }
    SetWeight(std::move(weight));
}

int
Tree::GetSibling(int v) const
{
    const auto& children = m_vertices[m_vertices[v].parent].children;
    return children[0] == v ? children[1] : children[0];
}

int
Tree::GetNearestSink(const Point& point) const
{
    int nearest = m_sourceCount;
    for (int sink = nearest + 1; sink < m_terminalCount; ++sink)
    {
        if ((m_vertices[sink].position - point).squaredNorm() <
            (m_vertices[nearest].position - point).squaredNorm())
        {
            nearest = sink;
        }
    }
    return nearest;
}

double
Tree::GetDistanceToSink(const Point& point) const
{
    return Distance(point, m_vertices[GetNearestSink(point)].position);
}

std::vector<int>
Tree::GetUpwardOrder() const
{
    std::vector<int> order;
    order.reserve(GetSize());
    for (int v = 0; v < GetSize(); ++v)
    {
        if (HasEdge(v) && IsSink(m_vertices[v].parent))
        {
            order.push_back(v);
        }
    }
    for (size_t i = 0; i < order.size(); ++i)
    {
        for (const int child : m_vertices[order[i]].children)
        {
            if (child != NO_VERTEX)
            {
                NS_ASSERT_MSG(m_vertices[child].parent == order[i], "a child has another parent");
                NS_ASSERT_MSG(m_vertices[child].flow <= m_vertices[order[i]].flow, "flow is lost");
                order.push_back(child);
            }
        }
    }
    std::reverse(order.begin(), order.end());
    return order;
}

void
Tree::SetWeight(EdgeWeight weight)
{
    m_weight = std::move(weight);
    m_cost = 0;
    for (int v = 0; v < GetSize(); ++v)
    {
        Vertex& vertex = m_vertices.Edit(v);
        vertex.weight = m_weight(vertex.flow);
        m_cost += vertex.weight * vertex.length;
    }
    Commit();
}

void
Tree::SetFlows(const std::vector<double>& flows)
{
    NS_ASSERT(!HasSinkLimit());
    for (const int v : GetUpwardOrder())
    {
        if (IsSource(v))
        {
            m_vertices.Edit(v).flow = flows.at(v);
        }
        else
        {
            UpdateFlow(v);
        }
    }
    SetWeight(m_weight);
}

void
Tree::SetSinkLimit(double flow)
{
    NS_ASSERT(!HasSinkLimit());
    m_sinkLimit = flow;
    for (int v = 0; v < GetSize() && HasSinkLimit(); ++v)
    {
        Deliver(m_vertices[v].parent, m_vertices[v].flow);
    }
    Commit();
}

double
Tree::GetPenalty(double sinkFlow) const
{
    // Whole numbers, so that the running sum is exact.
    return sinkFlow > m_sinkLimit ? std::round(100 + 1000 * (sinkFlow / m_sinkLimit - 1)) : 0;
}

void
Tree::Deliver(int v, double flow)
{
    if (IsSink(v))
    {
        double& total = m_vertices.Edit(v).flow;
        m_penalty += GetPenalty(total + flow) - GetPenalty(total);
        total += flow;
    }
}

void
Tree::SetEdge(int v, int parent)
{
    Vertex& vertex = m_vertices.Edit(v);
    if (HasSinkLimit() && parent != vertex.parent)
    {
        Deliver(vertex.parent, -vertex.flow);
        Deliver(parent, vertex.flow);
    }
    const double length =
        parent == NO_VERTEX ? 0 : Distance(vertex.position, m_vertices[parent].position);
    m_cost += vertex.weight * (length - vertex.length);
    vertex.length = length;
    vertex.parent = parent;
}

void
Tree::Move(int junction, const Point& position)
{
    NS_ASSERT(IsJunction(junction));
    Vertex& vertex = m_vertices.Edit(junction);
    vertex.position = position;
    SetEdge(junction, vertex.parent);
    for (const int child : vertex.children)
    {
        if (child != NO_VERTEX)
        {
            SetEdge(child, junction);
        }
    }
}

double
Tree::Relax(int junction)
{
    NS_ASSERT(IsJunction(junction) && !IsBend(junction) && HasEdge(junction));
    const Vertex& vertex = m_vertices[junction];
    const Vertex& a = m_vertices[vertex.children[0]];
    const Vertex& b = m_vertices[vertex.children[1]];
    const Point best = FermatPoint(a.position,
                                   a.weight,
                                   b.position,
                                   b.weight,
                                   m_vertices[vertex.parent].position,
                                   vertex.weight);
    const double before = m_cost;
    if (best != vertex.position)
    {
        Move(junction, best);
    }
    return before - m_cost;
}

void
Tree::ReplaceChild(int parent, int from, int to)
{
    if (IsJunction(parent))
    {
        auto& children = m_vertices.Edit(parent).children;
        children[children[0] == from ? 0 : 1] = to;
    }
    SetEdge(to, parent);
}

void
Tree::UpdateFlow(int junction)
{
    // Summed afresh, since adding and subtracting would leave a residue on idle edges.
    Vertex& vertex = m_vertices.Edit(junction);
    const double flow = m_vertices[vertex.children[0]].flow +
                        (vertex.children[1] == NO_VERTEX ? 0 : m_vertices[vertex.children[1]].flow);
    if (HasSinkLimit())
    {
        Deliver(vertex.parent, flow - vertex.flow);
    }
    vertex.flow = flow;
    const double weight = m_weight(vertex.flow);
    m_cost += (weight - vertex.weight) * vertex.length;
    vertex.weight = weight;
}

void
Tree::UpdateFlowsFrom(int v)
{
    for (; IsJunction(v); v = m_vertices[v].parent)
    {
        UpdateFlow(v);
    }
}

void
Tree::Release(int junction)
{
    SetEdge(junction, NO_VERTEX);
    m_vertices.Edit(junction).children = {NO_VERTEX, m_firstUnused};
    m_firstUnused = junction;
}

int
Tree::Prune(int subtree, bool keepBend)
{
    NS_ASSERT(HasEdge(subtree));
    while (IsBend(m_vertices[subtree].parent))
    {
        RemoveBend(m_vertices[subtree].parent);
    }
    const int parent = m_vertices[subtree].parent;
    const int sibling = GetSibling(subtree);
    SetEdge(subtree, NO_VERTEX);
    if (IsSink(parent))
    {
        return parent;
    }
    m_vertices.Edit(parent).children = {sibling, NO_VERTEX};
    if (keepBend)
    {
        UpdateFlowsFrom(parent);
    }
    else
    {
        RemoveBend(parent);
        UpdateFlowsFrom(m_vertices[sibling].parent);
    }
    return sibling;
}

void
Tree::Reroot(int top, int descendant)
{
    NS_ASSERT(IsJunction(top) && !HasEdge(top) && HasEdge(descendant));
    const int first = m_vertices[descendant].parent;
    if (first == top)
    {
        return;
    }
    // Each vertex on the way up takes its old parent as a child, in place of the one that leads
    // here.
    int from = descendant;
    int newParent = top;
    int v = first;
    while (v != top)
    {
        const int above = m_vertices[v].parent;
        const int newChild = above == top ? GetSibling(v) : above;
        auto& children = m_vertices.Edit(v).children;
        children[children[0] == from ? 0 : 1] = newChild;
        if (above == top)
        {
            SetEdge(newChild, v);
        }
        SetEdge(v, newParent);
        from = v;
        newParent = v;
        v = above;
    }
    m_vertices.Edit(top).children = {descendant, first};
    Move(top, m_vertices[descendant].position);
    UpdateFlowsFrom(from);
}

int
Tree::AddBend(int below, const Point& position)
{
    NS_ASSERT(HasEdge(below));
    int bend = m_firstUnused;
    if (bend == NO_VERTEX)
    {
        bend = m_usedSize++;
        m_vertices.Grow(m_usedSize);
    }
    else
    {
        m_firstUnused = m_vertices[bend].children[1];
    }
    Vertex& vertex = m_vertices.Edit(bend);
    vertex.position = position;
    vertex.children = {below, NO_VERTEX};
    vertex.flow = m_vertices[below].flow;
    vertex.weight = m_vertices[below].weight;
    ReplaceChild(m_vertices[below].parent, below, bend);
    SetEdge(below, bend);
    return bend;
}

void
Tree::RemoveBend(int bend)
{
    NS_ASSERT(IsBend(bend) && HasEdge(bend));
    ReplaceChild(m_vertices[bend].parent, bend, m_vertices[bend].children[0]);
    Release(bend);
}

void
Tree::Graft(int subtree, int target, const Point& position)
{
    NS_ASSERT(!IsSink(subtree) && !HasEdge(subtree));
    if (IsSink(target))
    {
        SetEdge(subtree, target);
        return;
    }
    // The position may be that of a vertex, and adding a vertex may move them all in memory.
    const int junction = AddBend(target, Point(position));
    m_vertices.Edit(junction).children[1] = subtree;
    SetEdge(subtree, junction);
    UpdateFlowsFrom(junction);
}

bool
Tree::HasChanged(int v, const Vertex& old) const
{
    const Vertex& now = m_vertices[v];
    return now.parent != old.parent || now.children != old.children ||
           now.position != old.position || std::abs(now.flow - old.flow) > 1e-12 * old.flow;
}

void
Tree::Commit()
{
    m_vertices.Commit();
    m_committedCost = m_cost;
    m_committedPenalty = m_penalty;
    m_committedFirstUnused = m_firstUnused;
    m_committedUsedSize = m_usedSize;
}

void
Tree::Rollback()
{
    m_vertices.Rollback();
    m_cost = m_committedCost;
    m_penalty = m_committedPenalty;
    m_firstUnused = m_committedFirstUnused;
    m_usedSize = m_committedUsedSize;
}

Tree
MakeStar(const Site& site, EdgeWeight weight)
{
    Tree star(site, std::move(weight));
    for (int source = 0; source < star.GetSourceCount(); ++source)
    {
        star.Graft(source, star.GetNearestSink(star[source].position), Point::Zero());
    }
    star.Commit();
    return star;
}

const Tree&
GetCheapest(const std::vector<Tree>& trees)
{
    return *std::min_element(trees.begin(), trees.end(), [](const Tree& a, const Tree& b) {
        return a.GetCost() < b.GetCost();
    });
}

} // namespace ns3::relay
