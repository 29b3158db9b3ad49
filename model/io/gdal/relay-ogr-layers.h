// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OGR_LAYERS_H
#define RELAY_OGR_LAYERS_H

#include "relay-layers.h"

namespace ns3::relay
{

/// The stem of each file that GDAL is given, after which it names a layer that has no name.
constexpr const char* GIVEN_STEM = "relay-given";

/// A file in GDAL's memory, where nothing lies beside it but its own parts.
struct OgrSource
{
    std::string memoryPath;
    std::string form;  //!< `KML`, `GPX`, `shapefile`, `GeoPackage`, `XLSX` or `ODS`
    std::string name;  //!< For a layer that has none of its own
    size_t placemarks; //!< In KML, how many GDAL must find
};

/**
 * Add a source's layers to a file's. Only for a confined process.
 * @param path names the file in messages
 * @throws InputError if it is damaged or past a limit
 */
void AddOgrLayers(const OgrSource& source, const std::string& path, LayeredFile& file);

/// @return a GPX file whose own extensions GDAL gives back as they are; it would cut `5 J` to `5`
std::string KeepGpxTexts(std::string_view gpx);

} // namespace ns3::relay

#endif // RELAY_OGR_LAYERS_H
