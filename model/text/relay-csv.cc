// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

namespace ns3::relay
{

namespace
{

/// @return whether the text is a formula to a spreadsheet, or would be without its apostrophes
bool
NeedsApostrophe(std::string_view text)
{
    text.remove_prefix(std::min(text.find_first_not_of("' \t\r\n"), text.size()));
    return text.find_first_of("=+-@") == 0 && !ToNumber(text);
}

} // namespace

std::string
FormatCsvField(std::string_view text)
{
    std::string field = (NeedsApostrophe(text) ? "'" : "") + std::string(text);
    if (field.find_first_of(",;\"\t\r\n") == std::string::npos && field[0] != '#' &&
        Trim(field).size() == field.size())
    {
        return field;
    }
    return '"' + boost::replace_all_copy(field, "\"", "\"\"") + '"';
}

std::string
FormatCsvRow(const std::vector<std::string>& fields)
{
    std::string row;
    for (size_t i = 0; i < fields.size(); ++i)
    {
        row += (i > 0 ? "," : "") + FormatCsvField(fields[i]);
    }
    return row + '\n';
}

std::string
RemoveApostrophe(std::string field)
{
    if (field[0] == '\'' && NeedsApostrophe(field))
    {
        field.erase(0, 1);
    }
    return field;
}

bool
IsComment(std::string_view line)
{
    return line.substr(0, 1) == "#" && !IsSheetError(line);
}

CsvReader::CsvReader(std::string_view text, std::string path, char separator, size_t firstLine)
    : m_rest(text),
      m_path(std::move(path)),
      m_separator(separator),
      m_line(firstLine)
{
}

bool
CsvReader::ReadRow(std::vector<std::string>& fields)
{
    while (!m_rest.empty())
    {
        fields.clear();
        m_rowLine = m_line;
        SkipPadding();
        if (IsComment(m_rest))
        {
            const std::string_view comment = m_rest.substr(0, m_rest.find('\n'));
            if (onComment)
            {
                onComment(comment);
            }
            m_rest.remove_prefix(comment.size());
        }
        for (bool more = true; more;)
        {
            if (fields.size() == MAX_COLUMNS)
            {
                throw ReadError(ReadCause::TOO_WIDE,
                                Locate(m_path, m_rowLine) + "the row has more than the limit of " +
                                    CountOf(MAX_COLUMNS, "column") +
                                    "; remove those that are not needed");
            }
            fields.push_back(ReadField());
            if (m_separator == ' ')
            {
                SkipPadding();
            }
            more = !m_rest.empty() && m_rest[0] != '\n';
            if (!m_rest.empty() && !(more && m_separator == ' '))
            {
                m_rest.remove_prefix(1);
            }
        }
        ++m_line;
        if (std::any_of(fields.begin(), fields.end(), [](const auto& f) { return !f.empty(); }))
        {
            return true;
        }
    }
    return false;
}

size_t
CsvReader::GetLine() const
{
    return m_rowLine;
}

std::string
CsvReader::ReadField()
{
    SkipPadding();
    std::string field;
    if (m_rest.substr(0, 1) == "\"")
    {
        field = ReadQuotedField();
    }
    else
    {
        const std::string_view start = m_rest;
        while (!AtFieldEnd())
        {
            m_rest.remove_prefix(1);
        }
        field = Trim(start.substr(0, start.size() - m_rest.size()));
    }
    return RemoveApostrophe(std::move(field));
}

std::string
CsvReader::ReadQuotedField()
{
    std::string field;
    while (true)
    {
        const size_t close = m_rest.find('"', 1);
        if (close == std::string_view::npos)
        {
            throw InputError(Locate(m_path, m_line) +
                             "a quote opens here and never closes; is the file cut off?");
        }
        field += m_rest.substr(1, close - 1);
        m_rest.remove_prefix(close + 1);
        if (m_rest.substr(0, 1) != "\"")
        {
            break;
        }
        field += '"';
    }
    if (m_separator != ' ')
    {
        SkipPadding();
    }
    if (!AtFieldEnd())
    {
        throw InputError(Locate(m_path, m_line) + "text follows the quoted field " + Quote(field) +
                         "; close the quote, or double a quote that is part of the text");
    }
    m_line += std::count(field.begin(), field.end(), '\n');
    return field;
}

void
CsvReader::SkipPadding()
{
    while (!m_rest.empty() && (m_rest[0] == ' ' || (m_rest[0] == '\t' && m_separator != '\t')))
    {
        m_rest.remove_prefix(1);
    }
}

bool
CsvReader::AtFieldEnd() const
{
    return m_rest.empty() || m_rest[0] == '\n' || m_rest[0] == m_separator ||
           (m_separator == ' ' && m_rest[0] == '\t');
}

} // namespace ns3::relay
