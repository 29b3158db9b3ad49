// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_COLUMNS_H
#define RELAY_COLUMNS_H

#include "relay-read-options.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

// Which column of a table holds what.

namespace ns3::relay
{

/// What a column can hold. Those from NEXT on are empty in some rows.
enum class Field
{
    NAME,
    ROLE,
    TYPE, //!< A role if its value is one; any other value is a kind of source
    X,
    Y,
    LATITUDE,
    LONGITUDE,
    Z,
    ELEVATION, //!< Becomes Z; it is preferred to Z beside degrees
    RATE,
    INTERVAL,
    NEXT,
    BACKUP,
    ANTENNA_HEIGHT,
    SUPPLY,
    NORTH_SOUTH, //!< The hemisphere of the latitude; see FindHemispheres
    EAST_WEST,   //!< That of the longitude
    CHANNEL,     //!< A station has a row for each
    LAT_LON,     //!< Both coordinates, in this order; see AddCoordinateColumns
    LON_LAT,
    X_Y,
    ORIGIN_LATITUDE,
    ORIGIN_LONGITUDE,
    VERSION,
};

/// A column that is read.
struct Column
{
    size_t index{0};     //!< From 0
    std::string heading; //!< For messages: as in the file, or `column 3`
    std::string unit;    //!< As in the heading; may be empty
    bool named{false};   //!< Whether its heading, not its number, picked it
};

/// The columns that are read.
struct Columns
{
    std::map<Field, Column> fields;       //!< With both or neither of a pair of coordinates
    bool named{false};                    //!< Whether a heading, not a number, picked a coordinate
    std::optional<Column> passedOverX;    //!< If x and y gave way to degrees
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

/// @return the field that a heading such as `Lat (deg)` usually names
std::optional<Field> RecogniseHeading(const std::string& heading);

/// @return the field's name in ReadOptions::columns
std::string GetName(Field field);

/// @return whether a unit such as `deg` or `°N` means degrees
bool IsDegreeUnit(std::string_view unit);

/// @return metres in a heading's unit, which may carry a datum, as in `m a.s.l.`
std::optional<double> FindHeadingLengthUnit(std::string_view unit);

/**
 * @param header the headings; empty texts for a table that has none
 * @param options `columns` and `units` are used
 * @return the columns to read
 * @throws InputError if ReadOptions::columns is malformed
 */
Columns FindColumns(const std::vector<std::string>& header, const ReadOptions& options);

} // namespace ns3::relay

#endif // RELAY_COLUMNS_H
