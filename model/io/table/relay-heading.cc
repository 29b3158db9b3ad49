// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-heading.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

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
    {Field::ELEVATION, "elevation", " elevation elev ele altitude alt height agl hagl "},
    {Field::RATE,
     "rate",
     " rate datarate packetrate bitrate sendrate reportrate reportingrate traffic gamma "},
    {Field::INTERVAL,
     "interval",
     " interval period sendinterval packetinterval reportinterval reportinginterval reportperiod "
     "reportingperiod "},
    {Field::NEXT, "next", " next nexthop "},
    {Field::BACKUP, "backup", " backup "},
    {Field::ANTENNA_HEIGHT,
     "antennaHeight",
     " antennaheight mastheight antennahei antheight poleheight towerheight antenna ant aerial "
     "mast pole tower "},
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
    {Field::TIME, "time", " time timestamp "},
    {Field::SOURCE, "source", " source sourcename sourceid "},
    {Field::PACKETS, "packets", " packets "},
};

constexpr size_t LONGEST_HEADING = 100;
constexpr size_t LONGEST_PHRASE = 6; //!< Words
constexpr size_t TIER = 1000;        //!< Of rank, for each step away from a usual heading

/// A word of a heading.
struct Word
{
    size_t start;
    size_t end;
    size_t group; //!< Odd within brackets
};

/// Words end at signs, and where the case changes, as in `elevFt`.
std::vector<Word>
SplitWords(std::string_view text)
{
    std::vector<Word> words;
    size_t group = 0;
    for (size_t at = 0, size = 1; at < text.size(); at += size)
    {
        const auto letter = static_cast<unsigned char>(text[at]);
        // The no-break space, and typeset dashes and quotes
        const bool isGap = StartsWithAny(text.substr(at), {"\xC2\xA0", "\xE2\x80"});
        const bool isDegreeSign = StartsWithAny(text.substr(at), {"°", "º"});
        size = !isGap && !isDegreeSign ? 1 : letter == 0xC2 ? 2 : 3;
        group += (group % 2 == 0 ? letter == '(' || letter == '[' : letter == ')' || letter == ']')
                     ? 1
                     : 0;
        const bool isUnitSign =
            group % 2 == 1 && (letter == '%' || letter == '\'' || letter == '"');
        if (isGap || (letter < 0x80 && !std::isalnum(letter) && !isUnitSign))
        {
            continue;
        }
        const bool goesOn =
            !words.empty() && words.back().end == at && !isDegreeSign &&
            !IsAmong(text.substr(words.back().start, at - words.back().start), {"°", "º"}) &&
            !(std::islower(static_cast<unsigned char>(text[at - 1])) && std::isupper(letter));
        (goesOn ? words.back() : words.emplace_back(Word{at, at, group})).end = at + size;
    }
    return words;
}

/// @return the field of a usual heading, and its rank
std::optional<std::pair<Field, size_t>>
LookUp(const std::string& key)
{
    static const auto usual = [] {
        std::map<std::string_view, std::pair<Field, size_t>> all;
        for (const Names& names : NAMES)
        {
            for (const std::string_view heading : SplitText(Trim(names.headings), ' '))
            {
                all.emplace(heading, std::pair(names.field, all.size()));
            }
        }
        return all;
    }();
    const auto found = usual.find(key);
    return found == usual.end() ? std::nullopt : std::optional(found->second);
}

/// Reads the words of a heading as those of one field.
class Qualifier
{
  public:
    /// @param first the word at which the field's own name starts
    /// @param last the one after that name
    Qualifier(std::string_view text,
              const std::vector<Word>& words,
              Field field,
              size_t first,
              size_t last)
        : m_text(text),
          m_words(words),
          m_field(field),
          m_name(Squeeze(GetPhrase(first, last)))
    {
        m_heading.field = field;
        const size_t before = ReadRun(0, first);
        const size_t after = ReadRun(last, words.size());
        m_strangers = before + after;
        Settle(first > 0, last < words.size(), before, after);
        m_heading.isPlain &=
            last == words.size() || words[last].group % 2 == 1 || words[last].start == m_unitStart;
        m_heading.rank += m_heading.isPlain ? 0 : 2 * TIER;
    }

    const Heading& GetHeading() const
    {
        return m_heading;
    }

    /// @return what is least for the best reading of a heading
    auto GetCost() const
    {
        return std::tuple(!m_heading.isSure,
                          m_strangers,
                          m_heading.unknown.size(),
                          -static_cast<int>(m_name.size()));
    }

  private:
    std::string_view GetPhrase(size_t first, size_t last) const
    {
        return first == last ? ""
                             : m_text.substr(m_words[first].start,
                                             m_words[last - 1].end - m_words[first].start);
    }

    /// @return how many words outside brackets are not understood
    size_t ReadRun(size_t first, size_t end)
    {
        size_t strangers = 0;
        for (size_t last = 0; first < end; first = std::max(last, first + 1))
        {
            for (last = std::min(end, first + LONGEST_PHRASE); last > first; --last)
            {
                if (m_words[first].group == m_words[last - 1].group && Understand(first, last))
                {
                    break;
                }
            }
            if (last == first && m_words[first].group % 2 == 1)
            {
                AddUnknown(GetPhrase(first, first + 1));
            }
            strangers += last == first && m_words[first].group % 2 == 0 ? 1 : 0;
        }
        return strangers;
    }

    void AddUnknown(std::string_view words)
    {
        m_heading.unknown.append(m_heading.unknown.empty() ? "" : " ").append(words);
    }

    bool Understand(size_t first, size_t last)
    {
        const std::string_view phrase = GetPhrase(first, last);
        const std::string key = Squeeze(phrase);
        const size_t start = m_words[first].start;
        if (IsAmong(key, {"in", "of"}) && last < m_words.size())
        {
            return true;
        }
        switch (m_field)
        {
        case Field::X:
        case Field::Y:
        case Field::X_Y:
            return IsAmong(key,
                           {m_field == Field::X ? "x" : "y",
                            m_field == Field::X ? "easting" : "northing"}) ||
                   UnderstandLength(phrase, start) || UnderstandAngle(phrase, key, start);
        case Field::LATITUDE:
        case Field::LONGITUDE:
        case Field::ORIGIN_LATITUDE:
        case Field::ORIGIN_LONGITUDE:
            return UnderstandAngle(phrase, key, start);
        case Field::Z:
        case Field::ELEVATION:
        case Field::ANTENNA_HEIGHT:
            return UnderstandHeight(phrase, key, start);
        case Field::RATE:
        case Field::INTERVAL:
            // `rate/min` is per minute, and `interval/min` in minutes.
            if (const auto per = m_text.substr(start - (start > 0 ? 1 : 0), phrase.size() + 1);
                m_field == Field::RATE && per[0] == '/' && FindRateUnit(per, 1))
            {
                return SetUnit(per, start);
            }
            return FindRateUnit(phrase, 1) && SetUnit(phrase, start);
        case Field::TIME:
            return FindTimeUnit(phrase) && SetUnit(phrase, start);
        default:
            return m_words[first].group % 2 == 1 &&
                   (m_field != Field::SUPPLY || SetUnit(phrase, start));
        }
    }

    /// @return false if it has another
    bool SetUnit(std::string_view unit, size_t start)
    {
        const auto metres = FindHeadingLengthUnit(unit);
        if (!m_heading.unit.empty() && !m_isUnitImplied)
        {
            return metres ? metres == FindHeadingLengthUnit(m_heading.unit)
                          : IsDegreeUnit(m_heading.unit) || unit == m_heading.unit;
        }
        m_isUnitImplied = StartsWithAny(Squeeze(unit), {"wgs"}) || Squeeze(unit) == "utm";
        m_heading.unit = unit;
        m_unitStart = std::min(m_unitStart, start);
        return true;
    }

    bool UnderstandLength(std::string_view phrase, size_t start)
    {
        return FindHeadingLengthUnit(phrase) && SetUnit(phrase, start);
    }

    bool UnderstandAngle(std::string_view phrase, const std::string& key, size_t start)
    {
        static const std::map<std::string, double> divisors{{"e7", 1e7},
                                                            {"1e7", 1e7},
                                                            {"107", 1e7},
                                                            {"x107", 1e7},
                                                            {"e6", 1e6},
                                                            {"1e6", 1e6},
                                                            {"106", 1e6},
                                                            {"x106", 1e6},
                                                            {"microdegrees", 1e6}};
        static const std::map<std::string, const char*> systems{{"nad27", "4267"},
                                                                {"ed50", "4230"},
                                                                {"osgb36", "4277"},
                                                                {"agd66", "4202"},
                                                                {"agd84", "4203"},
                                                                {"sad69", "4618"},
                                                                {"nzgd49", "4272"},
                                                                {"dhdn", "4314"},
                                                                {"ch1903", "4149"}};
        const bool isGlued = IsAmong(key, {"degn", "dege", "degw"}) || phrase == "degS";
        const char side = ReadSide(isGlued ? key.substr(3) : key);
        if (side != 0 && side != 'O' && m_heading.sides.find(side) == std::string::npos)
        {
            m_heading.sides += side;
        }
        m_heading.divisor = divisors.count(key) > 0 ? divisors.at(key) : m_heading.divisor;
        m_heading.system = systems.count(key) > 0 ? systems.at(key) : m_heading.system;
        if (isGlued ||
            (key.size() > 1 && key[0] == 'd' &&
             key.find_first_not_of("dms") == std::string::npos) ||
            IsAmong(key,
                    {"deg",
                     "degs",
                     "degree",
                     "degrees",
                     "°",
                     "º",
                     "decimal",
                     "decdeg",
                     "decimaldeg",
                     "decimaldegree",
                     "decimaldegrees",
                     "degminsec",
                     "wgs",
                     "wgs84",
                     "wgs1984",
                     "epsg4326"}))
        {
            return SetUnit(IsDegreeUnit(phrase) ? phrase : "deg", start) ||
                   StartsWithAny(key, {"wgs"});
        }
        m_heading.sides += IsAmong(key, {"ns", "ew"}) ? (key == "ns" ? "NS" : "EW") : "";
        // The last five agree with WGS 84 to a metre or two, and Meshtastic marks whole numbers
        // with an i.
        return (side != 0 && side != 'O') || divisors.count(key) + systems.count(key) > 0 ||
               (key.empty() && phrase != "%") ||
               IsAmong(key,
                       {"ns",
                        "ew",
                        "i",
                        "dec",
                        "positive",
                        "min",
                        "sec",
                        "gps",
                        "nad83",
                        "etrs89",
                        "gda94",
                        "gda2020",
                        "sirgas2000"});
    }

    bool UnderstandHeight(std::string_view phrase, const std::string& key, size_t start)
    {
        const bool isMast = m_field == Field::ANTENNA_HEIGHT;
        const bool isLength = FindHeadingLengthUnit(phrase).has_value();
        if (IsAmong(key, {"height", "ht", "hgt", "h"}) || (!isMast && key == "z"))
        {
            return m_saysHeight = true;
        }
        if (IsAmong(key, {"elevation", "elev", "altitude", "alt"}))
        {
            // That of a tower or a pole is more often its foot's.
            return m_saysElevation = !isMast || m_name[0] == 'a';
        }
        const Datum datum =
            FindDatum(isLength ? key : "") != Datum::UNSTATED ? FindDatum(key)
            : IsAmong(key,
                      {"agl", "aboveground", "abovegroundlevel", "abovetheground", "overground"})
                ? Datum::GROUND
            : IsAmong(key,
                      {"asl",
                       "amsl",
                       "msl",
                       "abovemsl",
                       "abovesea",
                       "abovesealevel",
                       "abovemeansealevel",
                       "navd88",
                       "ngvd29",
                       "egm96",
                       "egm2008",
                       "aod",
                       "ahd",
                       "nhn"})
                ? Datum::SEA
                : Datum::UNSTATED;
        m_heading.datum = datum == Datum::UNSTATED ? m_heading.datum : datum;
        return isLength ? SetUnit(phrase, start) : datum != Datum::UNSTATED;
    }

    /// Judge how sure the field is, by the words before its name and after, and the strangers among
    /// them.
    void Settle(bool hasLead, bool hasTail, size_t before, size_t after)
    {
        Heading& heading = m_heading;
        const bool isAngle = m_field == Field::LATITUDE || m_field == Field::LONGITUDE;
        // What comes before such a name says whose it is, as in `Well Latitude`.
        const bool mayHaveOwner = isAngle || IsAmong(m_name, {"id", "name"});
        heading.isSure = after == 0 && (before == 0 || (mayHaveOwner && (isAngle || !hasTail)));
        heading.isPlain = !hasLead || (mayHaveOwner && !hasTail);
        heading.rank = hasLead ? TIER - (m_name == "name" ? 1 : 0)
                               : LookUp(m_name).value_or(std::pair(m_field, 0)).second;
        // Beside `Lat`, the column `Lat (N/S)` holds the hemisphere.
        heading.rank += heading.sides.size() > 1 ? 4 * TIER : 0;
        // As in `Lon (W-)`, which may mean either sign
        const bool hasMinus =
            heading.sides.size() == 1 && ContainsAny(m_text, {"-)", "(-", "-]", "[-"});
        if (hasMinus ||
            ((m_field == Field::X || m_field == Field::Y) && !IsDegreeUnit(heading.unit) &&
             (heading.divisor != 1 || ContainsAny(heading.sides, {"S", "W"}))))
        {
            heading.isSure &= m_words.back().group % 2 == 1;
            AddUnknown(heading.sides.empty() ? "10^" : heading.sides);
        }
        if (IsAmong(m_name, {"agl", "hagl"}))
        {
            heading.datum = Datum::GROUND;
            heading.isPlain = false;
        }
        if (m_field == Field::ANTENNA_HEIGHT &&
            !IsAmong(m_name, {"antennaheight", "mastheight", "antennahei"}))
        {
            // `Pole` alone may be its number, and `Antenna` its make.
            const bool isHeight = m_saysHeight || ContainsAny(m_name, {"height"}) ||
                                  !heading.unit.empty() || heading.datum != Datum::UNSTATED;
            heading.field = isHeight || m_saysElevation ? heading.field : std::nullopt;
            heading.isSure &= isHeight;
            heading.isPlain = false;
        }
        if (m_field == Field::ANTENNA_HEIGHT && m_saysElevation && heading.datum == Datum::UNSTATED)
        {
            heading.datum = Datum::SEA;
        }
    }

    std::string_view m_text;
    const std::vector<Word>& m_words;
    Field m_field;
    std::string m_name; //!< Of the field, as the heading has it
    Heading m_heading;
    size_t m_strangers{0};
    size_t m_unitStart{std::string::npos};
    bool m_isUnitImplied{false}; //!< By `UTM` or `WGS84`, so that a later word may overrule it
    bool m_saysHeight{false};
    bool m_saysElevation{false};
};

} // namespace

Heading
ParseHeading(std::string_view text, Field first, Field last)
{
    const std::vector<Word> words = SplitWords(text.size() > LONGEST_HEADING ? "" : text);
    std::optional<Qualifier> best;
    for (size_t start = 0; start < words.size(); ++start)
    {
        std::string key;
        for (size_t end = start; end < std::min(words.size(), start + LONGEST_PHRASE) &&
                                 words[end].group == words[start].group;
             ++end)
        {
            key += Squeeze(text.substr(words[end].start, words[end].end - words[end].start));
            const auto usual = LookUp(key);
            if (!usual || usual->first < first || usual->first > last)
            {
                continue;
            }
            const Qualifier reading(text, words, usual->first, start, end + 1);
            if (reading.GetHeading().field && (!best || reading.GetCost() < best->GetCost()))
            {
                best.emplace(reading);
            }
        }
    }
    Heading heading = best ? best->GetHeading() : Heading();
    // A unit alone, such as `packets/s`. Hertz would more likely be the radio's frequency.
    if (const auto unit = heading.isSure || text.size() <= 2 || words.empty()
                              ? std::nullopt
                              : FindRateUnit(text, 1);
        unit && !unit->isInterval && first <= Field::RATE && last >= Field::RATE)
    {
        heading = ParseHeadingAs("(" + std::string(text) + ")", Field::RATE);
        heading.rank = TIER;
    }
    return heading;
}

Heading
ParseHeadingAs(std::string_view text, Field field)
{
    Heading heading = ParseHeading(text, field, field == Field::Z ? Field::ELEVATION : field);
    const std::vector<Word> words = SplitWords(text.substr(0, LONGEST_HEADING));
    if (!heading.isSure)
    {
        // Its first word is its name, though that be `S` or `m`.
        heading = Qualifier(text, words, field, 0, !words.empty() && words[0].group == 0 ? 1 : 0)
                      .GetHeading();
    }
    heading.field = field;
    heading.isSure = true;
    return heading;
}

std::optional<Field>
RecogniseHeading(std::string_view text)
{
    const Heading heading = ParseHeading(text);
    return heading.isSure ? heading.field : std::nullopt;
}

std::string
GetName(Field field)
{
    return std::find_if(std::begin(NAMES),
                        std::end(NAMES),
                        [&](const Names& names) { return names.field == field; })
        ->name;
}

double
ApplyHeading(const Angle& angle, const Heading& heading)
{
    // Under such a heading, people write both 17.2 and -17.2 for the west.
    const bool countsBackwards =
        !angle.isLatitude && !angle.isLongitude && IsAmong(heading.sides, {"S", "W"});
    return (countsBackwards ? -std::abs(angle.degrees) : angle.degrees) / heading.divisor;
}

bool
IsCoordinate(Field field)
{
    return field >= Field::X && field <= Field::LONGITUDE;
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

Datum
FindDatum(std::string_view unit)
{
    const std::string key = Squeeze(unit);
    return ContainsAny(key, {"agl"})                          ? Datum::GROUND
           : ContainsAny(key, {"asl", "msl", "navd", "ngvd"}) ? Datum::SEA
                                                              : Datum::UNSTATED;
}

char
ReadSide(std::string_view word)
{
    return IsAmong(word, {"n", "north", "northern", "nord", "norte"})               ? 'N'
           : IsAmong(word, {"s", "south", "southern", "sud", "süd", "sur", "sul"})  ? 'S'
           : IsAmong(word, {"e", "east", "eastern", "est", "este", "ost", "leste"}) ? 'E'
           : IsAmong(word, {"w", "west", "western", "ouest", "oeste", "ovest"})     ? 'W'
           : word == "o"                                                            ? 'O'
                                                                                    : 0;
}

} // namespace ns3::relay
