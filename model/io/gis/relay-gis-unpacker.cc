// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-gis-unpacker.h"

#include "relay-gdal.h"
#include "relay-ogr-layers.h"
#include "relay-text.h"
#include "relay-words.h"
#include "relay-xml-guard.h"

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#ifdef RELAY_HAS_GDAL
#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#endif

namespace ns3::relay
{

std::string
FindGisForm(std::string_view start)
{
    using namespace std::string_view_literals;
    const std::string root = FindXmlRoot(start);
    return StartsWithAny(start, {"PK\x03\x04"})            ? "archive"
           : StartsWithAny(start, {"SQLite format 3\0"sv}) ? "GeoPackage"
           : StartsWithAny(start, {"\0\0\x27\x0A\0\0"sv})  ? "shapefile"
           : root == "kml"                                 ? "KML"
           : root == "gpx"                                 ? "GPX"
                                                           : "";
}

#ifdef RELAY_HAS_GDAL

namespace
{

namespace fs = std::filesystem;

constexpr size_t MAX_MEMBERS = 10000; //!< Files in an archive

/// The contents of a file and of those that belong to it, by suffix.
using Parts = std::map<std::string, std::string>;

std::string
GetSuffix(const std::string& path)
{
    return ToLower(fs::path(path).extension().string());
}

class Unpacker
{
  public:
    explicit Unpacker(const GisRequest& request)
        : m_request(request)
    {
    }

    LayeredFile Unpack(std::string bytes, const std::string& form)
    {
        m_file.form = form;
        if (form == "archive")
        {
            AddArchive(bytes);
        }
        else
        {
            m_unpacked = bytes.size();
            Parts sidecars;
            for (const std::string& path : ListSidecars(m_request.path))
            {
                sidecars[GetSuffix(path)] =
                    ReadBytes(path, [](std::string_view) { return MAX_GIS_BYTES; });
                Count(sidecars[GetSuffix(path)].size());
            }
            Add(std::move(bytes), form, m_request.path, sidecars);
        }
        return std::move(m_file);
    }

  private:
    void Count(size_t bytes)
    {
        if (bytes > MAX_GIS_BYTES || (m_unpacked += bytes) > MAX_GIS_BYTES)
        {
            throw InputError(m_request.path + ": unpacked, it is larger than the limit of " +
                             std::to_string(MAX_GIS_BYTES >> 20) + " MiB");
        }
    }

    /// @return where GDAL finds the bytes
    std::string Show(std::string_view bytes, const std::string& suffix) const
    {
        std::string path = "/vsimem/relay-" + std::to_string(m_sources) + "/" + GIVEN_STEM + suffix;
        auto* copy = static_cast<GByte*>(CPLMalloc(bytes.size() + 1));
        std::copy(bytes.begin(), bytes.end(), copy);
        VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), copy, bytes.size(), TRUE));
        return path;
    }

    /// @param name its path, or its name in the archive
    void Add(std::string bytes,
             const std::string& form,
             const std::string& name,
             const Parts& sidecars)
    {
        ++m_sources;
        const std::string where =
            name == m_request.path ? name : m_request.path + ": " + Quote(name);
        OgrSource source{"", form, fs::path(name).stem().string(), 0};
        if (form == "KML" || form == "GPX")
        {
            GuardedXml xml =
                GuardXml(std::move(bytes), where, m_request.options.encoding, MAX_FEATURES);
            m_file.passedOver.insert(m_file.passedOver.end(),
                                     xml.passedOver.begin(),
                                     xml.passedOver.end());
            m_file.noun = form == "KML" ? "folder" : "layer";
            source.placemarks = xml.features;
            bytes = std::move(xml.text);
            if (form == "KML" && xml.features == 0)
            {
                return;
            }
        }
        if (form == "shapefile" && sidecars.count(".shx") == 0)
        {
            throw InputError(where + ": a shapefile needs its .shx beside it, and should have its "
                                     ".dbf and .prj; copy them all");
        }
        if (form == "shapefile" && sidecars.count(".dbf") == 0)
        {
            m_file.passedOver.emplace_back("its attributes, since it has no .dbf");
        }
        if (form == "shapefile" && sidecars.count(".dbf") > 0)
        {
            CheckRecords(sidecars, where);
        }
        for (const auto& [suffix, content] : sidecars)
        {
            Show(content, suffix);
        }
        source.memoryPath = Show(bytes,
                                 form == "shapefile"    ? ".shp"
                                 : form == "GeoPackage" ? ".gpkg"
                                                        : "." + ToLower(form));
        std::string().swap(bytes);
        AddOgrLayers(source, m_request, m_file);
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

    /// An archive may lie about a size, so no more is unpacked than it declares.
    std::string ReadMember(const std::string& name)
    {
        const std::string path = m_archive + "/" + name;
        VSIStatBufL status{};
        const std::shared_ptr<VSILFILE> file(
            VSIStatL(path.c_str(), &status) == 0 ? VSIFOpenL(path.c_str(), "rb") : nullptr,
            [](VSILFILE* open) { open ? VSIFCloseL(open) : 0; });
        Count(status.st_size);
        const QuietGdal gdal;
        std::string bytes(status.st_size + 1, '\0');
        bytes.resize(file ? VSIFReadL(bytes.data(), 1, bytes.size(), file.get()) : 0);
        if (!file || gdal.HasFailed() || bytes.size() != static_cast<size_t>(status.st_size))
        {
            RefuseDamaged(m_request.path, m_file.form);
        }
        return bytes;
    }

    std::vector<std::string> ListMembers(std::string_view bytes) const
    {
        size_t entries = 0;
        for (size_t at = 0; (at = bytes.find("PK\x01\x02", at + 1)) != std::string::npos;)
        {
            if (++entries > MAX_MEMBERS)
            {
                throw InputError(m_request.path + ": the archive has more than the limit of " +
                                 CountOf(MAX_MEMBERS, "file"));
            }
        }
        std::vector<std::string> names;
        char** list = VSIReadDirRecursive(m_archive.c_str());
        for (char** name = list; name && *name; ++name)
        {
            if (!boost::ends_with(*name, "/") && !ContainsAny(*name, {"__MACOSX", "../", "..\\"}))
            {
                names.emplace_back(*name);
            }
        }
        CSLDestroy(list);
        if (names.empty())
        {
            RefuseDamaged(m_request.path, "archive");
        }
        std::sort(names.begin(), names.end());
        return names;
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
            if (boost::iends_with(name, ".xml") || boost::iends_with(name, ".rels") ||
                name == "mimetype")
            {
                const std::string given = ReadMember(name);
                const auto plain =
                    name == "mimetype" || given.empty()
                        ? std::nullopt
                        : GuardSheetXml(given, m_request.path + ": " + Quote(name), shared);
                Count(std::exchange(shared.copied, 0));
                const std::string& text = plain ? *plain : given;
                CPLCreateFileInZip(archive,
                                   name.c_str(),
                                   CPLStringList().SetNameValue("COMPRESSED", "NO").List());
                CPLWriteFileInZip(archive, text.data(), text.size());
                CPLCloseFileInZip(archive);
            }
        }
        CPLCloseZip(archive);
        AddOgrLayers({path, m_file.form, "", 0}, m_request, m_file);
    }

    void AddArchive(std::string_view bytes)
    {
        m_archive = "/vsizip/" + Show(bytes, ".zip");
        const auto names = ListMembers(bytes);
        const auto has = [&names](const std::string& name) {
            return std::binary_search(names.begin(), names.end(), name);
        };
        if (has("xl/workbook.xml") || (has("content.xml") && has("mimetype")))
        {
            m_file.form = has("content.xml") ? "ODS" : "XLSX";
            AddWorkbook(names);
            return;
        }
        std::set<std::string> others(names.begin(), names.end());
        for (const std::string& name : names)
        {
            if (IsAmong(GetSuffix(name), {".kml", ".gpx", ".shp", ".gpkg"}))
            {
                AddMember(name, others);
            }
        }
        if (m_sources == 0)
        {
            throw InputError(m_request.path +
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
        std::string bytes = ReadMember(name);
        const std::string form = FindGisForm(bytes);
        if (form.empty() || form == "archive")
        {
            RefuseDamaged(m_request.path, "archive's " + Quote(name));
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
                    sidecars[suffix] = ReadMember(sidecar);
                }
            }
        }
        m_file.form = form == "KML" ? "KMZ" : "zipped " + form;
        Add(std::move(bytes), form, name, sidecars);
    }

    const GisRequest& m_request;
    LayeredFile m_file;
    std::string m_archive; //!< GDAL's path into it
    size_t m_unpacked{0};  //!< Bytes
    size_t m_sources{0};   //!< Those that GDAL has been shown
};

} // namespace

LayeredFile
UnpackGisFile(std::string bytes, const std::string& form, const GisRequest& request)
{
    const QuietGdal gdal;
    return Unpacker(request).Unpack(std::move(bytes), form);
}

#endif // RELAY_HAS_GDAL

} // namespace ns3::relay
