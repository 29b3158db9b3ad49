// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bounds.h"
#include "relay-geojson.h"
#include "relay-node-list.h"
#include "relay-polygon-repair.h"
#include "relay-projection.h"
#include "relay-quantity.h"
#include "relay-site-io.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr size_t MAX_CORNERS = 1000000; ///< In a file, once long edges are divided

/// @return the box round the corners of all polygons, in the file's own numbers
Bounds
GetFileBounds(const FeatureCollection& file)
{
    Bounds bounds;
    for (const auto& feature : file.features)
    {
        for (const auto& polygon : feature.polygons)
        {
            for (const auto& ring : polygon)
            {
                for (const auto& corner : ring)
                {
                    bounds.Add({corner.x, corner.y, 0});
                }
            }
        }
    }
    return bounds;
}

/// Refuse polygons in degrees for a site that is not, and the other way round.
void
CheckSystem(const FeatureCollection& file, const Site& site, const std::string& path)
{
    const Bounds bounds = GetFileBounds(file);
    if (bounds.low.x > bounds.high.x)
    {
        throw InputError(path +
                         ": the file has no polygons; areas are Polygon or MultiPolygon features");
    }
    const bool fitsDegrees =
        IsOnEarth({bounds.low.y, bounds.low.x}) && IsOnEarth({bounds.high.y, bounds.high.x});
    if (site.origin && (!fitsDegrees || file.system == ReferenceSystem::METRES))
    {
        const bool fitsSwapped =
            IsOnEarth({bounds.low.x, bounds.low.y}) && IsOnEarth({bounds.high.x, bounds.high.y});
        throw InputError(
            path + (fitsSwapped ? ": its degrees look swapped; GeoJSON puts the longitude first"
                                : ": the site is in degrees, and these polygons are not; "
                                  "give both in the same coordinates"));
    }
    const double extent = std::max(bounds.GetSize().x, bounds.GetSize().y);
    if (!site.origin && fitsDegrees &&
        (extent < 1 || (file.system == ReferenceSystem::DEGREES && extent < 5)))
    {
        throw InputError(
            path + ": the polygons span " + FormatNumber(extent) +
            " and look like degrees, but the site was not read in degrees; give the " +
            "site's latitudes and longitudes (--units=deg), or polygons in its x and y");
    }
}

/// Polygons that are all far from the site are in other coordinates, or belong to another site.
void
CheckNearness(const std::vector<Area>& areas, const Site& site, const std::string& path)
{
    const Bounds own = GetBounds(site);
    double nearest = Bounds::FAR;
    for (const auto& area : areas)
    {
        Bounds box;
        for (const auto& corner : area.outline)
        {
            box.Add({corner.x, corner.y, 0});
        }
        nearest =
            std::min(nearest,
                     std::hypot(std::max({0.0, box.low.x - own.high.x, own.low.x - box.high.x}),
                                std::max({0.0, box.low.y - own.high.y, own.low.y - box.high.y})));
    }
    if (nearest > std::max(20e3, 5 * own.GetSize().GetLength()))
    {
        throw InputError(path + ": the nearest polygon is " + FormatNumber(nearest / 1000) +
                         " km from the site; " +
                         (site.origin ? "are latitude and longitude swapped in one of the files? "
                                        "GeoJSON puts the longitude first"
                                      : "give polygons in the site's own x and y"));
    }
}

/// @return degrees east along an edge: the short way round, unless it is a whole parallel
double
GetEastwardStep(Vector2D from, Vector2D to)
{
    return std::abs(to.x - from.x) == 360 ? to.x - from.x : std::remainder(to.x - from.x, 360);
}

/// Let a ring's longitudes run on past the date line.
/// @return whether it circles a pole
bool
Unwrap(std::vector<Vector2D>& ring)
{
    double east = 0;
    const std::vector<Vector2D> given = ring;
    for (size_t i = 0; i < ring.size(); ++i)
    {
        ring[i].x += 360 * std::round((given[0].x + east - given[i].x) / 360);
        east += GetEastwardStep(given[i], given[(i + 1) % ring.size()]);
    }
    return std::abs(east) > 180;
}

/// How many rings needed each repair.
struct Repairs
{
    size_t spikes{0};
    size_t crossings{0};
    size_t empty{0};
};

/// Turns polygons into areas in the site's metres.
class AreaMaker
{
  public:
    AreaMaker(const Site& site, const SiteUnits& units)
        : m_origin(site.origin),
          m_units(units)
    {
    }

    /// @return one area; none if the polygon encloses nothing, and several if it crosses itself
    std::vector<Area> Make(const Feature& feature, const std::vector<Feature::Ring>& rings)
    {
        Area area;
        ReadProperties(feature, area);
        area.outline = MakeRing(rings.empty() ? Feature::Ring() : rings.front());
        if (area.outline.empty())
        {
            return {};
        }
        for (size_t i = 1; i < rings.size(); ++i)
        {
            if (auto hole = MakeRing(rings[i]); !hole.empty())
            {
                area.holes.push_back(std::move(hole));
            }
        }
        const std::string fault = FindPolygonFault(area);
        if (fault.empty())
        {
            return {area};
        }
        if (auto parts = Untangle(area))
        {
            ++m_repairs.crossings;
            return *parts;
        }
        throw InputError("the polygon" + (area.name.empty() ? "" : " " + Quote(area.name)) +
                         " is not valid: " + fault +
                         "; redraw it, or repair it with a GIS (QGIS has Fix Geometries)");
    }

    Repairs GetRepairs() const
    {
        return m_repairs;
    }

  private:
    void ReadProperties(const Feature& feature, Area& area) const
    {
        for (const auto& [name, value] : feature.properties)
        {
            std::string key = ToLower(name);
            key.erase(std::remove_if(key.begin(),
                                     key.end(),
                                     [](char c) { return c == '_' || c == '-' || c == ' '; }),
                      key.end());
            const bool isLow = key == "minheight" || key == "minz" || key == "zmin";
            const bool isHigh = key == "maxheight" || key == "maxz" || key == "zmax";
            if ((isLow || isHigh) && !Trim(value).empty())
            {
                const auto figure = ToNumber(value);
                (isLow ? area.minHeight : area.maxHeight) =
                    figure ? *figure * m_units.height
                           : ParseLength(value, "property " + Quote(name));
            }
            else if (key == "name")
            {
                area.name = value;
            }
        }
        if (area.minHeight > area.maxHeight)
        {
            throw InputError("its minHeight is above its maxHeight");
        }
    }

    /// @return the ring in metres; empty if it encloses nothing
    std::vector<Vector2D> MakeRing(const Feature::Ring& given)
    {
        std::vector<Vector2D> corners;
        for (const auto& corner : given)
        {
            corners.emplace_back(corner.x, corner.y);
        }
        // Spikes are sought before projecting, which bends them. A ring round a pole has no area
        // there.
        const bool circlesPole = m_origin && Unwrap(corners);
        const bool hadSpike = !circlesPole && TidyRing(corners);
        if (corners.size() < 3)
        {
            ++m_repairs.empty;
            return {};
        }
        m_repairs.spikes += hadSpike ? 1 : 0;
        std::vector<Vector2D> ring;
        for (size_t i = 0; i < corners.size(); ++i)
        {
            AddEdge(corners[i], corners[(i + 1) % corners.size()], ring);
        }
        // At a pole, different degrees are one place.
        TidyRing(ring);
        if ((m_corners += ring.size()) > MAX_CORNERS)
        {
            throw InputError("the file has more than the limit of " +
                             CountOf(MAX_CORNERS, "corner"));
        }
        return ring.size() < 3 ? std::vector<Vector2D>() : ring;
    }

    /// Add an edge's start, and in degrees enough points after it to follow its curve on the map.
    void AddEdge(Vector2D from, Vector2D to, std::vector<Vector2D>& ring) const
    {
        if (!m_origin)
        {
            ring.emplace_back(from.x * m_units.length, from.y * m_units.length);
            if (std::max(std::abs(ring.back().x), std::abs(ring.back().y)) > MAX_COORDINATE)
            {
                throw InputError("a corner is absurd; coordinates lie within " +
                                 FormatNumber(MAX_COORDINATE / 1000) + " km of zero");
            }
            return;
        }
        const double east = GetEastwardStep(from, to);
        constexpr double step = 0.02;
        constexpr double mostPieces = 32;
        const int pieces = std::clamp(std::ceil(std::abs(east) / step), 1.0, mostPieces);
        for (int piece = 0; piece < pieces && ring.size() <= MAX_CORNERS; ++piece)
        {
            const double part = static_cast<double>(piece) / pieces;
            ring.push_back(
                Project(*m_origin, {from.y + part * (to.y - from.y), from.x + part * east}));
        }
    }

    std::optional<GeoPoint> m_origin;
    SiteUnits m_units;
    size_t m_corners{0};
    Repairs m_repairs;
};

} // namespace

AreaFile
ReadAreas(const std::string& path, const Site& site, const SiteUnits& units)
{
    const FeatureCollection collection = [&] {
        const Text text = ReadTextFile(path, MAX_SITE_BYTES);
        if (!LooksLikeJson(text.content))
        {
            throw InputError(path + ": this is not GeoJSON, which areas must be");
        }
        return ParseGeoJson(text.content, path);
    }();
    CheckSystem(collection, site, path);

    AreaFile file;
    AreaMaker maker(site, units);
    size_t skipped = 0;
    for (const auto& feature : collection.features)
    {
        skipped += feature.polygons.empty() ? 1 : 0;
        try
        {
            for (const auto& rings : feature.polygons)
            {
                for (auto& area : maker.Make(feature, rings))
                {
                    file.areas.push_back(std::move(area));
                }
            }
        }
        catch (const InputError& error)
        {
            throw InputError(Locate(path, feature) + error.what());
        }
    }
    if (file.areas.empty())
    {
        throw InputError(
            path + ": no polygon encloses anything; each needs three corners that are not in line");
    }
    CheckNearness(file.areas, site, path);

    size_t holes = 0;
    size_t ranges = 0;
    for (const auto& area : file.areas)
    {
        holes += area.holes.size();
        ranges += std::isfinite(area.minHeight) || std::isfinite(area.maxHeight) ? 1 : 0;
    }
    const auto mention = [](size_t count,
                            const std::string& before,
                            const std::string& noun,
                            const std::string& after) {
        return count == 0 ? "" : before + CountOf(count, noun) + after;
    };
    file.description =
        path + ": " + CountOf(file.areas.size(), "polygon") + " in " +
        (site.origin         ? "degrees"
         : units.length == 1 ? "metres"
                             : "units of " + FormatNumber(units.length, 4) + " m") +
        mention(holes, ", ", "hole", "") + mention(ranges, ", ", "height range", "") +
        mention(maker.GetRepairs().spikes, "; removed spikes from ", "ring", "") +
        mention(maker.GetRepairs().crossings, "; split ", "outline", " at crossings") +
        mention(maker.GetRepairs().empty, "; skipped ", "ring", " with no area") +
        mention(skipped, "; skipped ", "feature", " with no polygon");
    return file;
}

} // namespace ns3::relay
