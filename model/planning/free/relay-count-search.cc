// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-count-search.h"

namespace ns3::relay
{

namespace
{

/// A move that disturbs more junctions than this is dropped: it is slow to judge, and seldom good.
constexpr size_t LARGEST_WINDOW = 30;

/// Relays that better rounding may plausibly save, on top of what a move saves in the continuum.
constexpr double ROUNDING_GAIN = 1.5;

/// Attachments within about this many relays of the cheapest all get their turn.
constexpr double NOISE = 3;

} // namespace

CountSearch::CountSearch(const Tree& tree,
                         const ChainPricer& pricer,
                         const Roadmap* roadmap,
                         SearchRandom& random)
    : m_tree(tree),
      m_counts(m_tree, pricer),
      m_roadmap(roadmap),
      m_random(random),
      m_regrafter(m_tree, random),
      m_placer(m_tree, m_counts, random)
{
}

void
CountSearch::Reset(const Tree& tree, double drain)
{
    m_tree = tree;
    m_counts.CountAll(drain);
    m_tree.SetWeight(m_counts.GetPricer().MakeWeight());
    m_infeasible.clear();
}

void
CountSearch::EndMove(bool keep)
{
    if (keep)
    {
        m_tree.Commit();
        m_counts.Commit();
    }
    else
    {
        m_tree.Rollback();
        m_counts.Rollback();
    }
}

const EdgeCounts&
CountSearch::GetCounts() const
{
    return m_counts;
}

const Tree&
CountSearch::GetTree() const
{
    return m_tree;
}

bool
CountSearch::Fits(double relays) const
{
    return m_counts.IsFeasible() && m_counts.GetRelays() <= relays;
}

double
CountSearch::GetWork() const
{
    return m_placer.GetWork() + m_counts.GetWork() * (m_roadmap ? 20 : 3) +
           m_regrafter.GetWork() / 2.0 + m_routingWork;
}

double
CountSearch::GetHop(int vertex) const
{
    return m_counts.GetPricer().GetReach(m_tree[vertex].flow, 0, 1).steady;
}

void
CountSearch::RouteIfBlocked(int vertex)
{
    const PermittedSpace& space = m_counts.GetPricer().GetSpace();
    const double hop = GetHop(vertex);
    if (space.GetWidestGap(m_tree[vertex].position, m_tree[m_tree[vertex].parent].position) > hop)
    {
        Route(vertex, hop);
    }
}

void
CountSearch::Route(int vertex, double hop)
{
    const int end = m_tree[vertex].parent;
    for (const Point& bend :
         m_roadmap->FindRoute(m_tree[vertex].position, m_tree[end].position, hop, m_routingWork))
    {
        vertex = m_tree.AddBend(vertex, bend);
    }
    m_routingWork += 500;
}

void
CountSearch::RouteAll()
{
    if (!m_roadmap)
    {
        return;
    }
    for (const int v : m_tree.GetUpwardOrder())
    {
        if (!m_counts.GetInflow(v).hosted)
        {
            m_tree.Move(v, m_roadmap->FindNearestPermitted(m_tree[v].position));
        }
    }
    for (const int v : m_tree.GetUpwardOrder())
    {
        RouteIfBlocked(v);
    }
    m_counts.Recount();
    EndMove(true);
}

void
CountSearch::PlaceAll(bool relax)
{
    for (int v = m_tree.GetTerminalCount(); v < m_tree.GetSize(); ++v)
    {
        m_placer.Include(v);
    }
    const double before = m_counts.GetScore();
    m_placer.Place(relax, false);
    m_counts.Recount();
    EndMove(m_counts.GetScore() <= before);
}

int
CountSearch::PickVertex()
{
    // An infeasible edge stands between the search and any plan, so it gets half the attention.
    if (m_counts.IsFeasible() || m_random.Chance(0.5))
    {
        return m_regrafter.PickVertex();
    }
    const auto isInfeasible = [this](int v) {
        return m_tree.HasEdge(v) && m_counts.GetPrice(v).excess > 0;
    };
    while (true)
    {
        if (m_infeasible.empty())
        {
            for (int v = 0; v < m_tree.GetSize(); ++v)
            {
                if (isInfeasible(v))
                {
                    m_infeasible.push_back(v);
                }
            }
        }
        const int index = m_random.Below(m_infeasible.size());
        int v = m_infeasible[index];
        if (isInfeasible(v))
        {
            // Too much flow is mended further down.
            while (m_tree.IsJunction(v) && m_random.Chance(0.7))
            {
                v = m_tree[v].children[m_tree.IsBend(v) ? 0 : m_random.Below(2)];
            }
            return v;
        }
        m_infeasible[index] = m_infeasible.back();
        m_infeasible.pop_back();
    }
}

bool
CountSearch::Regraft(int vertex, double allowance, double temperature)
{
    const double limit = m_tree.GetCost() + allowance;
    const Cut cut = m_regrafter.CutAt(vertex, m_roadmap != nullptr);
    // Straight lines say little where edges may be blocked, so there the choice is wider.
    const double spread = m_roadmap && m_random.Chance(0.5)
                              ? 1 + m_tree[cut.subtree].weight * m_tree[cut.stump].length
                              : 0;
    const Attachment attachment = m_regrafter.FindAttachment(cut, NOISE + temperature + spread);
    if (attachment.target == NO_VERTEX || m_tree.GetCost() + 0.9 * attachment.cost > limit)
    {
        return false;
    }
    if (!m_roadmap || m_tree.IsSink(attachment.target))
    {
        m_tree.Graft(cut.subtree, attachment.target, attachment.position);
    }
    else
    {
        // Try the edge's ends too, since it is known to be passable as it is.
        const Vertex& below = m_tree[attachment.target];
        const double choice = m_random.Uniform();
        const Point junction =
            choice < 0.5 ? m_roadmap->FindNearestPermitted(attachment.position)
                         : (choice < 0.75 ? below.position : m_tree[below.parent].position);
        m_tree.Graft(cut.subtree, attachment.target, junction);
        m_routingWork += 100;
    }
    if (m_roadmap)
    {
        RouteIfBlocked(cut.subtree);
    }
    return m_tree.GetCost() < limit || !m_roadmap;
}

void
CountSearch::Reroute(int vertex)
{
    while (m_tree.IsBend(m_tree[vertex].parent) && m_random.Chance(0.9))
    {
        m_tree.RemoveBend(m_tree[vertex].parent);
    }
    // A route for a shorter hop goes round more and jumps less, and may take fewer relays.
    Route(vertex, GetHop(vertex) * (m_random.Chance(0.5) ? 1 : m_random.Uniform()));
}

void
CountSearch::AddBend(int vertex)
{
    const Point from = m_tree[vertex].position;
    const Point way = m_tree[m_tree[vertex].parent].position - from;
    m_tree.AddBend(vertex, m_roadmap->FindNearestPermitted(from + m_random.Uniform() * way));
    m_routingWork += 100;
}

void
CountSearch::Step(double temperature)
{
    const int vertex = PickVertex();
    const double threshold = m_random.Exponential(temperature);
    const double limit = m_counts.GetScore() + threshold;
    const double choice = m_random.Uniform();
    bool worthPlacing = true;
    if (choice < (m_roadmap ? 0.2 : 0.1))
    {
        m_placer.IncludeAround(vertex);
    }
    else if (m_roadmap && choice < 0.3)
    {
        choice < 0.24 ? Reroute(vertex) : AddBend(vertex);
    }
    else
    {
        // The continuous cost screens moves, unless feasibility is at stake.
        const Price& price = m_counts.GetPrice(vertex);
        const double waste =
            std::max(0.0, price.relays - m_tree[vertex].weight * m_tree[vertex].length - 1);
        const bool unscreened = !m_counts.IsFeasible() && m_random.Chance(0.3);
        worthPlacing =
            Regraft(vertex, unscreened ? 1e9 : threshold + ROUNDING_GAIN + waste, temperature);
    }

    bool accepted = false;
    if (worthPlacing)
    {
        for (const auto& [v, old] : m_tree.GetEdits())
        {
            if (m_tree.HasChanged(v, old))
            {
                m_placer.IncludeAround(v);
            }
        }
        if (m_placer.GetWindowSize() <= LARGEST_WINDOW || !m_counts.IsFeasible())
        {
            const bool relax = !m_roadmap || m_random.Chance(0.5);
            m_placer.Place(relax, m_random.Chance(0.5));
            m_counts.Recount();
            accepted = m_counts.GetScore() <= limit;
        }
        m_placer.ClearWindow();
    }
    EndMove(accepted);
}

} // namespace ns3::relay
