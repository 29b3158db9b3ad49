// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csv.h"
#include "relay-decimal-mark.h"
#include "relay-site-io.h"
#include "relay-table-text.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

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

/// Where a trace's table begins, and which column is which.
struct TraceHeader
{
    TopLine line;
    char separator;
    Row headings;
    std::map<std::string, size_t> columns{};
};

/// @return a heading's first word, and what follows it as a unit: `Time (ms)` or `time_ms`
std::pair<std::string, std::string>
SplitHeading(const std::string& heading)
{
    const size_t end = std::min(heading.find_first_of(" _([/"), heading.size());
    const std::string word = Squeeze(heading.substr(0, end));
    return {word == "timestamp" ? "time" : word, Squeeze(heading.substr(end))};
}

TraceHeader
FindHeader(const std::string& text, const std::string& path)
{
    for (const TopLine& line : ListTopLines(text))
    {
        for (const auto& [separator, name] : SEPARATORS)
        {
            const auto rows = PeekRows(text, line, separator, 1);
            const Row words = rows.empty() ? Row() : rows.front();
            TraceHeader header{line, separator, separator == ' ' ? JoinUnits(words) : words};
            std::string repeated;
            for (size_t i = 0; i < header.headings.size(); ++i)
            {
                const std::string word = SplitHeading(header.headings[i]).first;
                if (IsAmong(word, {"time", "source", "packets"}) &&
                    !header.columns.emplace(word, i).second)
                {
                    repeated = word;
                }
            }
            // A title may have both words in it, too.
            const bool isProse = separator == ' ' && header.headings.size() > header.columns.size();
            if (header.columns.count("time") == 0 || header.columns.count("source") == 0 || isProse)
            {
                continue;
            }
            if (!repeated.empty())
            {
                throw InputError(Locate(path, line.number) + "two columns could be " +
                                 Quote(repeated) + "; rename one");
            }
            return header;
        }
    }
    throw InputError(path + ": a trace needs a header with the columns 'time' and 'source', and "
                            "may have 'packets'");
}

/// Call a function with each row under the header, and put the row's place before its errors.
template <typename Function>
void
ForEachRow(std::string_view text, const std::string& path, const TraceHeader& header, Function take)
{
    CsvReader reader(text.substr(header.line.offset), path, header.separator, header.line.number);
    Row row;
    reader.ReadRow(row);
    const size_t width = header.headings.size();
    while (reader.ReadRow(row))
    {
        try
        {
            if (std::any_of(row.begin() + std::min(width, row.size()),
                            row.end(),
                            [](const std::string& cell) { return !cell.empty(); }))
            {
                throw InputError("this row has more cells than the header");
            }
            row.resize(width);
            take(row);
        }
        catch (const InputError& error)
        {
            throw InputError(Locate(path, reader.GetLine()) + error.what());
        }
    }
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
    const std::string text = ReadTextFile(path).content;
    const TraceHeader header = FindHeader(text, path);
    const size_t time = header.columns.at("time");
    const auto packets = header.columns.find("packets");
    const std::string unitName = SplitHeading(header.headings[time]).second;
    const auto unit = unitName.empty() ? 1 : FindTimeUnit(unitName);
    if (!unit)
    {
        throw InputError(Locate(path, header.line.number) + Quote(header.headings[time]) +
                         " has no unit of time that is known, as 'time (ms)' has");
    }
    std::map<std::string, uint32_t> sources;
    for (const Source& source : site.sources)
    {
        sources.emplace(source.name, sources.size());
    }
    DecimalMark mark(options.decimal, header.separator != ';');
    ForEachRow(text, path, header, [&](const Row& row) { mark.Observe(row[time]); });

    std::vector<TraceEntry> trace;
    uint64_t total = 0;
    ForEachRow(text, path, header, [&](const Row& row) {
        const std::string& name = row[header.columns.at("source")];
        const auto source = sources.find(name);
        if (source == sources.end())
        {
            throw InputError("the site has no source " + Quote(name) + "; it has such as " +
                             Quote(site.sources.front().name));
        }
        TraceEntry arrival{ParseTime(mark.Rewrite(row[time]), *unit), source->second};
        if (packets != header.columns.end() && !row[packets->second].empty())
        {
            arrival.packets =
                ParseWholeNumber(mark.Rewrite(row[packets->second]), "packets", 0, MAX_BURST);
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
