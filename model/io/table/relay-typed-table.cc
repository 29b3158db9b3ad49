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
                isSound &= !IsCoordinate(field) || IsBlank(cell) || LooksNumeric(cell);
            }
        });
    }
    catch (const InputError&)
    {
        return false;
    }
    return isSound;
}

/// A table, or why there is none.
struct Attempt
{
    std::optional<Table> table;
    std::exception_ptr fault;

    explicit Attempt(const std::function<Table()>& read)
    {
        try
        {
            table = read();
        }
        catch (const InputError&)
        {
            fault = std::current_exception();
        }
    }

    Table Get() const
    {
        if (!table)
        {
            std::rethrow_exception(fault);
        }
        return *table;
    }
};

} // namespace

Table
ReadPositionTable(const std::vector<Grid>& grids, const ReadOptions& options)
{
    Attempt plain([&] { return MakeTable(FindLayout(grids, options)); });
    // Spaces split anything, so a table that was found by them may be none.
    if (!plain.table ||
        (plain.table->separator == ' ' && !(plain.table->columns.named && IsSound(*plain.table))))
    {
        for (const auto read : {ReadTableOfPairs, ReadTableOfDistances})
        {
            if (auto table = read(grids, options))
            {
                return *table;
            }
        }
    }
    Table table = plain.Get();
    if (table.columns.numbers.size() == 1)
    {
        LayAlongLine(table);
    }
    return table;
}

Table
ReadTypedTable(const std::shared_ptr<const std::string>& text,
               const std::string& path,
               const ReadOptions& options)
{
    // What reads as it stands is never taken for another kind, so that stored files keep their
    // meaning.
    Attempt plain([&] { return ReadPositionTable(SplitIntoGrids(text, path), options); });
    const auto& table = plain.table;
    const bool isSound =
        table && ((table->separator != ' ' && table->separator != '|') || IsSound(*table));
    // Where spaces find no header, they may have taken it and the first rows for a title.
    if (isSound && (table->separator != ' ' || table->columns.named))
    {
        return *table;
    }
    if (const auto ruled = isSound ? std::nullopt : SplitRuled(*text, path))
    {
        return ReadPositionTable({*ruled}, options);
    }
    // Text that was copied from a web page is aligned with no-break spaces.
    const std::string spaced = boost::replace_all_copy(*text, "\xC2\xA0", " ");
    std::optional<Attempt> even;
    for (const auto split : {SplitSpaced, SplitAligned})
    {
        if (const auto grid = split(spaced, path, options))
        {
            const Attempt other([&] { return ReadPositionTable({*grid}, options); });
            if (other.table && IsSound(*other.table))
            {
                return *other.table;
            }
            even = split == SplitSpaced ? other : even;
        }
    }
    // Cells that are evenly spaced leave no doubt of the layout, so their fault is the true one.
    plain = even && (even->table || !table) ? *even : plain;
    return plain.Get();
}

} // namespace ns3::relay
