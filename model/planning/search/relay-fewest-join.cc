// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-fewest-join.h"

#include "ns3/assert.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <unordered_map>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr double MOST_BYTES = 256 << 20;

/**
 * Rows of bits, of which only the words that are not zero are kept. Neighbours mostly have numbers
 * that are close, so a table of them then fits the processor's cache.
 */
class BitRows
{
  public:
    /// @param words the most that all rows will have, so that none is ever copied
    explicit BitRows(size_t words)
    {
        m_bits.reserve(words);
        m_columns.reserve(words);
    }

    void Append(const std::vector<uint64_t>& row)
    {
        for (size_t word = 0; word < row.size(); ++word)
        {
            if (row[word] != 0)
            {
                m_bits.push_back(row[word]);
                m_columns.push_back(word);
            }
        }
        m_starts.push_back(m_bits.size());
    }

    /// Set a row's bits in another.
    void AddTo(std::vector<uint64_t>& other, size_t row) const
    {
        for (uint32_t i = m_starts[row]; i < m_starts[row + 1]; ++i)
        {
            other[m_columns[i]] |= m_bits[i];
        }
    }

  private:
    std::vector<uint64_t> m_bits;
    std::vector<uint32_t> m_columns;   //!< Of each of those words
    std::vector<uint32_t> m_starts{0}; //!< Of each row among them
};

/// The problem on a table of bits. Its vertices are the groups, and then the places.
template <typename Count>
class Joiner
{
  public:
    Joiner(const JoinProblem& problem, size_t required, SearchRandom& random, double& work)
        : m_problem(problem),
          m_groups(problem.groups.size()),
          m_root(required - 1),
          m_size(m_groups + problem.places.size()),
          m_words((m_size + 63) / 64),
          m_most(std::min<uint32_t>(problem.most, FAR - 5)),
          m_rows(m_size * m_words),
          m_random(random),
          m_work(work)
    {
        FillRows();
    }

    std::optional<std::vector<uint32_t>> Solve()
    {
        m_fromRoot.assign(m_size, FAR);
        m_fromRoot[m_root] = 0;
        Spread(m_fromRoot.data(), nullptr);
        const size_t all = (size_t{1} << m_root) - 1;
        m_counts.assign((all + 1) * m_size, FAR);
        for (size_t group = 0; group < m_root; ++group)
        {
            Count* counts = GetCounts(size_t{1} << group);
            counts[group] = 0;
            Spread(counts, m_fromRoot.data());
        }
        std::vector<Count> toGo(m_size);
        for (size_t set = 3; set <= all; ++set)
        {
            if ((set & (set - 1)) != 0)
            {
                Merge(set);
                BoundTheRest(set, toGo);
                Spread(GetCounts(set), toGo.data());
            }
        }
        if (GetCounts(all)[m_root] > m_most)
        {
            return std::nullopt;
        }
        std::vector<uint32_t> chosen;
        Trace(all, m_root, chosen);
        std::sort(chosen.begin(), chosen.end());
        chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
        return chosen;
    }

  private:
    /// More than any count, and twice it still fits
    static constexpr Count FAR = std::numeric_limits<Count>::max() / 2 - 2;

    /// How a tree goes on from a vertex.
    struct Choice
    {
        double cost{INFINITY};
        size_t half{0};      //!< If it branches there, one of the two sets
        size_t neighbour{0}; //!< Otherwise
    };

    /// For each vertex, the fewest relays other than itself that join it to a set of groups.
    Count* GetCounts(size_t set)
    {
        return &m_counts[set * m_size];
    }

    int GetCost(size_t vertex) const
    {
        return m_costs[vertex];
    }

    void FillRows()
    {
        m_vertexOf.assign(m_problem.graph.GetSize(), -1);
        m_costs.assign(m_groups, 0);
        for (size_t i = 0; i < m_problem.places.size(); ++i)
        {
            m_vertexOf[m_problem.places[i]] = m_groups + i;
            m_costs.push_back(m_problem.graph.GetCost(m_problem.places[i]));
        }
        for (size_t group = 0; group < m_groups; ++group)
        {
            for (const uint32_t member : m_problem.groups[group])
            {
                m_vertexOf[member] = group;
            }
        }
        for (size_t vertex = 0; vertex < m_size; ++vertex)
        {
            std::vector<uint64_t> row(m_words, 0);
            ForEachMember(vertex, [&](uint32_t from) {
                for (const LinkGraph::Link& link : m_problem.graph.GetLinks(from))
                {
                    if (const int other = m_vertexOf[link.to];
                        other >= 0 && GetCost(vertex) + GetCost(other) > 0 &&
                        m_problem.limit.Allows(from, link))
                    {
                        row[other / 64] |= uint64_t{1} << other % 64;
                    }
                }
                m_work += 2.0 * (vertex >= m_groups) * m_problem.graph.GetLinks(from).size();
            });
            m_rows.Append(row);
        }
        m_work += m_size * m_words + m_vertexOf.size();
    }

    /// Visit the vertices of the graph for which one of ours stands.
    template <typename Visit>
    void ForEachMember(size_t vertex, const Visit& visit) const
    {
        if (vertex < m_groups)
        {
            std::for_each(m_problem.groups[vertex].begin(), m_problem.groups[vertex].end(), visit);
        }
        else
        {
            visit(m_problem.places[vertex - m_groups]);
        }
    }

    /// Let the trees of two halves of the set meet at each vertex.
    void Merge(size_t set)
    {
        Count* counts = GetCounts(set);
        const size_t size = m_size;
        for (size_t half = (set - 1) & set; half > (set ^ half); half = (half - 1) & set)
        {
            const Count* one = GetCounts(half);
            const Count* other = GetCounts(set ^ half);
            for (size_t vertex = 0; vertex < size; ++vertex)
            {
                counts[vertex] =
                    std::min(counts[vertex], static_cast<Count>(one[vertex] + other[vertex]));
            }
            m_work += size * sizeof(Count) / 16.0;
        }
    }

    /// A tree that has reached a vertex must still get from there to each group outside the set.
    void BoundTheRest(size_t set, std::vector<Count>& toGo)
    {
        toGo = m_fromRoot;
        for (size_t group = 0; group < m_root; ++group)
        {
            if ((set >> group & 1) == 0)
            {
                const Count* counts = GetCounts(size_t{1} << group);
                std::transform(toGo.begin(),
                               toGo.end(),
                               counts,
                               toGo.begin(),
                               [](Count a, Count b) { return std::max(a, b); });
            }
        }
    }

    /// Carry the counts along links, breadth first, but not from where they can lead to no answer.
    void Spread(Count* counts, const Count* toGo)
    {
        const auto isUseful = [&](size_t vertex) {
            return counts[vertex] + GetCost(vertex) + (toGo ? toGo[vertex] : 0) <= m_most;
        };
        // By the count that a vertex passes on
        std::vector<std::vector<uint32_t>> waiting(m_most + 1);
        for (size_t vertex = 0; vertex < m_size; ++vertex)
        {
            if (isUseful(vertex))
            {
                waiting[counts[vertex] + GetCost(vertex)].push_back(vertex);
            }
        }
        std::vector<uint64_t> reached(m_words, 0);
        std::vector<uint64_t> settled(m_words, 0);
        int scans = 0; // Which count only where there are many different costs
        for (int count = 0; count <= m_most; ++count)
        {
            // A group costs nothing, so one that is reached passes the same count on.
            for (; !waiting[count].empty(); ++scans)
            {
                for (const uint32_t vertex : std::exchange(waiting[count], {}))
                {
                    if (counts[vertex] + GetCost(vertex) == count)
                    {
                        m_rows.AddTo(reached, vertex);
                        m_work += m_words / 2.0;
                    }
                }
                for (size_t word = 0; word < m_words; ++word)
                {
                    for (uint64_t fresh = reached[word] & ~settled[word]; fresh != 0;
                         fresh &= fresh - 1)
                    {
                        const size_t vertex = 64 * word + __builtin_ctzll(fresh);
                        if (counts[vertex] > count)
                        {
                            counts[vertex] = count;
                            if (isUseful(vertex))
                            {
                                waiting[count + GetCost(vertex)].push_back(vertex);
                            }
                        }
                    }
                    settled[word] = reached[word];
                }
            }
        }
        m_work += 5.0 * m_size + (sizeof(Count) > 1 ? 5.0 * m_most + 2.0 * scans * m_words : 0);
    }

    /**
     * Of the trees that give a vertex its count, choose that whose links cost least. Only steps
     * that keep to the counts are followed, which are few.
     */
    const Choice& Choose(size_t set, size_t vertex)
    {
        const auto [known, isNew] = m_choices.try_emplace(set * m_size + vertex);
        Choice& best = known->second;
        if (!isNew || (vertex < m_root && set == size_t{1} << vertex))
        {
            best.cost = isNew ? 0 : best.cost;
            return best;
        }
        const Count* counts = GetCounts(set);
        for (size_t half = (set - 1) & set; half > (set ^ half); half = (half - 1) & set)
        {
            m_work += 2;
            if (GetCounts(half)[vertex] + GetCounts(set ^ half)[vertex] == counts[vertex])
            {
                const double cost = Choose(half, vertex).cost + Choose(set ^ half, vertex).cost;
                best = cost < best.cost ? Choice{cost, half, vertex} : best;
            }
        }
        const auto follow = [&](uint32_t from) {
            for (const LinkGraph::Link& link : m_problem.graph.GetLinks(from))
            {
                // Later links lose more, and so cost more.
                const double cost = Power(Power(link.attenuation, 4), 4);
                if (cost >= best.cost)
                {
                    break;
                }
                m_work += 3;
                if (const int other = m_vertexOf[link.to];
                    other >= 0 && static_cast<size_t>(other) != vertex &&
                    counts[other] + GetCost(other) == counts[vertex] &&
                    (vertex >= m_groups || GetCost(other) > 0) &&
                    m_problem.limit.Allows(from, link))
                {
                    m_work += 30;
                    const double whole = cost + Choose(set, other).cost;
                    best = whole < best.cost ? Choice{whole, 0, static_cast<size_t>(other)} : best;
                }
            }
        };
        ForEachMember(vertex, follow);
        NS_ASSERT_MSG(best.cost < INFINITY, "each count comes from a meeting or from a neighbour");
        best.cost += m_problem.noise * m_random.Uniform();
        return best;
    }

    /// Add the places of the chosen tree.
    void Trace(size_t set, size_t vertex, std::vector<uint32_t>& chosen)
    {
        if (vertex >= m_groups)
        {
            chosen.push_back(m_problem.places[vertex - m_groups]);
        }
        if (const Choice choice = Choose(set, vertex); choice.half != 0)
        {
            Trace(choice.half, vertex, chosen);
            Trace(set ^ choice.half, vertex, chosen);
        }
        else if (vertex >= m_root || set != size_t{1} << vertex)
        {
            Trace(set, choice.neighbour, chosen);
        }
    }

    const JoinProblem& m_problem;
    size_t m_groups;
    size_t m_root; //!< The last of the required groups, which is in no set
    size_t m_size;
    size_t m_words; //!< In a row
    int m_most;
    BitRows m_rows;             //!< For each vertex, a bit for each neighbour
    std::vector<Count> m_costs; //!< Of each vertex
    std::vector<Count> m_counts;
    std::vector<Count> m_fromRoot;
    std::vector<int> m_vertexOf; //!< By vertex of the graph; -1 for one that takes no part
    std::unordered_map<size_t, Choice> m_choices; //!< By set and vertex
    SearchRandom& m_random;
    double& m_work;
};

} // namespace

std::optional<std::vector<uint32_t>>
JoinWithFewest(const JoinProblem& problem, size_t required, SearchRandom& random, double& work)
{
    NS_ASSERT(required >= 2 && required <= problem.groups.size());
    // The narrower the counts, the more of them are merged at once.
    return problem.graph.GetUnitCost() == 1
               ? Joiner<uint8_t>(problem, required, random, work).Solve()
               : Joiner<int16_t>(problem, required, random, work).Solve();
}

size_t
CountJoinableGroups(size_t places, double work)
{
    const double size = places + 64.0;
    size_t groups = 2;
    for (;; ++groups)
    {
        const double sets = std::exp2(groups);
        if (sets * size > MOST_BYTES ||
            std::pow(3, groups) * size / 32 + sets * size * (5 + size / 128) > work)
        {
            return groups;
        }
    }
}

} // namespace ns3::relay
