// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chance.h"

#include "relay-point-index.h"
#include "relay-route-order.h"
#include "relay-survey.h"

#include <algorithm>
#include <bitset>
#include <numeric>
#include <random>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr int BATCH_BITS = 9;
constexpr size_t BATCH = 1 << BATCH_BITS; //!< Draws that are followed at once, a bit each
constexpr double MOST_BATCHES = 512;
constexpr double FEWEST_BATCHES = 64;
constexpr double LINK_BATCHES = 1e5; //!< Batches times links, between those limits

using Draws = std::bitset<BATCH>;

/// Draws which links fail. Each gets just its share of failures, which leaves less to luck.
class Failures
{
  public:
    Failures(const std::vector<double>& outages, uint64_t seed)
        : m_engine(seed)
    {
        for (const double outage : outages)
        {
            // So many picks, of which some coincide, hit that share of the draws.
            m_picks.push_back(-std::log1p(-std::min(outage, 1 - 1e-4)) / -std::log1p(-1.0 / BATCH));
            m_due.push_back(0x1p-64 * m_engine());
        }
    }

    /// @return the draws of the next batch in which a link works
    Draws Draw(size_t link)
    {
        Draws works = ~Draws();
        for (m_due[link] += m_picks[link]; m_due[link] >= 1; --m_due[link])
        {
            m_bits = m_bits < BATCH ? m_engine() >> 1 | uint64_t{1} << 63 : m_bits;
            works[m_bits % BATCH] = false;
            m_bits >>= BATCH_BITS;
        }
        return works;
    }

  private:
    std::mt19937_64 m_engine;
    uint64_t m_bits{0}; //!< Those of its last number that are left, below a leading one
    std::vector<double> m_picks;
    std::vector<double> m_due;
};

/// @return the spans, those of each relay after those of its next hop
std::vector<uint32_t>
SortFromSinks(const Deployment& deployment, const std::vector<Span>& spans)
{
    std::vector<uint32_t> ranks(deployment.relays.size());
    uint32_t rank = 0;
    for (const uint32_t relay : OrderFromSinks(deployment))
    {
        ranks[relay] = rank++;
    }
    std::vector<uint32_t> order(spans.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
        return ranks[spans[a].from] < ranks[spans[b].from];
    });
    return order;
}

/// @param share of the usual number of draws
/// @return the share of draws in which every host reaches a sink
double
Sample(const Deployment& deployment,
       const std::vector<Span>& spans,
       const std::vector<uint32_t>& groups,
       const std::vector<double>& outages,
       double share,
       uint64_t seed)
{
    // Of links that share a scatter, one fails whenever a stronger one does, and at times alone.
    std::vector<uint32_t> byOutage(spans.size());
    std::iota(byOutage.begin(), byOutage.end(), 0);
    std::stable_sort(byOutage.begin(), byOutage.end(), [&](uint32_t a, uint32_t b) {
        return std::pair(groups[a], outages[a]) < std::pair(groups[b], outages[b]);
    });
    const auto follows = [&](size_t i) {
        return i > 0 && groups[byOutage[i - 1]] == groups[byOutage[i]];
    };
    std::vector<double> alone;
    for (size_t i = 0; i < spans.size(); ++i)
    {
        const double before = follows(i) ? outages[byOutage[i - 1]] : 0;
        alone.push_back(before < 1 ? (outages[byOutage[i]] - before) / (1 - before) : 0);
    }
    Failures failures(alone, seed);
    const std::vector<uint32_t> order = SortFromSinks(deployment, spans);
    const int batches = std::ceil(
        share * std::floor(std::clamp(LINK_BATCHES / spans.size(), FEWEST_BATCHES, MOST_BATCHES)));
    std::vector<Draws> works(spans.size());
    std::vector<Draws> reaches;
    double successes = 0;
    for (int batch = 0; batch < batches; ++batch)
    {
        for (size_t i = 0; i < spans.size(); ++i)
        {
            works[byOutage[i]] =
                failures.Draw(i) & (follows(i) ? works[byOutage[i - 1]] : ~Draws());
        }
        reaches.assign(deployment.relays.size(), Draws());
        // A backup may be further from the sink than its relay, so one pass may not do.
        for (bool isGrowing = true; std::exchange(isGrowing, false);)
        {
            for (const uint32_t i : order)
            {
                const Hop to = spans[i].to;
                Draws& own = reaches[spans[i].from];
                const Draws more = own | (to.toSink ? works[i] : works[i] & reaches[to.index]);
                isGrowing = isGrowing || more != own;
                own = more;
            }
        }
        Draws all = ~Draws();
        for (const uint32_t host : deployment.hosts)
        {
            all &= reaches[host];
        }
        successes += all.count();
    }
    return successes / (batches * BATCH);
}

} // namespace

bool
IsMeasured(const Deployment& deployment, const RadioProfile& radio, const Span& span)
{
    return IsMeasured(radio,
                      deployment.relays[span.from].position,
                      GetPosition(deployment, span.to));
}

double
GetOutage(const Deployment& deployment, const RadioProfile& radio, const Span& span)
{
    return GetScatter(radio, IsMeasured(deployment, radio, span)).GetOutage(GetMargin(radio, span));
}

double
GetPathDistance(const Site& site, const Vector& a, const Vector& b)
{
    return CalculateDistance(a, {b.x, b.y, site.terrain ? a.z : b.z});
}

std::vector<uint32_t>
GroupByPath(const Deployment& deployment, const std::vector<Span>& spans)
{
    const Site& site = deployment.site;
    std::vector<std::pair<Vector, Vector>> ends;
    std::vector<Vector> middles;
    for (const Span& span : spans)
    {
        const auto [a, b] = ends.emplace_back(deployment.relays[span.from].position,
                                              GetPosition(deployment, span.to));
        middles.emplace_back((a.x + b.x) / 2, (a.y + b.y) / 2, site.terrain ? 0 : (a.z + b.z) / 2);
    }
    const PointIndex index(middles);
    std::vector<uint32_t> groups;
    for (uint32_t i = 0; i < spans.size(); ++i)
    {
        const double length = GetPathDistance(site, ends[i].first, ends[i].second);
        const auto isTwin = [&](int other) {
            const auto& [a, b] = ends[other];
            const double most = SAME_PATH * std::min(length, GetPathDistance(site, a, b));
            const auto areNear = [&](const Vector& one, const Vector& two) {
                return GetPathDistance(site, ends[i].first, one) <= most &&
                       GetPathDistance(site, ends[i].second, two) <= most;
            };
            return areNear(a, b) || areNear(b, a);
        };
        const std::vector<int> near = index.FindWithin(middles[i], SAME_PATH * length);
        const auto earlier = std::lower_bound(near.begin(), near.end(), static_cast<int>(i));
        const auto twin = std::find_if(near.begin(), earlier, isTwin);
        groups.push_back(twin == earlier ? i : groups[*twin]);
    }
    return groups;
}

double
GetChance(const Deployment& deployment, const RadioProfile& radio, double excess)
{
    // A source cannot do without the links up to the first relay on its way that has a backup.
    std::vector<bool> isNeeded(deployment.relays.size(), false);
    bool meetsBackup = false;
    for (const uint32_t host : deployment.hosts)
    {
        Hop at{false, host};
        for (; !at.toSink && !isNeeded[at.index] && !deployment.relays[at.index].backup;
             at = deployment.relays[at.index].next)
        {
            isNeeded[at.index] = true;
        }
        meetsBackup = meetsBackup || (!at.toSink && !isNeeded[at.index]);
    }
    const std::vector<Span> spans = ListSpans(deployment, radio);
    const std::vector<uint32_t> groups = GroupByPath(deployment, spans);
    std::vector<std::pair<double, bool>> links; // Their margins, and whether they were measured
    links.reserve(spans.size());
    for (const Span& span : spans)
    {
        links.emplace_back(GetMargin(radio, span) - excess, IsMeasured(deployment, radio, span));
    }
    const auto getChanceIn = [&](const World& world, uint64_t seed) {
        std::vector<double> outages;
        std::vector<double> fatal(spans.size(), 0); // By group: the outage of its weakest such link
        for (size_t i = 0; i < spans.size(); ++i)
        {
            const auto [margin, isMeasured] = links[i];
            outages.push_back(isMeasured
                                  ? Scatter{TIME_SCATTER}.GetOutage(margin)
                                  : Scatter{world.shadowing}.GetOutage(margin - world.excess));
            fatal[groups[i]] = std::max(fatal[groups[i]], isNeeded[spans[i].from] ? outages[i] : 0);
        }
        double chance = 1;
        for (const double outage : fatal)
        {
            chance *= 1 - outage;
        }
        if (!meetsBackup || chance == 0)
        {
            return chance;
        }
        for (size_t i = 0; i < spans.size(); ++i)
        {
            // Given that those work
            outages[i] = std::max(0.0, outages[i] - fatal[groups[i]]) / (1 - fatal[groups[i]]);
        }
        return chance * Sample(deployment, spans, groups, outages, world.weight, seed);
    };
    double chance = 0;
    uint64_t seed = 0;
    for (const World& world :
         radio.survey ? radio.survey->GetWorlds() : std::vector{World{0, radio.shadowing}})
    {
        chance += world.weight * getChanceIn(world, ++seed);
    }
    return std::min(chance, 1.0);
}

} // namespace ns3::relay
