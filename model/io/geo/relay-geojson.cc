// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-geojson.h"

#include "relay-format-version.h"
#include "relay-json-source.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <functional>
#include <istream>
#include <limits>
#include <nlohmann/json.hpp>

namespace ns3::relay
{

namespace
{

using Json = nlohmann::json;

constexpr size_t MAX_OBJECTS_IN_FEATURE = 10000;

const Json&
GetMember(const Json& object, const char* name)
{
    static const Json missing;
    const auto found = object.find(name);
    return found == object.end() ? missing : *found;
}

std::string
GetText(const Json& object, const char* name)
{
    const Json& member = GetMember(object, name);
    return member.is_string() ? member.get<std::string>() : "";
}

/// @return the function's value for each element
template <typename Function>
auto
MapArray(const Json& array, Function function)
{
    if (!array.is_array())
    {
        throw InputError("its coordinates are missing, or not nested as its type requires");
    }
    std::vector<decltype(function(array))> values;
    values.reserve(array.size());
    std::transform(array.begin(), array.end(), std::back_inserter(values), function);
    return values;
}

Vector
ToPosition(const Json& position)
{
    const auto numbers = MapArray(position, [](const Json& value) {
        const auto number = value.is_number()   ? value.get<double>()
                            : value.is_string() ? ToNumber(value.get<std::string>())
                                                : std::nullopt;
        if (!number)
        {
            throw InputError(std::string("a coordinate is not a number: found ") +
                             value.type_name());
        }
        return *number;
    });
    if (numbers.size() < 2)
    {
        throw InputError("a position needs two or three numbers");
    }
    return {numbers[0],
            numbers[1],
            numbers.size() > 2 ? numbers[2] : std::numeric_limits<double>::quiet_NaN()};
}

Feature::Ring
ToRing(const Json& ring)
{
    return MapArray(ring, ToPosition);
}

std::vector<Feature::Ring>
ToRings(const Json& rings)
{
    return MapArray(rings, ToRing);
}

template <typename Part>
void
Append(std::vector<Part>& all, std::vector<Part> more)
{
    std::move(more.begin(), more.end(), std::back_inserter(all));
}

void
AddGeometry(const Json& geometry, Feature& feature)
{
    const std::string type = ToLower(GetText(geometry, "type"));
    const Json& coordinates = GetMember(geometry, "coordinates");
    if (type == "point" || type == "circle")
    {
        // Exporters write a point that has no position as [] or [null, null].
        if (!std::all_of(coordinates.begin(), coordinates.end(), std::mem_fn(&Json::is_null)))
        {
            feature.points.push_back(ToPosition(coordinates));
        }
    }
    else if (type == "multipoint")
    {
        Append(feature.points, ToRing(coordinates));
    }
    else if (type == "linestring")
    {
        feature.lines.push_back(ToRing(coordinates));
    }
    else if (type == "multilinestring")
    {
        Append(feature.lines, ToRings(coordinates));
    }
    else if (type == "polygon")
    {
        feature.polygons.push_back(ToRings(coordinates));
    }
    else if (type == "multipolygon")
    {
        Append(feature.polygons, MapArray(coordinates, ToRings));
    }
    else if (type == "geometrycollection")
    {
        for (const Json& part : GetMember(geometry, "geometries"))
        {
            AddGeometry(part, feature);
        }
    }
    else if (!geometry.is_null())
    {
        throw ReadError(ReadCause::NOT_GEOJSON,
                        "this is not GeoJSON: the type " + Quote(GetText(geometry, "type")) +
                            " is not FeatureCollection, Feature or a geometry");
    }
}

void
AddProperties(const Json& object, Feature& feature)
{
    const auto add = [&](const std::string& name, const Json& value) {
        if (value.is_string())
        {
            std::string text = value.get<std::string>();
            // Tables cannot hold these two, and what is read must be fit to write.
            std::replace_if(
                text.begin(),
                text.end(),
                [](char c) { return c == '\0' || c == '\r'; },
                ' ');
            feature.properties.emplace_back(name, text);
        }
        else if (value.is_primitive() && !value.is_null())
        {
            feature.properties.emplace_back(name, value.dump());
        }
    };
    const Json& properties = GetMember(object, "properties");
    for (auto at = properties.begin(); properties.is_object() && at != properties.end(); ++at)
    {
        add(at.key(), at.value());
    }
    if (!properties.contains("id"))
    {
        add("id", GetMember(object, "id"));
    }
    // GeoJSON has no circles, so each program puts their radius where it likes.
    for (const Json* holder : {&object, &GetMember(object, "geometry")})
    {
        if (!properties.contains("radius"))
        {
            add("radius", GetMember(*holder, "radius"));
        }
    }
}

void
AddFeature(const Json& object, size_t line, const std::string& path, FeatureCollection& collection)
{
    Feature feature;
    feature.line = line;
    feature.number = collection.features.size() + 1;
    Within([&] { return Locate(path, feature); },
           [&] {
               const bool isFeature =
                   object.contains("geometry") || ToLower(GetText(object, "type")) == "feature";
               AddGeometry(isFeature ? GetMember(object, "geometry") : object, feature);
               AddProperties(object, feature);
           });
    collection.features.push_back(std::move(feature));
}

} // namespace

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

bool
LooksLikeJson(std::string_view text)
{
    std::string_view trimmed = Trim(text);
    while (trimmed.substr(0, 2) == "//")
    {
        trimmed = Trim(trimmed.substr(std::min(trimmed.find('\n'), trimmed.size())));
    }
    const std::string_view second = Trim(trimmed.substr(trimmed.empty() ? 0 : 1)).substr(0, 1);
    return trimmed.substr(0, 1) == "{" ||
           (trimmed.substr(0, 1) == "[" && (second == "{" || second == "["));
}

FeatureCollection
ParseGeoJson(std::string_view text, const std::string& path, size_t scale)
{
    FeatureCollection collection;
    LineCounter lines(text);
    const auto fail = [&](const std::string& cause) {
        return InputError(Locate(path, lines.GetLine()) + cause);
    };

    // Nearly every value has a comma before it, so most such files are refused before any is
    // stored.
    const std::string tooMany =
        "the file has more than the limit of " + CountOf(MAX_JSON_VALUES * scale, "value");
    if (static_cast<size_t>(std::count(text.begin(), text.end(), ',')) > MAX_JSON_VALUES * scale)
    {
        throw InputError(path + ": " + tooMany);
    }

    // Each feature is converted and dropped as it ends, so the file is never in memory as a tree.
    size_t values = 0;
    size_t objects = 0;
    size_t featureLine = 0;
    bool inFeatures = false;
    const auto onEvent = [&](int depth, Json::parse_event_t event, Json& parsed) {
        using Event = Json::parse_event_t;
        if (depth > MAX_JSON_DEPTH)
        {
            throw fail("the JSON is nested deeper than the limit of " +
                       std::to_string(MAX_JSON_DEPTH));
        }
        const bool starts =
            event == Event::value || event == Event::object_start || event == Event::array_start;
        if (starts && ++values > MAX_JSON_VALUES * scale)
        {
            throw fail(tooMany);
        }
        if (depth == 1 && event == Event::key)
        {
            inFeatures = parsed == "features";
        }
        if (inFeatures && depth == 2 && starts && event != Event::object_start)
        {
            throw fail("'features' must be a list of objects");
        }
        if (inFeatures && depth == 2 && event == Event::object_start)
        {
            featureLine = lines.GetLine();
            objects = 0;
        }
        if (inFeatures && depth == 2 && event == Event::object_end)
        {
            if (collection.features.size() == MAX_FEATURES * scale)
            {
                throw fail("the file has more than the limit of " +
                           CountOf(MAX_FEATURES * scale, "feature"));
            }
            AddFeature(parsed, featureLine, path, collection);
            return false;
        }
        // At an object's end the library searches its parent, so long lists of them are slow.
        if (event == Event::object_end && ++objects > MAX_OBJECTS_IN_FEATURE)
        {
            throw ReadError(ReadCause::NOT_GEOJSON,
                            Locate(path, lines.GetLine()) + "there are more than the limit of " +
                                CountOf(MAX_OBJECTS_IN_FEATURE, "object") +
                                " in or between features");
        }
        return true;
    };

    Json root;
    try
    {
        std::istream stream(&lines);
        root = Json::parse(stream, onEvent, true, true);
    }
    catch (const Json::exception& error)
    {
        throw ReadError(ReadCause::NOT_GEOJSON,
                        Locate(path, lines.GetLine()) + ExplainJsonFault(error));
    }
    if (const Json& version = GetMember(root, "formatVersion");
        version.is_number() && version.get<double>() > FORMAT_VERSION)
    {
        throw InputError(path + ": " + DescribeNewerFormat(version.dump()));
    }
    if (!root.contains("features"))
    {
        AddFeature(root, 1, path, collection);
    }
    collection.systemName = GetText(GetMember(GetMember(root, "crs"), "properties"), "name");
    collection.isOwnFormat = GetMember(root, "formatVersion").is_number();
    collection.system = ClassifySystem(collection.systemName, path);
    return collection;
}

std::string
Locate(const std::string& path, const Feature& feature)
{
    return Locate(path, feature.line) + "feature " + std::to_string(feature.number) + ": ";
}

std::string
FormatJsonString(const std::string& text)
{
    return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace ns3::relay
