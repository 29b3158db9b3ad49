// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-decimal-mark.h"
#include "relay-input-file.h"
#include "relay-site-io.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <map>

namespace ns3::relay
{

namespace
{

/// Seconds. A trace that begins later holds a clock's readings, such as Unix time.
constexpr double LATEST_START = 1e9;
/// They may all wait at their sources at once, each with a record in memory.
constexpr uint64_t MOST_PACKETS = 100000000;

Columns
FindTraceColumns(const Row& header)
{
    Columns columns;
    for (size_t i = 0; i < header.size(); ++i)
    {
        const Heading heading = ParseHeading(header[i], Field::TIME, Field::PACKETS);
        if (heading.isSure &&
            !columns.fields.emplace(*heading.field, Column{heading, i, header[i]}).second)
        {
            columns.problem =
                "two columns could be " + Quote(GetName(*heading.field)) + "; rename one";
        }
    }
    if (columns.Has(Field::TIME) && columns.Has(Field::SOURCE))
    {
        const Column& time = columns.fields[Field::TIME];
        columns.numbers = {time.index};
        columns.named = true;
        columns.problem =
            time.unknown.empty()
                ? columns.problem
                : Quote(time.heading) + " has no unit of time that is known, as 'time (ms)' has";
    }
    return columns;
}

double
ParseTime(const std::string& cell, double unit)
{
    const auto quantity = SplitQuantity(cell);
    const auto seconds =
        !quantity ? std::nullopt : (quantity->unit.empty() ? unit : FindTimeUnit(quantity->unit));
    if (!seconds)
    {
        throw InputError("the time " + Quote(cell) +
                         " is no time from the start of the run, such as 90 or 15min");
    }
    if (quantity->value < 0)
    {
        throw InputError("the time " + Quote(cell) + " is negative; the run starts at 0");
    }
    return quantity->value * *seconds;
}

} // namespace

std::vector<TraceEntry>
ReadTrace(const std::string& path, const Site& site, const ReadOptions& options)
{
    const auto table = OpenTable(path, FindTraceColumns);
    if (!table)
    {
        throw InputError(path + ": a trace needs a header with the columns 'time' and 'source', "
                                "and may have 'packets'");
    }
    const auto& fields = table->columns.fields;
    const size_t time = fields.at(Field::TIME).index;
    const auto packets = fields.find(Field::PACKETS);
    const double unit = FindTimeUnit(fields.at(Field::TIME).unit).value_or(1);
    std::map<std::string, uint32_t> sources;
    for (const Source& source : site.sources)
    {
        sources.emplace(source.name, sources.size());
    }
    DecimalMark mark(options.decimal, table->separator != ';', table->isStored);
    table->forEachRow([&](size_t, const Row& row) { mark.Observe(row[time]); });

    std::vector<TraceEntry> trace;
    uint64_t total = 0;
    table->forEachRow([&](size_t, const Row& row) {
        const std::string& name = row[fields.at(Field::SOURCE).index];
        const auto source = sources.find(name);
        if (source == sources.end())
        {
            throw InputError("the site has no source " + Quote(name) + "; it has such as " +
                             Quote(site.sources.front().name));
        }
        TraceEntry arrival{ParseTime(mark.Rewrite(row[time]), unit), source->second};
        if (packets != fields.end() && !row[packets->second.index].empty())
        {
            arrival.packets =
                ParseWholeNumber(mark.Rewrite(row[packets->second.index]), "packets", 0, MAX_BURST);
        }
        if ((total += arrival.packets) > MOST_PACKETS)
        {
            throw InputError("a trace may have at most " + CountOf(MOST_PACKETS, "packet"));
        }
        trace.insert(trace.end(), arrival.packets > 0 ? 1 : 0, arrival);
    });
    std::stable_sort(trace.begin(), trace.end(), [](const TraceEntry& a, const TraceEntry& b) {
        return a.time < b.time;
    });
    if (trace.empty())
    {
        throw InputError(path + ": it has no row with a packet");
    }
    if (trace.front().time > LATEST_START)
    {
        throw InputError(path + ": its first packet comes after " +
                         FormatDuration(trace.front().time) +
                         "; count the times from the start of the run, and not by a clock");
    }
    return trace;
}

} // namespace ns3::relay
