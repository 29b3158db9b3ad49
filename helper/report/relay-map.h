// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MAP_H
#define RELAY_MAP_H

#include "relay-map-view.h"
#include "relay-outcome.h"

#include <string>

namespace ns3::relay
{

/// An `svg` element with its height.
struct Picture
{
    std::string svg;  //!< The element
    double height{0}; //!< Pixels
};

/**
 * Nodes and links of one colour and width make one path, so that a browser can zoom a plan of
 * 100,000 relays. The page's script relies on the classes `world`, `marks`, `pin` and `scale`.
 *
 * @param result the plan
 * @param outcome how it ends
 * @param view the layout
 * @return the picture
 */
Picture DrawMap(const Result& result, const Outcome& outcome, const MapView& view);

/**
 * @param results the plans that it serves
 * @param view their layout
 * @param width pixels
 * @return the key to the marks that those plans have
 */
Picture DrawLegend(const std::vector<const Result*>& results, const MapView& view, double width);

} // namespace ns3::relay

#endif // RELAY_MAP_H
