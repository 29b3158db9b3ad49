// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_LINKS_H
#define RELAY_STUDY_LINKS_H

#include "relay-reference-system.h"
#include "relay-study-input.h"

// The ends of listed and of surveyed links, put on a run's site.

namespace ns3::relay
{

/// @return a site that has a node at each end of some links, for a run that names no other
Site MakeSiteOfLinks(const LinkTable& table);

/**
 * Give each end that has coordinates its x and y on the site.
 *
 * @param system that of the site's metres, or of those that it was given in, if it is known
 * @return their positions, which the ground must reach to
 * @throws InputError if they are in another kind of coordinates, or far away
 */
std::vector<Vector> ProjectEnds(const std::optional<ReferenceSystem>& system, StudyInput& input);

/**
 * Find the ends that have only a name, and give every end its z. The site is on any ground by now.
 *
 * @param hasNodes whether the site is a user's, and not that of MakeSiteOfLinks
 * @throws InputError if a name is unknown, or a place is off the terrain
 */
void StandEnds(const InputRequest& request, bool hasNodes, StudyInput& input);

/// @return the dBi of both of a link's antennas
double GetGain(const LinkRow& row, const RadioProfile& radio);

/// @return a line on how a table was read
std::string Describe(const LinkTable& table, const std::string& noun);

} // namespace ns3::relay

#endif // RELAY_STUDY_LINKS_H
