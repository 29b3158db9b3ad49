// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SITE_FRAME_H
#define RELAY_SITE_FRAME_H

#include "relay-raster.h"
#include "relay-terrain-reader.h"

namespace ns3::relay
{

/// Settles which reference system a site and each raster are in, and goes between them.
class SiteFrame
{
  public:
    /**
     * @param first the first raster, whose system a site in metres has unless another is named
     * @throws InputError if the site's system is in doubt
     */
    SiteFrame(const Site& site, const Raster& first, const TerrainOptions& options);

    /// @return whether it is known where on Earth the site is
    bool IsOnEarth() const;
    /// @return points of the site as longitudes and latitudes on WGS 84; it must be on Earth
    std::vector<Vector2D> ToDegrees(std::vector<Vector2D> points) const;
    /**
     * @return points of the site as columns and rows of a raster
     * @throws InputError if the raster's system is in doubt
     */
    std::vector<Vector2D> ToCells(std::vector<Vector2D> points, const Raster& raster) const;
    /// @return the centres of one raster's cells as columns and rows of another
    std::vector<Vector2D> ToCells(std::vector<Vector2D> cells,
                                  const Raster& from,
                                  const Raster& to) const;
    /// @return the system that a raster is taken to be in; none if it shares a site's that is not
    /// known
    std::optional<ReferenceSystem> GetSystem(const Raster& raster) const;
    /// @return which systems were taken, in words
    std::string Describe(const Raster& raster) const;
    /// @return what might bring a site onto a raster that it misses
    std::string AdviseOnMiss() const;

  private:
    /// @return points of the site in m_system
    std::vector<Vector2D> ToSystem(std::vector<Vector2D> points) const;

    std::optional<GeoPoint> m_origin;        //!< Of a site in degrees
    std::optional<ReferenceSystem> m_named;  //!< By the option
    std::optional<ReferenceSystem> m_system; //!< The site's
};

} // namespace ns3::relay

#endif // RELAY_SITE_FRAME_H
