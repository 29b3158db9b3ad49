// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-raster.h"

#include "relay-gdal.h"
#include "relay-terrain-reader.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"

#include <cmath>
#include <filesystem>

#ifdef RELAY_HAS_GDAL
#include <cpl_error.h>
#include <gdal.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>
#endif

namespace ns3::relay
{

#ifdef RELAY_HAS_GDAL

namespace
{

/// Formats that hold their own heights. Others, such as VRT, may name a server to fetch them from.
const char* const DRIVERS[] = {"GTiff", "SRTMHGT", "AAIGrid", "EHdr", "DTED", "USGSDEM", nullptr};

/// Heights beyond these, in any unit, mark missing data in files that do not say so.
constexpr float LOWEST = -9000;
constexpr float HIGHEST = 32000;

GDALDatasetH
Open(const std::filesystem::path& path)
{
    GDALRegister_GTiff();
    GDALRegister_SRTMHGT();
    GDALRegister_AAIGrid();
    GDALRegister_EHdr();
    GDALRegister_DTED();
    GDALRegister_USGSDEM();
    // GDAL opens overviews and masks beside a file in any format, so it is shown only the sidecars
    // that are plain text.
    std::vector<std::string> siblings{path.filename().string()};
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(path.parent_path(), error))
    {
        const std::string name = entry.path().filename().string();
        const std::string suffix = ToLower(entry.path().extension().string());
        const bool isSidecar =
            suffix == ".prj" || suffix == ".hdr" || suffix == ".tfw" || suffix == ".wld";
        if ((isSidecar && entry.path().stem() == path.stem()) || name == siblings[0] + ".aux.xml")
        {
            siblings.push_back(name);
        }
    }
    std::vector<const char*> names;
    names.reserve(siblings.size() + 1);
    for (const std::string& name : siblings)
    {
        names.push_back(name.c_str());
    }
    names.push_back(nullptr);
    return GDALOpenEx(path.c_str(),
                      GDAL_OF_RASTER | GDAL_OF_READONLY,
                      DRIVERS,
                      nullptr,
                      names.data());
}

std::optional<double>
FindHeightUnit(GDALRasterBandH band, OGRSpatialReferenceH system)
{
    const std::string unit = ToLower(GDALGetRasterUnitType(band));
    if (unit.find("foot") != unit.npos || unit.find("feet") != unit.npos || unit.find("ft") == 0)
    {
        return FindLengthUnit(unit.find("us") != unit.npos ? "ftUS" : "ft");
    }
    if (const auto metres = FindLengthUnit(unit); metres && !unit.empty())
    {
        return metres;
    }
    return system && OSRIsVertical(system)
               ? std::optional(OSRGetTargetLinearUnits(system, "VERT_CS", nullptr))
               : std::nullopt;
}

} // namespace

bool
CanReadTerrain()
{
    return true;
}

Raster::Raster(const std::string& path)
    : m_path(path)
{
    const QuietGdal quiet;
    std::error_code error;
    // A path that leads to a real file, from the root, is none of GDAL's virtual ones.
    const auto real = std::filesystem::absolute(path, error);
    if (error || !std::filesystem::is_regular_file(real, error) ||
        real.string().rfind("/vsi", 0) == 0)
    {
        throw InputError(
            path + ": there is no such file; an elevation model must be a file on this computer");
    }
    GDALDatasetH dataset = Open(real);
    if (dataset)
    {
        m_handle.reset(dataset, [](void* open) { GDALClose(open); });
    }
    if (!dataset || GDALGetRasterCount(dataset) < 1)
    {
        throw InputError(path + ": this is not a whole GeoTIFF, .hgt tile under its own name, "
                                "ASCII grid, BIL, DTED or USGS DEM. Unpack an archive, name the "
                                "tiles of a VRT, or convert the file with gdal_translate");
    }
    if (GDALGetRasterCount(dataset) >= 3 &&
        GDALGetRasterDataType(GDALGetRasterBand(dataset, 1)) == GDT_Byte)
    {
        throw InputError(path + ": this is a picture in colours; give a raster of heights");
    }
    if (GDALGetGeoTransform(dataset, m_forth) != CE_None || !GDALInvGeoTransform(m_forth, m_back))
    {
        throw InputError(path +
                         ": it does not say where its cells lie; give a georeferenced raster");
    }
    m_window = {0, 0, GDALGetRasterXSize(dataset), GDALGetRasterYSize(dataset)};
    OGRSpatialReferenceH system = GDALGetSpatialRef(dataset);
    if (system && (OSRIsGeographic(system) || OSRIsProjected(system)))
    {
        m_system = ReferenceSystem(OSRClone(system));
    }
    m_heightUnit = FindHeightUnit(GDALGetRasterBand(dataset, 1), system);
}

std::vector<float>
Raster::Read(const CellWindow& window) const
{
    const QuietGdal quiet;
    GDALRasterBandH band = GDALGetRasterBand(m_handle.get(), 1);
    std::vector<float> heights(static_cast<size_t>(window.columns) * window.rows);
    if (GDALRasterIO(band,
                     GF_Read,
                     window.column,
                     window.row,
                     window.columns,
                     window.rows,
                     heights.data(),
                     window.columns,
                     window.rows,
                     GDT_Float32,
                     0,
                     0) != CE_None)
    {
        throw InputError(m_path + ": its heights cannot be read, so it may be cut short: " +
                         Quote(CPLGetLastErrorMsg()));
    }
    int hasNoData = 0;
    const double noData = GDALGetRasterNoDataValue(band, &hasNoData);
    const double scale = GDALGetRasterScale(band, nullptr);
    const double offset = GDALGetRasterOffset(band, nullptr);
    for (float& height : heights)
    {
        const bool isMarked = hasNoData && std::abs(height - noData) <= 1e-6 * std::abs(noData);
        height = height * scale + offset;
        height = !isMarked && height > LOWEST && height < HIGHEST ? height : NAN;
    }
    return heights;
}

#else // RELAY_HAS_GDAL

bool
CanReadTerrain()
{
    return false;
}

Raster::Raster(const std::string& /* path */)
{
    RefuseWithoutGdal("an elevation model");
}

std::vector<float>
Raster::Read(const CellWindow& /* window */) const
{
    RefuseWithoutGdal("an elevation model");
}

#endif // RELAY_HAS_GDAL

const std::string&
Raster::GetPath() const
{
    return m_path;
}

CellWindow
Raster::GetWindow() const
{
    return m_window;
}

const std::optional<ReferenceSystem>&
Raster::GetSystem() const
{
    return m_system;
}

std::optional<double>
Raster::GetHeightUnit() const
{
    return m_heightUnit;
}

Vector2D
Raster::ToCell(const Vector2D& point) const
{
    return {m_back[0] + m_back[1] * point.x + m_back[2] * point.y - 0.5,
            m_back[3] + m_back[4] * point.x + m_back[5] * point.y - 0.5};
}

Vector2D
Raster::FromCell(const Vector2D& cell) const
{
    const double column = cell.x + 0.5;
    const double row = cell.y + 0.5;
    return {m_forth[0] + m_forth[1] * column + m_forth[2] * row,
            m_forth[3] + m_forth[4] * column + m_forth[5] * row};
}

} // namespace ns3::relay
