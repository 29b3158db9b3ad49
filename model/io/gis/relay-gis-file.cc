// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-gis-file.h"

#include "relay-confined.h"
#include "relay-gdal.h"
#include "relay-gis-unpacker.h"

#include <boost/algorithm/string.hpp>
#include <filesystem>
#include <nlohmann/json.hpp>

namespace ns3::relay
{

bool
IsGisFile(std::string_view start)
{
    return !FindGisForm(start).empty();
}

std::vector<std::string>
ListSidecars(const std::string& path)
{
    std::vector<std::string> sidecars;
    for (const std::string suffix : SIDECARS)
    {
        for (const std::string& spelling : {suffix, boost::to_upper_copy(suffix)})
        {
            const auto sidecar = std::filesystem::path(path).replace_extension(spelling);
            if (std::error_code error;
                boost::iends_with(path, ".shp") && is_regular_file(sidecar, error))
            {
                sidecars.push_back(sidecar.string());
                break;
            }
        }
    }
    return sidecars;
}

#ifdef RELAY_HAS_GDAL

namespace
{

using Json = nlohmann::json;

// The way from the confined process to this one. CBOR carries any bytes as they are.

std::string
Pack(const LayeredFile& file)
{
    Json layers = Json::array();
    for (const FileLayer& layer : file.layers)
    {
        layers.push_back({layer.name,
                          *layer.text.content,
                          layer.text.lines,
                          layer.isTable,
                          layer.points,
                          layer.polygons,
                          layer.lines,
                          layer.isAside,
                          layer.kind,
                          layer.system,
                          layer.isInFeet});
    }
    std::string packed;
    Json::to_cbor(Json::array({file.form,
                               file.noun,
                               file.encoding,
                               file.passedOver,
                               file.isOwnFormat,
                               std::move(layers)}),
                  packed);
    return packed;
}

LayeredFile
Unpack(const std::string& packed, const std::string& path)
{
    Json all = Json::from_cbor(packed);
    LayeredFile file{all[0], all[1], all[2], {}, all[3], all[4]};
    for (Json& one : all[5])
    {
        TableText text{
            path,
            std::make_shared<const std::string>(std::move(one[1].get_ref<std::string&>())),
            "",
            one[2]};
        file.layers.push_back({one[0],
                               std::move(text),
                               one[3],
                               one[4],
                               one[5],
                               one[6],
                               one[7],
                               one[8],
                               one[9],
                               one[10]});
    }
    return file;
}

} // namespace

LayeredFile
ConvertGisFile(std::string bytes, const GisRequest& request)
{
    const std::string form = FindGisForm(bytes);
    const auto packed =
        RunConfined([&] { return Pack(UnpackGisFile(std::move(bytes), form, request)); },
                    {MAX_GIS_MEMORY, MAX_GIS_SECONDS});
    if (!packed)
    {
        throw InputError(
            request.path + ": this " + form + " is damaged, or takes more than the limit of " +
            std::to_string(MAX_GIS_MEMORY >> 30) + " GiB or " + std::to_string(MAX_GIS_SECONDS) +
            " s to read; save the part that is needed as a file of its own");
    }
    return Unpack(*packed, request.path);
}

#else // RELAY_HAS_GDAL

LayeredFile
ConvertGisFile(std::string bytes, const GisRequest& request)
{
    RefuseWithoutGdal(request.path + ": unless you save it as CSV or GeoJSON, this " +
                      FindGisForm(bytes));
}

#endif // RELAY_HAS_GDAL

} // namespace ns3::relay
