// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_AREA_PROPERTIES_H
#define RELAY_AREA_PROPERTIES_H

#include "relay-bounds.h"
#include "relay-geojson.h"

#include <set>

// What a feature's properties say of an area, and what they only seem to say.

namespace ns3::relay
{

/// @return the property `name`; empty if there is none
std::string ReadAreaName(const Feature& feature);

/**
 * @param feature a feature
 * @param site the box round the site
 * @param metresInUnit for heights that carry no unit
 * @param [in,out] area gets its bottom and top
 * @param [in,out] ignored gains the map tags that look like those, but mean something else
 * @throws InputError if a height is bad
 */
void ReadAreaHeights(const Feature& feature,
                     const Bounds& site,
                     double metresInUnit,
                     Area& area,
                     std::set<std::string>& ignored);

/**
 * Inventories give the lowest and highest ground within an outline as `Zmin` and `Zmax`. In a
 * foreign file, only our own spellings limit an area.
 *
 * @return the properties that were dropped
 */
std::set<std::string> DropHeightStatistics(FeatureCollection& file);

/**
 * @param feature a feature with points
 * @param metresInUnit for a radius that carries no unit; nothing in a file of degrees
 * @return the radius in metres, unless the feature has none
 * @throws InputError if it is bad or ambiguous
 */
std::optional<double> ReadRadius(const Feature& feature, std::optional<double> metresInUnit);

} // namespace ns3::relay

#endif // RELAY_AREA_PROPERTIES_H
