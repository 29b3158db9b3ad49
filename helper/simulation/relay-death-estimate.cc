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
constexpr int64_t STREAM = 999;   //!< Just below those of a trial
constexpr double SURE_ERRORS = 3; //!< Standard errors by which a speed is hardly ever overrated
constexpr double TAIL = 0.025;    //!< The chance left out at each end of the interval

/// A relay's measured speed.
struct Speed
{
    uint32_t relay{0};
    double mean{0};
    double error{0};                                     //!< The standard error of the mean
    double steady{0};                                    //!< The part that no source causes
    std::vector<std::pair<uint32_t, double>> bySource{}; //!< The rest
    std::array<double, BATCHES> deviations{}; //!< Scaled so that their squares sum to error^2
};

std::vector<Speed>
GetSpeeds(const Deployment& deployment, const Drains& drains, const std::vector<double>& energy)
{
    std::vector<Speed> speeds;
    for (uint32_t i = 0; i < energy.size(); ++i)
    {
        const auto& batches = drains.batches[i];
        const double watts = gsl_stats_mean(batches.data(), 1, BATCHES);
        const double harvest = deployment.relays[i].harvest.value_or(0);
        if (watts > harvest && energy[i] > 0 && energy[i] != MAINS)
        {
            const EnergyBreakdown& causes = drains.watts[i];
            Speed speed{i,
                        (watts - harvest) / energy[i],
                        gsl_stats_sd(batches.data(), 1, BATCHES) / std::sqrt(BATCHES) / energy[i],
                        (causes.idle + causes.overhearing + causes.listening +
                         causes.synchronisation - harvest) /
                            energy[i]};
            for (const auto& [source, part] : drains.bySource[i])
            {
                speed.bySource.emplace_back(source, part / energy[i]);
            }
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
    Chance(const Site& site,
           const std::vector<Speed>& speeds,
           const SimulationOptions& options,
           double lifetime)
        : m_site(site),
          m_speeds(speeds),
          m_poisson(options.poisson),
          m_burstSize(options.burstSize),
          m_lifetime(lifetime),
          m_inLife(speeds.back().relay + 1)
    {
        m_normal->SetStream(STREAM);
        m_uniform->SetStream(STREAM - 1);
    }

    void Draw()
    {
        for (double& weight : m_weights)
        {
            weight = m_normal->GetValue();
        }
        std::vector<double> factors;
        factors.reserve(m_site.sources.size());
        for (const Source& source : m_site.sources)
        {
            factors.push_back(source.rate > 0 ? DrawCount(source.rate * m_lifetime / m_burstSize)
                                              : 0);
        }
        for (const Speed& speed : m_speeds)
        {
            double& inLife = m_inLife[speed.relay] = speed.steady;
            for (const auto& [source, part] : speed.bySource)
            {
                inLife += part * factors[source];
            }
            // A few packets fewer may leave a relay within its harvest.
            inLife = speed.steady < 0 ? std::max(inLife, speed.mean / 10) : inLife;
        }
    }

    /// @return an error of measurement
    double GetError(const Speed& speed) const
    {
        return std::inner_product(m_weights.begin(),
                                  m_weights.end(),
                                  speed.deviations.begin(),
                                  0.0);
    }

    /// @return a speed as it is with the sources' counts of packets in one life
    double GetInLife(const Speed& speed) const
    {
        return m_inLife[speed.relay];
    }

  private:
    /// @return the packets or bursts of a source in a life, as a fraction of what its rate says
    double DrawCount(double packets)
    {
        if (m_poisson)
        {
            return std::max(0.0, 1 + m_normal->GetValue() / std::sqrt(packets));
        }
        // The fatal packet is a whole one, and has jitter: each delays it by up to a period.
        const double delay = m_uniform->GetValue();
        return packets / (packets + delay + m_uniform->GetValue());
    }

    const Site& m_site;
    const std::vector<Speed>& m_speeds;
    bool m_poisson;
    uint32_t m_burstSize;
    double m_lifetime;
    std::vector<double> m_inLife; //!< By relay
    Ptr<NormalRandomVariable> m_normal{CreateObject<NormalRandomVariable>()};
    Ptr<UniformRandomVariable> m_uniform{CreateObject<UniformRandomVariable>()};
    std::array<double, BATCHES> m_weights{};
};

/// @return the speed that is most often the greatest in a life
const Speed&
FindLikeliest(const std::vector<Speed>& speeds, Chance& chance)
{
    std::vector<uint32_t> wins(speeds.size(), 0);
    for (uint32_t draw = 0; draw < DRAWS / 4; ++draw)
    {
        chance.Draw();
        ++wins[std::max_element(speeds.begin(),
                                speeds.end(),
                                [&chance](const auto& a, const auto& b) {
                                    return chance.GetInLife(a) < chance.GetInLife(b);
                                }) -
               speeds.begin()];
    }
    return speeds[std::max_element(wins.begin(), wins.end()) - wins.begin()];
}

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
              double elapsed,
              const SimulationOptions& options)
{
    const double never = std::numeric_limits<double>::infinity();
    const std::vector<Speed> speeds = GetSpeeds(deployment, drains, energy);
    if (speeds.empty())
    {
        return {never, {never, never}, 0};
    }
    const double greatest = GetGreatest(speeds, [](const Speed& s) { return s.mean; });
    // A whole life has noise of its own: this much of the measurement's.
    const double lifeNoise = std::sqrt(drains.window * greatest);
    const double widening = std::hypot(1, lifeNoise) * gsl_cdf_tdist_Qinv(TAIL, BATCHES - 1) /
                            gsl_cdf_ugaussian_Qinv(TAIL);
    Chance chance(deployment.site, speeds, options, elapsed + 1 / greatest);
    const Speed& likeliest = FindLikeliest(speeds, chance);

    double asMeasured = 0;
    double withError = 0;
    std::vector<double> highs;
    std::vector<double> lows;
    for (uint32_t draw = 0; draw < DRAWS; ++draw)
    {
        chance.Draw();
        asMeasured +=
            GetGreatest(speeds, [&](const Speed& s) { return chance.GetInLife(s); }) / DRAWS;
        withError +=
            GetGreatest(speeds,
                        [&](const Speed& s) { return chance.GetInLife(s) + chance.GetError(s); }) /
            DRAWS;
        highs.push_back(GetGreatest(speeds, [&](const Speed& s) {
            return chance.GetInLife(s) + widening * chance.GetError(s);
        }));
        // The greatest speed is no less than the likeliest's, nor than what any other surely is.
        lows.push_back(GetGreatest(speeds, [&](const Speed& s) {
            return chance.GetInLife(s) +
                   widening * (&s == &likeliest ? chance.GetError(s) : -SURE_ERRORS * s.error);
        }));
    }
    // Resampling makes the noise sqrt(2) times the measurement's. Follow that line back to a
    // life's.
    const double growth =
        (withError - asMeasured) / (std::sqrt(2) - 1) * (1 - std::min(lifeNoise, 1.0));
    const double excess = std::clamp(growth, 0.0, std::min(2 * likeliest.error, asMeasured / 2));
    const double speed = asMeasured - excess;
    const double high = std::max(GetQuantile(highs, 1 - TAIL), speed);
    const double low = std::clamp(GetQuantile(lows, TAIL) - excess, speed / 10, speed);
    return {1 / speed, {1 / high, 1 / low}, likeliest.relay};
}

} // namespace ns3::relay
