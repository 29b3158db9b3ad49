// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ogr-layers.h"

#include "relay-archive.h"
#include "relay-gdal.h"
#include "relay-text.h"
#include "relay-words.h"
#include "relay-xml-guard.h"

#include "ns3/relay-quantity.h"

#include <cmath>
#include <cpl_conv.h>
#include <gdal.h>
#include <map>
#include <ogr_api.h>

namespace ns3::relay
{

namespace
{

/// The fields that GDAL makes of KML's own elements get this prefix, and so collide with no data.
constexpr std::string_view KML_FIELD = "kml:";

/// Of Unicode's private use. Before a text, it keeps GDAL from taking that for a number.
constexpr std::string_view TEXT_MARK = "\uE000";

void
SetUp()
{
    for (const auto& [key, value] : {std::pair("OGR_XLSX_HEADERS", "DISABLE"),
                                     {"OGR_XLSX_FIELD_TYPES", "STRING"},
                                     {"OGR_ODS_HEADERS", "DISABLE"},
                                     {"OGR_ODS_FIELD_TYPES", "STRING"},
                                     {"GPX_USE_EXTENSIONS", "TRUE"},
                                     {"LIBKML_LAUNDER_FIELD_NAMES", "NO"},
                                     {"LIBKML_EXTERNAL_STYLE", "NO"},
                                     {"LIBKML_RESOLVE_STYLE", "NO"},
                                     // Its virtual tables would read any file that they name.
                                     {"SPATIALITE_LOAD", "NO"},
                                     {"OGR_SQLITE_LOAD_EXTENSIONS", ""}})
    {
        CPLSetConfigOption(key, value);
    }
    for (const std::string_view field :
         SplitText("NAME DESCRIPTION TIMESTAMP BEGIN END ALTITUDEMODE TESSELLATE EXTRUDE "
                   "VISIBILITY DRAWORDER ICON SNIPPET ID",
                   ' '))
    {
        CPLSetConfigOption(("LIBKML_" + std::string(field) + "_FIELD").c_str(),
                           (std::string(KML_FIELD) + ToLower(field)).c_str());
    }
}

/// A placemark's third number is an elevation, a mast or nothing, as its altitudeMode says.
void
SettleKml(OGRGeometryH geometry, std::map<std::string, std::string>& values)
{
    const std::string mode = values["kml:altitudemode"];
    if (geometry && wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPoint &&
        !OGR_G_IsEmpty(geometry))
    {
        const double height = OGR_G_GetZ(geometry, 0);
        const bool isRelative = StartsWithAny(mode, {"relative"});
        if (isRelative && height > 0)
        {
            values.emplace("antennaHeight", FormatExact(height));
        }
        if (isRelative || (height == 0 && mode != "absolute") || values.count("formatVersion") > 0)
        {
            OGR_G_FlattenTo2D(geometry);
        }
    }
    if (auto name = values.extract("kml:name"))
    {
        values["name"] = name.mapped();
        // A column of the data that would rival it stays within reach of ReadOptions::sink.
        if (auto rival = values.extract("Name"))
        {
            values["data name"] = rival.mapped();
        }
    }
    values.erase(values.lower_bound(std::string(KML_FIELD)), values.lower_bound("kml;"));
}

Row
ReadCells(OGRFeatureH feature)
{
    Row cells(OGR_F_GetFieldCount(feature));
    for (size_t i = 0; i < cells.size(); ++i)
    {
        const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, i));
        if (OGR_F_IsFieldSetAndNotNull(feature, i) && type != OFTBinary)
        {
            cells[i] = type == OFTReal ? FormatExact(OGR_F_GetFieldAsDouble(feature, i))
                                       : OGR_F_GetFieldAsString(feature, i);
            cells[i].erase(0, StartsWithAny(cells[i], {TEXT_MARK}) ? TEXT_MARK.size() : 0);
        }
    }
    return cells;
}

Row
ReadHeadings(OGRLayerH layer, bool isGpx)
{
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    Row headings;
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i)
    {
        std::string& heading =
            headings.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
        // An extension of GPX has its prefix before it.
        heading.erase(0,
                      isGpx && StartsWithAny(heading, {"relay_", "ogr_"}) ? heading.find('_') + 1
                                                                          : 0);
    }
    return headings;
}

Feature::Ring
ReadRing(OGRGeometryH geometry)
{
    Feature::Ring ring;
    for (int i = 0; i < OGR_G_GetPointCount(geometry); ++i)
    {
        const double z = OGR_G_Is3D(geometry) ? OGR_G_GetZ(geometry, i) : NAN;
        ring.emplace_back(OGR_G_GetX(geometry, i),
                          OGR_G_GetY(geometry, i),
                          std::isfinite(z) ? z : NAN);
    }
    return ring;
}

void
AddParts(OGRGeometryH geometry, Feature& feature)
{
    const OGRwkbGeometryType type =
        OGR_G_IsEmpty(geometry) ? wkbNone : wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint)
    {
        feature.points.push_back(ReadRing(geometry).at(0));
    }
    // No reader looks at the course of a line.
    feature.lines.resize(feature.lines.size() + (type == wkbLineString ? 1 : 0));
    auto* rings =
        type == wkbPolygon || type == wkbTriangle ? &feature.polygons.emplace_back() : nullptr;
    for (int i = 0; type != wkbNone && i < OGR_G_GetGeometryCount(geometry); ++i)
    {
        OGRGeometryH part = OGR_G_GetGeometryRef(geometry, i);
        rings ? rings->push_back(ReadRing(part)) : AddParts(part, feature);
    }
}

Feature
ReadFeature(OGRFeatureH given, const Row& headings, bool isKml)
{
    std::map<std::string, std::string> values;
    const Row cells = ReadCells(given);
    for (size_t i = 0; i < headings.size(); ++i)
    {
        if (!cells[i].empty())
        {
            values[headings[i]] = cells[i];
        }
    }
    OGRGeometryH geometry = OGR_F_GetGeometryRef(given);
    if (isKml)
    {
        SettleKml(geometry, values);
    }
    Feature feature;
    feature.properties.assign(values.begin(), values.end());
    if (const Handle linear{geometry ? OGR_G_GetLinearGeometry(geometry, 0, nullptr) : nullptr,
                            OGR_G_DestroyGeometry})
    {
        AddParts(linear.get(), feature);
    }
    return feature;
}

/// @param [in,out] count of the file's features and rows
FileLayer
ReadLayer(OGRLayerH given, const OgrSource& source, const std::string& path, size_t& count)
{
    const std::string name = OGR_L_GetName(given);
    FileLayer layer{name == GIVEN_STEM ? source.name : name};
    layer.isAside = source.form == "GPX" && ContainsAny(name, {"_points"});
    for (const char* key : {"ENCODING_FROM_LDID", "ENCODING_FROM_CPG"})
    {
        const char* encoding =
            source.form == "shapefile" ? GDALGetMetadataItem(given, key, "SHAPEFILE") : nullptr;
        layer.encoding = encoding ? encoding : layer.encoding;
    }
    layer.system = CopySystem(OGR_L_GetSpatialRef(given), path);
    const bool isTable = OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(given)) == 0;
    const bool isSheet = source.form == "XLSX" || source.form == "ODS";
    const Row headings = ReadHeadings(given, source.form == "GPX");
    layer.rows.insert(layer.rows.end(), isTable && !isSheet ? 1 : 0, Line{0, headings});
    while (const Handle feature{OGR_L_GetNextFeature(given), OGR_F_Destroy})
    {
        if (!isTable)
        {
            layer.features.push_back(ReadFeature(feature.get(), headings, source.form == "KML"));
        }
        else if (Row row = ReadCells(feature.get());
                 std::any_of(row.begin(), row.end(), [](const auto& cell) {
                     return !cell.empty();
                 }))
        {
            layer.rows.push_back(
                {isSheet ? static_cast<size_t>(OGR_F_GetFID(feature.get())) : layer.rows.size(),
                 std::move(row)});
        }
        // A day's track has more points than any site, and they are seldom wanted.
        if (layer.isAside && layer.features.size() > MAX_FEATURES / 2)
        {
            return {};
        }
        CheckLimit(layer.isAside ? 0 : count + layer.features.size() + layer.rows.size(),
                   MAX_FEATURES,
                   "feature",
                   path);
    }
    count += layer.isAside ? 0 : layer.features.size() + layer.rows.size();
    return layer;
}

} // namespace

std::string
KeepGpxTexts(std::string_view gpx)
{
    std::string kept;
    for (size_t tag = 0; (tag = gpx.find("<relay:")) != gpx.npos;)
    {
        const size_t end = std::min(gpx.find('>', tag), gpx.size() - 1) + 1;
        kept += gpx.substr(0, end);
        kept += gpx[end - 2] == '/' ? "" : TEXT_MARK;
        gpx.remove_prefix(end);
    }
    return kept.append(gpx);
}

void
AddOgrLayers(const OgrSource& source, const std::string& path, LayeredFile& file)
{
    static const std::map<std::string, const char*> drivers{{"KML", "LIBKML"},
                                                            {"GPX", "GPX"},
                                                            {"shapefile", "ESRI Shapefile"},
                                                            {"GeoPackage", "GPKG"},
                                                            {"XLSX", "XLSX"},
                                                            {"ODS", "ODS"}};
    SetUp();
    const std::array<const char*, 2> only{drivers.at(source.form), nullptr};
    if (!GDALGetDriverByName(only[0]))
    {
        throw InputError(path + ": this system's GDAL has no driver " + only[0] + ", which " +
                         source.form +
                         " needs; install one that has, or save the file as CSV or GeoJSON");
    }
    // A converter of text is a file, which this process cannot open.
    const std::array<const char*, 2> asTheyAre{source.form == "shapefile" ? "ENCODING=" : nullptr,
                                               nullptr};
    const QuietGdal gdal;
    const Handle dataset(GDALOpenEx(source.memoryPath.c_str(),
                                    GDAL_OF_VECTOR | GDAL_OF_READONLY,
                                    only.data(),
                                    asTheyAre.data(),
                                    nullptr),
                         GDALClose);
    const int layers = dataset ? GDALDatasetGetLayerCount(dataset.get()) : 0;
    CheckLimit(file.layers.size() + layers, MAX_LAYERS, file.noun.c_str(), path);
    size_t count = 0;
    for (int i = 0; i < layers; ++i)
    {
        FileLayer layer = ReadLayer(GDALDatasetGetLayer(dataset.get(), i), source, path, count);
        if (layer.IsTable() || !layer.features.empty())
        {
            file.layers.push_back(std::move(layer));
        }
    }
    if (!dataset || gdal.HasFailed() || (source.form == "KML" && count != source.placemarks))
    {
        RefuseDamaged(path, source.form);
    }
}

} // namespace ns3::relay
