// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TABLE_TEXT_H
#define RELAY_TABLE_TEXT_H

#include <array>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::relay
{

using Row = std::vector<std::string>; //!< The cells of a line

constexpr size_t SEARCHED_LINES = 200;       //!< The header is among this many lines, blanks apart
constexpr size_t SEARCHED_BYTES = 256 << 10; //!< and within this many bytes

/// In the order tried: a semicolon table has commas in its numbers, and any table has spaces.
constexpr std::array<std::pair<char, const char*>, 5> SEPARATORS{
    {{'\t', "tab"}, {';', "semicolon"}, {',', "comma"}, {'|', "bar"}, {' ', "space"}}};

/**
 * Separated text. Every kind of table is rewritten as this, be it a sheet, a JSON list or columns
 * that are aligned, so that each rule on titles, units and numbers is written once.
 */
struct TableText
{
    std::string path;                           //!< Names the file in messages
    std::shared_ptr<const std::string> content; //!< Decoded
    std::string form{}; //!< What it was before it was rewritten; empty if it was not
    std::vector<size_t>
        lines{}; //!< The file's line for each of its own; empty if they are the same

    /// @return the file's line for one of its own, which count from 1
    size_t GetLine(size_t own) const;

    /// @return the start of a message about one of its own lines
    std::string Locate(size_t own) const;
};

/// Writes a TableText with tabs.
class TableWriter
{
  public:
    /// @param keepsHashes whether a row whose first cell starts with `#` is a row, and no comment
    explicit TableWriter(bool keepsHashes = false)
        : m_keepsHashes(keepsHashes)
    {
    }

    /// Add a row, which came from that line of the file.
    void AddRow(size_t line, const Row& cells);

    /// Add a title or a comment as it is.
    void AddText(size_t line, std::string_view text);

    /// @return the bytes so far
    size_t GetSize() const;

    /// @return the text, which leaves this empty
    TableText Finish(const std::string& path, const std::string& form);

  private:
    bool m_keepsHashes;
    std::string m_content;
    std::vector<size_t> m_lines;
};

/// A line near the top of a text.
struct TopLine
{
    size_t offset; //!< Of its text, past any `#`
    size_t number;
    bool commented;
};

/// @return the lines among which a header is sought, which are those that say anything
std::vector<TopLine> ListTopLines(std::string_view text);

/// @return up to that many rows from the line on; fewer if they are malformed
std::vector<Row> PeekRows(std::string_view text, const TopLine& line, char separator, size_t count);

/// @return whether a cell starts with a number, or with a hemisphere and a number
bool LooksNumeric(const std::string& cell);

/// @return whether a cell is a number and no more, under either decimal mark
bool IsPlainNumber(const std::string& cell);

/// Spaces split `x (ft)` in two; put such headings together again.
Row JoinUnits(const Row& words);

} // namespace ns3::relay

#endif // RELAY_TABLE_TEXT_H
