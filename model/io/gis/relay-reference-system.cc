// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-reference-system.h"

#include "relay-gdal.h"
#include "relay-text.h"
#include "relay-unit.h"

#include <cmath>

#ifdef RELAY_HAS_GDAL
#include <ogr_srs_api.h>
#endif

namespace ns3::relay
{

#ifdef RELAY_HAS_GDAL

ReferenceSystem::ReferenceSystem(void* owned)
    : m_handle(owned, OSRRelease)
{
    OSRSetAxisMappingStrategy(owned, OAMS_TRADITIONAL_GIS_ORDER);
}

ReferenceSystem
ReferenceSystem::Find(const std::string& name)
{
    // Only a code: GDAL's own parser would also take the name of a file, or an address.
    const QuietGdal quiet;
    const std::string lower = ToLower(Trim(name));
    const auto code = ToNumber(lower.substr(lower.rfind("epsg:", 0) == 0 ? 5 : 0));
    ReferenceSystem system(OSRNewSpatialReference(nullptr));
    void* handle = system.m_handle.get();
    if (!code || *code < 1 || *code > 1e6 || *code != std::floor(*code) ||
        OSRImportFromEPSG(handle, *code) != OGRERR_NONE ||
        !(OSRIsGeographic(handle) || OSRIsProjected(handle)))
    {
        throw InputError("TerrainOptions::crs: " + Quote(name) +
                         " is not the code of a reference system for maps, such as EPSG:32632");
    }
    OSRSetAxisMappingStrategy(handle, OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

std::string
ReferenceSystem::GetName() const
{
    const char* name = OSRGetName(m_handle.get());
    return name ? name : "unnamed";
}

bool
ReferenceSystem::IsInDegrees() const
{
    return OSRIsGeographic(m_handle.get());
}

double
ReferenceSystem::GetUnit() const
{
    return OSRGetLinearUnits(m_handle.get(), nullptr);
}

void
ReferenceSystem::Transform(std::vector<Vector2D>& points, const ReferenceSystem& to) const
{
    const QuietGdal quiet;
    const std::shared_ptr<void> change(
        OCTNewCoordinateTransformation(m_handle.get(), to.m_handle.get()),
        OCTDestroyCoordinateTransformation);
    if (!change)
    {
        throw InputError("there is no way from the reference system " + Quote(GetName()) + " to " +
                         Quote(to.GetName()));
    }
    for (Vector2D& point : points)
    {
        if (!OCTTransform(change.get(), 1, &point.x, &point.y, nullptr) ||
            !std::isfinite(point.x + point.y))
        {
            point = {NAN, NAN};
        }
    }
}

#else // RELAY_HAS_GDAL

ReferenceSystem
ReferenceSystem::Find(const std::string& /* name */)
{
    RefuseWithoutGdal("a reference system");
}

std::string
ReferenceSystem::GetName() const
{
    RefuseWithoutGdal("a reference system");
}

bool
ReferenceSystem::IsInDegrees() const
{
    RefuseWithoutGdal("a reference system");
}

double
ReferenceSystem::GetUnit() const
{
    RefuseWithoutGdal("a reference system");
}

void
ReferenceSystem::Transform(std::vector<Vector2D>& /* points */,
                           const ReferenceSystem& /* to */) const
{
    RefuseWithoutGdal("a reference system");
}

#endif // RELAY_HAS_GDAL

ReferenceSystem
ReferenceSystem::GetWgs84()
{
    return Find("EPSG:4326");
}

} // namespace ns3::relay
