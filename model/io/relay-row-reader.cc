// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-row-reader.h"

#include "relay-format-version.h"
#include "relay-hemispheres.h"
#include "relay-projection.h"
#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// @return whether a heading's unit, such as `°W`, counts degrees to the south or west
bool
CountsBackwards(const std::string& unit)
{
    const std::string lower = ToLower(unit);
    const size_t start = lower.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1;
    return IsAmong(lower.substr(start), {"s", "w", "south", "west", "degs", "degw"});
}

/// @return how to make an option agree with a heading's unit, which is a length or else degrees
std::string
AdviseUnit(const std::string& option, std::optional<double> metres)
{
    for (const char* name : {"mm", "cm", "m", "km", "in", "ft", "ftUS", "yd", "mi"})
    {
        if (FindLengthUnit(name) == metres)
        {
            return "say " + option + "=" + name + ", leave the option out";
        }
    }
    return "leave the option out";
}

} // namespace

RowReader::RowReader(const Table& table, const std::string& path, const ReadOptions& options)
    : m_table(table),
      m_path(path),
      m_packetBits(options.packetBits),
      m_voltage(options.voltage),
      m_hasUnitsOption(options.units != "auto"),
      m_mark(options.decimal, table.pointIsUsual),
      m_rateField(table.columns.Has(Field::INTERVAL) ? Field::INTERVAL : Field::RATE)
{
    const auto& fields = table.columns.fields;
    const std::string units = IsDegreeUnit(options.units) ? "auto" : options.units;
    SetUnit(Field::Y, "ReadOptions::units", units, {});
    SetUnit(Field::X, "ReadOptions::units", units, m_lengths[Field::Y]);
    SetUnit(Field::Y, "ReadOptions::units", units, m_lengths[Field::X]);
    if (!table.columns.Has(Field::X) && units != "auto")
    {
        throw InputError(path + ": ReadOptions::units=" + units +
                         " does not fit its latitudes and longitudes; ReadOptions::heightUnit "
                         "gives the unit of heights");
    }
    SetUnit(Field::Z, "ReadOptions::heightUnit", options.heightUnit, m_lengths[Field::X]);
    for (const Field field : {Field::LATITUDE, Field::LONGITUDE})
    {
        const auto column = fields.find(field);
        if (column != fields.end() && m_hasUnitsOption &&
            FindHeadingLengthUnit(column->second.unit))
        {
            throw InputError(
                path + ": " + Label(field) +
                " is a length, but ReadOptions::units says degrees; leave the option out, or "
                "correct the heading");
        }
        if (column != fields.end() && !m_hasUnitsOption && !IsDegreeUnit(column->second.unit) &&
            !IsAmong(ToLower(column->second.unit), {"", "n", "s", "e", "w"}))
        {
            throw InputError(path + ": " + Label(field) +
                             " has a unit other than degrees; if it means degrees, " +
                             (FindHeadingLengthUnit(column->second.unit)
                                  ? "correct the heading"
                                  : "say ReadOptions::units=deg"));
        }
    }
    SetRateUnit();
}

void
RowReader::SetUnit(Field field,
                   const std::string& option,
                   const std::string& value,
                   const LengthUnit& fallback)
{
    const std::string known = "mm, cm, m, km, in, ft, ftUS, yd or mi";
    const auto column = m_table.columns.fields.find(field);
    const std::string heading = column == m_table.columns.fields.end() ? "" : column->second.unit;
    const auto byHeading = FindHeadingLengthUnit(heading);
    m_lengths[field] = byHeading ? LengthUnit{*byHeading, heading, true} : fallback;
    if (value != "auto")
    {
        const auto byOption = FindHeadingLengthUnit(value);
        if (!byOption)
        {
            throw InputError(option + ": " + Quote(value) + " is not " +
                             (field == Field::Z ? "" : "deg, ") + known);
        }
        // The option may say which foot a heading means: they differ by two parts in a million.
        if (byHeading ? std::abs(*byOption / *byHeading - 1) > 1e-5
                      : IsDegreeUnit(heading) && field != Field::Z)
        {
            throw InputError(m_path + ": " + Label(field) + " is in " + heading + ", but " +
                             option + " says " + value + "; " + AdviseUnit(option, byHeading) +
                             ", or correct the heading");
        }
        m_lengths[field] = {*byOption, value, true};
    }
    else if (!byHeading && !heading.empty())
    {
        throw InputError(m_path + ": the unit in " + Label(field) + " is not known; give it with " +
                         option + "=" + known);
    }
}

void
RowReader::SetRateUnit()
{
    if (!m_table.columns.Has(m_rateField))
    {
        return;
    }
    const Column& column = m_table.columns.fields.at(m_rateField);
    m_rateUnitName = !column.unit.empty()                       ? column.unit
                     : m_rateField == Field::INTERVAL           ? "s"
                     : ToLower(column.heading).find("bit") == 0 ? "bit/s"
                                                                : "packets/s";
    const auto unit = FindRateUnit(m_rateUnitName, m_packetBits);
    if (!unit || (m_rateField == Field::INTERVAL && !unit->isInterval))
    {
        throw InputError(m_path + ": the unit in " + Label(m_rateField) +
                         " is not known; use one such as packets/s, 1/min, bit/s or, for an " +
                         "interval, s; or leave the column out with " +
                         m_table.columns.Advise({{Field::RATE, "none"}}));
    }
    m_rateUnit = *unit;
}

Role
RowReader::Observe(const Row& row)
{
    if (const std::string version(GetCell(row, Field::VERSION)); !version.empty())
    {
        if (ParseNumber(WithDecimalPoint(version), Label(Field::VERSION)) > FORMAT_VERSION)
        {
            throw InputError(DescribeNewerFormat(version));
        }
    }
    for (const auto& [field, column] : m_table.columns.fields)
    {
        if (field >= Field::X && field <= Field::INTERVAL)
        {
            m_mark.Observe(row[column.index]);
        }
    }
    return ReadRole(row);
}

ListedNode
RowReader::Read(const Row& row) const
{
    const auto readName = [&](Field field) {
        const auto column = m_table.columns.fields.find(field);
        std::string name = column == m_table.columns.fields.end() ? "" : row[column->second.index];
        // Our own files may have a number added to a name that was repeated.
        if (name.size() > MAX_NAME_BYTES + (m_table.isOwnFormat ? 16 : 0))
        {
            throw InputError(Label(field) + ": " + Quote(name) + " is longer than the limit of " +
                             CountOf(MAX_NAME_BYTES, "byte"));
        }
        return Trim(name).empty() ? "" : name;
    };
    const auto isEmpty = [&](Field first, Field second) {
        return GetCell(row, first).empty() && GetCell(row, second).empty();
    };
    ListedNode node;
    node.role = ReadRole(row);
    node.name = readName(Field::NAME);
    node.next = readName(Field::NEXT);
    node.backup = readName(Field::BACKUP);
    const bool hasDegrees = !isEmpty(Field::LATITUDE, Field::LONGITUDE);
    node.hasMetres = m_table.columns.Has(Field::X) && !(hasDegrees && isEmpty(Field::X, Field::Y));
    if (node.hasMetres)
    {
        node.position.x = ReadLength(row, Field::X);
        node.position.y = ReadLength(row, Field::Y);
    }
    if (hasDegrees || !node.hasMetres)
    {
        node.place = ReadPlace(row);
    }
    node.position.z = GetCell(row, Field::Z).empty() ? 0 : ReadLength(row, Field::Z);
    if (node.role == Role::SOURCE)
    {
        node.rate = ReadRate(row);
    }
    return node;
}

void
RowReader::ReadEquipment(const Row& row, ListedNode& node) const
{
    // A figure with no unit has that of its heading.
    const auto read = [&](Field field, const std::string& usualUnit) {
        const std::string plain = ReadPlain(row, field);
        const std::string& unit = m_table.columns.fields.at(field).unit;
        return ToNumber(plain) ? plain + " " + (unit.empty() ? usualUnit : unit) : plain;
    };
    const auto refuse = [&](Field field, const std::string& expected) {
        throw InputError(Label(field) + ": " + Quote(GetCell(row, field)) + " is not " + expected +
                         "; correct it, or ignore the column with " +
                         m_table.columns.Advise({{field, "none"}}));
    };
    if (!GetCell(row, Field::ANTENNA_HEIGHT).empty())
    {
        const LengthUnit& heights = m_lengths.at(Field::Z);
        // Masts are in feet if heights are, but never in kilometres.
        const std::string text =
            read(Field::ANTENNA_HEIGHT, heights.metres < 1 ? heights.name : "m");
        const auto quantity = SplitQuantity(text);
        const auto unit = quantity ? FindHeadingLengthUnit(quantity->unit) : std::nullopt;
        if (!unit || !(quantity->value > 0 && quantity->value * *unit <= MAX_ANTENNA_HEIGHT))
        {
            refuse(Field::ANTENNA_HEIGHT,
                   "a height above the ground, of up to " + FormatNumber(MAX_ANTENNA_HEIGHT) +
                       " m");
        }
        node.antennaHeight = quantity->value * *unit;
    }
    const std::string supply = ToLower(GetCell(row, Field::SUPPLY));
    if (supply == "mains")
    {
        node.supply = MAINS;
    }
    else if (!supply.empty() && supply != "battery")
    {
        const std::string text = read(Field::SUPPLY, "");
        try
        {
            node.supply = ToNumber(Trim(text)) ? 0 : ParseEnergy(text, "", m_voltage);
        }
        catch (const InputError&)
        {
            node.supply = 0;
        }
        if (!(*node.supply > 0 && *node.supply <= 1e30))
        {
            refuse(Field::SUPPLY, "mains, battery, or an energy with its unit such as 5000 mAh");
        }
    }
}

std::optional<double>
RowReader::ReadFigure(const Row& row, Field field) const
{
    if (m_lengths.count(field) == 0)
    {
        const auto angle = ToAngle(WithDecimalPoint(GetCell(row, field)));
        return angle ? std::optional(angle->degrees) : std::nullopt;
    }
    const std::string plain = ReadPlain(row, field);
    const auto quantity = SplitQuantity(plain);
    return quantity ? std::optional(quantity->value) : std::nullopt;
}

std::optional<GeoPoint>
RowReader::ReadOrigin(const Row& row) const
{
    if (GetCell(row, Field::ORIGIN_LATITUDE).empty() ||
        GetCell(row, Field::ORIGIN_LONGITUDE).empty())
    {
        return std::nullopt;
    }
    const GeoPoint origin{ReadAngle(row, Field::ORIGIN_LATITUDE),
                          ReadAngle(row, Field::ORIGIN_LONGITUDE)};
    if (!IsOnEarth(origin))
    {
        throw InputError("originLatitude and originLongitude are not a place on Earth");
    }
    return origin;
}

bool
RowReader::LacksHeight(const Row& row) const
{
    return m_table.columns.Has(Field::Z) && GetCell(row, Field::Z).empty();
}

SiteUnits
RowReader::GetUnits() const
{
    return {m_lengths.at(Field::X).metres, m_lengths.at(Field::Z).metres};
}

bool
RowReader::IsUnitStated(Field field) const
{
    return m_lengths.at(field).stated;
}

std::string
RowReader::Describe() const
{
    std::string text = m_mark.HasCommas() ? ", decimal commas; columns" : "; columns";
    for (const auto& [field, column] : m_table.columns.fields)
    {
        if (field >= Field::ORIGIN_LATITUDE)
        {
            continue;
        }
        text += (field == m_table.columns.fields.begin()->first ? " " : ", ") + GetName(field);
        if (ToLower(column.heading) != ToLower(GetName(field)))
        {
            text += "=" + Quote(column.heading);
        }
        if (m_lengths.count(field) > 0)
        {
            text += " in " + m_lengths.at(field).name;
        }
        else if (field == Field::LONGITUDE)
        {
            text += " in degrees";
        }
        else if (field == m_rateField)
        {
            text +=
                (field == Field::RATE && m_rateUnit.isInterval ? " as an interval in " : " in ") +
                m_rateUnitName;
        }
    }
    return text;
}

std::string_view
RowReader::GetCell(const Row& row, Field field) const
{
    const auto column = m_table.columns.fields.find(field);
    return column == m_table.columns.fields.end() ? "" : Trim(row[column->second.index]);
}

std::string
RowReader::Label(Field field) const
{
    const Column& column = m_table.columns.fields.at(field);
    return m_table.header[column.index].empty() ? column.heading
                                                : "column " + Quote(column.heading);
}

Role
RowReader::ReadRole(const Row& row) const
{
    const bool strict = m_table.columns.Has(Field::ROLE);
    const std::string word = ToLower(GetCell(row, strict ? Field::ROLE : Field::TYPE));
    if (IsAmong(word,
                {"sink", "gateway", "gw", "base", "base station", "basestation", "base_station"}))
    {
        return Role::SINK;
    }
    if (word == "relay" && (strict || m_table.columns.Has(Field::NEXT)))
    {
        return Role::RELAY;
    }
    if (strict && !IsAmong(word, {"", "source", "sensor", "node", "mote"}))
    {
        throw InputError(Label(Field::ROLE) + ": " + Quote(GetCell(row, Field::ROLE)) +
                         " is not source, sink or relay; " +
                         m_table.columns.Advise({{Field::ROLE, "none"}}) + " ignores the column");
    }
    return Role::SOURCE;
}

std::string
RowReader::ReadPlain(const Row& row, Field field) const
{
    try
    {
        return m_mark.Rewrite(GetCell(row, field));
    }
    catch (const InputError& error)
    {
        throw InputError(Label(field) + ": " + error.what());
    }
}

void
RowReader::RefuseCell(const Row& row, Field field, const std::string& expected) const
{
    const std::string_view cell = GetCell(row, field);
    throw InputError(Label(field) +
                     (cell.empty() ? " is empty" : ": " + Quote(cell) + " is not " + expected) +
                     "; correct the row or remove it");
}

double
RowReader::ReadLength(const Row& row, Field field) const
{
    const std::string plain = ReadPlain(row, field);
    const auto quantity = SplitQuantity(plain);
    const auto metres = !quantity                ? std::nullopt
                        : quantity->unit.empty() ? m_lengths.at(field).metres
                                                 : FindHeadingLengthUnit(quantity->unit);
    if (!metres)
    {
        RefuseCell(row, field, "a finite number");
    }
    if (std::abs(quantity->value * *metres) > MAX_COORDINATE)
    {
        throw InputError(Label(field) + ": " + Quote(GetCell(row, field)) +
                         " is absurd; coordinates lie within " +
                         FormatNumber(MAX_COORDINATE / 1000) + " km of zero");
    }
    return quantity->value * *metres;
}

double
RowReader::ReadAngle(const Row& row, Field field) const
{
    // No angle has thousands, so a comma can only be a decimal mark.
    const std::string cell = WithDecimalPoint(GetCell(row, field));
    const auto angle = ToAngle(cell);
    if (!angle)
    {
        RefuseCell(row, field, "a number of degrees");
    }
    const bool isLatitude = field == Field::LATITUDE || field == Field::ORIGIN_LATITUDE;
    if (isLatitude ? angle->isLongitude : angle->isLatitude)
    {
        throw InputError(Label(field) + ": " + Quote(cell) + " is not a " +
                         (isLatitude ? "latitude" : "longitude") +
                         (field >= Field::ORIGIN_LATITUDE
                              ? ""
                              : "; if the columns are swapped, say " + AdviseSwap()));
    }
    if (angle->isLatitude || angle->isLongitude ||
        !CountsBackwards(m_table.columns.fields.at(field).unit))
    {
        return angle->degrees;
    }
    // Under a heading such as `Longitude (°W)`, people write both 17.2 and -17.2 for the west.
    return -std::abs(angle->degrees);
}

double
RowReader::ReadSignedAngle(const Row& row, Field field) const
{
    const double degrees = ReadAngle(row, field);
    const Field side = field == Field::LATITUDE ? Field::NORTH_SOUTH : Field::EAST_WEST;
    if (!m_table.columns.Has(side) || degrees == 0)
    {
        return degrees;
    }
    const int sign = ReadHemisphere(GetCell(row, side), side).value_or(0);
    if (sign == 0 || (sign > 0 && degrees < 0))
    {
        throw InputError(
            Label(side) + ": " + Quote(GetCell(row, side)) +
            (sign != 0 ? " contradicts the " + GetName(field) + " " + Quote(GetCell(row, field))
             : side == Field::NORTH_SOUTH ? " is not N or S"
                                          : " is not E or W") +
            "; correct it, or ignore the column with " + m_table.columns.Advise({{side, "none"}}));
    }
    return sign * std::abs(degrees);
}

std::string
RowReader::AdviseSwap() const
{
    const Columns& columns = m_table.columns;
    return columns.Advise({{Field::LATITUDE, columns.GetNumber(Field::LONGITUDE)},
                           {Field::LONGITUDE, columns.GetNumber(Field::LATITUDE)}});
}

GeoPoint
RowReader::ReadPlace(const Row& row) const
{
    const GeoPoint place{ReadSignedAngle(row, Field::LATITUDE),
                         ReadSignedAngle(row, Field::LONGITUDE)};
    if (IsOnEarth(place))
    {
        return place;
    }
    const std::string values = "latitude " + FormatExact(place.latitude) + " and longitude " +
                               FormatExact(place.longitude);
    if (IsOnEarth({place.longitude, place.latitude}))
    {
        throw InputError(values + " look swapped; if all rows are, say " + AdviseSwap());
    }
    const Columns& columns = m_table.columns;
    throw InputError(values + " are not degrees; if they are metres, say " +
                     (m_table.hasGeometry
                          ? "ReadOptions::units=m"
                          : columns.Advise({{Field::X, columns.GetNumber(Field::LONGITUDE)},
                                            {Field::Y, columns.GetNumber(Field::LATITUDE)}}) +
                                (m_hasUnitsOption ? " ReadOptions::units=m" : "")));
}

std::optional<double>
RowReader::ReadRate(const Row& row) const
{
    if (GetCell(row, m_rateField).empty())
    {
        return std::nullopt;
    }
    const std::string plain = ReadPlain(row, m_rateField);
    const auto figure = ToNumber(plain);
    return figure ? ToPacketRate(*figure, m_rateUnit, Label(m_rateField))
                  : ParseRate(plain, Label(m_rateField), m_packetBits);
}

} // namespace ns3::relay
