// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ogr-layers.h"

#include "relay-gdal.h"
#include "relay-reprojection.h"
#include "relay-text.h"
#include "relay-words.h"
#include "relay-xml-guard.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <map>

#ifdef RELAY_HAS_GDAL
#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_api.h>
#endif

namespace ns3::relay
{

void
RefuseDamaged(const std::string& path, const std::string& form)
{
    throw InputError(path + ": this " + form +
                     " is damaged or cut off, or has a part that cannot be read; copy it again, or "
                     "save it anew from the program that made it");
}

#ifdef RELAY_HAS_GDAL

namespace
{

using Handle = std::shared_ptr<void>;

/// The fields that GDAL makes of KML's own elements get this prefix, and so collide with no data.
constexpr std::string_view KML_FIELD = "kml:";

void
SetUp()
{
    GDALAllRegister();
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
    for (const std::string field : {"NAME",
                                    "DESCRIPTION",
                                    "TIMESTAMP",
                                    "BEGIN",
                                    "END",
                                    "ALTITUDEMODE",
                                    "TESSELLATE",
                                    "EXTRUDE",
                                    "VISIBILITY",
                                    "DRAWORDER",
                                    "ICON",
                                    "SNIPPET",
                                    "ID"})
    {
        CPLSetConfigOption(("LIBKML_" + field + "_FIELD").c_str(),
                           (std::string(KML_FIELD) + ToLower(field)).c_str());
    }
}

/// Turns the layers of one source into text.
class Converter
{
  public:
    Converter(const OgrSource& source, const GisRequest& request, LayeredFile& file)
        : m_source(source),
          m_request(request),
          m_file(file)
    {
        for (const FileLayer& layer : file.layers)
        {
            m_bytes += layer.text.content->size();
        }
    }

    void Convert(OGRLayerH given)
    {
        const std::string name = Decode(OGR_L_GetName(given));
        FileLayer layer{name == GIVEN_STEM ? m_source.name : name, {}};
        layer.isTable = OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(given)) == 0;
        layer.isAside = m_source.form == "GPX" && boost::ends_with(name, "_points");
        layer.isTable ? WriteTable(given, layer) : WriteFeatures(given, layer);
        m_bytes += layer.text.content->size();
        if (!layer.text.content->empty())
        {
            m_file.layers.push_back(std::move(layer));
        }
    }

    size_t GetFeatures() const
    {
        return m_features;
    }

  private:
    template <typename Visit>
    void ForEachFeature(OGRLayerH layer, Visit visit)
    {
        const QuietGdal gdal;
        while (const Handle feature{OGR_L_GetNextFeature(layer), OGR_F_Destroy})
        {
            visit(feature.get());
        }
        if (gdal.HasFailed())
        {
            RefuseDamaged(m_request.path, m_source.form);
        }
    }

    void CheckSize(size_t bytes) const
    {
        if (m_bytes + bytes > MAX_GIS_BYTES)
        {
            throw InputError(m_request.path + ": what it holds is larger than the limit of " +
                             std::to_string(MAX_GIS_BYTES >> 20) + " MiB");
        }
    }

    /// Old shapefiles do not say what their text is in.
    std::string Decode(std::string text) const
    {
        if (m_source.form == "shapefile" &&
            std::any_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; }))
        {
            // The space keeps a value from being taken for the start of a binary file.
            const Text decoded = DecodeText(" " + text, m_request.path, m_request.options.encoding);
            m_file.encoding = decoded.encoding == "UTF-8" ? m_file.encoding : decoded.encoding;
            return decoded.content.substr(1);
        }
        return text;
    }

    std::string GetValue(OGRFeatureH feature, int field) const
    {
        const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
        if (!OGR_F_IsFieldSetAndNotNull(feature, field) || type == OFTBinary)
        {
            return "";
        }
        return type == OFTReal ? FormatExact(OGR_F_GetFieldAsDouble(feature, field))
                               : Decode(OGR_F_GetFieldAsString(feature, field));
    }

    Row GetHeadings(OGRLayerH layer) const
    {
        OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
        Row headings;
        for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i)
        {
            std::string heading = Decode(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
            // An extension of GPX has its prefix before it.
            for (const std::string prefix : {"relay_", "ogr_"})
            {
                heading.erase(
                    0,
                    m_source.form == "GPX" && heading.rfind(prefix, 0) == 0 ? prefix.size() : 0);
            }
            headings.push_back(heading);
        }
        return headings;
    }

    void WriteTable(OGRLayerH given, FileLayer& layer)
    {
        const bool isSheet = m_source.form == "XLSX" || m_source.form == "ODS";
        const Row headings = GetHeadings(given);
        TableWriter writer(!isSheet);
        if (!isSheet)
        {
            writer.AddRow(0, headings);
        }
        size_t line = 0;
        ForEachFeature(given, [&](OGRFeatureH feature) {
            Row row;
            for (size_t i = 0; i < headings.size(); ++i)
            {
                row.push_back(GetValue(feature, i));
            }
            line = isSheet ? OGR_F_GetFID(feature) : line + 1;
            if (std::any_of(row.begin(), row.end(), [](const auto& cell) { return !cell.empty(); }))
            {
                Count();
                writer.AddRow(line, row);
                CheckSize(writer.GetSize());
            }
        });
        layer.text = writer.Finish(m_request.path, "");
    }

    void Count()
    {
        if (++m_features > MAX_FEATURES)
        {
            throw InputError(m_request.path + ": the file has more than the limit of " +
                             std::to_string(MAX_FEATURES) + " features or rows");
        }
    }

    void WriteFeatures(OGRLayerH given, FileLayer& layer)
    {
        const Row headings = GetHeadings(given);
        std::optional<Reprojection> reprojection;
        std::string text;
        size_t count = 0;
        ForEachFeature(given, [&](OGRFeatureH feature) {
            // A day's track has more points than any site, and they are seldom wanted.
            if (layer.isAside && ++count > MAX_FEATURES / 2)
            {
                text.clear();
                return;
            }
            if (!layer.isAside)
            {
                Count();
            }
            if (!reprojection)
            {
                reprojection.emplace(OGR_L_GetSpatialRef(given), m_request, layer);
            }
            std::map<std::string, std::string> values;
            for (size_t i = 0; i < headings.size(); ++i)
            {
                if (std::string value = GetValue(feature, i); !value.empty())
                {
                    values[headings[i]] = std::move(value);
                }
            }
            OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
            if (m_source.form == "KML")
            {
                SettleKml(geometry, values);
            }
            m_file.isOwnFormat |= values.count("formatVersion") > 0;
            // Each has a line of its own, so that a message's line is its number.
            text += (text.empty() ? R"({"features":[)" : ",\n") + std::string(R"({"geometry":)") +
                    FormatGeometry(geometry, *reprojection, layer) + R"(,"properties":{)";
            for (const auto& [name, value] : values)
            {
                text += (text.back() == '{' ? "" : ",") + FormatJsonString(name) + ":" +
                        FormatJsonString(value);
            }
            text += "}}";
            CheckSize(text.size());
        });
        layer.text = {m_request.path,
                      std::make_shared<const std::string>(text.empty() ? text : text + "]}")};
    }

    /// A placemark's third number is an elevation, a mast or nothing, as its altitudeMode says.
    static void SettleKml(OGRGeometryH geometry, std::map<std::string, std::string>& values)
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
            if (isRelative || (height == 0 && mode != "absolute") ||
                values.count("formatVersion") > 0)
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

    std::string FormatGeometry(OGRGeometryH given,
                               const Reprojection& reprojection,
                               FileLayer& layer) const
    {
        if (!given || OGR_G_IsEmpty(given))
        {
            return "null";
        }
        const Handle geometry(OGR_G_GetLinearGeometry(given, 0, nullptr), OGR_G_DestroyGeometry);
        if (!geometry)
        {
            RefuseDamaged(m_request.path, m_source.form);
        }
        reprojection.Apply(geometry.get());
        std::array<bool, 3> has{};
        const std::string text = FormatParts(geometry.get(), has);
        layer.points += has[0] ? 1 : 0;
        layer.lines += has[1] ? 1 : 0;
        layer.polygons += has[2] ? 1 : 0;
        return text;
    }

    /// @param [in,out] has whether there are points, lines and polygons
    static std::string FormatParts(OGRGeometryH geometry, std::array<bool, 3>& has)
    {
        const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
        const auto join = [geometry](auto format) {
            std::string list;
            for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i)
            {
                list += (i > 0 ? "," : "") + format(OGR_G_GetGeometryRef(geometry, i));
            }
            return list;
        };
        if (OGR_G_IsEmpty(geometry))
        {
            return "null";
        }
        if (type == wkbPoint)
        {
            has[0] = true;
            return R"({"type":"Point","coordinates":)" + FormatPositions(geometry) + "}";
        }
        if (type == wkbLineString)
        {
            // No reader looks at the course of a line.
            has[1] = true;
            return R"({"type":"LineString","coordinates":[]})";
        }
        if (type == wkbPolygon || type == wkbTriangle)
        {
            has[2] = true;
            return R"({"type":"Polygon","coordinates":[)" +
                   join([](OGRGeometryH ring) { return "[" + FormatPositions(ring) + "]"; }) + "]}";
        }
        return R"({"type":"GeometryCollection","geometries":[)" +
               join([&has](OGRGeometryH part) { return FormatParts(part, has); }) + "]}";
    }

    static std::string FormatPositions(OGRGeometryH geometry)
    {
        // JSON has no way to write what is not finite, and its reader refuses null.
        const auto format = [](double value) {
            return std::isfinite(value) ? FormatExact(value) : "null";
        };
        const bool hasHeight = OGR_G_Is3D(geometry) && OGR_G_GetPointCount(geometry) == 1 &&
                               std::isfinite(OGR_G_GetZ(geometry, 0));
        std::string text;
        for (int i = 0; i < OGR_G_GetPointCount(geometry); ++i)
        {
            text += (i > 0 ? ",[" : "[") + format(OGR_G_GetX(geometry, i)) + "," +
                    format(OGR_G_GetY(geometry, i)) +
                    (hasHeight ? "," + format(OGR_G_GetZ(geometry, i)) : "") + "]";
        }
        return text;
    }

    const OgrSource& m_source;
    const GisRequest& m_request;
    LayeredFile& m_file;
    size_t m_features{0};
    size_t m_bytes{0};
};

} // namespace

void
AddOgrLayers(const OgrSource& source, const GisRequest& request, LayeredFile& file)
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
        throw InputError(request.path + ": this system's GDAL has no driver " + only[0] +
                         ", which " + source.form +
                         " needs; install one that has, or save the file as CSV or GeoJSON");
    }
    const std::array<const char*, 2> asTheyAre{"ENCODING=", nullptr};
    const bool isEncodingGiven = source.form == "shapefile" && request.options.encoding != "auto";
    const QuietGdal gdal;
    const Handle dataset(GDALOpenEx(source.memoryPath.c_str(),
                                    GDAL_OF_VECTOR | GDAL_OF_READONLY,
                                    only.data(),
                                    isEncodingGiven ? asTheyAre.data() : nullptr,
                                    nullptr),
                         [](void* open) { GDALClose(open); });
    const int layers = dataset ? GDALDatasetGetLayerCount(dataset.get()) : 0;
    if (file.layers.size() + layers > MAX_LAYERS)
    {
        throw InputError(request.path + ": the file has more than the limit of " +
                         CountOf(MAX_LAYERS, file.noun));
    }
    Converter converter(source, request, file);
    for (int i = 0; i < layers; ++i)
    {
        converter.Convert(GDALDatasetGetLayer(dataset.get(), i));
    }
    const bool lacksPlacemarks =
        source.form == "KML" && converter.GetFeatures() != source.placemarks;
    if (!dataset || gdal.HasFailed() || lacksPlacemarks)
    {
        RefuseDamaged(request.path, source.form);
    }
}

#endif // RELAY_HAS_GDAL

} // namespace ns3::relay
