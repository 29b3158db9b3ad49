// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sparsest-tree.h"

#include "relay-link-budget.h"
#include "relay-place-refiner.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySparsestTree");

namespace
{

// Work is counted in steps that take about a nanosecond, so that a plan never depends on the clock.
constexpr double WHOLE_WORK = 2e10; //!< For joining all sources at once, at worst
constexpr double STEP_WORK = 3e7;   //!< For one part of a tree, at worst
constexpr double RELAY_WORK = 3e8;  //!< For each further relay, in each stage
constexpr double MOST_STAGE_WORK = 4e10;
constexpr int TRIES_A_LINK = 8;         //!< Without any gain, after which a stage ends
constexpr size_t TYPICAL_PLACES = 3000; //!< Near a part of a tree
constexpr int REFINING_STEPS = 400;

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
     double range,
     const PlanOptions& options)
{
    const size_t groups = connector.GroupTerminals().size();
    if (groups <= CountJoinableGroups(graph.GetSize(), options.effort * WHOLE_WORK))
    {
        tree = connector.Rejoin(tree, 0, groups, range, 1).value_or(tree);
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
                connector.Rejoin(tree, random.Below(tree.size()), CountStepGroups(graph), range, 0))
        {
            fruitless = other->size() < tree.size() ? 0 : fruitless;
            tree = std::move(*other);
        }
    }
}

/// Move the relays at and next to links that are too long. @return their tree, if that mends all
std::optional<GraphTree>
Mend(const GraphTree& tree,
     const Site& site,
     LinkGraph& graph,
     const Connector& connector,
     PlaceRefiner& refiner,
     double range)
{
    std::set<uint32_t> near;
    for (int ring = 0; ring < 3; ++ring)
    {
        const std::set<uint32_t> within = near;
        for (const auto& [from, to, length] : tree)
        {
            if (length > range || within.count(from) > 0 || within.count(to) > 0)
            {
                near.insert({from, to});
            }
        }
    }
    std::vector<uint32_t> movable;
    for (uint32_t i = 0; i < tree.size(); ++i)
    {
        if (tree[i].from >= graph.GetTerminals() && near.count(tree[i].from) > 0)
        {
            movable.push_back(i);
        }
    }
    Deployment moved = ToDeployment(site, graph, tree);
    refiner.Refine(moved, movable, Aim::MARGIN, 0, REFINING_STEPS);
    for (const Relay& relay : moved.relays)
    {
        if (graph.Measure(relay.position, GetPosition(moved, relay.next), range) >
            range * (1 - 1e-7))
        {
            return std::nullopt;
        }
    }
    std::vector<uint32_t> relays;
    for (uint32_t i = 0; i < tree.size(); ++i)
    {
        const Relay& relay = moved.relays[i];
        if (tree[i].from >= graph.GetTerminals())
        {
            relays.push_back(near.count(tree[i].from) > 0
                                 ? graph.Add({"", relay.position, relay.antennaHeight})
                                 : tree[i].from);
        }
    }
    return connector.SpanRelays(relays);
}

/// Save relays by links that fall a little short on the grid, and work from places beside it.
void
ThinOffGrid(GraphTree& tree,
            const Site& site,
            LinkGraph& graph,
            Connector& connector,
            const GroundPlaces& ground,
            const RadioProfile& radio,
            const PlanOptions& options)
{
    const LoadModel model(radio, LoadModelKind::PAPER);
    PlaceRefiner refiner(graph, ground, model);
    SearchRandom random(304);
    const Stage stage("places", 2 * CountFurtherRelays(graph, tree), options, [&] {
        return connector.GetWork() + refiner.GetWork();
    });
    for (size_t fruitless = 0; fruitless < TRIES_A_LINK * tree.size() && stage.HasWorkLeft();
         ++fruitless)
    {
        const double longest = AddLoss(radio.maxRange, MOST_SHORTFALL * random.Uniform(), radio);
        const auto fewer =
            connector.Rejoin(tree, random.Below(tree.size()), CountStepGroups(graph), longest, 1);
        if (const auto mended = fewer
                                    ? Mend(*fewer, site, graph, connector, refiner, radio.maxRange)
                                    : std::nullopt)
        {
            tree = *mended;
            fruitless = 0;
        }
        else
        {
            tree = connector
                       .Rejoin(tree,
                               random.Below(tree.size()),
                               CountStepGroups(graph),
                               radio.maxRange,
                               0)
                       .value_or(tree);
        }
    }
}

} // namespace

GraphTree
StrengthenTree(GraphTree tree,
               const LinkGraph& graph,
               const RadioProfile& radio,
               const PlanOptions& options)
{
    constexpr double BOLDEST = 4; // dB that a step tries to gain
    constexpr double SLIGHTEST = 0.02;
    constexpr int LAST_TRIES = 6;
    Connector connector(graph, radio.maxRange);
    const Stage stage("margins", CountFurtherRelays(graph, tree), options, [&] {
        return connector.GetWork();
    });
    double gain = BOLDEST;
    for (int failures = 0; failures < LAST_TRIES && stage.HasWorkLeft();)
    {
        const auto weakest =
            std::max_element(tree.begin(), tree.end(), [](const TreeLink& a, const TreeLink& b) {
                return a.length < b.length;
            });
        // The last tries are for any gain at all, and take more of the tree away.
        const bool isLast = gain < SLIGHTEST;
        const double longest = isLast ? std::nextafter(weakest->length, -1.0F)
                                      : AddLoss(weakest->length, -gain, radio);
        auto other = longest < weakest->length
                         ? connector.Rejoin(tree,
                                            weakest - tree.begin(),
                                            CountStepGroups(graph) + failures / 2,
                                            longest,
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
    NS_LOG_INFO("The longest link of " << tree.size() << " is " << GetLongestLink(tree) << " m");
    return tree;
}

GraphTree
FindSparsestTree(const Site& site,
                 LinkGraph& graph,
                 const GroundPlaces* ground,
                 const RadioProfile& radio,
                 const PlanOptions& options)
{
    Connector connector(graph, radio.maxRange);
    GraphTree tree = connector.ConnectGreedily();
    NS_LOG_INFO("Joining the nearest source each time takes " << tree.size() << " relays");
    Thin(tree, graph, connector, radio.maxRange, options);
    NS_LOG_INFO("Rejoined, it takes " << tree.size());
    if (ground && CountFurtherRelays(graph, tree) > 0)
    {
        ThinOffGrid(tree, site, graph, connector, *ground, radio, options);
        NS_LOG_INFO("Off the grid, it takes " << tree.size());
    }
    return StrengthenTree(std::move(tree), graph, radio, options);
}

} // namespace ns3::relay
