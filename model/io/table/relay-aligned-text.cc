// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-aligned-text.h"

#include "relay-columns.h"
#include "relay-csv.h"
#include "relay-position-cell.h"
#include "relay-text.h"
#include "relay-words.h"

#include <algorithm>
#include <cstdint>

namespace ns3::relay
{

namespace
{

using Lines = std::vector<std::string_view>;

constexpr size_t WIDEST_LINE = 4000; //!< Bytes, in a table that was meant to be looked at

/// @return the line with ASCII for the characters that draw boxes, which are U+2500 to U+257F
std::string
Undraw(std::string_view line)
{
    std::string plain;
    for (size_t i = 0; i < line.size(); ++i)
    {
        const std::string_view letter = line.substr(i, 3);
        const bool draws = StartsWithAny(letter, {"\xE2\x94", "\xE2\x95"});
        const bool isBar = IsAmong(letter, {"\xE2\x94\x82", "\xE2\x94\x83", "\xE2\x95\x91"});
        plain += !draws ? line[i] : isBar ? '|' : '-';
        i += draws ? 2 : 0;
    }
    return plain;
}

bool
IsRule(std::string_view line)
{
    return line.find_first_not_of("-=+:|# \t") == std::string::npos &&
           ContainsAny(line, {"--", "==", "-|", "- |", "-:", ":-"});
}

/// @return the cells between the bars, without Markdown's emphasis
Row
SplitAtBars(std::string_view line)
{
    line = Trim(line);
    Row cells(1);
    for (size_t i = line.front() == '|' ? 1 : 0; i < line.size(); ++i)
    {
        if (line[i] == '\\' && line.find_first_of("|_*#", i + 1) == i + 1)
        {
            cells.back() += line[++i];
        }
        else if (line[i] != '|')
        {
            cells.back() += line[i];
        }
        else if (i + 1 < line.size())
        {
            cells.emplace_back();
        }
    }
    for (std::string& cell : cells)
    {
        cell = Trim(cell);
        while (cell.size() > 2 && cell.front() == cell.back() && cell.find_first_of("*`") == 0)
        {
            cell = cell.substr(1, cell.size() - 2);
        }
    }
    return cells;
}

/// @return the cells between the tabs, or between the runs of at least so many spaces
Row
SplitAtSpaces(std::string_view line, size_t least)
{
    Row cells;
    for (line = Trim(line); !line.empty();)
    {
        const size_t end =
            std::min({line.find(std::string(least, ' ')), line.find('\t'), line.size()});
        cells.emplace_back(Trim(line.substr(0, end)));
        line = Trim(line.substr(end));
    }
    return cells;
}

/// A text, and which of its lines are a table that is laid out with spaces.
struct SpacedTable
{
    Lines lines;
    size_t headerAt{0};
    std::string header; //!< With a space for any `#` before it

    bool IsRow(size_t at) const
    {
        const std::string_view line = Trim(lines[at]);
        return at > headerAt && !line.empty() && !IsComment(line) && !IsRule(Undraw(line));
    }

    /// @return the text with the table's lines split by a function
    template <typename Split>
    Grid Cut(const std::string& path, Split split) const
    {
        std::vector<Line> rows;
        for (size_t at = 0; at < lines.size(); ++at)
        {
            if (at == headerAt || IsRow(at))
            {
                rows.push_back({at + 1, split(at == headerAt ? header : lines[at])});
            }
            else if (!IsRule(Undraw(lines[at])))
            {
                rows.push_back({at + 1, {std::string(lines[at])}, IsComment(Trim(lines[at]))});
            }
        }
        return MakeGrid(std::move(rows), path, "aligned with spaces");
    }
};

/// The header is the last line that names coordinates before the first that has two numbers.
std::optional<SpacedTable>
FindSpacedTable(std::string_view text, const ReadOptions& options)
{
    SpacedTable table{SplitText(text, '\n'), 0, ""};
    if (std::any_of(table.lines.begin(), table.lines.end(), [](std::string_view line) {
            return line.size() > WIDEST_LINE;
        }))
    {
        return std::nullopt;
    }
    for (size_t at = 0, tried = 0; at < table.lines.size() && tried < SEARCHED_LINES; ++at)
    {
        std::string line(table.lines[at]);
        if (line.find_first_not_of("# \t") == std::string::npos)
        {
            continue;
        }
        ++tried;
        std::replace(line.begin(), line.begin() + line.find_first_not_of("# \t"), '#', ' ');
        const Row words = JoinUnits(SplitAtSpaces(line, 1));
        const Row cells = SplitAtSpaces(line, 2);
        const auto numbers = std::count_if(words.begin(), words.end(), LooksNumeric);
        if (numbers >= 2 && !IsComment(Trim(table.lines[at])) && !table.header.empty())
        {
            return table;
        }
        if (numbers < 2 && cells.size() > 1 &&
            (FindColumns(words, options).named || FindColumns(cells, options).named ||
             std::any_of(cells.begin(), cells.end(), IsPositionHeading)))
        {
            table.headerAt = at;
            table.header = line;
        }
    }
    return std::nullopt;
}

/// @return where each character of a line starts, and where the line ends
std::vector<size_t>
ListCharacters(std::string_view line)
{
    std::vector<size_t> starts;
    for (size_t i = 0; i <= line.size(); ++i)
    {
        if (i == line.size() || (line[i] & 0xC0) != 0x80)
        {
            starts.push_back(i);
        }
    }
    return starts;
}

/// @return the characters at which the columns start, the first at 0
std::vector<size_t>
FindColumnStarts(const SpacedTable& table)
{
    constexpr uint8_t HEADING = 1;
    constexpr uint8_t CELL = 2;
    std::vector<uint8_t> ink(WIDEST_LINE + 1, 0);
    const auto paint = [&ink](std::string_view line, uint8_t with) {
        const auto starts = ListCharacters(line);
        for (size_t i = 0; i + 1 < starts.size(); ++i)
        {
            ink[i] |= line[starts[i]] == ' ' ? 0 : with;
        }
    };
    paint(table.header, HEADING);
    for (size_t at = table.headerAt + 1; at < table.lines.size(); ++at)
    {
        // A rule with gaps says where the columns are, whatever is in them.
        const std::string rule = Undraw(table.lines[at]);
        if (table.IsRow(at) || (IsRule(rule) && SplitAtSpaces(rule, 1).size() > 1))
        {
            paint(table.lines[at], table.IsRow(at) ? CELL : HEADING | CELL);
        }
    }
    std::vector<size_t> starts;
    bool hasCells = false; // Under the last start, so far
    for (size_t end = 0, at = 0; at < WIDEST_LINE; at = std::max(at + 1, end))
    {
        const size_t gap = at - end;
        uint8_t kinds = 0;
        for (size_t i = at; ink[i] != 0; end = ++i)
        {
            kinds |= ink[i];
        }
        // One space parts two headings only if each has cells under it.
        if ((kinds & HEADING) != 0 &&
            (((kinds & CELL) != 0 && hasCells) || gap > 1 || starts.empty()))
        {
            starts.push_back(starts.empty() ? 0 : at);
            hasCells = false;
        }
        hasCells |= (kinds & CELL) != 0;
    }
    return starts;
}

} // namespace

std::optional<Grid>
SplitRuled(std::string_view text, const std::string& path)
{
    const Lines lines = SplitText(text, '\n');
    std::vector<Line> rows;
    bool hasRule = false;
    bool hasRow = false;
    for (size_t at = 0; at < lines.size(); ++at)
    {
        const std::string line = Undraw(lines[at]);
        if (IsRule(line))
        {
            hasRule = true;
        }
        else if (line.find('|') != std::string::npos && !IsComment(line))
        {
            rows.push_back({at + 1, SplitAtBars(line)});
            hasRow = true;
        }
        else if (!Trim(line).empty())
        {
            // The prose below a table is counted with the comments.
            rows.push_back({at + 1, {line}, hasRow || IsComment(Trim(line))});
        }
    }
    return hasRule && hasRow
               ? std::optional(MakeGrid(std::move(rows), path, "a table with bars and rules"))
               : std::nullopt;
}

std::optional<Grid>
SplitSpaced(std::string_view text, const std::string& path, const ReadOptions& options)
{
    const auto table = FindSpacedTable(text, options);
    if (!table)
    {
        return std::nullopt;
    }
    const size_t width = SplitAtSpaces(table->header, 2).size();
    bool isEven = true;
    Grid grid = table->Cut(path, [&](std::string_view line) {
        Row cells = SplitAtSpaces(line, 2);
        isEven &= cells.size() == width;
        return cells;
    });
    return isEven ? std::optional(std::move(grid)) : std::nullopt;
}

std::optional<Grid>
SplitAligned(std::string_view text, const std::string& path, const ReadOptions& options)
{
    const auto table = FindSpacedTable(text, options);
    if (!table || text.find('\t') != std::string::npos)
    {
        return std::nullopt;
    }
    const auto columns = FindColumnStarts(*table);
    const auto split = [&columns](std::string_view line) {
        const auto starts = ListCharacters(line);
        const auto getStart = [&](size_t column) {
            return column < columns.size() && columns[column] < starts.size()
                       ? starts[columns[column]]
                       : line.size();
        };
        Row cells;
        for (size_t i = 0; i < columns.size(); ++i)
        {
            cells.emplace_back(Trim(line.substr(getStart(i), getStart(i + 1) - getStart(i))));
        }
        return cells;
    };
    // A last row that has no line end and stops early may have been cut off.
    if (columns.size() < 2 ||
        (table->IsRow(table->lines.size() - 1) && split(table->lines.back()).back().empty()))
    {
        return std::nullopt;
    }
    return table->Cut(path, split);
}

} // namespace ns3::relay
