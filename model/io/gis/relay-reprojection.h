// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REPROJECTION_H
#define RELAY_REPROJECTION_H

#include "relay-gis-file.h"

namespace ns3::relay
{

/// Takes a layer's geometries to the coordinates that were asked for. Only for a build with GDAL.
class Reprojection
{
  public:
    /**
     * @param stated GDAL's handle of the layer's reference system; null if it has none
     * @param request must outlive this
     * @param [out] layer learns what its coordinates were, and will be
     * @throws InputError if they cannot be had so
     */
    Reprojection(void* stated, const GisRequest& request, FileLayer& layer);

    /// @param [in,out] geometry GDAL's handle
    void Apply(void* geometry) const;

  private:
    const GisRequest& m_request;
    std::shared_ptr<void> m_change; //!< Null if there is none to make
    std::string m_from;             //!< For messages
};

} // namespace ns3::relay

#endif // RELAY_REPROJECTION_H
