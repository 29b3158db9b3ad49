// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-fewest-join.h"

#include "ns3/assert.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace ns3::relay
{

namespace
{

using Count = uint8_t;
constexpr Count FAR = 125; //!< More than any count, and twice it still fits
constexpr double MOST_BYTES = 256 << 20;

/// The problem on a table of bits. Its vertices are the groups, and then the places.
class Joiner
{
  public:
    Joiner(const JoinProblem& problem, size_t required, SearchRandom& random, double& work)
        : m_problem(problem),
          m_groups(problem.groups.size()),
          m_root(required - 1),
          m_size(m_groups + problem.places.size()),
          m_words((m_size + 63) / 64),
          m_most(std::min(problem.most, MOST_JOINED_RELAYS)),
          m_rows(m_size * m_words, 0),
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
    /// For each vertex, the fewest relays other than itself that join it to a set of groups.
    Count* GetCounts(size_t set)
    {
        return &m_counts[set * m_size];
    }

    int GetCost(size_t vertex) const
    {
        return vertex < m_groups ? 0 : 1;
    }

    void FillRows()
    {
        std::vector<int> vertexOf(m_problem.graph.GetSize(), -1);
        for (size_t i = 0; i < m_problem.places.size(); ++i)
        {
            vertexOf[m_problem.places[i]] = m_groups + i;
        }
        for (size_t group = 0; group < m_groups; ++group)
        {
            for (const uint32_t node : m_problem.groups[group])
            {
                vertexOf[node] = group;
            }
        }
        for (size_t i = 0; i < m_problem.places.size(); ++i)
        {
            const size_t vertex = m_groups + i;
            for (const auto& [to, length] : m_problem.graph.GetLinks(m_problem.places[i]))
            {
                if (length > m_problem.longest)
                {
                    break;
                }
                m_work += 2;
                if (const size_t other = vertexOf[to]; vertexOf[to] >= 0)
                {
                    m_rows[vertex * m_words + other / 64] |= uint64_t{1} << other % 64;
                    if (other < m_groups)
                    {
                        m_rows[other * m_words + vertex / 64] |= uint64_t{1} << vertex % 64;
                    }
                }
            }
        }
        m_work += m_rows.size() + vertexOf.size();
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
            m_work += size / 16.0;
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
        for (int count = 0; count <= m_most; ++count)
        {
            // A group costs nothing, so one that is reached passes the same count on.
            while (!waiting[count].empty())
            {
                for (const uint32_t vertex : std::exchange(waiting[count], {}))
                {
                    const uint64_t* row = &m_rows[vertex * m_words];
                    if (counts[vertex] + GetCost(vertex) == count)
                    {
                        std::transform(reached.begin(),
                                       reached.end(),
                                       row,
                                       reached.begin(),
                                       std::bit_or<>());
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
        m_work += 5.0 * m_size;
    }

    /// Add the places of a tree that gives a vertex its count.
    void Trace(size_t set, size_t vertex, std::vector<uint32_t>& chosen)
    {
        if (vertex >= m_groups)
        {
            chosen.push_back(m_problem.places[vertex - m_groups]);
        }
        if (vertex < m_root && set == size_t{1} << vertex)
        {
            return;
        }
        const Count* counts = GetCounts(set);
        std::vector<size_t> halves;
        for (size_t half = (set - 1) & set; half > (set ^ half); half = (half - 1) & set)
        {
            if (GetCounts(half)[vertex] + GetCounts(set ^ half)[vertex] == counts[vertex])
            {
                halves.push_back(half);
            }
        }
        if (!halves.empty())
        {
            const size_t half = halves[m_random.Below(halves.size())];
            Trace(half, vertex, chosen);
            Trace(set ^ half, vertex, chosen);
            return;
        }
        std::vector<size_t> before;
        for (size_t other = 0; other < m_size; ++other)
        {
            if ((m_rows[vertex * m_words + other / 64] >> other % 64 & 1) != 0 &&
                counts[other] + GetCost(other) == counts[vertex])
            {
                before.push_back(other);
            }
        }
        NS_ASSERT_MSG(!before.empty(), "each count comes from a meeting or from a neighbour");
        Trace(set, before[m_random.Below(before.size())], chosen);
    }

    const JoinProblem& m_problem;
    size_t m_groups;
    size_t m_root; //!< The last of the required groups, which is in no set
    size_t m_size;
    size_t m_words; //!< In a row
    int m_most;
    std::vector<uint64_t> m_rows; //!< For each vertex, a bit for each neighbour
    std::vector<Count> m_counts;
    std::vector<Count> m_fromRoot;
    SearchRandom& m_random;
    double& m_work;
};

} // namespace

std::optional<std::vector<uint32_t>>
JoinWithFewest(const JoinProblem& problem, size_t required, SearchRandom& random, double& work)
{
    NS_ASSERT(required >= 2 && required <= problem.groups.size());
    return Joiner(problem, required, random, work).Solve();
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
