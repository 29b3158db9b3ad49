// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TABLE_H
#define RELAY_TABLE_H

#include "relay-geojson.h"
#include "relay-table-layout.h"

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

    std::string path;        //!< Names the file in messages
    std::string form;        //!< Such as `comma-separated`
    char separator{0};       //!< Between its cells, if it is text
    bool hasGeometry{false}; //!< Whether its coordinates are those of features, and not cells
    std::optional<size_t>
        wktColumn;           //!< Where rows may have shapes, whose first corner is their position
    bool isStored{false};    //!< Whether a program stored its cells, as in a sheet or JSON
    bool wasInFeet{false};   //!< Whether its reference system is, so that its heights may be
    bool isOwnFormat{false}; //!< Whether we wrote it, so that no value needs second-guessing
    std::string preamble;    //!< The title and comments above it
    std::vector<std::string> header;                //!< Empty texts if the file has none
    Columns columns;                                //!< Those that are read
    std::vector<std::string> remarks;               //!< What was left out or assumed
    std::function<void(const Visitor&)> forEachRow; //!< May be called more than once
};

/**
 * @return the rows of a layout; forEachRow throws InputError at one that is cut off or too long
 * @throws InputError if its columns have a problem
 */
Table MakeTable(TableLayout layout);

/**
 * @param grids those of one file or layer
 * @param options `columns` and `units` are used
 * @return its table of positions, which may have both coordinates in one column, or distances along
 * a line
 * @throws InputError if it has none
 */
Table ReadPositionTable(const std::vector<Grid>& grids, const ReadOptions& options);

/// The same for a text, which may also be in Markdown or aligned with spaces.
Table ReadTypedTable(const std::shared_ptr<const std::string>& text,
                     const std::string& path,
                     const ReadOptions& options);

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

/// Add columns at the right, whose cells a function appends to each row.
void AddColumns(Table& table, const Row& headings, const std::function<void(Row&)>& extend);

/// From now on, visit only the rows whose entry is true.
void KeepRows(Table& table, std::vector<bool> isKept);

} // namespace ns3::relay

#endif // RELAY_TABLE_H
