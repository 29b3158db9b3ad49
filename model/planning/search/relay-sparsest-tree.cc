// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sparsest-tree.h"

#include "relay-off-grid.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySparsestTree");

namespace
{

// Work is counted in steps that take about a nanosecond, so that a plan never depends on the clock.
constexpr double WHOLE_WORK = 2e10; //!< For joining all sources at once, at worst
constexpr double STEP_WORK = 3e7;   //!< For one part of a tree, at worst
constexpr double RELAY_WORK = 3e8;  //!< For each further relay, in each stage
constexpr double WIDE_WORK = 2e9;   //!< For a step that takes in much of a tree, or all
constexpr double MOST_STAGE_WORK = 4e10;
constexpr int TRIES_A_LINK = 8;         //!< Without any gain, after which a stage ends
constexpr size_t TYPICAL_PLACES = 3000; //!< Near a part of a tree
constexpr double WIDE_SHARE = 0.05;     //!< Of the steps off the grid, those that are wide
constexpr double NEARBY = 0.15;    //!< Of the range: places so near to one that failed lose slack
constexpr double SLACK_KEPT = 0.7; //!< The share of it that they keep, in dB

/// Spends the work of one stage, and says how much of it is done.
class Stage
{
  public:
    Stage(const char* name,
          size_t relays,
          const PlanOptions& options,
          std::function<double()> getWork)
        : m_name(name),
          m_options(options),
          m_getWork(std::move(getWork)),
          m_start(m_getWork()),
          m_length(options.effort * std::min(MOST_STAGE_WORK, RELAY_WORK * (relays + 5)))
    {
    }

    bool HasWorkLeft() const
    {
        const double done = (m_getWork() - m_start) / m_length;
        if (m_options.progress)
        {
            m_options.progress(m_name, std::min(done, 1.0));
        }
        return done < 1;
    }

  private:
    std::string m_name;
    const PlanOptions& m_options;
    std::function<double()> m_getWork;
    double m_start;
    double m_length;
};

size_t
CountStepGroups(const LinkGraph& graph)
{
    return std::max<size_t>(
        5,
        CountJoinableGroups(std::min<size_t>(graph.GetSize(), TYPICAL_PLACES), STEP_WORK));
}

/// Rejoin one part after another, and take equal trees too, which open other ways.
void
Thin(GraphTree& tree,
     const LinkGraph& graph,
     Connector& connector,
     double wholeWork,
     const PlanOptions& options)
{
    const size_t groups = connector.GroupTerminals().size();
    if (groups <= CountJoinableGroups(graph.GetSize(), options.effort * wholeWork))
    {
        tree = connector.Rejoin(tree, 0, groups, {}, 1).value_or(tree);
        return;
    }
    SearchRandom random(303);
    const Stage stage("relays", CountFurtherRelays(graph, tree), options, [&] {
        return connector.GetWork();
    });
    for (size_t fruitless = 0; fruitless < TRIES_A_LINK * tree.size() && stage.HasWorkLeft();
         ++fruitless)
    {
        if (auto other =
                connector.Rejoin(tree, random.Below(tree.size()), CountStepGroups(graph), {}, 0))
        {
            fruitless = GetCost(graph, *other) < GetCost(graph, tree) ? 0 : fruitless;
            tree = std::move(*other);
        }
    }
}

/**
 * Save relays at places between those of the grid, which is refined only where that may pay.
 *
 * A place of the grid stands for the ground round it, so its links are given some *slack* beyond
 * the budget. A tree with fewer relays is sought with that slack, and its relays are then moved
 * until its links really work. Where they cannot be, the places nearby lose slack, so that other
 * trees come up.
 */
void
ThinOffGrid(GraphTree& tree,
            LinkGraph& graph,
            Connector& connector,
            const GroundPlaces& ground,
            const PlanOptions& options)
{
    SearchRandom random(304);
    double work = 0;
    const Stage stage("places", CountFurtherRelays(graph, tree), options, [&] {
        return connector.GetWork() + graph.GetWork() + work;
    });
    std::vector<float> slack(graph.GetSize(), ToRatio(MOST_SHORTFALL / 2));
    for (uint32_t vertex = 0; vertex < graph.GetSize(); ++vertex)
    {
        slack[vertex] = graph.IsFixed(vertex) ? 1 : slack[vertex];
    }
    const double nearby = NEARBY * graph.GetRange();
    const size_t groups = CountStepGroups(graph);
    const size_t wide =
        std::max(groups, CountJoinableGroups(graph.GetSize(), options.effort * WIDE_WORK));
    const bool isWhole = connector.GroupTerminals().size() <= wide;
    for (size_t fruitless = 0; fruitless < TRIES_A_LINK * tree.size() && stage.HasWorkLeft();
         ++fruitless)
    {
        const size_t link = random.Below(tree.size());
        const bool isWide = isWhole || random.Chance(WIDE_SHARE);
        const auto fewer = connector.Rejoin(tree, link, isWide ? wide : groups, {1, &slack}, 1);
        if (!fewer && isWhole)
        {
            return;
        }
        if (!fewer)
        {
            tree = connector.Rejoin(tree, link, groups, {}, 0).value_or(tree);
            continue;
        }
        const auto [places, stuck] = MendOffGrid(*fewer, graph, ground, random, work);
        for (const uint32_t centre : stuck)
        {
            for (uint32_t vertex = 0; vertex < slack.size() && !graph.IsFixed(centre); ++vertex)
            {
                if (CalculateDistance(graph.GetPlace(vertex).position,
                                      graph.GetPlace(centre).position) <= nearby)
                {
                    slack[vertex] = std::pow(slack[vertex], SLACK_KEPT);
                }
            }
        }
        std::vector<uint32_t> relays;
        relays.reserve(places.size());
        for (const Place& place : places)
        {
            relays.push_back(place.vertex < 0 ? graph.Add(place) : place.vertex);
        }
        slack.resize(graph.GetSize(), 1);
        if (stuck.empty())
        {
            fruitless = 0;
            tree = connector.SpanRelays(relays);
        }
    }
}

} // namespace

GraphTree
StrengthenTree(GraphTree tree, const LinkGraph& graph, const PlanOptions& options)
{
    constexpr double BOLDEST = 4; // dB that a step tries to gain
    constexpr double SLIGHTEST = 0.02;
    constexpr int LAST_TRIES = 6;
    Connector connector(graph);
    const Stage stage("margins", CountFurtherRelays(graph, tree), options, [&] {
        return connector.GetWork();
    });
    double gain = BOLDEST;
    for (int failures = 0; failures < LAST_TRIES && stage.HasWorkLeft();)
    {
        const auto weakest =
            std::max_element(tree.begin(), tree.end(), [](const TreeLink& a, const TreeLink& b) {
                return a.attenuation < b.attenuation;
            });
        // The last tries are for any gain at all, and take more of the tree away.
        const bool isLast = gain < SLIGHTEST;
        const double most = isLast ? std::nextafter(weakest->attenuation, -1.0F)
                                   : weakest->attenuation * ToRatio(-gain);
        auto other = most < weakest->attenuation
                         ? connector.Rejoin(tree,
                                            weakest - tree.begin(),
                                            CountStepGroups(graph) + failures / 2,
                                            {most},
                                            0)
                         : std::nullopt;
        if (other)
        {
            tree = std::move(*other);
            gain = std::clamp(2 * gain, 2 * SLIGHTEST, BOLDEST);
            failures = 0;
        }
        else
        {
            gain /= 4;
            failures += isLast ? 1 : 0;
        }
    }
    return tree;
}

GraphTree
FindSparsestTree(LinkGraph& graph, const GroundPlaces* ground, const PlanOptions& options)
{
    Connector connector(graph);
    GraphTree tree = connector.ConnectGreedily();
    NS_LOG_INFO("Joining the nearest source each time takes " << tree.size() << " relays");
    Thin(tree, graph, connector, ground ? WIDE_WORK : WHOLE_WORK, options);
    NS_LOG_INFO("Rejoined, it takes " << tree.size());
    if (ground && CountFurtherRelays(graph, tree) > 0)
    {
        ThinOffGrid(tree, graph, connector, *ground, options);
        NS_LOG_INFO("Off the grid, it takes " << tree.size());
    }
    return StrengthenTree(std::move(tree), graph, options);
}

} // namespace ns3::relay
