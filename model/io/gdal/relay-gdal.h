// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GDAL_H
#define RELAY_GDAL_H

#include "relay-reference-system.h"

#include <cpl_error.h>
#include <memory>
#include <nlohmann/json.hpp>
#include <ogr_srs_api.h>
#include <optional>

namespace ns3::relay
{

using Handle = std::shared_ptr<void>; //!< Of something of GDAL's
using Json = nlohmann::json;          //!< What a confined process hands back

/// Keeps GDAL off the network, and its messages off the terminal while this lives.
class QuietGdal
{
  public:
    QuietGdal()
    {
        OSRSetPROJEnableNetwork(FALSE);
        CPLPushErrorHandlerEx(CountFailure, &m_failures);
        CPLErrorReset();
    }

    QuietGdal(const QuietGdal&) = delete;
    QuietGdal& operator=(const QuietGdal&) = delete;

    ~QuietGdal()
    {
        CPLPopErrorHandler();
    }

    /// @return whether GDAL has reported a failure, which it often does without returning one
    bool HasFailed() const
    {
        return m_failures > 0;
    }

  private:
    static void CountFailure(CPLErr kind, CPLErrorNum /* number */, const char* /* message */)
    {
        *static_cast<size_t*>(CPLGetErrorHandlerUserData()) += kind >= CE_Failure ? 1 : 0;
    }

    mutable size_t m_failures{0};
};

/**
 * @param stated GDAL's handle; may be null
 * @param path names the file in messages
 * @return nothing if it is not on Earth
 * @throws InputError if it refers to a file
 */
std::optional<ReferenceSystem> CopySystem(OGRSpatialReferenceH stated, const std::string& path);

// How a confined process hands back a system, or none. The library finds these by their names.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ReferenceSystem, wkt, name, isInDegrees, unit, area)

inline void
to_json(Json& packed, const std::optional<ReferenceSystem>& system)
{
    packed = system ? Json(*system) : Json();
}

inline void
from_json(const Json& packed, std::optional<ReferenceSystem>& system)
{
    system = packed.is_null() ? std::nullopt : std::optional(packed.get<ReferenceSystem>());
}

} // namespace ns3::relay

#endif // RELAY_GDAL_H
