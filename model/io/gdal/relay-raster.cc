// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-raster.h"

#include "relay-gdal.h"
#include "relay-heading.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <cmath>
#include <cpl_conv.h>
#include <filesystem>
#include <gdal.h>
#include <set>
#include <sys/mman.h>

namespace ns3::relay
{

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Raster,
                                   path,
                                   member,
                                   columns,
                                   rows,
                                   forth,
                                   back,
                                   system,
                                   heightUnit)

namespace
{

/// @return metres, or 0
double
FindHeightUnit(GDALRasterBandH band, OGRSpatialReferenceH system)
{
    const std::string unit = ToLower(GDALGetRasterUnitType(band));
    const bool isFoot = ContainsAny(unit, {"foot", "feet"}) || StartsWithAny(unit, {"ft"});
    return FindHeadingLengthUnit(!isFoot                     ? unit
                                 : ContainsAny(unit, {"us"}) ? "ftUS"
                                                             : "ft")
        .value_or(system && OSRIsVertical(system)
                      ? OSRGetTargetLinearUnits(system, "VERT_CS", nullptr)
                      : 0);
}

/// @return the bands that are zero where the first has no data
std::vector<GDALRasterBandH>
ListMasks(GDALDatasetH dataset)
{
    GDALRasterBandH first = GDALGetRasterBand(dataset, 1);
    std::vector<GDALRasterBandH> masks(
        GDALGetMaskFlags(first) & (GMF_ALL_VALID | GMF_NODATA | GMF_ALPHA) ? 0 : 1,
        GDALGetMaskBand(first));
    // GDAL itself heeds an alpha band only beside bytes.
    for (int i = 2; i <= GDALGetRasterCount(dataset); ++i)
    {
        GDALRasterBandH band = GDALGetRasterBand(dataset, i);
        masks.insert(masks.end(),
                     GDALGetRasterColorInterpretation(band) == GCI_AlphaBand ? 1 : 0,
                     band);
    }
    return masks;
}

/// A block is unpacked whole, and real ground packs to no less than a twentieth.
void
CheckBlocks(GDALDatasetH dataset, const std::string& path)
{
    std::error_code error;
    const double most = std::max(
        64.0 * (1 << 20),
        std::filesystem::is_directory(path) ? 0 : 50.0 * std::filesystem::file_size(path, error));
    auto bands = ListMasks(dataset);
    bands.push_back(GDALGetRasterBand(dataset, 1));
    for (GDALRasterBandH band : bands)
    {
        int columns = 0;
        int rows = 0;
        GDALGetBlockSize(band, &columns, &rows);
        if (1.0 * columns * rows * GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band)) *
                GDALGetRasterCount(dataset) >
            most)
        {
            throw InputError(path + ": its cells are packed in blocks of " +
                             std::to_string(columns) + " x " + std::to_string(rows) +
                             ", which take too much memory for so small a file; save it in tiles, "
                             "as with gdal_translate -co TILED=YES");
        }
    }
}

/// @return why a dataset is no elevation model; empty if it is one
std::string
Describe(GDALDatasetH dataset, Raster& raster)
{
    GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
    if (GDALGetRasterDataType(band) == GDT_Byte &&
        (GDALGetRasterCount(dataset) >= 3 ||
         GDALGetRasterColorInterpretation(band) == GCI_PaletteIndex))
    {
        return "this is a picture in colours; give a raster of heights";
    }
    if (GDALGetGeoTransform(dataset, raster.forth.data()) != CE_None ||
        raster.forth == std::array<double, 6>{0, 1, 0, 0, 0, 1} ||
        !GDALInvGeoTransform(raster.forth.data(), raster.back.data()))
    {
        return "it does not say where its cells lie; give a georeferenced raster";
    }
    CheckBlocks(dataset, raster.path);
    raster.columns = GDALGetRasterXSize(dataset);
    raster.rows = GDALGetRasterYSize(dataset);
    raster.system = CopySystem(GDALGetSpatialRef(dataset), raster.path);
    raster.heightUnit = FindHeightUnit(band, GDALGetSpatialRef(dataset));
    return "";
}

std::vector<Raster>
DescribeAll(const std::vector<std::string>& names, const std::string& path)
{
    std::string fault = "this is no whole raster that holds its own heights, such as a GeoTIFF, an "
                        "ASCII grid or an .hgt tile under its own name. Name the tiles of a VRT, "
                        "or convert the file with gdal_translate";
    std::vector<Raster> rasters;
    std::set<std::filesystem::path> taken;
    for (const std::string& name : names)
    {
        // The files of one raster share a stem, or in ArcInfo's format a folder.
        auto whole = std::filesystem::path(name);
        whole = whole.extension() == ".adf" ? whole.parent_path() : whole.replace_extension();
        const Handle dataset = taken.count(whole) > 0 ? nullptr : OpenShownRaster(name, path);
        Raster raster{path, name, 0, 0, {}, {}, {}};
        if (!dataset || !(fault = Describe(dataset.get(), raster)).empty())
        {
            continue;
        }
        for (const Raster& other : rasters)
        {
            if (other.forth == raster.forth)
            {
                throw InputError(path + ": " + Quote(CPLGetFilename(other.member.c_str())) +
                                 " and " + Quote(CPLGetFilename(name.c_str())) +
                                 " cover the same ground; unpack the archive, and name the one "
                                 "that has the heights");
            }
        }
        taken.insert(whole);
        rasters.push_back(raster);
    }
    if (rasters.empty())
    {
        throw InputError(path + ": " + fault);
    }
    return rasters;
}

/// Visit each cell of a window with its index, a block of the file at a time so that each is
/// unpacked once.
template <typename Visit>
void
ForEachCell(GDALRasterBandH band, const Raster& raster, const CellWindow& window, Visit visit)
{
    int width = 0;
    int height = 0;
    GDALGetBlockSize(band, &width, &height);
    const int stride = raster.stride;
    const auto getEnd = [stride](int first, int block, int end) {
        return std::min<int64_t>(end,
                                 ((first * stride / block + int64_t{1}) * block + stride - 1) /
                                     stride);
    };
    std::vector<float> line;
    for (int top = window.row, bottom = 0; top < window.row + window.rows; top = bottom)
    {
        bottom = getEnd(top, height, window.row + window.rows);
        for (int left = window.column, right = 0; left < window.column + window.columns;
             left = right)
        {
            right = getEnd(left, width, window.column + window.columns);
            line.resize((right - left - 1) * stride + 1);
            for (int row = top; row < bottom; ++row)
            {
                if (GDALRasterIO(band,
                                 GF_Read,
                                 left * stride,
                                 row * stride,
                                 line.size(),
                                 1,
                                 line.data(),
                                 line.size(),
                                 1,
                                 GDT_Float32,
                                 0,
                                 0) != CE_None)
                {
                    throw InputError(raster.path + ": its heights cannot be read, so it may be cut "
                                                   "short, or refer to another file");
                }
                const size_t start =
                    static_cast<size_t>(row - window.row) * window.columns + left - window.column;
                for (size_t i = 0; i * stride < line.size(); ++i)
                {
                    visit(start + i, line[i * stride]);
                }
            }
        }
    }
}

void
ReadHeights(const Raster& raster, const CellWindow& window, float* heights)
{
    const Handle dataset = OpenShownRaster(raster.member, raster.path);
    GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
    int hasNoData = 0;
    const double noData = GDALGetRasterNoDataValue(band, &hasNoData);
    const double scale = GDALGetRasterScale(band, nullptr);
    const double offset = GDALGetRasterOffset(band, nullptr);
    ForEachCell(band, raster, window, [&](size_t at, float value) {
        const bool isMarked = hasNoData && std::abs(value - noData) <= 1e-6 * std::abs(value);
        heights[at] = isMarked || !std::isfinite(value) ? NAN : value * scale + offset;
    });
    for (GDALRasterBandH mask : ListMasks(dataset.get()))
    {
        ForEachCell(mask, raster, window, [&](size_t at, float value) {
            heights[at] = value > 0 ? heights[at] : NAN;
        });
    }
}

} // namespace

std::vector<Raster>
OpenRasters(const std::string& path)
{
    if (std::error_code error; !std::filesystem::is_regular_file(path, error) &&
                               !std::filesystem::is_directory(path, error))
    {
        throw InputError(
            path + ": there is no such file; an elevation model must be a file on this computer");
    }
    std::vector<std::string> names;
    return RunConfined(
        path + ": this raster",
        [&] { names = ShowRasters(path); },
        [&] { return Json(DescribeAll(names, path)); });
}

std::vector<float>
ReadCells(const Raster& raster, const CellWindow& window)
{
    // Up to 400 MB would be copied several times on their way through a pipe.
    const size_t count = static_cast<size_t>(window.columns) * window.rows;
    const size_t bytes = count * sizeof(float);
    const Handle shared(
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0),
        [bytes](void* start) { munmap(start, bytes); });
    if (shared.get() == MAP_FAILED)
    {
        throw std::bad_alloc();
    }
    auto* heights = static_cast<float*>(shared.get());
    RunConfined(
        raster.path + ": this raster",
        [&] { ShowRasters(raster.path); },
        [&] {
            ReadHeights(raster, window, heights);
            return Json();
        });
    return {heights, heights + count};
}

} // namespace ns3::relay
