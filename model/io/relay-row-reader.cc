// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-row-reader.h"

#include "relay-format-version.h"
#include "relay-hemispheres.h"
#include "relay-projection.h"
#include "relay-sense.h"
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

RowReader::RowReader(const Table& table, const ReadOptions& options)
    : m_table(table),
      m_packetBits(options.packetBits),
      m_voltage(options.voltage),
      m_hasUnitsOption(options.units != "auto"),
      m_mark(options.decimal, table.separator != ';', table.isStored),
      m_rateField(table.columns.Has(Field::INTERVAL) ? Field::INTERVAL : Field::RATE)
{
    const auto& fields = table.columns.fields;
    const std::string units = IsDegreeUnit(options.units) ? "auto" : options.units;
    SetUnit(Field::Y, "ReadOptions::units", units, {});
    SetUnit(Field::X, "ReadOptions::units", units, m_lengths[Field::Y]);
    SetUnit(Field::Y, "ReadOptions::units", units, m_lengths[Field::X]);
    if (!table.columns.Has(Field::X) && units != "auto")
    {
        throw Ask(table.path + ": ReadOptions::units=" + units +
                      " does not fit its latitudes and longitudes",
                  "ReadOptions::heightUnit gives the unit of heights");
    }
    SetUnit(Field::Z, "ReadOptions::heightUnit", options.heightUnit, m_lengths[Field::X]);
    // Masts are in feet if heights are, but never in kilometres. That x is in metres says nothing
    // of them.
    const LengthUnit& heights = m_lengths[Field::Z];
    const std::string mast =
        table.columns.Has(Field::ANTENNA_HEIGHT) ? fields.at(Field::ANTENNA_HEIGHT).unit : "";
    m_lengths[Field::ANTENNA_HEIGHT] =
        !mast.empty()        ? LengthUnit{FindHeadingLengthUnit(mast).value_or(1), mast, true}
        : heights.metres < 1 ? heights
                             : LengthUnit{1, "m", options.heightUnit != "auto"};
    for (const auto& [field, column] : fields)
    {
        const bool isLength = FindHeadingLengthUnit(column.unit + column.unknown).has_value();
        if ((field == Field::LATITUDE || field == Field::LONGITUDE) &&
            (isLength || (!column.unknown.empty() && !m_hasUnitsOption)))
        {
            throw Ask(table.path + ": " + Label(field) +
                          (isLength && m_hasUnitsOption
                               ? " is a length, but ReadOptions::units says degrees"
                           : isLength
                               ? " has a unit other than degrees"
                               : " says " + Quote(column.unknown) + ", which is not understood"),
                      !isLength ? "if it means degrees to the north or east on WGS 84, say "
                                  "ReadOptions::units=deg"
                      : m_hasUnitsOption ? "leave the option out, or correct the heading"
                                         : "if it means degrees, correct the heading");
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
    const std::string unknown =
        column == m_table.columns.fields.end() ? "" : column->second.unknown;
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
            throw Ask(m_table.path + ": " + Label(field) + " is in " + heading + ", but " + option +
                          " says " + value,
                      AdviseUnit(option, byHeading) + ", or correct the heading");
        }
        m_lengths[field] = {*byOption, value, true};
    }
    else if (!unknown.empty() || (!byHeading && !heading.empty()))
    {
        throw Ask(m_table.path + ": " + Quote(unknown.empty() ? heading : unknown) + " in " +
                      Label(field) + " is not known as a unit or a datum",
                  "correct the heading, or give the unit with " + option + "=" + known);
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
    if (!unit || !column.unknown.empty() || (m_rateField == Field::INTERVAL && !unit->isInterval))
    {
        throw Ask(
            m_table.path + ": the unit in " + Label(m_rateField) +
                " is not known; use one such as packets/s, 1/min, bit/s or, for an interval, s",
            "or leave the column out with " + m_table.columns.Advise({{Field::RATE, "none"}}));
    }
    m_rateUnit = *unit;
}

Role
RowReader::Observe(const Row& row)
{
    // First, since a row of totals adds up the versions too.
    const Role role = ReadRole(row);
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
    const double latitude = ToNumber(GetCell(row, Field::LATITUDE)).value_or(0);
    const double longitude = ToNumber(GetCell(row, Field::LONGITUDE)).value_or(0);
    if (const double reach = std::max(std::abs(latitude) / 90, std::abs(longitude) / 180);
        reach > 0)
    {
        m_leastReach = std::min(m_leastReach, reach);
        m_mostReach = latitude == std::floor(latitude) && longitude == std::floor(longitude)
                          ? std::max(m_mostReach, reach)
                          : INFINITY;
    }
    return role;
}

double
RowReader::GetDivisor() const
{
    // Numbers that would also fit as millionths are in doubt.
    return m_leastReach > 1e5 && m_mostReach > 1e6 && m_mostReach <= 1e7 &&
                   m_table.columns.fields.at(Field::LATITUDE).divisor == 1
               ? 1e7
               : 1;
}

void
RowReader::AdoptUnit(double metres)
{
    m_lengths[Field::X] =
        m_lengths[Field::Y] = {metres,
                               "the unit of the system, " + FormatNumber(metres, 7) + " m",
                               true};
}

ListedNode
RowReader::Read(const Row& row, bool hasHeight) const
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
    node.position.z = hasHeight ? ReadLength(row, Field::Z) : 0;
    if (node.role == Role::SOURCE)
    {
        node.rate = ReadRate(row);
    }
    return node;
}

void
RowReader::ReadEquipment(const Row& row, ListedNode& node) const
{
    const auto refuse = [&](Field field, const std::string& expected) {
        throw Ask(Label(field) + ": " + Quote(GetCell(row, field)) + " is not " + expected +
                      "; correct it",
                  "or ignore the column with " + m_table.columns.Advise({{field, "none"}}));
    };
    if (!IsBlank(GetCell(row, Field::ANTENNA_HEIGHT)))
    {
        const Column& column = m_table.columns.fields.at(Field::ANTENNA_HEIGHT);
        if (!column.unknown.empty())
        {
            refuse(Field::ANTENNA_HEIGHT,
                   "understood, for " + Quote(column.unknown) + " in the heading");
        }
        const std::string plain = ReadPlain(row, Field::ANTENNA_HEIGHT);
        const Quantity given = SplitQuantity(plain).value_or(Quantity{NAN, ""});
        double metres =
            given.value * (given.unit.empty() ? m_lengths.at(Field::ANTENNA_HEIGHT).metres
                                              : FindHeadingLengthUnit(given.unit).value_or(NAN));
        const bool isElevation = column.datum == Datum::SEA || FindDatum(given.unit) == Datum::SEA;
        // The file's own ground is truer than any model's.
        const bool hasGround = node.position.z != 0 && metres > node.position.z &&
                               metres - node.position.z < MAX_ANTENNA_HEIGHT;
        metres -= isElevation && hasGround ? node.position.z : 0;
        if (isElevation && !hasGround && node.role != Role::RELAY && std::isfinite(metres))
        {
            node.antennaElevation = metres;
        }
        else if (metres > 0 && metres <= MAX_ANTENNA_HEIGHT && (hasGround || !isElevation))
        {
            node.antennaHeight = metres;
        }
        else if (metres != 0 || column.isPlain)
        {
            refuse(Field::ANTENNA_HEIGHT,
                   "a height above the ground, of up to " + FormatNumber(MAX_ANTENNA_HEIGHT) +
                       " m" +
                       (metres > MAX_ANTENNA_HEIGHT && !isElevation
                            ? " (ASL in the heading makes it an elevation)"
                            : ""));
        }
    }
    const std::string supply = ToLower(GetCell(row, Field::SUPPLY));
    if (supply == "mains")
    {
        node.supply = MAINS;
    }
    else if (!supply.empty() && supply != "battery")
    {
        // A figure with no unit has that of its heading.
        const std::string plain = ReadPlain(row, Field::SUPPLY);
        const std::string text =
            plain + (ToNumber(plain) ? " " + m_table.columns.fields.at(Field::SUPPLY).unit : "");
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
            refuse(Field::SUPPLY,
                   std::string("mains, battery, or an energy with its unit such as 5000 mAh") +
                       (ContainsAny(supply, {"solar", "panel"})
                            ? " (a panel is the harvest of one of Site::kits)"
                            : ""));
        }
    }
}

std::optional<double>
RowReader::ReadFigure(const Row& row, Field field) const
{
    if (m_lengths.count(field) == 0)
    {
        const auto angle = ToAngle(WithDecimalPoint(GetCell(row, field)));
        return angle ? std::optional(angle->degrees / m_table.columns.fields.at(field).divisor /
                                     GetDivisor())
                     : std::nullopt;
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
            const double divisor = column.divisor * GetDivisor();
            text += " in degrees" + (divisor == 1 ? "" : " x " + FormatExact(divisor)) +
                    (column.system.empty() ? "" : " of EPSG:" + column.system);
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
        throw Ask(Label(Field::ROLE) + ": " + Quote(GetCell(row, Field::ROLE)) +
                      " is not source, sink or relay",
                  m_table.columns.Advise({{Field::ROLE, "none"}}) + " ignores the column");
    }
    return Role::SOURCE;
}

std::string
RowReader::ReadPlain(const Row& row, Field field) const
{
    return Within([&] { return Label(field) + ": "; },
                  [&] { return m_mark.Rewrite(GetCell(row, field)); });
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
        throw Ask(Label(field) + ": " + Quote(cell) + " is not a " +
                      (isLatitude ? "latitude" : "longitude"),
                  field >= Field::ORIGIN_LATITUDE
                      ? ""
                      : "if the columns are swapped, say " + AdviseSwap());
    }
    return ApplyHeading(*angle, m_table.columns.fields.at(field)) /
           (field >= Field::ORIGIN_LATITUDE ? 1 : GetDivisor());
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
        throw Ask(
            Label(side) + ": " + Quote(GetCell(row, side)) +
                (sign != 0 ? " contradicts the " + GetName(field) + " " + Quote(GetCell(row, field))
                 : side == Field::NORTH_SOUTH ? " is not N or S"
                                              : " is not E or W"),
            "correct it, or ignore the column with " + m_table.columns.Advise({{side, "none"}}));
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
        throw Ask(values + " look swapped", "if all rows are, say " + AdviseSwap());
    }
    const Columns& columns = m_table.columns;
    const bool areWhole = std::abs(place.longitude) > 1e4 &&
                          CountDecimals(place.latitude) + CountDecimals(place.longitude) == 0;
    throw Ask(values + " are not degrees",
              std::string(
                  areWhole ? "if they are degrees x 10^7 or 10^6, add E7 or E6 to their headings; "
                           : "") +
                  "if they are metres, say " +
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
