// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-table-layout.h"

#include "relay-text.h"
#include "relay-words.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

bool
HasNumbers(const Row& row, const Columns& columns, bool (*test)(const std::string&))
{
    return !columns.numbers.empty() && CountNumbers(row, columns, test) == columns.numbers.size();
}

bool
IsValue(const std::string& cell)
{
    return LooksNumeric(cell) || IsBlank(cell);
}

/// Every other separator leaves a whole line in one cell.
bool
IsSplit(const Grid& grid, size_t at)
{
    return grid.top[at].cells.size() > (grid.separator == ' ' || grid.separator == 0 ? 0 : 1);
}

std::string
Bracket(const std::string& unit)
{
    return unit.find_first_of("([") == 0 ? unit : "(" + unit + ")";
}

bool
IsRowOfUnits(const Row& row, const Columns& columns)
{
    const auto name = columns.fields.find(Field::NAME);
    const std::string label = name == columns.fields.end() || name->second.index >= row.size()
                                  ? ""
                                  : row[name->second.index];
    // `N` or `1/min` might also be all that is known of a sensor, but that would have a name.
    const bool isNameless =
        IsBlank(label) || StartsWithAny(Squeeze(label), {"unit"}) || label == Bracket(label);
    bool hasUnit =
        (label == "-" ? CountNumbers(row, columns, IsBlank)
         : isNameless ? CountNumbers(row, columns, [](const auto& cell) { return cell == "-"; })
                      : 0) == columns.numbers.size();
    for (const auto& [field, column] : columns.fields)
    {
        const std::string cell = column.index < row.size() ? row[column.index] : "";
        const Heading heading = IsBlank(cell) ? Heading() : ParseHeadingAs(Bracket(cell), field);
        const bool isWeak = field == Field::RATE || field == Field::INTERVAL ||
                            field == Field::SUPPLY || heading.unit.empty();
        hasUnit |= (isNameless || !isWeak) && !HasDigit(heading.unknown) &&
                   !(heading.unit + heading.sides).empty();
    }
    return hasUnit && CountNumbers(row, columns, LooksNumeric) == 0;
}

/// @return whether rows follow the header, and none come before it
bool
IsConfirmed(const TableLayout& layout)
{
    const Grid& grid = *layout.grid;
    const auto isRow = [&](const Row& row, bool exactWidth) {
        return HasNumbers(row, layout.columns, LooksNumeric) &&
               (!exactWidth || row.size() == layout.header.size());
    };
    const auto isUnplaced = [&](const Row& row) {
        return CountNumbers(row, layout.columns, IsBlank) > 0;
    };
    // Words such as x and y turn up in titles and comments too, so those must fit exactly.
    const bool mayBeProse =
        grid.separator == ' ' || grid.top[layout.at].isComment || !layout.columns.named;
    auto rows = grid.Peek(layout.at, SEARCHED_LINES);
    rows.erase(rows.begin(), rows.begin() + std::min(layout.headerRows, rows.size()));
    if (!rows.empty() && isUnplaced(rows[0]))
    {
        rows.erase(std::remove_if(rows.begin(), rows.end(), isUnplaced), rows.end());
    }
    rows.resize(std::min<size_t>(rows.size(), 2));
    return !rows.empty() && isRow(rows[0], false) &&
           (isRow(rows[0], mayBeProse) || isRow(rows.back(), true)) &&
           std::none_of(grid.top.begin(), grid.top.begin() + layout.at, [&](const Line& line) {
               return !line.isComment && isRow(line.cells, true) &&
                      HasNumbers(line.cells, layout.columns, IsPlainNumber);
           });
}

[[noreturn]] void
RefuseHeader(const Grid& grid, size_t at, const ReadOptions& options)
{
    const Row header = grid.GetHeadings(at);
    const std::string problem = FindColumns(header, options).problem;
    throw Ask(Locate(grid.path, grid.top[at].number) +
                  (problem.empty() ? "this is neither a header nor a position" : problem) +
                  "; the row has " + QuoteFirstFew(header),
              "say which is which, as in ReadOptions::columns=x=HEADING,y=HEADING");
}

/// @return the table of that row, with the rows just above it that lack a good position
TableLayout
StartWithoutHeader(const Grid& grid, size_t first, ReadOptions options)
{
    const Row& row = grid.top[first].cells;
    const ReadOptions given = options;
    if (options.columns == "auto" && std::count_if(row.begin(), row.end(), IsPlainNumber) == 2)
    {
        options.columns = row.size() == 2                             ? "x=1,y=2"
                          : row.size() == 3 && !IsPlainNumber(row[0]) ? "name=1,x=2,y=3"
                                                                      : "auto";
    }
    TableLayout layout{&grid, first, Row(row.size()), FindColumns(Row(row.size()), options), 0};
    const bool isKnown = !layout.columns.numbers.empty();
    for (size_t at = first; at-- > 0;)
    {
        if (grid.top[at].isComment)
        {
            continue;
        }
        if (const Row& above = grid.top[at].cells;
            above.size() == row.size() && CountNumbers(above, layout.columns, IsValue) > 0)
        {
            layout.at = at;
            continue;
        }
        // A header may lack a cell or have one to spare, but spaces split any title.
        const size_t width = grid.GetHeadings(at).size();
        if (width == row.size() || (!isKnown && width > 1 && grid.separator != ' '))
        {
            RefuseHeader(grid, at, given);
        }
        break;
    }
    if (!isKnown)
    {
        throw Ask(Locate(grid.path, grid.top[first].number) + "the table has no header, so its " +
                      CountOf(row.size(), "column") + " could mean several things",
                  "add one, or number them, as in ReadOptions::columns=name=1,x=2,y=3");
    }
    return layout;
}

} // namespace

size_t
CountNumbers(const Row& row,
             const Columns& columns,
             const std::function<bool(const std::string&)>& test)
{
    return std::count_if(columns.numbers.begin(), columns.numbers.end(), [&](size_t index) {
        return index < row.size() && test(row[index]);
    });
}

TableLayout
TakeHeader(const Grid& grid, size_t at, const FindHeadings& find)
{
    TableLayout layout{&grid, at, grid.GetHeadings(at), find(grid.GetHeadings(at)), 1};
    const auto rows = grid.Peek(at, layout.columns.numbers.empty() ? 1 : 2);
    if (rows.size() == 2 && IsRowOfUnits(rows[1], layout.columns))
    {
        for (size_t i = 0; i < std::min(rows[1].size(), layout.header.size()); ++i)
        {
            layout.header[i] += IsBlank(rows[1][i]) ? "" : " " + Bracket(rows[1][i]);
        }
        layout.columns = find(layout.header);
        layout.headerRows = 2;
    }
    return layout;
}

std::optional<TableLayout>
FindHeader(const std::vector<Grid>& grids, const FindHeadings& find)
{
    std::optional<TableLayout> commented;
    std::optional<TableLayout> unconfirmed;
    for (size_t at = 0; at < grids[0].top.size(); ++at)
    {
        const bool isComment = grids[0].top[at].isComment;
        for (const Grid& grid : grids)
        {
            if (!IsSplit(grid, at))
            {
                continue;
            }
            const TableLayout layout = TakeHeader(grid, at, find);
            if (layout.columns.numbers.empty() ||
                CountNumbers(layout.header,
                             layout.columns,
                             layout.columns.named ? IsPlainNumber : IsValue) > 0)
            {
                continue;
            }
            const bool isConfirmed = IsConfirmed(layout);
            if (isConfirmed && !isComment)
            {
                return layout;
            }
            if (isConfirmed)
            {
                commented = layout;
                break;
            }
            // A header whose first row is bad: that row's own message says the most.
            if (!unconfirmed && !isComment && layout.columns.named)
            {
                unconfirmed = layout;
            }
        }
    }
    return commented ? commented : unconfirmed;
}

TableLayout
FindLayout(const std::vector<Grid>& grids, const ReadOptions& options)
{
    if (const auto layout =
            FindHeader(grids, [&](const Row& header) { return FindColumns(header, options); }))
    {
        return *layout;
    }
    const Grid& any = grids[0];
    bool hasText = false;
    for (size_t at = 0; at < any.top.size(); ++at)
    {
        bool isSplit = false;
        for (size_t i = 0; i < grids.size() && !any.top[at].isComment; ++i)
        {
            const Line& line = grids[i].top[at];
            if (line.isTooWide && !isSplit)
            {
                grids[i].read(line, [](const Line&) { return false; });
            }
            isSplit |= line.cells.size() > 1;
            if (IsSplit(grids[i], at) &&
                (std::count_if(line.cells.begin(), line.cells.end(), IsPlainNumber) >= 2 ||
                 HasNumbers(line.cells,
                            FindColumns(Row(line.cells.size()), options),
                            LooksNumeric)))
            {
                return StartWithoutHeader(grids[i], at, options);
            }
            hasText = true;
        }
    }
    for (const Grid& grid : grids)
    {
        if (hasText && grid.separator != ' ' && grid.top[0].cells.size() > 1)
        {
            RefuseHeader(grid, 0, options);
        }
    }
    throw InputError(any.path + (any.top.empty() ? ": the file is empty" : ": found no table") +
                     any.searched +
                     "; a site needs a header such as name,x,y and a row for each sensor");
}

} // namespace ns3::relay
