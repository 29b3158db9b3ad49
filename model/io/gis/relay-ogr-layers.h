// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OGR_LAYERS_H
#define RELAY_OGR_LAYERS_H

#include "relay-gis-file.h"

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
 * Add a source's layers to a file's. Only for a build with GDAL, and a process of its own.
 * @throws InputError if it is damaged or past a limit
 */
void AddOgrLayers(const OgrSource& source, const GisRequest& request, LayeredFile& file);

/// Throw the message for a file that GDAL cannot read.
[[noreturn]] void RefuseDamaged(const std::string& path, const std::string& form);

} // namespace ns3::relay

#endif // RELAY_OGR_LAYERS_H
