// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OPEN_GROUND_H
#define RELAY_OPEN_GROUND_H

#include "relay-problem.h"

namespace ns3::relay
{

/**
 * The links of a site as a planner sees them whose hops cost by their length alone. Under the
 * profile's own distance law that is exact. Another path loss is sampled, once; the planner's
 * answer is still judged link by link.
 */
struct OpenGround
{
    /// Each relay is taken to have the usual kit.
    explicit OpenGround(const Problem& problem);

    /// @return the usual attenuation of a hop of so many metres
    double GetAttenuation(double hop) const
    {
        return Power(hop / reach, alpha);
    }

    /// @return whether every link of a deployment has the usual attenuation, to within 0.01 dB
    bool Describes(const Problem& problem, const Deployment& deployment) const;

    double alpha; //!< The exponent
    double reach; //!< Metres at which the usual attenuation is 1
    double range; //!< The longest hop that works all along the straight ways that were sampled
    /// The share of those lengths that is left to a hop to a sink, which has no kit's antenna
    double sinkShare{1};
};

} // namespace ns3::relay

#endif // RELAY_OPEN_GROUND_H
