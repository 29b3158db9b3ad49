// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TABLE_H
#define RELAY_TABLE_H

#include "relay-columns.h"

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
    using Visitor = std::function<void(size_t line, const std::vector<std::string>& cells)>;

    std::string form;        //!< Such as `comma-separated`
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
 * @param text a decoded file, which must outlive the table
 * @param path names the file in messages
 * @param options `columns` and `units` are used
 * @return the table; its forEachRow throws InputError at a row that is cut off or too long
 * @throws InputError if no columns of coordinates are found
 */
Table ReadDelimitedTable(std::string_view text,
                         const std::string& path,
                         const ReadOptions& options);

/**
 * @param text a decoded GeoJSON file
 * @param path names the file in messages
 * @param options `columns` and `units` are used
 * @param scale multiplies the limits on features and values
 * @return its points, with their coordinates first and then a column for each property
 * @throws InputError if it is not GeoJSON, or has features other than points and links
 */
Table ReadGeoJsonTable(std::string_view text,
                       const std::string& path,
                       const ReadOptions& options,
                       size_t scale);

} // namespace ns3::relay

#endif // RELAY_TABLE_H
