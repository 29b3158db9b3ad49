// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_GROUND_H
#define RELAY_STUDY_GROUND_H

#include "relay-study-input.h"

#include "ns3/relay-read-options.h"

namespace ns3::relay
{

/**
 * Read the candidates and the elevation model, if the request names any, and stand the site and
 * any plan on the ground, which is level for obstacles without one. With neither, note what was
 * given in vain.
 *
 * @param equipmentFault that of the site's or the plan's file
 * @throws InputError if a file is bad, or a node has no ground
 */
void AddGround(const InputRequest& request,
               const ReadOptions& options,
               const std::string& equipmentFault,
               StudyInput& input);

} // namespace ns3::relay

#endif // RELAY_STUDY_GROUND_H
