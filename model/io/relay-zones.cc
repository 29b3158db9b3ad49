// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bounds.h"
#include "relay-geojson.h"
#include "relay-hemispheres.h"
#include "relay-sense.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <GeographicLib/UTMUPS.hpp>
#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

namespace
{

/// A column about the grid.
struct GridColumn
{
    size_t index;
    bool isExplicit; //!< Whether its heading can mean nothing else; a `zone` may be one of
                     //!< irrigation
    std::vector<std::string> cells{};
};

/// A UTM zone.
struct Zone
{
    int number{0};             //!< From 1; 0 if the text names none
    std::optional<bool> north; //!< Unless the text leaves that open
};

/// @return the number at the end of `EPSG:32633` or `32633.0`; 0 if there is none
double
ReadLastNumber(const std::string& text)
{
    return ToNumber(text).value_or(
        ToNumber(text.substr(text.find_last_not_of("0123456789") + 1)).value_or(0));
}

/// @return whether a word, or the letter of a hemisphere or of a band of latitude, means north
std::optional<bool>
IsNorth(const std::string& letters, double northing)
{
    // S is the south, but also the band from 32 to 40 degrees north.
    if (letters == "s")
    {
        return northing > 3.5e6 && northing < 4.5e6 ? std::nullopt : std::optional(false);
    }
    if (letters.size() == 1 && letters[0] >= 'c' && letters[0] <= 'x')
    {
        return letters[0] >= 'n';
    }
    const auto sign = ReadHemisphere(letters, Field::NORTH_SOUTH);
    return sign ? std::optional(sign == 1) : std::nullopt;
}

/// @return a zone such as `33`, `33T`, `UTM zone 33 north` or `EPSG:32633`
Zone
ReadZone(const std::string& text, double northing)
{
    const size_t end = text.find_last_of("0123456789") + 1;
    const double number = ReadLastNumber(text.substr(0, end));
    // On WGS 84, ETRS89, NAD83, GDA94 and GDA2020, which agree to a metre or two
    for (const auto& [base, first, last, north] : {std::tuple(32600, 1, 60, true),
                                                   {32700, 1, 60, false},
                                                   {25800, 28, 38, true},
                                                   {26900, 1, 23, true},
                                                   {28300, 48, 58, false},
                                                   {7800, 46, 59, false}})
    {
        if (number >= base + first && number <= base + last)
        {
            return {static_cast<int>(number) - base, north};
        }
    }
    if (std::abs(number) > 60)
    {
        return {};
    }
    return {static_cast<int>(std::abs(number)),
            number < 0 ? std::optional(false) : IsNorth(Squeeze(text.substr(end)), northing)};
}

std::vector<GridColumn>
ReadGridColumns(const Table& table)
{
    std::vector<GridColumn> columns;
    for (size_t i = 0; i < table.header.size(); ++i)
    {
        const std::string key = Squeeze(table.header[i]);
        const bool isExplicit =
            ContainsAny(key,
                        {"epsg", "srid", "utmzon", "zoneutm", "gridzone", "coordinatesystem"}) ||
            IsListed(key, "utm crs srs gzd projection");
        if (!table.columns.Reads(i) && !ContainsAny(key, {"horizon", "time"}) &&
            (isExplicit || key.empty() || key == "ns" ||
             ContainsAny(key, {"zon", "fus", "huso", "band", "letter", "hemi"})))
        {
            columns.push_back({i, isExplicit});
        }
    }
    if (!columns.empty())
    {
        table.forEachRow([&](size_t, const std::vector<std::string>& row) {
            for (auto& column : columns)
            {
                column.cells.push_back(row[column.index]);
            }
        });
    }
    return columns;
}

/// @return each row's zone by that column, with the hemisphere from any column that has it
std::vector<Zone>
ReadZones(const GridColumn& column,
          const std::vector<GridColumn>& all,
          const Table& table,
          const NodeList& list)
{
    std::vector<Zone> zones;
    for (size_t row = 0; row < list.nodes.size(); ++row)
    {
        const double northing = list.nodes[row].position.y;
        Zone& zone = zones.emplace_back(ReadZone(column.cells[row], northing));
        for (const auto& other : all)
        {
            const std::string heading = Squeeze(table.header[other.index]);
            const std::string letters = Squeeze(other.cells[row]);
            const bool isHemisphere = heading == "ns" || ContainsAny(heading, {"hemi"});
            if (!zone.north && (isHemisphere || other.index == column.index + 1 ||
                                ContainsAny(heading, {"band", "letter"})))
            {
                zone.north = isHemisphere && letters == "s" ? std::optional(false)
                                                            : IsNorth(letters, northing);
            }
        }
    }
    return zones;
}

/// @return the nodes in the first one's zone; nothing if one has no zone, or lies far outside that
std::optional<std::vector<ListedNode>>
Transfer(std::vector<ListedNode> nodes, const std::vector<Zone>& zones)
{
    for (size_t i = 0; i < nodes.size(); ++i)
    {
        if (zones[i].number == 0 || !zones[i].north)
        {
            return std::nullopt;
        }
        try
        {
            Vector& at = nodes[i].position;
            int reached = 0;
            GeographicLib::UTMUPS::Transfer(zones[i].number,
                                            *zones[i].north,
                                            at.x,
                                            at.y,
                                            zones[0].number,
                                            *zones[0].north,
                                            at.x,
                                            at.y,
                                            reached);
        }
        catch (const GeographicLib::GeographicErr&)
        {
            return std::nullopt;
        }
    }
    return nodes;
}

double
GetExtent(const std::vector<ListedNode>& nodes)
{
    Bounds bounds;
    bounds.AddAll(nodes);
    return std::hypot(bounds.GetSize().x, bounds.GetSize().y);
}

/// Eastings jump by hundreds of kilometres at a zone's edge, while northings run on.
void
RefuseJumpInEastings(const std::vector<ListedNode>& nodes, const std::string& path)
{
    std::vector<double> eastings;
    eastings.reserve(nodes.size());
    for (const auto& node : nodes)
    {
        eastings.push_back(node.position.x);
    }
    std::sort(eastings.begin(), eastings.end());
    Bounds bounds;
    bounds.AddAll(nodes);
    for (size_t i = 1; i < eastings.size() && eastings.front() > 1e5; ++i)
    {
        const double jump = eastings[i] - eastings[i - 1];
        if (jump > 1e5 && jump > 2 * bounds.GetSize().y)
        {
            throw Ask(path + ": x jumps from " + FormatNumber(eastings[i - 1]) + " to " +
                          FormatNumber(eastings[i]) +
                          " m, as it does between two zones of a map grid; add a column 'UTM "
                          "zone' with values such as 33N, give latitudes and longitudes",
                      "or say "
                      "ReadOptions::units=m if all rows are on one grid");
        }
    }
}

/// One system for all rows needs no joining, but it may not be in metres.
void
CheckGrid(const std::string& name, NodeList& list, const std::string& path)
{
    const double code = ReadLastNumber(name);
    if (code < 1000)
    {
        return;
    }
    const std::string system = "EPSG:" + FormatExact(code);
    const SystemKind kind = ClassifySystem(system, path);
    Bounds bounds;
    bounds.AddAll(list.nodes);
    if (kind == SystemKind::DEGREES && std::max(-bounds.low.x, bounds.high.x) <= 360)
    {
        throw Ask(path + ": " + system + " is in degrees",
                  "say ReadOptions::units=deg if x is the longitude, or "
                  "ReadOptions::units=m if x and y are metres");
    }
    if (kind == SystemKind::UNKNOWN && list.units.length == 1)
    {
        list.remarks.push_back("if " + system + " is in feet, say ReadOptions::units=ftUS");
    }
}

} // namespace

std::vector<size_t>
JoinZones(NodeList& list, const Table& table, const ReadOptions& options)
{
    const std::string& path = table.path;
    const auto columns = ReadGridColumns(table);
    for (const auto& column : columns)
    {
        std::set<std::string> names(column.cells.begin(), column.cells.end());
        names.erase("");
        const auto zones = ReadZones(column, columns, table, list);
        std::set<std::pair<double, bool>> grids;
        for (size_t i = 0; i < zones.size(); ++i)
        {
            const double number =
                zones[i].number > 0 ? zones[i].number : ReadLastNumber(column.cells[i]);
            if (number > 0 && number < 1e6 && number == std::floor(number))
            {
                // The hemisphere matters only at the equator, where northings start again.
                grids.emplace(number, zones[i].north == false && list.nodes[i].position.y > 9e6);
            }
        }
        if (grids.size() == 1 && column.isExplicit && options.units == "auto")
        {
            CheckGrid(*names.begin(), list, path);
        }
        if (grids.size() < 2)
        {
            continue;
        }
        const std::string listed = QuoteFirstFew({names.begin(), names.end()});
        auto joined = Transfer(list.nodes, zones);
        if (joined && (column.isExplicit || GetExtent(*joined) < GetExtent(list.nodes)))
        {
            list.nodes = std::move(*joined);
            list.remarks.push_back("moved the zones " + listed + " of column " +
                                   std::to_string(column.index + 1) + " into UTM zone " +
                                   std::to_string(zones[0].number) +
                                   (zones[0].north == true ? " north" : " south"));
            std::vector<size_t> used(columns.size());
            std::transform(columns.begin(), columns.end(), used.begin(), [](const auto& read) {
                return read.index;
            });
            return used;
        }
        // Zones of another kind lie side by side on one grid.
        constexpr double narrowestZone = 1e5;
        if (column.isExplicit ||
            (!table.header[column.index].empty() && GetExtent(list.nodes) > narrowestZone &&
             list.nodes[0].position.x > narrowestZone))
        {
            throw InputError(
                path + ": column " + Quote(table.header[column.index]) +
                " puts the rows on different grids, " + listed +
                "; give latitudes and longitudes, or each row's UTM zone with its hemisphere, as "
                "in '33 north'; or remove the column if all are on one grid");
        }
    }
    if (options.units == "auto")
    {
        RefuseJumpInEastings(list.nodes, path);
    }
    return {};
}

} // namespace ns3::relay
