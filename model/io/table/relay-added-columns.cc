// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-added-columns.h"

#include "relay-bounds.h"
#include "relay-decimal-mark.h"
#include "relay-position-cell.h"
#include "relay-projection.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <algorithm>
#include <set>

namespace ns3::relay
{

namespace
{

using Style = PositionCell::Style;

/// The column of pairs, and any field that ReadOptions::columns gives it.
struct PairColumn
{
    TableLayout layout;
    size_t index;
    std::optional<Field> chosen;
};

/// @return the table whose first row with a value in that column is that line of the top
TableLayout
FindStart(const Grid& grid, size_t first, size_t index)
{
    Columns columns;
    columns.fields[Field::X_Y].index = index;
    columns.numbers = {index};
    columns.named = true;
    TableLayout layout{&grid, first, Row(grid.top[first].cells.size()), columns, 0};
    for (size_t at = first; at-- > 0;)
    {
        const Row& row = grid.top[at].cells;
        const bool fits = row.size() >= layout.header.size();
        if (grid.top[at].isComment && !(fits && IsPositionHeading(row[index])))
        {
            continue;
        }
        if (!fits)
        {
            break;
        }
        layout.at = at;
        const bool isUnit =
            at > 0 && (FindHeadingLengthUnit(row[index]) || IsDegreeUnit(row[index]));
        if (!IsBlank(row[index]) && !LooksNumeric(row[index]) && !isUnit)
        {
            return TakeHeader(grid, at, [&](const Row&) { return columns; });
        }
    }
    return layout;
}

std::optional<PairColumn>
FindPairColumnIn(const Grid& grid, size_t at, const Columns& columns)
{
    const Row& row = grid.top[at].cells;
    const auto choice = std::find_if(columns.choices.begin(),
                                     columns.choices.end(),
                                     [](const auto& one) { return IsPair(one.first); });
    std::vector<PairColumn> found;
    std::vector<PairColumn> headed;
    // A whole line of a table with another separator is no pair.
    const bool isLine = row.size() == 1 && grid.separator != '|' && grid.separator != 0;
    for (size_t i = 0; !isLine && i < row.size() && found.size() < 10; ++i)
    {
        const auto cell = SplitPosition(row[i]);
        if (!cell)
        {
            continue;
        }
        const TableLayout layout = FindStart(grid, at, i);
        const bool isHeaded = IsPositionHeading(layout.header[i]);
        if (choice != columns.choices.end())
        {
            if (FindChosenColumn(layout.header, choice->second) == i)
            {
                return PairColumn{layout, i, choice->first};
            }
        }
        else if (cell->isSure || (isHeaded && (grid.separator == ',' || !IsPlainNumber(row[i]))))
        {
            found.push_back({layout, i, std::nullopt});
            headed.insert(headed.end(), isHeaded ? 1 : 0, found.back());
        }
    }
    found = headed.empty() ? found : headed;
    if (found.size() > 1)
    {
        const std::string first = std::to_string(found[0].index + 1);
        throw ReadError(ReadCause::WHICH_COLUMN,
                        Locate(grid.path, grid.top[at].number) + "columns " + first + " and " +
                            std::to_string(found[1].index + 1) + " both hold positions",
                        "pick one and its order, as in " +
                            columns.Advise({{Field::LAT_LON, first}}) + ", or with lonlat or xy");
    }
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

std::optional<PairColumn>
FindPairColumn(const std::vector<Grid>& grids, const ReadOptions& options)
{
    const Columns columns = FindColumns({}, options);
    std::optional<PairColumn> best;
    for (size_t at = 0; at < grids[0].top.size() && !best; ++at)
    {
        for (const Grid& grid : grids)
        {
            const bool isSettled = best && best->layout.headerRows > 0;
            const auto column = isSettled || grid.top[at].isComment || grid.separator == ' '
                                    ? std::nullopt
                                    : FindPairColumnIn(grid, at, columns);
            best = column && (!best || column->layout.headerRows > 0) ? column : best;
        }
    }
    return best;
}

/// What all the cells of a column of pairs show.
struct PairSurvey
{
    std::set<Style> styles; //!< Of those whose order is not marked
    std::set<std::string> systems;
    Bounds bounds;      //!< Of the first and second values
    size_t decimals{0}; //!< The most that one has
    bool hasHeights{false};
    bool hasDegreeSign{false};

    void Add(const PositionCell& cell)
    {
        if (cell.style == Style::HEMISPHERES)
        {
            hasDegreeSign = true;
            return;
        }
        styles.insert(cell.style);
        systems.insert(cell.system);
        hasHeights |= cell.values.size() > 2;
        const std::string first = WithDecimalPoint(cell.values[0]);
        const auto a = ToAngle(first);
        const auto b = ToAngle(WithDecimalPoint(cell.values[1]));
        if (a && b && (a->degrees != 0 || b->degrees != 0))
        {
            bounds.Add({a->degrees, b->degrees, 0});
            decimals =
                std::max(decimals, first.size() - std::min(first.find('.'), first.size() - 1) - 1);
            hasDegreeSign |= !ToNumber(first);
        }
    }

    /// @return whether the first value, or the second, could be a latitude beside the other
    bool FitsEarth(bool isLatitudeFirst) const
    {
        const auto fits = [=](const Vector& at) {
            return IsOnEarth(isLatitudeFirst ? GeoPoint{at.x, at.y} : GeoPoint{at.y, at.x});
        };
        return fits(bounds.low) && fits(bounds.high);
    }
};

/// @return what the pairs are, and on what grounds if the user should check them
std::pair<Field, std::string>
SettleOrder(const PairSurvey& survey, const PairColumn& column, const ReadOptions& options)
{
    const Grid& grid = *column.layout.grid;
    const auto only = [&](Style style) { return survey.styles == std::set{style}; };
    if (column.chosen || survey.styles.empty())
    {
        return {column.chosen.value_or(Field::LAT_LON), ""};
    }
    const std::string heading = Squeeze(column.layout.header[column.index]);
    const size_t latitude = heading.find("lat");
    const size_t longitude = std::min(heading.find("lon"), heading.find("lng"));
    if (latitude != std::string::npos && longitude != std::string::npos && !only(Style::WKT))
    {
        return {latitude < longitude ? Field::LAT_LON : Field::LON_LAT, ""};
    }
    const std::string system = survey.systems.empty() ? "" : *survey.systems.begin();
    if (survey.systems.size() > 1)
    {
        throw InputError(grid.path +
                         ": its rows are in different reference systems; export them in one");
    }
    const SystemKind kind = ClassifySystem(system, grid.path);
    const Bounds& box = survey.bounds;
    const double extent = std::max(box.GetSize().x, box.GetSize().y);
    const double offset = std::max({box.low.x, box.low.y, -box.high.x, -box.high.y});
    const bool mayBeDegrees = survey.FitsEarth(true) || survey.FitsEarth(false);
    const bool areDegrees =
        options.units != "auto"
            ? IsDegreeUnit(options.units)
            : kind == SystemKind::DEGREES || survey.hasDegreeSign ||
                  (mayBeDegrees && survey.decimals >= 3 && extent < 2 && offset > 2 * extent);
    const auto advise = [&](Field field) {
        return FindColumns({}, options).Advise({{field, std::to_string(column.index + 1)}});
    };
    const auto ask = [&](const std::string& doubt) {
        return ReadError(
            ReadCause::WHICH_COLUMN,
            Locate(grid.path, grid.top[column.layout.at].number) + "column " +
                std::to_string(column.index + 1) + " has both coordinates, and " + doubt,
            "say " + advise(Field::LAT_LON) + " if the latitude comes first, " +
                advise(Field::LON_LAT) +
                " if the longitude does, or ReadOptions::units=m if they are x and y in metres");
    };
    if (!areDegrees)
    {
        if (options.units == "auto" && mayBeDegrees && survey.decimals >= 1 && extent < 15 &&
            offset > extent)
        {
            throw ask("they may be degrees");
        }
        return {Field::X_Y, ""};
    }
    if (only(Style::WKT))
    {
        return {Field::LON_LAT,
                kind == SystemKind::DEGREES || options.units != "auto"
                    ? ""
                    : "they look like degrees (else say ReadOptions::units=m)"};
    }
    if (survey.FitsEarth(true) != survey.FitsEarth(false))
    {
        return {survey.FitsEarth(true) ? Field::LAT_LON : Field::LON_LAT, "the other is past 90"};
    }
    if (only(Style::COMMA) && !IsAmong(heading, {"xy", "xyz"}) && !survey.hasHeights)
    {
        return {Field::LAT_LON, "maps give them so (else say " + advise(Field::LON_LAT) + ")"};
    }
    throw ask("their order is in doubt");
}

/// @return a distance such as `1+250`, in kilometres and metres, as a plain number
std::string
JoinChainage(std::string cell)
{
    const size_t plus = cell.find('+');
    const size_t end = std::min(cell.find_first_not_of("0123456789", plus + 1), cell.size());
    if (plus != std::string::npos && plus > 0 && end == plus + 4 && ToNumber(cell.substr(0, plus)))
    {
        cell.erase(plus, 1);
        return IsPlainNumber(cell) ? cell + " m" : cell;
    }
    return cell;
}

} // namespace

std::optional<Table>
ReadTableOfPairs(const std::vector<Grid>& grids, const ReadOptions& options)
{
    const auto column = FindPairColumn(grids, options);
    if (!column)
    {
        return std::nullopt;
    }
    const size_t index = column->index;
    Table table = MakeTable(column->layout);
    PairSurvey survey;
    table.forEachRow([&](size_t, const Row& row) {
        if (const auto cell = SplitPosition(row[index]))
        {
            survey.Add(*cell);
        }
    });
    const auto [order, grounds] = SettleOrder(survey, *column, options);
    const std::string heading = std::exchange(table.header[index], "");
    const std::string label = heading.empty() ? std::to_string(index + 1) : Quote(heading);
    if (column->layout.headerRows == 0 && table.header.size() == 2)
    {
        table.header[1 - index] = "name";
    }

    // The new columns get what the heading says of their unit or datum.
    const bool inMetres = order == Field::X_Y;
    const Heading said = ParseHeadingAs(heading, inMetres ? Field::X : Field::LATITUDE);
    const std::string unit =
        inMetres && FindHeadingLengthUnit(said.unit) ? " (" + said.unit + ")" : "";
    Row added = inMetres ? Row{"x" + unit, "y" + unit} : Row{"latitude", "longitude"};
    added.insert(added.end(), survey.hasHeights ? 1 : 0, "z");
    const bool swaps = order == Field::LON_LAT;
    AddColumns(table, added, [=](Row& row) {
        const auto cell = SplitPosition(row[index]);
        if (!cell && !IsBlank(row[index]))
        {
            throw InputError("column " + label + ": " + Quote(row[index]) +
                             " is not one position; correct the row or remove it");
        }
        Row values = cell ? cell->values : Row();
        values.resize(added.size());
        if (swaps && cell && cell->style != Style::HEMISPHERES)
        {
            std::swap(values[0], values[1]);
        }
        row.insert(row.end(), values.begin(), values.end());
    });
    std::map<Field, std::string> byNumber;
    if (column->chosen)
    {
        byNumber[order] = std::to_string(index + 1);
    }
    table.columns = FindColumns(table.header, options, byNumber);
    if (!table.columns.problem.empty())
    {
        throw ReadError(ReadCause::WHICH_COLUMN,
                        table.path + ": the header has " + QuoteFirstFew(table.header),
                        table.columns.problem);
    }
    for (auto& [field, each] : table.columns.fields)
    {
        if (field == Field::LATITUDE || field == Field::LONGITUDE)
        {
            each.system = said.system;
            const size_t side = said.sides.find_first_of(field == Field::LATITUDE ? "NS" : "EW");
            each.sides = said.sides.size() == 2 && side < 2 ? said.sides.substr(side, 1) : "";
        }
    }
    table.wktColumn = survey.styles.count(Style::WKT) > 0 ? std::optional(index) : std::nullopt;
    table.remarks.insert(table.remarks.begin(),
                         "column " + label + " has " +
                             (inMetres ? "x and then y"
                              : swaps  ? "the longitude and then the latitude"
                                       : "the latitude and then the longitude") +
                             (grounds.empty() ? "" : ", since " + grounds));
    return table;
}

std::optional<Table>
ReadTableOfDistances(const std::vector<Grid>& grids, const ReadOptions& options)
{
    const auto choices = FindColumns({}, options).choices;
    const bool isAsked = choices.count(Field::Y) > 0 && choices.at(Field::Y) == "none";
    if (std::any_of(choices.begin(), choices.end(), [&](const auto& choice) {
            return IsCoordinate(choice.first) && !isAsked;
        }))
    {
        return std::nullopt;
    }
    const auto layout = FindHeader(grids, [&](const Row& header) {
        const auto distance = std::find_if(header.begin(), header.end(), [](const auto& heading) {
            return StartsWithAny(Squeeze(heading), {"chainage", "stationing", "distance"});
        });
        Columns columns =
            distance == header.end()
                ? Columns()
                : FindColumns(header,
                              options,
                              {{Field::X, std::to_string(distance - header.begin() + 1)},
                               {Field::Y, "none"}});
        columns.named = true;
        return columns;
    });
    const auto rows =
        layout ? layout->grid->Peek(layout->at, layout->headerRows + 1) : std::vector<Row>();
    if (rows.empty() || rows.back().size() != layout->header.size())
    {
        return std::nullopt;
    }
    // It is sure to be one only if no other column could be a coordinate.
    for (size_t i = 0; i < layout->header.size(); ++i)
    {
        const bool mayBeCoordinate =
            IsCoordinate(RecogniseHeading(layout->header[i]).value_or(Field::X));
        if (LooksNumeric(rows.back()[i]) ? mayBeCoordinate && i != layout->columns.numbers[0]
                                         : i == layout->columns.numbers[0])
        {
            return std::nullopt;
        }
    }
    Table table = MakeTable(*layout);
    LayAlongLine(table);
    return table;
}

void
LayAlongLine(Table& table)
{
    AddColumns(table, {"y"}, [x = table.columns.numbers[0]](Row& row) {
        row[x] = JoinChainage(row[x]);
        row.emplace_back("0");
    });
    table.columns.fields[Field::Y] = MakeColumn(table.header, table.header.size() - 1, Field::Y);
    table.remarks.insert(table.remarks.begin(),
                         "x is the distance along a line, which is taken to be straight");
}

} // namespace ns3::relay
