// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-table.h"

#include "relay-csv.h"
#include "relay-text.h"
#include "relay-words.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/**
 * @return whether a row's spare fields come from separators in a note at its end. Had they come
 *         from a name or a number further left, a number would have moved up beside the last one.
 */
bool
OverflowsInNote(const Row& row, const TableLayout& layout)
{
    size_t afterNumbers = 0;
    for (const auto& [field, column] : layout.columns.fields)
    {
        afterNumbers = std::max(afterNumbers, field >= Field::X ? column.index + 1 : 0);
    }
    const size_t last = layout.header.size() - 1;
    const auto isText = [](const std::string& cell) {
        return !IsBlank(cell) && !LooksNumeric(cell);
    };
    // Two rows that have run together hold a second position.
    return layout.headerRows > 0 && layout.grid->separator != ' ' &&
           layout.grid->separator != '\t' && layout.grid->separator != 0 &&
           !layout.header[last].empty() && !layout.columns.Reads(last) &&
           isText(row[afterNumbers]) && isText(row[last]) &&
           std::count_if(row.begin() + last, row.end(), IsPlainNumber) < 2;
}

/// Give the row the header's width, unless that could hide a cell that is lost or out of place.
void
FitRow(Row& row, const TableLayout& layout, bool endsAbruptly)
{
    const size_t width = layout.header.size();
    const auto describe = [&] {
        return "the row has " + CountOf(row.size(), "field") + " and the " +
               (layout.headerRows > 0 ? "header " : "first row ") + std::to_string(width);
    };
    if (row.size() > width && row[width].find('#') != 0 &&
        std::any_of(row.begin() + width,
                    row.end(),
                    [](const auto& cell) { return !cell.empty(); }) &&
        !OverflowsInNote(row, layout))
    {
        throw InputError(describe() +
                         (layout.grid->separator == ','
                              ? "; put quotes round a name or number with a comma in it"
                              : "; put quotes round a name with a separator in it"));
    }
    if (row.size() < width)
    {
        const auto& fields = layout.columns.fields;
        const auto role = fields.find(Field::ROLE);
        const bool hasNoRate = role != fields.end() && role->second.index < row.size() &&
                               ToLower(row[role->second.index]) != "source";
        bool lacksCell = false;
        size_t optionalCells = 0;
        for (const auto& [field, column] : fields)
        {
            const bool optional = field >= Field::NEXT || (hasNoRate && field >= Field::RATE);
            lacksCell |= column.index >= row.size() && !optional && !layout.columns.Has(Field::X_Y);
            optionalCells += column.index >= row.size() && optional ? 1 : 0;
        }
        // Between spaces an empty cell leaves no trace, and those after it would move up.
        const bool mustBeWhole = endsAbruptly || layout.grid->separator == ' ';
        if (lacksCell || (mustBeWhole && row.size() + optionalCells < width))
        {
            throw InputError(describe() + "; it is cut off or lacks a cell: complete or remove it");
        }
    }
    row.resize(width);
}

/// Two stray quotes, such as ditto marks, make one cell of the rows between them.
void
RefuseSwallowedRows(const Row& row, const TableLayout& layout)
{
    for (const auto& cell : row)
    {
        const size_t end = cell.find('\n');
        if (end == std::string::npos)
        {
            continue;
        }
        std::string rest = cell.substr(end);
        std::replace(rest.begin(), rest.end(), '"', ' ');
        CsvReader reader(rest, "a cell", layout.grid->separator);
        for (Row inner; reader.ReadRow(inner);)
        {
            if (CountNumbers(inner, layout.columns, IsPlainNumber) == layout.columns.numbers.size())
            {
                throw InputError("a quote opens here and closes on a later line, so that the rows "
                                 "between are read as one cell; remove both quotes");
            }
        }
    }
}

/// `#1` is a name, unless other names are numbers: then it is sensor 1, commented out.
bool
HasHashName(const Line& line, const TableLayout& layout)
{
    const auto name = layout.columns.fields.find(Field::NAME);
    return name != layout.columns.fields.end() && name->second.index == 0 &&
           !layout.columns.Has(Field::VERSION) && line.text.find_first_of("0123456789") == 1 &&
           line.cells.size() == layout.header.size() &&
           CountNumbers(line.cells, layout.columns, LooksNumeric) == layout.columns.numbers.size();
}

/// @return whether the lines that HasHashName finds are rows
bool
RemarkOnComments(const TableLayout& layout, Table& table)
{
    size_t comments = 0;
    size_t names = 0;
    bool hasNumbered = false;
    layout.grid->read(layout.grid->top[layout.at], [&](const Line& line) {
        comments += line.isComment ? 1 : 0;
        names += line.isComment && HasHashName(line, layout) ? 1 : 0;
        hasNumbered |= !line.isComment && line.cells[0].find_first_of("0123456789") == 0;
        return true;
    });
    names = hasNumbered ? 0 : names;
    if (names > 0)
    {
        table.remarks.push_back(
            "took " + CountOf(names, "line") +
            " starting with # and a digit for rows (a space after the # makes a comment)");
    }
    if (comments > names)
    {
        table.remarks.push_back("skipped " + CountOf(comments - names, "line") +
                                " starting with # (put quotes round a name that does)");
    }
    return names > 0;
}

void
RemarkOnTop(const TableLayout& layout, Table& table)
{
    std::vector<std::string> above;
    for (size_t at = 0; at < layout.at; ++at)
    {
        const Line& line = layout.grid->top[at];
        table.preamble += line.text + '\n';
        // Only the first few are shown, and those that could be sensors matter most.
        const bool isRow =
            CountNumbers(line.cells, layout.columns, LooksNumeric) == layout.columns.numbers.size();
        if (isRow || !line.isComment)
        {
            above.emplace(isRow ? above.begin() : above.end(),
                          line.text.substr(
                              line.isComment
                                  ? std::min(line.text.find_first_not_of("# \t"), line.text.size())
                                  : 0));
        }
    }
    if (!above.empty())
    {
        table.remarks.push_back("skipped " + CountOf(above.size(), "line") +
                                " above the table: " + QuoteFirstFew(above));
    }
    if (layout.headerRows > 1)
    {
        table.remarks.emplace_back("took the row under the header for units");
    }
    if (layout.headerRows > 0 && !layout.columns.named)
    {
        table.remarks.push_back("took line " + std::to_string(layout.grid->top[layout.at].number) +
                                " for the header: " + QuoteFirstFew(layout.header));
    }
}

} // namespace

Table
MakeTable(TableLayout layout)
{
    const auto grid = std::make_shared<const Grid>(*layout.grid);
    layout.grid = grid.get();
    if (!layout.columns.problem.empty())
    {
        throw ReadError(ReadCause::WHICH_COLUMN,
                        Locate(grid->path, grid->top[layout.at].number) + "the header has " +
                            QuoteFirstFew(layout.header),
                        layout.columns.problem);
    }
    Table table;
    table.path = grid->path;
    table.form = grid->form;
    table.separator = grid->separator;
    table.header = layout.header;
    table.columns = layout.columns;
    table.isOwnFormat = layout.columns.Has(Field::VERSION);
    const bool hasHashNames = grid->mayHaveComments && RemarkOnComments(layout, table);
    RemarkOnTop(layout, table);
    table.forEachRow = [=](const Table::Visitor& visit) {
        std::vector<Row> headerRows;
        grid->read(grid->top[layout.at], [&](Line& line) {
            if (line.isComment && !(hasHashNames && HasHashName(line, layout)))
            {
                return true;
            }
            Row& row = line.cells;
            row[0].insert(0, line.isComment ? "#" : "");
            headerRows.insert(headerRows.end(), headerRows.size() < layout.headerRows ? 1 : 0, row);
            // Files joined end to end repeat their header.
            if (std::find(headerRows.begin(), headerRows.end(), row) == headerRows.end())
            {
                Within([&] { return Locate(grid->path, line.number); },
                       [&] {
                           FitRow(row, layout, line.number == grid->unendedLine);
                           if (!layout.columns.Has(Field::VERSION))
                           {
                               RefuseSwallowedRows(row, layout);
                           }
                           visit(line.number, row);
                       });
            }
            return true;
        });
    };
    return table;
}

void
AddColumns(Table& table, const Row& headings, const std::function<void(Row&)>& extend)
{
    table.header.insert(table.header.end(), headings.begin(), headings.end());
    table.forEachRow = [=, given = table.forEachRow](const Table::Visitor& visit) {
        given([&](size_t line, Row row) {
            extend(row);
            visit(line, row);
        });
    };
}

void
KeepRows(Table& table, std::vector<bool> isKept)
{
    table.forEachRow = [isKept = std::move(isKept),
                        all = table.forEachRow](const Table::Visitor& visit) {
        size_t index = 0;
        all([&](size_t line, const Row& row) {
            if (isKept[index++])
            {
                visit(line, row);
            }
        });
    };
}

} // namespace ns3::relay
