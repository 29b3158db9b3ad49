// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-node-list.h"

#include "relay-bounds.h"
#include "relay-geojson.h"
#include "relay-projection.h"
#include "relay-quantity.h"
#include "relay-row-reader.h"
#include "relay-text.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::relay
{

namespace
{

std::string
Mention(const ListedNode& node)
{
    return node.name.empty() ? "this position" : Quote(node.name);
}

/// Check the limits on rows before any is stored.
/// @return how many there are
size_t
CountRows(const Table& table, RowReader& reader)
{
    constexpr std::array<size_t, 3> limits{MAX_SOURCES, MAX_SINKS, MAX_RELAYS};
    constexpr std::array nouns{"source", "sink", "relay"};
    std::array<size_t, 3> counts{};
    table.forEachRow([&](size_t, const RowReader::Row& row) {
        const auto role = static_cast<size_t>(reader.Observe(row));
        if (++counts[role] > limits[role])
        {
            throw InputError("there are more than the limit of " +
                             CountOf(limits[role], nouns[role]));
        }
    });
    return counts[0] + counts[1] + counts[2];
}

void
ProjectNodes(NodeList& list, const std::string& path)
{
    std::vector<GeoPoint> places;
    for (const auto& node : list.nodes)
    {
        if (node.place)
        {
            places.push_back(*node.place);
        }
        if (node.place && node.hasMetres && !list.origin)
        {
            throw InputError(
                path + ": originLatitude and originLongitude are empty, so metres and " +
                "degrees cannot be compared; pick one pair with --units=m or --units=deg");
        }
    }
    if (!list.origin && !places.empty())
    {
        list.origin = FindMiddle(places);
    }
    for (auto& node : list.nodes)
    {
        if (!node.place)
        {
            continue;
        }
        const Vector2D point = Project(*list.origin, *node.place);
        if (node.hasMetres)
        {
            // A spreadsheet that keeps six decimals of a degree moves a place by 8 cm at most.
            constexpr double roundingError = 0.25;
            const double gap = std::hypot(point.x - node.position.x, point.y - node.position.y);
            if (gap > roundingError)
            {
                throw InputError(Locate(path, node) + "x and y are " + FormatNumber(gap) +
                                 " m from latitude and longitude; empty the pair that is out of " +
                                 "date, or pick one for all rows with --units=m or --units=deg");
            }
            continue;
        }
        if (point.GetLength() > MAX_PROJECTED_RADIUS)
        {
            const GeoPoint swapped{node.place->longitude, node.place->latitude};
            const bool looksSwapped =
                IsOnEarth(swapped) && GetDistance(*list.origin, swapped) <= MAX_PROJECTED_RADIUS;
            throw InputError(Locate(path, node) + Mention(node) + " is " +
                             FormatNumber(point.GetLength() / 1000) +
                             " km from the middle of the site, and the limit is " +
                             FormatNumber(MAX_PROJECTED_RADIUS / 1000) + " km; " +
                             (looksSwapped ? "its latitude and longitude look swapped"
                                           : "correct the row or remove it") +
                             (looksSwapped || list.form.find("GeoJSON") != 0
                                  ? ""
                                  : ", or say --units=m if the file is in metres"));
        }
        node.position.x = point.x;
        node.position.y = point.y;
    }
}

/// The last row of a spreadsheet often adds up the others, and would pass for a sensor.
void
RefuseTotals(const ListedNode& last, const std::string& path)
{
    const std::string name = ToLower(last.name);
    if (last.next.empty() && (name == "total" || name == "totals" || name == "sum" ||
                              name == "average" || name == "mean"))
    {
        throw InputError(
            Locate(path, last) + "the row " + Quote(last.name) +
            " looks like a summary of the others; remove it, or rename it if it is a sensor");
    }
}

void
RefuseStrays(const std::vector<ListedNode>& nodes, const std::string& path)
{
    const auto getMedian = [&](double Vector::*axis) {
        std::vector<double> values;
        values.reserve(nodes.size());
        for (const auto& node : nodes)
        {
            values.push_back(node.position.*axis);
        }
        return GetMedian(std::move(values));
    };
    const Vector middle(getMedian(&Vector::x), getMedian(&Vector::y), getMedian(&Vector::z));
    for (const auto& node : nodes)
    {
        if (const double away = CalculateDistance(node.position, middle); away > MAX_SITE_RADIUS)
        {
            throw InputError(
                Locate(path, node) + Mention(node) + " is " + FormatNumber(away / 1000) +
                " km from the middle of the site, and the limit is " +
                FormatNumber(MAX_SITE_RADIUS / 1000) + " km; correct the row or remove it");
        }
    }
}

/// Nobody plans relays for a site under a metre across that lies away from zero.
void
RefuseDegreesAsMetres(const std::vector<ListedNode>& nodes,
                      const Table& table,
                      const std::string& path)
{
    Bounds bounds;
    bounds.AddAll(nodes);
    const double extent = std::max(bounds.GetSize().x, bounds.GetSize().y);
    const double reach = std::max({-bounds.low.x, bounds.high.x, -bounds.low.y, bounds.high.y});
    // A file with roles is in our own form, whose unit is the metre, so it takes more to doubt it.
    const auto isFinerThanMillimetres = [](const ListedNode& node) {
        return std::abs(std::remainder(node.position.x * 1000, 1)) > 1e-6 ||
               std::abs(std::remainder(node.position.y * 1000, 1)) > 1e-6;
    };
    const bool isTrusted =
        table.columns.Has(Field::ROLE) &&
        (extent < 1e-4 || std::none_of(nodes.begin(), nodes.end(), isFinerThanMillimetres));
    if (extent > 0 && extent < 1 && reach > 2 && reach <= 180 && !isTrusted)
    {
        const std::string x = std::to_string(table.columns.fields.at(Field::X).index + 1);
        const std::string y = std::to_string(table.columns.fields.at(Field::Y).index + 1);
        throw InputError(Locate(path, nodes.front()) +
                         "x and y look like degrees, since they span " + FormatNumber(extent) +
                         "; say --units=deg if x is the longitude, " + "--columns=latitude=" + x +
                         ",longitude=" + y +
                         " if it is the latitude, or --units=m if they are metres");
    }
}

/// An empty z is 0, unless the other heights make that absurd.
void
CheckEmptyHeights(NodeList& list, const std::vector<size_t>& lacking, const std::string& path)
{
    if (lacking.empty() || lacking.size() == list.nodes.size())
    {
        return;
    }
    double nearest = MAX_COORDINATE;
    for (size_t i = 0; i < list.nodes.size(); ++i)
    {
        if (!std::binary_search(lacking.begin(), lacking.end(), i))
        {
            nearest = std::min(nearest, std::abs(list.nodes[i].position.z));
        }
    }
    constexpr double tallestMast = 100;
    if (nearest > (list.origin ? 0 : tallestMast))
    {
        throw InputError(Locate(path, list.nodes[lacking.front()]) +
                         "the height is empty, and no other is within " + FormatNumber(nearest) +
                         " m of zero; fill it in, or plan in a plane with --columns=z=none");
    }
    list.remarks.push_back(CountOf(lacking.size(), "empty height") + " taken as 0");
}

void
RemarkOnColumns(NodeList& list, const Table& table, const RowReader& reader)
{
    std::vector<std::string> ignored = table.header;
    for (const auto& [field, column] : table.columns.fields)
    {
        ignored[column.index].clear();
    }
    const auto isOwn = [&](const std::string& heading) {
        constexpr std::array
            written{"range", "flow", "txPowerDbm", "lifetime", "ackPowerDbm", "margin", "radio"};
        return heading.empty() ||
               (list.hasRoutes &&
                std::find(written.begin(), written.end(), heading) != written.end());
    };
    ignored.erase(std::remove_if(ignored.begin(), ignored.end(), isOwn), ignored.end());
    if (!ignored.empty())
    {
        list.remarks.push_back("ignored " + ListHeadings(ignored));
    }
    if (table.columns.passedOverMetres)
    {
        list.remarks.emplace_back("--units=m would read x and y in place of the degrees");
    }
    // No mountain is 9 km high, and few outdoor sites are level to within a metre.
    Bounds bounds;
    bounds.AddAll(list.nodes);
    const double low = bounds.low.z;
    const double high = bounds.high.z;
    if (list.origin && !table.columns.Has(Field::X) && !reader.IsUnitStated(Field::Z) &&
        high > low && high - low < 1 && std::max(-low, high) < 9)
    {
        list.remarks.emplace_back("if the heights are kilometres, say --heightUnit=km");
    }
}

} // namespace

std::string
Locate(const std::string& path, const ListedNode& node)
{
    return path + ":" + std::to_string(node.line) + ": ";
}

NodeList
ReadNodeList(const std::string& path, size_t maxBytes, const ReadOptions& options)
{
    const Text text = ReadTextFile(path, maxBytes, options.encoding);
    const Table table = LooksLikeJson(text.content)
                            ? ReadGeoJsonTable(text.content, path, options)
                            : ReadDelimitedTable(text.content, path, options);
    RowReader reader(table, path, options);
    NodeList list;
    list.nodes.reserve(CountRows(table, reader));
    list.form = table.form + ", " + text.encoding + reader.Describe();
    list.units = reader.GetUnits();
    list.hasRoutes = table.columns.Has(Field::NEXT);
    list.remarks = table.remarks;
    if (options.encoding == "auto" && text.encoding == "Windows-1252")
    {
        list.remarks.emplace_back("the encoding is a guess; if names look wrong, say --encoding");
    }

    const auto radio =
        std::find_if(table.header.begin(), table.header.end(), [&](const auto& heading) {
            return list.hasRoutes && ToLower(Trim(heading)) == "radio";
        });
    std::vector<size_t> lackingHeight;
    table.forEachRow([&](size_t line, const RowReader::Row& row) {
        if (reader.LacksHeight(row))
        {
            lackingHeight.push_back(list.nodes.size());
        }
        list.nodes.push_back(reader.Read(row));
        list.nodes.back().line = line;
        if (radio != table.header.end())
        {
            list.nodes.back().radio = row[radio - table.header.begin()];
        }
        if (const auto origin = reader.ReadOrigin(row))
        {
            if (list.origin && (origin->latitude != list.origin->latitude ||
                                origin->longitude != list.origin->longitude))
            {
                throw InputError("originLatitude and originLongitude differ from an earlier row's");
            }
            list.origin = origin;
        }
    });
    if (list.nodes.empty())
    {
        throw InputError(path + ": the table has a header but no rows" +
                         (table.remarks.empty() ? ""
                                                : "; " + table.remarks.front() +
                                                      " (put quotes round a name that does)"));
    }

    const bool isOwnFormat = table.columns.Has(Field::VERSION);
    if (!isOwnFormat)
    {
        RefuseTotals(list.nodes.back(), path);
    }
    ProjectNodes(list, path);
    RefuseStrays(list.nodes, path);
    if (!list.origin && !reader.IsUnitStated(Field::X) && !isOwnFormat)
    {
        RefuseDegreesAsMetres(list.nodes, table, path);
    }
    CheckEmptyHeights(list, lackingHeight, path);
    RemarkOnColumns(list, table, reader);
    return list;
}

} // namespace ns3::relay
