// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_POSITION_CELL_H
#define RELAY_POSITION_CELL_H

#include "relay-grid.h"

#include <optional>

namespace ns3::relay
{

/// A cell that holds both coordinates, such as `45.2, 13.4` or `POINT (13.4 45.2)`.
struct PositionCell
{
    /// How it is written, which is what tells the order.
    enum class Style
    {
        WKT,         //!< x or the longitude first
        HEMISPHERES, //!< Marked with letters; its latitude has been put first
        COMMA,       //!< As maps give a place, with the latitude first
        OTHER,       //!< With spaces or in square brackets, which are used in either order
    };

    Row values; //!< Two or three. For a line or a polygon, those of its first corner
    Style style{Style::OTHER};
    bool isSure{false};   //!< Whether it could be nothing else; `1,5` may well be one number
    std::string system{}; //!< The number after `SRID=`
};

/// @return nothing if the cell is no position
std::optional<PositionCell> SplitPosition(std::string_view cell);

/// @return whether a heading, such as `Location`, is usual for a column of such cells
bool IsPositionHeading(const std::string& heading);

} // namespace ns3::relay

#endif // RELAY_POSITION_CELL_H
