// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-death-estimate.h"

#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <cmath>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <limits>
#include <numeric>

// The work is done in speeds: the fraction of its energy that a relay spends each second. The next
// death comes at one over the greatest speed. The greatest of many noisy speeds is too great, so
// the noise is resampled to see by how much. doc/simulation.rst has the method.

namespace ns3::relay
{
namespace
{

constexpr uint32_t DRAWS = 400;
constexpr int64_t STREAM = 999; //!< Just below those of a trial
constexpr double TAIL = 0.025;  //!< The chance left out at each end of the interval

/// A relay's measured speed.
struct Speed
{
    uint32_t relay{0};
    double mean{0};
    double error{0};                          //!< The standard error of the mean
    double trafficShare{0};                   //!< The part that is not idle power
    std::array<double, BATCHES> deviations{}; //!< Scaled so that their squares sum to error^2
};

std::vector<Speed>
GetSpeeds(const Drains& drains, const std::vector<double>& energy)
{
    std::vector<Speed> speeds;
    for (uint32_t i = 0; i < energy.size(); ++i)
    {
        const auto& batches = drains.batches[i];
        const double watts = gsl_stats_mean(batches.data(), 1, BATCHES);
        if (watts > 0 && energy[i] > 0)
        {
            Speed speed{i,
                        watts / energy[i],
                        gsl_stats_sd(batches.data(), 1, BATCHES) / std::sqrt(BATCHES) / energy[i],
                        1 - drains.watts[i].idle / watts};
            for (uint32_t b = 0; b < BATCHES; ++b)
            {
                speed.deviations[b] =
                    (batches[b] - watts) / energy[i] / std::sqrt(BATCHES * (BATCHES - 1));
            }
            speeds.push_back(speed);
        }
    }
    return speeds;
}

double
GetQuantile(std::vector<double> values, double fraction)
{
    std::sort(values.begin(), values.end());
    return gsl_stats_quantile_from_sorted_data(values.data(), 1, values.size(), fraction);
}

/// Draws what chance could have done, keeping what neighbouring relays have in common.
class Chance
{
  public:
    Chance(const Deployment& deployment, bool poisson, double lifetime)
        : m_deployment(deployment),
          m_varied(deployment),
          m_flows(GetFlows(deployment)),
          m_poisson(poisson),
          m_lifetime(lifetime),
          m_normal(CreateObject<NormalRandomVariable>())
    {
        m_normal->SetStream(STREAM);
    }

    void Draw()
    {
        for (double& weight : m_weights)
        {
            weight = m_normal->GetValue();
        }
        for (size_t i = 0; i < m_deployment.hosts.size(); ++i)
        {
            // Phase and jitter move a periodic source's count by about half a packet.
            const double rate = m_deployment.site.sources[i].rate;
            const double packets = rate * m_lifetime;
            const double spread = m_poisson ? std::sqrt(packets) : std::min(0.5, packets);
            m_varied.site.sources[i].rate = rate + m_normal->GetValue() * spread / m_lifetime;
        }
        m_variedFlows = GetFlows(m_varied);
    }

    /// @return an error of measurement
    double GetError(const Speed& speed) const
    {
        return std::inner_product(m_weights.begin(),
                                  m_weights.end(),
                                  speed.deviations.begin(),
                                  0.0);
    }

    /// @return what the sources' counts of packets in one life add to a speed
    double GetTrafficLuck(const Speed& speed) const
    {
        const double flow = m_flows[speed.relay];
        return flow > 0 ? speed.mean * speed.trafficShare * (m_variedFlows[speed.relay] / flow - 1)
                        : 0;
    }

  private:
    const Deployment& m_deployment;
    Deployment m_varied;
    std::vector<double> m_flows;
    std::vector<double> m_variedFlows;
    bool m_poisson;
    double m_lifetime;
    Ptr<NormalRandomVariable> m_normal;
    std::array<double, BATCHES> m_weights{};
};

template <typename F>
double
GetGreatest(const std::vector<Speed>& speeds, F value)
{
    double greatest = -std::numeric_limits<double>::infinity();
    for (const Speed& speed : speeds)
    {
        greatest = std::max(greatest, value(speed));
    }
    return greatest;
}

} // namespace

DeathEstimate
EstimateDeath(const Deployment& deployment,
              const Drains& drains,
              const std::vector<double>& energy,
              bool poisson)
{
    const double never = std::numeric_limits<double>::infinity();
    const std::vector<Speed> speeds = GetSpeeds(drains, energy);
    if (speeds.empty())
    {
        return {never, {never, never}, 0};
    }
    const Speed& fastest =
        *std::max_element(speeds.begin(), speeds.end(), [](const auto& a, const auto& b) {
            return a.mean < b.mean;
        });
    // A whole life has noise of its own: this much of the measurement's.
    const double lifeNoise = std::sqrt(drains.window * fastest.mean);
    const double widening = std::hypot(1, lifeNoise) * gsl_cdf_tdist_Qinv(TAIL, BATCHES - 1) /
                            gsl_cdf_ugaussian_Qinv(TAIL);

    Chance chance(deployment, poisson, 1 / fastest.mean);
    double withError = 0;
    double withLuck = 0;
    std::vector<double> highs;
    std::vector<double> lows;
    for (uint32_t draw = 0; draw < DRAWS; ++draw)
    {
        chance.Draw();
        withError +=
            GetGreatest(speeds, [&](const Speed& s) { return s.mean + chance.GetError(s); }) /
            DRAWS;
        withLuck +=
            GetGreatest(speeds, [&](const Speed& s) { return s.mean + chance.GetTrafficLuck(s); }) /
            DRAWS;
        highs.push_back(GetGreatest(speeds, [&](const Speed& s) {
            return s.mean + widening * chance.GetError(s) + chance.GetTrafficLuck(s);
        }));
        lows.push_back(fastest.mean + widening * chance.GetError(fastest) +
                       chance.GetTrafficLuck(fastest));
    }
    // Resampling makes the noise sqrt(2) times the measurement's. Follow that line back to a
    // life's.
    const double excess =
        (withError - fastest.mean) / (std::sqrt(2) - 1) * (1 - std::min(lifeNoise, 1.0));
    const double speed =
        withLuck - std::clamp(excess, 0.0, std::min(2 * fastest.error, fastest.mean / 2));
    const double high = std::max(GetQuantile(highs, 1 - TAIL), speed);
    const double low = std::clamp(GetQuantile(lows, TAIL) - (withLuck - speed), speed / 10, speed);
    return {1 / speed, {1 / high, 1 / low}, fastest.relay};
}

} // namespace ns3::relay
