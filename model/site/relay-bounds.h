// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BOUNDS_H
#define RELAY_BOUNDS_H

#include "relay-site.h"

#include <algorithm>
#include <limits>

namespace ns3::relay
{

/// The least box, along the axes, round some points.
struct Bounds
{
    static constexpr double FAR = std::numeric_limits<double>::infinity(); //!< Past any point

    Vector low{FAR, FAR, FAR};     //!< The least of each coordinate
    Vector high{-FAR, -FAR, -FAR}; //!< The greatest of each coordinate

    /// Grow to hold a point.
    void Add(const Vector& point)
    {
        low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
    }

    /// Grow to hold the positions of some sources, sinks or relays.
    template <typename Node>
    void AddAll(const std::vector<Node>& nodes)
    {
        for (const auto& node : nodes)
        {
            Add(node.position);
        }
    }

    /// @return the length of each side
    Vector GetSize() const
    {
        return high - low;
    }

    /// @return the centre
    Vector GetCentre() const
    {
        return {(low.x + high.x) / 2, (low.y + high.y) / 2, (low.z + high.z) / 2};
    }
};

/// @return the box round some corners, at a height of 0
inline Bounds
GetBounds(const std::vector<Vector2D>& corners)
{
    Bounds bounds;
    for (const Vector2D& corner : corners)
    {
        bounds.Add({corner.x, corner.y, 0});
    }
    return bounds;
}

/// @return the box round a site's sources and sinks
inline Bounds
GetBounds(const Site& site)
{
    Bounds bounds;
    bounds.AddAll(site.sources);
    bounds.AddAll(site.sinks);
    return bounds;
}

} // namespace ns3::relay

#endif // RELAY_BOUNDS_H
