// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-columns.h"

#include "relay-csv.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

namespace ns3::relay
{

namespace
{

/// @return ReadOptions::columns as each field with its heading, number or `none`
std::map<Field, std::string>
ParseColumnsOption(const std::string& option)
{
    std::map<Field, std::string> choices;
    std::vector<std::string> pairs;
    if (option != "auto")
    {
        CsvReader(option, "ReadOptions::columns").ReadRow(pairs);
    }
    for (const auto& pair : pairs)
    {
        const size_t mark = pair.find_first_of("=:");
        const auto named = RecogniseHeading(pair.substr(0, mark));
        if (!named || mark == std::string::npos || mark + 1 == pair.size())
        {
            throw InputError("ReadOptions::columns: " + Quote(pair) +
                             " is not FIELD=HEADING, FIELD=NUMBER or FIELD=none; the fields are "
                             "name, role, x, y, z, latitude, longitude, northSouth, eastWest, "
                             "latlon, lonlat, xy, rate, interval, antennaHeight, supply, channel, "
                             "next and backup");
        }
        const Field field = named == Field::ELEVATION ? Field::Z : *named;
        if (!choices.emplace(field, Trim(pair.substr(mark + 1))).second)
        {
            throw InputError("ReadOptions::columns: " + GetName(field) + " is given twice");
        }
    }
    return choices;
}

/// Finds the columns of one header.
class ColumnFinder
{
  public:
    ColumnFinder(const std::vector<std::string>& header,
                 const ReadOptions& options,
                 std::map<Field, std::string> more)
        : m_header(header),
          m_units(options.units),
          m_onTerrain(options.onTerrain)
    {
        more.merge(ParseColumnsOption(options.columns));
        m_columns.choices = std::move(more);
    }

    Columns Find()
    {
        TakeChoices();
        TakeUsualHeadings();
        PickCoordinates();
        SettleSides();
        PickOneOf(Field::RATE, Field::INTERVAL);
        PickOneOf(Field::ROLE, Field::TYPE);
        for (const auto& [field, other] : m_rivals)
        {
            if (m_columns.Has(field) && field != Field::NAME && field != Field::TYPE &&
                field != Field::SUPPLY && field != Field::CHANNEL)
            {
                const Column& column = m_columns.fields.at(field);
                m_columns.problem =
                    "columns " + std::to_string(column.index + 1) + " and " +
                    std::to_string(other + 1) + " are both " + GetName(field) + "; pick one with " +
                    m_columns.Advise({{field == Field::ELEVATION ? Field::Z : field, "NUMBER"}});
            }
        }
        Rename(Field::ELEVATION, Field::Z);
        for (const auto& [field, column] : m_columns.fields)
        {
            // Degrees beside x and y may be empty.
            if (IsCoordinate(field) && (field <= Field::Y || !m_columns.Has(Field::X)))
            {
                m_columns.numbers.push_back(column.index);
            }
            m_columns.named |= IsCoordinate(field) && m_byNumber.count(column.index) == 0;
        }
        return m_columns;
    }

  private:
    void TakeChoices()
    {
        for (const auto& [field, choice] : m_columns.choices)
        {
            if (choice == "none")
            {
                continue;
            }
            const auto index = FindChosenColumn(m_header, choice);
            if (!index)
            {
                m_columns.problem =
                    "ReadOptions::columns names " + Quote(choice) + ", which is not a column";
                continue;
            }
            if (!m_taken.insert(*index).second && field != Field::NAME && field != Field::EAST_WEST)
            {
                m_columns.problem =
                    "ReadOptions::columns uses the column " + Quote(choice) + " twice";
            }
            m_columns.fields[field] = MakeColumn(m_header, *index, field);
            if (ToNumber(choice))
            {
                m_byNumber.insert(*index);
            }
        }
    }

    void TakeUsualHeadings()
    {
        for (size_t i = 0; i < m_header.size(); ++i)
        {
            Heading heading = ParseHeading(m_header[i]);
            // Without a terrain the ground is level, and a height above it is z.
            if (m_onTerrain && heading.datum == Datum::GROUND &&
                heading.field != Field::ANTENNA_HEIGHT)
            {
                heading.field = Field::ANTENNA_HEIGHT;
                heading.isPlain = false;
                heading.rank += std::numeric_limits<uint16_t>::max();
            }
            const Field field = heading.field.value_or(Field::NAME);
            if (!heading.isSure || m_taken.count(i) > 0 || IsChosen(field) ||
                field == Field::NORTH_SOUTH || field == Field::EAST_WEST || IsPair(field))
            {
                continue;
            }
            if (!m_columns.Has(field) || heading.rank < m_columns.fields[field].rank)
            {
                m_columns.fields[field] = {heading, i, m_header[i]};
                m_rivals.erase(field);
            }
            else if (heading.rank == m_columns.fields[field].rank)
            {
                m_rivals.emplace(field, i);
            }
        }
    }

    void PickCoordinates()
    {
        auto& fields = m_columns.fields;
        const bool hasLoneX = m_columns.Has(Field::X) && !m_columns.Has(Field::Y);
        const bool isLine = IsChosen(Field::Y) && m_columns.choices[Field::Y] == "none";
        bool metres = m_columns.Has(Field::X) &&
                      (m_columns.Has(Field::Y) || (isLine && !m_columns.Has(Field::LATITUDE)));
        bool degrees = m_columns.Has(Field::LATITUDE) && m_columns.Has(Field::LONGITUDE);
        if (metres && degrees)
        {
            if (IsChosen(Field::LATITUDE) || IsChosen(Field::LONGITUDE) || IsDegreeUnit(m_units))
            {
                metres = false;
            }
            else if (IsChosen(Field::X) || IsChosen(Field::Y) || m_units != "auto" ||
                     (!fields[Field::LATITUDE].isPlain && fields[Field::X].isPlain))
            {
                degrees = false;
            }
            else if (!m_columns.Has(Field::ORIGIN_LATITUDE))
            {
                // Degrees mean the same in every file, so areas and maps are sure to match them.
                metres = false;
                m_columns.passedOverX = fields[Field::X];
            }
        }
        if (!metres)
        {
            fields.erase(Field::X);
            fields.erase(Field::Y);
        }
        if (!degrees)
        {
            fields.erase(Field::LATITUDE);
            fields.erase(Field::LONGITUDE);
        }
        if (metres && !degrees && !isLine &&
            (IsDegreeUnit(m_units) || (m_units == "auto" && IsDegreeUnit(fields[Field::X].unit))))
        {
            Rename(Field::X, Field::LONGITUDE);
            Rename(Field::Y, Field::LATITUDE);
        }
        const bool hasBoth = m_columns.Has(Field::Z) && m_columns.Has(Field::ELEVATION);
        if (IsChosen(Field::Z) ||
            (hasBoth && fields[Field::Z].isPlain != fields[Field::ELEVATION].isPlain
                 ? fields[Field::Z].isPlain
                 : m_columns.Has(Field::X)))
        {
            PickOneOf(Field::Z, Field::ELEVATION);
        }
        else
        {
            PickOneOf(Field::ELEVATION, Field::Z);
        }
        if (!metres && !degrees && m_columns.problem.empty())
        {
            m_columns.problem = "found no columns for x and y, or for latitude and longitude" +
                                (hasLoneX ? " (if x is the distance along a line, say " +
                                                m_columns.Advise({{Field::Y, "none"}}) + ")"
                                          : std::string());
        }
    }

    /// Both halves of `West Gate Lat, West Gate Lon` name a place, and no hemisphere.
    void SettleSides()
    {
        if (!m_columns.Has(Field::LATITUDE))
        {
            return;
        }
        Column& latitude = m_columns.fields[Field::LATITUDE];
        Column& longitude = m_columns.fields[Field::LONGITUDE];
        const bool isShared = latitude.sides == longitude.sides;
        for (const auto& [column, own] : {std::pair(&latitude, "NS"), std::pair(&longitude, "EW")})
        {
            // Beside `North Latitude`, a word before `Longitude` is no owner.
            const bool lacksSide =
                column->sides.empty() && !isShared && latitude.owner != longitude.owner;
            column->unknown += lacksSide && !IsChosen(*column->field) ? column->owner : "";
            column->sides = isShared ? "" : column->sides;
            column->unknown +=
                column->sides.find_first_not_of(own) == std::string::npos ? "" : column->sides;
        }
    }

    /// Keep one of two fields: the one that ReadOptions::columns names, or else the first.
    void PickOneOf(Field first, Field second)
    {
        if (IsChosen(second) && !IsChosen(first) && m_columns.Has(second))
        {
            m_columns.fields.erase(first);
        }
        else if (m_columns.Has(first) || (IsChosen(first) && !IsChosen(second)))
        {
            m_columns.fields.erase(second);
        }
    }

    void Rename(Field from, Field to)
    {
        if (auto entry = m_columns.fields.extract(from))
        {
            m_columns.fields[to] = entry.mapped();
        }
    }

    bool IsChosen(Field field) const
    {
        return m_columns.choices.count(field) > 0;
    }

    const std::vector<std::string>& m_header;
    std::string m_units;
    bool m_onTerrain;
    std::set<size_t> m_byNumber; //!< The columns that it gives by their numbers

    std::set<size_t> m_taken;         //!< The columns that ReadOptions::columns names
    std::map<Field, size_t> m_rivals; //!< A second column with as good a claim to a field
    Columns m_columns;
};

} // namespace

bool
Columns::Has(Field field) const
{
    return fields.count(field) > 0;
}

bool
Columns::Reads(size_t index) const
{
    return std::any_of(fields.begin(), fields.end(), [&](const auto& field) {
        return field.second.index == index;
    });
}

std::string
Columns::Advise(std::map<Field, std::string> changes) const
{
    const bool replacesPair = std::count_if(changes.begin(), changes.end(), [](const auto& change) {
                                  return IsCoordinate(change.first);
                              }) == 2;
    const bool replacesRate = changes.count(Field::RATE) > 0;
    for (const auto& [field, choice] : choices)
    {
        if (!(replacesPair && IsCoordinate(field)) && !(replacesRate && field == Field::INTERVAL))
        {
            // A number needs no quotes in a shell.
            changes.emplace(field, Has(field) && choice != "none" ? GetNumber(field) : choice);
        }
    }
    std::string option;
    for (const auto& [field, choice] : changes)
    {
        option += (option.empty() ? "ReadOptions::columns=" : ",") + GetName(field) + "=" + choice;
    }
    return option;
}

std::string
Columns::GetNumber(Field field) const
{
    return std::to_string(fields.at(field).index + 1);
}

std::string
AdviseMetres(const Columns& columns)
{
    const Column& x = columns.passedOverX.value();
    return x.unit.empty() || FindHeadingLengthUnit(x.unit) == 1.0
               ? "ReadOptions::units=m"
               : columns.Advise({{Field::X, std::to_string(x.index + 1)}});
}

bool
IsPair(Field field)
{
    return field >= Field::LAT_LON && field <= Field::X_Y;
}

std::optional<size_t>
FindChosenColumn(const std::vector<std::string>& header, const std::string& choice)
{
    if (const auto number = ToNumber(choice))
    {
        const bool exists =
            *number >= 1 && *number <= header.size() && *number == std::floor(*number);
        return exists ? std::optional(static_cast<size_t>(*number) - 1) : std::nullopt;
    }
    auto found = std::find(header.begin(), header.end(), choice);
    const std::string key = Squeeze(choice);
    if (found == header.end() && !key.empty())
    {
        found = std::find_if(header.begin(), header.end(), [&](const std::string& heading) {
            const size_t bracket = heading.find_first_of("([");
            return Squeeze(heading) == key || Squeeze(heading.substr(0, bracket)) == key;
        });
    }
    return found == header.end() ? std::nullopt : std::optional<size_t>(found - header.begin());
}

Columns
FindColumns(const Row& header, const ReadOptions& options, const std::map<Field, std::string>& more)
{
    return ColumnFinder(header, options, more).Find();
}

Column
MakeColumn(const Row& header, size_t index, Field field)
{
    return {ParseHeadingAs(header[index], field),
            index,
            header[index].empty() ? "column " + std::to_string(index + 1) : header[index]};
}

std::vector<std::string>
AdviseOnIgnored(const Row& ignored, const Columns& columns, bool hasOption)
{
    constexpr size_t mostNoted = 3;
    std::vector<std::string> notes;
    for (size_t i = 0; i < ignored.size() && notes.size() < mostNoted; ++i)
    {
        const Heading heading = ParseHeading(ignored[i]);
        // A `Mounting height` is more likely above the ground than above the sea.
        const bool isMast =
            heading.datum == Datum::GROUND ||
            (heading.field == Field::ELEVATION && heading.datum == Datum::UNSTATED &&
             ContainsAny(Squeeze(ignored[i]), {"height"}) &&
             !ContainsAny(Squeeze(ignored[i]), {"ground", "base", "ellips"}));
        const Field field = isMast ? Field::ANTENNA_HEIGHT
                            : heading.field == Field::ELEVATION
                                ? Field::Z
                                : heading.field.value_or(Field::NAME);
        const bool isOurs = (field >= Field::Z && field <= Field::INTERVAL) ||
                            field == Field::ANTENNA_HEIGHT || field == Field::SUPPLY;
        if (isOurs && columns.choices.count(field) == 0)
        {
            notes.push_back(hasOption ? columns.Advise({{field, std::to_string(i + 1)}}) +
                                            " would read " + Quote(ignored[i])
                                      : Quote(ignored[i]) + " would be read if it were headed " +
                                            Quote(GetName(field)));
        }
    }
    return notes;
}

} // namespace ns3::relay
