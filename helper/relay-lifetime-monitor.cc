// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-lifetime-monitor.h"

#include "relay-delivery.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayLifetimeMonitor");

std::optional<uint32_t>
FindCutOffSource(const Deployment& deployment, const std::vector<bool>& dead)
{
    const auto sources = ListCutOffSources(deployment, dead);
    return sources.empty() ? std::nullopt : std::optional(sources.front());
}

LifetimeMonitor::LifetimeMonitor(Network network, std::optional<RunUntil> stopAt)
    : m_network(std::move(network)),
      m_stopAt(stopAt),
      m_deaths(m_network.relays.GetN(), INFINITY)
{
    m_result.lifetime = std::numeric_limits<double>::infinity();
    const Callback<void, const FrameEvent&> onFrame([this](const FrameEvent& frame) {
        m_result.frames += frame.activity == Activity::SENDING || frame.activity == Activity::RETRY;
        m_result.hopRetransmissions += frame.activity == Activity::RETRY;
    });
    const Callback<void, const Message&, DropReason> onDrop(
        [this](const Message& message, DropReason reason) {
            (reason == DropReason::QUEUE_FULL ? m_result.queueDrops : m_result.linkDrops) +=
                message.type == MessageType::DATA;
        });
    const Callback<void, bool> onRouteChange(
        [this](bool onBackup) { m_result.backupSwitches += onBackup; });
    const Callback<void, bool> onInStep([this](bool hasTime) { m_result.timeLosses += !hasTime; });
    WatchDelays();
    for (uint32_t i = 0; i < m_network.relays.GetN(); ++i)
    {
        const auto transceiver = m_network.relays.Get(i)->GetObject<Transceiver>();
        transceiver->TraceConnectWithoutContext("Frame", onFrame);
        transceiver->TraceConnectWithoutContext("SwitchedOff",
                                                Callback<void>([this, i] { OnSwitchedOff(i); }));
        const auto forwarder = transceiver->GetObject<Forwarder>();
        forwarder->TraceConnectWithoutContext("Drop", onDrop);
        forwarder->TraceConnectWithoutContext("RouteChange", onRouteChange);
        // Only a link layer that keeps time has this.
        forwarder->GetLinkLayer()->TraceConnectWithoutContext("InStep", onInStep);
        m_network.energyModels.Get(i)->TraceConnectWithoutContext(
            "Depleted",
            Callback<void>([this, i] { OnDepleted(i); }));
    }
}

void
LifetimeMonitor::WatchDelays()
{
    const auto getKey = [](const Message& message) {
        return std::pair(message.source, message.sequence);
    };
    const Callback<void, const Message&> onGenerate([this, getKey](const Message& message) {
        m_made[getKey(message)] = Simulator::Now().GetSeconds();
        // One that is never delivered must not be kept for ever.
        m_made.erase({message.source, message.sequence - MOST_UNDELIVERED});
    });
    for (uint32_t i = 0; i < m_network.sources.GetN(); ++i)
    {
        m_network.sources.Get(i)->TraceConnectWithoutContext("Generate", onGenerate);
    }
    m_network.collector->TraceConnectWithoutContext(
        "Deliver",
        Callback<void, const Message&>([this, getKey](const Message& message) {
            if (const auto made = m_made.extract(getKey(message)))
            {
                m_result.longestDelay =
                    std::max(m_result.longestDelay, Simulator::Now().GetSeconds() - made.mapped());
            }
        }));
}

bool
LifetimeMonitor::IsFinished() const
{
    return m_stopAt && std::isfinite(m_result.lifetime) &&
           (m_stopAt != RunUntil::CUT_OFF || m_result.cutOffTime);
}

SimulationResult
LifetimeMonitor::GetResult() const
{
    SimulationResult result = m_result;
    result.simulatedSeconds = Simulator::Now().GetSeconds();
    if (result.energyLeft.empty())
    {
        RecordEnergy(result);
        RecordDelivery(m_network, m_deaths, m_made, result);
    }
    for (uint32_t i = 0; i < m_network.sources.GetN(); ++i)
    {
        const auto source = StaticCast<SourceApplication>(m_network.sources.Get(i));
        const Collector::Account& account = m_network.collector->GetAccount(i);
        const uint64_t generated = source->GetGenerated();
        // With cells, some packets are always waiting. Those of the moment that ends the lifetime
        // were not lost within it.
        const uint32_t host = m_network.deployment.hosts[i];
        const bool diesNow = !m_network.schedule.cells.empty() && host == result.firstDepleted &&
                             result.lifetime == result.simulatedSeconds;
        const uint64_t buffered =
            std::isfinite(m_deaths[host]) && !diesNow ? 0 : source->GetBufferSize();
        const uint64_t oldest = generated - std::min(generated, buffered);
        const uint64_t missingForGood =
            std::distance(account.missing.begin(), account.missing.lower_bound(oldest));
        const uint64_t unknownForGood = oldest - std::min(oldest, account.known);
        result.generated += generated;
        result.delivered += account.delivered;
        result.dropped += account.abandoned + missingForGood + unknownForGood;
        result.inFlight +=
            account.missing.size() - missingForGood + generated - account.known - unknownForGood;
        result.endToEndRetransmissions += source->GetRetransmitted();
    }
    NS_ASSERT_MSG(result.generated == result.delivered + result.inFlight + result.dropped,
                  "packets are conserved");
    return result;
}

void
LifetimeMonitor::OnDepleted(uint32_t relay)
{
    if (std::isinf(m_result.lifetime))
    {
        m_result.lifetime = Simulator::Now().GetSeconds();
        NS_LOG_INFO("The first battery to run out is that of "
                    << m_network.deployment.relays[relay].name);
        m_result.firstDepleted = relay;
        RecordEnergy(m_result);
        RecordDelivery(m_network, m_deaths, m_made, m_result);
    }
}

void
LifetimeMonitor::OnSwitchedOff(uint32_t relay)
{
    NS_LOG_FUNCTION(this << relay);
    m_deaths[relay] = Simulator::Now().GetSeconds();
    if (m_stopAt == RunUntil::CUT_OFF && !m_result.cutOffTime)
    {
        if (const auto source = FindCutOffSource(m_network.deployment, ListDead(m_deaths)))
        {
            m_result.cutOffTime = Simulator::Now().GetSeconds();
            m_result.cutOffSource = m_network.deployment.site.sources[*source].name;
        }
    }
    if (IsFinished())
    {
        Simulator::Stop();
    }
}

void
LifetimeMonitor::RecordEnergy(SimulationResult& result) const
{
    double spent = 0;
    for (uint32_t i = 0; i < m_network.relays.GetN(); ++i)
    {
        const bool isOnMains = m_network.deployment.relays[i].supply == MAINS;
        result.energyLeft.push_back(isOnMains ? MAINS
                                              : m_network.batteries[i]->GetRemainingEnergy());
        result.residualEnergy += isOnMains ? 0 : result.energyLeft.back();
        spent += m_network.energyModels.Get(i)->GetTotalEnergyConsumption();
    }
    result.hottest =
        StaticCast<EnergyModel>(m_network.energyModels.Get(result.firstDepleted))->GetBreakdown();
    double delivered = 0;
    for (uint32_t i = 0; i < m_network.sources.GetN(); ++i)
    {
        delivered += m_network.collector->GetAccount(i).delivered;
    }
    result.efficiency = spent > 0 ? delivered / spent : 0;
}

} // namespace ns3::relay
