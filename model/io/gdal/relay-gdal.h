// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GDAL_H
#define RELAY_GDAL_H

#include "relay-reference-system.h"

#include <cpl_error.h>
#include <functional>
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

/**
 * Have GDAL read a file in a process of its own, with limits on its memory and time. A small file
 * can make a library fill the memory, loop or crash, and that must end in a message.
 *
 * @param what such as `a.kml: this KML`, to start that message
 * @param show puts all that GDAL may see in its memory
 * @param read comes after that, and can open no file and no socket
 * @return what `read` returned
 * @throws InputError if either did, crashed or went past a limit
 */
Json RunConfined(const std::string& what,
                 const std::function<void()>& show,
                 const std::function<Json()>& read);

/// Put some bytes in a folder of GDAL's memory, under that name.
/// @return them
std::string_view Show(std::string bytes, const std::string& name);

/**
 * The same for a file of any size, which is mapped and not copied.
 * @return its bytes; none if it cannot be read
 */
std::string_view ShowFile(const std::string& path, const std::string& name);

constexpr const char* SHOWN = "/vsimem/shown/"; //!< That folder

// The files of an elevation model, in a confined process.

/// Show GDAL a raster with its sidecars, or all that an archive holds.
/// @return the names of those that may be rasters, the largest first
std::vector<std::string> ShowRasters(const std::string& path);

/// @param path names the file in messages
/// @return the dataset of one of those; null if it is none
Handle OpenShownRaster(const std::string& name, const std::string& path);

} // namespace ns3::relay

#endif // RELAY_GDAL_H
