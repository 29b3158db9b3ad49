// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_WKT_H
#define RELAY_WKT_H

#include "relay-geojson.h"

namespace ns3::relay
{

/// A geometry in well-known text, as databases and QGIS write it.
struct Wkt
{
    Feature shape;      //!< With no properties; empty for `POINT EMPTY`
    std::string system; //!< The number after `SRID=`; empty if there is none
};

/// @return nothing unless the text is a whole point, line or polygon, or a MULTI one
std::optional<Wkt> ParseWkt(std::string_view text);

} // namespace ns3::relay

#endif // RELAY_WKT_H
