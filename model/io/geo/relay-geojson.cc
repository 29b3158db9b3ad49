// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-geojson.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <cmath>
#include <map>

namespace ns3::relay
{

namespace
{

/// @return the function's value for each element
template <typename Function>
auto
MapArray(const JsonValue& array, Function function)
{
    if (array.kind != JsonValue::ARRAY)
    {
        throw InputError("its coordinates are missing, or not nested as its type requires");
    }
    std::vector<decltype(function(array))> values(array.members.size());
    std::transform(array.members.begin(), array.members.end(), values.begin(), function);
    return values;
}

Vector
ToPosition(const JsonValue& position)
{
    const auto numbers = MapArray(position, [](const JsonValue& value) {
        const auto number = ToNumber(value.text);
        return number ? *number
                      : throw InputError("a coordinate is not a number: found " +
                                         (value.kind != JsonValue::SCALAR ? "a list"
                                          : value.text.empty()            ? "null"
                                                                          : Quote(value.text)));
    });
    if (numbers.size() < 2)
    {
        throw InputError("a position needs two or three numbers");
    }
    return {numbers[0], numbers[1], numbers.size() > 2 ? numbers[2] : NAN};
}

Feature::Ring
ToRing(const JsonValue& ring)
{
    return MapArray(ring, ToPosition);
}

bool
IsNull(const JsonValue& value)
{
    return value.kind == JsonValue::SCALAR && value.text.empty();
}

/// @return a geometry's type without any `Multi`; empty if it is none
std::string
FindType(const JsonValue& geometry)
{
    std::string type = ToLower(geometry["type"].text);
    type.erase(0, StartsWithAny(type, {"multi"}) ? 5 : 0);
    return IsListed(type, "point circle linestring polygon geometrycollection") ? type : "";
}

const JsonValue&
GetGeometry(const JsonValue& object)
{
    return object["geometry"].line > 0 || ToLower(object["type"].text) == "feature"
               ? object["geometry"]
               : object;
}

void
AddGeometry(const JsonValue& geometry, Feature& feature)
{
    const std::string type = FindType(geometry);
    if (type.empty() && !IsNull(geometry))
    {
        throw InputError("this is not GeoJSON: the type " + Quote(geometry["type"].text) +
                         " is not FeatureCollection, Feature or a geometry");
    }
    const auto add = [&](const JsonValue& part) {
        if (type == "polygon")
        {
            feature.polygons.push_back(MapArray(part, ToRing));
        }
        else if (type == "linestring")
        {
            feature.lines.push_back(ToRing(part));
        }
        // Exporters write a point that has no position as [] or [null, null].
        else if (!part.text.empty() ||
                 !std::all_of(part.members.begin(), part.members.end(), IsNull))
        {
            feature.points.push_back(ToPosition(part));
        }
        return 0;
    };
    if (type.size() < geometry["type"].text.size())
    {
        MapArray(geometry["coordinates"], add);
    }
    else
    {
        add(geometry["coordinates"]);
    }
    for (const JsonValue& part : geometry["geometries"].members)
    {
        AddGeometry(part, feature);
    }
}

void
AddProperties(const JsonValue& object, Feature& feature)
{
    std::map<std::string, std::string> values;
    for (const JsonValue& property : object["properties"].members)
    {
        values[property.key] = property.text;
    }
    feature.properties.assign(values.begin(), values.end());
    // GeoJSON has no circles, so each program puts their radius where it likes.
    for (const JsonValue* value : {&object["id"], &object["radius"], &object["geometry"]["radius"]})
    {
        feature.properties.emplace_back(value->key,
                                        values.count(value->key) > 0 ? "" : value->text);
    }
    auto& all = feature.properties;
    all.erase(
        std::remove_if(all.begin(), all.end(), [](const auto& one) { return one.second.empty(); }),
        all.end());
    for (auto& [name, text] : all)
    {
        // Tables cannot hold these two, and what is read must be fit to write.
        std::replace_if(
            text.begin(),
            text.end(),
            [](char c) { return c == '\0' || c == '\r'; },
            ' ');
    }
}

} // namespace

bool
IsGeoJson(const JsonValue& value)
{
    return ToLower(value["type"].text) == "feature" || !FindType(GetGeometry(value)).empty();
}

void
AddFeature(const JsonValue& object, const std::string& path, std::vector<Feature>& features)
{
    Feature& feature = features.emplace_back();
    feature.line = object.line;
    feature.number = features.size();
    Within([&] { return Locate(path, feature); },
           [&] {
               AddGeometry(GetGeometry(object), feature);
               AddProperties(object, feature);
           });
}

SystemKind
ClassifySystem(const std::string& name, const std::string& path)
{
    if (name.empty())
    {
        return SystemKind::UNSTATED;
    }
    const double code = ToNumber(name.substr(name.find_last_not_of("0123456789") + 1)).value_or(0);
    const auto within = [&](double first, double last) { return code >= first && code <= last; };
    const auto among = [&](std::initializer_list<double> codes) {
        return std::find(codes.begin(), codes.end(), code) != codes.end();
    };
    if (among({3857, 3785, 3395, 900913, 102100}))
    {
        throw InputError(path + ": its coordinates are in Mercator (" + Quote(name) +
                         "), whose metres are not true distances; export it in WGS 84 degrees");
    }
    // CRS84, WGS 84, ETRS89, NAD83, GDA94, GDA2020 and SIRGAS 2000
    if (among({84, 4326, 4979, 4258, 4269, 4283, 7844, 4674}))
    {
        return SystemKind::DEGREES;
    }
    // UTM on WGS 84, ETRS89 and NAD83; the British, French and Swiss grids
    if (within(32601, 32660) || within(32701, 32760) || within(25828, 25838) ||
        within(26901, 26923) || among({27700, 2154, 2056}))
    {
        return SystemKind::METRES;
    }
    return SystemKind::UNKNOWN;
}

std::string
Locate(const std::string& path, const Feature& feature)
{
    return Locate(path, feature.line) + "feature " + std::to_string(feature.number) + ": ";
}

} // namespace ns3::relay
