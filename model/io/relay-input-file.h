// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_INPUT_FILE_H
#define RELAY_INPUT_FILE_H

#include "relay-table.h"

namespace ns3::relay
{

// The one way in for points and areas. Whatever its format, a file becomes layers; the chosen ones
// become a Table, or features.

/// The points of a file.
struct PointInput
{
    Table table; //!< Its form has the layers, the encoding and the reference system
    ReadOptions
        options; //!< Those to read it with, now that its coordinates may have been converted
};

/**
 * @param maxBytes the size past which a text is refused; above MAX_SITE_BYTES for a deployment
 * @param inDegrees whether a layer that states its reference system is to give degrees, or metres
 * @throws InputError if it is bad or ambiguous
 */
PointInput OpenPoints(const std::string& path,
                      size_t maxBytes,
                      const ReadOptions& options,
                      bool inDegrees);

/// The shapes of a file.
struct AreaInput
{
    FeatureCollection features;
    std::string form;                 //!< As a Table's
    std::vector<std::string> remarks; //!< What was left out or assumed
    bool isConverted;                 //!< Whether its unit is known, and not the site's
};

/// Likewise, for polygons and circles. Only `layer` and `crs` of the options are used.
AreaInput OpenAreas(const std::string& path, const ReadOptions& options, bool inDegrees);

/// @return the first table of a file that has such a header, of any other kind than positions
std::optional<Table> OpenTable(const std::string& path, const FindHeadings& find);

/// @return the names of the layers that could give points, or else areas; none if the file is bad
std::vector<std::string> ListOfferedLayers(const std::string& path,
                                           const ReadOptions& options,
                                           bool forAreas);

} // namespace ns3::relay

#endif // RELAY_INPUT_FILE_H
