// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-gis-file.h"
#include "relay-raster.h"

namespace ns3::relay
{

// What a build without GDAL has in place of the folder `gdal`.

bool
HasGdal()
{
#ifdef RELAY_HAS_GDAL
    return true;
#else
    return false;
#endif
}

#ifndef RELAY_HAS_GDAL

[[noreturn]] static void
Refuse(const std::string& what)
{
    throw InputError(what + " needs GDAL, and this build has none; install it (Debian and Ubuntu: "
                            "libgdal-dev), then configure and build again");
}

ReferenceSystem
FindSystem(const std::string& /* code */)
{
    Refuse("a reference system");
}

bool
Transform(std::vector<Vector2D>& /* points */,
          const ReferenceSystem& /* from */,
          const ReferenceSystem& /* to */)
{
    Refuse("a reference system");
}

LayeredFile
ReadGisFile(std::string bytes, const std::string& path, const std::string& /* encoding */)
{
    Refuse(path + ": unless you save it as CSV or GeoJSON, this " + FindGisForm(bytes));
}

std::vector<Raster>
OpenRasters(const std::string& /* path */)
{
    Refuse("an elevation model");
}

std::vector<float>
ReadCells(const Raster& /* raster */, const CellWindow& /* window */)
{
    Refuse("an elevation model");
}

#endif

} // namespace ns3::relay
