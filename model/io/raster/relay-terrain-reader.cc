// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-terrain-reader.h"

#include "relay-bounds.h"
#include "relay-ground-sense.h"
#include "relay-site-frame.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <GeographicLib/Geocentric.hpp>
#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// Metres. Between the corners of such a mesh, a projection departs from a straight line by 1 mm.
constexpr double MESH_SPACING = 250;
constexpr double MOST_MESH_STEPS = 400; //!< Along a side; a larger site gets a coarser mesh

constexpr double SAME_CELL =
    1e-4; //!< Of a cell; tiles this near to one grid are copied as they are

/// @return a mesh with no spots yet, and where those are in the site
std::pair<Terrain::Mesh, std::vector<Vector2D>>
LayMesh(const Deployment& deployment, double margin)
{
    Bounds bounds = GetBounds(deployment.site);
    const Vector size = bounds.GetSize();
    margin = std::max(margin, std::max(size.x, size.y) / 4);
    bounds.Add(bounds.low - Vector(margin, margin, 0));
    bounds.Add(bounds.high + Vector(margin, margin, 0));
    bounds.AddAll(deployment.site.candidates);
    bounds.AddAll(deployment.site.built);
    bounds.AddAll(deployment.relays);

    // The corners keep to multiples of the spacing, so that a saved plan meets the same ground.
    Terrain::Mesh mesh;
    const double extent = std::max(bounds.GetSize().x, bounds.GetSize().y);
    mesh.spacing =
        MESH_SPACING *
        std::exp2(std::max(0.0, std::ceil(std::log2(extent / (MESH_SPACING * MOST_MESH_STEPS)))));
    const auto below = [&mesh](double value) {
        return mesh.spacing * std::floor(value / mesh.spacing);
    };
    mesh.corner = {below(bounds.low.x), below(bounds.low.y)};
    mesh.columns = 2 + (bounds.high.x - mesh.corner.x) / mesh.spacing;
    const uint32_t rows = 2 + (bounds.high.y - mesh.corner.y) / mesh.spacing;
    std::vector<Vector2D> points;
    for (uint32_t row = 0; row < rows; ++row)
    {
        for (uint32_t column = 0; column < mesh.columns; ++column)
        {
            points.emplace_back(mesh.corner.x + column * mesh.spacing,
                                mesh.corner.y + row * mesh.spacing);
        }
    }
    return {mesh, points};
}

Bounds
Enclose(const std::vector<Vector2D>& cells)
{
    Bounds bounds;
    for (const Vector2D& cell : cells)
    {
        if (!std::isnan(cell.x))
        {
            bounds.Add({cell.x, cell.y, 0});
        }
    }
    return bounds;
}

/// @return the part of a window that interpolation within the bounds needs; perhaps no cells
CellWindow
Clip(const CellWindow& window, const Bounds& bounds)
{
    const auto clamp = [](double value, int first, int count) {
        return static_cast<int>(std::clamp<double>(value, first, first + count));
    };
    const int column = clamp(std::floor(bounds.low.x) - 1, window.column, window.columns);
    const int row = clamp(std::floor(bounds.low.y) - 1, window.row, window.rows);
    return {column,
            row,
            clamp(std::ceil(bounds.high.x) + 2, window.column, window.columns) - column,
            clamp(std::ceil(bounds.high.y) + 2, window.row, window.rows) - row};
}

/// @return points along the edge of a window, which is curved in another system
std::vector<Vector2D>
TraceEdge(const CellWindow& window)
{
    constexpr int STEPS = 16;
    std::vector<Vector2D> cells;
    for (int step = 0; step <= STEPS; ++step)
    {
        const double x = window.column + (window.columns - 1.0) * step / STEPS;
        const double y = window.row + (window.rows - 1.0) * step / STEPS;
        cells.insert(cells.end(),
                     {Vector2D(x, window.row),
                      Vector2D(x, window.row + window.rows - 1),
                      Vector2D(window.column, y),
                      Vector2D(window.column + window.columns - 1, y)});
    }
    return cells;
}

/// The part of a raster that a site needs.
struct Tile
{
    Raster raster;
    CellWindow window;
};

/// Where a window of a raster is too large, take only every so many of its columns and rows.
void
Thin(Raster& raster, const CellWindow& window)
{
    if (const double cells = 1.0 * window.columns * window.rows; cells > MAX_TERRAIN_CELLS)
    {
        raster.stride *= std::ceil(std::sqrt(4 * cells / MAX_TERRAIN_CELLS));
    }
}

/// Puts tiles together on the grid of the first.
class Mosaic
{
  public:
    /// @param points those of the site that are to have ground
    Mosaic(const std::vector<Raster>& rasters,
           const SiteFrame& frame,
           const std::vector<Vector2D>& points)
        : m_frame(frame)
    {
        const auto clip = [&](const Raster& raster) {
            return Clip(raster.GetWindow(), Enclose(frame.ToCells(points, raster)));
        };
        for (Raster raster : rasters)
        {
            Thin(raster, clip(raster));
            if (const CellWindow own = clip(raster); own.columns >= 2 && own.rows >= 2)
            {
                tiles.push_back({raster, own});
            }
        }
        if (tiles.size() > 1)
        {
            Thin(tiles[0].raster, Cover(points));
            tiles[0].window = clip(tiles[0].raster);
        }
        window = tiles.size() > 1 ? Cover(points) : tiles.empty() ? CellWindow() : tiles[0].window;
    }

    /// @return metres, row by row
    std::vector<float> Read(const TerrainOptions& options)
    {
        if (tiles.size() == 1)
        {
            return ReadMetres(tiles[0], options);
        }
        m_heights.assign(static_cast<size_t>(window.columns) * window.rows, NAN);
        for (const Tile& tile : tiles)
        {
            FillFrom(tile, ReadMetres(tile, options));
        }
        return std::move(m_heights);
    }

    std::vector<Tile> tiles; //!< Those that the site touches
    CellWindow window;       //!< On the grid of the first
    std::string warnings;    //!< Of their heights

  private:
    CellWindow Cover(const std::vector<Vector2D>& points) const
    {
        Bounds covered;
        for (const Tile& tile : tiles)
        {
            const Bounds part =
                Enclose(m_frame.ToCells(TraceEdge(tile.window), tile.raster, tiles[0].raster));
            covered.Add(part.low);
            covered.Add(part.high);
        }
        constexpr int ANY = 1 << 29;
        return Clip(
            Clip({-ANY, -ANY, 2 * ANY, 2 * ANY}, Enclose(m_frame.ToCells(points, tiles[0].raster))),
            covered);
    }

    std::vector<float> ReadMetres(const Tile& tile, const TerrainOptions& options)
    {
        const Raster& raster = tile.raster;
        const auto unit =
            options.terrainUnit == "auto" ? raster.heightUnit : FindLengthUnit(options.terrainUnit);
        if (!unit)
        {
            throw InputError("TerrainOptions::terrainUnit: " + Quote(options.terrainUnit) +
                             " is not m, ft, ftUS or another unit of length");
        }
        if (const auto system = m_frame.GetSystem(raster);
            *unit == 0 && system && system->unit != 1)
        {
            throw InputError(
                raster.path +
                ": its x and y are not metres, and it does not state the unit of its heights; say "
                "TerrainOptions::terrainUnit=ft or TerrainOptions::terrainUnit=m");
        }
        std::vector<float> heights = ReadCells(raster, tile.window);
        const std::string doubt = Within([&] { return raster.path + ": "; },
                                         [&] { return CleanHeights(heights, *unit); });
        warnings += doubt.empty() ? "" : "; warning: " + doubt;
        return heights;
    }

    void FillFrom(const Tile& tile, const std::vector<float>& heights)
    {
        const CellWindow& own = tile.window;
        const CellWindow part =
            Clip(window, Enclose(m_frame.ToCells(TraceEdge(own), tile.raster, tiles[0].raster)));
        // Going from one system to another is slow, so it is done on a coarse mesh.
        constexpr int STEP = 8;
        Terrain::Mesh mesh{Vector2D(part.column, part.row),
                           STEP,
                           static_cast<uint32_t>(part.columns / STEP + 2),
                           {}};
        std::vector<Vector2D> corners;
        for (int row = 0; row < part.rows / STEP + 2; ++row)
        {
            for (uint32_t column = 0; column < mesh.columns; ++column)
            {
                corners.emplace_back(part.column + 1.0 * column * STEP, part.row + row * STEP);
            }
        }
        for (const Vector2D& cell : m_frame.ToCells(corners, tiles[0].raster, tile.raster))
        {
            mesh.spots.push_back({cell - Vector2D(own.column, own.row), {}});
        }
        const Terrain source(std::move(mesh), own.columns, heights);
        for (int row = part.row; row < part.row + part.rows; ++row)
        {
            for (int column = part.column; column < part.column + part.columns; ++column)
            {
                float& height = m_heights[static_cast<size_t>(row - window.row) * window.columns +
                                          column - window.column];
                if (!std::isnan(height))
                {
                    continue;
                }
                const Vector2D cell = source.Locate(Vector(column, row, 0)).cell;
                const Vector2D whole(std::round(cell.x), std::round(cell.y));
                const bool isOwnCell = CalculateDistance(cell, whole) < SAME_CELL && whole.x >= 0 &&
                                       whole.y >= 0 && whole.x < own.columns && whole.y < own.rows;
                height = isOwnCell ? heights[static_cast<size_t>(whole.y * own.columns + whole.x)]
                                   : source.GetCellHeight(cell);
            }
        }
    }

    const SiteFrame& m_frame;
    std::vector<float> m_heights;
};

[[noreturn]] void
RefuseMiss(const Site& site, const Raster& raster, const SiteFrame& frame)
{
    const CellWindow all = raster.GetWindow();
    const auto format = [&raster](const Vector2D& cell) {
        const Vector2D point = raster.FromCell(cell);
        return "(" + FormatNumber(point.x, 7) + ", " + FormatNumber(point.y, 7) + ")";
    };
    const Sink& sink = site.sinks.front();
    const Vector2D swapped = frame.ToCells({{sink.position.y, sink.position.x}}, raster).front();
    const bool fitsSwapped = !site.origin && swapped.x >= 0 && swapped.y >= 0 &&
                             swapped.x < all.columns && swapped.y < all.rows;
    throw InputError(raster.path + ": the site is outside the elevation model, which runs from " +
                     format({-0.5, all.rows - 0.5}) + " to " + format({all.columns - 0.5, -0.5}) +
                     ", where " + Quote(sink.name) + " is at " +
                     format(frame.ToCells({{sink.position.x, sink.position.y}}, raster).front()) +
                     ". " +
                     (fitsSwapped ? "Its x and y look swapped, as x must be the easting; name them "
                                    "with ReadOptions::columns=x=HEADING,y=HEADING"
                                  : frame.AdviseOnMiss()));
}

std::string
DescribeHeights(const std::vector<float>& heights)
{
    Bounds bounds;
    size_t missing = 0;
    for (const float height : heights)
    {
        std::isnan(height) ? static_cast<void>(++missing) : bounds.Add({0, 0, height});
    }
    if (missing == heights.size())
    {
        return "no data";
    }
    return "heights from " + FormatNumber(bounds.low.z, 4) + " to " +
           FormatNumber(bounds.high.z, 4) + " m" +
           (missing > 0 ? ", and " + CountOf(missing, "cell") + " with no data" : "");
}

} // namespace

bool
CanReadTerrain()
{
    return HasGdal();
}

TerrainFile
ReadTerrain(const std::vector<std::string>& paths,
            const Deployment& deployment,
            const TerrainOptions& options)
{
    const Site& site = deployment.site;
    Validate(site);
    if (paths.empty() || !(options.margin >= 0 && options.margin <= MAX_COORDINATE) ||
        !std::isfinite(options.waterLevel.value_or(0)))
    {
        throw InputError("a terrain needs a file, a margin of zero or more metres, and any water "
                         "at a finite level");
    }
    std::vector<Raster> rasters;
    for (const std::string& path : paths)
    {
        const auto tiles = OpenRasters(path);
        rasters.insert(rasters.end(), tiles.begin(), tiles.end());
    }
    const SiteFrame frame(site, rasters.front(), options);
    auto [mesh, points] = LayMesh(deployment, options.margin);
    Mosaic mosaic(rasters, frame, points);
    if (mosaic.tiles.empty())
    {
        RefuseMiss(site, rasters.front(), frame);
    }
    const Raster& grid = mosaic.tiles.front().raster;
    const CellWindow window = mosaic.window;
    const std::vector<Vector2D> cells = frame.ToCells(points, grid);
    mesh.isOnEarth = frame.IsOnEarth();
    const std::vector<Vector2D> places = mesh.isOnEarth ? frame.ToDegrees(points) : points;
    for (size_t i = 0; i < points.size(); ++i)
    {
        Vector level(places[i].x, places[i].y, 0);
        if (mesh.isOnEarth)
        {
            GeographicLib::Geocentric::WGS84()
                .Forward(places[i].y, places[i].x, 0, level.x, level.y, level.z);
        }
        mesh.spots.push_back({cells[i] - Vector2D(window.column, window.row), level});
    }
    std::vector<float> heights = mosaic.Read(options);
    std::string ground = DescribeHeights(heights);
    const auto terrain = Create<Terrain>(std::move(mesh), window.columns, std::move(heights));
    if (options.waterLevel)
    {
        ground += "; water at " + FormatNumber(*options.waterLevel, 6) + " m" +
                  (terrain->CountUnknownCells() > 0 ? ", on those too" : "");
        terrain->Flood(*options.waterLevel);
    }
    std::string names;
    for (const Tile& tile : mosaic.tiles)
    {
        names += &tile == mosaic.tiles.data()                   ? tile.raster.path
                 : tile.raster.path == (&tile - 1)->raster.path ? ""
                                                                : ", " + tile.raster.path;
    }
    return {
        terrain,
        names + ": " + std::to_string(window.columns) + " x " + std::to_string(window.rows) +
            " cells of " + FormatNumber(terrain->Locate(site.sinks.front().position).side) + " m" +
            (grid.stride > 1 ? " (thinned to one in " + std::to_string(grid.stride) + " each way)"
                             : "") +
            ", " + frame.Describe(grid) + "; " + ground + mosaic.warnings};
}

} // namespace ns3::relay
