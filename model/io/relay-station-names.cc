// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-station-names.h"

#include "relay-decimal-mark.h"
#include "relay-text.h"
#include "relay-words.h"

#include <algorithm>
#include <set>
#include <unordered_set>

namespace ns3::relay
{

namespace
{

constexpr size_t LONGEST_GUESSED_NAME = 40; //!< Bytes; longer texts are notes
constexpr size_t MOST_TRIED = 12;           //!< Columns, since each takes a pass over the rows

/// What the cells of a column are like.
struct Variety
{
    size_t rows{0};
    size_t filled{0};
    size_t distinct{0};
    bool areLabels{true}; //!< Whether all are short, and start with no number
};

Variety
Measure(const Table& table, size_t index)
{
    Variety variety;
    std::unordered_set<std::string> seen;
    table.forEachRow([&](size_t, const Row& row) {
        ++variety.rows;
        if (!IsBlank(row[index]))
        {
            ++variety.filled;
            seen.insert(row[index]);
            variety.areLabels &= row[index].size() <= LONGEST_GUESSED_NAME &&
                                 !DecimalMark::StartsWithNumber(row[index]);
        }
    });
    variety.distinct = seen.size();
    return variety;
}

bool
AreNamesLeftToUs(const Table& table)
{
    return !table.isOwnFormat && !table.columns.Has(Field::NEXT) &&
           table.columns.choices.count(Field::NAME) == 0;
}

/// @return if no heading names the rows, the first column of short texts that passes a test
std::optional<size_t>
FindLabels(const Table& table, const std::vector<size_t>& taken, bool (*test)(const Variety&))
{
    const bool isWanted = !table.columns.Has(Field::NAME) && AreNamesLeftToUs(table);
    for (size_t i = 0, tried = 0; isWanted && i < table.header.size() && tried < MOST_TRIED; ++i)
    {
        const std::string key = Squeeze(table.header[i]);
        if (table.columns.Reads(i) || std::count(taken.begin(), taken.end(), i) > 0 ||
            key.empty() || RecogniseHeading(table.header[i]) || i == table.wktColumn ||
            ContainsAny(key, {"note", "comment", "cmt", "desc", "remark", "radio", "sym"}))
        {
            continue;
        }
        ++tried;
        if (const Variety variety = Measure(table, i); variety.areLabels && test(variety))
        {
            return i;
        }
    }
    return std::nullopt;
}

} // namespace

void
MergeChannels(Table& table)
{
    Columns& columns = table.columns;
    if (!columns.Has(Field::CHANNEL))
    {
        return;
    }
    // Rows in one place are several stations if they have several names.
    const auto names =
        FindLabels(table, {}, [](const Variety& variety) { return variety.distinct > 1; });
    std::set<Row> stations;
    std::vector<bool> isFirst;
    bool hasRates = false;
    table.forEachRow([&](size_t, const Row& row) {
        Row station(1, names ? row[*names] : "");
        for (const auto& [field, column] : columns.fields)
        {
            hasRates |=
                (field == Field::RATE || field == Field::INTERVAL) && !IsBlank(row[column.index]);
            station.push_back(field == Field::CHANNEL || field == Field::TYPE ? ""
                                                                              : row[column.index]);
        }
        isFirst.push_back(stations.insert(std::move(station)).second);
    });
    if (stations.size() == isFirst.size() || hasRates || columns.Has(Field::NEXT))
    {
        columns.fields.erase(Field::CHANNEL);
        return;
    }
    table.remarks.push_back("its " + CountOf(isFirst.size(), "row") + " are the channels of " +
                            CountOf(stations.size(), "station") + " (" +
                            columns.Advise({{Field::CHANNEL, "none"}}) + " keeps each)");
    KeepRows(table, std::move(isFirst));
}

void
PreferDistinctNames(Table& table)
{
    const auto others = ListNameColumns(table);
    if (others.empty() || !table.columns.Has(Field::NAME) || !AreNamesLeftToUs(table))
    {
        return;
    }
    const Variety own = Measure(table, table.columns.fields.at(Field::NAME).index);
    for (size_t i = 0; i < others.size() && own.filled >= 2 && 2 * own.distinct <= own.filled; ++i)
    {
        if (Measure(table, others[i]).distinct == own.rows)
        {
            table.columns.fields[Field::NAME] = MakeColumn(table.header, others[i], Field::NAME);
            return;
        }
    }
}

bool
GuessNames(Table& table, const std::vector<size_t>& taken)
{
    const auto index = FindLabels(table, taken, [](const Variety& variety) {
        return variety.distinct == variety.rows && variety.rows >= 2;
    });
    if (index)
    {
        table.columns.fields[Field::NAME] = MakeColumn(table.header, *index, Field::NAME);
    }
    return index.has_value();
}

std::vector<size_t>
ListNameColumns(const Table& table)
{
    std::vector<size_t> indices;
    for (size_t i = 0; i < table.header.size() && indices.size() < MOST_TRIED; ++i)
    {
        if (!table.columns.Reads(i) && RecogniseHeading(table.header[i]) == Field::NAME)
        {
            indices.push_back(i);
        }
    }
    return indices;
}

} // namespace ns3::relay
