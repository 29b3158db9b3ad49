// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-gis-file.h"

#include "relay-csv.h"
#include "relay-text.h"
#include "relay-words.h"
#include "relay-xml-guard.h"

#include <boost/algorithm/string.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <filesystem>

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

void
DecodeLayers(LayeredFile& file, const std::string& path, const std::string& encoding)
{
    const bool isShapefile = ContainsAny(file.form, {"shapefile"});
    for (FileLayer& layer : file.layers)
    {
        // Old shapefiles do not say what their text is in, and many say UTF-8 whatever it is.
        const bool isStated =
            encoding == "auto" && layer.encoding != "UTF-8" && IsEncoding(layer.encoding);
        const auto decode = [&](std::string& text) {
            std::replace(text.begin(), text.end(), '\r', ' ');
            if (std::any_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; }))
            {
                // The space keeps a value from being taken for the start of a binary file.
                const Text decoded = DecodeText(" " + text,
                                                path,
                                                isStated      ? layer.encoding
                                                : isShapefile ? encoding
                                                              : "auto");
                file.encoding =
                    isStated || decoded.encoding == "UTF-8" ? file.encoding : decoded.encoding;
                text = decoded.content.substr(1);
            }
        };
        layer.name = boost::locale::conv::utf_to_utf<char>(layer.name);
        for (Line& row : layer.rows)
        {
            std::for_each(row.cells.begin(), row.cells.end(), decode);
            row.isComment = file.noun == "sheet" && IsComment(Trim(row.cells.at(0)));
        }
        // Lines of CSV are often pasted into the first column of a sheet.
        if (file.noun == "sheet" && layer.rows.at(0).cells.size() == 1)
        {
            std::string text;
            size_t number = 1;
            for (const Line& row : std::exchange(layer.rows, {}))
            {
                text.append(row.number - std::exchange(number, row.number), '\n') += row.cells[0];
            }
            layer.text = std::make_shared<const std::string>(text + '\n');
        }
        for (Feature& feature : layer.features)
        {
            for (auto& [name, value] : feature.properties)
            {
                decode(name);
                decode(value);
                file.isOwnFormat |= name == "formatVersion";
            }
        }
    }
}

} // namespace ns3::relay
