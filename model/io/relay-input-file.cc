// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-input-file.h"

#include "relay-aligned-text.h"
#include "relay-area-properties.h"
#include "relay-decimal-mark.h"
#include "relay-format-version.h"
#include "relay-gis-file.h"
#include "relay-json-lists.h"
#include "relay-node-list.h"
#include "relay-projection.h"
#include "relay-reprojection.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-wkt.h"
#include "relay-words.h"
#include "relay-xml-guard.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <cmath>
#include <filesystem>

namespace ns3::relay
{

namespace
{

LayeredFile
ReadJson(const Text& text, const std::string& path, size_t scale)
{
    // A record may have a geometry among its values, and ArcGIS has `features` with `attributes`.
    const auto has = [&](std::string_view word) {
        return text.content.find(word) != std::string::npos;
    };
    const bool isCollection =
        Trim(text.content).front() != '[' &&
        (has("\"FeatureCollection\"") || (has("\"features\"") && !has("\"attributes\"")));
    LayeredFile file{"", "layer", text.encoding, {{""}}};
    auto& features = file.layers[0].features;
    const std::function take = [&](const JsonValue& feature) {
        AddFeature(feature, path, features);
        CheckLimit(features.size(), MAX_FEATURES * scale, "feature", path);
    };
    const JsonValue root = ParseJson(text.content, path, scale, isCollection ? take : nullptr);
    if (auto lists =
            isCollection || IsGeoJson(root) ? std::vector<FileLayer>() : FindJsonLists(root, path);
        !lists.empty())
    {
        if (const size_t at = text.content.find("\"wkid\""); at != std::string::npos)
        {
            const std::string rest = text.content.substr(at + 6, 20);
            ClassifySystem(std::string(Trim(rest.substr(1, rest.find_first_of(",}") - 1))), path);
        }
        return {"JSON", "list", text.encoding, std::move(lists)};
    }
    if (!root["features"].members.empty())
    {
        throw InputError(Locate(path, root["features"].line) +
                         "'features' must be a list of objects");
    }
    if (root["features"].line == 0)
    {
        take(root);
    }
    const auto version = ToNumber(root["formatVersion"].text);
    if (version > FORMAT_VERSION)
    {
        throw InputError(path + ": " + DescribeNewerFormat(root["formatVersion"].text));
    }
    file.isOwnFormat = version.has_value();
    file.systemName = root["crs"]["properties"]["name"].text;
    return file;
}

/// Empty the lines that fence a block which was copied from Markdown.
void
RemoveFences(std::string& text)
{
    const size_t open = text.find_first_not_of(" \n");
    const size_t close = text.rfind("\n```");
    if (open != std::string::npos && text.compare(open, 3, "```") == 0 &&
        close != std::string::npos && close > open &&
        Trim(std::string_view(text).substr(close)) == "```")
    {
        text.erase(close + 1);
        text.erase(open, text.find('\n', open) - open);
    }
}

LayeredFile
OpenLayers(const std::string& path, size_t maxBytes, const ReadOptions& options)
{
    std::string bytes = ReadBytes(path, [=](std::string_view start) {
        return FindGisForm(start).empty() ? maxBytes : MAX_GIS_BYTES;
    });
    if (!FindGisForm(bytes).empty())
    {
        LayeredFile file = ReadGisFile(std::move(bytes), path, options.encoding);
        DecodeLayers(file, path, options.encoding);
        return file;
    }
    if (IsAmong(ToLower(std::filesystem::path(path).extension().string()),
                {".dbf", ".shx", ".prj"}))
    {
        throw InputError(path + ": this is a part of a shapefile; name the .shp beside it");
    }
    if (const std::string root = FindXmlRoot(bytes); !root.empty())
    {
        throw InputError(path + ": this is XML of the kind " + Quote(root) +
                         ", and only KML and GPX are read; save it as one of those, or as CSV");
    }
    Text text = DecodeText(std::move(bytes), path, options.encoding);
    RemoveFences(text.content);
    if (LooksLikeJson(text.content))
    {
        // A deployment has up to three features for each relay, and only its size should limit it.
        return ReadJson(text, path, maxBytes > MAX_SITE_BYTES ? 32 : 1);
    }
    return {"",
            "layer",
            text.encoding,
            {{"", {}, std::make_shared<const std::string>(std::move(text.content))}}};
}

/// @return the ways to split a layer that is a table
std::vector<Grid>
ListGrids(const FileLayer& layer, const std::string& path)
{
    return layer.text ? SplitIntoGrids(layer.text, path)
                      : std::vector{MakeGrid(layer.rows, path, "")};
}

Table
ReadLayerTable(const FileLayer& layer, const std::string& path, const ReadOptions& options)
{
    Table table = layer.text ? ReadTypedTable(layer.text, path, options)
                             : ReadPositionTable(ListGrids(layer, path), options);
    table.isStored = !layer.text;
    return table;
}

/// The features of some layers together.
struct Shapes
{
    FeatureCollection collection;
    Reprojection reprojection; //!< That of the first, with the descriptions of all
};

Shapes
JoinLayers(const LayerChoice& choice,
           LayeredFile& file,
           const std::string& path,
           const ReadOptions& options,
           bool inDegrees)
{
    Shapes all{{{},
                ClassifySystem(file.systemName, path),
                file.systemName,
                file.isOwnFormat,
                !file.form.empty()},
               {}};
    auto& features = all.collection.features;
    std::set<std::string> systems;
    for (const FileLayer* layer : choice.layers)
    {
        std::vector<Feature> own = std::move(file.layers[layer - file.layers.data()].features);
        if (file.form.empty())
        {
            features = std::move(own);
            return all;
        }
        for (size_t i = 0; i < own.size(); ++i)
        {
            own[i].line = own[i].number = features.size() + i + 1;
        }
        const Reprojection done =
            Within([&] { return path + ": "; },
                   [&] { return Reproject(own, layer->system, options, inDegrees); });
        all.reprojection = systems.empty() ? done : all.reprojection;
        systems.insert(", " + done.description);
        if (done.kind != all.reprojection.kind ||
            (done.kind != SystemKind::DEGREES && options.crs == "auto" && systems.size() > 1))
        {
            throw Ask(path + ": " + Quote(choice.layers[0]->name) + " and " + Quote(layer->name) +
                          " cannot be brought to one reference system",
                      "name one with ReadOptions::layer=NAME");
        }
        std::move(own.begin(), own.end(), std::back_inserter(features));
    }
    all.collection.system = all.reprojection.kind;
    all.reprojection.description = boost::join(systems, "");
    return all;
}

/// A GIS writes 0 for the heights that it does not have, and KML lays a point on the ground.
void
DropIdleHeights(FeatureCollection& collection, bool isKml, std::vector<std::string>& remarks)
{
    size_t lacking = 0;
    size_t known = 0;
    for (const Feature& feature : collection.features)
    {
        for (const Vector& point : feature.points)
        {
            lacking += std::isnan(point.z) ? 1 : 0;
            known += std::abs(point.z) > 0 ? 1 : 0;
        }
    }
    if (known > 0 && !(isKml && lacking > 0))
    {
        return;
    }
    for (Feature& feature : collection.features)
    {
        for (Vector& point : feature.points)
        {
            point.z = NAN;
        }
    }
    if (known > 0)
    {
        remarks.push_back("passed over " + CountOf(known, "height") +
                          ", since other points have none");
    }
}

/// @return the shapes of a table that has WKT, or positions for circles
FeatureCollection
ReadShapes(const Table& table)
{
    FeatureCollection collection{{}, SystemKind::UNSTATED, "", false, true};
    const bool inDegrees = table.columns.Has(Field::LATITUDE);
    table.forEachRow([&](size_t line, const Row& row) {
        const auto read = [&](Field field) {
            const std::string& cell = row[table.columns.fields.at(field).index];
            const auto angle = inDegrees ? ToAngle(WithDecimalPoint(cell)) : std::nullopt;
            const Column& column = table.columns.fields.at(field);
            if (!(column.unknown + column.system).empty())
            {
                throw InputError("an area is in plain degrees on WGS 84, or in the site's own x "
                                 "and y, and the heading " +
                                 Quote(column.heading) + " says more");
            }
            if (!angle && (inDegrees || !ToNumber(cell) || !column.unit.empty()))
            {
                throw InputError("an area needs plain numbers in the site's own unit, and " +
                                 Quote(column.heading) + " has " + Quote(cell));
            }
            return angle ? ApplyHeading(*angle, column) : *ToNumber(cell);
        };
        const auto wkt = table.wktColumn ? ParseWkt(Trim(row[*table.wktColumn])) : std::nullopt;
        Feature feature = wkt ? wkt->shape : Feature();
        if (!table.wktColumn)
        {
            feature.points = {{read(inDegrees ? Field::LONGITUDE : Field::X),
                               read(inDegrees ? Field::LATITUDE : Field::Y),
                               NAN}};
        }
        for (size_t i = 0; i < row.size(); ++i)
        {
            if (!row[i].empty() && i != table.wktColumn)
            {
                feature.properties.emplace_back(table.header[i], row[i]);
            }
        }
        feature.line = line;
        feature.number = collection.features.size() + 1;
        CheckLimit(feature.number, MAX_FEATURES, "feature");
        collection.features.push_back(std::move(feature));
    });
    return collection;
}

/// Areas are in the site's coordinates, which settles any doubt of a table's.
FeatureCollection
ReadAreaTable(const FileLayer& layer, const std::string& path, bool inDegrees)
{
    ReadOptions options;
    try
    {
        return ReadShapes(ReadLayerTable(layer, path, options));
    }
    catch (const InputError&)
    {
        options.units = inDegrees ? "deg" : "m";
    }
    const std::string kinds = "; areas are polygons in GeoJSON or a GIS's format, or a table with "
                              "a column of WKT or with positions and a radius";
    try
    {
        return ReadShapes(ReadLayerTable(layer, path, options));
    }
    catch (const ReadError& error)
    {
        // The options of a site's file do not reach those of its areas.
        throw InputError(error.GetFault() + kinds);
    }
    catch (const InputError& error)
    {
        throw InputError(error.what() + kinds);
    }
}

bool
IsOffered(const FileLayer& layer, const ReadOptions& options, bool forAreas)
{
    const auto isArea = [](const Feature& feature) {
        return !feature.polygons.empty() || (!feature.points.empty() && ReadRadius(feature, 1));
    };
    try
    {
        if (!forAreas)
        {
            return layer.IsTable() ? !ReadLayerTable(layer, "", options).header.empty()
                                   : layer.Count(&Feature::points) > 0;
        }
        const auto& features =
            layer.IsTable() ? ReadAreaTable(layer, "", true).features : layer.features;
        return std::any_of(features.begin(), features.end(), isArea);
    }
    catch (const ReadError& error)
    {
        // A sheet that only needs a question answered may well be the one that is meant.
        return error.GetCause() == ReadCause::WHICH_COLUMN;
    }
    catch (const InputError&)
    {
        return layer.Count(&Feature::polygons) > 0;
    }
}

/**
 * @param onEncoding the remedy for a wrong guess of the encoding; empty if none was made
 * @return what is said of the file, whether it gives points or areas
 */
std::string
DescribeForm(const LayeredFile& file,
             const LayerChoice& choice,
             const std::string& plainForm,
             const std::string& onEncoding,
             std::vector<std::string>& remarks)
{
    if (!choice.passedOver.empty())
    {
        remarks.push_back(choice.passedOver);
    }
    if (!onEncoding.empty() && file.encoding == "Windows-1252")
    {
        remarks.push_back("the encoding is a guess; if names look wrong, " + onEncoding);
    }

    return (file.form.empty() ? plainForm : choice.description) +
           (file.encoding.empty() ? "" : ", " + file.encoding);
}

/// Leave out the rows whose WKT is a line or a polygon.
void
SkipShapes(Table& table)
{
    std::vector<bool> isPoint;
    table.forEachRow([&](size_t, const Row& row) {
        const auto wkt = ParseWkt(Trim(row[*table.wktColumn]));
        isPoint.push_back(!wkt || (wkt->shape.lines.empty() && wkt->shape.polygons.empty()));
    });
    if (const size_t shapes = std::count(isPoint.begin(), isPoint.end(), false))
    {
        table.remarks.insert(table.remarks.begin(),
                             "skipped " + CountOf(shapes, "row") + " with a line or a polygon");
        KeepRows(table, std::move(isPoint));
    }
}

} // namespace

PointInput
OpenPoints(const std::string& path, size_t maxBytes, const ReadOptions& options, bool inDegrees)
{
    LayeredFile file;
    try
    {
        file = OpenLayers(path, maxBytes, options);
    }
    catch (const ReadError& error)
    {
        throw error.GetCause() == ReadCause::ENCODING
            ? Ask(error.what(), "or name its encoding with ReadOptions::encoding")
            : error;
    }
    const LayerChoice choice =
        ChooseLayers(file, path, options.layer, "points", [&](const FileLayer& layer) {
            return IsOffered(layer, options, false);
        });
    const FileLayer& first = *choice.layers.front();
    PointInput input{{}, options};
    Table& table = input.table;
    Shapes shapes;
    if (first.IsTable())
    {
        table = ReadLayerTable(first, path, options);
        if (table.wktColumn)
        {
            SkipShapes(table);
        }
    }
    else
    {
        shapes = JoinLayers(choice, file, path, options, inDegrees);
        std::vector<std::string> remarks;
        if (!file.form.empty())
        {
            DropIdleHeights(shapes.collection, file.noun == "folder", remarks);
        }
        if (shapes.reprojection.kind != SystemKind::UNSTATED)
        {
            input.options.units = inDegrees ? "auto" : "m";
        }
        table = MakeFeatureTable(std::move(shapes.collection), path, input.options);
        table.form = "GeoJSON" + (file.systemName.empty() ? "" : " in " + Quote(file.systemName));
        table.remarks.insert(table.remarks.end(), remarks.begin(), remarks.end());
        table.wasInFeet = shapes.reprojection.wasInFeet;
    }
    table.form = DescribeForm(file,
                              choice,
                              table.form,
                              options.encoding == "auto" ? "say ReadOptions::encoding" : "",
                              table.remarks) +
                 shapes.reprojection.description;
    return input;
}

AreaInput
OpenAreas(const std::string& path, const ReadOptions& options, bool inDegrees)
{
    LayeredFile file = OpenLayers(path, MAX_SITE_BYTES, {});
    const LayerChoice choice =
        ChooseLayers(file, path, options.layer, "areas", [](const FileLayer& layer) {
            return IsOffered(layer, {}, true);
        });
    const FileLayer& first = *choice.layers.front();
    Shapes shapes = first.IsTable() ? Shapes{ReadAreaTable(first, path, inDegrees), {}}
                                    : JoinLayers(choice, file, path, options, inDegrees);
    AreaInput input{std::move(shapes.collection),
                    "",
                    {},
                    shapes.reprojection.kind != SystemKind::UNSTATED};
    input.form = DescribeForm(file,
                              choice,
                              first.IsTable() ? "a table" : "GeoJSON",
                              "save it as UTF-8",
                              input.remarks) +
                 shapes.reprojection.description;
    return input;
}

std::optional<Table>
OpenTable(const std::string& path, const FindHeadings& find)
{
    for (const FileLayer& layer : OpenLayers(path, MAX_FILE_BYTES, {}).layers)
    {
        const auto ruled = layer.text ? SplitRuled(*layer.text, path) : std::nullopt;
        const std::vector<Grid> grids = ruled ? std::vector{*ruled} : ListGrids(layer, path);
        if (const auto layout = FindHeader(grids, find))
        {
            Table table = MakeTable(*layout);
            table.isStored = !layer.text;
            return table;
        }
    }
    return std::nullopt;
}

std::vector<std::string>
ListOfferedLayers(const std::string& path, const ReadOptions& options, bool forAreas)
{
    std::vector<std::string> names;
    try
    {
        // A pipe can be read only once.
        std::error_code error;
        const LayeredFile file = std::filesystem::is_regular_file(path, error)
                                     ? OpenLayers(path, MAX_SITE_BYTES, options)
                                     : LayeredFile();
        for (const FileLayer& layer : file.layers)
        {
            if (!layer.name.empty() && IsOffered(layer, options, forAreas))
            {
                names.push_back(layer.name);
            }
        }
    }
    catch (const InputError&)
    {
        // Its reader will say what is wrong.
    }
    return names;
}

} // namespace ns3::relay
