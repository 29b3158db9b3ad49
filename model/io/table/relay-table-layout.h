// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TABLE_LAYOUT_H
#define RELAY_TABLE_LAYOUT_H

#include "relay-columns.h"
#include "relay-grid.h"

namespace ns3::relay
{

/// One way to read a grid.
struct TableLayout
{
    const Grid* grid;
    size_t at;  //!< In Grid::top, of the header or else of the first row
    Row header; //!< With the units of any row of them; empty texts if there is none
    Columns columns;
    size_t headerRows; //!< 0, 1, or 2 with a row of units
};

/// Says which columns a line would have, as a header.
using FindHeadings = std::function<Columns(const Row& header)>;

/// @return how many of the cells that should be numbers pass a test
size_t CountNumbers(const Row& row,
                    const Columns& columns,
                    const std::function<bool(const std::string&)>& test);

/// @return the layout whose header is that line, with any row of units under it
TableLayout TakeHeader(const Grid& grid, size_t at, const FindHeadings& find);

/// Try each line near the top as a header, past any title and comments, in each grid of one file.
std::optional<TableLayout> FindHeader(const std::vector<Grid>& grids, const FindHeadings& find);

/**
 * The same for a table of positions, which may have no header.
 * @throws InputError if no columns of coordinates are found
 */
TableLayout FindLayout(const std::vector<Grid>& grids, const ReadOptions& options);

} // namespace ns3::relay

#endif // RELAY_TABLE_LAYOUT_H
