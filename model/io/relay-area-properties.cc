// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-area-properties.h"

#include "relay-node-list.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// @return whether the feature has the keys of OpenStreetMap, whose heights are above the ground
bool
IsFromMap(const Feature& feature)
{
    return std::any_of(feature.properties.begin(), feature.properties.end(), [](const auto& entry) {
        return IsListed(Squeeze(entry.first),
                        "osmid osmwayid osmtype building buildingpart buildinglevels highway "
                        "amenity landuse leisure natural manmade barrier") ||
               entry.first == "@id";
    });
}

/// @return whether `min_height` has a `max_height` beside it, spelt alike, or the other way round
bool
HasPartner(const Feature& feature, const std::string& name)
{
    return std::any_of(feature.properties.begin(),
                       feature.properties.end(),
                       [&](const auto& entry) {
                           const std::string& other = entry.first;
                           return other.size() == name.size() &&
                                  IsAmong(Squeeze(other), {"minheight", "maxheight"}) &&
                                  Squeeze(other) != Squeeze(name) &&
                                  other.substr(3) == name.substr(3) && !IsBlank(entry.second);
                       });
}

/// @return the unit that a property such as `radius_units` names; empty if there is none
std::string
FindRadiusUnit(const Feature& feature)
{
    for (const auto& [name, value] : feature.properties)
    {
        const std::string key = Squeeze(name);
        if (IsAmong(key, {"radiusunit", "radiusunits", "radiusuom"}) ||
            (IsAmong(key, {"unit", "units", "uom"}) && FindHeadingLengthUnit(value)))
        {
            return value;
        }
    }
    return "";
}

/// A property that gives a circle's size.
struct SizeKey
{
    double radii;     //!< In that size
    std::string unit; //!< What follows the word
};

std::optional<SizeKey>
ReadSizeKey(const std::string& name)
{
    const std::string key = Squeeze(name);
    for (const std::string_view word :
         SplitText("radius diameter bufferdistance bufferdist buffer rayon raio rad r", ' '))
    {
        // Only the long words are sure enough to have others round them.
        const bool isSure = word == "radius" || word == "diameter";
        const size_t at = key.find(word);
        if (at == std::string::npos || (at > 0 && !isSure) ||
            ContainsAny(key, {"unit", "uom", "marker", "point"}))
        {
            continue;
        }
        std::string unit = key.substr(at + word.size());
        unit.erase(
            0,
            unit.size() > 2 && unit.substr(0, 2) == "in" && !FindHeadingLengthUnit(unit) ? 2 : 0);
        if (isSure || unit.empty() || FindHeadingLengthUnit(unit))
        {
            return SizeKey{word == "diameter" ? 2.0 : 1.0, unit};
        }
    }
    return std::nullopt;
}

} // namespace

std::string
ReadAreaName(const Feature& feature)
{
    for (const auto& [name, value] : feature.properties)
    {
        if (Squeeze(name) == "name")
        {
            return value;
        }
    }
    return "";
}

void
ReadAreaHeights(const Feature& feature,
                const Bounds& site,
                double metresInUnit,
                Area& area,
                std::set<std::string>& ignored)
{
    for (const auto& [name, value] : feature.properties)
    {
        const std::string key = Squeeze(name);
        const bool isLow = IsAmong(key, {"minheight", "minz", "zmin"});
        if ((!isLow && !IsAmong(key, {"maxheight", "maxz", "zmax"})) || Trim(value).empty())
        {
            continue;
        }
        // On maps `maxheight` is the clearance for vehicles, `min_height` a storey's height above
        // the ground, and `MAX_HEIGHT` a limit on building.
        const bool isOurs =
            IsAmong(name, {"minHeight", "maxHeight"}) || !ContainsAny(key, {"height"});
        const bool isAlone = !isOurs && !HasPartner(feature, name);
        if ((!isOurs && IsFromMap(feature)) ||
            (isAlone &&
             (IsAmong(name, {"maxheight", "minheight", "min_height"}) || !SplitQuantity(value))))
        {
            ignored.insert(name);
            continue;
        }
        const auto figure = ToNumber(value);
        const double height =
            figure ? *figure * metresInUnit : ParseLength(value, "property " + Quote(name));
        if (isAlone && (isLow ? height > site.high.z : height < site.low.z))
        {
            ignored.insert(name);
            continue;
        }
        (isLow ? area.minHeight : area.maxHeight) = height;
    }
    if (area.minHeight > area.maxHeight)
    {
        throw InputError("its minHeight is above its maxHeight");
    }
}

std::set<std::string>
DropHeightStatistics(FeatureCollection& file)
{
    std::set<std::string> dropped;
    const auto drops = [&](const auto& property) {
        const bool isStatistic = file.isForeign && !IsAmong(property.first, {"minZ", "maxZ"}) &&
                                 IsAmong(Squeeze(property.first), {"zmin", "zmax", "minz", "maxz"});
        if (isStatistic)
        {
            dropped.insert(property.first);
        }
        return isStatistic;
    };
    for (Feature& feature : file.features)
    {
        auto& all = feature.properties;
        all.erase(std::remove_if(all.begin(), all.end(), drops), all.end());
    }
    return dropped;
}

std::optional<double>
ReadRadius(const Feature& feature, std::optional<double> metresInUnit)
{
    std::optional<double> radius;
    for (const auto& [name, value] : feature.properties)
    {
        const auto key = ReadSizeKey(name);
        if (!key || IsBlank(value) || ToNumber(value) == 0.0)
        {
            continue;
        }
        const auto quantity = SplitQuantity(value);
        const std::string unit = quantity && !quantity->unit.empty() ? std::string(quantity->unit)
                                 : key->unit.empty()                 ? FindRadiusUnit(feature)
                                                                     : key->unit;
        const auto metres = unit.empty() ? metresInUnit.value_or(1) : FindHeadingLengthUnit(unit);
        const std::string given = "property " + Quote(name) + ": " + Quote(value);
        const std::string remedy = R"(; give one radius, with its unit, as in "radius": "60 m")";
        const double size = quantity && metres ? quantity->value * *metres / key->radii : 0;
        if (size < 0.01 || size > MAX_SITE_RADIUS)
        {
            throw InputError(given + " is not a length from 1 cm to " +
                             FormatNumber(MAX_SITE_RADIUS / 1000) + " km" + remedy);
        }
        if (unit.empty() && !metresInUnit && size < 1)
        {
            throw InputError(given + " may be in degrees or kilometres" + remedy);
        }
        if (radius && std::abs(size / *radius - 1) > 0.01)
        {
            throw InputError(given + " contradicts another property" + remedy);
        }
        radius = std::max(size, radius.value_or(0));
    }
    return radius;
}

} // namespace ns3::relay
