// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sampler.h"

#include "relay-delivery.h"
#include "relay-link-budget.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr size_t LEAST_SAMPLES = 128;
constexpr double ROUNDING = 1e-9; //!< The share of a battery that its accounts may be out by

} // namespace

Sampler::Sampler(const Network& network, const RadioProfile& radio, double leastSeconds)
    : m_network(network),
      // Halved or doubled, a power of two is a round number again.
      m_step(std::exp2(std::floor(std::log2(std::max(leastSeconds / LEAST_SAMPLES, 1e-7)))))
{
    for (uint32_t i = 0; i < network.relays.GetN(); ++i)
    {
        m_supplies.push_back(GetSupply(network.deployment.relays[i], radio));
        m_transceivers.push_back(network.relays.Get(i)->GetObject<Transceiver>());
    }
    Simulator::ScheduleNow(&Sampler::Sample, this);
}

double
Sampler::GetEnergyLeft(uint32_t relay) const
{
    // Not by the battery if that is endless, as in a measurement of the drains.
    const double supply = m_supplies[relay];
    const double harvest = m_network.deployment.relays[relay].harvest.value_or(0);
    const auto& battery = m_network.batteries[relay];
    const double left =
        harvest > 0 && battery->GetInitialEnergy() == supply
            ? battery->GetRemainingEnergy()
            : supply - std::max(0.0,
                                m_network.energyModels.Get(relay)->GetTotalEnergyConsumption() -
                                    harvest * Simulator::Now().GetSeconds());
    return left < ROUNDING * m_supplies[relay] ? 0 : left;
}

NetworkSample
Sampler::Look() const
{
    NetworkSample sample{Simulator::Now().GetSeconds()};
    sample.leastEnergy = MAINS;
    std::vector<bool> dead(m_supplies.size());
    for (uint32_t i = 0; i < dead.size(); ++i)
    {
        dead[i] = !m_transceivers[i]->IsOn();
        sample.liveRelays += dead[i] ? 0 : 1;
        if (const double joules = GetEnergyLeft(i); joules != MAINS)
        {
            sample.residualEnergy += joules;
            sample.leastEnergy = std::min(sample.leastEnergy, joules);
        }
    }
    const std::vector<bool> hasWay = FindWays(GetRoutes(m_network), dead);
    sample.connectedSources = std::count(hasWay.begin(), hasWay.end(), true);
    for (uint32_t i = 0; i < m_network.sources.GetN(); ++i)
    {
        sample.generated += StaticCast<SourceApplication>(m_network.sources.Get(i))->GetGenerated();
        sample.delivered += m_network.collector->GetAccount(i).delivered;
    }
    return sample;
}

std::vector<NetworkSample>
Sampler::GetSeries() const
{
    std::vector<NetworkSample> series = m_samples;
    const NetworkSample now = Look();
    if (!series.empty() && series.back().time == now.time)
    {
        series.pop_back();
    }
    series.push_back(now);
    return series;
}

uint64_t
Sampler::GetEventCount() const
{
    return m_events;
}

void
Sampler::Sample()
{
    ++m_events;
    if (m_samples.size() == 2 * LEAST_SAMPLES)
    {
        for (size_t i = 0; i < LEAST_SAMPLES; ++i)
        {
            m_samples[i] = m_samples[2 * i];
        }
        m_samples.resize(LEAST_SAMPLES);
        m_step *= 2;
    }
    m_samples.push_back(Look());
    Simulator::Schedule(Seconds(m_samples.size() * m_step) - Simulator::Now(),
                        &Sampler::Sample,
                        this);
}

} // namespace ns3::relay
