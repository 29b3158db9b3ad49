// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-area-reader.h"
#include "relay-decimal-mark.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <map>
#include <regex>
#include <set>

namespace ns3::relay
{

namespace
{

// Metres
constexpr double BUILDING_HEIGHT = 8;
constexpr double STOREY_HEIGHT = 3;
constexpr double CANOPY_HEIGHT = 15;

constexpr std::string_view WOODS = "wood woods woodland forest tree trees treerow orchard";

/// A feature's properties by their squeezed names, without those that have no value.
using Tags = std::map<std::string, std::string>;

Tags
ReadTags(const Feature& feature)
{
    // GDAL gathers those of OpenStreetMap's tags that have no column of their own in one.
    static const std::regex pair(R"re("([^"]{1,100})"=>"([^"]{0,100})")re");
    Tags tags;
    for (const auto& [name, value] : feature.properties)
    {
        if (name == "other_tags")
        {
            for (std::sregex_iterator at(value.begin(), value.end(), pair), end; at != end; ++at)
            {
                tags.emplace(Squeeze(at->str(1)), at->str(2));
            }
        }
        if (!IsBlank(value))
        {
            tags[Squeeze(name)] = value;
        }
    }
    return tags;
}

enum class Kind
{
    BUILDING,
    WOOD,
    UNSTATED,
    OTHER, //!< Such as a lake or a car park
};

/// @return a feature's kind, and for another kind the tag that says so
std::pair<Kind, std::string>
ReadKind(const Tags& tags)
{
    const auto get = [&tags](const std::string& key) {
        return tags.count(key) > 0 ? Squeeze(tags.at(key)) : "";
    };
    if (const std::string kind = get("kind"); !kind.empty())
    {
        if (!IsListed(kind, WOODS) && !IsListed(kind, "building buildings house"))
        {
            throw InputError("its kind is " + Quote(tags.at("kind")) + "; choose building or wood");
        }
        return {IsListed(kind, WOODS) ? Kind::WOOD : Kind::BUILDING, ""};
    }
    if (!IsAmong(get("building"), {"", "no"}) || !IsAmong(get("buildingpart"), {"", "no"}) ||
        get("fclass") == "building" || get("type") == "building")
    {
        return {Kind::BUILDING, ""};
    }
    for (const std::string key : {"natural", "landuse", "landcover", "fclass", "type"})
    {
        if (IsListed(get(key), WOODS))
        {
            return {Kind::WOOD, ""};
        }
    }
    for (const std::string_view key :
         SplitText("building natural landuse landcover leisure amenity highway railway waterway "
                   "water boundary place fclass",
                   ' '))
    {
        if (const auto tag = tags.find(std::string(key)); tag != tags.end())
        {
            return {Kind::OTHER, tag->first + "=" + tag->second};
        }
    }
    // Extracts have that column for buildings too, where it tells their use.
    return IsListed(get("type"), "water riverbank park")
               ? std::pair(Kind::OTHER, "type=" + tags.at("type"))
               : std::pair(Kind::UNSTATED, std::string());
}

/// @return the metres of a length such as `12`, `12,5 m` or `40'6"`; 0 if it is none
double
ReadMetres(const std::string& value, double metresInUnit)
{
    static const std::regex feet(R"re((\d{1,4})' ?(?:(\d{1,2})")?)re");
    if (std::smatch parts; value.size() < 20 && std::regex_match(value, parts, feet))
    {
        return 0.3048 * (std::stoi(parts[1]) + (parts[2].matched ? std::stoi(parts[2]) / 12.0 : 0));
    }
    const std::string text = WithDecimalPoint(value);
    const auto quantity = SplitQuantity(text);
    return !quantity ? 0
                     : quantity->value * (quantity->unit.empty()
                                              ? metresInUnit
                                              : FindLengthUnit(quantity->unit).value_or(0));
}

/// @return metres; nothing if the feature does not say, or is from a map and says nonsense
std::optional<double>
ReadHeight(const Tags& tags, double metresInUnit)
{
    const bool isOurs = tags.count("kind") > 0;
    for (const auto& [key, unit] : {std::pair("height", isOurs ? metresInUnit : 1),
                                    std::pair("heightm", 1.0),
                                    std::pair("heightft", 0.3048),
                                    std::pair("buildingheight", 1.0),
                                    std::pair("estheight", 1.0),
                                    std::pair("buildinglevels", STOREY_HEIGHT),
                                    std::pair("buildingl", STOREY_HEIGHT),
                                    std::pair("levels", STOREY_HEIGHT)})
    {
        if (tags.count(key) == 0)
        {
            continue;
        }
        if (const double height = ReadMetres(tags.at(key), unit);
            height > 0 && height <= MAX_ANTENNA_HEIGHT)
        {
            return height;
        }
        if (isOurs)
        {
            throw InputError("its " + std::string(key) + " is " + Quote(tags.at(key)) +
                             "; give a height above the ground, above 0 and at most " +
                             FormatNumber(MAX_ANTENNA_HEIGHT) + " m");
        }
    }
    return std::nullopt;
}

} // namespace

ObstacleFile
ReadObstacles(const std::string& path,
              const Site& site,
              const SiteUnits& siteUnits,
              const ReadOptions& options)
{
    ObstacleFile file;
    std::map<Kind, size_t> counts;
    std::map<bool, size_t> assumed; // Heights, by whether they are of woods
    std::set<std::string> others;
    const auto add = [&](const Feature& feature, const Area& area) {
        const Tags tags = ReadTags(feature);
        const auto [kind, tag] = ReadKind(tags);
        ++counts[kind];
        if (kind == Kind::OTHER)
        {
            others.insert(tag);
            return;
        }
        const bool isWood = kind == Kind::WOOD;
        const auto height = ReadHeight(tags, siteUnits.height);
        assumed[isWood] += height ? 0 : 1;
        file.obstacles.push_back(
            {area, height.value_or(isWood ? CANOPY_HEIGHT : BUILDING_HEIGHT), isWood});
    };
    file.description = VisitAreas(path, site, siteUnits, options, add);
    const std::string skipped = QuoteFirstFew({others.begin(), others.end()});
    if (file.obstacles.empty())
    {
        throw InputError(path + ": it has no building and no wood, only " + skipped +
                         "; give each obstacle a property 'kind', of building or wood");
    }
    file.description += "; " +
                        CountOf(counts[Kind::BUILDING] + counts[Kind::UNSTATED], "building") +
                        " and " + CountOf(counts[Kind::WOOD], "wood");
    const auto mention = [&file](size_t count, const std::string& noun, const std::string& what) {
        file.description += count > 0 ? "; took " + CountOf(count, noun) + " with no " + what : "";
    };
    mention(counts[Kind::UNSTATED], "polygon", "kind for a building");
    mention(assumed[false],
            "building",
            "height to be " + FormatNumber(BUILDING_HEIGHT) + " m high");
    mention(assumed[true], "wood", "height to be " + FormatNumber(CANOPY_HEIGHT) + " m high");
    if (!others.empty())
    {
        file.description +=
            "; left out " + CountOf(counts[Kind::OTHER], "polygon") + " of " + skipped;
    }
    return file;
}

} // namespace ns3::relay
