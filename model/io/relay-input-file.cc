// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-input-file.h"

#include "relay-area-properties.h"
#include "relay-decimal-mark.h"
#include "relay-gis-file.h"
#include "relay-json-lists.h"
#include "relay-node-list.h"
#include "relay-projection.h"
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

/// @return the lists of a JSON text, unless it is GeoJSON
std::optional<std::vector<FileLayer>>
FindLists(std::string_view text, const std::string& path)
{
    const auto has = [text](std::string_view word) { return text.find(word) != std::string::npos; };
    // A record may have a geometry among its values, and ArcGIS has `features` with `attributes`.
    const bool isArray = Trim(text).front() == '[';
    if (!isArray &&
        (has("\"FeatureCollection\"") || (has("\"features\"") && !has("\"attributes\""))))
    {
        return std::nullopt;
    }
    if (!isArray && has("\"type\""))
    {
        try
        {
            ParseGeoJson(text, path);
            return std::nullopt;
        }
        catch (const ReadError& error)
        {
            if (error.GetCause() != ReadCause::NOT_GEOJSON)
            {
                throw;
            }
        }
    }
    if (const size_t at = text.find("\"wkid\""); at != std::string::npos)
    {
        const std::string_view rest = text.substr(at + 6, 20);
        ClassifySystem(std::string(Trim(rest.substr(1, rest.find_first_of(",}") - 1))), path);
    }
    auto lists = FindJsonLists(text, path);
    return lists.empty() ? std::nullopt : std::optional(std::move(lists));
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
OpenLayers(const std::string& path, size_t maxBytes, const ReadOptions& options, bool inDegrees)
{
    std::string bytes = ReadBytes(path, [=](std::string_view start) {
        return IsGisFile(start) ? MAX_GIS_BYTES : maxBytes;
    });
    if (IsGisFile(bytes))
    {
        return ConvertGisFile(std::move(bytes), {path, options, inDegrees});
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
    LayeredFile file{"", "layer", text.encoding};
    const bool isJson = LooksLikeJson(text.content);
    if (auto lists = isJson ? FindLists(text.content, path) : std::nullopt)
    {
        return {"JSON", "list", text.encoding, std::move(*lists)};
    }
    file.layers.push_back(
        {"", {path, std::make_shared<const std::string>(std::move(text.content))}, !isJson});
    return file;
}

/// @return the features of some layers together
FeatureCollection
ParseLayers(const std::vector<const FileLayer*>& layers, const LayeredFile& file, size_t scale)
{
    const FileLayer& first = *layers.front();
    if (file.form.empty())
    {
        return ParseGeoJson(*first.text.content, first.text.path, scale);
    }
    FeatureCollection all{{}, first.kind, first.system, file.isOwnFormat, true};
    for (const FileLayer* layer : layers)
    {
        if (layer->kind != first.kind ||
            (first.kind != SystemKind::DEGREES && layer->system != first.system))
        {
            throw InputError(first.text.path + ": " + Quote(first.name) + " and " +
                             Quote(layer->name) +
                             " cannot be brought to one reference system; name one with "
                             "ReadOptions::layer=NAME");
        }
        // GDAL's own limits have been met, so those of GeoJSON need only keep out of the way.
        constexpr size_t roomy = 8;
        for (Feature& feature :
             ParseGeoJson(*layer->text.content, layer->text.path, roomy).features)
        {
            feature.line = feature.number = all.features.size() + 1;
            all.features.push_back(std::move(feature));
        }
    }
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

/// In a sheet or in JSON, `1.234` is a number as the program stored it, whatever was typed beside
/// it.
TableText
PinDecimals(TableText text)
{
    std::string pinned;
    bool hasCommas = false;
    for (const std::string_view line : SplitText(*text.content, '\n'))
    {
        for (const std::string_view cell : SplitText(line, '\t'))
        {
            hasCommas |= cell.find(',') != std::string::npos && IsPlainNumber(std::string(cell));
            const bool looksGrouped =
                cell.size() > 4 && cell[cell.size() - 4] == '.' && ToNumber(cell);
            pinned.append(cell).append(looksGrouped ? "0\t" : "\t");
        }
        pinned.back() = '\n';
    }
    if (hasCommas)
    {
        text.content = std::make_shared<const std::string>(std::move(pinned));
    }
    return text;
}

Table
ReadLayerTable(const FileLayer& layer, const LayeredFile& file, const ReadOptions& options)
{
    return ReadTypedTable(file.form.empty() ? layer.text : PinDecimals(layer.text), options);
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
            if (!angle && (inDegrees || !ToNumber(cell) || !column.unit.empty()))
            {
                throw InputError("an area needs plain numbers in the site's own unit, and " +
                                 Quote(column.heading) + " has " + Quote(cell));
            }
            return angle ? angle->degrees : *ToNumber(cell);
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
        if (feature.number > MAX_FEATURES)
        {
            throw InputError("the file has more than the limit of " +
                             CountOf(MAX_FEATURES, "feature"));
        }
        collection.features.push_back(std::move(feature));
    });
    return collection;
}

/// Areas are in the site's coordinates, which settles any doubt of a table's.
FeatureCollection
ReadAreaFeatures(const std::vector<const FileLayer*>& layers,
                 const LayeredFile& file,
                 bool inDegrees)
{
    if (!layers.front()->isTable)
    {
        return ParseLayers(layers, file, 1);
    }
    ReadOptions options;
    try
    {
        return ReadShapes(ReadLayerTable(*layers.front(), file, options));
    }
    catch (const InputError&)
    {
        options.units = inDegrees ? "deg" : "m";
    }
    try
    {
        return ReadShapes(ReadLayerTable(*layers.front(), file, options));
    }
    catch (const InputError& error)
    {
        // The options of a site's file do not reach those of its areas.
        const std::string message = error.what();
        throw InputError(message.substr(0, message.rfind(';', message.find("ReadOptions::"))) +
                         "; areas are polygons in GeoJSON or a GIS's format, or a table with a "
                         "column of WKT or with positions and a radius");
    }
}

bool
IsOffered(const FileLayer& layer,
          const LayeredFile& file,
          const ReadOptions& options,
          bool forAreas)
{
    try
    {
        if (!forAreas)
        {
            return layer.isTable ? !ReadLayerTable(layer, file, options).header.empty()
                                 : layer.points > 0;
        }
        const auto isArea = [](const Feature& feature) {
            return !feature.polygons.empty() || (!feature.points.empty() && ReadRadius(feature, 1));
        };
        const auto features = ReadAreaFeatures({&layer}, file, true).features;
        return std::any_of(features.begin(), features.end(), isArea);
    }
    catch (const InputError& error)
    {
        // A sheet that only needs a question answered may well be the one that is meant.
        return !layer.isTable
                   ? layer.polygons > 0
                   : !forAreas && ContainsAny(error.what(),
                                              {"has both coordinates", "are both", "both hold"});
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
    std::set<std::string> systems;
    for (const FileLayer* layer : choice.layers)
    {
        systems.insert(layer->system.empty() ? "" : ", " + layer->system);
    }
    return (file.form.empty() ? plainForm : choice.description) +
           (file.encoding.empty() ? "" : ", " + file.encoding) + boost::join(systems, "");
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
        file = OpenLayers(path, maxBytes, options, inDegrees);
    }
    catch (const ReadError& error)
    {
        throw error.GetCause() == ReadCause::ENCODING
            ? Ask(error.what(), "or name its encoding with ReadOptions::encoding")
            : error;
    }
    const LayerChoice choice =
        ChooseLayers(file, path, options.layer, "points", [&](const FileLayer& layer) {
            return IsOffered(layer, file, options, false);
        });
    const FileLayer& first = *choice.layers.front();
    PointInput input{{}, options};
    Table& table = input.table;
    if (first.isTable)
    {
        table = ReadLayerTable(first, file, options);
        if (table.wktColumn)
        {
            SkipShapes(table);
        }
    }
    else
    {
        // A deployment has up to three features for each relay, and only its size should limit it.
        FeatureCollection features =
            ParseLayers(choice.layers, file, maxBytes > MAX_SITE_BYTES ? 32 : 1);
        std::vector<std::string> remarks;
        if (!file.form.empty())
        {
            DropIdleHeights(features, file.noun == "folder", remarks);
        }
        if (first.kind != SystemKind::UNSTATED)
        {
            input.options.units = inDegrees ? "auto" : "m";
        }
        const std::string system = file.form.empty() && !features.systemName.empty()
                                       ? " in " + Quote(features.systemName)
                                       : "";
        table = MakeFeatureTable(std::move(features), path, input.options);
        table.form = "GeoJSON" + system;
        table.remarks.insert(table.remarks.end(), remarks.begin(), remarks.end());
    }
    if (const auto z = table.columns.fields.find(Field::Z);
        first.isInFeet && z != table.columns.fields.end() && z->second.unit.empty() &&
        options.heightUnit == "auto")
    {
        throw InputError(path +
                         ": its x and y are not metres, and it does not state the unit of its "
                         "heights; say ReadOptions::heightUnit=ft or ReadOptions::heightUnit=m");
    }
    table.form = DescribeForm(file,
                              choice,
                              table.form,
                              options.encoding == "auto" ? "say ReadOptions::encoding" : "",
                              table.remarks);
    return input;
}

AreaInput
OpenAreas(const std::string& path, const ReadOptions& options, bool inDegrees)
{
    ReadOptions own;
    own.crs = options.crs;
    const LayeredFile file = OpenLayers(path, MAX_SITE_BYTES, own, inDegrees);
    const LayerChoice choice =
        ChooseLayers(file, path, options.layer, "areas", [&](const FileLayer& layer) {
            return IsOffered(layer, file, own, true);
        });
    const FileLayer& first = *choice.layers.front();
    AreaInput input{ReadAreaFeatures(choice.layers, file, inDegrees),
                    "",
                    {},
                    first.kind != SystemKind::UNSTATED};
    input.form = DescribeForm(file,
                              choice,
                              first.isTable ? "a table" : "GeoJSON",
                              "save it as UTF-8",
                              input.remarks);
    return input;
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
                                     ? OpenLayers(path, MAX_SITE_BYTES, options, true)
                                     : LayeredFile();
        for (const FileLayer& layer : file.layers)
        {
            if (!layer.name.empty() && IsOffered(layer, file, options, forAreas))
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
