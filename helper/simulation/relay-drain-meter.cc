// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-drain-meter.h"

#include "relay-trial.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::relay
{
namespace
{

constexpr uint32_t ENOUGH_PACKETS = 32; //!< In a batch, for a source not to be hurried
constexpr double START_DEADLINE = 60;   //!< Seconds after which every relay starts regardless
constexpr double LAST_HOP_TIME = 0.01;  //!< Seconds for the last acknowledgement
constexpr double SETTLING_TIME = 60;    //!< The most seconds for the last packets to arrive

/// How many packets of each source make a batch, and how fast they are sent.
struct Pace
{
    double batchSeconds{0};
    std::vector<double> rates;
    std::vector<uint64_t> packets;
};

double
Sum(const std::vector<double>& values)
{
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// @return the rates, with those above zero raised to at least `least`
std::vector<double>
Hurry(std::vector<double> rates, double least)
{
    for (double& rate : rates)
    {
        rate = rate > 0 ? std::max(rate, least) : 0;
    }
    return rates;
}

Pace
ChoosePace(const std::vector<double>& rates, Window window)
{
    const double longest = MAX_WINDOW / BATCHES;
    const auto fits = [&](double least) {
        return Sum(Hurry(rates, least)) <= (1 + window.extraTraffic) * Sum(rates);
    };
    Pace pace;
    pace.batchSeconds = std::clamp(window.seconds / BATCHES, 1e-6, longest);
    while (!fits(1 / pace.batchSeconds) && pace.batchSeconds < longest)
    {
        pace.batchSeconds *= 1.25;
    }
    uint32_t least = ENOUGH_PACKETS;
    while (least > 1 && !fits(least / pace.batchSeconds))
    {
        --least;
    }
    pace.rates = Hurry(rates, least / pace.batchSeconds);
    for (const double rate : pace.rates)
    {
        pace.packets.push_back(std::llround(rate * pace.batchSeconds));
    }
    return pace;
}

/// Books a trial's energy and deliveries to batches of packets.
class Meter
{
  public:
    Meter(const Network& network, std::vector<double> rates, Pace pace)
        : m_network(network),
          m_rates(std::move(rates)),
          m_pace(std::move(pace))
    {
        m_drains.watts.resize(network.relays.GetN());
        m_drains.batches.resize(network.relays.GetN());
        m_drains.bySource.resize(network.relays.GetN());
        m_drains.startEnergy.resize(network.relays.GetN());
        for (uint32_t i = 0; i < network.relays.GetN(); ++i)
        {
            network.energyModels.Get(i)->TraceConnectWithoutContext(
                "Charge",
                Callback<void, const FrameEvent&, double>(
                    [this, i](const FrameEvent& frame, double joules) {
                        OnCharge(i, frame, joules);
                    }));
        }
        for (uint32_t i = 0; i < network.sources.GetN(); ++i)
        {
            const auto source = StaticCast<SourceApplication>(network.sources.Get(i));
            source->TraceConnectWithoutContext("Generate", MakeCallback(&Meter::OnGenerate, this));
            m_firstSequence = source->GetFirstSequence();
            m_unfinished += m_rates[i] > 0;
            m_undelivered += BATCHES * m_pace.packets[i];
        }
        network.collector->TraceConnectWithoutContext("Deliver",
                                                      MakeCallback(&Meter::OnDeliver, this));
        m_done = m_unfinished == 0;
    }

    bool IsDone() const
    {
        return m_done;
    }

    /// @return the drains, with the costs that go by time and not by packet added
    Drains Finish(double idlePower, const std::vector<bool>& dead)
    {
        const double seconds = Simulator::Now().GetSeconds();
        const double slowdown = seconds > 0 ? Sum(m_rates) / Sum(m_pace.rates) / seconds : 0;
        for (uint32_t i = 0; i < dead.size(); ++i)
        {
            const auto spent =
                StaticCast<EnergyModel>(m_network.energyModels.Get(i))->GetBreakdown();
            const double idle = dead[i] ? 0 : idlePower;
            EnergyBreakdown& watts = m_drains.watts[i];
            watts.overhearing = spent.overhearing * slowdown;
            watts.idle = idle - (idle * seconds - spent.idle) * slowdown;
            for (double& batch : m_drains.batches[i])
            {
                batch += watts.overhearing + watts.idle;
            }
        }
        m_drains.window = m_pace.batchSeconds * BATCHES;
        m_drains.eventRate = Simulator::GetEventCount() * slowdown;
        return std::move(m_drains);
    }

  private:
    /// @return a packet's batch; BATCHES or more for the first few, which warm up, and the last
    uint64_t GetBatch(uint32_t source, uint32_t sequence) const
    {
        return source == NO_SOURCE ? BATCHES
                                   : (sequence - m_firstSequence) / m_pace.packets[source] - 1;
    }

    /// @return packets a second that one packet of a batch stands for
    double GetWeight(uint32_t source) const
    {
        return m_rates[source] / m_pace.packets[source];
    }

    void OnCharge(uint32_t relay, const FrameEvent& frame, double joules)
    {
        if (const uint64_t batch = GetBatch(frame.source, frame.sequence); batch < BATCHES)
        {
            const double watts = joules * GetWeight(frame.source);
            m_drains.batches[relay][batch] += watts;
            m_drains.bySource[relay][frame.source] += watts / BATCHES;
            GetShare(m_drains.watts[relay], frame.activity) += watts / BATCHES;
        }
        else if (frame.source == NO_SOURCE && frame.activity == Activity::CONTROL)
        {
            m_drains.startEnergy[relay] += joules;
            m_drains.lag = Simulator::Now().GetSeconds();
        }
    }

    void OnDeliver(const Message& message)
    {
        if (GetBatch(message.source, message.sequence) < BATCHES)
        {
            m_drains.deliveryRate += GetWeight(message.source) / BATCHES;
            if (--m_undelivered == 0)
            {
                StopIn(LAST_HOP_TIME);
            }
        }
    }

    void OnGenerate(const Message& message)
    {
        const uint64_t generated = message.sequence - m_firstSequence + 1;
        if (generated == (BATCHES + 1) * m_pace.packets[message.source] && --m_unfinished == 0)
        {
            // Sources go on meanwhile, so that the last packets meet as much traffic as any.
            StopIn(SETTLING_TIME);
        }
    }

    void StopIn(double seconds)
    {
        Simulator::Schedule(Seconds(seconds), [this] {
            m_done = true;
            Simulator::Stop();
        });
    }

    const Network& m_network;
    std::vector<double> m_rates; //!< The true ones
    Pace m_pace;
    uint32_t m_firstSequence{0};
    uint32_t m_unfinished{0};  //!< Sources that have not yet generated their last batch
    uint64_t m_undelivered{0}; //!< Packets of the batches that have not arrived
    bool m_done{false};
    Drains m_drains;
};

} // namespace

Drains
MeasureDrains(const Deployment& deployment,
              const RadioProfile& radio,
              const SimulationOptions& options,
              const std::vector<bool>& dead,
              Window window)
{
    std::vector<double> rates;
    for (size_t i = 0; i < deployment.hosts.size(); ++i)
    {
        rates.push_back(dead[deployment.hosts[i]] ? 0 : deployment.site.sources[i].rate);
    }
    const Pace pace = ChoosePace(rates, window);
    Deployment hurried = deployment;
    for (size_t i = 0; i < rates.size(); ++i)
    {
        hurried.site.sources[i].rate = pace.rates[i];
    }
    RadioProfile tireless = radio;
    tireless.battery = 1e30;

    Trial trial(hurried, tireless, options, std::nullopt);
    const bool anyDead = std::find(dead.begin(), dead.end(), true) != dead.end();
    for (uint32_t i = 0; i < dead.size(); ++i)
    {
        if (dead[i])
        {
            trial.Kill(i, 0);
        }
        // The state to measure is one in which all have long since started.
        Simulator::Schedule(Seconds(anyDead ? 1e-3 : START_DEADLINE),
                            &Forwarder::Start,
                            trial.network.relays.Get(i)->GetObject<Forwarder>());
    }
    Meter meter(trial.network, rates, pace);
    trial.Run([&] {
        if (options.progress)
        {
            options.progress(
                std::min(1.0, Simulator::Now().GetSeconds() / ((BATCHES + 1) * pace.batchSeconds)));
        }
        return meter.IsDone();
    });
    Drains drains = meter.Finish(radio.GetIdlePower(), dead);
    drains.run = trial.monitor.GetResult();
    if (drains.run.inFlight > 0)
    {
        // The mean time on the way, by Little's law.
        drains.lag += drains.run.inFlight / Sum(pace.rates);
    }
    return drains;
}

} // namespace ns3::relay
