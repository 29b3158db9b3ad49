// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-margin-search.h"

#include "relay-evaluator.h"
#include "relay-point-index.h"
#include "relay-rewiring.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayMarginSearch");

namespace
{

/// With power levels, one level on one hop is often worth less than this fraction of a life, and a
/// decibel of margin. So there, lifetimes as close as this count as equal.
constexpr double EQUAL_LIFE = 1e-3;
constexpr double FIRST_STEP = 2e-3; //!< The least shortening of the hops that is worth a search
constexpr double PRECISION = 2e-4;  //!< To which the shortening is found
constexpr double ANNEALING = 0.03;  //!< Of the main search's work, for a tree that does not fit

/// The greatest fraction that any link takes of what its sender could afford to reach.
double
GetTightness(const Deployment& deployment,
             const Evaluation& now,
             const HopLaw& law,
             double mostDrain,
             bool survive)
{
    double tightness = 0;
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        tightness =
            std::max(tightness,
                     law.GetTightness(now.ranges[i], now.flows[i], mostDrain - now.drains[i]));
        if (survive && !relay.next.toSink)
        {
            const Vector& beyond =
                GetPosition(deployment, deployment.relays[relay.next.index].next);
            tightness =
                std::max(tightness, CalculateDistance(relay.position, beyond) / law.GetMaxRange());
        }
    }
    return tightness;
}

/// Spaces a chain's relays equally on a straight line, to its end or else to a sink that is nearer,
/// where that gives its weakest link more.
class ChainEvener
{
  public:
    ChainEvener(Deployment& deployment,
                const ChainPricer& pricer,
                const LoadModel& model,
                double mostDrain)
        : m_deployment(deployment),
          m_law(pricer.GetLaw()),
          m_space(pricer.GetSpace()),
          m_model(model),
          m_now(EvaluateDraft(deployment, model)),
          m_mostDrain(mostDrain),
          m_longestHop(pricer.GetLongestHop())
    {
    }

    void EvenAll()
    {
        // A chain runs from a relay that hosts a source, or where routes meet, to the next such.
        const auto& relays = m_deployment.relays;
        std::vector<uint32_t> children(relays.size(), 0);
        for (const uint32_t host : m_deployment.hosts)
        {
            children[host] = 2;
        }
        for (const Relay& relay : relays)
        {
            if (!relay.next.toSink)
            {
                ++children[relay.next.index];
            }
        }
        std::vector<bool> startsChain(relays.size());
        std::transform(children.begin(), children.end(), startsChain.begin(), [](uint32_t count) {
            return count > 1;
        });
        const PointIndex sinks(ListPositions(m_deployment.site.sinks));
        for (uint32_t first = 0; first < relays.size(); ++first)
        {
            if (!startsChain[first])
            {
                continue;
            }
            std::vector<uint32_t> chain{first};
            Hop end = relays[first].next;
            for (; !end.toSink && !startsChain[end.index]; end = relays[end.index].next)
            {
                chain.push_back(end.index);
            }
            const Hop sink{
                true,
                static_cast<uint32_t>(sinks.FindNearest(relays[first].position, 1).front())};
            if (!end.toSink && children[end.index] > 1 && Even(chain, sink))
            {
                --children[end.index];
            }
            Even(chain, relays[chain.back()].next);
        }
    }

  private:
    bool Even(const std::vector<uint32_t>& chain, Hop end)
    {
        const Point from = ToPoint(m_deployment.relays[chain[0]].position);
        const Point step = (ToPoint(GetPosition(m_deployment, end)) - from) / chain.size();
        const double hop = step.norm();
        const double flow = m_now.flows[chain[0]];
        std::vector<double> drains;
        double before = 0;
        double after = 0;
        double received = 0; // What the hop before now costs its receiver more
        for (const uint32_t relay : chain)
        {
            const double was = m_now.ranges[relay];
            const double drain = m_now.drains[relay] + received +
                                 flow * (m_model.GetSendEnergy(hop) - m_model.GetSendEnergy(was)) +
                                 (m_model.GetSendUpkeep(hop) - m_model.GetSendUpkeep(was));
            // A hop of no length joins twins, which a backup needs where they are.
            if (drain > m_mostDrain || was == 0 ||
                (!drains.empty() && !m_space.Permits(from + drains.size() * step)))
            {
                return false;
            }
            drains.push_back(drain);
            received = flow * (m_model.GetReceiveEnergy(hop) - m_model.GetReceiveEnergy(was)) +
                       (m_model.GetReceiveUpkeep(hop) - m_model.GetReceiveUpkeep(was));
            before =
                std::max(before, m_law.GetTightness(was, flow, m_mostDrain - m_now.drains[relay]));
            after = std::max(after, m_law.GetTightness(hop, flow, m_mostDrain - drain));
        }
        if (hop > m_longestHop || after >= before * (1 - 1e-9) ||
            (!end.toSink && m_now.drains[end.index] + received > m_mostDrain))
        {
            return false;
        }
        for (size_t i = 0; i < chain.size(); ++i)
        {
            m_deployment.relays[chain[i]].position = ToVector(from + i * step);
            m_now.drains[chain[i]] = drains[i];
            m_now.ranges[chain[i]] = hop;
        }
        m_deployment.relays[chain.back()].next = end;
        if (!end.toSink)
        {
            m_now.drains[end.index] += received;
        }
        return true;
    }

    Deployment& m_deployment;
    const HopLaw& m_law;
    const PermittedSpace& m_space;
    const LoadModel& m_model;
    Evaluation m_now;
    double m_mostDrain;
    double m_longestHop;
};

} // namespace

Deployment
LayOut(const Site& site, const CountedTree& solution, const ChainPricer& pricer)
{
    EdgeCounts counts(solution.tree, pricer);
    counts.CountAll(solution.drain);
    return LayOut(site, counts.Lay());
}

void
WidenMargins(Deployment& deployment,
             const CountedTree& solution,
             const DrainProblem& problem,
             const LoadModel& model,
             const PlanOptions& options)
{
    const HopLaw& law = problem.pricer.GetLaw();
    const PermittedSpace& space = problem.pricer.GetSpace();
    const bool survive = options.survive > 0;
    const Evaluation start = EvaluateDraft(deployment, model);
    const double lifetime = std::max(start.lifetime * (1 - (law.HasLevels() ? EQUAL_LIFE : 1e-9)),
                                     options.targetLifetime.value_or(0));
    const double mostDrain = model.GetRadio().battery / lifetime;
    const double traffic = mostDrain - model.GetIdlePower();
    const size_t relays = deployment.relays.size();
    double tightness = GetTightness(deployment, start, law, mostDrain, survive);
    const auto consider = [&](Deployment other) {
        const Evaluation evaluation = EvaluateDraft(other, model);
        const bool isEqual = evaluation.lifetime >= lifetime && other.relays.size() <= relays;
        const double otherTightness = GetTightness(other, evaluation, law, mostDrain, survive);
        if (isEqual && otherTightness < tightness)
        {
            NS_LOG_INFO("The weakest link now takes " << otherTightness << " of its reach");
            deployment = std::move(other);
            tightness = otherTightness;
        }
        return isEqual;
    };

    // Plan the same tree again for a radio that reaches less far, for as long as it fits.
    CountedTree fitted = solution;
    fitted.drain = law.HasLevels() && traffic > 0 ? traffic * (1 - 1e-9) : solution.drain;
    fitted.relays = relays;
    double scale = std::min(tightness, 1.0);
    const auto shorten = [&](double step) {
        if (scale <= 1e-3)
        {
            return false;
        }
        const HopLaw weaker = law.Shorten(scale / (1 + step));
        const ChainPricer pricer(weaker, space, survive);
        const DrainProblem harder{pricer,
                                  problem.roadmap,
                                  problem.leastDrain,
                                  problem.greatestDrain,
                                  problem.effort};
        // Only a plan that the range constrains has anything to gain from another shape.
        const double annealing = law.HasLevels() || tightness > 0.9 ? ANNEALING : 0;
        TaskProgress progress{0};
        const auto refitted =
            DrainSearch(harder, fitted.tree, 0, progress).Refit(fitted, annealing);
        const bool fits = refitted && consider(LayOut(deployment.site, *refitted, pricer));
        if (fits)
        {
            fitted.tree = refitted->tree;
            scale /= 1 + step;
        }
        return fits;
    };
    if (shorten(FIRST_STEP))
    {
        Gallop(4 * FIRST_STEP, PRECISION, 1, shorten);
    }
    if (IsWorthRewiring(deployment))
    {
        consider(RewireForMargin(deployment, problem.pricer, options, traffic));
    }
    // The weakest link may be past helping, and other chains still have their slack in one hop.
    ChainEvener(deployment, problem.pricer, model, mostDrain * (1 - 1e-12)).EvenAll();
}

} // namespace ns3::relay
