// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-failure.h"

#include "relay-evaluator.h"
#include "relay-link-budget.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <unordered_map>

namespace ns3::relay
{
namespace
{

/// Works out each failure from what it changes, which is mostly just a few relays.
class FailureModel
{
  public:
    FailureModel(const Deployment& deployment, const LoadModel& model, const Evaluation& intact)
        : m_deployment(deployment),
          m_model(model),
          m_intact(intact),
          m_costs(deployment.relays.size()),
          m_children(deployment.relays.size()),
          m_hostedRate(deployment.relays.size(), 0),
          m_isOnARoute(deployment.relays.size(), false),
          m_byDrain(deployment.relays.size())
    {
        for (const Span& span : ListSpans(deployment, model.GetRadio()))
        {
            m_costs[span.from][span.isBackup] = GetHopCost(model, span.reach).GetMarginal();
            if (!span.isBackup && !span.to.toSink)
            {
                m_children[span.to.index].push_back(span.from);
            }
        }
        for (size_t source = 0; source < deployment.hosts.size(); ++source)
        {
            m_hostedRate[deployment.hosts[source]] += deployment.site.sources[source].rate;
            for (Hop at{false, deployment.hosts[source]}; !at.toSink && !m_isOnARoute[at.index];
                 at = deployment.relays[at.index].next)
            {
                m_isOnARoute[at.index] = true;
            }
        }
        std::iota(m_byDrain.begin(), m_byDrain.end(), 0);
        std::sort(m_byDrain.begin(), m_byDrain.end(), [this](uint32_t a, uint32_t b) {
            return Weigh(a, m_intact.drains[a]) > Weigh(b, m_intact.drains[b]);
        });
    }

    /// The greatest drain once this relay has failed; nothing if that cuts another relay off.
    std::optional<double> GetGreatestDrain(uint32_t failed)
    {
        m_failed = failed;
        m_changes.clear();
        const Hop onward = m_deployment.relays[failed].next;
        Charge(failed, false, -m_intact.flows[failed]);
        double diverted = m_hostedRate[failed];
        for (const uint32_t child : m_children[failed])
        {
            const auto& backup = m_deployment.relays[child].backup;
            if (!backup && !m_isOnARoute[child])
            {
                continue; // A spare, which is only used when another relay has failed
            }
            if (!backup)
            {
                return std::nullopt;
            }
            const double flow = m_intact.flows[child];
            Charge(child, false, -flow);
            Charge(child, true, flow);
            if (backup->toSink != onward.toSink || backup->index != onward.index)
            {
                diverted += flow;
                if (!Carry(*backup, flow))
                {
                    return std::nullopt;
                }
            }
        }
        if (diverted > 0)
        {
            Carry(onward, -diverted);
        }

        m_changes[failed] = -m_intact.drains[failed];
        return FindGreatest();
    }

    /// The relay that shortens the life most while it sends to its backup.
    std::optional<Failure> FindWorstDiversion()
    {
        std::optional<Failure> worst;
        m_failed = MAX_RELAYS;
        for (uint32_t relay = 0; relay < m_deployment.relays.size(); ++relay)
        {
            if (const auto& backup = m_deployment.relays[relay].backup)
            {
                m_changes.clear();
                const double flow = m_intact.flows[relay];
                Charge(relay, false, -flow);
                Carry(m_deployment.relays[relay].next, -flow);
                Charge(relay, true, flow);
                Carry(*backup, flow);
                const double lifetime = GetLifetime(FindGreatest());
                worst = !worst || lifetime < worst->lifetime ? Failure{relay, lifetime} : worst;
            }
        }
        return worst;
    }

    /// The seconds that go with such a drain.
    double GetLifetime(double drain) const
    {
        // Under loss the first death comes before the mean drains say, and does so after a failure
        // too.
        const double luck = m_intact.passes.empty() || std::isinf(m_intact.lifetime)
                                ? 1
                                : m_intact.lifetime / GetLife(m_deployment.relays[m_intact.hottest],
                                                              m_model.GetRadio(),
                                                              m_intact.drains[m_intact.hottest]);
        return luck * m_model.GetRadio().battery / drain;
    }

  private:
    double FindGreatest()
    {
        const auto unchanged =
            std::find_if(m_byDrain.begin(), m_byDrain.end(), [this](uint32_t relay) {
                return m_changes.count(relay) == 0;
            });
        double greatest =
            unchanged == m_byDrain.end() ? 0 : Weigh(*unchanged, m_intact.drains[*unchanged]);
        for (const auto& [relay, change] : m_changes)
        {
            greatest = std::max(greatest, Weigh(relay, m_intact.drains[relay] + change));
        }
        return greatest;
    }

    /// The drain that would empty the radio's own battery as soon as this one empties the relay's.
    double Weigh(uint32_t relay, double drain) const
    {
        return GetNetDrain(m_deployment.relays[relay], drain) *
               (m_model.GetRadio().battery /
                GetSupply(m_deployment.relays[relay], m_model.GetRadio()));
    }

    /// Add a flow to both ends of a relay's link to its next hop, or to its backup.
    void Charge(uint32_t from, bool toBackup, double flow)
    {
        const Relay& relay = m_deployment.relays[from];
        const HopCost& cost = m_costs[from][toBackup];
        m_changes[from] += cost.GetSenderDrain({flow});
        if (const Hop to = toBackup ? *relay.backup : relay.next; !to.toSink)
        {
            m_changes[to.index] += cost.GetReceiverDrain({flow});
        }
    }

    /// Add a flow all the way to a sink, and say whether it gets there.
    bool Carry(Hop at, double flow)
    {
        for (size_t hops = 0; !at.toSink; ++hops)
        {
            const Relay& relay = m_deployment.relays[at.index];
            const bool orphaned = !relay.next.toSink && relay.next.index == m_failed;
            if (at.index == m_failed || hops > m_deployment.relays.size() ||
                (orphaned && !relay.backup))
            {
                return false;
            }
            Charge(at.index, orphaned, flow);
            at = orphaned ? *relay.backup : relay.next;
        }
        return true;
    }

    const Deployment& m_deployment;
    const LoadModel& m_model;
    const Evaluation& m_intact;
    std::vector<std::array<HopCost, 2>> m_costs; //!< Of each relay's next hop, and of its backup
    std::vector<std::vector<uint32_t>> m_children;
    std::vector<double> m_hostedRate;
    std::vector<bool> m_isOnARoute; //!< Of some source
    std::vector<uint32_t> m_byDrain;
    uint32_t m_failed{0};
    std::unordered_map<uint32_t, double> m_changes; //!< Watts, by relay
};

bool
HasBackups(const Deployment& deployment)
{
    return std::any_of(deployment.relays.begin(), deployment.relays.end(), [](const Relay& relay) {
        return relay.backup.has_value();
    });
}

} // namespace

bool
SurvivesAnyFailure(const Deployment& deployment, const LoadModel& model, const Evaluation& intact)
{
    // Where every relay sends straight to a sink, none needs a backup.
    return FindWorstFailure(deployment, model, intact) ||
           std::all_of(deployment.relays.begin(), deployment.relays.end(), [](const Relay& relay) {
               return relay.next.toSink;
           });
}

std::optional<Failure>
FindWorstFailure(const Deployment& deployment, const LoadModel& model)
{
    return HasBackups(deployment) ? FindWorstFailure(deployment, model, Evaluate(deployment, model))
                                  : std::nullopt;
}

std::optional<Failure>
FindWorstFailure(const Deployment& deployment, const LoadModel& model, const Evaluation& intact)
{
    if (!HasBackups(deployment))
    {
        return std::nullopt;
    }
    FailureModel failures(deployment, model, intact);
    std::optional<Failure> worst;
    for (uint32_t relay = 0; relay < deployment.relays.size(); ++relay)
    {
        const auto drain = failures.GetGreatestDrain(relay);
        if (!drain)
        {
            return std::nullopt;
        }
        const double lifetime = failures.GetLifetime(*drain);
        if (!worst || lifetime < worst->lifetime)
        {
            worst = Failure{relay, lifetime};
        }
    }
    return worst;
}

std::optional<Failure>
FindWorstDiversion(const Deployment& deployment, const LoadModel& model, const Evaluation& intact)
{
    return HasBackups(deployment) ? FailureModel(deployment, model, intact).FindWorstDiversion()
                                  : std::nullopt;
}

} // namespace ns3::relay
