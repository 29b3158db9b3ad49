// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-junction-placer.h"

#include "relay-ball-overlap.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr size_t BEAM = 4;      //!< Spots kept for each junction
constexpr size_t PROPOSALS = 5; //!< Spots priced for each junction
constexpr int ANY_SPOT = -1;

/// Spots keep this fraction inside a whole number of hops, so that rounding never adds a relay.
constexpr double INSIDE = 1 - 2e-8;

/// The score of an edge of this many relays on open ground.
double
GetScore(const Reach& reach, double relays)
{
    const double excess =
        (relays > 0 ? reach.overload : 0) + (relays > 1 ? reach.chainOverload : 0);
    return Price{relays, 0, excess}.GetScore(0);
}

} // namespace

JunctionPlacer::JunctionPlacer(Tree& tree, const EdgeCounts& counts, SearchRandom& random)
    : m_tree(tree),
      m_counts(counts),
      m_pricer(counts.GetPricer()),
      m_random(random)
{
}

void
JunctionPlacer::Include(int v)
{
    m_slots.resize(std::max<size_t>(m_slots.size(), m_tree.GetSize()));
    if (m_tree.IsJunction(v) && m_tree.HasEdge(v) && !m_slots[v].inWindow)
    {
        m_slots[v].inWindow = true;
        m_slots[v].guide = m_tree[v].position;
        m_window.push_back(v);
    }
}

void
JunctionPlacer::IncludeAround(int v)
{
    if (!m_tree.HasEdge(v))
    {
        return;
    }
    Include(m_tree[v].children[0]);
    Include(m_tree[v].children[1]);
    Include(v);
    Include(m_tree[v].parent);
}

size_t
JunctionPlacer::GetWindowSize() const
{
    return m_window.size();
}

void
JunctionPlacer::ClearWindow()
{
    for (const int v : m_window)
    {
        m_slots[v].inWindow = false;
    }
    m_window.clear();
}

uint64_t
JunctionPlacer::GetWork() const
{
    return m_work;
}

const Point&
JunctionPlacer::GetGuide(int v) const
{
    return m_slots[v].inWindow ? m_slots[v].guide : m_tree[v].position;
}

void
JunctionPlacer::RelaxGuides()
{
    for (int sweep = 0; sweep < 3; ++sweep)
    {
        for (const int v : m_window)
        {
            if (!m_tree.IsBend(v))
            {
                const auto [a, b] = m_tree[v].children;
                m_slots[v].guide = FermatPoint(GetGuide(a),
                                               m_tree[a].weight,
                                               GetGuide(b),
                                               m_tree[b].weight,
                                               GetGuide(m_tree[v].parent),
                                               m_tree[v].weight);
            }
        }
    }
}

void
JunctionPlacer::ShakeGuides()
{
    // By up to a hop along one of its edges, so that trying a window again brings up other spots.
    for (const int v : m_window)
    {
        const int side = m_random.Below(m_tree.IsBend(v) ? 2 : 3);
        const Point way =
            m_tree[side == 0 ? m_tree[v].parent : m_tree[v].children[side - 1]].position -
            m_slots[v].guide;
        m_slots[v].guide += way * m_random.Uniform() / std::max(1.0, m_tree[v].weight * way.norm());
    }
}

void
JunctionPlacer::Place(bool relax, bool shake)
{
    if (relax)
    {
        RelaxGuides();
    }
    if (shake)
    {
        ShakeGuides();
    }
    OrderWindow();
    for (auto v = m_window.rbegin(); v != m_window.rend(); ++v)
    {
        FindSpots(*v);
    }
    for (const int v : m_window)
    {
        TakeChosenSpot(v);
    }
    for (const int v : m_window)
    {
        if (m_tree.IsBend(v) &&
            (m_tree[v].length == 0 || m_tree[m_tree[v].children[0]].length == 0))
        {
            m_tree.RemoveBend(v);
        }
    }
    ClearWindow();
}

void
JunctionPlacer::OrderWindow()
{
    const auto isBelowAnother = [this](int v) { return m_slots[m_tree[v].parent].inWindow; };
    m_window.erase(std::remove_if(m_window.begin(), m_window.end(), isBelowAnother),
                   m_window.end());
    for (size_t i = 0; i < m_window.size(); ++i)
    {
        for (const int child : m_tree[m_window[i]].children)
        {
            if (child != NO_VERTEX && m_slots[child].inWindow)
            {
                m_window.push_back(child);
            }
        }
    }
}

void
JunctionPlacer::TakeChosenSpot(int v)
{
    const Slot& slot = m_slots[v];
    const Spot& chosen = slot.spots[m_slots[m_tree[v].parent].inWindow ? slot.chosen : 0];
    if (chosen.position != m_tree[v].position)
    {
        m_tree.Move(v, chosen.position);
    }
    for (int side = 0; side < (m_tree.IsBend(v) ? 1 : 2); ++side)
    {
        m_slots[m_tree[v].children[side]].chosen = chosen.from[side];
    }
}

void
JunctionPlacer::KeepInPlace(int v)
{
    Spot spot;
    spot.position = m_tree[v].position;
    spot.inflow = m_counts.GetInflow(v);
    spot.reach = m_pricer.GetReach(m_tree[v].flow, spot.inflow.load, spot.inflow.weight);
    m_slots[v].spots.assign(1, spot);
}

void
JunctionPlacer::FindSpots(int v)
{
    const auto [a, b] = m_tree[v].children;
    for (const int child : {a, b})
    {
        if (child != NO_VERTEX && !m_slots[child].inWindow)
        {
            KeepInPlace(child);
        }
    }

    m_proposals.clear();
    for (size_t i = 0; i < m_slots[a].spots.size(); ++i)
    {
        if (b == NO_VERTEX)
        {
            ProposeAlong(v, i);
        }
        // Two spots that both rank low seldom make a good one.
        for (size_t j = 0; b != NO_VERTEX && j < m_slots[b].spots.size() && i + j < BEAM; ++j)
        {
            ProposeMeetings(v, {static_cast<int>(i), static_cast<int>(j)});
        }
    }
    auto& spots = m_slots[v].spots;
    spots.clear();
    for (const Proposal& proposal : m_proposals)
    {
        AddSpot(v, proposal.position, proposal.from);
    }
    if (!m_pricer.GetSpace().IsOpen())
    {
        AddNearbySpots(v);
    }
    const auto byRank = [](const Spot& x, const Spot& y) { return x.rank < y.rank; };
    std::sort(spots.begin(), spots.end(), byRank);
    spots.resize(std::min(spots.size(), BEAM));

    // The present position always stays in the beam, so that placing never makes things worse.
    AddSpot(v, m_tree[v].position, {ANY_SPOT, ANY_SPOT});
    std::rotate(std::upper_bound(spots.begin(), spots.end() - 1, spots.back(), byRank),
                spots.end() - 1,
                spots.end());
}

void
JunctionPlacer::Propose(int v, const Point& position, double cost, std::array<int, 2> from)
{
    const double rank = cost + m_tree[v].weight * Distance(position, GetGuide(m_tree[v].parent));
    auto same = std::find_if(m_proposals.begin(), m_proposals.end(), [&](const Proposal& other) {
        return other.position == position;
    });
    if (position == m_tree[v].position || (same != m_proposals.end() && same->rank <= rank))
    {
        return;
    }
    if (same != m_proposals.end())
    {
        m_proposals.erase(same);
    }
    m_proposals.insert(std::find_if(m_proposals.begin(),
                                    m_proposals.end(),
                                    [rank](const Proposal& other) { return other.rank > rank; }),
                       {position, rank, from});
    m_proposals.resize(std::min(m_proposals.size(), PROPOSALS));
}

void
JunctionPlacer::ProposeMeetings(int v, std::array<int, 2> from)
{
    const Spot& a = m_slots[m_tree[v].children[0]].spots[from[0]];
    const Spot& b = m_slots[m_tree[v].children[1]].spots[from[1]];
    const Point& target = GetGuide(m_tree[v].parent);
    const auto count = [this](const Spot& spot, const Point& to) {
        return std::ceil(m_pricer.CountOnOpenGround(spot.reach, Distance(spot.position, to)));
    };
    const auto cost = [&](double relaysA, double relaysB) {
        return a.cost + GetScore(a.reach, relaysA) + b.cost + GetScore(b.reach, relaysB);
    };
    for (const Point* shared : {&a.position, &b.position, &target})
    {
        Propose(v, *shared, cost(count(a, *shared), count(b, *shared)), from);
    }

    const BallOverlap overlap(a.position, b.position, target);
    const int nearA = std::min(1e9, count(a, m_slots[v].guide));
    const int nearB = std::min(1e9, count(b, m_slots[v].guide));
    for (int relaysA = std::max(1, nearA - 2); relaysA <= nearA + 1; ++relaysA)
    {
        const double radiusA = INSIDE * m_pricer.GetSpan(a.reach, relaysA);
        for (int relaysB = std::max(1, nearB - 2); relaysB <= nearB + 1; ++relaysB)
        {
            const double radiusB = INSIDE * m_pricer.GetSpan(b.reach, relaysB);
            const auto ranks = [&](double remaining) {
                return remaining > 0 && (m_proposals.size() < PROPOSALS ||
                                         cost(relaysA, relaysB) + m_tree[v].weight * remaining <
                                             m_proposals.back().rank);
            };
            if (!ranks(overlap.GetLeastDistance(radiusA, radiusB)))
            {
                continue;
            }
            const auto point = overlap.FindNearest(radiusA, radiusB);
            if (point && ranks(overlap.GetDistanceToTarget(*point)))
            {
                Propose(v, overlap.ToSpace(*point), cost(relaysA, relaysB), from);
            }
        }
    }
    m_work += 10;
}

void
JunctionPlacer::ProposeAlong(int bend, int from)
{
    // A whole number of hops towards the bend, which then cuts the corner that it is there for.
    const Spot& spot = m_slots[m_tree[bend].children[0]].spots[from];
    const Point way = m_tree[bend].position - spot.position;
    const double length = way.norm();
    const double fewer = std::floor(m_pricer.CountOnOpenGround(spot.reach, length));
    for (const double relays : {fewer, fewer + 1})
    {
        if (relays > 0 && length > 0)
        {
            Propose(bend,
                    spot.position + way * (INSIDE * m_pricer.GetSpan(spot.reach, relays) / length),
                    spot.cost + GetScore(spot.reach, relays),
                    {from, 0});
        }
    }
}

void
JunctionPlacer::AddNearbySpots(int v)
{
    // Obstacles spoil the meetings of whole hops, so there the search feels its way.
    const PermittedSpace& space = m_pricer.GetSpace();
    const Point here = m_tree[v].position;
    const double hop = 1 / m_tree[v].weight;
    const Point& neighbour =
        m_random.Chance(0.5)
            ? GetGuide(m_tree[v].parent)
            : m_tree[m_tree[v].children[m_tree.IsBend(v) ? 0 : m_random.Below(2)]].position;
    const auto anyFraction = [this] { return std::pow(0.01, m_random.Uniform()); };
    std::array<Point, 4> positions{here + anyFraction() * (neighbour - here), here, here, here};
    for (size_t i = 1; i < positions.size(); ++i)
    {
        const double size = 2 * hop * anyFraction();
        for (int axis = 0; axis < (i == 1 ? 3 : 2); ++axis)
        {
            positions[i][axis] += size * (2 * m_random.Uniform() - 1);
        }
        positions[i].z() = std::clamp(positions[i].z(),
                                      space.GetLayers().front().low,
                                      space.GetLayers().back().high);
    }
    for (const Point& position : positions)
    {
        ++m_work;
        if (space.Permits(position))
        {
            AddSpot(v, position, {0, 0});
        }
    }
    if (m_tree.IsBend(v))
    {
        AddSpot(v, m_slots[m_tree[v].children[0]].spots.front().position, {0, 0});
    }
}

Price
JunctionPlacer::PriceLeg(const Spot& spot, const Point& to, bool toSink)
{
    m_work += m_pricer.GetSpace().IsOpen() ? 1 : 20;
    return m_pricer.GetPrice(spot.reach,
                             {spot.position, to, spot.inflow.hosted, spot.inflow.leaf, toSink});
}

void
JunctionPlacer::AddSpot(int v, const Point& position, std::array<int, 2> from)
{
    Spot spot;
    spot.position = position;
    for (int side = 0; side < (m_tree.IsBend(v) ? 1 : 2); ++side)
    {
        const auto& below = m_slots[m_tree[v].children[side]].spots;
        const size_t first = from[side] == ANY_SPOT ? 0 : from[side];
        const size_t end = from[side] == ANY_SPOT ? below.size() : first + 1;
        Price bestPrice;
        double best = 0;
        for (size_t i = first; i < end; ++i)
        {
            const Price price = PriceLeg(below[i], position, false);
            const double cost = below[i].cost + price.GetScore(SLACK_WORTH);
            if (i == first || cost < best)
            {
                best = cost;
                bestPrice = price;
                spot.from[side] = i;
            }
        }
        spot.cost += best;
        spot.inflow.Add(below[spot.from[side]].inflow, bestPrice);
    }
    spot.reach = m_pricer.GetReach(m_tree[v].flow, spot.inflow.load, spot.inflow.weight);

    // Slack is worth its full length where the parent can still move to use it.
    const int parent = m_tree[v].parent;
    const bool open = m_pricer.GetSpace().IsOpen();
    const Price onward =
        PriceLeg(spot, open ? GetGuide(parent) : m_tree[parent].position, m_tree.IsSink(parent));
    spot.rank = spot.cost + onward.GetScore(m_slots[parent].inWindow ? 1 : SLACK_WORTH);
    m_slots[v].spots.push_back(spot);
}

} // namespace ns3::relay
