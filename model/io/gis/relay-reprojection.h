// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REPROJECTION_H
#define RELAY_REPROJECTION_H

#include "relay-geojson.h"
#include "relay-read-options.h"
#include "relay-reference-system.h"

#include <optional>

namespace ns3::relay
{

/// What was done to the coordinates of a layer.
struct Reprojection
{
    SystemKind kind{SystemKind::UNSTATED}; //!< What they are now
    std::string description;               //!< Of their system, and any doubt of it
    bool wasInFeet{false}; //!< Whether x and y were, so that the heights may still be
};

/**
 * @param [in,out] features those of a layer
 * @param stated the layer's reference system
 * @param options `crs` is used
 * @param inDegrees whether to give degrees on WGS 84, and not the metres of a projection
 * @throws InputError, with no file's name, if they cannot be had so
 */
Reprojection Reproject(std::vector<Feature>& features,
                       const std::optional<ReferenceSystem>& stated,
                       const ReadOptions& options,
                       bool inDegrees);

} // namespace ns3::relay

#endif // RELAY_REPROJECTION_H
