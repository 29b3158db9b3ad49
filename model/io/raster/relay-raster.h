// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RASTER_H
#define RELAY_RASTER_H

#include "relay-reference-system.h"

#include "ns3/vector.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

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

/// An elevation model's file, of which only the description has been read.
class Raster
{
  public:
    /// @throws InputError if it is no local file of an accepted format, or has no position
    explicit Raster(const std::string& path);

    const std::string& GetPath() const;
    /// @return all its cells
    CellWindow GetWindow() const;
    /// @return its reference system, if it states one that is on Earth
    const std::optional<ReferenceSystem>& GetSystem() const;
    /// @return metres in a unit of its heights, if it states one
    std::optional<double> GetHeightUnit() const;
    /// @return a point of its own system as a column and a row, whose whole numbers are centres
    Vector2D ToCell(const Vector2D& point) const;
    /// @return the reverse
    Vector2D FromCell(const Vector2D& cell) const;
    /// @return the heights of a window within it, in its own unit; NaN where there is no data
    std::vector<float> Read(const CellWindow& window) const;

  private:
    std::string m_path;
    std::shared_ptr<void> m_handle;
    CellWindow m_window;
    std::optional<ReferenceSystem> m_system;
    std::optional<double> m_heightUnit;
    double m_forth[6]{}; //!< From the corners of cells to its system, as GDAL has it
    double m_back[6]{};  //!< The reverse
};

} // namespace ns3::relay

#endif // RELAY_RASTER_H
