// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-whole-run.h"

#include "relay-delivery.h"
#include "relay-energy-causes.h"
#include "relay-link-budget.h"
#include "relay-text.h"
#include "relay-trial.h"

#include "ns3/relay-quantity.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double ROUNDING = 1e-9;      //!< So that 10% of 30 is 3
constexpr double STEADY_PACKETS = 100; //!< Of the slowest source
constexpr double LAST_HOP_TIME = 1;    //!< Seconds for the last acknowledgement

bool
HasOwnEnd(const SimulationOptions& options)
{
    return options.end.seconds || options.end.deadShare || options.end.connectedShare;
}

/// Stops a trial whenever its end may have come, and tells whether it has.
class Ending
{
  public:
    Ending(Trial& trial, const SimulationOptions& options)
        : m_trial(trial),
          m_network(trial.network),
          m_options(options),
          m_dead(m_network.relays.GetN(), false),
          m_drawnThen(m_dead.size(), 0)
    {
        for (const Source& source : m_network.deployment.site.sources)
        {
            const double interval = source.rate > 0 ? options.burstSize / source.rate : 0;
            m_steadyTime = std::max(m_steadyTime, STEADY_PACKETS * interval);
        }
        for (uint32_t i = 0; i < m_dead.size(); ++i)
        {
            m_batteries += m_network.deployment.relays[i].supply == MAINS ? 0 : 1;
            m_network.energyModels.Get(i)->TraceConnectWithoutContext(
                "Depleted",
                Callback<void>([this] { ++m_depleted; }));
            m_network.relays.Get(i)->GetObject<Transceiver>()->TraceConnectWithoutContext(
                "SwitchedOff",
                Callback<void>([this, i] { OnSwitchedOff(i); }));
        }
        if (options.end.seconds)
        {
            Simulator::Stop(Seconds(*options.end.seconds));
        }
        if (!options.trace.empty())
        {
            Simulator::Schedule(Seconds(options.trace.back().time + LAST_HOP_TIME),
                                &Ending::AwaitLastPackets,
                                this,
                                0,
                                options.trace.back().time);
        }
    }

    /// @return why the run is over, as a clause: empty at the usual end, and nothing before any
    std::optional<std::string> FindReason() const
    {
        const RunEnd& end = m_options.end;
        const auto ways = FindWays(GetRoutes(m_network), m_dead);
        const size_t connected = std::count(ways.begin(), ways.end(), true);
        if (m_trial.monitor.IsFinished())
        {
            return "";
        }
        if (end.seconds && Simulator::Now() >= Seconds(*end.seconds))
        {
            return "as was asked, with " + DescribeState(connected);
        }
        if ((end.deadShare && m_depleted > 0 &&
             m_depleted >= *end.deadShare * m_batteries - ROUNDING) ||
            (end.connectedShare && connected < *end.connectedShare * ways.size() - ROUNDING))
        {
            return "with " + DescribeState(connected);
        }
        if (m_isTraceOver && m_options.until == RunUntil::AUTO && !HasOwnEnd(m_options))
        {
            return "when the trace was over";
        }
        // Under a duration, while a trace plays, or at first, packets are of interest whoever pays.
        if (!end.seconds && (m_options.trace.empty() || m_isTraceOver) && !CanAnyEmpty() &&
            (m_depleted > 0 || m_isTraceOver ||
             Simulator::Now().GetSeconds() > GetGoodTime(m_network, 0)))
        {
            return "before the end that was asked for, since no further battery could empty, "
                   "with " +
                   DescribeState(connected);
        }
        return std::nullopt;
    }

    /// @return roughly the share of the run that is done
    double GetProgress() const
    {
        const double now = Simulator::Now().GetSeconds();
        if (m_options.end.seconds || !m_options.trace.empty())
        {
            return now / (m_options.end.seconds ? *m_options.end.seconds
                                                : m_options.trace.back().time + LAST_HOP_TIME);
        }
        double least = 1;
        for (const auto& battery : m_network.batteries)
        {
            least = std::min(least, battery->GetEnergyFraction());
        }
        const double dead = m_depleted / (m_options.end.deadShare.value_or(1) * m_batteries);
        return HasOwnEnd(m_options) ? (1 - least + dead) / 2 : 1 - least;
    }

    /// @return whether the run's traffic, were it kept up or played again, would drain a battery
    bool CouldGoOn() const
    {
        return !m_options.trace.empty() || CanAnyEmpty();
    }

    /// Say who was first cut off, in a run that the monitor did not stop.
    void RecordCutOff(SimulationResult& result) const
    {
        if (m_cutOff && HasOwnEnd(m_options))
        {
            result.cutOffTime = m_cutOff->first;
            result.cutOffSource = m_network.deployment.site.sources[m_cutOff->second].name;
        }
    }

  private:
    std::string DescribeState(size_t connected) const
    {
        return std::to_string(m_depleted) + " of " + std::to_string(m_batteries) +
               " batteries empty and " + std::to_string(connected) + " of " +
               CountOf(m_network.sources.GetN(), "source") + " connected";
    }

    /// @return whether a battery has a steady drain, or is on the way of packets that are to come
    bool CanAnyEmpty() const
    {
        const auto& relays = GetRoutes(m_network).relays;
        std::vector<bool> isUsed(relays.size(), false);
        for (uint32_t i = 0; i < m_network.sources.GetN(); ++i)
        {
            const auto source = StaticCast<SourceApplication>(m_network.sources.Get(i));
            const bool sends = source->WillGenerate();
            for (Hop at{false, m_network.deployment.hosts[i]};
                 sends && !at.toSink && !m_dead[at.index] && !isUsed[at.index];)
            {
                isUsed[at.index] = true;
                const Relay& relay = relays[at.index];
                const bool isOrphan = !relay.next.toSink && m_dead[relay.next.index];
                at = isOrphan ? relay.backup.value_or(relay.next) : relay.next;
            }
        }
        for (uint32_t i = 0; i < relays.size(); ++i)
        {
            if (relays[i].supply != MAINS &&
                (isUsed[i] || m_network.energyModels.Get(i)->GetCurrentA() > 0) && !IsSustained(i))
            {
                return true;
            }
        }
        return false;
    }

    /// @return whether a relay's panel has given what it drew, for long since the last death
    bool IsSustained(uint32_t relay) const
    {
        const double seconds = Simulator::Now().GetSeconds() - m_lastDeath;
        const double drawn =
            m_network.energyModels.Get(relay)->GetTotalEnergyConsumption() - m_drawnThen[relay];
        return seconds > m_steadyTime &&
               drawn < m_network.deployment.relays[relay].harvest.value_or(0) * seconds;
    }

    void OnSwitchedOff(uint32_t relay)
    {
        m_lastDeath = Simulator::Now().GetSeconds();
        for (uint32_t i = 0; i < m_drawnThen.size(); ++i)
        {
            m_drawnThen[i] = m_network.energyModels.Get(i)->GetTotalEnergyConsumption();
        }
        m_dead[relay] = true;
        if (const auto source = FindCutOffSource(GetRoutes(m_network), m_dead); source && !m_cutOff)
        {
            m_cutOff.emplace(Simulator::Now().GetSeconds(), *source);
        }
        Simulator::Stop();
    }

    /**
     * A trace is over when all its packets have come, or none has for longer than a request for one
     * and its answer should take.
     *
     * @param delivered the packets at the last look
     * @param since the seconds at which that count was first seen
     */
    void AwaitLastPackets(uint64_t delivered, double since)
    {
        const NetworkSample now = m_trial.sampler.Look();
        double patience = 0;
        for (uint32_t i = 0; i < m_network.sources.GetN(); ++i)
        {
            patience =
                std::max(patience, 2 * (GetGoodTime(m_network, i) + m_network.schedule.downDelay));
        }
        since = now.delivered > delivered ? now.time : since;
        if (now.delivered == now.generated || now.time > since + patience)
        {
            m_isTraceOver = true;
            Simulator::Stop();
            return;
        }
        Simulator::Schedule(Seconds(patience / 100),
                            &Ending::AwaitLastPackets,
                            this,
                            now.delivered,
                            since);
    }

    Trial& m_trial;
    const Network& m_network;
    const SimulationOptions& m_options;
    std::vector<bool> m_dead;
    std::vector<double> m_drawnThen; //!< Joules that each relay had drawn at the last death
    double m_lastDeath{0};           //!< Seconds
    double m_steadyTime{0};          //!< Seconds over which drains are taken to show
    uint32_t m_batteries{0};
    uint32_t m_depleted{0};
    bool m_isTraceOver{false};
    std::optional<std::pair<double, uint32_t>> m_cutOff; //!< The first: when, and which source
};

/// Carry a run in which no battery emptied on to the first death, at its mean drains.
void
CarryOn(const Deployment& deployment, SimulationResult& run)
{
    // Joining is paid once.
    const auto getWatts = [&](uint32_t relay) {
        const EnergyBreakdown& spent = run.nodes[relay].spent;
        return GetNetDrain(deployment.relays[relay],
                           (GetTotal(spent) - spent.joining) / run.endTime);
    };
    double further = INFINITY;
    for (uint32_t i = 0; i < run.nodes.size(); ++i)
    {
        if (const double seconds = run.nodes[i].residualEnergy / getWatts(i); seconds < further)
        {
            further = seconds;
            run.firstDepleted = i;
        }
    }
    if (std::isinf(further))
    {
        return;
    }
    run.lifetime = run.endTime + further;
    run.residualEnergy = 0;
    for (uint32_t i = 0; i < run.nodes.size(); ++i)
    {
        const double left = run.nodes[i].residualEnergy - further * getWatts(i);
        run.energyLeft[i] = i == run.firstDepleted ? 0 : std::max(0.0, left);
        run.residualEnergy += left == MAINS ? 0 : run.energyLeft[i];
    }
    const EnergyBreakdown& spent = run.nodes[run.firstDepleted].spent;
    run.hottest = {};
    AddScaled(run.hottest, spent, run.lifetime / run.endTime);
    run.hottest.joining = spent.joining;
}

} // namespace

std::string
ExplainWholeRun(const SimulationOptions& options)
{
    return HasOwnEnd(options)           ? "a run to a time or to a share"
           : !options.trace.empty()     ? "SimulationOptions::trace"
           : options.routing != "fixed" ? "SimulationOptions::routing=" + options.routing
                                        : "";
}

SimulationResult
RunWhole(const Deployment& deployment,
         const RadioProfile& radio,
         const SimulationOptions& options,
         std::optional<uint32_t> victim,
         Findings& findings)
{
    Trial trial(deployment,
                radio,
                options,
                HasOwnEnd(options) ? std::nullopt : std::optional(options.until),
                std::min(options.end.seconds.value_or(INFINITY), Trial::LEAST_SECONDS));
    if (victim)
    {
        trial.Kill(*victim, options.killTime);
    }
    Ending ending(trial, options);
    std::optional<std::string> reason;
    trial.Run([&] {
        if (options.progress)
        {
            options.progress(std::min(0.99, ending.GetProgress()));
        }
        reason = ending.FindReason();
        return reason.has_value();
    });
    SimulationResult result = trial.Finish();
    ending.RecordCutOff(result);
    if (reason != "")
    {
        findings.Add({FindingKind::REMARK,
                      "The run ended after " + FormatDuration(result.endTime) + ", " +
                          reason.value_or("where the simulator's clock ends") + "."});
    }
    result.extrapolated = std::isinf(result.lifetime);
    if (result.extrapolated && ending.CouldGoOn())
    {
        CarryOn(deployment, result);
    }
    if (result.extrapolated && std::isfinite(result.lifetime))
    {
        findings.Add({FindingKind::EXTRAPOLATED,
                      "No battery emptied, so the lifetime is extrapolated from the mean drain of "
                      "those " +
                          FormatDuration(result.endTime) + ", which are " +
                          FormatNumber(100 * result.endTime / result.lifetime, 2) + "% of it." +
                          (options.routing == "fixed"
                               ? ""
                               : " That leaves out how the routes would yet change.")});
    }
    return result;
}

} // namespace ns3::relay
