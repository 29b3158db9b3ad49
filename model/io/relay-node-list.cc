// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-node-list.h"

#include "relay-decimal-mark.h"
#include "relay-hemispheres.h"
#include "relay-input-file.h"
#include "relay-kit-cells.h"
#include "relay-plan-columns.h"
#include "relay-price.h"
#include "relay-projection.h"
#include "relay-reference-system.h"
#include "relay-row-reader.h"
#include "relay-sense.h"
#include "relay-station-names.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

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

/// Check the limits on rows before any is stored.
/// @return how many there are
size_t
CountRows(const Table& table, RowReader& reader, bool areCandidates)
{
    const std::array<size_t, 3> limits{areCandidates ? MAX_CANDIDATES : MAX_SOURCES,
                                       MAX_SINKS,
                                       MAX_RELAYS};
    const std::array nouns{areCandidates ? "candidate" : "source", "sink", "relay"};
    std::array<size_t, 3> counts{};
    table.forEachRow([&](size_t, const Row& row) {
        const auto role = static_cast<size_t>(reader.Observe(row));
        if (++counts[role] > limits[role])
        {
            throw InputError("there are more than the limit of " +
                             CountOf(limits[role], nouns[role]) +
                             (areCandidates ? "; thin the list" : ""));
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
            throw Ask(path + ": originLatitude and originLongitude are empty, so metres and "
                             "degrees cannot be "
                             "compared",
                      "pick one pair with ReadOptions::units=m or ReadOptions::units=deg");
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
                throw Ask(Locate(path, node.line) + "x and y are " + FormatNumber(gap) +
                              " m from latitude and longitude; empty the pair that is out of date",
                          "or pick one for all rows with ReadOptions::units=m or "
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

/// Bring degrees on a heading's datum, such as NAD27, to WGS 84.
void
ConvertDatum(NodeList& list, const Columns& columns)
{
    const std::string code = !columns.Has(Field::LATITUDE)
                                 ? ""
                                 : std::max(columns.fields.at(Field::LATITUDE).system,
                                            columns.fields.at(Field::LONGITUDE).system);
    if (code.empty() || columns.Has(Field::X))
    {
        return;
    }
    std::vector<Vector2D> places;
    for (const ListedNode& node : list.nodes)
    {
        places.emplace_back(node.place->longitude, node.place->latitude);
    }
    Transform(places, FindSystem(code), FindSystem(WGS84));
    for (size_t i = 0; i < places.size(); ++i)
    {
        list.nodes[i].place = GeoPoint{places[i].y, places[i].x};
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

/// Give candidates their prices, or else say why not. @return the column, if there is one
std::optional<size_t>
ReadPrices(NodeList& list, const Table& table, const ReadOptions& options)
{
    // Release 1.1.0 ignored the column, so a file in which it means something else must still open.
    try
    {
        const auto locate = [&table] { return table.path + ": "; };
        const auto column = Within(locate, [&] { return FindNamed(table.header, PRICE_HEADINGS); });
        if (!column)
        {
            return std::nullopt;
        }
        PriceReader prices = Within(locate, [&] {
            return PriceReader(options.decimal, table.isStored, column->unit);
        });
        table.forEachRow([&](size_t, const Row& row) { prices.Observe(row[column->index]); });
        auto node = list.nodes.begin();
        table.forEachRow([&](size_t, const Row& row) {
            const std::string& cell = row[column->index];
            (node++)->placePrice = IsBlank(cell) && !IsSheetError(cell) ? 0 : prices.Read(cell);
        });
        list.currency = prices.GetCurrency();
        return column->index;
    }
    catch (const InputError& error)
    {
        list.priceFault = error.what();
        for (ListedNode& node : list.nodes)
        {
            node.placePrice.reset();
        }
        return std::nullopt;
    }
}

void
RemarkOnColumns(NodeList& list,
                const Table& table,
                const std::vector<size_t>& claimed,
                bool areCandidates)
{
    std::vector<std::string> ignored = table.header;
    if (table.wktColumn)
    {
        ignored[*table.wktColumn].clear();
    }
    for (const size_t index : claimed)
    {
        ignored[index].clear();
    }
    for (const auto& [field, column] : table.columns.fields)
    {
        ignored[column.index].clear();
        if (field >= Field::X && field <= Field::INTERVAL && !column.aside.empty())
        {
            list.remarks.push_back("warning: passed over " + Quote(column.aside) + " in " +
                                   Quote(column.heading));
        }
    }
    const auto isOwn = [&](const std::string& heading) {
        return heading.empty() ||
               (list.hasRoutes &&
                IsListed(ToLower(Trim(heading)),
                         "range flow txpowerdbm lifetime ackpowerdbm backuppowerdbm antennagain "
                         "wantedmargin margin chance slope radio desc sym type kit harvest "
                         "kitprice placeprice currency darkdays"));
    };
    std::replace_if(ignored.begin(), ignored.end(), isOwn, "");
    const auto notes = AdviseOnIgnored(ignored, table.columns, !areCandidates);
    ignored.erase(std::remove(ignored.begin(), ignored.end(), ""), ignored.end());
    if (!ignored.empty())
    {
        list.remarks.push_back("ignored " + QuoteFirstFew(ignored));
    }
    list.remarks.insert(list.remarks.end(), notes.begin(), notes.end());
    if (const auto& x = table.columns.passedOverX; x && !IsDegreeUnit(x->unit))
    {
        list.remarks.push_back(AdviseMetres(table.columns) +
                               " would read x and y in place of the degrees");
    }
}

} // namespace

std::string
NameInMessage(const ListedNode& node)
{
    return node.name.empty() ? "this position" : Quote(node.name);
}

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
    RowReader reader(table, options);
    NodeList list;
    list.nodes.reserve(CountRows(table, reader, site != nullptr));
    SkipUnplacedRows(table, reader, options.skipUnplaced);
    const std::vector<bool> hasHeight = FindKnownHeights(table, reader, options.onTerrain);
    if (!table.isOwnFormat)
    {
        FindHemispheres(table);
        list.equipmentFault = SettleUnits(table, reader, options);
    }
    list.columns = table.columns;
    list.units = reader.GetUnits();
    list.hasRoutes = table.columns.Has(Field::NEXT);
    list.remarks = table.remarks;

    PlanColumns planColumns(list.hasRoutes ? table.header : Row());
    const auto otherNames = options.sink == "auto" ? std::vector<size_t>() : ListNameColumns(table);
    table.forEachRow([&](size_t line, const Row& row) {
        list.nodes.push_back(reader.Read(row, hasHeight[list.nodes.size()]));
        list.nodes.back().line = line;
        for (const size_t index : otherNames)
        {
            list.nodes.back().otherNames.push_back(row[index]);
        }
        planColumns.Read(row, list);
        try
        {
            if (!list.equipmentFault)
            {
                reader.ReadEquipment(row, list.nodes.back());
            }
        }
        catch (const InputError& error)
        {
            // Release 1.0.0 ignored these columns, so a file in which they mean something else must
            // still open.
            const auto* question = dynamic_cast<const ReadError*>(&error);
            list.equipmentFault =
                Ask(Locate(path, line) + (question ? question->GetFault() : error.what()),
                    question ? question->GetRemedy() : "");
            for (auto& node : list.nodes)
            {
                node.antennaHeight = node.antennaElevation = node.supply = std::nullopt;
            }
        }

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

    RefuseSplitAngles(list, table);
    ConvertDatum(list, table.columns);
    // A plan's relays shift its middle, and may go round an area at the site's edge.
    const bool isOwnPlan = table.isOwnFormat && list.hasRoutes;
    if (site && site->origin && (list.origin || list.nodes.front().place))
    {
        MoveOrigin(list, *site->origin);
    }
    ProjectNodes(list, isOwnPlan, table.hasGeometry, path);
    auto claimed =
        list.origin || table.isOwnFormat ? std::vector<size_t>() : JoinZones(list, table, options);
    CheckSense(list, table, reader, hasHeight, options);
    if (const auto prices = site ? ReadPrices(list, table, options) : std::nullopt)
    {
        claimed.push_back(*prices);
    }
    // Last, so that hemispheres and zones have claimed their columns.
    list.isNameGuessed = GuessNames(table, claimed);
    if (size_t index = 0; list.isNameGuessed)
    {
        table.forEachRow([&](size_t, const Row& row) {
            list.nodes[index++].name = reader.GetCell(row, Field::NAME);
        });
    }
    list.form = table.form + reader.Describe();
    RemarkOnColumns(list, table, claimed, site != nullptr);
    return list;
}

} // namespace ns3::relay
