// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-area-reader.h"

#include "relay-area-properties.h"
#include "relay-bounds.h"
#include "relay-input-file.h"
#include "relay-node-list.h"
#include "relay-polygon-repair.h"
#include "relay-projection.h"
#include "relay-sense.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr size_t MAX_CORNERS = 1000000; ///< In a file, once long edges are divided

/// For each feature, the radius in metres of the circles round its points, if it has one.
using Radii = std::vector<std::optional<double>>;

/// @return the box round all corners and the centres of circles, in the file's own numbers
Bounds
GetFileBounds(const FeatureCollection& file, const Radii& radii)
{
    Bounds bounds;
    for (const auto& feature : file.features)
    {
        for (size_t i = 0; i < feature.points.size() && radii[feature.number - 1]; ++i)
        {
            bounds.Add({feature.points[i].x, feature.points[i].y, 0});
        }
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
CheckSystem(const FeatureCollection& file,
            const Radii& radii,
            const Site& site,
            const std::string& path)
{
    const Bounds bounds = GetFileBounds(file, radii);
    if (bounds.low.x > bounds.high.x)
    {
        throw InputError(path + ": the file has no polygons; areas are Polygon or MultiPolygon "
                                "features, or points with a property 'radius'");
    }
    const bool fitsDegrees =
        IsOnEarth({bounds.low.y, bounds.low.x}) && IsOnEarth({bounds.high.y, bounds.high.x});
    if (site.origin && (!fitsDegrees || file.system == SystemKind::METRES))
    {
        const bool fitsSwapped =
            IsOnEarth({bounds.low.x, bounds.low.y}) && IsOnEarth({bounds.high.x, bounds.high.y});
        throw InputError(
            path + (fitsSwapped ? ": its degrees look swapped; GeoJSON puts the longitude first"
                                : ": the site is in degrees, and these polygons are not; "
                                  "give both in the same coordinates"));
    }
    const double extent = std::max(bounds.GetSize().x, bounds.GetSize().y);
    // The centre of a lone circle spans nothing, so only its decimals can tell.
    const bool isCoarsePoint =
        extent == 0 && std::max(CountDecimals(bounds.low.x), CountDecimals(bounds.low.y)) < 3;
    if (!site.origin && fitsDegrees &&
        ((extent < 1 && !isCoarsePoint) || (file.system == SystemKind::DEGREES && extent < 5)))
    {
        throw InputError(
            path + ": the polygons span " + FormatNumber(extent) +
            " and look like degrees, but the site was not read in degrees; give the " +
            "site's latitudes and longitudes (ReadOptions::units=deg), or polygons in its x and y" +
            (extent == 0 ? ", to two decimals" : ""));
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
        const Bounds box = GetBounds(area.outline);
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

/// How many rings needed each repair, and the map tags that only look like heights.
struct Repairs
{
    size_t spikes{0};
    size_t crossings{0};
    size_t empty{0};
    std::set<std::string> ignoredTags;
};

/// Turns polygons into areas in the site's metres.
class AreaMaker
{
  public:
    /// @param hasHeights whether features may limit their areas to a range of heights
    AreaMaker(const Site& site, const SiteUnits& units, bool hasHeights)
        : m_origin(site.origin),
          m_bounds(GetBounds(site)),
          m_units(units),
          m_hasHeights(hasHeights)
    {
    }

    /// @return one area; none if the polygon encloses nothing, and several if it crosses itself
    std::vector<Area> Make(const Feature& feature, const std::vector<Feature::Ring>& rings)
    {
        Area area = Start(feature);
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

    /// @return a polygon whose edges touch the circle from outside, so that it covers the circle
    Area MakeCircle(const Feature& feature, const Vector& centre, double radius)
    {
        // Its corners stick out by this much, and relays keep a centimetre from any edge.
        const double excess = std::max(0.01, radius * 2e-4);
        const int corners = std::max(8.0, std::ceil(M_PI / std::acos(radius / (radius + excess))));
        Area area = Start(feature);
        for (int i = 0; i < corners; ++i)
        {
            const double east = (radius + excess) * std::cos(2 * M_PI * i / corners);
            const double north = (radius + excess) * std::sin(2 * M_PI * i / corners);
            area.outline.push_back(
                m_origin ? Project(*m_origin, Unproject({centre.y, centre.x}, east, north))
                         : CheckCorner({centre.x * m_units.length + east,
                                        centre.y * m_units.length + north}));
        }
        CheckLimit(m_corners += area.outline.size(), MAX_CORNERS, "corner");
        return area;
    }

    const Repairs& GetRepairs() const
    {
        return m_repairs;
    }

  private:
    /// @return an area with the feature's name and heights
    Area Start(const Feature& feature)
    {
        Area area;
        area.name = ReadAreaName(feature);
        if (m_hasHeights)
        {
            ReadAreaHeights(feature, m_bounds, m_units.height, area, m_repairs.ignoredTags);
        }
        return area;
    }

    static Vector2D CheckCorner(Vector2D corner)
    {
        if (std::max(std::abs(corner.x), std::abs(corner.y)) > MAX_COORDINATE)
        {
            throw InputError("a corner is absurd; coordinates lie within " +
                             FormatNumber(MAX_COORDINATE / 1000) + " km of zero");
        }
        return corner;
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
        constexpr double millimetre = 1e-3;
        TidyRing(ring, millimetre);
        CheckLimit(m_corners += ring.size(), MAX_CORNERS, "corner");
        m_repairs.empty += ring.size() < 3 ? 1 : 0;
        return ring.size() < 3 ? std::vector<Vector2D>() : ring;
    }

    /// Add an edge's start, and in degrees enough points after it to follow its curve on the map.
    void AddEdge(Vector2D from, Vector2D to, std::vector<Vector2D>& ring) const
    {
        if (!m_origin)
        {
            ring.push_back(CheckCorner({from.x * m_units.length, from.y * m_units.length}));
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
    Bounds m_bounds;
    SiteUnits m_units;
    bool m_hasHeights;
    size_t m_corners{0};
    Repairs m_repairs;
};

/// @return a warning for each kind of feature that is no area
std::string
WarnOfSkipped(const FeatureCollection& file, const Radii& radii)
{
    std::map<std::pair<std::string, std::string>, std::vector<std::string>> kinds;
    for (const auto& feature : file.features)
    {
        const std::string name = ReadAreaName(feature);
        const std::string label = name.empty() ? "feature " + std::to_string(feature.number) : name;
        if (!feature.points.empty() && !radii[feature.number - 1])
        {
            kinds[{"point", " with no radius"}].push_back(label);
        }
        if (!feature.lines.empty())
        {
            kinds[{"line", " with no width"}].push_back(label);
        }
        if (feature.points.empty() && feature.lines.empty() && feature.polygons.empty())
        {
            kinds[{"feature", " with no geometry"}].push_back(label);
        }
    }
    std::string text;
    for (const auto& [kind, names] : kinds)
    {
        text += "; warning: skipped " + CountOf(names.size(), kind.first) + kind.second + ": " +
                QuoteFirstFew(names);
    }
    return text;
}

/// @return a warning of the areas whose heights miss the site's, as those above the ground would
std::string
WarnOfHeights(const std::vector<Area>& areas, const Site& site)
{
    const Bounds own = GetBounds(site);
    std::map<std::string, std::vector<std::string>> sides;
    for (size_t i = 0; i < areas.size(); ++i)
    {
        const Area& area = areas[i];
        if (area.minHeight > own.high.z || area.maxHeight < own.low.z)
        {
            sides[area.minHeight > own.high.z ? "above" : "below"].push_back(
                area.name.empty() ? "polygon " + std::to_string(i + 1) : area.name);
        }
    }
    std::string text;
    for (const auto& [side, names] : sides)
    {
        text += "; warning: " + QuoteFirstFew(names) + (names.size() == 1 ? " lies" : " lie") +
                " wholly " + side + " the site, whose z is from " + FormatNumber(own.low.z, 4) +
                " to " + FormatNumber(own.high.z, 4) +
                " m (minHeight and maxHeight are on that scale, not above the ground)";
    }
    return text;
}

AreaFile
Read(const std::string& path,
     const Site& site,
     const SiteUnits& siteUnits,
     const ReadOptions& options,
     const AreaVisitor& visit)
{
    AreaInput input = OpenAreas(path, options, site.origin.has_value());
    const SiteUnits units{input.isConverted ? 1 : siteUnits.length, siteUnits.height};
    const std::set<std::string> statistics = DropHeightStatistics(input.features);
    const FeatureCollection& collection = input.features;
    Radii radii;
    ForEachFeature(collection, path, [&](const Feature& feature) {
        const auto unit = site.origin ? std::nullopt : std::optional(units.length);
        radii.push_back(feature.points.empty() ? std::nullopt : ReadRadius(feature, unit));
    });
    CheckSystem(collection, radii, site, path);

    AreaFile file;
    AreaMaker maker(site, units, !visit);
    size_t circles = 0;
    ForEachFeature(collection, path, [&](const Feature& feature) {
        const size_t first = file.areas.size();
        for (const auto& rings : feature.polygons)
        {
            for (auto& area : maker.Make(feature, rings))
            {
                file.areas.push_back(std::move(area));
            }
        }
        const auto radius = radii[feature.number - 1];
        for (size_t i = 0; radius && i < feature.points.size(); ++i, ++circles)
        {
            file.areas.push_back(maker.MakeCircle(feature, feature.points[i], *radius));
        }
        for (size_t i = first; visit && i < file.areas.size(); ++i)
        {
            visit(feature, file.areas[i]);
        }
    });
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
        mention(circles, ", ", "circle", " among them") + mention(holes, ", ", "hole", "") +
        mention(ranges, ", ", "height range", "") +
        mention(maker.GetRepairs().spikes, "; removed spikes from ", "ring", "") +
        mention(maker.GetRepairs().crossings, "; split ", "outline", " at crossings") +
        mention(maker.GetRepairs().empty, "; skipped ", "ring", " with no area") + "; " +
        input.form + WarnOfSkipped(collection, radii) + WarnOfHeights(file.areas, site);
    for (const std::string& remark : input.remarks)
    {
        file.description += "; " + remark;
    }
    std::set<std::string> tags = maker.GetRepairs().ignoredTags;
    tags.insert(statistics.begin(), statistics.end());
    if (!tags.empty() && !visit)
    {
        file.description += "; ignored the map's " + QuoteFirstFew({tags.begin(), tags.end()}) +
                            " (minHeight and maxHeight limit an area)";
    }
    return file;
}

} // namespace

AreaFile
ReadAreas(const std::string& path, const Site& site, const SiteUnits& units)
{
    return ReadAreaLayers(path, site, units, {});
}

AreaFile
ReadAreaLayers(const std::string& path,
               const Site& site,
               const SiteUnits& siteUnits,
               const ReadOptions& options)
{
    return Read(path, site, siteUnits, options, nullptr);
}

std::string
VisitAreas(const std::string& path,
           const Site& site,
           const SiteUnits& siteUnits,
           const ReadOptions& options,
           const AreaVisitor& visit)
{
    return Read(path, site, siteUnits, options, visit).description;
}

} // namespace ns3::relay
