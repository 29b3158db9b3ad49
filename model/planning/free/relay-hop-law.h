// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HOP_LAW_H
#define RELAY_HOP_LAW_H

#include "ns3/relay-load-model.h"

#include <vector>

namespace ns3::relay
{

/// A load model in the form that a search needs: quick, and solved for the length of the hop.
class HopLaw
{
  public:
    explicit HopLaw(const LoadModel& model);

    /// Joules that a packet costs its sender.
    double GetSendEnergy(double hop) const;
    /// Joules that a packet costs its receiver.
    double GetReceiveEnergy(double hop) const;
    /// The longest hop whose sender pays at most this much a packet; negative if there is none.
    double GetLongestSend(double energy) const;
    /// The same for a relay in a chain of equal hops. The energy is at least GetLeastEnergy().
    double GetLongestForward(double energy) const;
    /// The least that it is worth making a relay in a chain pay: shorter hops save under 0.1%.
    double GetLeastEnergy() const;
    /**
     * The fraction that a hop takes of what its sender could reach: the maximum range or, with
     * power levels, the reach of the highest that it could afford with the watts that it has spare.
     */
    double GetTightness(double hop, double flow, double spare) const;

    /// The law of a radio whose range and levels reach only this fraction as far.
    HopLaw Shorten(double fraction) const;

    bool HasLevels() const;
    double GetMaxRange() const;
    double GetAlpha() const;

  private:
    /// Hops up to a length, which all use one power level.
    struct Step
    {
        double reach;
        double send;
        double receive;
    };

    const Step& FindStep(double hop) const;
    double Power(double hop) const;
    double Solve(double energy, double fixed, double factor) const;

    std::vector<Step> m_steps; //!< Empty if the power is continuous
    double m_alpha;
    double m_maxRange;
    double m_sendFixed;
    double m_sendFactor;
    double m_receiveFixed;
    double m_receiveFactor;
};

} // namespace ns3::relay

#endif // RELAY_HOP_LAW_H
