// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GIS_UNPACKER_H
#define RELAY_GIS_UNPACKER_H

#include "relay-gis-file.h"

namespace ns3::relay
{

/**
 * What ConvertGisFile does in its confined process: find the parts of a file, check each, and show
 * GDAL only those. Only for a build with GDAL.
 *
 * @param form as FindGisForm gives it
 */
LayeredFile UnpackGisFile(std::string bytes, const std::string& form, const GisRequest& request);

/// @return `KML`, `GPX`, `shapefile`, `GeoPackage` or `archive`; empty for a file of another kind
std::string FindGisForm(std::string_view start);

/// The suffixes of the files that belong to a `.shp`
constexpr std::array<const char*, 4> SIDECARS{".shx", ".dbf", ".prj", ".cpg"};

} // namespace ns3::relay

#endif // RELAY_GIS_UNPACKER_H
