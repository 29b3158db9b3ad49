// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_MODEL_H
#define RELAY_LINK_MODEL_H

#include "relay-place.h"

#include "ns3/relay-radio-profile.h"

#include <cmath>

namespace ns3::relay
{

/// An attenuation up to this is within the link budget, but for rounding.
constexpr double MAX_ATTENUATION = 1 + 1e-9;

/// @return the power ratio of so many dB
inline double
ToRatio(double decibels)
{
    return std::exp(decibels * (M_LN10 / 10));
}

/// @return base^exponent. Searches spend much of their time here, so the usual ones avoid pow().
inline double
Power(double base, double exponent)
{
    const double square = base * base;
    return exponent == 4 ? square * square : (exponent == 2 ? square : std::pow(base, exponent));
}

/**
 * What a planner knows of the link between two places. It gives the path loss as an *attenuation*:
 * a power ratio to the link budget, which is the most that a link may lose. So a link works with
 * the fade margin if its attenuation is at most 1, and one of 0.1 has 10 dB more to spare. The
 * power that a link needs is in proportion to it.
 */
class LinkModel
{
  public:
    /// The radio must outlive this.
    explicit LinkModel(const RadioProfile& radio);

    /**
     * @param most an attenuation past which the exact figure does not matter
     * @return that of the worse direction or, if it is more than `most`, any such figure
     * @throws InputError if the path loss gives no number
     */
    double GetAttenuation(const Vector& a, const Vector& b, double most = INFINITY) const
    {
        return m_radio.pathLoss ? AskPathLoss(a, b, most)
                                : Power(CalculateDistance(a, b) / m_radio.maxRange, m_radio.alpha);
    }

    /// @return the ratio by which the antennas at two places beat the profile's
    double GetGain(const Place& a, const Place& b) const
    {
        const double decibels = GetOwnGain(a) + GetOwnGain(b);
        return decibels == 0 ? 1 : ToRatio(decibels);
    }

    /// @return the attenuation between two places, with those gains
    double GetAttenuation(const Place& a, const Place& b, double most = INFINITY) const
    {
        const double gain = GetGain(a, b);
        return GetAttenuation(a.position, b.position, most * gain) / gain;
    }

    /// @return the dB of margin that a link has at a power, given as the attenuation that it serves
    double GetMargin(double attenuation, double power) const;
    /// @return about the chance that a link with that margin fails. A search takes it as normal
    double GetOutage(double margin, bool isMeasured = false) const;
    /// @return the attenuation that so many dBm serve
    double ToPower(double dbm) const;
    /// @return the metres at which the profile's own distance law gives an attenuation
    double GetDistance(double attenuation) const;
    /// @return metres beyond which no link is taken to have so little attenuation, unless it was
    /// measured
    double GetReach(double attenuation) const;
    /// @return the metres of the longest link that was heard from a place, or else 0
    double GetMeasuredReach(const Vector& place) const;
    /// @return whether the profile's own distance law gives every link
    bool IsDistanceLaw() const;
    /// @return whether several threads may ask at once
    bool IsThreadSafe() const;
    /// @return about how many nanoseconds an answer takes, for searches that count their work
    double GetWork() const;

  private:
    double AskPathLoss(const Vector& a, const Vector& b, double most) const;

    double GetOwnGain(const Place& place) const
    {
        const double usual = m_radio.antennaGain;
        return place.kit     ? place.kit->antennaGain.value_or(usual) - usual
               : place.built ? place.built->antennaGain.value_or(usual) - usual
                             : 0;
    }

    const RadioProfile& m_radio;
    double m_scatter; //!< dB of standard deviation, of a link that was not measured
    double m_budget;  //!< dB
    double m_least;   //!< The attenuation at a metre, nearer than which no link gains
};

} // namespace ns3::relay

#endif // RELAY_LINK_MODEL_H
