// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-site-fit.h"

#include "ns3/assert.h"

#include <algorithm>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_erf.h>
#include <gsl/gsl_statistics_double.h>

namespace ns3::relay
{

namespace
{

constexpr double PRIOR_LINKS = 4;
constexpr int MOST_ROUNDS = 300;
constexpr double SETTLED = 1e-5;      //!< dB
constexpr double FURTHEST = 4;        //!< Standard deviations, to which the worlds reach
constexpr double LEAST_WEIGHT = 1e-5; //!< Of a world that is kept
constexpr double MOST_DEGREES = 1e3;  //!< Past which a chi-square is as good as normal

} // namespace

double
Scatter::GetOutage(double margin) const
{
    if (scale == 0)
    {
        return margin < 0 ? 1 : 0;
    }
    return std::isinf(degrees) || std::isinf(margin) ? std::erfc(margin / (scale * M_SQRT2)) / 2
                                                     : gsl_cdf_tdist_Q(margin / scale, degrees);
}

double
Scatter::GetMargin(double outage) const
{
    return scale * (std::isinf(degrees) ? gsl_cdf_ugaussian_Qinv(outage)
                                        : gsl_cdf_tdist_Qinv(outage, degrees));
}

double
Scatter::GetDeviation() const
{
    return scale / std::sqrt(1 - 2 / degrees);
}

Scatter
SiteFit::GetExcessScatter() const
{
    return {shadowing / std::sqrt(links), degrees};
}

Scatter
SiteFit::GetLinkScatter() const
{
    return {shadowing * std::sqrt(1 + 1 / links), degrees};
}

double
SiteFit::GetShadowing(double chance) const
{
    // GSL's inverse may not converge with many degrees of freedom.
    return shadowing / std::sqrt(degrees < MOST_DEGREES
                                     ? gsl_cdf_chisq_Qinv(chance, degrees) / degrees
                                     : 1 + gsl_cdf_ugaussian_Qinv(chance) * std::sqrt(2 / degrees));
}

World
SiteFit::GetWorld(double ofExcess, double ofShadowing) const
{
    const double deviation = GetShadowing(ofShadowing);
    return {gsl_cdf_gaussian_Pinv(ofExcess, deviation / std::sqrt(links)), deviation};
}

std::vector<World>
SiteFit::ListWorlds() const
{
    // The trapezoid rule over normal scores. The fewer the links, the more a step changes a chance.
    const double across = std::min(1.3, 0.4 * std::sqrt(links));
    const double up = std::min(1.3, 0.3 * std::sqrt(degrees));
    std::vector<World> worlds;
    double sum = 0;
    for (int i = -FURTHEST / up; i * up <= FURTHEST; ++i)
    {
        for (int j = -FURTHEST / across; j * across <= FURTHEST; ++j)
        {
            World world = GetWorld(gsl_cdf_ugaussian_P(j * across), gsl_cdf_ugaussian_P(i * up));
            world.weight =
                up * gsl_ran_ugaussian_pdf(i * up) * across * gsl_ran_ugaussian_pdf(j * across);
            if (world.weight >= LEAST_WEIGHT)
            {
                sum += worlds.emplace_back(world).weight;
            }
        }
    }
    for (World& world : worlds)
    {
        world.weight /= sum;
    }
    return worlds;
}

SiteFit
FitSite(const std::vector<double>& heard, const std::vector<double>& bounds, double shadowing)
{
    NS_ASSERT(!heard.empty() && shadowing > 0);
    const double count = heard.size();
    const double mean = gsl_stats_mean(heard.data(), 1, heard.size());
    const double squares =
        PRIOR_LINKS * shadowing * shadowing + gsl_stats_tss_m(heard.data(), 1, heard.size(), mean);
    const double degrees = PRIOR_LINKS + count - 1;
    SiteFit fit{mean, std::sqrt(squares / degrees), count, degrees};
    // Newton's method for the excess, and expectation-maximisation for the shadowing
    for (int round = 0; round < MOST_ROUNDS && !bounds.empty(); ++round)
    {
        double pull = count * (mean - fit.excess);
        double spread = squares + count * std::pow(mean - fit.excess, 2);
        fit.links = count;
        for (const double bound : bounds)
        {
            const double score = (bound - fit.excess) / fit.shadowing;
            const double beyond = score < -2 * FURTHEST ? 0 : gsl_sf_hazard(score);
            pull += fit.shadowing * beyond;
            spread += fit.shadowing * fit.shadowing * (1 + score * beyond);
            fit.links += beyond * (beyond - score);
        }
        const double deviation = std::sqrt(spread / (degrees + bounds.size()));
        const double change = std::abs(pull / fit.links) + std::abs(deviation - fit.shadowing);
        fit = {fit.excess + pull / fit.links, deviation, fit.links, degrees};
        if (change < SETTLED)
        {
            break;
        }
    }
    return fit;
}

} // namespace ns3::relay
