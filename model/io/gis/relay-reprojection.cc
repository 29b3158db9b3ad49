// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-reprojection.h"

#include "relay-gdal.h"
#include "relay-reference-system.h"
#include "relay-text.h"
#include "relay-words.h"

#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#ifdef RELAY_HAS_GDAL
#include <cpl_conv.h>
#include <ogr_api.h>
#endif

namespace ns3::relay
{

#ifdef RELAY_HAS_GDAL

namespace
{

/// A definition may name grid files, which PROJ would open wherever they are.
void
RefuseFilesIn(const ReferenceSystem& system, const std::string& path)
{
    char* text = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2", nullptr};
    OSRExportToWktEx(system.GetHandle(), &text, options.data());
    const std::string definition =
        boost::replace_all_copy(ToLower(text ? text : ""), "nadgrids=@null", "");
    CPLFree(text);
    if (ContainsAny(definition, {"parameterfile", "grids=", "file=", "init="}))
    {
        throw InputError(path + ": its reference system refers to another file, which is never "
                                "opened; export it in WGS 84 or in a system that has an EPSG code");
    }
}

/// @return the system of x and y alone, so that heights stay as they are; nothing if it is not on
/// Earth
std::optional<ReferenceSystem>
FindStated(void* stated)
{
    // A GeoPackage has two systems that stand for none.
    if (!stated || !(OSRIsGeographic(stated) || OSRIsProjected(stated)) ||
        StartsWithAny(ToLower(OSRGetName(stated) ? OSRGetName(stated) : ""), {"undefined"}))
    {
        return std::nullopt;
    }
    const ReferenceSystem system(OSRClone(stated));
    OSRDemoteTo2D(system.GetHandle(), nullptr);
    return system;
}

/**
 * Round x and y to about 0.1 mm. A site that was projected then comes back to its own digits, and
 * so to the same plan.
 *
 * @param steps in a unit
 */
void
Round(OGRGeometryH geometry, double steps)
{
    const int parts = OGR_G_GetGeometryCount(geometry);
    for (int i = 0; i < parts; ++i)
    {
        Round(OGR_G_GetGeometryRef(geometry, i), steps);
    }
    const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    for (int i = 0;
         (type == wkbPoint || type == wkbLineString) && i < OGR_G_GetPointCount(geometry);
         ++i)
    {
        OGR_G_SetPoint_2D(geometry,
                          i,
                          std::round(OGR_G_GetX(geometry, i) * steps) / steps,
                          std::round(OGR_G_GetY(geometry, i) * steps) / steps);
    }
}

} // namespace

Reprojection::Reprojection(void* stated, const GisRequest& request, FileLayer& layer)
    : m_request(request)
{
    const auto named = request.options.crs == "auto"
                           ? std::nullopt
                           : std::optional(ReferenceSystem::Find(request.options.crs));
    const auto own = FindStated(stated);
    const auto from = own ? own : named;
    if (!from)
    {
        layer.system = "no reference system is stated (ReadOptions::crs=EPSG:CODE gives one)";
        return;
    }
    RefuseFilesIn(*from, request.path);
    m_from = Quote(from->GetName());
    layer.system = (own ? "in " : "taken to be in ") + m_from;
    layer.isInFeet = !from->IsInDegrees() && from->GetUnit() != 1;
    layer.kind = request.inDegrees ? SystemKind::DEGREES : SystemKind::METRES;
    ReferenceSystem to = ReferenceSystem::GetWgs84();
    if (!request.inDegrees)
    {
        to = ReferenceSystem(OSRClone(named.value_or(*from).GetHandle()));
        if (to.IsInDegrees() ||
            ContainsAny(Squeeze(to.GetName()), {"pseudomercator", "webmercator", "worldmercator"}))
        {
            throw InputError(request.path + ": it is in " + m_from +
                             ", and the site is in metres of a system that it does not name; give "
                             "that with ReadOptions::crs=EPSG:CODE, or give the site in degrees");
        }
        if (to.GetUnit() != 1)
        {
            OSRSetLinearUnitsAndUpdateParameters(to.GetHandle(), SRS_UL_METER, 1);
        }
        layer.system += named ? "" : ", as the site is taken to be";
    }
    if (OSRIsSame(from->GetHandle(), to.GetHandle()))
    {
        return;
    }
    layer.system += ", converted to " +
                    (request.inDegrees ? "degrees on WGS 84" : "metres of " + Quote(to.GetName()));
    m_change.reset(OCTNewCoordinateTransformation(from->GetHandle(), to.GetHandle()),
                   OCTDestroyCoordinateTransformation);
    if (!m_change)
    {
        throw InputError(request.path + ": there is no way from its reference system " + m_from +
                         " to " + Quote(to.GetName()) + "; export it in WGS 84");
    }
}

void
Reprojection::Apply(void* geometry) const
{
    if (!m_change)
    {
        return;
    }
    // A change of datum would move a height, which is above the sea and not the ellipsoid.
    const bool hasHeight =
        wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPoint && OGR_G_Is3D(geometry);
    const double height = hasHeight ? OGR_G_GetZ(geometry, 0) : 0;
    if (OGR_G_Transform(geometry, m_change.get()) != OGRERR_NONE)
    {
        throw InputError(m_request.path + ": a position does not fit its reference system " +
                         m_from + "; correct the system or the position");
    }
    Round(geometry, m_request.inDegrees ? 1e9 : 1e4);
    if (hasHeight)
    {
        OGR_G_SetPoint(geometry, 0, OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0), height);
    }
}

#endif // RELAY_HAS_GDAL

} // namespace ns3::relay
