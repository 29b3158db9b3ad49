// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GIS_FILE_H
#define RELAY_GIS_FILE_H

#include "relay-layers.h"
#include "relay-read-options.h"

namespace ns3::relay
{

constexpr size_t MAX_GIS_BYTES = size_t{256}
                                 << 20; //!< Of a file that GDAL reads, packed or unpacked
constexpr size_t MAX_GIS_MEMORY = size_t{2} << 30; //!< Bytes that reading one may take
constexpr unsigned MAX_GIS_SECONDS = 120;          //!< And seconds of the processor

/// What is asked of such a file.
struct GisRequest
{
    std::string path;
    ReadOptions options; //!< `encoding` and `crs` are used
    bool inDegrees;      //!< Whether to give degrees on WGS 84, and not the metres of a projection
};

/// @return whether a file that starts so is KML, GPX, a shapefile, a GeoPackage or a zip archive
bool IsGisFile(std::string_view start);

/// @return the files beside a shapefile that are read with it; none for any other path
std::vector<std::string> ListSidecars(const std::string& path);

/**
 * @param bytes those of a file for which IsGisFile holds
 * @return its layers as GeoJSON, and its sheets as tables
 * @throws InputError if it is damaged or past a limit, or the build has no GDAL
 */
LayeredFile ConvertGisFile(std::string bytes, const GisRequest& request);

} // namespace ns3::relay

#endif // RELAY_GIS_FILE_H
