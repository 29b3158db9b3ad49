// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-place-refiner.h"

#include "relay-evaluator.h"
#include "relay-link-budget.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double POWER = 16;           //!< So high that the worst link or relay counts for most
constexpr double STEP_WORK = 2000;     //!< For each link that a step measures
constexpr double SHORTEST_STEP = 0.05; //!< Of a cell
constexpr double LONGEST_STEP = 0.25;  //!< Of the range

} // namespace

/// One call of Refine.
class PlaceRefiner::Run
{
  public:
    Run(PlaceRefiner& owner, Deployment& deployment, Aim aim, double lifetime)
        : m_owner(owner),
          m_model(owner.m_model),
          m_deployment(deployment),
          m_aim(aim),
          m_lifetime(lifetime),
          m_now(EvaluateDraft(deployment, m_model)),
          m_spans(ListSpans(deployment, m_model.GetRadio())),
          m_touching(deployment.relays.size()),
          m_longest(m_model.GetRadio().maxRange * (1 - 1e-6))
    {
        double longest = 0;
        for (size_t i = 0; i < m_spans.size(); ++i)
        {
            m_touching[m_spans[i].from].push_back(i);
            if (!m_spans[i].to.toSink)
            {
                m_touching[m_spans[i].to.index].push_back(i);
            }
            longest = std::max(longest, m_spans[i].length);
        }
        m_longest = aim == Aim::MARGIN ? std::min(m_longest, longest) : m_longest;
    }

    void Step(uint32_t relay)
    {
        SearchRandom& random = m_owner.m_random;
        const double shortest = SHORTEST_STEP * std::min(m_owner.m_ground.GetCellSide(), m_longest);
        const double distance =
            shortest * std::pow(LONGEST_STEP * m_longest / shortest, random.Uniform());
        const double angle = 2 * M_PI * random.Uniform();
        Vector& position = m_deployment.relays[relay].position;
        const auto place = m_owner.m_ground.At(
            position + Vector(distance * std::cos(angle), distance * std::sin(angle), 0));
        if (place && MeasureLinks(relay, place->position) && IsBetter(relay))
        {
            position = place->position;
            for (size_t i = 0; i < m_lengths.size(); ++i)
            {
                m_spans[m_touching[relay][i]].length = m_lengths[i];
            }
            for (const auto& [other, change] : m_changes)
            {
                m_now.drains[other] += change;
            }
        }
    }

  private:
    /// Fill in m_lengths. @return false as soon as one is too long
    bool MeasureLinks(uint32_t relay, const Vector& position)
    {
        // One that is too long already may pass some of that to its neighbour.
        double most = m_longest;
        for (const size_t index : m_touching[relay])
        {
            most = std::max(most, m_spans[index].length);
        }
        m_lengths.clear();
        for (const size_t index : m_touching[relay])
        {
            const Span& span = m_spans[index];
            m_owner.m_work += STEP_WORK;
            m_lengths.push_back(m_owner.m_graph.Measure(
                position,
                GetPosition(m_deployment, span.from == relay ? span.to : Hop{false, span.from}),
                most));
            if (m_lengths.back() > most)
            {
                return false;
            }
        }
        return true;
    }

    /// Fill in m_changes. @return whether m_lengths serve the aim, and break no limit
    bool IsBetter(uint32_t relay)
    {
        m_changes = {{relay, 0}};
        double gain = 0;
        const auto change = [&](uint32_t at, double watts) {
            at == relay ? static_cast<void>(m_changes[0].second += watts)
                        : static_cast<void>(m_changes.emplace_back(at, watts));
        };
        for (size_t i = 0; i < m_lengths.size(); ++i)
        {
            const Span& span = m_spans[m_touching[relay][i]];
            const double was = span.length;
            const double is = m_lengths[i];
            // For the lifetime too, since with power levels most steps change no drain.
            gain += (m_aim == Aim::MARGIN ? 1 : 1e-3) *
                    (std::pow(was / m_longest, POWER) - std::pow(is / m_longest, POWER));
            if (span.isBackup)
            {
                continue;
            }
            const double flow = m_now.flows[span.from];
            change(span.from,
                   flow * (m_model.GetSendEnergy(is) - m_model.GetSendEnergy(was)) +
                       m_model.GetSendUpkeep(is) - m_model.GetSendUpkeep(was));
            if (!span.to.toSink)
            {
                change(span.to.index,
                       flow * (m_model.GetReceiveEnergy(is) - m_model.GetReceiveEnergy(was)) +
                           m_model.GetReceiveUpkeep(is) - m_model.GetReceiveUpkeep(was));
            }
        }
        for (const auto& [at, watts] : m_changes)
        {
            const double perWatt =
                m_lifetime / GetSupply(m_deployment.relays[at], m_model.GetRadio());
            const double strain = (m_now.drains[at] + watts) * perWatt;
            if (watts > 0 && strain > 1 - 1e-6)
            {
                return false;
            }
            gain += m_aim == Aim::LIFETIME
                        ? std::pow(m_now.drains[at] * perWatt, POWER) - std::pow(strain, POWER)
                        : 0;
        }
        return gain > 0;
    }

    PlaceRefiner& m_owner;
    const LoadModel& m_model;
    Deployment& m_deployment;
    Aim m_aim;
    double m_lifetime;
    Evaluation m_now;
    std::vector<Span> m_spans;
    std::vector<std::vector<size_t>> m_touching; //!< For each relay, its spans
    double m_longest;
    std::vector<double> m_lengths;                      //!< Of a relay's spans, after a step
    std::vector<std::pair<uint32_t, double>> m_changes; //!< Relays, and the watts that it adds
};

PlaceRefiner::PlaceRefiner(const LinkGraph& graph,
                           const GroundPlaces& ground,
                           const LoadModel& model)
    : m_graph(graph),
      m_ground(ground),
      m_model(model)
{
}

void
PlaceRefiner::Refine(Deployment& deployment,
                     const std::vector<uint32_t>& movable,
                     Aim aim,
                     double lifetime,
                     int steps)
{
    Run run(*this, deployment, aim, lifetime);
    m_work += 2 * STEP_WORK * deployment.relays.size();
    for (int step = 0; step < steps; ++step)
    {
        for (const uint32_t relay : movable)
        {
            run.Step(relay);
        }
    }
}

double
PlaceRefiner::GetWork() const
{
    return m_work;
}

} // namespace ns3::relay
