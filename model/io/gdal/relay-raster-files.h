// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RASTER_FILES_H
#define RELAY_RASTER_FILES_H

#include "relay-gdal.h"

namespace ns3::relay
{

// The files of an elevation model, in a confined process.

/// Show GDAL a raster with its sidecars, or all that an archive holds.
/// @return the names of those that may be rasters, the largest first
std::vector<std::string> ShowRasters(const std::string& path);

/// @param path names the file in messages
/// @return the dataset of one of those; null if it is none
Handle OpenShownRaster(const std::string& name, const std::string& path);

} // namespace ns3::relay

#endif // RELAY_RASTER_FILES_H
