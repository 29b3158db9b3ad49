// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CSV_H
#define RELAY_CSV_H

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::relay
{

/**
 * @param text any text
 * @return one CSV field that CsvReader reads back unchanged. Text that a spreadsheet would run as a
 *         formula gets a leading apostrophe; numbers never do.
 */
std::string FormatCsvField(std::string_view text);

/// @return the fields, each through FormatCsvField, with commas between and LF at the end
std::string FormatCsvRow(const std::vector<std::string>& fields);

/// @return a field without the apostrophe that FormatCsvField gave it
std::string RemoveApostrophe(std::string field);

/// @return whether a line starts with a `#` that is not a spreadsheet's error, such as `#N/A`
bool IsComment(std::string_view line);

/// Splits decoded text into rows, one at a time. Skips empty rows and comments.
class CsvReader
{
  public:
    static constexpr size_t MAX_COLUMNS = 2000; //!< The most fields in a row

    /**
     * @param text lines that end in LF; it must outlive the reader
     * @param path names the file in messages
     * @param separator between fields; a space stands for any run of spaces and tabs
     * @param firstLine the number of the text's first line
     */
    CsvReader(std::string_view text, std::string path, char separator = ',', size_t firstLine = 1);

    /**
     * @param [out] fields the next row, without quotes, padding or FormatCsvField's apostrophe
     * @return false at the end of the text
     * @throws InputError if a quote is never closed, or the row has too many fields
     */
    bool ReadRow(std::vector<std::string>& fields);

    /// @return the line on which the last row began
    size_t GetLine() const;

    std::function<void(std::string_view)> onComment; //!< If set, is given each, with its `#`

  private:
    /// @return the field at the cursor, which moves to the separator or line end after it
    std::string ReadField();
    /// @return the field whose opening quote is at the cursor
    std::string ReadQuotedField();
    /// Move the cursor past spaces, and past tabs unless they separate fields.
    void SkipPadding();
    /// @return whether the cursor is at a separator, a line end or the end of the text
    bool AtFieldEnd() const;

    std::string_view m_rest; //!< The text from the cursor on
    std::string m_path;      //!< For messages
    char m_separator;        //!< Between fields
    size_t m_line;           //!< The cursor's line
    size_t m_rowLine{0};     //!< The line on which the last row began
};

} // namespace ns3::relay

#endif // RELAY_CSV_H
