// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GROUND_SENSE_H
#define RELAY_GROUND_SENSE_H

#include "ns3/relay-deployment.h"

namespace ns3::relay
{

// Whether the heights of an elevation model are those of dry ground.

/**
 * Turn a raster's heights into metres, and the fill values that it does not declare into NaN.
 *
 * @param unit metres in one; 0 if nothing states it
 * @return a warning of what may be another fill value; empty if there is none
 * @throws InputError, with no file's name, if they cannot be metres
 */
std::string CleanHeights(std::vector<float>& heights, double unit);

/// @return for a plan on a terrain that has no water, a sentence for each sign that relays stand in
/// some
std::vector<std::string> DoubtDryness(const Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_GROUND_SENSE_H
