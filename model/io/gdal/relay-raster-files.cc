// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-archive.h"
#include "relay-gdal.h"
#include "relay-heading.h"
#include "relay-text.h"
#include "relay-words.h"

#include <algorithm>
#include <cpl_minixml.h>
#include <cpl_string.h>
#include <filesystem>
#include <gdal.h>

namespace ns3::relay
{

namespace
{

namespace fs = std::filesystem;

constexpr size_t MAX_UNPACKED = size_t{1} << 30;
const std::string FOLDER = "raster/";

/// @return whether it holds another file's position, header, mask or further cells
bool
IsSidecar(const fs::path& name)
{
    const std::string suffix = ToLower(name.extension().string());
    return IsListed(
        suffix,
        ".prj .hdr .xml .msk .tfw .tifw .wld .blw .pgw .j2w .ige .sgrd .rdc .ref .gri .rsc");
}

/// @param name the file's, without any `.gz`
void
ShowSidecars(const fs::path& path, const fs::path& name)
{
    // ArcInfo's grid is a folder of such files, and ER Mapper's cells have no suffix.
    const std::string suffix = ToLower(name.extension().string());
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), error))
    {
        const fs::path other = entry.path().filename();
        const bool isOwn =
            other.stem() == name.stem() || StartsWithAny(other.string(), {name.string() + "."});
        if (suffix == ".adf"
                ? other.extension() == name.extension()
                : isOwn && (IsSidecar(other) || (suffix == ".ers" && other == name.stem())))
        {
            ShowFile(entry.path(), FOLDER + other.string());
        }
    }
}

/// GDAL passes over a system in an `.aux.xml` that it cannot read, and the raster would then be
/// taken for the site's.
void
CheckStatedSystem(const std::string& shown, const std::string& path)
{
    const std::shared_ptr<CPLXMLNode> tree(CPLParseXMLFile((shown + ".aux.xml").c_str()),
                                           CPLDestroyXMLNode);
    const char* text = tree ? CPLGetXMLValue(tree.get(), "=PAMDataset.SRS", "") : "";
    const Handle system(OSRNewSpatialReference(nullptr), OSRRelease);
    if (!Trim(text).empty() && OSRSetFromUserInput(system.get(), text) != OGRERR_NONE)
    {
        throw InputError(path + ": the reference system in its .aux.xml is damaged or refers to "
                                "another file, which is never opened; correct or remove it");
    }
    CopySystem(system.get(), path);
}

} // namespace

std::vector<std::string>
ShowRasters(const std::string& path)
{
    const fs::path given = fs::is_directory(path) ? fs::path(path) / "hdr.adf" : fs::path(path);
    fs::path name = given.filename();
    std::string_view bytes = ShowFile(given, FOLDER + name.string());
    Archive archive(path, MAX_UNPACKED);

    if (StartsWithAny(bytes, {"\x1F\x8B\x08"}))
    {
        bytes = Show(archive.Gunzip(SHOWN + FOLDER + name.string()), FOLDER + name.stem().string());
        name = name.stem();
    }
    if (!StartsWithAny(bytes, {"PK\x03\x04"}) &&
        (bytes.size() < 512 || bytes.substr(257, 5) != "ustar"))
    {
        ShowSidecars(given, name);
        return {name};
    }
    std::vector<std::pair<size_t, std::string>> members;
    for (const std::string& member : archive.Open(bytes, SHOWN + FOLDER + name.string()))
    {
        std::string content = archive.Read(member);
        const std::string within = name.string() + ".d/" + member;
        if (!IsSidecar(member) &&
            !IsAmong(ToLower(fs::path(member).extension().string()), {".ovr", ".rrd", ".aux"}))
        {
            members.emplace_back(content.size(), within);
        }
        Show(std::move(content), FOLDER + within);
    }
    std::stable_sort(members.begin(), members.end(), [](const auto& a, const auto& b) {
        return a.first > b.first;
    });
    std::vector<std::string> names(members.size());
    std::transform(members.begin(), members.end(), names.begin(), [](const auto& member) {
        return member.second;
    });
    return names;
}

Handle
OpenShownRaster(const std::string& name, const std::string& path)
{
    const std::string shown = SHOWN + FOLDER + name;
    CheckStatedSystem(shown, path);
    // A file that says what it is must not be taken for raw cells, for lying beside another's
    // header.
    const std::array<const char*, 2> alone{CPLGetFilename(shown.c_str()), nullptr};
    GDALDriverH driver = GDALIdentifyDriverEx(shown.c_str(), GDAL_OF_RASTER, nullptr, alone.data());
    const std::array<const char*, 2> only{driver ? GDALGetDriverShortName(driver) : nullptr,
                                          nullptr};
    const auto open = [&](const char* source) {
        return Handle(GDALOpenEx(source,
                                 GDAL_OF_RASTER | GDAL_OF_READONLY,
                                 driver ? only.data() : nullptr,
                                 nullptr,
                                 nullptr),
                      GDALClose);
    };
    Handle dataset = open(shown.c_str());
    // Of several variables, as NetCDF has them, the first that is named as heights are.
    char** parts = dataset && GDALGetRasterCount(dataset.get()) == 0
                       ? GDALGetMetadata(dataset.get(), "SUBDATASETS")
                       : nullptr;
    for (int i = 1;
         const char* part =
             CSLFetchNameValue(parts, ("SUBDATASET_" + std::to_string(i) + "_NAME").c_str());
         ++i)
    {
        const std::string_view variable = part;
        if (ParseHeading(variable.substr(variable.find_last_of(":/") + 1),
                         Field::Z,
                         Field::ELEVATION)
                .isSure)
        {
            return open(part);
        }
    }
    return dataset && GDALGetRasterCount(dataset.get()) > 0 ? dataset : nullptr;
}

} // namespace ns3::relay
