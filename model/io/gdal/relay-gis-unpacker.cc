// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-archive.h"
#include "relay-gdal.h"
#include "relay-gis-file.h"
#include "relay-ogr-layers.h"
#include "relay-text.h"
#include "relay-words.h"
#include "relay-xml-guard.h"

#include <boost/algorithm/string.hpp>
#include <cpl_conv.h>
#include <cpl_string.h>
#include <filesystem>
#include <map>
#include <set>

// The way from the confined process to this one. The library finds these by their names.
namespace ns3
{

inline void
to_json(relay::Json& packed, const Vector& at)
{
    packed = {at.x, at.y, at.z};
}

inline void
from_json(const relay::Json& packed, Vector& at)
{
    at = {packed[0], packed[1], packed[2]};
}

} // namespace ns3

namespace ns3::relay
{

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Line, number, cells)

// Features are many, so they go without keys.
inline void
to_json(Json& packed, const Feature& one)
{
    packed = Json::array({one.properties, one.points, one.polygons, one.lines});
}

inline void
from_json(const Json& packed, Feature& one)
{
    std::tie(one.properties, one.points, one.polygons, one.lines) =
        packed.get<std::tuple<decltype(one.properties),
                              Feature::Ring,
                              decltype(one.polygons),
                              decltype(one.lines)>>();
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FileLayer, name, rows, features, system, encoding, isAside)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LayeredFile, form, noun, layers, passedOver)

namespace
{

namespace fs = std::filesystem;

/// The contents of the files that belong to one, by suffix.
using Parts = std::map<std::string, std::string>;

std::string
GetSuffix(const std::string& path)
{
    return ToLower(fs::path(path).extension().string());
}

/// Finds the parts of a file, checks each, and shows GDAL only those.
class Unpacker
{
  public:
    Unpacker(const std::string& path, const std::string& encoding)
        : m_path(path),
          m_encoding(encoding),
          m_archive(path, MAX_GIS_BYTES)
    {
    }

    void Unpack(std::string bytes)
    {
        m_file.form = FindGisForm(bytes);
        if (m_file.form == "archive")
        {
            return AddArchive(std::move(bytes));
        }
        m_archive.Count(bytes.size());
        Parts sidecars;
        for (const std::string& path : ListSidecars(m_path))
        {
            sidecars[GetSuffix(path)] =
                ReadBytes(path, [](std::string_view) { return MAX_GIS_BYTES; });
            m_archive.Count(sidecars[GetSuffix(path)].size());
        }
        Add(std::move(bytes), m_path, sidecars);
    }

    LayeredFile Read()
    {
        for (const OgrSource& source : m_sources)
        {
            AddOgrLayers(source, m_path, m_file);
        }
        return std::move(m_file);
    }

  private:
    /// @param name its path, or its name in the archive
    void Add(std::string bytes, const std::string& name, const Parts& sidecars)
    {
        const std::string form = FindGisForm(bytes);
        const std::string where = name == m_path ? name : m_path + ": " + Quote(name);
        OgrSource source{"", form, fs::path(name).stem().string(), 0};
        if (form == "KML" || form == "GPX")
        {
            GuardedXml xml = GuardXml(std::move(bytes), where, m_encoding, MAX_FEATURES);
            m_file.passedOver.insert(m_file.passedOver.end(),
                                     xml.passedOver.begin(),
                                     xml.passedOver.end());
            m_file.noun = form == "KML" ? "folder" : "layer";
            source.placemarks = xml.features;
            bytes = form == "GPX" ? KeepGpxTexts(xml.text) : std::move(xml.text);
        }
        if (form == "shapefile" && sidecars.count(".shx") == 0)
        {
            throw InputError(where + ": a shapefile needs its .shx beside it, and should have its "
                                     ".dbf and .prj; copy them all");
        }
        if (sidecars.count(".dbf") > 0)
        {
            CheckRecords(sidecars, where);
        }
        else if (form == "shapefile")
        {
            m_file.passedOver.emplace_back("its attributes, since it has no .dbf");
        }
        const std::string stem = std::to_string(++m_shown) + "/" + GIVEN_STEM;
        for (const auto& [suffix, content] : sidecars)
        {
            Show(content, stem + suffix);
        }
        const std::string suffix = form == "shapefile"    ? ".shp"
                                   : form == "GeoPackage" ? ".gpkg"
                                                          : "." + ToLower(form);
        Show(std::move(bytes), stem + suffix);
        source.memoryPath = SHOWN + stem + suffix;
        m_sources.insert(m_sources.end(), form != "KML" || source.placemarks > 0 ? 1 : 0, source);
    }

    /// GDAL passes over a .dbf that it cannot open, and over the shapes that one lacks.
    static void CheckRecords(const Parts& sidecars, const std::string& where)
    {
        const std::string& table = sidecars.at(".dbf");
        size_t records = 0;
        for (size_t i = 7; i >= 4 && table.size() > 32; --i)
        {
            records = records << 8 | static_cast<uint8_t>(table[i]);
        }
        if (table.size() <= 32 || 100 + 8 * records != sidecars.at(".shx").size())
        {
            throw InputError(where +
                             ": its .dbf and .shx do not count the same features, so one is "
                             "damaged or belongs to another shapefile; copy or export it again");
        }
    }

    /// GDAL gets a new archive, of only the parts that have been checked.
    void AddWorkbook(const std::vector<std::string>& names)
    {
        m_file.noun = "sheet";
        const std::string path = std::string("/vsimem/") + GIVEN_STEM + "." + ToLower(m_file.form);
        // In the order of their names, the texts come before the sheets.
        SharedTexts shared;
        void* archive = CPLCreateZip(path.c_str(), nullptr);
        for (const std::string& name : names)
        {
            if ((boost::iends_with(name, ".xml") || boost::iends_with(name, ".rels") ||
                 name == "mimetype") &&
                !StartsWithAny(name, {"customXml", "docProps", "Configurations"}))
            {
                const std::string given = m_archive.Read(name);
                const auto plain = name == "mimetype"
                                       ? std::nullopt
                                       : GuardSheetXml(given, m_path + ": " + Quote(name), shared);
                m_archive.Count(std::exchange(shared.copied, 0));
                const std::string& text = plain ? *plain : given;
                CPLCreateFileInZip(archive,
                                   name.c_str(),
                                   CPLStringList().SetNameValue("COMPRESSED", "NO").List());
                CPLWriteFileInZip(archive, text.data(), text.size());
                CPLCloseFileInZip(archive);
            }
        }
        CPLCloseZip(archive);
        m_sources.push_back({path, m_file.form, "", 0});
    }

    void AddArchive(std::string bytes)
    {
        const auto names =
            m_archive.Open(Show(std::move(bytes), "given.zip"), SHOWN + std::string("given.zip"));
        std::set<std::string> others(names.begin(), names.end());
        if (others.count("xl/workbook.xml") > 0 ||
            others.count("content.xml") + others.count("mimetype") == 2)
        {
            m_file.form = others.count("content.xml") > 0 ? "ODS" : "XLSX";
            return AddWorkbook(names);
        }
        for (const std::string& name : names)
        {
            if (IsAmong(GetSuffix(name), {".kml", ".gpx", ".shp", ".gpkg"}))
            {
                AddMember(name, others);
            }
        }
        if (m_shown == 0)
        {
            throw InputError(m_path +
                             ": this archive is no workbook, and has no KML, GPX, shapefile or "
                             "GeoPackage, but " +
                             QuoteFirstFew(names) + "; unpack it, or save the table as CSV");
        }
        if (!others.empty())
        {
            m_file.passedOver.push_back("the archive's " +
                                        QuoteFirstFew({others.begin(), others.end()}));
        }
    }

    /// @param [in,out] others the members that have not been read
    void AddMember(const std::string& name, std::set<std::string>& others)
    {
        std::string bytes = m_archive.Read(name);
        const std::string form = FindGisForm(bytes);
        if (form.empty() || form == "archive")
        {
            RefuseDamaged(m_path, "archive's " + Quote(name));
        }
        others.erase(name);
        Parts sidecars;
        const std::string stem = fs::path(name).replace_extension().string();
        for (const std::string suffix : SIDECARS)
        {
            for (const std::string& sidecar : {stem + suffix, stem + boost::to_upper_copy(suffix)})
            {
                if (form == "shapefile" && others.erase(sidecar) > 0)
                {
                    sidecars[suffix] = m_archive.Read(sidecar);
                }
            }
        }
        m_file.form = form == "KML" ? "KMZ" : "zipped " + form;
        Add(std::move(bytes), name, sidecars);
    }

    const std::string& m_path;
    const std::string& m_encoding;
    Archive m_archive;
    LayeredFile m_file;
    std::vector<OgrSource> m_sources;
    size_t m_shown{0}; //!< Sources, with those that are empty
};

} // namespace

LayeredFile
ReadGisFile(std::string bytes, const std::string& path, const std::string& encoding)
{
    Unpacker unpacker(path, encoding);
    const Json packed = RunConfined(
        path + ": this " + FindGisForm(bytes),
        [&] { unpacker.Unpack(std::move(bytes)); },
        [&] { return Json(unpacker.Read()); });
    return packed.get<LayeredFile>();
}

} // namespace ns3::relay
