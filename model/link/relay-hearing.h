// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HEARING_H
#define RELAY_HEARING_H

#include "relay-point-index.h"
#include "relay-radio-profile.h"

namespace ns3::relay
{

/// @return the length of the link over which a frame sent at that power has that margin, in dB
double GetLengthForMargin(const RadioProfile& radio, double powerDbm, double margin);

/**
 * @param index of the points
 * @return the points whose link from a place is no longer than `hearing`
 */
std::vector<int> FindHearers(const PointIndex& index,
                             const std::vector<Vector>& points,
                             const Vector& from,
                             double hearing,
                             const RadioProfile& radio);

/// The same, of no more than the nearest so many points.
std::vector<int> FindNearestHearers(const PointIndex& index,
                                    const std::vector<Vector>& points,
                                    const Vector& from,
                                    double hearing,
                                    const RadioProfile& radio,
                                    size_t most);

} // namespace ns3::relay

#endif // RELAY_HEARING_H
