// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-edge-counts.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::relay
{

EdgeCounts::EdgeCounts(const Tree& tree, const ChainPricer& pricer)
    : m_tree(tree),
      m_pricer(pricer)
{
}

void
EdgeCounts::CountAll(double drain)
{
    m_pricer.SetDrain(drain);
    m_edges = {};
    m_edges.Grow(m_tree.GetSize());
    m_stale.assign(m_tree.GetSize(), false);
    m_totals = {};
    for (const int v : m_tree.GetUpwardOrder())
    {
        Update(v);
        m_stale[m_tree[v].parent] = false;
    }
    m_marked.clear();
    Commit();
}

Leg
EdgeCounts::GetLeg(int v, const Inflow& inflow) const
{
    const int parent = m_tree[v].parent;
    return {m_tree[v].position,
            m_tree[parent].position,
            inflow.hosted,
            inflow.leaf,
            m_tree.IsSink(parent)};
}

void
EdgeCounts::Mark(int v)
{
    if (v != NO_VERTEX && !m_stale[v])
    {
        m_stale[v] = true;
        m_marked.push_back(v);
    }
}

void
EdgeCounts::Update(int v)
{
    Count count;
    if (m_tree.HasEdge(v))
    {
        count.inflow.hosted = m_tree.IsSource(v);
        count.inflow.weight = count.inflow.hosted ? m_pricer.GetHostWeight(v) : 1;
        for (const int child : m_tree[v].children)
        {
            if (child != NO_VERTEX)
            {
                NS_ASSERT_MSG(!m_stale[child], "an edge is priced before one that feeds it");
                count.inflow.Add(m_edges[child].inflow, m_edges[child].price);
            }
        }
        count.price = m_pricer.GetPrice(
            m_pricer.GetReach(m_tree[v].flow, count.inflow.load, count.inflow.weight),
            GetLeg(v, count.inflow));
        ++m_work;
    }
    m_stale[v] = false;

    Count& old = m_edges.Edit(v);
    m_totals.relays += count.price.relays - old.price.relays;
    m_totals.score += count.price.GetScore(SLACK_WORTH) - old.price.GetScore(SLACK_WORTH);
    m_totals.infeasible += (count.price.excess > 0 ? 1 : 0) - (old.price.excess > 0 ? 1 : 0);
    if (count.price.load != old.price.load || count.price.relays == 0 || old.price.relays == 0)
    {
        Mark(m_tree[v].parent);
    }
    old = count;
}

void
EdgeCounts::Recount()
{
    m_edges.Grow(m_tree.GetSize());
    m_stale.resize(m_edges.GetSize(), false);
    for (const auto& [v, old] : m_tree.GetEdits())
    {
        if (m_tree.HasChanged(v, old) || (m_tree.HasEdge(v) && m_tree[v].length != old.length))
        {
            Mark(v);
        }
        if (m_tree.HasEdge(v) && m_tree[v].position != old.position)
        {
            Mark(m_tree[v].children[0]);
            Mark(m_tree[v].children[1]);
        }
    }
    while (!m_marked.empty())
    {
        const int v = m_marked.back();
        const auto& children = m_tree[v].children;
        const auto staleChild = std::find_if(children.begin(), children.end(), [this](int child) {
            return child != NO_VERTEX && m_stale[child];
        });
        if (m_stale[v] && m_tree.HasEdge(v) && staleChild != children.end())
        {
            m_marked.push_back(*staleChild);
            continue;
        }
        m_marked.pop_back();
        if (m_stale[v])
        {
            Update(v);
        }
    }
}

void
EdgeCounts::Commit()
{
    NS_ASSERT_MSG(m_marked.empty() && m_totals.infeasible >= 0, "the counts are out of step");
    m_edges.Commit();
    m_committed = m_totals;
}

void
EdgeCounts::Rollback()
{
    m_edges.Rollback();
    m_totals = m_committed;
}

const Price&
EdgeCounts::GetPrice(int v) const
{
    return m_edges[v].price;
}

const Inflow&
EdgeCounts::GetInflow(int v) const
{
    return m_edges[v].inflow;
}

double
EdgeCounts::GetRelays() const
{
    return m_totals.relays;
}

double
EdgeCounts::GetScore() const
{
    return m_totals.score + m_tree.GetPenalty();
}

bool
EdgeCounts::IsFeasible() const
{
    return m_totals.infeasible == 0;
}

uint64_t
EdgeCounts::GetWork() const
{
    return m_work;
}

std::vector<Chain>
EdgeCounts::Lay() const
{
    std::vector<Chain> chains(m_tree.GetSize());
    for (const int v : m_tree.GetUpwardOrder())
    {
        const Inflow& inflow = m_edges[v].inflow;
        chains[v] = {m_tree[v].parent,
                     m_pricer.Lay(m_pricer.GetReach(m_tree[v].flow, inflow.load, inflow.weight),
                                  GetLeg(v, inflow))};
    }
    return chains;
}

} // namespace ns3::relay
