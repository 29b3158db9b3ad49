// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-node-list.h"

#include "relay-bounds.h"
#include "relay-decimal-mark.h"
#include "relay-hemispheres.h"
#include "relay-input-file.h"
#include "relay-projection.h"
#include "relay-row-reader.h"
#include "relay-station-names.h"
#include "relay-text.h"
#include "relay-unit-doubts.h"
#include "relay-unit.h"
#include "relay-unknown-values.h"
#include "relay-words.h"
#include "relay-zones.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace ns3::relay
{

namespace
{

std::string
NameInMessage(const ListedNode& node)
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
    table.forEachRow([&](size_t, const Row& row) {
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
ProjectNodes(NodeList& list, bool isOwnPlan, bool hasGeometry, const std::string& path)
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
                path +
                ": originLatitude and originLongitude are empty, so metres and degrees cannot be "
                "compared; pick one pair with ReadOptions::units=m or ReadOptions::units=deg");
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
                throw InputError(Locate(path, node.line) + "x and y are " + FormatNumber(gap) +
                                 " m from latitude and longitude; empty the pair that is out of " +
                                 "date, or pick one for all rows with ReadOptions::units=m or "
                                 "ReadOptions::units=deg");
            }
            continue;
        }
        if (point.GetLength() > (isOwnPlan ? MAX_SITE_RADIUS : MAX_PROJECTED_RADIUS))
        {
            const GeoPoint swapped{node.place->longitude, node.place->latitude};
            const bool looksSwapped =
                IsOnEarth(swapped) && GetDistance(*list.origin, swapped) <= MAX_PROJECTED_RADIUS;
            throw InputError(Locate(path, node.line) + NameInMessage(node) +
                             DescribeStray(point.GetLength(), MAX_PROJECTED_RADIUS) +
                             (looksSwapped ? "its latitude and longitude look swapped"
                                           : "correct the row or remove it") +
                             (looksSwapped || !hasGeometry
                                  ? ""
                                  : ", or say ReadOptions::units=m if the file is in metres"));
        }
        node.position.x = point.x;
        node.position.y = point.y;
    }
}

/// Have ProjectNodes place all rows by their degrees, about this origin.
void
MoveOrigin(NodeList& list, GeoPoint origin)
{
    for (auto& node : list.nodes)
    {
        if (!node.place)
        {
            node.place = Unproject(list.origin.value_or(origin), node.position.x, node.position.y);
        }
        node.hasMetres = false;
    }
    list.origin = origin;
}

/// Release 1.0.0 ignored these columns, so a file in which they mean something else must still
/// open.
void
ReadEquipment(const RowReader& reader, const Row& row, const std::string& where, NodeList& list)
{
    try
    {
        if (list.equipmentFault.empty())
        {
            reader.ReadEquipment(row, list.nodes.back());
        }
    }
    catch (const InputError& error)
    {
        list.equipmentFault = where + error.what();
        for (auto& node : list.nodes)
        {
            node.antennaHeight = node.supply = std::nullopt;
        }
    }
}

/// The columns that only a plan has. Nothing is computed from the powers, so none is refused.
class PlanColumns
{
  public:
    explicit PlanColumns(const Row& header)
    {
        for (size_t i = 0; i < header.size(); ++i)
        {
            m_indices.emplace(ToLower(Trim(header[i])), i);
        }
    }

    void Read(const Row& row, ListedNode& node) const
    {
        node.radio = GetCell(row, "radio");
        node.powers = {GetPower(row, "txpowerdbm"),
                       GetPower(row, "ackpowerdbm"),
                       GetPower(row, "backuppowerdbm")};
        node.antennaGain = GetDecibels(row, "antennaGain", node.role);
        node.wantedMargin = GetDecibels(row, "wantedMargin", node.role);
    }

  private:
    std::string GetCell(const Row& row, const std::string& heading) const
    {
        const auto index = m_indices.find(heading);
        return index == m_indices.end() ? "" : row[index->second];
    }

    std::optional<double> GetPower(const Row& row, const char* heading) const
    {
        const std::string cell = WithDecimalPoint(GetCell(row, heading));
        const auto power = SplitQuantity(cell);
        return power && (power->unit.empty() || ToLower(power->unit) == "dbm")
                   ? std::optional(power->value)
                   : std::nullopt;
    }

    std::optional<double> GetDecibels(const Row& row, const std::string& heading, Role role) const
    {
        const std::string cell = WithDecimalPoint(GetCell(row, ToLower(heading)));
        if (Trim(cell).empty())
        {
            return std::nullopt;
        }
        const auto figure = SplitQuantity(cell);
        if (!figure || !(figure->unit.empty() || IsAmong(ToLower(figure->unit), {"db", "dbi"})))
        {
            throw InputError(heading + " must be a number of dB, not " + Quote(cell));
        }
        if (role != Role::RELAY)
        {
            throw InputError("only a relay has its own " + heading + "; empty this cell");
        }
        return figure->value;
    }

    std::map<std::string, size_t, std::less<>> m_indices; //!< By heading, in lower case
};

/// The last row of a spreadsheet often adds up the others, and would pass for a sensor.
void
RefuseTotals(const ListedNode& last, const std::string& path)
{
    if (last.next.empty() &&
        IsAmong(ToLower(last.name), {"total", "totals", "sum", "average", "mean"}))
    {
        throw InputError(
            Locate(path, last.line) + "the row " + Quote(last.name) +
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
            throw InputError(Locate(path, node.line) + NameInMessage(node) +
                             DescribeStray(away, MAX_SITE_RADIUS) + "correct the row or remove it");
        }
    }
}

/// Whole degrees with their minutes in the next column would put every node on a coarse grid.
void
RefuseSplitAngles(const NodeList& list, const Table& table, const std::string& path)
{
    const bool areWhole = std::all_of(list.nodes.begin(), list.nodes.end(), [](const auto& node) {
        return node.place &&
               CountDecimals(node.place->latitude) + CountDecimals(node.place->longitude) == 0;
    });
    const size_t next =
        areWhole ? table.columns.fields.at(Field::LATITUDE).index + 1 : table.header.size();
    if (next < table.header.size() && ContainsAny(Squeeze(table.header[next]), {"min", "latm"}))
    {
        throw InputError(path + ": column " + Quote(table.header[next]) +
                         " seems to hold the minutes of the latitude; put each angle in one cell, "
                         "as in 47 12 36 N");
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
        throw InputError(Locate(path, list.nodes[lacking.front()].line) +
                         "the height is empty, and no other is within " + FormatNumber(nearest) +
                         " m of zero; fill it in, or plan in a plane with " +
                         list.columns.Advise({{Field::Z, "none"}}));
    }
    list.remarks.push_back(CountOf(lacking.size(), "empty height") + " taken as 0");
}

/// A lone zero among elevations is more often a height that nobody knew than the foot of a tower.
void
RemarkOnZeroHeights(NodeList& list)
{
    Bounds others;
    std::vector<std::string> zeros;
    for (const auto& node : list.nodes)
    {
        if (node.position.z == 0 || node.position.z == -1)
        {
            zeros.push_back(node.name.empty() ? "line " + std::to_string(node.line) : node.name);
        }
        else
        {
            others.Add(node.position);
        }
    }
    if (!zeros.empty() && zeros.size() < list.nodes.size() &&
        others.low.z > std::max(100.0, others.GetSize().z))
    {
        list.remarks.push_back("warning: the height of " + QuoteFirstFew(zeros) + " is " +
                               FormatNumber(others.low.z) +
                               " m below the rest, and may stand for unknown");
    }
}

void
RemarkOnColumns(NodeList& list,
                const Table& table,
                const RowReader& reader,
                const std::vector<size_t>& zoneColumns)
{
    std::vector<std::string> ignored = table.header;
    if (table.wktColumn)
    {
        ignored[*table.wktColumn].clear();
    }
    for (const size_t index : zoneColumns)
    {
        ignored[index].clear();
    }
    for (const auto& [field, column] : table.columns.fields)
    {
        ignored[column.index].clear();
    }
    const auto isOwn = [&](const std::string& heading) {
        return heading.empty() || (list.hasRoutes && IsAmong(ToLower(Trim(heading)),
                                                             {"range",
                                                              "flow",
                                                              "txpowerdbm",
                                                              "lifetime",
                                                              "ackpowerdbm",
                                                              "backuppowerdbm",
                                                              "antennagain",
                                                              "wantedmargin",
                                                              "margin",
                                                              "chance",
                                                              "radio",
                                                              "desc",
                                                              "sym",
                                                              "type"}));
    };
    ignored.erase(std::remove_if(ignored.begin(), ignored.end(), isOwn), ignored.end());
    if (!ignored.empty())
    {
        list.remarks.push_back("ignored " + QuoteFirstFew(ignored));
    }
    if (const auto& x = table.columns.passedOverX; x && !IsDegreeUnit(x->unit))
    {
        list.remarks.push_back(AdviseMetres(table.columns) +
                               " would read x and y in place of the degrees");
    }
    // No mountain is 9 km high, and few outdoor sites are level to within a metre.
    Bounds bounds;
    bounds.AddAll(list.nodes);
    const double low = bounds.low.z;
    const double high = bounds.high.z;
    if (list.origin && !table.columns.Has(Field::X) && !reader.IsUnitStated(Field::Z) &&
        high > low && high - low < 1 && std::max(-low, high) < 9)
    {
        list.remarks.emplace_back("if the heights are kilometres, say ReadOptions::heightUnit=km");
    }
    if (list.origin && !table.isOwnFormat && !reader.IsUnitStated(Field::Z) && high > 9000)
    {
        list.remarks.emplace_back("warning: no ground is that high; if the heights are feet, say "
                                  "ReadOptions::heightUnit=ft");
    }
}

} // namespace

std::string
DescribeStray(double metres, double limit)
{
    return " is " + FormatNumber(metres / 1000) +
           " km from the middle of the site, and the limit is " + FormatNumber(limit / 1000) +
           " km; ";
}

NodeList
ReadNodeList(const std::string& path, size_t maxBytes, const ReadOptions& given, const Site* site)
{
    const bool inDegrees =
        site ? site->origin.has_value() : given.units == "auto" || IsDegreeUnit(given.units);
    PointInput input = OpenPoints(path, maxBytes, given, inDegrees);
    Table& table = input.table;
    const ReadOptions& options = input.options;
    DropBlankColumns(table);
    MergeChannels(table);
    PreferDistinctNames(table);
    RowReader reader(table, path, options);
    NodeList list;
    list.nodes.reserve(CountRows(table, reader));
    SkipUnplacedRows(table, reader, path, options.skipUnplaced);
    RefuseUnknownHeights(table, reader, path);
    if (!table.isOwnFormat)
    {
        FindHemispheres(table, path);
        RefuseFeetAsMetres(table, reader, path);
    }
    list.columns = table.columns;
    list.units = reader.GetUnits();
    list.hasRoutes = table.columns.Has(Field::NEXT);
    list.remarks = table.remarks;

    const PlanColumns planColumns(list.hasRoutes ? table.header : Row());
    const auto otherNames = options.sink == "auto" ? std::vector<size_t>() : ListNameColumns(table);
    std::vector<size_t> lackingHeight;
    table.forEachRow([&](size_t line, const Row& row) {
        if (reader.LacksHeight(row))
        {
            lackingHeight.push_back(list.nodes.size());
        }
        list.nodes.push_back(reader.Read(row));
        list.nodes.back().line = line;
        for (const size_t index : otherNames)
        {
            list.nodes.back().otherNames.push_back(row[index]);
        }
        planColumns.Read(row, list.nodes.back());
        ReadEquipment(reader, row, Locate(path, line), list);
        if (const auto own = reader.ReadOrigin(row))
        {
            if (list.origin && (own->latitude != list.origin->latitude ||
                                own->longitude != list.origin->longitude))
            {
                throw InputError("originLatitude and originLongitude differ from an earlier row's");
            }
            list.origin = own;
        }
    });
    if (list.nodes.empty())
    {
        throw InputError(path + ": the table has a header but no rows" +
                         (table.remarks.empty() ? "" : "; " + table.remarks.front()));
    }

    if (!table.isOwnFormat)
    {
        RefuseTotals(list.nodes.back(), path);
        RefuseSplitAngles(list, table, path);
        RemarkOnZeroHeights(list);
    }
    // A plan's relays shift its middle, and may go round an area at the site's edge.
    const bool isOwnPlan = table.isOwnFormat && list.hasRoutes;
    if (site && site->origin && (list.origin || list.nodes.front().place))
    {
        MoveOrigin(list, *site->origin);
    }
    ProjectNodes(list, isOwnPlan, table.hasGeometry, path);
    const auto zoneColumns = list.origin || table.isOwnFormat
                                 ? std::vector<size_t>()
                                 : JoinZones(list, table, path, options);
    if (!isOwnPlan)
    {
        RefuseStrays(list.nodes, path);
    }
    if (!list.origin && !reader.IsUnitStated(Field::X) && !table.isOwnFormat)
    {
        RefuseDegreesAsMetres(list, table, path);
    }
    CheckEmptyHeights(list, lackingHeight, path);
    // Last, so that hemispheres and zones have claimed their columns.
    list.isNameGuessed = GuessNames(table, zoneColumns);
    if (size_t index = 0; list.isNameGuessed)
    {
        table.forEachRow([&](size_t, const Row& row) {
            list.nodes[index++].name = reader.GetCell(row, Field::NAME);
        });
    }
    list.form = table.form + reader.Describe();
    RemarkOnColumns(list, table, reader, zoneColumns);
    return list;
}

} // namespace ns3::relay
