// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-added-columns.h"
#include "relay-aligned-text.h"
#include "relay-table.h"
#include "relay-words.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <exception>

namespace ns3::relay
{

namespace
{

/// @return whether each row has its cells, with one number or none for each coordinate
bool
IsSound(const Table& table)
{
    bool isSound = true;
    try
    {
        table.forEachRow([&](size_t, const Row& row) {
            // A rule would pass for a row whose every value is unknown.
            isSound &= std::any_of(row.begin(), row.end(), [](const std::string& cell) {
                return cell.find_first_not_of('-') != std::string::npos;
            });
            for (const auto& [field, column] : table.columns.fields)
            {
                const std::string& cell = row[column.index];
                isSound &= field < Field::X || field > Field::LONGITUDE || IsBlank(cell) ||
                           LooksNumeric(cell);
            }
        });
    }
    catch (const InputError&)
    {
        return false;
    }
    return isSound;
}

/// Read separated text, whether or not each coordinate has a column.
Table
ReadSeparated(const TableText& text, const ReadOptions& options)
{
    std::optional<Table> plain;
    std::exception_ptr fault;
    try
    {
        plain = ReadDelimitedTable(text, options);
    }
    catch (const InputError&)
    {
        fault = std::current_exception();
    }
    // Spaces split anything, so a table that was found by them may be none.
    if (plain && (plain->separator != ' ' || (plain->columns.named && IsSound(*plain))))
    {
        return *plain;
    }
    for (const auto read : {ReadTableOfPairs, ReadTableOfDistances})
    {
        if (auto table = read(text, options))
        {
            return *table;
        }
    }
    if (!plain)
    {
        std::rethrow_exception(fault);
    }
    return *plain;
}

} // namespace

Table
ReadTypedTable(const TableText& text, const ReadOptions& options)
{
    // What reads as it stands is never rewritten, so that stored files keep their meaning.
    std::optional<Table> plain;
    std::exception_ptr fault;
    try
    {
        plain = ReadSeparated(text, options);
    }
    catch (const InputError&)
    {
        fault = std::current_exception();
    }
    const bool mayBeLaidOut = !plain || plain->separator == ' ' || plain->separator == '|';
    const bool isSound = plain && (!mayBeLaidOut || IsSound(*plain));
    // Where spaces find no header, they may have taken it and the first rows for a title.
    if (isSound && (plain->separator != ' ' || plain->columns.named))
    {
        return *plain;
    }
    if (const auto ruled = isSound ? std::nullopt : RewriteRuled(text))
    {
        return ReadSeparated(*ruled, options);
    }
    // Text that was copied from a web page is aligned with no-break spaces.
    TableText spaced = text;
    spaced.content = std::make_shared<const std::string>(
        boost::replace_all_copy(*text.content, "\xC2\xA0", " "));
    for (const auto rewrite : {RewriteSpaced, RewriteAligned})
    {
        try
        {
            const auto other = rewrite(spaced, options);
            const auto table = other ? std::optional(ReadSeparated(*other, options)) : std::nullopt;
            if (table && (rewrite == RewriteSpaced || IsSound(*table)))
            {
                return *table;
            }
        }
        catch (const InputError&)
        {
            // Cells that are evenly spaced leave no doubt of the layout, so that fault is the true
            // one.
            fault = rewrite == RewriteSpaced && !plain ? std::current_exception() : fault;
        }
    }
    if (!plain)
    {
        std::rethrow_exception(fault);
    }
    return *plain;
}

} // namespace ns3::relay
