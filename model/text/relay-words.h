// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_WORDS_H
#define RELAY_WORDS_H

#include <initializer_list>
#include <string>
#include <string_view>

// Recognising the words of headings and cells.

namespace ns3::relay
{

/// @return the letters and digits in lower case, which is how headings are compared
std::string Squeeze(std::string_view text);

/// @return whether the word is one of those
bool IsAmong(std::string_view word, std::initializer_list<std::string_view> words);

/// @return whether the word is one of a list that has spaces between them
bool IsListed(std::string_view word, std::string_view list);

/// @return whether the text has one of those in it
bool ContainsAny(std::string_view text, std::initializer_list<std::string_view> parts);

/// @return whether the text starts with one of those
bool StartsWithAny(std::string_view text, std::initializer_list<std::string_view> starts);

/// @return whether a cell has a digit, and is no error of a spreadsheet
bool HasDigit(std::string_view cell);

/// @return whether a text starts with an error of a spreadsheet, such as `#N/A`
bool IsSheetError(std::string_view text);

/// @return whether a cell is empty, or a word for no value such as `None`, `N/A` or `-`
bool IsBlank(std::string_view cell);

/// @return whether instruments and programs write this number for "not known"
bool MeansUnknown(double figure);

} // namespace ns3::relay

#endif // RELAY_WORDS_H
