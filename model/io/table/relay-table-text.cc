// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-table-text.h"

#include "relay-csv.h"
#include "relay-decimal-mark.h"
#include "relay-text.h"
#include "relay-unit.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

namespace ns3::relay
{

size_t
TableText::GetLine(size_t own) const
{
    return own >= 1 && own <= lines.size() ? lines[own - 1] : own;
}

std::string
TableText::Locate(size_t own) const
{
    return relay::Locate(path, GetLine(own));
}

void
TableWriter::AddRow(size_t line, const Row& cells)
{
    std::string text;
    for (size_t i = 0; i < cells.size(); ++i)
    {
        std::string cell = cells[i];
        std::replace_if(
            cell.begin(),
            cell.end(),
            [](char c) { return c == '\n' || c == '\r' || c == '\t' || c == '\0'; },
            ' ');
        // A lone cell may be a whole line of CSV that was pasted into a sheet.
        const bool needsQuotes = cells.size() > 1 && (Trim(cell).substr(0, 1) == "\"" ||
                                                      (i == 0 && m_keepsHashes && IsComment(cell)));
        text += (i > 0 ? "\t" : "") +
                (needsQuotes ? '"' + boost::replace_all_copy(cell, "\"", "\"\"") + '"' : cell);
    }
    AddText(line, text);
}

void
TableWriter::AddText(size_t line, std::string_view text)
{
    m_content.append(text) += '\n';
    m_lines.push_back(line);
}

size_t
TableWriter::GetSize() const
{
    return m_content.size();
}

TableText
TableWriter::Finish(const std::string& path, const std::string& form)
{
    return {path,
            std::make_shared<const std::string>(std::move(m_content)),
            form,
            std::move(m_lines)};
}

std::vector<TopLine>
ListTopLines(std::string_view text)
{
    text = text.substr(0, SEARCHED_BYTES);
    std::vector<TopLine> lines;
    size_t number = 1;
    for (size_t at = 0; at < text.size() && lines.size() < SEARCHED_LINES; ++number)
    {
        const size_t end = std::min(text.find('\n', at), text.size());
        const std::string_view line = text.substr(at, end - at);
        if (line.find_first_not_of(",;|\"# \t") != std::string::npos)
        {
            const size_t hash = line.substr(0, line.find_first_not_of("# \t")).rfind('#');
            const bool commented = hash != std::string::npos && IsComment(Trim(line));
            lines.push_back({at + (commented ? hash + 1 : 0), number, commented});
        }
        at = end + 1;
    }
    return lines;
}

std::vector<Row>
PeekRows(std::string_view text, const TopLine& line, char separator, size_t count)
{
    std::vector<Row> rows;
    CsvReader reader(text.substr(0, SEARCHED_BYTES).substr(line.offset), "", separator);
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
