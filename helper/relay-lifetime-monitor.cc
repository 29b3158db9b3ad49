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

namespace
{

double
GetEnergyLeft(const Network& network, uint32_t relay)
{
    return network.deployment.relays[relay].supply == MAINS
               ? MAINS
               : network.batteries[relay]->GetRemainingEnergy();
}

} // namespace

std::optional<uint32_t>
FindCutOffSource(const Deployment& deployment, const std::vector<bool>& dead)
{
    const auto sources = ListCutOffSources(deployment, dead);
    return sources.empty() ? std::nullopt : std::optional(sources.front());
}

LifetimeMonitor::LifetimeMonitor(Network network, std::optional<RunUntil> stopAt)
    : m_network(std::move(network)),
      m_stopAt(stopAt),
      m_deaths(m_network.relays.GetN(), INFINITY),
      m_delays(std::make_shared<DelayMeter>(m_network))
{
    m_result.lifetime = std::numeric_limits<double>::infinity();
    m_result.nodes.resize(m_network.relays.GetN());
    for (uint32_t i = 0; i < m_network.relays.GetN(); ++i)
    {
        Watch(i);
    }
}

void
LifetimeMonitor::Watch(uint32_t relay)
{
    NodeRecord* node = &m_result.nodes[relay];
    const auto transceiver = m_network.relays.Get(relay)->GetObject<Transceiver>();
    transceiver->TraceConnectWithoutContext(
        "Frame",
        Callback<void, const FrameEvent&>([this, node](const FrameEvent& frame) {
            node->frames +=
                frame.activity == Activity::SENDING || frame.activity == Activity::RETRY;
            m_result.hopRetransmissions += frame.activity == Activity::RETRY;
        }));
    transceiver->TraceConnectWithoutContext("SwitchedOff", Callback<void>([this, relay] {
                                                OnSwitchedOff(relay);
                                            }));
    m_network.energyModels.Get(relay)->TraceConnectWithoutContext(
        "Depleted",
        Callback<void>([this, relay] { OnDepleted(relay); }));
    const auto forwarder = transceiver->GetObject<Forwarder>();
    if (!forwarder)
    {
        return;
    }
    const auto countIn = [](uint64_t* count) {
        return Callback<void, const Message&>(
            [count](const Message& message) { *count += message.type == MessageType::DATA; });
    };
    forwarder->TraceConnectWithoutContext("Enqueue", countIn(&node->packetsIn));
    forwarder->TraceConnectWithoutContext("Sent", countIn(&node->packetsOut));
    forwarder->TraceConnectWithoutContext(
        "Drop",
        Callback<void, const Message&, DropReason>(
            [this, node](const Message& message, DropReason reason) {
                if (message.type == MessageType::DATA)
                {
                    ++node->packetsDropped;
                    ++(reason == DropReason::QUEUE_FULL ? m_result.queueDrops : m_result.linkDrops);
                }
            }));
    forwarder->TraceConnectWithoutContext(
        "RouteChange",
        Callback<void, bool>([this](bool onBackup) { m_result.backupSwitches += onBackup; }));
    // Only a link layer that keeps time has this.
    forwarder->GetLinkLayer()->TraceConnectWithoutContext(
        "InStep",
        Callback<void, bool>([this](bool hasTime) { m_result.timeLosses += !hasTime; }));
}

void
LifetimeMonitor::RecordPackets()
{
    m_delays->KeepLog();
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
    result.simulatedSeconds = result.endTime = Simulator::Now().GetSeconds();
    m_delays->Record(result);
    for (uint32_t i = 0; i < result.nodes.size(); ++i)
    {
        NodeRecord& node = result.nodes[i];
        node.residualEnergy = GetEnergyLeft(m_network, i);
        node.spent = StaticCast<EnergyModel>(m_network.energyModels.Get(i))->GetBreakdown();
        result.frames += node.frames;
    }
    if (result.energyLeft.empty())
    {
        RecordEnergy(result);
        RecordDelivery(m_network, m_deaths, *m_delays, result);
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
        const uint64_t buffered = std::isfinite(m_deaths[host]) && !diesNow
                                      ? 0
                                      : source->GetBufferSize() + source->GetBacklog();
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
    m_result.nodes[relay].depletedAt = Simulator::Now().GetSeconds();
    if (std::isinf(m_result.lifetime))
    {
        m_result.lifetime = Simulator::Now().GetSeconds();
        NS_LOG_INFO("The first battery to run out is that of "
                    << m_network.deployment.relays[relay].name);
        m_result.firstDepleted = relay;
        RecordEnergy(m_result);
        RecordDelivery(m_network, m_deaths, *m_delays, m_result);
    }
}

void
LifetimeMonitor::OnSwitchedOff(uint32_t relay)
{
    NS_LOG_FUNCTION(this << relay);
    m_deaths[relay] = Simulator::Now().GetSeconds();
    if (m_stopAt == RunUntil::CUT_OFF && !m_result.cutOffTime)
    {
        if (const auto source = FindCutOffSource(GetRoutes(m_network), ListDead(m_deaths)))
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
        result.energyLeft.push_back(GetEnergyLeft(m_network, i));
        result.residualEnergy += result.energyLeft.back() == MAINS ? 0 : result.energyLeft.back();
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
