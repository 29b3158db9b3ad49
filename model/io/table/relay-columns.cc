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

/// A field's name in ReadOptions::columns, and its usual headings, best first, each between spaces.
/// A shapefile cuts a heading to ten letters.
struct Names
{
    Field field;
    const char* name;
    std::string_view headings;
};

constexpr Names NAMES[] = {
    {Field::NAME,
     "name",
     " name nodename sensorname stationname label sensor station node device mote id nodeid "
     "sensorid stationid deviceid moteid identifier mac eui deveui site point code serial "},
    {Field::ROLE, "role", " role noderole "},
    {Field::TYPE, "type", " type nodetype kind "},
    {Field::X,
     "x",
     " x easting eastings east xcoord xcoordinate coordx xpos xposition posx positionx xloc "
     "xlocation locx locationx pointx utmx xutm utme utmeasting "},
    {Field::Y,
     "y",
     " y northing northings north ycoord ycoordinate coordy ypos yposition posy positiony yloc "
     "ylocation locy locationy pointy utmy yutm utmn utmnorthing "},
    {Field::LATITUDE, "latitude", " latitude lat gpslat gpslatitude decimallatitude "},
    {Field::LONGITUDE,
     "longitude",
     " longitude lon long lng gpslon gpslng gpslong gpslongitude decimallongitude "},
    {Field::Z,
     "z",
     " z zcoord zcoordinate coordz zpos zposition posz positionz zloc zlocation locz locationz "
     "pointz "},
    {Field::ELEVATION, "elevation", " elevation elev ele altitude alt height "},
    {Field::RATE,
     "rate",
     " rate datarate packetrate bitrate sendrate reportrate reportingrate traffic gamma "},
    {Field::INTERVAL,
     "interval",
     " interval period sendinterval packetinterval reportinterval reportinginterval reportperiod "
     "reportingperiod "},
    {Field::NEXT, "next", " next nexthop "},
    {Field::BACKUP, "backup", " backup "},
    {Field::ANTENNA_HEIGHT, "antennaHeight", " antennaheight mastheight antennahei "},
    {Field::SUPPLY, "supply", " supply powersupply "},
    {Field::NORTH_SOUTH, "northSouth", " northsouth "},
    {Field::EAST_WEST, "eastWest", " eastwest "},
    {Field::CHANNEL, "channel", " channel channelcode cha chan component comp "},
    {Field::LAT_LON, "latlon", " latlon latlng latlong latitudelongitude "},
    {Field::LON_LAT, "lonlat", " lonlat lnglat longlat longitudelatitude "},
    {Field::X_Y, "xy", " xy xyz "},
    {Field::ORIGIN_LATITUDE, "originLatitude", " originlatitude originlati "},
    {Field::ORIGIN_LONGITUDE, "originLongitude", " originlongitude originlong "},
    {Field::VERSION, "formatVersion", " formatversion "},
};

constexpr size_t LONGEST_HEADING = 100;

/// What a heading means.
struct Meaning
{
    Field field;
    size_t rank; //!< Among the headings of that field, the least wins
    std::string unit;
};

std::optional<Meaning>
LookUp(std::string_view words)
{
    const std::string key = Squeeze(words);
    for (const auto& names : NAMES)
    {
        if (const size_t rank = names.headings.find(" " + key + " "); rank != std::string::npos)
        {
            return Meaning{names.field, rank, ""};
        }
    }
    return std::nullopt;
}

bool
IsUnitOf(Field field, std::string_view unit)
{
    switch (field)
    {
    case Field::X:
    case Field::Y:
        return FindHeadingLengthUnit(unit) || IsDegreeUnit(unit);
    case Field::Z:
    case Field::ELEVATION:
    case Field::ANTENNA_HEIGHT:
        return FindHeadingLengthUnit(unit).has_value();
    case Field::LATITUDE:
    case Field::LONGITUDE:
        return IsDegreeUnit(unit);
    case Field::RATE:
    case Field::INTERVAL:
        return FindRateUnit(unit, 1).has_value();
    default:
        return false;
    }
}

/// A heading taken apart.
struct Split
{
    std::string_view words;
    std::string_view unit;
    bool bracketed;
};

/// @return each way to read a heading as words and a unit: `x (ft)`, `x_ft`, `x in ft`, `xFt`
std::vector<Split>
SplitHeading(std::string_view heading)
{
    heading = Trim(heading.substr(0, LONGEST_HEADING));
    const size_t open = heading.find_first_of("([");
    const size_t close = heading.find_last_of(")]");
    if (open != std::string::npos && close != std::string::npos && open < close)
    {
        return {{heading.substr(0, open), Trim(heading.substr(open + 1, close - open - 1)), true}};
    }
    std::vector<Split> splits;
    for (size_t i = 1; i < heading.size(); ++i)
    {
        const auto before = static_cast<unsigned char>(heading[i - 1]);
        const auto at = static_cast<unsigned char>(heading[i]);
        if (std::string_view(" _/-.,:\n").find(heading[i]) != std::string::npos)
        {
            const std::string_view unit = Trim(heading.substr(i + 1));
            const bool hasIn = ToLower(unit.substr(0, 3)) == "in ";
            splits.push_back({heading.substr(0, i), unit.substr(hasIn ? 3 : 0), false});
        }
        else if ((std::islower(before) != 0 && std::isupper(at) != 0) || at == 0xC2)
        {
            splits.push_back({heading.substr(0, i), heading.substr(i), false});
        }
    }
    return splits;
}

std::optional<Meaning>
Interpret(const std::string& heading)
{
    if (heading.size() > LONGEST_HEADING)
    {
        return std::nullopt;
    }
    if (auto meaning = LookUp(heading); meaning && heading.find_first_of("([") == std::string::npos)
    {
        return meaning;
    }
    const auto splits = SplitHeading(heading);
    for (const auto& split : splits)
    {
        auto meaning = LookUp(split.words);
        if (meaning && (split.bracketed || IsUnitOf(meaning->field, split.unit)))
        {
            meaning->unit = split.unit;
            // Beside `Lat`, the column `Lat (N/S)` holds the hemisphere.
            meaning->rank =
                IsAmong(Squeeze(split.unit), {"ns", "ew"}) ? std::string::npos : meaning->rank;
            return meaning;
        }
    }
    for (const auto& split : splits)
    {
        const std::string last = Squeeze(split.unit);
        if (last == "id" || last == "name")
        {
            return Meaning{Field::NAME, std::string::npos - (last == "name" ? 1 : 0), ""};
        }
        const auto meaning = LookUp(last);
        if (meaning && (meaning->field == Field::LATITUDE || meaning->field == Field::LONGITUDE))
        {
            return Meaning{meaning->field, std::string::npos, ""};
        }
    }
    // A unit alone, such as `packets/s`. Hertz would more likely be the radio's frequency.
    const auto unit = FindRateUnit(heading, 1);
    if (unit && !unit->isInterval && heading.size() > 2)
    {
        return Meaning{Field::RATE, std::string::npos, heading};
    }
    return std::nullopt;
}

Column
MakeColumn(const std::vector<std::string>& header, size_t index, Field field)
{
    const std::string& heading = header[index];
    Column column{index, heading.empty() ? "column " + std::to_string(index + 1) : heading, ""};
    for (const auto& split : SplitHeading(heading))
    {
        // As in `Lon W`
        const auto meaning = LookUp(split.words);
        const bool isHemisphere = meaning && meaning->field == field &&
                                  ToLower(split.unit) == (field == Field::LATITUDE ? "s" : "w") &&
                                  (field == Field::LATITUDE || field == Field::LONGITUDE);
        if (split.bracketed || isHemisphere || IsUnitOf(field, split.unit))
        {
            column.unit = split.unit;
            break;
        }
    }
    return column;
}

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
        const auto meaning = LookUp(pair.substr(0, mark));
        if (!meaning || mark == std::string::npos || mark + 1 == pair.size())
        {
            throw InputError("ReadOptions::columns: " + Quote(pair) +
                             " is not FIELD=HEADING, FIELD=NUMBER or FIELD=none; the fields are "
                             "name, role, x, y, z, latitude, longitude, northSouth, eastWest, "
                             "latlon, lonlat, xy, rate, interval, antennaHeight, supply, channel, "
                             "next and backup");
        }
        const Field field = meaning->field == Field::ELEVATION ? Field::Z : meaning->field;
        if (!choices.emplace(field, Trim(pair.substr(mark + 1))).second)
        {
            throw InputError("ReadOptions::columns: " + GetName(field) + " is given twice");
        }
    }
    return choices;
}

bool
IsCoordinate(Field field)
{
    return field == Field::X || field == Field::Y || field == Field::LATITUDE ||
           field == Field::LONGITUDE;
}

/// Finds the columns of one header.
class ColumnFinder
{
  public:
    ColumnFinder(const std::vector<std::string>& header, const ReadOptions& options)
        : m_header(header),
          m_units(options.units)
    {
        m_columns.choices = ParseColumnsOption(options.columns);
    }

    Columns Find()
    {
        TakeChoices();
        TakeUsualHeadings();
        PickCoordinates();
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
            m_columns.named |= IsCoordinate(field) && column.named;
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
            m_columns.fields[field].named = !ToNumber(choice);
        }
    }

    void TakeUsualHeadings()
    {
        std::map<Field, size_t> ranks;
        for (size_t i = 0; i < m_header.size(); ++i)
        {
            const auto meaning = Interpret(m_header[i]);
            if (!meaning || m_taken.count(i) > 0 || IsChosen(meaning->field) ||
                meaning->field == Field::NORTH_SOUTH || meaning->field == Field::EAST_WEST ||
                IsPair(meaning->field))
            {
                continue;
            }
            const auto [best, isFirst] = ranks.emplace(meaning->field, meaning->rank);
            if (isFirst || meaning->rank < best->second)
            {
                best->second = meaning->rank;
                m_columns.fields[meaning->field] = {i, m_header[i], meaning->unit, true};
                m_rivals.erase(meaning->field);
            }
            else if (meaning->rank == best->second)
            {
                m_rivals.emplace(meaning->field, i);
            }
        }
    }

    void PickCoordinates()
    {
        auto& fields = m_columns.fields;
        const bool hasLoneX = m_columns.Has(Field::X) && !m_columns.Has(Field::Y);
        bool metres = m_columns.Has(Field::X) && m_columns.Has(Field::Y);
        bool degrees = m_columns.Has(Field::LATITUDE) && m_columns.Has(Field::LONGITUDE);
        if (metres && degrees)
        {
            if (IsChosen(Field::LATITUDE) || IsChosen(Field::LONGITUDE) || IsDegreeUnit(m_units))
            {
                metres = false;
            }
            else if (IsChosen(Field::X) || IsChosen(Field::Y) || m_units != "auto")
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
        if (metres && !degrees &&
            (IsDegreeUnit(m_units) || (m_units == "auto" && IsDegreeUnit(fields[Field::X].unit))))
        {
            Rename(Field::X, Field::LONGITUDE);
            Rename(Field::Y, Field::LATITUDE);
        }
        if (m_columns.Has(Field::X) || IsChosen(Field::Z))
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

std::optional<Field>
RecogniseHeading(const std::string& heading)
{
    const auto meaning = Interpret(heading);
    return meaning ? std::optional(meaning->field) : std::nullopt;
}

std::string
GetName(Field field)
{
    return std::find_if(std::begin(NAMES),
                        std::end(NAMES),
                        [&](const Names& names) { return names.field == field; })
        ->name;
}

bool
IsDegreeUnit(std::string_view unit)
{
    const std::string key = Squeeze(unit);
    return StartsWithAny(key, {"deg", "\xC2\xB0", "\xC2\xBA", "decimal", "wgs", "epsg4326"}) ||
           IsAmong(key, {"dd", "dms"});
}

std::optional<double>
FindHeadingLengthUnit(std::string_view unit)
{
    std::string key = Squeeze(unit);
    if (key == "utm")
    {
        return 1.0;
    }
    for (const std::string_view datum : {"amsl", "asl", "agl", "msl", "utm", "navd88", "ngvd29"})
    {
        if (const size_t at = key.find(datum); at != std::string::npos)
        {
            key.erase(at, datum.size());
        }
    }
    for (const std::string foot : {"ft", "foot", "feet"})
    {
        if (const size_t at = key.find(foot); at != std::string::npos)
        {
            const std::string kind = key.substr(0, at) + key.substr(at + foot.size());
            if (IsAmong(kind, {"us", "s", "uss", "survey", "ussurvey"}))
            {
                return FindLengthUnit("ftUS");
            }
            if (IsAmong(kind, {"i", "int", "intl", "international"}))
            {
                return FindLengthUnit("ft");
            }
        }
    }
    return FindLengthUnit(key);
}

Columns
FindColumns(const std::vector<std::string>& header, const ReadOptions& options)
{
    return ColumnFinder(header, options).Find();
}

} // namespace ns3::relay
