// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-unit-doubts.h"

#include "relay-bounds.h"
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

void
RefuseDegreesAsMetres(NodeList& list, const Table& table, const std::string& path)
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
        throw InputError(Locate(path, list.nodes.front().line) +
                         "x and y look like degrees, since they span " + FormatNumber(extent) +
                         "; say ReadOptions::units=deg if x is the longitude, " +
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
RefuseFeetAsMetres(const Table& table, const RowReader& reader, const std::string& path)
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
    std::set<Field> bare;
    table.forEachRow([&](size_t, const Row& row) {
        for (const size_t i : unitColumns)
        {
            clue = IsFoot(row[i]) ? "column " + std::to_string(i + 1) : clue;
        }
        for (const Field field : {Field::X, Field::Y, Field::Z})
        {
            const std::string_view cell = reader.GetCell(row, field);
            const std::string_view unit =
                cell.substr(std::min(cell.find_last_of("0123456789") + 1, cell.size()));
            clue = !unit.empty() && IsFoot(unit) ? "the cell " + Quote(cell) : clue;
            if (unit.empty() && cell.find_first_of("123456789") != std::string::npos)
            {
                bare.insert(field);
            }
        }
    });
    for (const Field field : bare)
    {
        // GeoJSON itself says that a position's third number is in metres.
        const bool isByStandard =
            table.hasGeometry && table.columns.fields.at(field).heading == "z";
        if (!clue.empty() && !reader.IsUnitStated(field) && !isByStandard)
        {
            const std::string option =
                field == Field::Z ? "ReadOptions::heightUnit" : "ReadOptions::units";
            throw InputError(path + ": " + reader.Label(field) + " has numbers with no unit, and " +
                             clue + " speaks of feet; say " + option + "=ft or " + option +
                             "=m, or put a unit after each number");
        }
    }
}

} // namespace ns3::relay
