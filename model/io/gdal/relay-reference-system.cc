// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-gdal.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <cpl_conv.h>

namespace ns3::relay
{

ReferenceSystem
FindSystem(const std::string& code)
{
    // Only a code: GDAL's own parser would also take the name of a file, or an address.
    const QuietGdal quiet;
    const std::string lower = ToLower(Trim(code));
    const double number = ToNumber(lower.substr(lower.rfind("epsg:", 0) == 0 ? 5 : 0)).value_or(0);
    const Handle handle(OSRNewSpatialReference(nullptr), OSRRelease);
    const bool isFound = number >= 1 && number <= 1e6 && number == std::floor(number) &&
                         OSRImportFromEPSG(handle.get(), number) == OGRERR_NONE;
    const auto system = CopySystem(isFound ? handle.get() : nullptr, code);
    if (!system)
    {
        throw InputError("TerrainOptions::crs: " + Quote(code) +
                         " is not the code of a reference system for maps, such as EPSG:32632");
    }
    return *system;
}

bool
Transform(std::vector<Vector2D>& points, const ReferenceSystem& from, const ReferenceSystem& to)
{
    const QuietGdal quiet;
    const auto load = [](const ReferenceSystem& system) {
        Handle handle(OSRNewSpatialReference(system.wkt.c_str()), OSRRelease);
        if (handle)
        {
            OSRSetAxisMappingStrategy(handle.get(), OAMS_TRADITIONAL_GIS_ORDER);
        }
        return handle;
    };
    const Handle source = load(from);
    const Handle target = load(to);
    if (source && target && OSRIsSame(source.get(), target.get()))
    {
        return false;
    }
    const Handle change(
        source && target ? OCTNewCoordinateTransformation(source.get(), target.get()) : nullptr,
        OCTDestroyCoordinateTransformation);
    if (!change)
    {
        throw InputError("there is no way from the reference system " + Quote(from.name) + " to " +
                         Quote(to.name));
    }
    for (Vector2D& point : points)
    {
        if (!OCTTransform(change.get(), 1, &point.x, &point.y, nullptr) ||
            !std::isfinite(point.x + point.y))
        {
            point = {NAN, NAN};
        }
    }
    return true;
}

std::optional<ReferenceSystem>
CopySystem(OGRSpatialReferenceH stated, const std::string& path)
{
    // A GeoPackage has two systems that stand for none.
    if (!stated || !(OSRIsGeographic(stated) || OSRIsProjected(stated)) ||
        StartsWithAny(ToLower(OSRGetName(stated) ? OSRGetName(stated) : ""), {"undefined"}))
    {
        return std::nullopt;
    }
    // A change of datum must not move a height, which is above the sea and not the ellipsoid.
    const Handle flat(OSRClone(stated), OSRRelease);
    OSRDemoteTo2D(flat.get(), nullptr);
    char* text = nullptr;
    OSRExportToWktEx(flat.get(),
                     &text,
                     std::array<const char*, 2>{"FORMAT=WKT2_2018", nullptr}.data());
    const char* name = OSRGetName(flat.get());
    ReferenceSystem system{text ? text : "",
                           name ? name : "unnamed",
                           OSRIsGeographic(flat.get()) != 0};
    CPLFree(text);
    // PROJ would open a grid wherever it is.
    if (ContainsAny(boost::replace_all_copy(ToLower(system.wkt), "nadgrids=@null", ""),
                    {"parameterfile", "grids=", "file=", "init=", "model="}))
    {
        throw InputError(path + ": its reference system refers to another file, which is never "
                                "opened; export it in WGS 84 or in a system that has an EPSG code");
    }
    system.unit = system.isInDegrees ? 1 : OSRGetLinearUnits(flat.get(), nullptr);
    std::array<double, 4> area{};
    if (OSRGetAreaOfUse(flat.get(), area.data(), &area[1], &area[2], &area[3], nullptr) &&
        area[0] >= -180)
    {
        system.area = area;
    }
    return system;
}

} // namespace ns3::relay
