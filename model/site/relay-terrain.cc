// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-terrain.h"

#include "ns3/relay-error.h"

#include <GeographicLib/Geocentric.hpp>
#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

Terrain::Mesh
MakeSquareMesh(const Vector2D& first, double side, uint32_t columns, size_t cells)
{
    const double span = std::max<size_t>(columns, cells / std::max(columns, 1U));
    Terrain::Mesh mesh{{first.x - side / 2, first.y - side / 2}, span * side, 2, {}};
    for (const double row : {0.0, span})
    {
        for (const double column : {0.0, span})
        {
            mesh.spots.push_back({{column - 0.5, row - 0.5}, {column * side, row * side, 0}});
        }
    }
    return mesh;
}

} // namespace

Terrain::Terrain(const Vector2D& first,
                 double side,
                 uint32_t columns,
                 const std::vector<float>& heights)
    : Terrain(MakeSquareMesh(first, side, columns, heights.size()), columns, heights)
{
}

Terrain::Terrain(Mesh mesh, uint32_t columns, std::vector<float> heights)
    : m_mesh(std::move(mesh)),
      m_columns(columns),
      m_heights(std::move(heights))
{
    const auto isGrid = [](size_t width, size_t size) {
        return width >= 2 && size >= 2 * width && size % width == 0;
    };
    if (!isGrid(m_columns, m_heights.size()) || !isGrid(m_mesh.columns, m_mesh.spots.size()) ||
        !(m_mesh.spacing > 0))
    {
        throw InputError(
            "a terrain needs two or more whole rows and columns, of cells that have a size");
    }
    m_rows = m_heights.size() / m_columns;
    m_meshRows = m_mesh.spots.size() / m_mesh.columns;
    MeasureCells();
}

Ptr<Terrain>
Terrain::MakeLevel(const Vector2D& low, const Vector2D& high)
{
    // Square cells, of which the shorter side has two
    const Vector2D size = high - low;
    const double side = std::max(std::min(size.x, size.y) / 2, std::max(size.x, size.y) / 100);
    const uint32_t columns = std::max(2.0, std::ceil(size.x / side));
    const uint32_t rows = std::max(2.0, std::ceil(size.y / side));
    const auto level = Create<Terrain>(low + Vector2D(side / 2, side / 2),
                                       side,
                                       columns,
                                       std::vector<float>(size_t{columns} * rows, 0));
    level->m_isLevel = true;
    return level;
}

bool
Terrain::IsLevel() const
{
    return m_isLevel;
}

/// @return a cell's metres along a row and a column, each some mixture of two steps across the mesh
static Vector2D
MeasureSides(const Terrain::Spot& west,
             const Terrain::Spot& east,
             const Terrain::Spot& south,
             const Terrain::Spot& north)
{
    const Vector2D a = east.cell - west.cell;
    const Vector2D b = north.cell - south.cell;
    const Vector u = east.level - west.level;
    const Vector v = north.level - south.level;
    const auto getLength = [&](double ofA, double ofB) {
        return std::hypot(ofA * u.x + ofB * v.x, ofA * u.y + ofB * v.y, ofA * u.z + ofB * v.z) /
               std::abs(a.x * b.y - a.y * b.x);
    };
    return {getLength(b.y, -a.y), getLength(-b.x, a.x)};
}

void
Terrain::MeasureCells()
{
    const auto at = [this](uint32_t column, uint32_t row) -> Spot& {
        return m_mesh.spots[size_t{row} * m_mesh.columns + column];
    };
    for (uint32_t row = 0; row < m_meshRows; ++row)
    {
        for (uint32_t column = 0; column < m_mesh.columns; ++column)
        {
            const Vector2D sides = MeasureSides(at(std::max(column, 1U) - 1, row),
                                                at(std::min(column + 1, m_mesh.columns - 1), row),
                                                at(column, std::max(row, 1U) - 1),
                                                at(column, std::min(row + 1, m_meshRows - 1)));
            at(column, row).side = std::min(sides.x, sides.y);
        }
    }
}

Terrain::Spot
Terrain::Locate(const Vector& position) const
{
    const double x = (position.x - m_mesh.corner.x) / m_mesh.spacing;
    const double y = (position.y - m_mesh.corner.y) / m_mesh.spacing;
    if (!(x >= 0 && y >= 0 && x <= m_mesh.columns - 1 && y <= m_meshRows - 1))
    {
        return {{NAN, NAN}, {NAN, NAN, NAN}, NAN};
    }
    const uint32_t column = std::min<uint32_t>(x, m_mesh.columns - 2);
    const uint32_t row = std::min<uint32_t>(y, m_meshRows - 2);
    const Spot* low = &m_mesh.spots[size_t{row} * m_mesh.columns + column];
    const Spot* high = low + m_mesh.columns;
    const double u = x - column;
    const double v = y - row;
    const auto mix = [&](auto get) {
        return (1 - v) * ((1 - u) * get(low[0]) + u * get(low[1])) +
               v * ((1 - u) * get(high[0]) + u * get(high[1]));
    };
    return {
        {mix([](const Spot& s) { return s.cell.x; }), mix([](const Spot& s) { return s.cell.y; })},
        {mix([](const Spot& s) { return s.level.x; }),
         mix([](const Spot& s) { return s.level.y; }),
         mix([](const Spot& s) { return s.level.z; })},
        mix([](const Spot& s) { return s.side; })};
}

double
Terrain::GetCellHeight(const Vector2D& cell) const
{
    // The outer halves of the cells at the edge continue the slope within.
    if (!(cell.x >= -0.5 && cell.y >= -0.5 && cell.x <= m_columns - 0.5 && cell.y <= m_rows - 0.5))
    {
        return NAN;
    }
    const int column = std::min<int>(cell.x, m_columns - 2);
    const int row = std::min<int>(cell.y, m_rows - 2);
    const float* low = &m_heights[static_cast<size_t>(row) * m_columns + column];
    const float* high = low + m_columns;
    const double u = cell.x - column;
    const double v = cell.y - row;
    // NaN, coming first, stays NaN.
    return std::max((1 - v) * ((1 - u) * low[0] + u * low[1]) +
                        v * ((1 - u) * high[0] + u * high[1]),
                    m_waterLevel);
}

void
Terrain::Flood(double level)
{
    m_waterLevel = static_cast<float>(level); // So that cells of just that height are under it
    std::replace_if(
        m_heights.begin(),
        m_heights.end(),
        [](float height) { return std::isnan(height); },
        m_waterLevel);
}

bool
Terrain::HasWater() const
{
    return std::isfinite(m_waterLevel);
}

bool
Terrain::IsWater(const Vector& position) const
{
    if (!HasWater())
    {
        return false;
    }
    // Between a cell of land and one of level water, the interpolation is above the water all the
    // way.
    const Vector2D cell = Locate(position).cell;
    return GetCellHeight(cell) <= m_waterLevel ||
           GetCellHeight({std::round(cell.x), std::round(cell.y)}) <= m_waterLevel;
}

size_t
Terrain::CountUnknownCells() const
{
    return std::count_if(m_heights.begin(), m_heights.end(), [](float height) {
        return std::isnan(height);
    });
}

double
Terrain::GetHeight(const Vector& position) const
{
    return GetCellHeight(Locate(position).cell);
}

std::optional<GeoPoint>
Terrain::GetPlace(const Vector& position) const
{
    const Vector level = Locate(position).level;
    if (!m_mesh.isOnEarth || std::isnan(level.x))
    {
        return std::nullopt;
    }
    GeoPoint place;
    double height = 0;
    GeographicLib::Geocentric::WGS84()
        .Reverse(level.x, level.y, level.z, place.latitude, place.longitude, height);
    return place;
}

std::pair<Vector2D, Vector2D>
Terrain::GetExtent() const
{
    const Vector2D size((m_mesh.columns - 1) * m_mesh.spacing, (m_meshRows - 1) * m_mesh.spacing);
    return {m_mesh.corner, m_mesh.corner + size};
}

double
Terrain::GetSlope(const Vector& position) const
{
    const Spot here = Locate(position);
    if (std::isnan(here.side))
    {
        return NAN;
    }
    // The steps lead inwards, since there is no ground beyond the mesh.
    const auto [low, high] = GetExtent();
    const double step = m_mesh.spacing / 4;
    const Vector2D sides = MeasureSides(
        here,
        Locate(position + Vector(2 * position.x < low.x + high.x ? step : -step, 0, 0)),
        here,
        Locate(position + Vector(0, 2 * position.y < low.y + high.y ? step : -step, 0)));
    const auto getRise = [&](bool isAlongRow, double side) {
        const size_t column = std::clamp<double>(std::round(here.cell.x), 0, m_columns - 1);
        const size_t row = std::clamp<double>(std::round(here.cell.y), 0, m_rows - 1);
        const size_t at = isAlongRow ? column : row;
        const size_t first = std::max<size_t>(at, 1) - 1;
        const size_t last = std::min<size_t>(at + 1, (isAlongRow ? m_columns : m_rows) - 1);
        const auto getHeight = [&](size_t i) {
            return std::max<double>(
                m_heights[isAlongRow ? row * m_columns + i : i * m_columns + column],
                m_waterLevel);
        };
        return (getHeight(last) - getHeight(first)) / ((last - first) * side);
    };
    return std::atan(std::hypot(getRise(true, sides.x), getRise(false, sides.y))) * 180 / M_PI;
}

} // namespace ns3::relay
