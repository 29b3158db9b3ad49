// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tree-counter.h"

#include "relay-advice.h"
#include "relay-text.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <numeric>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayTreeCounter");

namespace
{

/// Independent runs of the search. The number is fixed, so that threads do not change the plan.
constexpr size_t RUNS = 2;

} // namespace

TreeCounter::TreeCounter(const Problem& problem,
                         const OpenGround& ground,
                         const Tree& start,
                         const PlanOptions& options)
    : m_problem(problem),
      m_options(options),
      m_law(problem, ground),
      m_space(problem.site),
      m_pricer(problem, m_law, m_space),
      m_start(start),
      m_drains{m_pricer, nullptr, 0, 0, options.effort}
{
    double load = 0;
    for (const Source& source : problem.site.sources)
    {
        const Traffic traffic = problem.access.GetTraffic(source.rate);
        m_flows.push_back(m_law.GetFlow(traffic));
        load += problem.access.GetSinkLoad(traffic);
    }
    m_start.SetFlows(m_flows);
    m_sinkLimit = load > 0 ? std::accumulate(m_flows.begin(), m_flows.end(), 0.0) / load : INFINITY;
    m_fixedDrain = FindFixedDrain(m_start, m_pricer);
    if (!m_space.IsOpen())
    {
        m_drains.roadmap = &m_roadmap.emplace(problem.site, m_space, m_law.GetMaxRange());
        m_escapes = m_roadmap->FindEscapes();
        CheckEscapes();
    }
    BoundDrain();
    NS_LOG_INFO("Searching drains from " << m_drains.leastDrain << " to " << m_drains.greatestDrain
                                         << " W");
}

const DrainProblem&
TreeCounter::GetDrains() const
{
    return m_drains;
}

const FixedDrain&
TreeCounter::GetFixedDrain() const
{
    return m_fixedDrain;
}

std::variant<CountedTree, TooFewRelays>
TreeCounter::FindWithin(double budget)
{
    if (auto best = Search(m_drains, m_sinkLimit, false, [&](DrainSearch& search) {
            return search.MinimizeDrain(budget);
        }))
    {
        return std::move(*best);
    }
    // This does not depend on the budget, so the number that it names is sure to do.
    const CountedTree& sparsest = FindSparsest();
    if (sparsest.relays > budget)
    {
        return TooFewRelays{sparsest.relays};
    }
    return *Search(m_drains, INFINITY, false, [&](DrainSearch& search) {
        return search.MinimizeDrainFrom(sparsest, budget);
    });
}

CountedTree
TreeCounter::FindAt(double drain) const
{
    return *Search(m_drains, m_sinkLimit, true, [&](DrainSearch& search) {
        return search.MinimizeRelays(
            std::clamp(drain, m_drains.leastDrain, m_drains.greatestDrain));
    });
}

CountedTree
TreeCounter::Approach(double drain, double relays)
{
    CountedTree start = ConnectPlainly(false);
    if (!start.feasible)
    {
        start = FindSparsest();
    }
    DrainProblem drains = m_drains;
    drains.leastDrain = std::clamp(drain, drains.leastDrain, drains.greatestDrain);
    return *Search(drains, INFINITY, false, [&](DrainSearch& search) {
        return search.MinimizeDrainFrom(start, std::max(relays, start.relays));
    });
}

CountedTree
TreeCounter::ConnectPlainly(bool anneal) const
{
    Tree tree = m_roadmap ? FollowEscapes() : MakeStar(m_problem.site);
    tree.SetFlows(m_flows);
    TaskProgress progress{0};
    return DrainSearch(m_drains, tree, 0, progress).Connect(anneal);
}

const CountedTree&
TreeCounter::FindSparsest()
{
    if (m_sparsest)
    {
        return *m_sparsest;
    }
    CountedTree best = *Search(m_drains, INFINITY, true, [&](DrainSearch& search) {
        return search.MinimizeRelays(m_drains.greatestDrain);
    });
    const CountedTree fallback = ConnectPlainly(!best.feasible);
    if (fallback.feasible && (!best.feasible || fallback.relays < best.relays))
    {
        best = fallback;
    }
    if (!best.feasible)
    {
        throw InputError(DescribeCutOff(best));
    }
    return m_sparsest.emplace(std::move(best));
}

std::optional<CountedTree>
TreeCounter::Search(const DrainProblem& drains,
                    double sinkLimit,
                    bool byRelays,
                    const Run& run) const
{
    std::vector<std::optional<CountedTree>> results(RUNS);
    RunTasks(m_options, "relays", RUNS, [&](size_t task, TaskProgress& progress) {
        DrainSearch search(drains, m_start, task, progress);
        search.LimitSinks(sinkLimit);
        results[task] = run(search);
    });
    const auto rank = [byRelays](const std::optional<CountedTree>& counted) {
        return counted ? std::tuple(counted->feasible ? 0 : 1,
                                    counted->tree.GetPenalty(),
                                    byRelays ? counted->relays : 0,
                                    counted->drain,
                                    counted->relays)
                       : std::tuple(2, 0.0, 0.0, 0.0, 0.0);
    };
    const auto best =
        std::min_element(results.begin(), results.end(), [&](const auto& a, const auto& b) {
            return rank(a) < rank(b);
        });
    NS_LOG_INFO("The annealing of counts finds " << (*best && (*best)->feasible ? "a" : "no")
                                                 << " feasible tree");
    return std::move(*best);
}

void
TreeCounter::BoundDrain()
{
    const double flow = std::accumulate(m_flows.begin(), m_flows.end(), 0.0);
    const double range = m_law.GetMaxRange();
    const auto [send, receive] = m_law.GetUpkeep(range);
    const double busiest =
        2 * ((flow > 0 ? flow : 1) * (m_law.GetSendEnergy(range) + m_law.GetReceiveEnergy(range)) +
             send + receive * m_flows.size());
    m_drains.greatestDrain = busiest;
    for (size_t source = 0; source < m_flows.size(); ++source)
    {
        m_drains.greatestDrain = std::max(m_drains.greatestDrain,
                                          m_pricer.Scale(busiest, m_pricer.GetHostWeight(source)));
    }
    m_drains.leastDrain = std::max(m_fixedDrain.watts, 1e-60 * m_drains.greatestDrain);
}

void
TreeCounter::CheckEscapes() const
{
    const auto worst =
        std::max_element(m_escapes.begin(), m_escapes.end(), [](const Escape& a, const Escape& b) {
            return a.gap < b.gap;
        });
    if (worst->gap > m_law.GetMaxRange())
    {
        const int source = worst - m_escapes.begin();
        const Point& from = m_start[source].position;
        throw InputError(
            "source " + Quote(m_problem.site.sources[source].name) +
            " is cut off: its best way to a sink crosses a gap of " + FormatNumber(worst->gap) +
            " m where no relay may stand, and the maximum range is " +
            FormatNumber(m_law.GetMaxRange()) + " m. " +
            AdviseOnGap(from, m_start[m_start.GetNearestSink(from)].position, worst->gap));
    }
}

std::string
TreeCounter::AdviseOnGap(const Point& from, const Point& to, double gap) const
{
    // To survive, a relay must be able to send past the one at the edge of the gap.
    const double range = gap * (m_problem.requirements.survival ? 2 : 1);
    return relay::AdviseOnGap(m_problem.site, m_problem.radio, from, to, range);
}

double
TreeCounter::GetAttainableDrain() const
{
    double drain = m_fixedDrain.watts;
    for (size_t i = 0; i < m_escapes.size(); ++i)
    {
        const double gap = m_escapes[i].gap;
        drain = std::max(drain,
                         m_problem.site.sources[i].rate *
                             (m_law.GetSendEnergy(gap) + m_law.GetReceiveEnergy(gap)));
    }
    return HEADROOM * drain;
}

double
TreeCounter::GetDrainWithinLimit(const CountedTree& counted) const
{
    EdgeCounts counts(counted.tree, m_pricer);
    double drain = counted.drain;
    do
    {
        drain *= 2;
        counts.CountAll(drain);
    } while (counts.GetRelays() > MAX_RELAYS / 2 && drain < m_drains.greatestDrain);
    return drain;
}

Tree
TreeCounter::FollowEscapes() const
{
    Tree tree(m_problem.site, MakeUnitWeight());
    for (int source = 0; source < tree.GetSourceCount(); ++source)
    {
        std::vector<int> way;
        for (int v = source; tree.IsSource(v) && !tree.HasEdge(v); v = m_escapes[v].via)
        {
            way.push_back(v);
        }
        for (auto v = way.rbegin(); v != way.rend(); ++v)
        {
            tree.Graft(*v, m_escapes[*v].via, tree[m_escapes[*v].via].position);
        }
    }
    tree.Commit();
    return tree;
}

std::string
TreeCounter::DescribeCutOff(const CountedTree& counted) const
{
    EdgeCounts counts(counted.tree, m_pricer);
    counts.CountAll(counted.drain);
    const Tree& tree = counted.tree;
    const std::vector<int> order = tree.GetUpwardOrder();
    int v = *std::find_if(order.begin(), order.end(), [&](int edge) {
        return counts.GetPrice(edge).excess > 0;
    });
    const Point& from = tree[v].position;
    const Point& to = tree[tree[v].parent].position;
    const double gap = m_space.GetWidestGap(from, to);
    while (tree.IsJunction(v))
    {
        v = tree[v].children[0];
    }
    return "source " + Quote(m_problem.site.sources[v].name) + " is cut off" +
           (m_problem.requirements.survival ? " if one relay fails" : "") +
           ": no way was found past a gap of " + FormatNumber(gap) +
           " m where no relay may stand. " + AdviseOnGap(from, to, gap);
}

} // namespace ns3::relay
