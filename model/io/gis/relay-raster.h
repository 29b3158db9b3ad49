// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RASTER_H
#define RELAY_RASTER_H

#include "relay-reference-system.h"

#include <optional>

namespace ns3::relay
{

/// A block of a raster's cells.
struct CellWindow
{
    int column{0}; //!< The first
    int row{0};    //!< The first
    int columns{0};
    int rows{0};
};

/// An elevation model, of which only the description has been read.
struct Raster
{
    std::string path;   //!< Of its file
    std::string member; //!< Its name within that file, if that is an archive
    int columns{0};
    int rows{0};
    std::array<double, 6> forth{}; //!< From the corners of cells to its system, as GDAL has it
    std::array<double, 6> back{};  //!< The reverse
    std::optional<ReferenceSystem> system; //!< If it states one that is on Earth
    double heightUnit{0};                  //!< Metres; 0 unless it states one
    int stride{1}; //!< It is thinned to every so many columns and rows, which are all that the
                   //!< functions count

    /// @return all its cells
    CellWindow GetWindow() const
    {
        return {0, 0, (columns - 1) / stride + 1, (rows - 1) / stride + 1};
    }

    /// @return a point of its own system as a column and a row, whose whole numbers are centres
    Vector2D ToCell(const Vector2D& point) const
    {
        return {(back[0] + back[1] * point.x + back[2] * point.y - 0.5) / stride,
                (back[3] + back[4] * point.x + back[5] * point.y - 0.5) / stride};
    }

    /// @return the reverse
    Vector2D FromCell(const Vector2D& cell) const
    {
        const double column = cell.x * stride + 0.5;
        const double row = cell.y * stride + 0.5;
        return {forth[0] + forth[1] * column + forth[2] * row,
                forth[3] + forth[4] * column + forth[5] * row};
    }
};

/// @return whether the module was built with GDAL, which the rest needs
bool HasGdal();

/**
 * @return the raster of a file, or the tiles of an archive
 * @throws InputError if it is no local file of heights, has no position, or is past a limit
 */
std::vector<Raster> OpenRasters(const std::string& path);

/// @return the heights of a window within it, in its own unit; NaN where it says that it has no
/// data
std::vector<float> ReadCells(const Raster& raster, const CellWindow& window);

} // namespace ns3::relay

#endif // RELAY_RASTER_H
