// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HOP_LAW_H
#define RELAY_HOP_LAW_H

#include "relay-open-ground.h"

#include <utility>
#include <vector>

namespace ns3::relay
{

/**
 * A problem's hop costs along a chain on open ground, solved for the length of the hop.
 *
 * An edge has one figure for its traffic, its *flow*. Under a schedule a slow source has more cells
 * for each packet than the average one, so its flow is more than its rate.
 */
class HopLaw
{
  public:
    HopLaw(const Problem& problem, const OpenGround& ground);

    /// The packets a second of the average source that would cost as much as some traffic.
    double GetFlow(const Traffic& traffic) const;

    // Where a flow is given, each of its packets bears a share of the hop's upkeep.

    /// Joules that a packet costs its sender.
    double GetSendEnergy(double hop, double flow = 0) const;
    /// Joules that a packet costs its receiver.
    double GetReceiveEnergy(double hop, double flow = 0) const;
    /// Watts that a hop costs its sender and its receiver, with no packets.
    std::pair<double, double> GetUpkeep(double hop) const;
    /// The longest hop whose sender pays at most this much a packet; negative if there is none.
    double GetLongestSend(double energy, double flow) const;
    /// The same for a relay in a chain of equal hops. The energy is at least GetLeastEnergy().
    double GetLongestForward(double energy, double flow) const;
    /// The least that it is worth making a relay in a chain pay: shorter hops save under 0.1%.
    double GetLeastEnergy(double flow) const;

    /// The law of a radio whose range and levels reach only this fraction as far.
    HopLaw Shorten(double fraction) const;

    bool HasLevels() const;
    double GetMaxRange() const;
    double GetAlpha() const;
    double GetSinkShare() const; //!< See OpenGround

  private:
    /// What one end of a hop pays.
    struct Cost
    {
        double energy{0}; //!< Joules a packet
        double upkeep{0}; //!< Watts

        /// Joules a packet, if there are so many seconds to each.
        double With(double interval) const
        {
            return energy + upkeep * interval;
        }
    };

    /// Hops up to a length, which all use one power level.
    struct Step
    {
        double reach;
        Cost send;
        Cost receive;

        /// What both ends pay together, as Cost::With gives it.
        double GetSum(double interval) const
        {
            return send.With(interval) + receive.With(interval);
        }
    };

    Step MakeStep(const Problem& problem, double reach, double attenuation) const;
    const Step& FindStep(double hop) const;
    double GetInterval(double flow) const;
    double Solve(double energy, double fixed, double factor) const;

    double m_listening; //!< Joules a packet of the average source that its cells cost a listener
    double m_listeners; //!< To each cell: the next hop, and perhaps a backup
    std::vector<Step> m_steps; //!< Empty if the power is continuous
    double m_alpha;
    double m_maxRange;
    double m_sinkShare;
    Step m_fixed;  //!< What a hop of no length costs
    Step m_factor; //!< What each metre^alpha adds, if the power is continuous
    bool m_hasUpkeep;
};

} // namespace ns3::relay

#endif // RELAY_HOP_LAW_H
