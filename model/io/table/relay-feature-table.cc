// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"
#include "relay-geojson.h"
#include "relay-table.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

namespace ns3::relay
{

namespace
{

/// @return the headings of the coordinates
std::vector<std::string>
NameCoordinates(const FeatureCollection& file, const std::string& path, const ReadOptions& options)
{
    if (file.system == SystemKind::UNKNOWN && options.units == "auto")
    {
        throw Ask(path + ": its coordinate system " + Quote(file.systemName) + " is not known",
                  "give its unit with ReadOptions::units=m, ft or deg");
    }
    const bool degrees =
        options.units == "auto" ? file.system != SystemKind::METRES : IsDegreeUnit(options.units);
    std::vector<std::string> header{degrees ? "longitude" : "x", degrees ? "latitude" : "y"};
    for (const auto& feature : file.features)
    {
        if (std::any_of(feature.points.begin(), feature.points.end(), [](const Vector& point) {
                return !std::isnan(point.z);
            }))
        {
            header.emplace_back("z");
            break;
        }
    }
    return header;
}

/// @return whether a property would compete with the geometry for a coordinate
bool
RepeatsCoordinate(const std::string& property, size_t coordinates, bool onTerrain)
{
    const Heading heading = ParseHeading(property);
    const Field field = heading.isSure && !(onTerrain && heading.datum == Datum::GROUND)
                            ? *heading.field
                            : Field::NAME;
    return field >= Field::X && field <= (coordinates == 3 ? Field::ELEVATION : Field::LONGITUDE);
}

/// @return whether it is a line or a polygon; a feature with no geometry is a node with no position
bool
IsShape(const Feature& feature)
{
    return feature.points.empty() && !(feature.lines.empty() && feature.polygons.empty());
}

} // namespace

Table
MakeFeatureTable(FeatureCollection features, const std::string& path, const ReadOptions& options)
{
    const auto file = std::make_shared<const FeatureCollection>(std::move(features));
    Table table;
    table.path = path;
    table.hasGeometry = table.isStored = true;
    table.isOwnFormat = file->isOwnFormat;
    table.header = NameCoordinates(*file, path, options);
    const size_t coordinates = table.header.size();
    std::map<std::string, std::optional<size_t>> indices;
    size_t shapes = 0;
    for (const auto& feature : file->features)
    {
        if (IsShape(feature))
        {
            ++shapes;
            continue;
        }
        for (const auto& [name, value] : feature.properties)
        {
            const auto [index, isNew] = indices.try_emplace(name);
            if (isNew && !RepeatsCoordinate(name, coordinates, options.onTerrain))
            {
                index->second = table.header.size();
                table.header.push_back(name);
            }
        }
        if (indices.size() > CsvReader::MAX_COLUMNS)
        {
            throw InputError(Locate(path, feature) + "there are more than the limit of " +
                             std::to_string(CsvReader::MAX_COLUMNS) + " different properties");
        }
    }
    if (shapes == file->features.size())
    {
        throw InputError(path + ": the file has no points; sensors are Point features, and " +
                         "polygons belong in Site::keepOut or Site::allowed");
    }
    if (shapes > 0)
    {
        table.remarks.push_back("skipped " + CountOf(shapes, "feature") +
                                " with no point, such as tracks and outlines");
    }
    table.columns = FindColumns(table.header, options);
    if (!table.columns.problem.empty())
    {
        throw Ask(path + ": the file has " + QuoteFirstFew(table.header), table.columns.problem);
    }

    table.forEachRow = [=, width = table.header.size()](const Table::Visitor& visit) {
        ForEachFeature(*file, path, [&](const Feature& feature) {
            if (IsShape(feature))
            {
                return;
            }
            std::vector<std::string> cells(width);
            for (const auto& [name, value] : feature.properties)
            {
                if (const auto index = indices.at(name))
                {
                    cells[*index] = value;
                }
            }
            const std::vector nowhere{Vector(NAN, NAN, NAN)};
            for (const Vector& point : feature.points.empty() ? nowhere : feature.points)
            {
                const std::array values{point.x, point.y, point.z};
                for (size_t i = 0; i < coordinates; ++i)
                {
                    cells[i] = std::isnan(values[i]) ? "" : FormatExact(values[i]);
                }
                visit(feature.line, cells);
            }
        });
    };
    return table;
}

} // namespace ns3::relay
