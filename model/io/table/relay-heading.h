// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HEADING_H
#define RELAY_HEADING_H

#include "relay-projection.h"

#include <optional>
#include <string>
#include <string_view>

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
    LAT_LON,     //!< Both coordinates, in this order; see ReadTableOfPairs
    LON_LAT,
    X_Y,
    ORIGIN_LATITUDE,
    ORIGIN_LONGITUDE,
    VERSION,
    TIME, //!< This and the rest are those of a trace
    SOURCE,
    PACKETS,
};

/// What a height is measured from.
enum class Datum
{
    UNSTATED,
    GROUND,
    SEA,
};

/// What a heading says of its column, wherever in it the words stand.
struct Heading
{
    std::optional<Field> field; //!< What it measures, or looks as if it might
    bool isSure{false};         //!< Whether it is read as that unasked
    bool isPlain{true};         //!< Whether it is a usual heading, with at most a unit or brackets
    size_t rank{0};             //!< Among the headings of a field, the least wins
    std::string unit;           //!< As written
    double divisor{1};          //!< Of degrees that are stored as whole numbers
    std::string sides;          //!< Those of N, S, E and W that it names
    Datum datum{Datum::UNSTATED};
    std::string system;  //!< The EPSG code of degrees on a datum that is far from WGS 84
    std::string owner;   //!< Words outside brackets that are not understood, as in `Well Latitude`
    std::string aside;   //!< Those after the brackets, as in `x (m) local`
    std::string unknown; //!< Those that may change its meaning
};

/// @return what a heading means, as one of the fields from the first to the last
Heading ParseHeading(std::string_view text, Field first = Field::NAME, Field last = Field::VERSION);

/// @return what a heading adds to a field that is known, since the user has said so
Heading ParseHeadingAs(std::string_view text, Field field);

/// @return the field that a heading such as `Lat (deg)` surely names
std::optional<Field> RecogniseHeading(std::string_view text);

/// @return the degrees of a cell under a heading, such as `Longitude (°W)`
double ApplyHeading(const Angle& angle, const Heading& heading);

/// @return the field's name in ReadOptions::columns
std::string GetName(Field field);

/// @return whether it is x, y, a latitude or a longitude
bool IsCoordinate(Field field);

/// @return whether a unit such as `deg` or `°N` means degrees
bool IsDegreeUnit(std::string_view unit);

/// @return metres in a heading's unit, which may carry a datum, as in `m a.s.l.`
std::optional<double> FindHeadingLengthUnit(std::string_view unit);

/// @return the datum in such a unit
Datum FindDatum(std::string_view unit);

/// @return N, S, E or W for a word such as `west`; O, which is east in German and west in French;
/// or 0
char ReadSide(std::string_view word);

} // namespace ns3::relay

#endif // RELAY_HEADING_H
