// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-terrain-reader.h"

#include "relay-bounds.h"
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
constexpr double HIGHEST_GROUND = 9000; //!< Metres
constexpr double SAME_CELL =
    1e-4; //!< Of a cell; tiles this near to one grid are copied as they are

/// @return a mesh with no spots yet, and where those are in the site
std::pair<Terrain::Mesh, std::vector<Vector2D>>
LayMesh(const Deployment& deployment, double margin)
{
    Bounds bounds = GetBounds(deployment.site);
    bounds.AddAll(deployment.relays);
    const Vector size = bounds.GetSize();
    margin = std::max(margin, std::max(size.x, size.y) / 4);
    bounds.Add(bounds.low - Vector(margin, margin, 0));
    bounds.Add(bounds.high + Vector(margin, margin, 0));
    bounds.AddAll(deployment.site.candidates);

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
    const Raster& raster;
    CellWindow window;
};

/// Puts tiles together on the grid of the first.
class Mosaic
{
  public:
    Mosaic(const std::vector<Tile>& tiles,
           const SiteFrame& frame,
           const Bounds& wanted,
           const TerrainOptions& options)
        : m_grid(tiles.front().raster),
          m_frame(frame),
          m_options(options),
          m_window(tiles.front().window)
    {
        if (tiles.size() > 1)
        {
            Bounds covered;
            for (const Tile& tile : tiles)
            {
                const Bounds part =
                    Enclose(frame.ToCells(TraceEdge(tile.window), tile.raster, m_grid));
                covered.Add(part.low);
                covered.Add(part.high);
            }
            constexpr int ANY = 1 << 29;
            m_window = Clip(Clip({-ANY, -ANY, 2 * ANY, 2 * ANY}, wanted), covered);
            CheckSize(m_window, m_grid);
            m_heights.assign(static_cast<size_t>(m_window.columns) * m_window.rows, NAN);
            std::for_each(tiles.begin(), tiles.end(), [this](const Tile& tile) { FillFrom(tile); });
        }
        else
        {
            m_heights = ReadMetres(tiles.front());
        }
    }

    const CellWindow& GetWindow() const
    {
        return m_window;
    }

    std::vector<float>& GetHeights()
    {
        return m_heights;
    }

  private:
    static void CheckSize(const CellWindow& window, const Raster& raster)
    {
        const double cells = 1.0 * window.columns * window.rows;
        if (cells > MAX_TERRAIN_CELLS)
        {
            throw InputError(raster.GetPath() + ": the site needs " +
                             std::to_string(window.columns) + " x " + std::to_string(window.rows) +
                             " of its cells, and the limit is " +
                             FormatNumber(MAX_TERRAIN_CELLS / 1e6) + " million; make them " +
                             FormatNumber(std::ceil(std::sqrt(cells / MAX_TERRAIN_CELLS))) +
                             " times as wide, as with gdalwarp -tr");
        }
    }

    /// @return metres in a unit of a raster's heights, if the option or the raster says
    std::optional<double> FindUnit(const Raster& raster) const
    {
        if (m_options.terrainUnit == "auto")
        {
            const auto system = m_frame.GetSystem(raster);
            if (!raster.GetHeightUnit() && system && !system->IsInDegrees() &&
                system->GetUnit() != 1)
            {
                throw InputError(
                    raster.GetPath() +
                    ": its x and y are not metres, and it does not state the unit of its heights; "
                    "say TerrainOptions::terrainUnit=ft or TerrainOptions::terrainUnit=m");
            }
            return raster.GetHeightUnit();
        }
        const auto unit = FindLengthUnit(m_options.terrainUnit);
        if (!unit)
        {
            throw InputError("TerrainOptions::terrainUnit: " + Quote(m_options.terrainUnit) +
                             " is not m, ft, ftUS or another unit of length");
        }
        return unit;
    }

    std::vector<float> ReadMetres(const Tile& tile) const
    {
        CheckSize(tile.window, tile.raster);
        const auto unit = FindUnit(tile.raster);
        std::vector<float> heights = tile.raster.Read(tile.window);
        for (float& height : heights)
        {
            if (!unit && height > HIGHEST_GROUND)
            {
                throw InputError(tile.raster.GetPath() + ": it has a height of " +
                                 FormatNumber(height) +
                                 " and does not state the unit, but no ground is that many metres "
                                 "high; say TerrainOptions::terrainUnit=ft, or another unit");
            }
            height *= unit.value_or(1);
        }
        return heights;
    }

    void FillFrom(const Tile& tile)
    {
        const std::vector<float> heights = ReadMetres(tile);
        const CellWindow& own = tile.window;
        const CellWindow part =
            Clip(m_window, Enclose(m_frame.ToCells(TraceEdge(own), tile.raster, m_grid)));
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
        for (const Vector2D& cell : m_frame.ToCells(corners, m_grid, tile.raster))
        {
            mesh.spots.push_back({cell - Vector2D(own.column, own.row), {}});
        }
        const Terrain source(std::move(mesh), own.columns, heights);
        for (int row = part.row; row < part.row + part.rows; ++row)
        {
            for (int column = part.column; column < part.column + part.columns; ++column)
            {
                float& height =
                    m_heights[static_cast<size_t>(row - m_window.row) * m_window.columns + column -
                              m_window.column];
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

    const Raster& m_grid;
    const SiteFrame& m_frame;
    const TerrainOptions& m_options;
    CellWindow m_window;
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
    throw InputError(raster.GetPath() +
                     ": the site is outside the elevation model, which runs from " +
                     format({-0.5, all.rows - 0.5}) + " to " + format({all.columns - 0.5, -0.5}) +
                     ", where " + Quote(sink.name) + " is at " +
                     format(frame.ToCells({{sink.position.x, sink.position.y}}, raster).front()) +
                     ". " + frame.AdviseOnMiss());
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

TerrainFile
ReadTerrain(const std::vector<std::string>& paths,
            const Deployment& deployment,
            const TerrainOptions& options)
{
    const Site& site = deployment.site;
    Validate(site);
    if (paths.empty() || !(options.margin >= 0 && options.margin <= MAX_COORDINATE))
    {
        throw InputError("a terrain needs a file, and a margin of zero or more metres");
    }
    const std::vector<Raster> rasters(paths.begin(), paths.end());
    const SiteFrame frame(site, rasters.front(), options);
    auto [mesh, points] = LayMesh(deployment, options.margin);
    std::vector<Tile> tiles;
    std::string names;
    for (const Raster& raster : rasters)
    {
        const CellWindow window = Clip(raster.GetWindow(), Enclose(frame.ToCells(points, raster)));
        if (window.columns >= 2 && window.rows >= 2)
        {
            tiles.push_back({raster, window});
            names += (names.empty() ? "" : ", ") + raster.GetPath();
        }
    }
    if (tiles.empty())
    {
        RefuseMiss(site, rasters.front(), frame);
    }

    const Raster& grid = tiles.front().raster;
    const std::vector<Vector2D> cells = frame.ToCells(points, grid);
    Mosaic mosaic(tiles, frame, Enclose(cells), options);
    const CellWindow window = mosaic.GetWindow();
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
    const std::string heights = DescribeHeights(mosaic.GetHeights());
    const auto terrain =
        Create<Terrain>(std::move(mesh), window.columns, std::move(mosaic.GetHeights()));
    return {terrain,
            names + ": " + std::to_string(window.columns) + " x " + std::to_string(window.rows) +
                " cells of " + FormatNumber(terrain->Locate(site.sinks.front().position).side) +
                " m, " + frame.Describe(grid) + "; " + heights};
}

} // namespace ns3::relay
