// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SITE_FIT_H
#define RELAY_SITE_FIT_H

#include <cmath>
#include <vector>

// What measured links say of the excess loss that a site's links share, and of their scatter.

namespace ns3::relay
{

/// How a link's true loss is spread about the predicted one: Student's t, or else normal.
struct Scatter
{
    double scale;             //!< dB
    double degrees{INFINITY}; //!< Of freedom

    /// @return the chance that the loss is more than so many dB above the prediction
    double GetOutage(double margin) const;
    /// @return the dB above the prediction that the loss exceeds with that chance
    double GetMargin(double outage) const;
    /// @return its standard deviation
    double GetDeviation() const;
};

/// One thing that a site may truly be like.
struct World
{
    double excess;    //!< dB beyond the estimate
    double shadowing; //!< dB
    double weight{1}; //!< Its share of the belief
};

/// Estimates, and how sure they are.
struct SiteFit
{
    double excess;    //!< dB
    double shadowing; //!< dB
    double links;     //!< How many heard links the excess is worth
    double degrees;   //!< Of freedom, of the shadowing

    /// @return how the true excess is spread about the estimate
    Scatter GetExcessScatter() const;
    /// @return the scatter of a link that was not measured
    Scatter GetLinkScatter() const;
    /// @return the shadowing that the true one is below with that chance
    double GetShadowing(double chance) const;
    /// @return the world at two quantiles, so that uniform ones draw it as it is believed to be
    World GetWorld(double ofExcess, double ofShadowing) const;
    /// @return worlds over which to integrate a smooth function, whose weights add up to 1
    std::vector<World> ListWorlds() const;
};

/**
 * The excess has a flat prior, and the shadowing one that is worth four links. That is exact if
 * every link was heard. Each other link counts with the mean and the information that it has, given
 * that it lost more than its bound.
 *
 * @param heard the dB by which each link lost more than was predicted; one or more
 * @param bounds the same that each link which was not heard lost at least
 * @param shadowing the prior's, in dB
 */
SiteFit FitSite(const std::vector<double>& heard,
                const std::vector<double>& bounds,
                double shadowing);

} // namespace ns3::relay

#endif // RELAY_SITE_FIT_H
