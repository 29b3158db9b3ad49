// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RELIEF_H
#define RELAY_RELIEF_H

#include "relay-map-view.h"

#include <string>

namespace ns3::relay
{

/// @return an SVG `image` of the terrain, lit from the north-west, that fills a view from above
std::string DrawRelief(const Terrain& terrain, const MapView& view);

} // namespace ns3::relay

#endif // RELAY_RELIEF_H
