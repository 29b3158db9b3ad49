// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-free-chance-search.h"

#include "relay-edge-counts.h"
#include "relay-margin-search.h"
#include "relay-survey.h"
#include "relay-tree-counter.h"

#include "ns3/relay-error.h"

namespace ns3::relay
{

constexpr double SKETCH_EFFORT = 0.3; //!< Annealing moves each of its relays in any case

FreeChanceSearch::FreeChanceSearch(const Problem& problem,
                                   Search& plain,
                                   const Places& places,
                                   const OpenGround& ground,
                                   const Tree& tree,
                                   const PlanOptions& options)
    : ChanceSearch(problem, plain, places, options),
      m_ground(ground),
      m_tree(tree)
{
}

OpenGround
FreeChanceSearch::KeepMargin(double links) const
{
    const RadioProfile& radio = m_problem.radio;
    const double outage = -std::expm1(std::log(m_chance) / links);
    // The share of its length that a hop keeps, if it is to fail so seldom with a power to spare
    const auto shorten = [&](double most, double spare) {
        const double more =
            Scatter{GetScatter(radio).GetDeviation()}.GetMargin(most) - radio.fadeMargin;
        return Root(std::min(1.0, spare * ToRatio(-more)), m_ground.alpha);
    };
    // Where each relay has the hop after next as a backup, a chain breaks only if three links fail.
    const double each =
        m_problem.requirements.choosesBackups ? std::max(outage, std::cbrt(outage / 2)) : outage;
    const double top = m_problem.access.RoundUpPower(INFINITY);
    OpenGround ground = m_ground;
    ground.reach *= std::max(shorten(outage, 1), shorten(each, 1) / 2);
    ground.range *= std::max(shorten(outage, top), std::min(shorten(each, top), 0.5));
    return ground;
}

double
FreeChanceSearch::CountRelays(double drain) const
{
    const PermittedSpace anywhere({m_problem.site.sources, m_problem.site.sinks, {}, {}, {}});
    double relays = m_problem.site.sources.size();
    // The margin grows slowly with the count, so this settles at once.
    for (int round = 0; round < 3; ++round)
    {
        const HopLaw law(m_problem, KeepMargin(relays));
        const ChainPricer pricer(m_problem, law, anywhere);
        EdgeCounts counts(m_tree, pricer);
        counts.CountAll(drain);
        relays = std::clamp<double>(counts.GetRelays(), 1, MAX_RELAYS);
    }
    return relays;
}

std::optional<Deployment>
FreeChanceSearch::Sketch(std::optional<uint32_t> budget, double lifetime)
{
    const double drain = m_problem.GetTrafficAllowance(lifetime);
    // Survival has its own backups, and with levels a budget's life hangs on the routes alone.
    if (m_problem.requirements.survival || drain <= 0 ||
        (budget && m_problem.access.HasPowerLevels()))
    {
        return std::nullopt;
    }
    try
    {
        const OpenGround ground = KeepMargin(budget ? *budget : CountRelays(drain));
        PlanOptions brief = m_options;
        brief.effort *= SKETCH_EFFORT;
        TreeCounter counter(m_problem, ground, m_tree, brief);
        const auto found = budget ? counter.FindWithin(*budget) : counter.FindAt(drain);
        const auto* counted = std::get_if<CountedTree>(&found);
        if (counted && counted->feasible && counted->relays <= MAX_RELAYS)
        {
            return LayOut(m_problem, *counted, counter.GetDrains().pricer).ToDeployment();
        }
    }
    catch (const InputError&)
    {
        // Some gap between the areas is too wide for that margin.
    }
    return std::nullopt;
}

} // namespace ns3::relay
