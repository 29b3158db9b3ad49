// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TABLE_H
#define RELAY_TABLE_H

#include "relay-columns.h"
#include "relay-geojson.h"
#include "relay-table-text.h"

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::relay
{

/// Rows of cells under a header, whatever the file's format.
struct Table
{
    /// Takes a row's line and its cells, one for each heading. Its InputError gets file and line.
    using Visitor = std::function<void(size_t line, const Row& cells)>;

    std::string form;        //!< Such as `comma-separated`
    char separator{0};       //!< Between its cells, if it is text
    bool hasGeometry{false}; //!< Whether its coordinates are those of features, and not cells
    std::optional<size_t>
        wktColumn;           //!< Where rows may have shapes, whose first corner is their position
    bool pointIsUsual{true}; //!< See DecimalMark
    bool isOwnFormat{false}; //!< Whether we wrote it, so that no value needs second-guessing
    std::string preamble;    //!< The title and comments above it
    std::vector<std::string> header;                //!< Empty texts if the file has none
    Columns columns;                                //!< Those that are read
    std::vector<std::string> remarks;               //!< What was left out or assumed
    std::function<void(const Visitor&)> forEachRow; //!< May be called more than once
};

/**
 * Find the separator and the header of a table, past any title and comments.
 *
 * @param options `columns` and `units` are used
 * @return the table; its forEachRow throws InputError at a row that is cut off or too long
 * @throws InputError if no columns of coordinates are found
 */
Table ReadDelimitedTable(const TableText& text, const ReadOptions& options);

/**
 * The same, but a table that is typed in another way is first rewritten: one in Markdown, aligned
 * with spaces, with both coordinates in one column, or with distances along a line.
 */
Table ReadTypedTable(const TableText& text, const ReadOptions& options);

/**
 * @param features those of a GeoJSON file, or of a layer
 * @param path names the file in messages
 * @param options `columns` and `units` are used
 * @return its points, with their coordinates first and then a column for each property
 * @throws InputError if it has none
 */
Table MakeFeatureTable(FeatureCollection features,
                       const std::string& path,
                       const ReadOptions& options);

/// From now on, visit only the rows whose entry is true.
void KeepRows(Table& table, std::vector<bool> isKept);

} // namespace ns3::relay

#endif // RELAY_TABLE_H
