// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TEXT_H
#define RELAY_TEXT_H

#include "relay-read-error.h"

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

// Users' text files, in and out. All text inside the module is UTF-8.

namespace ns3::relay
{

constexpr size_t MAX_FILE_BYTES = size_t{512} << 20; //!< No reader accepts a larger file

/// A decoded file.
struct Text
{
    std::string content;  //!< Valid UTF-8 with no byte-order mark and no NUL; lines end in LF
    std::string encoding; //!< What the file was in, such as `UTF-16LE`
};

/// @return whether iconv knows an encoding of that name
bool IsEncoding(const std::string& name);

/**
 * @param bytes a file's bytes
 * @param path names the file in messages
 * @param encoding an iconv name, or `auto` for UTF-8, UTF-16, UTF-32 or else Windows-1252
 * @return the text
 * @throws InputError if the bytes are not text in that encoding
 */
Text DecodeText(std::string bytes, const std::string& path, const std::string& encoding = "auto");

/**
 * @param path a file or a pipe
 * @param getLimit gives, from its first bytes, the size past which the file is refused
 * @return its bytes
 * @throws InputError if the file is missing, unreadable or too large
 */
std::string ReadBytes(const std::string& path,
                      const std::function<size_t(std::string_view start)>& getLimit);

/**
 * @param path a file or a pipe
 * @param maxBytes the size past which the file is refused
 * @param encoding as for DecodeText
 * @return the text
 * @throws InputError if the file is missing, unreadable, too large or not text
 */
Text ReadTextFile(const std::string& path,
                  size_t maxBytes = MAX_FILE_BYTES,
                  const std::string& encoding = "auto");

/// @return the text without the white space at its ends, no-break spaces included
std::string_view Trim(std::string_view text);

/// @return the one or more parts between the separators
std::vector<std::string_view> SplitText(std::string_view text, char separator);

/// @return the text with its ASCII letters in lower case
std::string ToLower(std::string_view text);

/// @return a user's text for a message: in quotes, on one line, and cut short if it is long
std::string Quote(std::string_view text);

/// @return the first few texts, each through Quote, and how many more there are
std::string QuoteFirstFew(const std::vector<std::string>& texts);

/// @return the start of a message about a line of a file: `path:line: `
std::string Locate(const std::string& path, size_t line);

/// @return a count with its noun, such as `1 sink` or `3 sinks`
std::string CountOf(size_t count, const std::string& noun);

/// @throws InputError, which begins with `where`, if a file has too many of something
void CheckLimit(size_t count, size_t limit, const char* noun, const std::string& where = "");

/// @return a number with that many decimals, and no minus sign before zero
std::string FormatFixed(double value, int decimals);

/// @return a fraction as a percentage that shows 0% and 100% only when they are exact
std::string FormatPercent(double fraction);

/// @return text that stays text in HTML or XML, between tags or in a quoted attribute
std::string EscapeHtml(std::string_view text);

} // namespace ns3::relay

#endif // RELAY_TEXT_H
