// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_COLUMNS_H
#define RELAY_LINK_COLUMNS_H

#include "relay-columns.h"

#include <array>

namespace ns3::relay
{

/// What a column can say of a link as a whole, or of an end's antenna.
enum class Measure
{
    LOSS,
    RSSI,
    SNR,
    POWER,
    FROM_GAIN,
    TO_GAIN,
    FREQUENCY,
    PACKETS,
    HOP_LIMIT,
    PAYLOAD,
    VERSION,
};

/// Which column of a table of links holds what.
struct LinkColumns
{
    /// @param isSurvey whether to look for readings
    LinkColumns(const Row& header, bool isSurvey);

    /// @return what OpenTable needs to tell whether that is the header
    Columns Summarise() const;

    /// @return the headings that are read, in the order of the table
    Row ListHeadings() const;

    std::array<Columns, 2> ends; //!< A name, coordinates, z and a mast
    std::map<Measure, Column> measures;
    std::string problem; //!< Why the table cannot be read so; empty if it can
};

} // namespace ns3::relay

#endif // RELAY_LINK_COLUMNS_H
