// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-site-frame.h"

#include "relay-projection.h"
#include "relay-text.h"

#include "ns3/relay-error.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

/// No survey in metres or feet is this small, with cells this fine.
bool
LooksLikeDegrees(const Raster& raster)
{
    const CellWindow all = raster.GetWindow();
    const Vector2D first = raster.FromCell({0, 0});
    const Vector2D last = raster.FromCell({all.columns - 1.0, all.rows - 1.0});
    return IsOnEarth({first.y, first.x}) && IsOnEarth({last.y, last.x}) &&
           CalculateDistance(first, raster.FromCell({1, 0})) < 0.02 * raster.stride;
}

std::vector<Vector2D>
ToRasterCells(std::vector<Vector2D> points, const Raster& raster, bool isInDegrees)
{
    const CellWindow all = raster.GetWindow();
    const double middle = raster.FromCell({all.columns / 2.0, all.rows / 2.0}).x;
    for (Vector2D& point : points)
    {
        // A raster may count its longitudes to 360, or lie across the date line.
        point.x -= isInDegrees ? 360 * std::round((point.x - middle) / 360) : 0;
        point = raster.ToCell(point);
    }
    return points;
}

} // namespace

SiteFrame::SiteFrame(const Site& site, const Raster& first, const TerrainOptions& options)
    : m_origin(site.origin)
{
    if (options.crs != "auto")
    {
        m_named = FindSystem(options.crs);
    }
    if (m_origin)
    {
        m_system = FindSystem(WGS84);
        return;
    }
    m_system = m_named ? m_named : first.system;
    if (m_named && m_named->isInDegrees)
    {
        throw InputError(
            "TerrainOptions::crs names a system in degrees, but the site's x and y are lengths; "
            "name its projection or, if they are degrees, say ReadOptions::units=deg");
    }
    if (m_system ? m_system->isInDegrees : LooksLikeDegrees(first))
    {
        throw InputError(
            first.path +
            ": it is in degrees, and the site is in metres of a system that it does not name; give "
            "that with TerrainOptions::crs=EPSG:CODE, or give the site in degrees");
    }
}

bool
SiteFrame::IsOnEarth() const
{
    return m_system.has_value();
}

std::optional<ReferenceSystem>
SiteFrame::GetSystem(const Raster& raster) const
{
    if (raster.system)
    {
        if (!m_system)
        {
            throw InputError(raster.path +
                             ": it states a reference system, and the first raster does not; name "
                             "that one's with TerrainOptions::crs=EPSG:CODE");
        }
        return raster.system;
    }
    if (LooksLikeDegrees(raster) && m_system)
    {
        return m_named && m_named->isInDegrees ? m_named : FindSystem(WGS84);
    }
    if (m_origin && !m_named)
    {
        throw InputError(raster.path +
                         ": it does not state its reference system, and its coordinates are not "
                         "degrees; name the system with TerrainOptions::crs=EPSG:CODE");
    }
    return m_named ? m_named : m_system;
}

std::vector<Vector2D>
SiteFrame::ToSystem(std::vector<Vector2D> points) const
{
    const double unit = m_system && !m_origin ? m_system->unit : 1;
    for (Vector2D& point : points)
    {
        if (m_origin)
        {
            const GeoPoint place = Unproject(*m_origin, point.x, point.y);
            point = {place.longitude, place.latitude};
        }
        point = {point.x / unit, point.y / unit};
    }
    return points;
}

std::vector<Vector2D>
SiteFrame::ToDegrees(std::vector<Vector2D> points) const
{
    points = ToSystem(std::move(points));
    Transform(points, *m_system, FindSystem(WGS84));
    return points;
}

std::vector<Vector2D>
SiteFrame::ToCells(std::vector<Vector2D> points, const Raster& raster) const
{
    points = ToSystem(std::move(points));
    const auto system = GetSystem(raster);
    if (system)
    {
        Transform(points, *m_system, *system);
    }
    return ToRasterCells(std::move(points), raster, system && system->isInDegrees);
}

std::vector<Vector2D>
SiteFrame::ToCells(std::vector<Vector2D> cells, const Raster& from, const Raster& to) const
{
    for (Vector2D& cell : cells)
    {
        cell = from.FromCell(cell);
    }
    const auto system = GetSystem(to);
    if (system)
    {
        Transform(cells, *GetSystem(from), *system);
    }
    return ToRasterCells(std::move(cells), to, system && system->isInDegrees);
}

std::string
SiteFrame::Describe(const Raster& raster) const
{
    const auto system = GetSystem(raster);
    if (!system)
    {
        return "in the site's own metres, since neither names a reference system";
    }
    const bool isNameUnused = m_named && m_origin && raster.system;
    return (raster.system ? "in " : "taken to be in ") + Quote(system->name) +
           (m_origin ? "" : "; the site is taken to be in " + Quote(m_system->name)) +
           (isNameUnused ? "; TerrainOptions::crs is not used for it, since it states its own"
                         : "");
}

std::string
SiteFrame::AdviseOnMiss() const
{
    if (m_origin)
    {
        return "Give the tiles that cover the site, and check that its latitudes and longitudes "
               "are not swapped";
    }
    const bool isInFeet = m_system && std::abs(m_system->unit - 0.3048) < 1e-4;
    return std::string("Give the tiles that cover the site, or name the system of its x and y with "
                       "TerrainOptions::crs=EPSG:CODE") +
           (isInFeet ? "; if they are feet, say ReadOptions::units=ftUS or ft" : "");
}

} // namespace ns3::relay
