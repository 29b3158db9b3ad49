// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-json-lists.h"

#include "relay-columns.h"
#include "relay-csv.h"
#include "relay-position-cell.h"
#include "relay-text.h"

#include <set>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr size_t MAX_LISTS = 1000;
constexpr size_t MAX_CELLS = 40000000; //!< Records that share no keys make a vast, empty table
constexpr size_t LONGEST_KEY = 300;    //!< Bytes; the headings of nested values repeat it

std::string
JoinScalars(const JsonValue& array, const std::string& between)
{
    std::string text;
    for (const JsonValue& member : array.members)
    {
        text += (&member == &array.members.front() ? "" : between) + member.text;
    }
    return text;
}

/// Turns records into rows, with a column for each scalar at any depth.
class Flattener
{
  public:
    explicit Flattener(const std::string& path)
        : m_path(path)
    {
    }

    void AddRecord(const JsonValue& record, bool isNamedByKey)
    {
        m_rows.push_back({record.line, {}});
        // A name within the record is the better one.
        if (isNamedByKey)
        {
            Set(record["name"].line > 0 ? "id" : "name", "", record.key);
        }
        Add(record, record.kind == JsonValue::OBJECT ? "" : "position", "");
    }

    std::vector<Line> Finish(size_t line)
    {
        for (Line& row : m_rows)
        {
            row.cells.resize(m_header.size());
        }
        m_rows.insert(m_rows.begin(), {line, m_header});
        return std::move(m_rows);
    }

  private:
    void Add(const JsonValue& value, const std::string& key, const std::string& parents)
    {
        if (value["type"].text == "Point" && !key.empty())
        {
            Set(key, parents, "POINT (" + JoinScalars(value["coordinates"], " ") + ")");
        }
        else if (value.kind == JsonValue::OBJECT)
        {
            for (const JsonValue& member : value.members)
            {
                Add(member, member.key, key.empty() ? "" : parents + key + " ");
            }
        }
        else if (value.kind == JsonValue::SCALAR || value.HasOnly(JsonValue::SCALAR))
        {
            Set(key,
                parents,
                value.kind == JsonValue::SCALAR ? value.text
                                                : "[" + JoinScalars(value, ", ") + "]");
        }
    }

    void Set(const std::string& key, const std::string& parents, const std::string& text)
    {
        const auto [column, isNew] = m_columns.emplace(parents + key, m_header.size());
        if (parents.size() + key.size() > LONGEST_KEY)
        {
            throw InputError(Locate(m_path, m_rows.back().number) +
                             "a key is longer than the limit of " + CountOf(LONGEST_KEY, "byte"));
        }
        if (isNew)
        { // The name of a sensor's owner must not pass for its own, but its place's x is its x.
            const Field field = RecogniseHeading(key).value_or(Field::NAME);
            m_header.push_back(field == Field::NAME ? parents + key : key);
        }
        if (m_header.size() > CsvReader::MAX_COLUMNS || m_header.size() * m_rows.size() > MAX_CELLS)
        {
            throw InputError(Locate(m_path, m_rows.back().number) +
                             "the list has more than the limit of " +
                             std::to_string(CsvReader::MAX_COLUMNS) + " different keys, or of " +
                             CountOf(MAX_CELLS, "cell"));
        }
        Row& row = m_rows.back().cells;
        row.resize(std::max(row.size(), column->second + 1));
        row[column->second] = text;
    }

    const std::string& m_path;
    Row m_header;
    std::map<std::string, size_t> m_columns;
    std::vector<Line> m_rows;
};

/// @return whether a value has a position of its own, at any depth but within no list
bool
HasPosition(const JsonValue& value)
{
    return std::any_of(value.members.begin(), value.members.end(), [](const JsonValue& member) {
        const Field field = RecogniseHeading(member.key).value_or(Field::NAME);
        const bool isFlat = member.kind == JsonValue::SCALAR || member.HasOnly(JsonValue::SCALAR);
        return (isFlat && (IsCoordinate(field) || IsPositionHeading(member.key))) ||
               (member.kind == JsonValue::OBJECT && IsPositionHeading(member.key) &&
                HasPosition(member));
    });
}

/// @return whether an object's keys name places, of which some may have no position yet
bool
NamesPlaces(const JsonValue& list)
{
    const auto isPlace = [](const JsonValue& member) {
        return member.kind == JsonValue::OBJECT
                   ? HasPosition(member)
                   : member.HasOnly(JsonValue::SCALAR) && member.members.size() <= 3 &&
                         IsPlainNumber(member.members[0].text) && !RecogniseHeading(member.key);
    };
    const auto placed = std::find_if(list.members.begin(), list.members.end(), isPlace);
    if (placed == list.members.end())
    {
        return false;
    }
    std::set<std::string_view> keys;
    for (const JsonValue& member : placed->members)
    {
        keys.insert(member.key);
    }
    const auto isAlike = [&](const JsonValue& member) {
        return keys.count(member.key) > 0 && member.kind != JsonValue::ARRAY;
    };
    // Beside one place, what is empty may be anything.
    const bool areSeveral = std::any_of(placed + 1, list.members.end(), isPlace);
    return std::all_of(list.members.begin(), list.members.end(), [&](const JsonValue& record) {
        return isPlace(record) || (areSeveral && record.members.empty() && record.text.empty()) ||
               (record.kind == JsonValue::OBJECT &&
                std::any_of(record.members.begin(), record.members.end(), isAlike));
    });
}

/// @return its rows; none if it is no list
std::vector<Line>
ReadList(const JsonValue& list, const std::string& path)
{
    const auto isRow = [](const JsonValue& member) {
        return member.kind == JsonValue::ARRAY && member.HasOnly(JsonValue::SCALAR);
    };
    std::vector<Line> rows;
    if (list.kind == JsonValue::ARRAY &&
        std::all_of(list.members.begin(), list.members.end(), isRow))
    {
        for (const JsonValue& member : list.members)
        {
            Row& cells = rows.emplace_back(Line{member.line}).cells;
            for (const JsonValue& cell : member.members)
            {
                cells.push_back(cell.text);
            }
        }
    }
    else if (list.kind == JsonValue::ARRAY ? list.HasOnly(JsonValue::OBJECT) : NamesPlaces(list))
    {
        Flattener flattener(path);
        for (const JsonValue& record : list.members)
        {
            flattener.AddRecord(record, list.kind == JsonValue::OBJECT);
        }
        rows = flattener.Finish(list.members.front().line);
    }
    return rows;
}

void
CollectLists(const JsonValue& value,
             const std::string& name,
             const std::string& path,
             std::vector<FileLayer>& layers)
{
    if (auto rows = ReadList(value, path); !rows.empty())
    {
        layers.push_back({name, std::move(rows)});
        CheckLimit(layers.size(), MAX_LISTS, "list", path);
        // An answer from a server may wrap its one list in another.
        if (value.members.size() > 1 || HasPosition(value.members[0]))
        {
            return;
        }
    }
    // A lone record beside the lists, such as the gateway, must be seen to be left out.
    else if (value.kind == JsonValue::OBJECT && HasPosition(value) && layers.size() < MAX_LISTS)
    {
        Flattener flattener(path);
        flattener.AddRecord(value, false);
        layers.push_back({name.empty() ? "top" : name, flattener.Finish(value.line)});
        layers.back().isAside = true;
    }
    for (const JsonValue& member : value.members)
    {
        CollectLists(member,
                     (name + (name.empty() || member.key.empty() ? "" : ".") + member.key)
                         .substr(0, LONGEST_KEY),
                     path,
                     layers);
    }
}

} // namespace

std::vector<FileLayer>
FindJsonLists(const JsonValue& root, const std::string& path)
{
    std::vector<FileLayer> layers;
    CollectLists(root, "", path, layers);
    return layers;
}

} // namespace ns3::relay
