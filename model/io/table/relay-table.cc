// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-table.h"

#include "relay-csv.h"
#include "relay-decimal-mark.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <array>

namespace ns3::relay
{

namespace
{

using Row = std::vector<std::string>;

constexpr size_t SEARCHED_LINES = 200;       ///< The header is among this many lines, blanks apart
constexpr size_t SEARCHED_BYTES = 256 << 10; ///< and within this many bytes

/// In the order tried: a semicolon table has commas in its numbers, and any table has spaces.
constexpr std::array<std::pair<char, const char*>, 5> SEPARATORS{
    {{'\t', "tab"}, {';', "semicolon"}, {',', "comma"}, {'|', "bar"}, {' ', "space"}}};

/// A line near the top of the file.
struct Line
{
    size_t offset; //!< Of its text, past any `#`
    size_t number;
    bool commented;
};

/// One way to read the file.
struct Layout
{
    Line start;
    char separator;
    Row header;
    Columns columns;
    size_t headerRows; //!< 0, 1, or 2 with a row of units
};

bool
LooksNumeric(const std::string& cell)
{
    // A hemisphere may lead an angle.
    const bool hemisphere = cell.find_first_of("NSEW") == 0;
    return DecimalMark::StartsWithNumber(std::string_view(cell).substr(hemisphere ? 1 : 0));
}

bool
IsPlainNumber(const std::string& cell)
{
    return ToNumber(WithDecimalPoint(cell)).has_value();
}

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
    const size_t units = CountCoordinates(row, columns, IsUnit);
    const bool hasHeightUnit = columns.Has(Field::Z) &&
                               columns.fields.at(Field::Z).index < row.size() &&
                               IsUnit(row[columns.fields.at(Field::Z).index]);
    return units == 2 || (hasHeightUnit && units + CountCoordinates(row, columns, IsBlank) == 2);
}

/// Spaces split `x (ft)` in two; put such headings together again.
Row
JoinUnits(const Row& words)
{
    Row header;
    bool inBrackets = false;
    for (const auto& word : words)
    {
        inBrackets |= word.find_first_of("([") == 0;
        if (inBrackets && !header.empty())
        {
            header.back() += " " + word;
        }
        else
        {
            header.push_back(word);
        }
        const size_t last = word.find_last_of("([)]");
        inBrackets =
            last == std::string::npos ? inBrackets : word[last] == '(' || word[last] == '[';
    }
    return header;
}

/// Tries each line near the top as a header, with each separator.
class LayoutFinder
{
  public:
    LayoutFinder(std::string_view text, const std::string& path, const ReadOptions& options)
        : m_top(text.substr(0, SEARCHED_BYTES)),
          m_path(path),
          m_options(options)
    {
        size_t number = 1;
        for (size_t at = 0; at < m_top.size() && m_lines.size() < SEARCHED_LINES; ++number)
        {
            const size_t end = std::min(m_top.find('\n', at), m_top.size());
            const std::string_view line = m_top.substr(at, end - at);
            if (const size_t first = line.find_first_not_of("# \t"); first != std::string::npos)
            {
                const size_t hash = line.substr(0, first).rfind('#');
                const bool commented = hash != std::string::npos && IsComment(Trim(line));
                if (line.find_first_not_of(",;|\"# \t") != std::string::npos)
                {
                    m_lines.push_back({at + (commented ? hash + 1 : 0), number, commented});
                }
            }
            at = end + 1;
        }
    }

    Layout Find() const
    {
        std::optional<Layout> commented;
        std::optional<Layout> unconfirmed;
        for (const Line& line : m_lines)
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
        for (const Line& line : m_lines)
        {
            if (line.number >= layout.start.number)
            {
                break;
            }
            const auto rows = Peek(line, layout.separator, 1);
            const bool isPosition =
                !rows.empty() && CountCoordinates(rows[0], layout.columns, LooksNumeric) == 2;
            if (isPosition || !line.commented)
            {
                const std::string_view rest = m_top.substr(line.offset);
                // Only the first few are shown, and these matter most.
                texts.emplace(isPosition ? texts.begin() : texts.end(),
                              rest.substr(0, rest.find('\n')));
            }
        }
        return texts;
    }

  private:
    /// @return up to that many rows from the line on; fewer if they are malformed
    std::vector<Row> Peek(const Line& line, char separator, size_t count) const
    {
        std::vector<Row> rows;
        CsvReader reader(m_top.substr(line.offset), m_path, separator);
        try
        {
            for (Row row; rows.size() < count && reader.ReadRow(row);)
            {
                rows.push_back(row);
            }
        }
        catch (const InputError&)
        {
            // With the wrong separator, or in a title, quotes need not pair up.
        }
        return rows;
    }

    std::optional<Layout> TryHeader(const Line& line, char separator) const
    {
        auto rows = Peek(line, separator, 1);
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
        rows = Peek(line, separator, 2);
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
        auto rows = Peek(layout.start, layout.separator, layout.headerRows + 2);
        const auto isUnplaced = [&](const Row& row) {
            return CountCoordinates(row, layout.columns, IsBlank) > 0;
        };
        if (rows.size() > layout.headerRows && isUnplaced(rows[layout.headerRows]))
        {
            rows = Peek(layout.start, layout.separator, SEARCHED_LINES);
            rows.erase(std::remove_if(rows.begin() + layout.headerRows, rows.end(), isUnplaced),
                       rows.end());
            rows.resize(std::min(rows.size(), layout.headerRows + 2));
        }
        if (rows.size() <= layout.headerRows || !isPosition(rows[layout.headerRows], false) ||
            !(isPosition(rows[layout.headerRows], mayBeProse) || isPosition(rows.back(), true)))
        {
            return false;
        }
        return std::none_of(m_lines.begin(), m_lines.end(), [&](const Line& line) {
            if (line.number >= layout.start.number || line.commented)
            {
                return false;
            }
            const auto above = Peek(line, layout.separator, 1);
            return !above.empty() && isPosition(above[0], true) &&
                   CountCoordinates(above[0], layout.columns, IsPlainNumber) == 2;
        });
    }

    Layout FindWithoutHeader() const
    {
        bool hasText = false;
        for (const Line& line : m_lines)
        {
            if (line.commented)
            {
                continue;
            }
            for (const auto& [separator, name] : SEPARATORS)
            {
                const auto rows = Peek(line, separator, 1);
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
        throw InputError(m_path + (m_lines.empty() ? ": the file is empty" : ": found no table") +
                         "; a site needs a header such as name,x,y and a row for each sensor");
    }

    bool IsFirstPosition(const Row& row) const
    {
        const Columns numbered = FindColumns(Row(row.size()), m_options);
        return std::count_if(row.begin(), row.end(), IsPlainNumber) >= 2 ||
               (HasCoordinates(numbered) && CountCoordinates(row, numbered, LooksNumeric) == 2);
    }

    /// @return the table of that row, with the rows just above it that lack a good position
    Layout StartWithoutHeader(const Line& first, char separator, const Row& row) const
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
            const auto rows = Peek(*line, separator, 1);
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
            throw InputError(Locate(m_path, first.number) + "the table has no header, so its " +
                             CountOf(row.size(), "column") +
                             " could mean several things; add one, or number them, as in "
                             "ReadOptions::columns=name=1,x=2,y=3");
        }
        return layout;
    }

    /// Throw if the line is a row of that width (any, if 0); otherwise it is a title.
    void RefuseUnknownHeader(const Line& line, char separator, size_t width) const
    {
        const auto rows = Peek(line, separator, 1);
        const Row header = rows.empty() ? Row() : separator == ' ' ? JoinUnits(rows[0]) : rows[0];
        if (width == 0 ? header.size() < 2 || separator == ' ' : header.size() != width)
        {
            return;
        }
        const std::string problem = FindColumns(header, m_options).problem;
        throw InputError(Locate(m_path, line.number) +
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
    const std::string& m_path;
    const ReadOptions& m_options;
    std::vector<Line> m_lines;
};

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
        std::any_of(row.begin() + width, row.end(), [](const auto& cell) { return !cell.empty(); }))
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

} // namespace

Table
ReadDelimitedTable(std::string_view text, const std::string& path, const ReadOptions& options)
{
    const LayoutFinder finder(text, path, options);
    const Layout layout = finder.Find();
    if (!layout.columns.problem.empty())
    {
        throw InputError(Locate(path, layout.start.number) + layout.columns.problem +
                         "; the header has " + QuoteFirstFew(layout.header));
    }
    const std::string_view body = text.substr(layout.start.offset);
    Table table;
    for (const auto& [separator, name] : SEPARATORS)
    {
        table.form = separator == layout.separator ? name + std::string("-separated") : table.form;
    }
    table.pointIsUsual = layout.separator != ';';
    table.header = layout.header;
    table.columns = layout.columns;
    if (const size_t comments = CountComments(body))
    {
        table.remarks.push_back("skipped " + CountOf(comments, "line") +
                                " starting with # (put quotes round a name that does)");
    }
    table.isOwnFormat = layout.columns.Has(Field::VERSION);
    table.preamble = text.substr(0, layout.start.offset);
    if (const auto above = finder.ListLinesAbove(layout); !above.empty())
    {
        table.remarks.push_back("skipped " + CountOf(above.size(), "line") +
                                " above the table: " + QuoteFirstFew(above));
    }
    if (layout.headerRows > 0 && !layout.columns.named)
    {
        table.remarks.push_back("took line " + std::to_string(layout.start.number) +
                                " for the header: " + QuoteFirstFew(layout.header));
    }
    const size_t unendedLine =
        body.back() == '\n' ? 0 : layout.start.number + std::count(body.begin(), body.end(), '\n');
    table.forEachRow = [=](const Table::Visitor& visit) {
        CsvReader reader(body, path, layout.separator, layout.start.number);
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
                visit(reader.GetLine(), row);
            }
            catch (const InputError& error)
            {
                throw InputError(Locate(path, reader.GetLine()) + error.what());
            }
        }
    };
    return table;
}

} // namespace ns3::relay
