// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GIS_FILE_H
#define RELAY_GIS_FILE_H

#include "relay-layers.h"

#include <array>

namespace ns3::relay
{

constexpr size_t MAX_GIS_BYTES = size_t{256}
                                 << 20; //!< Of a file that GDAL reads, packed or unpacked

/// The suffixes of the files that belong to a `.shp`
constexpr std::array<const char*, 4> SIDECARS{".shx", ".dbf", ".prj", ".cpg"};

/// @return `KML`, `GPX`, `shapefile`, `GeoPackage` or `archive`; empty for a file of another kind
std::string FindGisForm(std::string_view start);

/// @return the files beside a shapefile that are read with it; none for any other path
std::vector<std::string> ListSidecars(const std::string& path);

/**
 * @param bytes those of a file that FindGisForm knows
 * @param encoding ReadOptions::encoding
 * @return its layers and sheets, with their text as it is stored
 * @throws InputError if it is damaged or past a limit, or the build has no GDAL
 */
LayeredFile ReadGisFile(std::string bytes, const std::string& path, const std::string& encoding);

/// Turn the text of such a file into UTF-8.
void DecodeLayers(LayeredFile& file, const std::string& path, const std::string& encoding);

} // namespace ns3::relay

#endif // RELAY_GIS_FILE_H
