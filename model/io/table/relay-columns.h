// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_COLUMNS_H
#define RELAY_COLUMNS_H

#include "relay-grid.h"
#include "relay-heading.h"
#include "relay-read-options.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

// Which column of a table holds what.

namespace ns3::relay
{

/// A column that is read.
struct Column : Heading
{
    size_t index{0};     //!< From 0
    std::string heading; //!< For messages: as in the file, or `column 3`
};

/// The columns that are read.
struct Columns
{
    std::map<Field, Column> fields;    //!< With both or neither of a pair of coordinates
    std::vector<size_t> numbers;       //!< Where each row has a number; none if this is no header
    bool named{false};                 //!< Whether a heading, not a number, picked one of those
    std::optional<Column> passedOverX; //!< If x and y gave way to degrees
    std::map<Field, std::string> choices; //!< By ReadOptions::columns: heading, number or `none`
    std::string problem;                  //!< Why the table cannot be read so; empty if it can

    /// @return whether the field has a column
    bool Has(Field field) const;

    /// @return whether some field is read from the column of that index
    bool Reads(size_t index) const;

    /// @return ReadOptions::columns with these choices and those already made, since it
    ///         replaces them
    std::string Advise(std::map<Field, std::string> changes) const;

    /// @return the field's column as ReadOptions::columns counts it
    std::string GetNumber(Field field) const;
};

/// @return the option that reads Columns::passedOverX and its y in place of the degrees
std::string AdviseMetres(const Columns& columns);

/// @return whether the field has both coordinates
bool IsPair(Field field);

/// @return the column that a heading or a number of ReadOptions::columns means
std::optional<size_t> FindChosenColumn(const std::vector<std::string>& header,
                                       const std::string& choice);

/// @return that column of a header, as the field
Column MakeColumn(const Row& header, size_t index, Field field);

/// @return for the columns that are not read but look like ours, what would read each
/// @param hasOption whether ReadOptions::columns reaches this file
std::vector<std::string> AdviseOnIgnored(const Row& ignored,
                                         const Columns& columns,
                                         bool hasOption);

/**
 * @param header the headings; empty texts for a table that has none
 * @param options `columns`, `units` and `onTerrain` are used
 * @param more further choices, which overrule those of the option
 * @return the columns to read
 * @throws InputError if ReadOptions::columns is malformed
 */
Columns FindColumns(const std::vector<std::string>& header,
                    const ReadOptions& options,
                    const std::map<Field, std::string>& more = {});

} // namespace ns3::relay

#endif // RELAY_COLUMNS_H
