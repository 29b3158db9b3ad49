// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OPEN_SAMPLE_H
#define RELAY_OPEN_SAMPLE_H

#include "relay-moves.h"

namespace ns3::relay
{

/**
 * Places for a graph in the open, where built relays leave the search for a tree nothing to shape.
 * They are strewn over the site, and along the straight way from each source that has no relay yet,
 * and each relay that has lost its next hop, to its nearest sink.
 */
std::vector<Place> SampleOpenPlaces(const Problem& problem, const Places& places, double effort);

} // namespace ns3::relay

#endif // RELAY_OPEN_SAMPLE_H
