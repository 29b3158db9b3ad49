// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-simulation.h"

#include "relay-area-rule.h"
#include "relay-forecast.h"
#include "relay-link-budget.h"
#include "relay-run-findings.h"
#include "relay-text.h"
#include "relay-trial.h"
#include "relay-whole-run.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <numeric>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySimulation");

namespace
{

constexpr double PILOT_FRAMES = 3000;       //!< Data frames for a first idea of the lifetime
constexpr double PILOT_EXTRA_TRAFFIC = 0.5; //!< See Window
constexpr double ESTIMATE_SHARE = 0.5;      //!< Of maxEvents, the most for one measurement
constexpr double FIRST_SHARE = 0.1;         //!< Of maxEvents, what the first measurement takes
constexpr double MOST_OVERRUN = 2; //!< Times maxEvents, at which a run to depletion is given up
/// A measurement is made longer until its interval is within this fraction of the estimate.
constexpr double WANTED_PRECISION = 0.02;
constexpr const char* PAST_HORIZON = "The simulator's clock does not reach the first death";

/// Of the time to real depletion, the most that measurements take together
constexpr double SHORTCUT_SHARE = 0.6;

void
CheckTraffic(const Site& site, const SimulationOptions& options)
{
    if (options.burstSize == 0 || options.burstSize > MAX_BURST)
    {
        throw InputError("a burst has from 1 to " + CountOf(MAX_BURST, "packet"));
    }
    double before = 0;
    for (const TraceEntry& arrival : options.trace)
    {
        if (!(arrival.time >= before && arrival.time < HORIZON) ||
            arrival.source >= site.sources.size() || arrival.packets > MAX_BURST)
        {
            throw InputError("SimulationOptions::trace must have its times in order, from 0 to " +
                             FormatDuration(HORIZON) + ", sources of the site, and at most " +
                             CountOf(MAX_BURST, "packet") + " at once");
        }
        before = arrival.time;
    }
}

void
CheckOptions(const SimulationOptions& options)
{
    const auto isWithin = [](std::optional<double> value, double most) {
        return !value || (*value > 0 && *value <= most);
    };
    if (!isWithin(options.end.seconds, HORIZON) || !isWithin(options.end.deadShare, 1) ||
        !isWithin(options.end.connectedShare, 1))
    {
        throw InputError("a run ends after more than 0 s and at most " + FormatDuration(HORIZON) +
                         ", or at a share above 0 and at most 1");
    }
    if (options.replication == 0)
    {
        throw InputError("replications are numbered from 1");
    }
    FindRouting(options.routing);
    if (const auto cause = ExplainWholeRun(options); !cause.empty() && options.batteryScale < 1)
    {
        throw InputError("SimulationOptions::batteryScale extrapolates steady drains, and " +
                         cause +
                         " has none. Leave it out; a smaller RadioProfile::battery makes the run "
                         "shorter");
    }
    if (!(options.batteryScale > 0 && options.batteryScale <= 1))
    {
        throw InputError("the battery scale must be above 0 and at most 1, not " +
                         FormatNumber(options.batteryScale));
    }
    if (!(options.killTime >= 0 && std::isfinite(options.killTime)))
    {
        throw InputError("the time to kill a relay must be zero or more seconds");
    }
    if (!(options.maxEvents >= 1))
    {
        throw InputError("the most events to simulate must be 1 or more");
    }
}

std::optional<uint32_t>
FindVictim(const Deployment& deployment, const std::string& name)
{
    const auto& relays = deployment.relays;
    const auto victim = std::find_if(relays.begin(), relays.end(), [&name](const Relay& relay) {
        return relay.name == name;
    });
    if (name.empty())
    {
        return std::nullopt;
    }
    if (victim == relays.end())
    {
        throw InputError("there is no relay " + Quote(name) +
                         " to kill; the plan's relays have names such as " +
                         Quote(relays.front().name));
    }
    return victim - relays.begin();
}

/// @throws InputError if the link layer cannot carry the radio or the traffic
double
FindSettlingTime(const Deployment& deployment,
                 const RadioProfile& radio,
                 const SimulationOptions& options)
{
    const auto layer =
        ObjectFactory(FindLinkLayer(GetAccess(radio, options)).GetName()).Create<LinkLayer>();
    return layer->GetPacketCost(radio, options.lossRate).sleeps
               ? GetSettlingTime(layer->MakeSchedule(deployment, radio, options.lossRate),
                                 options.lossRate)
               : 0;
}

/// One call of Simulate: chooses between a run to real depletion and an estimate, and makes it.
class Experiment
{
  public:
    Experiment(const Deployment& deployment,
               const RadioProfile& radio,
               const SimulationOptions& options)
        : m_deployment(deployment),
          m_radio(radio),
          m_options(options),
          m_victim(FindVictim(deployment, options.killRelay)),
          m_settlingTime(FindSettlingTime(deployment, radio, options))
    {
    }

    SimulationResult Run()
    {
        if (!ExplainWholeRun(m_options).empty())
        {
            return RunWhole(m_deployment, m_radio, m_options, m_victim, m_findings);
        }
        const auto flows = GetFlows(m_deployment);
        // Keeping time makes work however rare the packets, so with cells a pilot goes by the
        // clock.
        const double seconds =
            m_settlingTime > 0 ? BATCHES * m_settlingTime
                               : PILOT_FRAMES / std::accumulate(flows.begin(), flows.end(), 0.0);
        // A run that is to be made whatever it costs is its own pilot.
        if (m_options.until == RunUntil::FIRST_DEATH && m_options.batteryScale == 1 && !m_victim)
        {
            if (const auto result = RunIfMortal(seconds); result && std::isfinite(result->lifetime))
            {
                return *result;
            }
        }
        SimulationOptions quiet = m_options;
        quiet.progress = nullptr;
        quiet.burstSize = 1; // The work is the same, and a batch need not wait for a burst
        const Forecast pilot = Extrapolate(m_deployment,
                                           m_radio,
                                           quiet,
                                           m_victim,
                                           {seconds, PILOT_EXTRA_TRAFFIC, m_settlingTime});
        NS_LOG_INFO("The pilot run expects " << pilot.result.lifetime << " s, in "
                                             << pilot.fullEvents << " events");
        if (std::isinf(pilot.result.lifetime))
        {
            m_findings.Add(
                {FindingKind::REMARK,
                 std::string("No battery ever runs out, because none gives any energy for long") +
                     (HasPanels(m_deployment)
                          ? " that its panel does not put back, by the drains measured over " +
                                FormatDuration(pilot.window) + "."
                          : ".")});
            return pilot.result;
        }
        const double scaled = GetScaledWindow(pilot);
        if (m_options.batteryScale < 1 && IsShortcut(pilot, scaled))
        {
            return RunScaled(pilot, scaled);
        }
        if (m_options.batteryScale < 1)
        {
            m_findings.Add(
                {FindingKind::UNUSED_SETTING,
                 "SimulationOptions::batteryScale was not used, as its measurement would "
                 "have saved little or nothing."});
        }
        const bool affordable = m_options.until == RunUntil::FIRST_DEATH ||
                                pilot.fullEvents <= m_options.maxEvents ||
                                !IsShortcut(pilot, GetWindowFor(pilot, FIRST_SHARE));
        if (!affordable)
        {
            return Estimate(pilot,
                            "A run to real depletion would take about " +
                                FormatNumber(pilot.fullEvents / m_options.maxEvents, 2) +
                                " times the work allowed");
        }
        return pilot.end < HORIZON ? TryDepletion(pilot) : Estimate(pilot, PAST_HORIZON);
    }

    /// @return how the result of Run came about
    const Findings& GetFindings() const
    {
        return m_findings;
    }

  private:
    /// @return the seconds that can be measured with a share of the work allowed
    double GetWindowFor(const Forecast& pilot, double share) const
    {
        return share * m_options.maxEvents / pilot.eventRate;
    }

    /// @return the seconds that are simulated to measure a window, the last packets' way included
    double GetDuration(const Forecast& pilot, double window) const
    {
        return GetMeasuringTime(m_deployment.site,
                                m_options.burstSize,
                                {window, Window().extraTraffic, m_settlingTime}) +
               std::max(0.0, pilot.result.endTime - pilot.window * (BATCHES + 1) / BATCHES);
    }

    /// @return whether measuring a window is surely less work than real depletion
    bool IsShortcut(const Forecast& pilot, double window) const
    {
        // Under loss a pilot is rough, and a life a matter of chance.
        return GetDuration(pilot, window) <
               pilot.end * (m_options.lossRate > 0 ? SHORTCUT_SHARE : 1);
    }

    double GetScaledWindow(const Forecast& pilot) const
    {
        const double asked = m_options.batteryScale * pilot.result.lifetime;
        return m_options.until == RunUntil::FIRST_DEATH
                   ? asked
                   : std::min(asked, GetWindowFor(pilot, ESTIMATE_SHARE));
    }

    /// Measure for a window, and for longer if that is not precise enough and the work allows.
    Forecast Refine(const Forecast& pilot, double window) const
    {
        for (double left = SHORTCUT_SHARE * pilot.end;;)
        {
            Forecast forecast = Extrapolate(m_deployment,
                                            m_radio,
                                            m_options,
                                            m_victim,
                                            {window, Window().extraTraffic, m_settlingTime});
            const double lifetime = forecast.result.lifetime;
            const Interval interval =
                forecast.result.lifetimeInterval.value_or(Interval{lifetime, lifetime});
            NS_LOG_INFO("Measured over " << forecast.window << " s, it lasts " << interval.low
                                         << " to " << interval.high << " s");
            const bool precise = interval.low >= (1 - WANTED_PRECISION) * lifetime &&
                                 interval.high <= (1 + WANTED_PRECISION) * lifetime;
            left -= forecast.result.simulatedSeconds;
            window = std::min(GetWindowFor(pilot, ESTIMATE_SHARE), 4 * forecast.window);
            while (window >= 2 * forecast.window && GetDuration(pilot, window) > left)
            {
                window *= 0.9;
            }
            if (precise || window < 2 * forecast.window || forecast.window >= MAX_WINDOW)
            {
                return forecast;
            }
        }
    }

    SimulationResult RunScaled(const Forecast& pilot, double window)
    {
        const Forecast forecast = Refine(pilot, window);
        m_findings.Add({FindingKind::EXTRAPOLATED,
                        "The lifetime is extrapolated from the drain measured over " +
                            FormatDuration(forecast.window) + ", in which the hottest relay uses " +
                            FormatNumber(100 * forecast.window / forecast.result.lifetime, 2) +
                            "% of its battery."});
        return forecast.result;
    }

    /// @param reason why there is no run to depletion
    SimulationResult Estimate(const Forecast& pilot, const std::string& reason)
    {
        const Forecast forecast = Refine(pilot, GetWindowFor(pilot, FIRST_SHARE));
        m_findings.Add({FindingKind::EXTRAPOLATED,
                        reason + ", so the lifetime is extrapolated from the drain measured over " +
                            FormatDuration(forecast.window) + "."});
        return forecast.result;
    }

    /// @return a run to depletion or, if no battery empties in it, an estimate that says why
    SimulationResult TryDepletion(const Forecast& pilot)
    {
        SimulationResult whole;
        bool gaveUp = false;
        {
            Trial trial(m_deployment, m_radio, m_options, m_options.until);
            if (m_victim)
            {
                trial.Kill(*m_victim, m_options.killTime);
            }
            whole = Finish(trial, pilot.end);
            gaveUp = !trial.monitor.IsFinished() && IsOverBudget();
        }
        if (gaveUp)
        {
            return Estimate(pilot,
                            "A run to real depletion was given up at " +
                                FormatNumber(MOST_OVERRUN) + " times the work allowed");
        }
        if (std::isfinite(whole.lifetime))
        {
            return whole;
        }
        if (whole.cutOffSources.empty())
        {
            return Estimate(pilot, PAST_HORIZON);
        }
        // A measurement starts every relay by force, so only the whole run shows who is cut off.
        const double loss = m_options.lossRate;
        SimulationResult estimate =
            Estimate(pilot,
                     "No battery ran out, as the start message did not get through" +
                         (loss > 0 ? " with " + FormatPercent(loss) + " of frames lost" : "") +
                         ". Every source was then started without it");
        estimate.cutOffSources = whole.cutOffSources;
        estimate.deliveredShare = whole.deliveredShare;
        return estimate;
    }

    /// @return nothing unless the first seconds show that some battery is empty well before the
    /// horizon
    std::optional<SimulationResult> RunIfMortal(double seconds) const
    {
        Trial trial(m_deployment, m_radio, m_options, m_options.until);
        // The first stretch has the start in it.
        std::array<SimulationResult, 2> looks;
        for (SimulationResult& look : looks)
        {
            const double until = Simulator::Now().GetSeconds() + seconds / 2;
            trial.Run([&] {
                return trial.monitor.IsFinished() || Simulator::Now().GetSeconds() >= until;
            });
            look = trial.monitor.GetResult();
        }
        const auto& [before, now] = looks;
        double end = trial.monitor.IsFinished() ? now.endTime : INFINITY;
        for (size_t i = 0; i < now.nodes.size() && !trial.monitor.IsFinished(); ++i)
        {
            const double watts = (GetTotal(now.nodes[i].spent) - GetTotal(before.nodes[i].spent)) /
                                 (now.endTime - before.endTime);
            // So short a look cannot tell a drain from a harvest that is near it.
            const Relay& relay = m_deployment.relays[i];
            const double net = GetNetDrain(relay, relay.harvest > 0 ? watts / 2 : watts);
            end = net > 0 ? std::min(end, now.endTime + now.energyLeft[i] / net) : end;
        }
        constexpr double SAFETY = 10; // So short a look may be far out
        return end < HORIZON / SAFETY || trial.monitor.IsFinished()
                   ? std::optional(Finish(trial, end))
                   : std::nullopt;
    }

    SimulationResult Finish(Trial& trial, double expectedEnd) const
    {
        trial.Run([&] {
            if (m_options.progress)
            {
                m_options.progress(std::min(0.99, Simulator::Now().GetSeconds() / expectedEnd));
            }
            return trial.monitor.IsFinished() || IsOverBudget();
        });
        return trial.Finish();
    }

    /// A pilot is far out if the traffic overloads the network.
    bool IsOverBudget() const
    {
        return m_options.until != RunUntil::FIRST_DEATH &&
               Simulator::GetEventCount() > MOST_OVERRUN * m_options.maxEvents;
    }

    const Deployment& m_deployment;
    const RadioProfile& m_radio;
    const SimulationOptions& m_options;
    std::optional<uint32_t> m_victim;
    double m_settlingTime; //!< See Window
    Findings m_findings;
};

} // namespace

SimulationResult
Simulate(const Deployment& deployment, const RadioProfile& radio, const SimulationOptions& options)
{
    const auto start = std::chrono::steady_clock::now();
    Validate(deployment);
    CheckPlacement(deployment);
    Validate(radio);
    CheckHopsWork(deployment, radio);
    CheckOptions(options);
    CheckTraffic(deployment.site, options);
    if (options.progress)
    {
        options.progress(0);
    }
    Experiment experiment(deployment, radio, options);
    SimulationResult result = experiment.Run();
    Findings findings = JudgeRun(deployment, radio, options, result);
    findings.Add(experiment.GetFindings());
    if (result.extrapolated)
    {
        findings.Add({FindingKind::EXTRAPOLATED,
                      "The delays, and the tables of nodes and of the run's course, show the " +
                          FormatDuration(result.endTime) + " that were really simulated."});
    }
    result.notes = findings.GetSentences();
    result.findings = std::make_shared<const Findings>(std::move(findings));
    if (options.progress)
    {
        options.progress(1);
    }
    result.wallSeconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

} // namespace ns3::relay
