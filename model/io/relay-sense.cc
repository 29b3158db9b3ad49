// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sense.h"

#include "relay-bounds.h"
#include "relay-projection.h"
#include "relay-system-sense.h"
#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

namespace ns3::relay
{

namespace
{

/// What tells degrees from the metres of a room, which starts near zero and is measured coarsely.
struct Spread
{
    double extent{0}; //!< The longer side of the box
    double offset{0}; //!< From zero to the box, along the axis on which that is further
    int decimals{0};  //!< The most that a coordinate has
    bool fitsEarth{false};
};

Spread
MeasureSpread(const std::vector<ListedNode>& nodes)
{
    Spread spread;
    for (const auto& node : nodes)
    {
        spread.decimals = std::max(
            {spread.decimals, CountDecimals(node.position.x), CountDecimals(node.position.y)});
    }
    Bounds box;
    for (const auto& node : nodes)
    {
        // Beside fine degrees, 0, 0 is a receiver with no fix; and the date line is no gap.
        const auto unwrap = [](double value) {
            return value < -175 && value >= -180 ? value + 360 : value;
        };
        const Vector& at = node.position;
        if (spread.decimals < 4)
        {
            box.Add(at);
        }
        else if (at.x != 0 || at.y != 0)
        {
            box.Add({unwrap(at.x), unwrap(at.y), 0});
        }
    }
    const double reachX = std::max(-box.low.x, box.high.x);
    const double reachY = std::max(-box.low.y, box.high.y);
    spread.extent = std::max(box.GetSize().x, box.GetSize().y);
    spread.offset = std::max({0.0, box.low.x, box.low.y, -box.high.x, -box.high.y});
    spread.fitsEarth = std::min(reachX, reachY) <= 90 &&
                       std::max(reachX, reachY) <= (spread.decimals < 3 ? 180 : 360);
    return spread;
}

bool
IsFoot(std::string_view unit)
{
    return std::abs(FindHeadingLengthUnit(unit).value_or(0) - 0.3048) < 1e-5;
}

/// @return whether a word of the text is a unit of feet, as in `HRMS (ft)`, `depthFt` or `ELEVFT`
bool
MentionsFeet(std::string_view text)
{
    const auto isLetter = [](unsigned char c) { return std::isalpha(c) != 0; };
    for (auto at = text.begin(); at != text.end();)
    {
        const auto start = std::find_if(at, text.end(), isLetter);
        at = std::find_if_not(start, text.end(), isLetter);
        const std::string word(start, at);
        const size_t unit = std::min(ToLower(word).rfind("ft"), ToLower(word).rfind("feet"));
        // The foot of a hill is no unit.
        if ((IsFoot(word) && ToLower(word) != "foot") ||
            (unit != std::string::npos && IsFoot(word.substr(unit)) &&
             RecogniseHeading(word.substr(0, unit))))
        {
            return true;
        }
    }
    return ContainsAny(Squeeze(text), {"surveyfoot", "usfoot", "footus"});
}

void
RefuseDegreesAsMetres(NodeList& list, const Table& table)
{
    const auto [extent, offset, decimals, fitsEarth] = MeasureSpread(list.nodes);
    if (!fitsEarth || !(extent > 0))
    {
        return;
    }
    // Receivers give four to eight decimals; a tape gives fewer, and a random generator more.
    const bool isLikely = (extent < 1 && offset + extent > 2) ||
                          (decimals >= 1 && extent < 2 && offset > 5 * extent) ||
                          (decimals >= 3 && extent < 10 && offset > 3 * extent) ||
                          (decimals >= 4 && decimals <= 8 && extent < 15 && offset > extent);
    // A file with roles is in our own form, whose unit is the metre, so it takes more to doubt it.
    const bool isTrusted = table.columns.Has(Field::ROLE) &&
                           (extent < 1e-4 || decimals < 3 || (decimals == 3 && extent < 0.05));
    const Columns& columns = table.columns;
    if (isLikely && !isTrusted)
    {
        throw Ask(Locate(table.path, list.nodes.front().line) +
                      "x and y look like degrees, since they span " + FormatNumber(extent),
                  "say ReadOptions::units=deg if x is the longitude, " +
                      columns.Advise({{Field::LATITUDE, columns.GetNumber(Field::X)},
                                      {Field::LONGITUDE, columns.GetNumber(Field::Y)}}) +
                      " if it is the latitude, or ReadOptions::units=m if they are metres");
    }
    if (decimals >= 2 && offset > (decimals >= 4 ? extent / 2 : 2 * extent))
    {
        list.remarks.emplace_back("if x and y are degrees, say ReadOptions::units=deg");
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

/// @return what in a table speaks of feet, if anything does
/// @param [out] bare the lengths that have numbers with no unit
std::string
FindFeet(const Table& table, const RowReader& reader, std::set<Field>& bare)
{
    std::string clue = MentionsFeet(table.preamble) ? "the text above the table" : "";
    std::vector<size_t> unitColumns;
    for (size_t i = 0; i < table.header.size(); ++i)
    {
        clue = MentionsFeet(table.header[i]) ? "column " + Quote(table.header[i]) : clue;
        if (table.header[i].empty() || ContainsAny(Squeeze(table.header[i]), {"unit", "uom"}))
        {
            unitColumns.push_back(i);
        }
    }
    table.forEachRow([&](size_t, const Row& row) {
        for (const size_t i : unitColumns)
        {
            clue = IsFoot(row[i]) ? "column " + std::to_string(i + 1) : clue;
        }
        for (const Field field : {Field::X, Field::Y, Field::Z, Field::ANTENNA_HEIGHT})
        {
            const std::string_view cell = reader.GetCell(row, field);
            const std::string_view unit =
                cell.substr(std::min(cell.find_last_of("0123456789") + 1, cell.size()));
            // Masts are bought in feet everywhere, and those beside them with no unit are metres.
            clue = field != Field::ANTENNA_HEIGHT && !unit.empty() && IsFoot(unit)
                       ? "the cell " + Quote(cell)
                       : clue;
            if (unit.empty() && cell.find_first_of("123456789") != std::string::npos)
            {
                bare.insert(field);
            }
        }
    });
    return clue;
}

/// @return the system that ReadOptions::crs gives a table's x and y
std::optional<ReferenceSystem>
FindOwnSystem(const Table& table, const ReadOptions& options)
{
    const bool applies =
        options.crs != "auto" && table.columns.Has(Field::X) && !table.columns.Has(Field::LATITUDE);
    const auto system = applies ? std::optional(FindSystem(options.crs)) : std::nullopt;
    return system && system->isInDegrees ? std::nullopt : system;
}

void
CheckSystem(NodeList& list, const Table& table, const ReferenceSystem& system, bool isUnitStated)
{
    std::vector<Vector2D> points;
    std::vector<Vector2D> asFeet;
    for (const ListedNode& node : list.nodes)
    {
        points.emplace_back(node.position.x / system.unit, node.position.y / system.unit);
        asFeet.emplace_back(points.back().x * 0.3048, points.back().y * 0.3048);
    }
    const auto name = [&](size_t i) {
        return Locate(table.path, list.nodes[i].line) + NameInMessage(list.nodes[i]);
    };
    // Almost anything fits somewhere along a zone that runs from the equator to the pole.
    if (!isUnitStated && system.area[3] - system.area[1] < 20 && !FitsAreaOfUse(system, points) &&
        FitsAreaOfUse(system, asFeet))
    {
        throw Ask(name(0) + " lies in the area of use of " + Quote(system.name) +
                      " only if x and y are feet",
                  "say ReadOptions::units=ftUS, ReadOptions::units=ft or ReadOptions::units=m");
    }
    const Columns& columns = table.columns;
    const std::string doubt =
        CheckAreaOfUse(system,
                       points,
                       name,
                       "say " + columns.Advise({{Field::X, columns.GetNumber(Field::Y)},
                                                {Field::Y, columns.GetNumber(Field::X)}}));
    list.remarks.insert(list.remarks.end(), doubt.empty() ? 0 : 1, "warning: " + doubt);
}

/// An empty z is 0, unless the other heights make that absurd.
void
CheckEmptyHeights(NodeList& list, const std::vector<bool>& hasHeight, const std::string& path)
{
    const size_t lacking = std::count(hasHeight.begin(), hasHeight.end(), false);
    if (lacking == 0 || lacking == list.nodes.size())
    {
        return;
    }
    double nearest = MAX_COORDINATE;
    for (size_t i = 0; i < list.nodes.size(); ++i)
    {
        nearest = hasHeight[i] ? std::min(nearest, std::abs(list.nodes[i].position.z)) : nearest;
    }
    constexpr double tallestMast = 100;
    if (nearest >
        (list.origin && list.columns.fields.at(Field::Z).datum != Datum::GROUND ? 0 : tallestMast))
    {
        throw Ask(
            Locate(
                path,
                list.nodes[std::find(hasHeight.begin(), hasHeight.end(), false) - hasHeight.begin()]
                    .line) +
                "the height is empty, and no other is within " + FormatNumber(nearest) +
                " m of zero; fill it in",
            "or plan in a plane with " + list.columns.Advise({{Field::Z, "none"}}));
    }
    list.remarks.push_back(CountOf(lacking, "empty height") + " taken as 0");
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

} // namespace

int
CountDecimals(double value)
{
    constexpr int most = 9;
    int decimals = 0;
    while (decimals < most && std::abs(std::remainder(value, std::pow(10, -decimals))) > 1e-11)
    {
        ++decimals;
    }
    return decimals;
}

std::optional<ReadError>
SettleUnits(Table& table, RowReader& reader, const ReadOptions& options)
{
    std::set<Field> bare;
    std::string clue = FindFeet(table, reader, bare);
    bool isInFeet = table.wasInFeet;
    if (const auto system = FindOwnSystem(table, options);
        system && system->unit != 1 && bare.count(Field::X) > 0 && !reader.IsUnitStated(Field::X))
    {
        std::vector<Vector2D> own;
        std::vector<Vector2D> asMetres;
        table.forEachRow([&](size_t, const Row& row) {
            own.emplace_back(reader.ReadFigure(row, Field::X).value_or(NAN),
                             reader.ReadFigure(row, Field::Y).value_or(NAN));
            asMetres.emplace_back(own.back().x / system->unit, own.back().y / system->unit);
        });
        const bool mayBeMetres = FitsAreaOfUse(*system, asMetres);
        isInFeet = !mayBeMetres || FitsAreaOfUse(*system, own);
        table.remarks.insert(table.remarks.end(),
                             isInFeet && mayBeMetres ? 1 : 0,
                             "warning: x and y would fit the system as metres too; if they are, "
                             "say ReadOptions::units=m");
        if (isInFeet)
        {
            reader.AdoptUnit(system->unit);
        }
    }
    clue = isInFeet ? "its reference system" : clue;
    for (const Field field : bare)
    {
        // GeoJSON itself says that a position's third number is in metres.
        const bool isByStandard =
            table.hasGeometry && !isInFeet && table.columns.fields.at(field).heading == "z";
        if (!clue.empty() && !reader.IsUnitStated(field) && !isByStandard)
        {
            const std::string option =
                IsCoordinate(field) ? "ReadOptions::units" : "ReadOptions::heightUnit";
            const ReadError question =
                Ask(table.path + ": " + reader.Label(field) + " has numbers with no unit, and " +
                        clue + " speaks of feet",
                    "say " + option + "=ft or " + option + "=m, or put a unit after each number");
            return field == Field::ANTENNA_HEIGHT ? question : throw ReadError(question);
        }
    }
    return std::nullopt;
}

void
RefuseSplitAngles(const NodeList& list, const Table& table)
{
    const bool areWhole = std::all_of(list.nodes.begin(), list.nodes.end(), [](const auto& node) {
        return node.place &&
               CountDecimals(node.place->latitude) + CountDecimals(node.place->longitude) == 0;
    });
    const size_t next =
        areWhole ? table.columns.fields.at(Field::LATITUDE).index + 1 : table.header.size();
    if (next < table.header.size() && ContainsAny(Squeeze(table.header[next]), {"min", "latm"}))
    {
        throw InputError(table.path + ": column " + Quote(table.header[next]) +
                         " seems to hold the minutes of the latitude; put each angle in one cell, "
                         "as in 47 12 36 N");
    }
}

void
CheckSense(NodeList& list,
           const Table& table,
           const RowReader& reader,
           const std::vector<bool>& hasHeight,
           const ReadOptions& options)
{
    // A plan's relays shift its middle, and may go round an area at the site's edge.
    if (!table.isOwnFormat || !list.hasRoutes)
    {
        RefuseStrays(list.nodes, table.path);
    }
    if (!options.onTerrain)
    {
        CheckEmptyHeights(list, hasHeight, table.path);
    }
    if (table.isOwnFormat)
    {
        return;
    }
    if (!list.origin && !reader.IsUnitStated(Field::X))
    {
        RefuseDegreesAsMetres(list, table);
    }
    if (const auto system = FindOwnSystem(table, options))
    {
        CheckSystem(list, table, *system, reader.IsUnitStated(Field::X));
    }
    if (!options.onTerrain)
    {
        RemarkOnZeroHeights(list);
    }
    // No mountain is 9 km high, and few outdoor sites are level to within a metre.
    Bounds bounds;
    bounds.AddAll(list.nodes);
    const double low = bounds.low.z;
    const double high = bounds.high.z;
    if (list.origin && !reader.IsUnitStated(Field::Z) && high > low && high - low < 1 &&
        std::max(-low, high) < 9)
    {
        list.remarks.emplace_back("if the heights are kilometres, say ReadOptions::heightUnit=km");
    }
    if (list.origin && !reader.IsUnitStated(Field::Z) && high > 9000)
    {
        list.remarks.emplace_back("warning: no ground is that high; if the heights are feet, say "
                                  "ReadOptions::heightUnit=ft");
    }
}

} // namespace ns3::relay
