// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TERRAIN_H
#define RELAY_TERRAIN_H

#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"
#include "ns3/vector.h"

#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace ns3::relay
{

/// A place on the WGS 84 ellipsoid.
struct GeoPoint
{
    double latitude{0};  //!< Degrees north
    double longitude{0}; //!< Degrees east
};

/**
 * @ingroup relay-placement
 * An elevation model under a site: a grid of heights, read bilinearly between the centres of its
 * cells. ReadTerrain makes one from files. Any number of threads may read it at once.
 */
class Terrain : public SimpleRefCount<Terrain>
{
  public:
    /// A point of the site, as the grid sees it.
    struct Spot
    {
        Vector2D cell;  //!< Column and row; whole numbers are the centres of cells
        Vector level;   //!< Metres in a frame whose distances are true ones at sea level
        double side{0}; //!< Metres along the shorter side of a cell there
    };

    /// How the site's metres map to the grid: a Spot at each corner of a coarse square mesh.
    struct Mesh
    {
        Vector2D corner;         //!< The least x and y
        double spacing{0};       //!< Metres
        uint32_t columns{0};     //!< Spots along x; two or more, as along y
        std::vector<Spot> spots; //!< Row by row. The constructor works out their sides
        bool isOnEarth{false};   //!< Whether Spot::level is centred on the Earth, by WGS 84
    };

    /**
     * A grid that lies square in the site's own metres.
     *
     * @param first the centre of the cell with the least x and y
     * @param side metres from one cell to the next
     * @param columns cells along x
     * @param heights metres, row by row towards greater y; NaN where there is no data
     * @throws InputError unless there are two or more whole rows and columns
     */
    Terrain(const Vector2D& first,
            double side,
            uint32_t columns,
            const std::vector<float>& heights);

    /**
     * @param mesh where the grid lies. There is no ground beyond the mesh.
     * @param columns cells in a row
     * @param heights metres, row by row; NaN where there is no data
     * @throws InputError unless there are two or more whole rows and columns
     */
    Terrain(Mesh mesh, uint32_t columns, std::vector<float> heights);

    /**
     * @param low the least x and y
     * @param high the greatest
     * @return ground at height 0, for obstacles to stand on where no elevation model is known
     */
    static Ptr<Terrain> MakeLevel(const Vector2D& low, const Vector2D& high);

    /// @return whether MakeLevel made it
    bool IsLevel() const;

    /**
     * Put water on the ground that is at or below a level, and on the cells that have no data.
     * Heights are then those of its surface.
     *
     * @param level metres
     */
    void Flood(double level);

    /// @return whether it was flooded
    bool HasWater() const;

    /**
     * @param position a point of the site, whose z does not count
     * @return whether it is on water, where no further relay stands
     */
    bool IsWater(const Vector& position) const;

    /// @return how many cells have no data
    size_t CountUnknownCells() const;

    /**
     * @param position a point of the site, whose z does not count
     * @return its spot, in which all is NaN beyond the mesh
     */
    Spot Locate(const Vector& position) const;

    /**
     * @param cell a column and a row, as in a Spot
     * @return the ground's elevation in metres; NaN if it is not known
     */
    double GetCellHeight(const Vector2D& cell) const;

    /**
     * @param position a point of the site, whose z does not count
     * @return the ground's elevation in metres; NaN if it is not known
     */
    double GetHeight(const Vector& position) const;

    /**
     * @param position a point of the site, whose z does not count
     * @return the degrees of slope of the cell that holds it, from the four cells beside that; NaN
     *         if they are not known
     */
    double GetSlope(const Vector& position) const;

    /**
     * @param position a point of the site
     * @return where it is on Earth, if that is known
     */
    std::optional<GeoPoint> GetPlace(const Vector& position) const;

    /// @return the least x and y of the mesh, and the greatest
    std::pair<Vector2D, Vector2D> GetExtent() const;

  private:
    /// Work out Spot::side throughout the mesh.
    void MeasureCells();

    Mesh m_mesh;                    //!< Where the grid lies
    uint32_t m_meshRows{0};         //!< Spots along y
    uint32_t m_columns{0};          //!< Of the grid
    uint32_t m_rows{0};             //!< Of the grid
    std::vector<float> m_heights;   //!< Row by row
    double m_waterLevel{-INFINITY}; //!< Metres
    bool m_isLevel{false};          //!< See MakeLevel
};

} // namespace ns3::relay

#endif // RELAY_TERRAIN_H
