// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-added-columns.h"

#include "relay-bounds.h"
#include "relay-csv.h"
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

/// Where a table starts, as far as can be told before its coordinates have columns.
struct Start
{
    TopLine line;
    char separator;
    Row header;     //!< Empty texts if there is none
    bool hasHeader; //!< Whether that is on the line, and the rows follow
};

/// @return the options with these choices of columns, beside their others
ReadOptions
Choose(ReadOptions options, const std::map<Field, std::string>& changes)
{
    Columns columns = FindColumns({}, options);
    for (const auto& [field, choice] : changes)
    {
        columns.choices[field] = choice;
    }
    Row pairs;
    for (const auto& [field, choice] : columns.choices)
    {
        pairs.push_back(GetName(field) + "=" + choice);
    }
    options.columns = FormatCsvRow(pairs);
    return options;
}

/// Visit each row with its line in the text.
template <typename Visit>
void
ForEachRow(const TableText& text, const Start& start, Visit visit)
{
    CsvReader reader(std::string_view(*text.content).substr(start.line.offset),
                     text.path,
                     start.separator,
                     start.line.number);
    Row header;
    if (start.hasHeader)
    {
        reader.ReadRow(header);
    }
    for (Row row; reader.ReadRow(row);)
    {
        if (row != header)
        {
            visit(reader.GetLine(), row);
        }
    }
}

/// @param extend gives the added cells for a row, which it may change
template <typename Extend>
Table
ReadExtended(const TableText& text,
             const Start& start,
             const Row& added,
             const ReadOptions& options,
             Extend extend)
{
    TableWriter writer(true);
    const auto lines = SplitText(*text.content, '\n');
    for (size_t at = 0; at + 1 < start.line.number; ++at)
    {
        writer.AddText(text.GetLine(at + 1), lines[at]);
    }
    Row header = start.header;
    header.insert(header.end(), added.begin(), added.end());
    writer.AddRow(text.GetLine(start.line.number), header);
    for (size_t at = start.line.number; at < lines.size(); ++at)
    {
        // They are to be counted, as in any table.
        if (IsComment(Trim(lines[at])))
        {
            writer.AddText(text.GetLine(at + 1), lines[at]);
        }
    }
    ForEachRow(text, start, [&](size_t line, Row row) {
        const size_t width = start.header.size();
        const bool isWhole = row.size() >= width;
        row.resize(std::max(row.size(), width));
        try
        {
            const Row cells = extend(row);
            row.insert(row.begin() + width, cells.begin(), cells.end());
        }
        catch (const InputError& error)
        {
            throw InputError(text.Locate(line) + error.what());
        }
        if (!isWhole && (start.separator == ' ' || (line == lines.size() && !lines.back().empty())))
        {
            throw InputError(text.Locate(line) +
                             "the row is cut off or lacks a cell: complete or remove it");
        }
        writer.AddRow(text.GetLine(line), row);
    });
    std::string form = text.form;
    for (const auto& [separator, name] : SEPARATORS)
    {
        form =
            form.empty() && separator == start.separator ? name + std::string("-separated") : form;
    }
    Table table = ReadDelimitedTable(writer.Finish(text.path, form), options);
    table.separator = start.separator;
    table.pointIsUsual = start.separator != ';';
    // The header is known, though its coordinates may have been chosen by number.
    auto& remarks = table.remarks;
    remarks.erase(std::remove_if(remarks.begin(),
                                 remarks.end(),
                                 [](const std::string& remark) {
                                     return StartsWithAny(remark, {"took line"});
                                 }),
                  remarks.end());
    return table;
}

/// @return the table whose first row with a value in that column is on that one of the lines
Start
FindStart(const TableText& text,
          const std::vector<TopLine>& lines,
          size_t first,
          char separator,
          size_t column)
{
    const size_t width = PeekRows(*text.content, lines[first], separator, 1).front().size();
    Start start{lines[first], separator, Row(width), false};
    while (first-- > 0)
    {
        const auto rows = PeekRows(*text.content, lines[first], separator, 1);
        const Row row = rows.empty() ? Row() : separator == ' ' ? JoinUnits(rows[0]) : rows[0];
        const bool fits = row.size() >= width;
        if (lines[first].commented && !(fits && IsPositionHeading(row[column])))
        {
            continue;
        }
        if (!fits)
        {
            break;
        }
        start.line = lines[first];
        if (!IsBlank(row[column]) && !LooksNumeric(row[column]))
        {
            return {lines[first], separator, row, true};
        }
    }
    return start;
}

/// The column of pairs, and any field that ReadOptions::columns gives it.
struct PairColumn
{
    Start start;
    size_t index;
    std::optional<Field> chosen;
};

std::optional<PairColumn>
FindPairColumnIn(const TableText& text,
                 const std::vector<TopLine>& lines,
                 size_t at,
                 char separator,
                 const ReadOptions& options)
{
    const auto rows = PeekRows(*text.content, lines[at], separator, 1);
    const Columns columns = FindColumns({}, options);
    const auto choice = std::find_if(columns.choices.begin(),
                                     columns.choices.end(),
                                     [](const auto& one) { return IsPair(one.first); });
    std::vector<PairColumn> found;
    std::vector<PairColumn> headed;
    for (size_t i = 0; !rows.empty() && i < rows[0].size() && found.size() < 10; ++i)
    {
        const auto cell = SplitPosition(rows[0][i]);
        if (!cell)
        {
            continue;
        }
        const Start start = FindStart(text, lines, at, separator, i);
        // A whole line of a table with another separator is no pair.
        const bool isLine = rows[0].size() == 1 && separator != '|';
        if (choice != columns.choices.end())
        {
            if (!isLine && FindChosenColumn(start.header, choice->second) == i)
            {
                return PairColumn{start, i, choice->first};
            }
        }
        else if (!isLine && (cell->isSure || (IsPositionHeading(start.header[i]) &&
                                              (separator == ',' || !IsPlainNumber(rows[0][i])))))
        {
            found.push_back({start, i, std::nullopt});
            headed.insert(headed.end(), IsPositionHeading(start.header[i]) ? 1 : 0, found.back());
        }
    }
    found = headed.empty() ? found : headed;
    if (found.size() > 1)
    {
        const std::string first = std::to_string(found[0].index + 1);
        throw InputError(text.Locate(lines[at].number) + "columns " + first + " and " +
                         std::to_string(found[1].index + 1) +
                         " both hold positions; pick one and its order, as in " +
                         columns.Advise({{Field::LAT_LON, first}}) + ", or with lonlat or xy");
    }
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

std::optional<PairColumn>
FindPairColumn(const TableText& text, const ReadOptions& options)
{
    const auto lines = ListTopLines(*text.content);
    for (size_t at = 0; at < lines.size(); ++at)
    {
        std::optional<PairColumn> best;
        for (const auto& [separator, name] : SEPARATORS)
        {
            const bool isSettled = best && best->start.hasHeader;
            const auto column = isSettled || lines[at].commented || separator == ' '
                                    ? std::nullopt
                                    : FindPairColumnIn(text, lines, at, separator, options);
            best = column && (!best || column->start.hasHeader) ? column : best;
        }
        if (best)
        {
            return best;
        }
    }
    return std::nullopt;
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
SettleOrder(const PairSurvey& survey,
            const PairColumn& column,
            const TableText& text,
            const ReadOptions& options)
{
    const auto only = [&](Style style) { return survey.styles == std::set{style}; };
    if (column.chosen || survey.styles.empty())
    {
        return {column.chosen.value_or(Field::LAT_LON), ""};
    }
    const std::string heading = Squeeze(column.start.header[column.index]);
    const size_t latitude = heading.find("lat");
    const size_t longitude = std::min(heading.find("lon"), heading.find("lng"));
    if (latitude != std::string::npos && longitude != std::string::npos && !only(Style::WKT))
    {
        return {latitude < longitude ? Field::LAT_LON : Field::LON_LAT, ""};
    }
    const std::string system = survey.systems.empty() ? "" : *survey.systems.begin();
    if (survey.systems.size() > 1)
    {
        throw InputError(text.path +
                         ": its rows are in different reference systems; export them in one");
    }
    const SystemKind kind = ClassifySystem(system, text.path);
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
        return InputError(
            text.Locate(column.start.line.number) + "column " + std::to_string(column.index + 1) +
            " has both coordinates, and " + doubt + "; say " + advise(Field::LAT_LON) +
            " if the latitude comes first, " + advise(Field::LON_LAT) +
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

/// @return the column that is surely a distance along a line, since no other could be a coordinate
std::optional<size_t>
FindDistanceColumn(const Row& header, const Row& row)
{
    std::optional<size_t> found;
    for (size_t i = 0; i < std::min(header.size(), row.size()); ++i)
    {
        if (StartsWithAny(Squeeze(header[i]), {"chainage", "stationing", "distance"}) && !found)
        {
            found = i;
        }
        else if (const auto field = RecogniseHeading(header[i]);
                 LooksNumeric(row[i]) &&
                 (!field || (*field >= Field::X && *field <= Field::LONGITUDE)))
        {
            return std::nullopt;
        }
    }
    return found;
}

} // namespace

std::optional<Table>
ReadTableOfPairs(const TableText& text, const ReadOptions& options)
{
    const auto column = FindPairColumn(text, options);
    if (!column)
    {
        return std::nullopt;
    }
    const size_t index = column->index;
    PairSurvey survey;
    ForEachRow(text, column->start, [&](size_t, const Row& row) {
        if (const auto cell = index < row.size() ? SplitPosition(row[index]) : std::nullopt)
        {
            survey.Add(*cell);
        }
    });
    const auto [order, grounds] = SettleOrder(survey, *column, text, options);
    Start start = column->start;
    const std::string label =
        start.header[index].empty() ? std::to_string(index + 1) : Quote(start.header[index]);
    if (!start.hasHeader && start.header.size() == 2)
    {
        start.header[1 - index] = "name";
    }
    // The heading may have a unit, and must not pass for a name or for one coordinate.
    const size_t bracket = start.header[index].find_first_of("([");
    const std::string unit = order == Field::X_Y && bracket != std::string::npos &&
                                     FindHeadingLengthUnit(start.header[index].substr(bracket))
                                 ? " " + start.header[index].substr(bracket)
                                 : "";
    start.header[index].clear();
    Row added = order == Field::X_Y ? Row{"x" + unit, "y" + unit} : Row{"latitude", "longitude"};
    added.insert(added.end(), survey.hasHeights ? 1 : 0, "z");
    const ReadOptions byNumber =
        column->chosen ? Choose(options, {{order, std::to_string(index + 1)}}) : options;
    const bool swaps = order == Field::LON_LAT;
    Table table = ReadExtended(text, start, added, byNumber, [&](const Row& row) {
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
        return values;
    });
    table.wktColumn = survey.styles.count(Style::WKT) > 0 ? std::optional(index) : std::nullopt;
    table.remarks.insert(table.remarks.begin(),
                         "column " + label + " has " +
                             (order == Field::X_Y ? "x and then y"
                              : swaps             ? "the longitude and then the latitude"
                                                  : "the latitude and then the longitude") +
                             (grounds.empty() ? "" : ", since " + grounds));
    return table;
}

std::optional<Table>
ReadTableOfDistances(const TableText& text, const ReadOptions& options)
{
    Columns asked = FindColumns({}, options);
    const bool isAsked = asked.choices.count(Field::Y) > 0 && asked.choices[Field::Y] == "none";
    if (!isAsked && std::any_of(asked.choices.begin(), asked.choices.end(), [](const auto& choice) {
            return choice.first >= Field::X && choice.first <= Field::LONGITUDE;
        }))
    {
        return std::nullopt;
    }
    for (const TopLine& line : ListTopLines(*text.content))
    {
        for (const auto& [separator, name] : SEPARATORS)
        {
            const auto rows = PeekRows(*text.content, line, separator, 2);
            if (rows.empty() || (rows[0].size() == 1 && separator != ' '))
            {
                continue;
            }
            Start start{line, separator, separator == ' ' ? JoinUnits(rows[0]) : rows[0], true};
            const Row& header = start.header;
            const auto x = std::find_if(header.begin(), header.end(), [](const auto& heading) {
                return RecogniseHeading(heading) == Field::X;
            });
            const auto index = asked.choices.count(Field::X) > 0
                                   ? FindChosenColumn(header, asked.choices[Field::X])
                               : isAsked && x != header.end()
                                   ? std::optional<size_t>(x - header.begin())
                                   : FindDistanceColumn(header, rows.back());
            if (!index || rows.back().size() != header.size() ||
                !LooksNumeric(rows.back()[*index]) ||
                (line.commented && LooksNumeric(header[*index])))
            {
                continue;
            }
            if (LooksNumeric(header[*index]))
            {
                start = {line, separator, Row(header.size()), false};
                start.header[*index] = "x";
            }
            const ReadOptions byNumber = Choose(options,
                                                {{Field::X, std::to_string(*index + 1)},
                                                 {Field::Y, std::to_string(header.size() + 1)}});
            Table table = ReadExtended(text, start, {"y"}, byNumber, [&](Row& row) {
                row[*index] = JoinChainage(row[*index]);
                return Row{"0"};
            });
            table.columns.choices[Field::Y] = "none";
            table.remarks.insert(table.remarks.begin(),
                                 "x is the distance along a line, which is taken to be straight");
            return table;
        }
    }
    return std::nullopt;
}

} // namespace ns3::relay
