// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TERRAIN_READER_H
#define RELAY_TERRAIN_READER_H

#include "ns3/relay-deployment.h"

#include <string>
#include <vector>

namespace ns3::relay
{

constexpr double MAX_TERRAIN_CELLS = 1e8; //!< A grid with more in the window is thinned

/// What elevation models do not say for themselves, and how much of them to read.
struct TerrainOptions
{
    /// Such as `EPSG:32632`: the reference system of a site in metres, and of a raster that has
    /// none
    std::string crs{"auto"};
    std::string terrainUnit{"auto"}; //!< Of the raster's heights: a unit of length
    double margin{2000}; //!< Metres to read round the nodes; a quarter of the site's size at least
    std::optional<double> waterLevel{}; //!< Metres; see Terrain::Flood
};

/// An elevation model, and how its files were read.
struct TerrainFile
{
    Ptr<const Terrain> terrain; //!< For PutOnTerrain
    std::string description;    //!< One line: cells, reference system and heights
};

/// @return whether the module was built with GDAL, which ReadTerrain needs
bool CanReadTerrain();

/**
 * Read the window that a site needs. Nothing is fetched from a network, whatever a file refers to.
 *
 * @param paths GeoTIFF, `.hgt`, ASCII grids and the like, zipped or not. The first that the window
 * touches sets the grid, and each further one fills in where there is no data yet.
 * @param deployment a site, with any candidates and relays
 * @param options what the files do not say
 * @return the terrain, in the site's metres
 * @throws InputError if a file is bad, the site is outside, or a reference system or unit in doubt
 */
TerrainFile ReadTerrain(const std::vector<std::string>& paths,
                        const Deployment& deployment,
                        const TerrainOptions& options = {});

} // namespace ns3::relay

#endif // RELAY_TERRAIN_READER_H
