// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-table.h"

#include "relay-csv.h"
#include "relay-decimal-mark.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// One way to read the file.
struct Layout
{
    TopLine start;
    char separator;
    Row header;
    Columns columns;
    size_t headerRows; //!< 0, 1, or 2 with a row of units
};

bool
HasCoordinates(const Columns& columns)
{
    return columns.Has(Field::X) || columns.Has(Field::LATITUDE);
}

/// @return how many of the row's two coordinates pass the test
template <typename Test>
size_t
CountCoordinates(const Row& row, const Columns& columns, Test test)
{
    const bool metres = columns.Has(Field::X);
    const auto count = [&](Field field) {
        const size_t index = columns.fields.at(field).index;
        return index < row.size() && test(row[index]) ? 1 : 0;
    };
    return count(metres ? Field::X : Field::LATITUDE) + count(metres ? Field::Y : Field::LONGITUDE);
}

std::string_view
StripBrackets(std::string_view unit)
{
    const bool bracketed = unit.size() >= 2 && unit.find_first_of("([") == 0;
    return bracketed ? unit.substr(1, unit.size() - 2) : unit;
}

bool
IsUnit(const std::string& cell)
{
    return FindHeadingLengthUnit(StripBrackets(cell)) || IsDegreeUnit(StripBrackets(cell));
}

bool
IsRowOfUnits(const Row& row, const Columns& columns)
{
    // With a dash for each column that has none, and so no name, it cannot be a sensor.
    const auto isUnitOrNone = [](const std::string& cell) {
        return IsBlank(cell) || IsUnit(cell) || FindRateUnit(StripBrackets(cell), 1);
    };
    const auto name = columns.fields.find(Field::NAME);
    if (name != columns.fields.end() && name->second.index < row.size() &&
        row[name->second.index] == "-" && std::all_of(row.begin(), row.end(), isUnitOrNone))
    {
        return true;
    }
    const size_t units = CountCoordinates(row, columns, IsUnit);
    const bool hasHeightUnit = columns.Has(Field::Z) &&
                               columns.fields.at(Field::Z).index < row.size() &&
                               IsUnit(row[columns.fields.at(Field::Z).index]);
    return units == 2 || (hasHeightUnit && units + CountCoordinates(row, columns, IsBlank) == 2);
}

/// Tries each line near the top as a header, with each separator.
class LayoutFinder
{
  public:
    LayoutFinder(const TableText& source, const ReadOptions& options)
        : m_top(std::string_view(*source.content).substr(0, SEARCHED_BYTES)),
          m_source(source),
          m_options(options),
          m_lines(ListTopLines(m_top))
    {
    }

    Layout Find() const
    {
        std::optional<Layout> commented;
        std::optional<Layout> unconfirmed;
        for (const TopLine& line : m_lines)
        {
            for (const auto& [separator, name] : SEPARATORS)
            {
                auto layout = TryHeader(line, separator);
                if (!layout)
                {
                    continue;
                }
                const bool confirmed = IsConfirmed(*layout);
                if (confirmed && !line.commented)
                {
                    return *layout;
                }
                if (confirmed)
                {
                    commented = layout;
                    break;
                }
                // A header whose first row is bad: that row's own message says the most.
                if (!unconfirmed && !line.commented && layout->columns.named)
                {
                    unconfirmed = layout;
                }
            }
        }
        if (commented || unconfirmed)
        {
            return commented ? *commented : *unconfirmed;
        }
        return FindWithoutHeader();
    }

    /// @return the lines above the table: all but the comments that cannot be a sensor
    std::vector<std::string> ListLinesAbove(const Layout& layout) const
    {
        std::vector<std::string> texts;
        for (const TopLine& line : m_lines)
        {
            if (line.number >= layout.start.number)
            {
                break;
            }
            const auto rows = PeekRows(m_top, line, layout.separator, 1);
            const bool isPosition =
                !rows.empty() && CountCoordinates(rows[0], layout.columns, LooksNumeric) == 2;
            if (isPosition || !line.commented)
            {
                const std::string_view rest = m_top.substr(line.offset);
                // Only the first few are shown, and these matter most.
                texts.emplace(isPosition ? texts.begin() : texts.end(),
                              Trim(rest.substr(0, rest.find('\n'))));
            }
        }
        return texts;
    }

  private:
    std::optional<Layout> TryHeader(const TopLine& line, char separator) const
    {
        auto rows = PeekRows(m_top, line, separator, 1);
        if (rows.empty() || rows[0].size() < 2)
        {
            return std::nullopt;
        }
        Layout layout{line, separator, separator == ' ' ? JoinUnits(rows[0]) : rows[0], {}, 1};
        layout.columns = FindColumns(layout.header, m_options);
        const auto isValue = [&](const std::string& cell) {
            return layout.columns.named ? IsPlainNumber(cell) : LooksNumeric(cell) || IsBlank(cell);
        };
        if (!HasCoordinates(layout.columns) ||
            CountCoordinates(layout.header, layout.columns, isValue) > 0)
        {
            return std::nullopt;
        }
        rows = PeekRows(m_top, line, separator, 2);
        if (rows.size() == 2 && IsRowOfUnits(rows[1], layout.columns))
        {
            for (size_t i = 0; i < std::min(rows[1].size(), layout.header.size()); ++i)
            {
                if (const std::string unit(StripBrackets(rows[1][i])); !unit.empty() && unit != "-")
                {
                    layout.header[i] += " (" + unit + ")";
                }
            }
            layout.columns = FindColumns(layout.header, m_options);
            layout.headerRows = 2;
        }
        return HasCoordinates(layout.columns) ? std::optional(layout) : std::nullopt;
    }

    /// @return whether positions follow the header, and none come before it
    bool IsConfirmed(const Layout& layout) const
    {
        const auto isPosition = [&](const Row& row, bool exactWidth) {
            return CountCoordinates(row, layout.columns, LooksNumeric) == 2 &&
                   (!exactWidth || row.size() == layout.header.size());
        };
        // Words such as x and y turn up in titles and comments too, so those must fit exactly.
        const bool mayBeProse =
            layout.separator == ' ' || layout.start.commented || !layout.columns.named;
        auto rows = PeekRows(m_top, layout.start, layout.separator, layout.headerRows + 2);
        const auto isUnplaced = [&](const Row& row) {
            return CountCoordinates(row, layout.columns, IsBlank) > 0;
        };
        if (rows.size() > layout.headerRows && isUnplaced(rows[layout.headerRows]))
        {
            rows = PeekRows(m_top, layout.start, layout.separator, SEARCHED_LINES);
            rows.erase(std::remove_if(rows.begin() + layout.headerRows, rows.end(), isUnplaced),
                       rows.end());
            rows.resize(std::min(rows.size(), layout.headerRows + 2));
        }
        if (rows.size() <= layout.headerRows || !isPosition(rows[layout.headerRows], false) ||
            !(isPosition(rows[layout.headerRows], mayBeProse) || isPosition(rows.back(), true)))
        {
            return false;
        }
        return std::none_of(m_lines.begin(), m_lines.end(), [&](const TopLine& line) {
            if (line.number >= layout.start.number || line.commented)
            {
                return false;
            }
            const auto above = PeekRows(m_top, line, layout.separator, 1);
            return !above.empty() && isPosition(above[0], true) &&
                   CountCoordinates(above[0], layout.columns, IsPlainNumber) == 2;
        });
    }

    Layout FindWithoutHeader() const
    {
        bool hasText = false;
        for (const TopLine& line : m_lines)
        {
            if (line.commented)
            {
                continue;
            }
            RefuseWideRow(line);
            for (const auto& [separator, name] : SEPARATORS)
            {
                const auto rows = PeekRows(m_top, line, separator, 1);
                if (!rows.empty() && IsFirstPosition(rows[0]))
                {
                    return StartWithoutHeader(line, separator, rows[0]);
                }
            }
            hasText = true;
        }
        for (const auto& [separator, name] : SEPARATORS)
        {
            if (hasText)
            {
                RefuseUnknownHeader(m_lines.front(), separator, 0);
            }
        }
        throw InputError(m_source.path +
                         (m_lines.empty() ? ": the file is empty" : ": found no table") +
                         DescribeSearch() +
                         "; a site needs a header such as name,x,y and a row for each sensor");
    }

    /// PeekRows passes over a row that it cannot read, which may be the header.
    void RefuseWideRow(const TopLine& line) const
    {
        const std::string_view rest = std::string_view(*m_source.content).substr(line.offset);
        for (const auto& [separator, name] : SEPARATORS)
        {
            try
            {
                Row row;
                CsvReader(rest.substr(0, rest.find('\n')),
                          m_source.path,
                          separator,
                          m_source.GetLine(line.number))
                    .ReadRow(row);
                if (row.size() > 1)
                {
                    return;
                }
            }
            catch (const ReadError&)
            {
                throw;
            }
            catch (const InputError&)
            {
                // With the wrong separator, quotes need not pair up.
            }
        }
    }

    /// @return how far the search for a header went, if that was not to the end
    std::string DescribeSearch() const
    {
        return m_lines.size() >= SEARCHED_LINES ? " in its first " + CountOf(SEARCHED_LINES, "line")
               : m_top.size() < m_source.content->size()
                   ? " in its first " + std::to_string(SEARCHED_BYTES >> 10) + " KiB"
                   : "";
    }

    bool IsFirstPosition(const Row& row) const
    {
        const Columns numbered = FindColumns(Row(row.size()), m_options);
        return std::count_if(row.begin(), row.end(), IsPlainNumber) >= 2 ||
               (HasCoordinates(numbered) && CountCoordinates(row, numbered, LooksNumeric) == 2);
    }

    /// @return the table of that row, with the rows just above it that lack a good position
    Layout StartWithoutHeader(const TopLine& first, char separator, const Row& row) const
    {
        Layout layout{first, separator, Row(row.size()), GuessColumns(row), 0};
        const bool isKnown = HasCoordinates(layout.columns);
        const auto isValue = [](const std::string& cell) {
            return LooksNumeric(cell) || IsBlank(cell);
        };
        for (auto line = m_lines.rbegin(); line != m_lines.rend(); ++line)
        {
            if (line->number >= first.number || line->commented)
            {
                continue;
            }
            const auto rows = PeekRows(m_top, *line, separator, 1);
            if (!isKnown || rows.empty() || rows[0].size() != row.size() ||
                CountCoordinates(rows[0], layout.columns, isValue) == 0)
            {
                RefuseUnknownHeader(*line, separator, row.size());
                break;
            }
            layout.start = *line;
        }
        if (!isKnown)
        {
            throw InputError(m_source.Locate(first.number) + "the table has no header, so its " +
                             CountOf(row.size(), "column") +
                             " could mean several things; add one, or number them, as in "
                             "ReadOptions::columns=name=1,x=2,y=3");
        }
        return layout;
    }

    /// Throw if the line is a row of that width (any, if 0); otherwise it is a title.
    void RefuseUnknownHeader(const TopLine& line, char separator, size_t width) const
    {
        const auto rows = PeekRows(m_top, line, separator, 1);
        const Row header = rows.empty() ? Row() : separator == ' ' ? JoinUnits(rows[0]) : rows[0];
        if (width == 0 ? header.size() < 2 || separator == ' ' : header.size() != width)
        {
            return;
        }
        const std::string problem = FindColumns(header, m_options).problem;
        throw InputError(m_source.Locate(line.number) +
                         (problem.empty() ? "this is neither a header nor a position" : problem) +
                         "; the row has " + QuoteFirstFew(header) +
                         "; say which is which, as in ReadOptions::columns=x=HEADING,y=HEADING");
    }

    Columns GuessColumns(const Row& row) const
    {
        ReadOptions options = m_options;
        const auto numbers = std::count_if(row.begin(), row.end(), IsPlainNumber);
        if (options.columns == "auto" && numbers == 2 && row.size() == 2)
        {
            options.columns = "x=1,y=2";
        }
        else if (options.columns == "auto" && numbers == 2 && row.size() == 3 &&
                 !IsPlainNumber(row[0]))
        {
            options.columns = "name=1,x=2,y=3";
        }
        return FindColumns(Row(row.size()), options);
    }

    std::string_view m_top;
    const TableText& m_source;
    const ReadOptions& m_options;
    std::vector<TopLine> m_lines;
};

/**
 * @return whether a row's spare fields come from separators in a note at its end. Had they come
 *         from a name or a number further left, a number would have moved up beside the last one.
 */
bool
OverflowsInNote(const Row& row, const Layout& layout)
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
    return layout.headerRows > 0 && layout.separator != ' ' && layout.separator != '\t' &&
           !layout.header[last].empty() && !layout.columns.Reads(last) &&
           isText(row[afterNumbers]) && isText(row[last]) &&
           std::count_if(row.begin() + last, row.end(), IsPlainNumber) < 2;
}

/// Give the row the header's width, unless that could hide a cell that is lost or out of place.
void
FitRow(Row& row, const Layout& layout, bool endsAbruptly)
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
                         (layout.separator == ','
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
            lacksCell |= column.index >= row.size() && !optional;
            optionalCells += column.index >= row.size() && optional ? 1 : 0;
        }
        // Between spaces an empty cell leaves no trace, and those after it would move up.
        const bool mustBeWhole = endsAbruptly || layout.separator == ' ';
        if (lacksCell || (mustBeWhole && row.size() + optionalCells < width))
        {
            throw InputError(describe() + "; it is cut off or lacks a cell: complete or remove it");
        }
    }
    row.resize(width);
}

/// Two stray quotes, such as ditto marks, make one cell of the rows between them.
void
RefuseSwallowedRows(const Row& row, const Layout& layout)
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
        CsvReader reader(rest, "a cell", layout.separator);
        for (Row inner; reader.ReadRow(inner);)
        {
            if (CountCoordinates(inner, layout.columns, IsPlainNumber) == 2)
            {
                throw InputError("a quote opens here and closes on a later line, so that the rows "
                                 "between are read as one cell; remove both quotes");
            }
        }
    }
}

size_t
CountComments(std::string_view body)
{
    size_t count = 0;
    for (size_t at = body.find('\n'); at != std::string::npos; at = body.find('\n', at + 1))
    {
        count +=
            IsComment(body.substr(std::min(body.find_first_not_of(" \t", at + 1), body.size())))
                ? 1
                : 0;
    }
    return count;
}

/**
 * `#1` is a name, unless other names are numbers: then it is sensor 1, commented out.
 *
 * @return how many rows have such a name, which now has quotes round it
 */
size_t
QuoteHashNames(TableText& source, const Layout& layout)
{
    const std::string_view body = std::string_view(*source.content).substr(layout.start.offset);
    const auto name = layout.columns.fields.find(Field::NAME);
    if (name == layout.columns.fields.end() || name->second.index != 0 ||
        layout.columns.Has(Field::VERSION) || body.find("\n#") == std::string::npos)
    {
        return 0;
    }
    const auto startsWithDigit = [](std::string_view text) {
        return text.find_first_of("0123456789") == 0;
    };
    std::string text = source.content->substr(0, layout.start.offset);
    size_t count = 0;
    for (const std::string_view line : SplitText(body, '\n'))
    {
        if (startsWithDigit(line))
        {
            return 0;
        }
        const size_t end = line.find(layout.separator);
        const bool isNumbered = end != std::string::npos && line[0] == '#' &&
                                startsWithDigit(line.substr(1)) && line.find('"') > end;
        const auto rows =
            isNumbered ? PeekRows(line, {1, 1, true}, layout.separator, 1) : std::vector<Row>();
        const bool isRow = !rows.empty() && rows[0].size() == layout.header.size() &&
                           CountCoordinates(rows[0], layout.columns, LooksNumeric) == 2;
        count += isRow ? 1 : 0;
        text.append(isRow ? '"' + std::string(line.substr(0, end)) + '"' : "")
            .append(line.substr(isRow ? end : 0)) += '\n';
    }
    text.pop_back();
    source.content = std::make_shared<const std::string>(std::move(text));
    return count;
}

} // namespace

Table
ReadDelimitedTable(const TableText& given, const ReadOptions& options)
{
    const LayoutFinder finder(given, options);
    const Layout layout = finder.Find();
    if (!layout.columns.problem.empty())
    {
        throw InputError(given.Locate(layout.start.number) + layout.columns.problem +
                         "; the header has " + QuoteFirstFew(layout.header));
    }
    const auto source = std::make_shared<TableText>(given);
    Table table;
    if (const size_t names = QuoteHashNames(*source, layout))
    {
        table.remarks.push_back("took " + CountOf(names, "line") +
                                " starting with # and a digit for rows (a space after the # makes "
                                "a comment)");
    }
    const std::string_view body = std::string_view(*source->content).substr(layout.start.offset);
    table.form = given.form;
    for (const auto& [separator, name] : SEPARATORS)
    {
        const bool names = table.form.empty() && separator == layout.separator;
        table.form = names ? name + std::string("-separated") : table.form;
    }
    table.separator = layout.separator;
    table.pointIsUsual = layout.separator != ';';
    table.header = layout.header;
    table.columns = layout.columns;
    if (const size_t comments = CountComments(body))
    {
        table.remarks.push_back("skipped " + CountOf(comments, "line") +
                                " starting with # (put quotes round a name that does)");
    }
    table.isOwnFormat = layout.columns.Has(Field::VERSION);
    table.preamble = given.content->substr(0, layout.start.offset);
    if (const auto above = finder.ListLinesAbove(layout); !above.empty())
    {
        table.remarks.push_back("skipped " + CountOf(above.size(), "line") +
                                " above the table: " + QuoteFirstFew(above));
    }
    if (layout.headerRows > 0 && !layout.columns.named)
    {
        table.remarks.push_back("took line " + std::to_string(given.GetLine(layout.start.number)) +
                                " for the header: " + QuoteFirstFew(layout.header));
    }
    const size_t unendedLine =
        body.back() == '\n' ? 0 : layout.start.number + std::count(body.begin(), body.end(), '\n');
    table.forEachRow = [=](const Table::Visitor& visit) {
        CsvReader reader(body, source->path, layout.separator, layout.start.number);
        std::vector<Row> headerRows(layout.headerRows);
        for (auto& row : headerRows)
        {
            reader.ReadRow(row);
        }
        for (Row row; reader.ReadRow(row);)
        {
            // Files joined end to end repeat their header.
            if (std::find(headerRows.begin(), headerRows.end(), row) != headerRows.end())
            {
                continue;
            }
            try
            {
                FitRow(row, layout, reader.GetLine() == unendedLine);
                if (!layout.columns.Has(Field::VERSION))
                {
                    RefuseSwallowedRows(row, layout);
                }
                visit(source->GetLine(reader.GetLine()), row);
            }
            catch (const InputError& error)
            {
                throw InputError(source->Locate(reader.GetLine()) + error.what());
            }
        }
    };
    return table;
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
