// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-failure.h"

#include "relay-evaluation.h"
#include "relay-link-budget.h"

#include <algorithm>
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
    FailureModel(const Deployment& deployment, const LoadModel& model)
        : m_deployment(deployment),
          m_model(model),
          m_intact(Evaluate(deployment, model)),
          m_children(deployment.relays.size()),
          m_hostedRate(deployment.relays.size(), 0),
          m_isOnARoute(deployment.relays.size(), false),
          m_byDrain(deployment.relays.size())
    {
        for (uint32_t i = 0; i < deployment.relays.size(); ++i)
        {
            if (!deployment.relays[i].next.toSink)
            {
                m_children[deployment.relays[i].next.index].push_back(i);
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
        Charge(failed, onward, -m_intact.flows[failed]);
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
            Charge(child, {false, failed}, -flow);
            Charge(child, *backup, flow);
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

  private:
    /// The drain that would empty the radio's own battery as soon as this one empties the relay's.
    double Weigh(uint32_t relay, double drain) const
    {
        return drain * (m_model.GetRadio().battery /
                        GetSupply(m_deployment.relays[relay], m_model.GetRadio()));
    }

    /// Add a flow over one hop to both its ends.
    void Charge(uint32_t from, Hop to, double flow)
    {
        const double distance = m_model.GetRadio().GetLinkLength(m_deployment.relays[from].position,
                                                                 GetPosition(m_deployment, to));
        m_changes[from] += flow * m_model.GetSendEnergy(distance);
        if (!to.toSink)
        {
            m_changes[to.index] += flow * m_model.GetReceiveEnergy(distance);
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
            const Hop next = orphaned ? *relay.backup : relay.next;
            Charge(at.index, next, flow);
            at = next;
        }
        return true;
    }

    const Deployment& m_deployment;
    const LoadModel& m_model;
    Evaluation m_intact;
    std::vector<std::vector<uint32_t>> m_children;
    std::vector<double> m_hostedRate;
    std::vector<bool> m_isOnARoute; //!< Of some source
    std::vector<uint32_t> m_byDrain;
    uint32_t m_failed{0};
    std::unordered_map<uint32_t, double> m_changes; //!< Watts, by relay
};

} // namespace

bool
SurvivesAnyFailure(const Deployment& deployment, const LoadModel& model)
{
    // Where every relay sends straight to a sink, none needs a backup.
    return FindWorstFailure(deployment, model) ||
           std::all_of(deployment.relays.begin(), deployment.relays.end(), [](const Relay& relay) {
               return relay.next.toSink;
           });
}

std::optional<Failure>
FindWorstFailure(const Deployment& deployment, const LoadModel& model)
{
    const auto& relays = deployment.relays;
    if (std::none_of(relays.begin(), relays.end(), [](const Relay& relay) {
            return relay.backup.has_value();
        }))
    {
        return std::nullopt;
    }
    FailureModel failures(deployment, model);
    std::optional<Failure> worst;
    for (uint32_t relay = 0; relay < relays.size(); ++relay)
    {
        const auto drain = failures.GetGreatestDrain(relay);
        if (!drain)
        {
            return std::nullopt;
        }
        const double lifetime = model.GetRadio().battery / *drain;
        if (!worst || lifetime < worst->lifetime)
        {
            worst = Failure{relay, lifetime};
        }
    }
    return worst;
}

} // namespace ns3::relay
