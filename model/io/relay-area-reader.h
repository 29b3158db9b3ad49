// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_AREA_READER_H
#define RELAY_AREA_READER_H

#include "relay-geojson.h"
#include "relay-site-io.h"

#include <functional>

namespace ns3::relay
{

/// Is given each area of a file in turn, with the feature that it came from.
using AreaVisitor = std::function<void(const Feature& feature, const Area& area)>;

/**
 * ReadAreaLayers, for a reader that takes other things than a range of heights from the features.
 * @return the line that describes the file
 */
std::string VisitAreas(const std::string& path,
                       const Site& site,
                       const SiteUnits& siteUnits,
                       const ReadOptions& options,
                       const AreaVisitor& visit);

} // namespace ns3::relay

#endif // RELAY_AREA_READER_H
