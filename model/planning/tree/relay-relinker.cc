// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-relinker.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr double LONG = 1.5;         //!< An edge of so many times the tree's length for each source
constexpr size_t MOST_DESCENTS = 12; //!< In a step
constexpr double SECOND_KICK = 0.3;  //!< The chance that a step replaces two edges
constexpr int MOST_PAIRS = 30;       //!< Of places, from which a new edge is chosen
constexpr double SETTLED = 1e-5;     //!< Of the cost: what relaxing a junction must save
constexpr double WORK_FACTOR = 1.7;  //!< For the time that a step of its own takes
/// Joining an edge saves at most this part of its length on the way to it: 1 - sqrt(3) / 2.
constexpr double JUNCTION_SAVING = 0.134;

/// @return the squared distance from a point to the edge above a vertex
double
GetSquaredGap(const Tree& tree, int v, const Point& point)
{
    const Point way = tree[tree[v].parent].position - tree[v].position;
    const Point off = point - tree[v].position;
    const double along = off.dot(way);
    const double square = tree[v].length * tree[v].length;
    return along <= 0 ? off.squaredNorm()
                      : (along >= square ? (off - way).squaredNorm()
                                         : off.squaredNorm() - along * along / square);
}

} // namespace

Relinker::Relinker(Tree& tree, Regrafter& regrafter, SearchRandom& random)
    : m_tree(tree),
      m_regrafter(regrafter),
      m_random(random),
      m_before(tree)
{
    for (int v = 0; v < tree.GetSize(); ++v)
    {
        m_longEdge += LONG * tree[v].length / tree.GetSourceCount();
    }
}

double
Relinker::GetWork() const
{
    return WORK_FACTOR * m_work + m_regrafter.GetWork();
}

int
Relinker::PickLongEdge()
{
    int chosen = NO_VERTEX;
    double total = 0;
    for (int v = 0; v < m_tree.GetSize(); ++v)
    {
        total += m_tree[v].length * m_tree[v].length;
    }
    double left = total * m_random.Uniform();
    for (int v = 0; v < m_tree.GetSize() && left >= 0; ++v)
    {
        chosen = m_tree.HasEdge(v) ? v : chosen;
        left -= m_tree[v].length * m_tree[v].length;
    }
    m_work += m_tree.GetSize() / 8.0;
    return chosen;
}

void
Relinker::Split(int top)
{
    m_tree.Prune(top);
    const auto addChildren = [this](int v, std::vector<int>& list) {
        if (m_tree.IsJunction(v))
        {
            list.insert(list.end(), m_tree[v].children.begin(), m_tree[v].children.end());
        }
    };
    m_inside.clear();
    addChildren(top, m_inside);
    m_outside.clear();
    for (int v = 0; v < m_tree.GetSize(); ++v)
    {
        if (m_tree.IsSink(m_tree[v].parent))
        {
            m_outside.push_back(v);
        }
    }
    for (auto* list : {&m_inside, &m_outside})
    {
        for (size_t i = 0; i < list->size(); ++i)
        {
            addChildren((*list)[i], *list);
        }
    }
    m_work += m_tree.GetSize() / 2.0;
}

void
Relinker::Face(int top, const Point& point)
{
    double least = INFINITY;
    int chosen = NO_VERTEX;
    for (const int v : m_inside)
    {
        const Vertex& edge = m_tree[v];
        const double most = least + JUNCTION_SAVING * edge.length;
        if (GetSquaredGap(m_tree, v, point) < most * most)
        {
            const Point& above = m_tree[edge.parent].position;
            const Point junction = FermatPoint(edge.position, 1, above, 1, point, 1);
            const double cost = Distance(junction, edge.position) + Distance(junction, above) +
                                Distance(junction, point) - edge.length;
            chosen = cost < least ? v : chosen;
            least = std::min(least, cost);
            m_work += 3;
        }
    }
    if (chosen != NO_VERTEX)
    {
        m_tree.Reroot(top, chosen);
        const auto [a, b] = m_tree[top].children;
        m_tree.Move(top,
                    FermatPoint(m_tree[a].position,
                                m_tree[a].weight,
                                m_tree[b].position,
                                m_tree[b].weight,
                                point,
                                m_tree[top].weight));
    }
    m_work += m_inside.size() / 3.0;
}

Attachment
Relinker::FindAttachment(int top)
{
    const Vertex& subtree = m_tree[top];
    const int sink = m_tree.GetNearestSink(subtree.position);
    Attachment best{sink,
                    m_tree[sink].position,
                    subtree.weight * Distance(subtree.position, m_tree[sink].position)};
    m_onward.assign(m_tree.GetSize(), 0);
    for (const int v : m_outside)
    {
        const Vertex& edge = m_tree[v];
        const double beyond = m_onward[edge.parent];
        const double merged =
            beyond < best.cost ? m_tree.GetWeight(edge.flow + subtree.flow) : edge.weight;
        m_onward[v] = beyond + (merged - edge.weight) * edge.length;
        const double most = (best.cost - beyond) / std::min(subtree.weight, edge.weight) +
                            JUNCTION_SAVING * edge.length;
        if (beyond < best.cost && GetSquaredGap(m_tree, v, subtree.position) < most * most)
        {
            Attachment attachment = AttachToEdge(m_tree, top, v, merged);
            attachment.cost += beyond;
            best = attachment.cost < best.cost ? attachment : best;
            m_work += 3;
        }
    }
    m_work += m_outside.size() / 2.0;
    return best;
}

void
Relinker::NoteDisturbed()
{
    for (const auto& [v, old] : m_tree.GetEdits())
    {
        if (m_tree[v].length > m_longEdge &&
            std::abs(m_tree[v].length - old.length) > 0.01 * m_longEdge &&
            std::find(m_disturbed.begin(), m_disturbed.end(), v) == m_disturbed.end())
        {
            m_disturbed.push_back(v);
        }
    }
}

void
Relinker::Kick(int top)
{
    const double length = m_tree[top].length;
    const Point was = m_tree[m_tree[top].parent].position;
    const Point from = m_tree[top].position;
    Split(top);
    // Of a few pairs of places, one in each part, the closest that is unlike the old edge
    double least = INFINITY;
    Attachment chosen{m_tree.GetNearestSink(from), m_tree[m_tree.GetNearestSink(from)].position};
    for (int tries = 2 + m_random.Below(MOST_PAIRS); tries > 0 && !m_outside.empty();
         --tries, m_work += 2)
    {
        const Point& own =
            m_tree[m_inside.empty() ? top : m_inside[m_random.Below(m_inside.size())]].position;
        const int target = m_outside[m_random.Below(m_outside.size())];
        const double gap = GetSquaredGap(m_tree, target, own);
        if (gap < least && (Distance(own, from) > length / 2 ||
                            GetSquaredGap(m_tree, target, was) > length * length / 16))
        {
            least = gap;
            chosen = {target,
                      FermatPoint(own,
                                  1,
                                  m_tree[target].position,
                                  1,
                                  m_tree[m_tree[target].parent].position,
                                  1)};
        }
    }
    Face(top, chosen.position);
    m_tree.Graft(top, chosen.target, chosen.position);
    m_regrafter.Settle(SETTLED * m_tree.GetCost());
    NoteDisturbed();
    // The new edge goes last, or it would just go back.
    const auto own = std::find(m_disturbed.begin(), m_disturbed.end(), top);
    if (own != m_disturbed.end())
    {
        std::rotate(own, own + 1, m_disturbed.end());
    }
    m_tree.Commit();
}

void
Relinker::Descend(int top)
{
    const double before = m_tree.GetCost();
    const Point towards = m_tree[m_tree[top].parent].position;
    Split(top);
    Face(top, towards);
    const Attachment attachment = FindAttachment(top);
    m_tree.Graft(top, attachment.target, attachment.position);
    m_regrafter.Settle(SETTLED * before);
    if (m_tree.GetCost() < before)
    {
        if (m_tree.GetCost() < before * (1 - 1e-4))
        {
            NoteDisturbed();
        }
        m_tree.Commit();
    }
    m_tree.Rollback();
}

void
Relinker::Step(double allowance)
{
    m_before = m_tree;
    m_disturbed.clear();
    Kick(PickLongEdge());
    if (m_random.Chance(SECOND_KICK))
    {
        Kick(m_disturbed.empty() || m_random.Chance(0.5)
                 ? PickLongEdge()
                 : m_disturbed[m_random.Below(m_disturbed.size())]);
    }
    for (size_t descents = 0; descents < MOST_DESCENTS && !m_disturbed.empty(); ++descents)
    {
        const int top = m_disturbed.front();
        m_disturbed.erase(m_disturbed.begin());
        if (m_tree.HasEdge(top))
        {
            Descend(top);
        }
    }
    if (m_tree.GetCost() > m_before.GetCost() + allowance)
    {
        m_tree = m_before;
    }
    m_work += m_tree.GetSize() / 2.0;
}

} // namespace ns3::relay
