// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-heading.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <vector>

namespace ns3::relay
{

namespace
{

/// A field's name in ReadOptions::columns, and its usual headings, best first.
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
     "name nodename sensorname stationname label sensor station node device mote id nodeid "
     "sensorid stationid deviceid moteid identifier mac eui deveui site point code serial"},
    {Field::ROLE, "role", "role noderole"},
    {Field::TYPE, "type", "type nodetype kind"},
    {Field::X,
     "x",
     "x easting eastings east xcoord xcoordinate coordx xpos xposition posx positionx xloc "
     "xlocation locx locationx pointx utmx xutm utme utmeasting"},
    {Field::Y,
     "y",
     "y northing northings north ycoord ycoordinate coordy ypos yposition posy positiony yloc "
     "ylocation locy locationy pointy utmy yutm utmn utmnorthing"},
    {Field::LATITUDE, "latitude", "latitude lat gpslat gpslatitude decimallatitude"},
    {Field::LONGITUDE,
     "longitude",
     "longitude lon long lng gpslon gpslng gpslong gpslongitude decimallongitude"},
    {Field::Z,
     "z",
     "z zcoord zcoordinate coordz zpos zposition posz positionz zloc zlocation locz locationz "
     "pointz"},
    {Field::ELEVATION, "elevation", "elevation elev ele altitude alt height agl hagl"},
    {Field::RATE,
     "rate",
     "rate datarate packetrate bitrate sendrate reportrate reportingrate traffic gamma"},
    {Field::INTERVAL,
     "interval",
     "interval period sendinterval packetinterval reportinterval reportinginterval reportperiod "
     "reportingperiod"},
    {Field::NEXT, "next", "next nexthop"},
    {Field::BACKUP, "backup", "backup"},
    {Field::ANTENNA_HEIGHT,
     "antennaHeight",
     "antennaheight mastheight antennahei antheight antenna ant aerial mast poleheight pole "
     "towerheight tower"},
    {Field::SUPPLY, "supply", "supply powersupply"},
    {Field::NORTH_SOUTH, "northSouth", "northsouth"},
    {Field::EAST_WEST, "eastWest", "eastwest"},
    {Field::CHANNEL, "channel", "channel channelcode cha chan component comp"},
    {Field::LAT_LON, "latlon", "latlon latlng latlong latitudelongitude"},
    {Field::LON_LAT, "lonlat", "lonlat lnglat longlat longitudelatitude"},
    {Field::X_Y, "xy", "xy xyz"},
    {Field::ORIGIN_LATITUDE, "originLatitude", "originlatitude originlati"},
    {Field::ORIGIN_LONGITUDE, "originLongitude", "originlongitude originlong"},
    {Field::VERSION, "formatVersion", "formatversion"},
    {Field::TIME, "time", "time timestamp"},
    {Field::SOURCE, "source", "source sourcename sourceid"},
    {Field::PACKETS, "packets", "packets"},
};

/// What a phrase adds to a heading. Those up to SYSTEM go with degrees, and the rest with heights.
enum class Adds
{
    NOTHING,
    DEGREES,
    SIDE,
    DIVISOR,
    SYSTEM,
    HEIGHT,
    ELEVATION,
    GROUND,
    SEA
};

/// The phrases that qualify a heading, but for units of length, time and rate.
struct Qualifiers
{
    Adds adds;
    std::string_view value;
    std::string_view phrases;
};

constexpr Qualifiers QUALIFIERS[] = {
    // These datums agree with WGS 84 to a metre or two. Meshtastic marks whole numbers with an i.
    {Adds::NOTHING,
     "",
     "nad83 etrs89 gda94 gda2020 sirgas2000 i gps dec positive min minutes sec seconds x y"},
    {Adds::DEGREES,
     "",
     "deg degs degree degrees degré degrés grad grados ° º decimal decdeg dd ddd dddd ddddd dddddd "
     "dm ddm dms ddmm ddmmss "
     "wgs wgs84 wgs1984 epsg4326"},
    {Adds::SIDE, "N", "n north northing northern nord norte degn"},
    {Adds::SIDE, "S", "s south southern southward sud süd sur sul"},
    {Adds::SIDE, "E", "e east easting eastern est este ost leste dege"},
    {Adds::SIDE, "W", "w west western westward ouest oeste ovest degw"},
    {Adds::SIDE, "NS", "ns"},
    {Adds::SIDE, "EW", "ew"},
    {Adds::DIVISOR, "1e7", "e7 1e7 107 x107"},
    {Adds::DIVISOR, "1e6", "e6 1e6 106 x106 microdegrees"},
    {Adds::SYSTEM, "4267", "nad27 nad1927"},
    {Adds::SYSTEM, "4230", "ed50"},
    {Adds::SYSTEM, "4277", "osgb36"},
    {Adds::SYSTEM, "4202", "agd66"},
    {Adds::SYSTEM, "4618", "sad69"},
    {Adds::SYSTEM, "4272", "nzgd49"},
    {Adds::HEIGHT, "", "height ht hgt h z"},
    {Adds::ELEVATION, "", "elevation elev altitude alt"},
    {Adds::GROUND, "", "agl aboveground abovegroundlevel abovetheground overground"},
    {Adds::SEA,
     "",
     "asl amsl msl abovemsl abovesea abovesealevel abovemeansealevel navd88 ngvd29 egm96 egm2008 "
     "aod ahd nhn"},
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
        // The no-break space, typeset dashes and quotes, and full-width brackets
        const bool isGap = StartsWithAny(text.substr(at), {"\xC2\xA0", "\xE2\x80", "（", "）"});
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
            for (const std::string_view heading : SplitText(names.headings, ' '))
            {
                all.emplace(heading, std::pair(names.field, all.size()));
            }
        }
        return all;
    }();
    const auto found = usual.find(key);
    return found == usual.end() ? std::nullopt : std::optional(found->second);
}

const Qualifiers*
FindQualifier(std::string_view key)
{
    const auto* found = std::find_if(std::begin(QUALIFIERS),
                                     std::end(QUALIFIERS),
                                     [=](const auto& each) { return IsListed(key, each.phrases); });
    return found == std::end(QUALIFIERS) ? nullptr : found;
}

/// One way to read a heading: some of its words name the field, and the others qualify it.
struct Reading : Heading
{
    std::string name;    //!< Those words
    size_t strangers{0}; //!< Words outside brackets that are not understood
    std::set<Adds> said;

    /// @return what is least for the best reading
    auto GetCost() const
    {
        return std::tuple(!isSure, strangers, unknown.size(), LONGEST_HEADING - name.size());
    }

    /// @return whether a phrase is a unit, and contradicts no earlier one
    bool TakeUnit(std::string_view phrase, const std::string& key)
    {
        const auto metres = FindHeadingLengthUnit(phrase);
        const bool isRate = field == Field::RATE || field == Field::INTERVAL;
        const bool isAngle = field == Field::LATITUDE || field == Field::LONGITUDE;
        if (isRate                 ? !FindRateUnit(phrase, 1)
            : field == Field::TIME ? !FindTimeUnit(phrase)
                                   : !metres || isAngle)
        {
            return false;
        }
        datum = FindDatum(key) == Datum::UNSTATED ? datum : FindDatum(key);
        // `UTM` and `WGS84` only imply one.
        unit = unit.empty() || StartsWithAny(Squeeze(unit), {"utm", "wgs"}) ? phrase : unit;
        return unit == phrase || key == "utm" || (metres && metres == FindHeadingLengthUnit(unit));
    }

    bool Understand(std::string_view phrase, bool inBrackets)
    {
        const std::string key = Squeeze(phrase);
        const bool isHeight =
            field == Field::Z || field == Field::ELEVATION || field == Field::ANTENNA_HEIGHT;
        const bool isPlace = IsCoordinate(*field) || field == Field::X_Y;
        if (!isHeight && !isPlace && field != Field::RATE && field != Field::INTERVAL &&
            field != Field::TIME)
        {
            unit = inBrackets && field == Field::SUPPLY ? phrase : unit;
            return inBrackets;
        }
        // To a case-blind eye `degS` is `degs`, and the signs of minutes and seconds are nothing.
        const Qualifiers* known = FindQualifier(key.empty() && phrase != "%" ? "min" : key);
        if (!known || phrase == "degS" || !(known->adds <= Adds::SYSTEM ? isPlace : isHeight))
        {
            return TakeUnit(phrase, key);
        }
        said.insert(known->adds);
        unit = known->adds == Adds::DEGREES && unit.empty()
                   ? (IsDegreeUnit(phrase) ? phrase : "deg")
                   : unit;
        sides += known->adds == Adds::SIDE && sides != known->value ? known->value : "";
        divisor = known->adds == Adds::DIVISOR ? *ToNumber(known->value) : divisor;
        system = known->adds == Adds::SYSTEM ? known->value : system;
        datum = known->adds == Adds::GROUND ? Datum::GROUND
                : known->adds == Adds::SEA  ? Datum::SEA
                                            : datum;
        return true;
    }
};

/// `Pole` alone may be its number, `Antenna` its make, and a tower's elevation its foot's.
void
JudgeMast(Reading& reading)
{
    const bool isElevation = reading.said.count(Adds::ELEVATION) > 0;
    const bool isHeight = reading.said.count(Adds::HEIGHT) > 0 ||
                          ContainsAny(reading.name, {"hei"}) || !reading.unit.empty() ||
                          reading.datum != Datum::UNSTATED;
    reading.isSure &= isHeight && (!isElevation || reading.name[0] == 'a');
    reading.isPlain &= IsListed(reading.name, "antennaheight mastheight antennahei");
    reading.datum = isElevation && reading.datum == Datum::UNSTATED ? Datum::SEA : reading.datum;
    reading.field = isHeight || isElevation ? reading.field : std::nullopt;
}

/// @param first the word at which the field's name starts
/// @param last the one after that name
Reading
Read(std::string_view text, const std::vector<Word>& words, Field field, size_t first, size_t last)
{
    const auto getPhrase = [&](size_t from, size_t to) {
        // `rate/min` is per minute, and `interval/min` in minutes.
        const size_t start = from == to ? 0 : words[from].start;
        const bool isPer = field == Field::RATE && start > 0 && text[start - 1] == '/' &&
                           FindTimeUnit(text.substr(start, words[to - 1].end - start));
        return from == to ? "" : text.substr(0, words[to - 1].end).substr(start - (isPer ? 1 : 0));
    };
    Reading reading;
    reading.field = field;
    reading.name = Squeeze(getPhrase(first, last));
    reading.datum = IsListed(reading.name, "agl hagl") ? Datum::GROUND : Datum::UNSTATED;
    bool hasPlainTail = last == words.size() || words[last].group % 2 == 1;
    bool hasStrangeTail = false;
    for (size_t at = first == 0 ? last : 0, end = 0; at < words.size();
         at = end == first ? last : end)
    {
        const bool inBrackets = words[at].group % 2 == 1;
        const bool isFiller =
            at + 1 < words.size() && IsListed(Squeeze(getPhrase(at, at + 1)), "in of");
        end = isFiller ? at : std::min(at < first ? first : words.size(), at + LONGEST_PHRASE);
        while (end > at && !(words[at].group == words[end - 1].group &&
                             reading.Understand(getPhrase(at, end), inBrackets)))
        {
            --end;
        }
        hasPlainTail |= at == last && (isFiller || !reading.unit.empty());
        if (end == at && !isFiller)
        {
            // Release 1.1.0 passed over all that follows the brackets, which for a mast was not
            // safe.
            const bool isAside = first == 0 && words[at].group > 1 && words[last].group == 1;
            std::string& strange =
                (inBrackets && !isAside) || (isAside && field == Field::ANTENNA_HEIGHT)
                    ? reading.unknown
                : isAside ? reading.aside
                          : reading.owner;
            strange.append(strange.empty() ? "" : " ").append(getPhrase(at, at + 1));
            reading.strangers += &strange == &reading.owner ? 1 : 0;
            hasStrangeTail |= &strange == &reading.owner && at >= last;
        }
        end = std::max(end, at + 1);
    }

    // What comes before such a name says whose it is, as in `Well Latitude`.
    const bool isAngle = field == Field::LATITUDE || field == Field::LONGITUDE;
    const bool isOwned =
        first > 0 && last == words.size() && (isAngle || IsListed(reading.name, "id name"));
    reading.isSure = reading.strangers == 0 || isOwned || (isAngle && !hasStrangeTail);
    reading.isPlain =
        isOwned || (first == 0 && hasPlainTail && !IsListed(reading.name, "agl hagl"));
    // `Lon (W-)` may mean either sign, and a grid is never counted backwards unasked.
    const bool isGrid = (field == Field::X || field == Field::Y) && !IsDegreeUnit(reading.unit);
    if (isGrid ? !IsAmong(reading.sides, {"", field == Field::X ? "E" : "N"})
               : reading.sides.size() == 1 && ContainsAny(text, {"-)", "(-", "-]", "[-"}))
    {
        reading.isSure &= words.back().group % 2 == 1;
        reading.unknown += reading.sides;
    }
    if (field == Field::ANTENNA_HEIGHT)
    {
        JudgeMast(reading);
    }
    // Beside `Lat`, the column `Lat (N/S)` holds the hemisphere.
    reading.rank = (first > 0 ? TIER - (reading.name == "name" ? 1 : 0)
                              : LookUp(reading.name).value_or(std::pair(field, 0)).second) +
                   (reading.isPlain ? 0 : 2 * TIER) + (reading.sides.size() > 1 ? 4 * TIER : 0);
    return reading;
}

} // namespace

Heading
ParseHeading(std::string_view text, Field first, Field last)
{
    const std::vector<Word> words = SplitWords(text.size() > LONGEST_HEADING ? "" : text);
    std::optional<Reading> best;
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
            const Reading reading = Read(text, words, usual->first, start, end + 1);
            if (reading.field && (!best || reading.GetCost() < best->GetCost()))
            {
                best = reading;
            }
        }
    }
    Heading heading = best.value_or(Reading());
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
        heading = Read(text, words, field, 0, !words.empty() && words[0].group == 0 ? 1 : 0);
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
            if (IsListed(kind, "us s uss survey ussurvey"))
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
    const Qualifiers* known = FindQualifier(word);
    return known && known->adds == Adds::SIDE && known->value.size() == 1 ? known->value[0]
           : word == "o"                                                  ? 'O'
                                                                          : 0;
}

} // namespace ns3::relay
