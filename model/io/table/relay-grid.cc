// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-grid.h"

#include "relay-csv.h"
#include "relay-decimal-mark.h"
#include "relay-text.h"
#include "relay-unit.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>

namespace ns3::relay
{

namespace
{

constexpr size_t SEARCHED_BYTES = 256 << 10;

/// @param text from the line's start, or from after its `#`
void
ReadCells(std::string_view text, char separator, Line& line)
{
    try
    {
        line.cells.resize(CsvReader(text, "", separator).ReadRow(line.cells) ? line.cells.size()
                                                                             : 0);
    }
    catch (const InputError& error)
    {
        // With the wrong separator, or in a title, quotes need not pair up.
        line.cells.clear();
        line.isTooWide = dynamic_cast<const ReadError*>(&error) != nullptr;
    }
}

/// @return the lines near the top that say anything, with no cells yet
std::vector<Line>
ListTopLines(std::string_view text)
{
    std::vector<Line> lines;
    for (size_t at = 0, number = 1; at < text.size() && lines.size() < SEARCHED_LINES; ++number)
    {
        const std::string_view line = text.substr(at, text.find('\n', at) - at);
        if (line.find_first_not_of(",;|\"# \t") != std::string::npos)
        {
            const size_t hash = line.substr(0, line.find_first_not_of("# \t")).rfind('#');
            const bool isComment = hash != std::string::npos && IsComment(Trim(line));
            lines.push_back(
                {number, {}, isComment, std::string(Trim(line)), at + (isComment ? hash + 1 : 0)});
        }
        at += line.size() + 1;
    }
    return lines;
}

} // namespace

std::vector<Row>
Grid::Peek(size_t at, size_t count) const
{
    std::vector<Row> rows;
    try
    {
        read(top[at], [&](const Line& line) {
            rows.insert(rows.end(), line.isComment ? 0 : 1, line.cells);
            return rows.size() < count;
        });
    }
    catch (const InputError&)
    {
        // The row that is at fault says so when it is read.
    }
    return rows;
}

Row
Grid::GetHeadings(size_t at) const
{
    return separator == ' ' ? JoinUnits(top[at].cells) : top[at].cells;
}

std::vector<Grid>
SplitIntoGrids(const std::shared_ptr<const std::string>& text, const std::string& path)
{
    const std::string_view start = std::string_view(*text).substr(0, SEARCHED_BYTES);
    Grid whole{path, "", 0, ListTopLines(start), {}};
    whole.unendedLine = text->empty() || text->back() == '\n'
                            ? 0
                            : 1 + std::count(text->begin(), text->end(), '\n');
    whole.mayHaveComments = text->find('#') != std::string::npos;
    whole.searched = whole.top.size() == SEARCHED_LINES
                         ? " in its first " + CountOf(SEARCHED_LINES, "line")
                     : start.size() < text->size()
                         ? " in its first " + std::to_string(SEARCHED_BYTES >> 10) + " KiB"
                         : "";
    std::vector<Grid> grids;
    // A semicolon table has commas in its numbers, and any table has spaces.
    for (const auto& [separator, name] :
         {std::pair('\t', "tab"), {';', "semicolon"}, {',', "comma"}, {'|', "bar"}, {' ', "space"}})
    {
        Grid& grid = grids.emplace_back(whole);
        grid.form = name + std::string("-separated");
        grid.separator = separator;
        for (Line& line : grid.top)
        {
            ReadCells(start.substr(line.offset), separator, line);
        }
        grid.read = [=, separator = separator](const Line& first, const Grid::Visitor& visit) {
            CsvReader reader(std::string_view(*text).substr(first.offset),
                             path,
                             separator,
                             first.number);
            reader.onComment = [&](std::string_view comment) {
                Line line{reader.GetLine(), {}, true, std::string(comment)};
                ReadCells(comment.substr(1), separator, line);
                visit(line);
            };
            for (Line line; reader.ReadRow(line.cells);)
            {
                line.number = reader.GetLine();
                if (!visit(line))
                {
                    return;
                }
            }
        };
    }
    return grids;
}

Grid
MakeGrid(std::vector<Line> lines, const std::string& path, const std::string& form)
{
    Grid grid{path, form, 0, {}, {}};
    const auto kept = std::make_shared<std::vector<Line>>();
    for (Line& line : lines)
    {
        for (std::string& cell : line.cells)
        {
            std::replace_if(
                cell.begin(),
                cell.end(),
                [](uint8_t c) { return c < ' '; },
                ' ');
            cell = RemoveApostrophe(std::string(Trim(cell)));
        }
        line.text = Trim(boost::join(line.cells, " "));
        if (line.text.empty())
        {
            continue;
        }
        line.cells[0].erase(0, line.isComment ? line.cells[0].find_first_not_of("# ") : 0);
        line.offset = kept->size();
        grid.top.insert(grid.top.end(), grid.top.size() < SEARCHED_LINES ? 1 : 0, line);
        kept->push_back(std::move(line));
    }
    grid.read = [kept](const Line& first, const Grid::Visitor& visit) {
        for (size_t at = first.offset; at < kept->size(); ++at)
        {
            Line line = (*kept)[at];
            line.isComment &= at > first.offset;
            if (!visit(line))
            {
                return;
            }
        }
    };
    return grid;
}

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

} // namespace ns3::relay
