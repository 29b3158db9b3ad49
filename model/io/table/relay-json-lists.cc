// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-json-lists.h"

#include "relay-columns.h"
#include "relay-csv.h"
#include "relay-json-source.h"
#include "relay-position-cell.h"
#include "relay-text.h"

#include <istream>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

namespace ns3::relay
{

namespace
{

using Json = nlohmann::json;

constexpr size_t MAX_LISTS = 1000;
constexpr size_t MAX_CELLS = 40000000; //!< Records that share no keys make a vast, empty table
constexpr size_t LONGEST_KEY = 300;    //!< Bytes; the headings of nested values repeat it

/// A JSON value. The library's own keeps neither its line nor the order of its keys.
struct Value
{
    enum Kind : uint8_t
    {
        SCALAR,
        ARRAY,
        OBJECT,
    };

    Kind kind{SCALAR};
    uint32_t line{0};
    std::string key{};  //!< In an object
    std::string text{}; //!< Of a scalar; empty for null
    std::vector<Value> members{};

    bool HasOnly(Kind only) const
    {
        return !members.empty() && std::all_of(members.begin(),
                                               members.end(),
                                               [=](const Value& one) { return one.kind == only; });
    }

    const Value* Find(std::string_view name) const
    {
        const auto found = std::find_if(members.begin(), members.end(), [=](const Value& one) {
            return one.key == name;
        });
        return found == members.end() ? nullptr : &*found;
    }
};

/// Builds values from the library's events, whose names are the library's.
class ValueBuilder : public nlohmann::json_sax<Json>
{
  public:
    ValueBuilder(std::string_view text, const std::string& path)
        : m_lines(text),
          m_path(path)
    {
    }

    /// @return an array of the values in the text, which are several if each has a line
    Value Build()
    {
        std::istream stream(&m_lines);
        m_open.push_back({Value::ARRAY});
        while ((stream >> std::ws).peek() != EOF)
        {
            Json::sax_parse(stream, this, Json::input_format_t::json, false, true);
        }
        return std::move(m_open.front());
    }

    bool null() override
    {
        return Add("");
    }

    bool boolean(bool value) override
    {
        return Add(value ? "true" : "false");
    }

    bool number_integer(number_integer_t value) override
    {
        return Add(std::to_string(value));
    }

    bool number_unsigned(number_unsigned_t value) override
    {
        return Add(std::to_string(value));
    }

    bool number_float(number_float_t /* value */, const string_t& text) override
    {
        return Add(text);
    }

    bool string(string_t& value) override
    {
        return Add(value);
    }

    bool binary(binary_t& /* value */) override
    {
        return Add("");
    }

    bool key(string_t& value) override
    {
        m_key = value;
        return true;
    }

    bool start_object(size_t /* size */) override
    {
        return Open(Value::OBJECT);
    }

    bool end_object() override
    {
        return Close();
    }

    bool start_array(size_t /* size */) override
    {
        return Open(Value::ARRAY);
    }

    bool end_array() override
    {
        return Close();
    }

    bool parse_error(size_t /* position */,
                     const std::string& /* token */,
                     const Json::exception& error) override
    {
        Fail(ExplainJsonFault(error));
    }

  private:
    [[noreturn]] void Fail(const std::string& cause)
    {
        throw InputError(Locate(m_path, m_lines.GetLine()) + cause);
    }

    Value Make(Value::Kind kind)
    {
        if (++m_count > MAX_JSON_VALUES)
        {
            Fail("the file has more than the limit of " + CountOf(MAX_JSON_VALUES, "value"));
        }
        if (m_key.size() > LONGEST_KEY)
        {
            Fail("a key is longer than the limit of " + CountOf(LONGEST_KEY, "byte"));
        }
        return {kind, static_cast<uint32_t>(m_lines.GetLine()), std::exchange(m_key, "")};
    }

    bool Add(std::string text)
    {
        m_open.back().members.push_back(Make(Value::SCALAR));
        m_open.back().members.back().text = std::move(text);
        return true;
    }

    bool Open(Value::Kind kind)
    {
        if (m_open.size() > MAX_JSON_DEPTH)
        {
            Fail("the JSON is nested deeper than the limit of " + std::to_string(MAX_JSON_DEPTH));
        }
        m_open.push_back(Make(kind));
        return true;
    }

    bool Close()
    {
        m_open[m_open.size() - 2].members.push_back(std::move(m_open.back()));
        m_open.pop_back();
        return true;
    }

    LineCounter m_lines;
    const std::string& m_path;
    std::vector<Value> m_open; //!< The outermost first
    std::string m_key;
    size_t m_count{0};
};

std::string
JoinScalars(const Value& array, const std::string& between)
{
    std::string text;
    for (const Value& member : array.members)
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

    void AddRecord(const Value& record, bool isNamedByKey)
    {
        m_rows.push_back({record.line, {}});
        // A name within the record is the better one.
        if (isNamedByKey)
        {
            Set(record.Find("name") ? "id" : "name", "", record.key);
        }
        Add(record, record.kind == Value::OBJECT ? "" : "position", "");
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
    void Add(const Value& value, const std::string& key, const std::string& parents)
    {
        const Value* type = value.Find("type");
        const Value* point = type && type->text == "Point" ? value.Find("coordinates") : nullptr;
        if (point && !key.empty())
        {
            Set(key, parents, "POINT (" + JoinScalars(*point, " ") + ")");
        }
        else if (value.kind == Value::OBJECT)
        {
            for (const Value& member : value.members)
            {
                Add(member, member.key, key.empty() ? "" : parents + key + " ");
            }
        }
        else if (value.kind == Value::SCALAR || value.HasOnly(Value::SCALAR))
        {
            Set(key,
                parents,
                value.kind == Value::SCALAR ? value.text : "[" + JoinScalars(value, ", ") + "]");
        }
    }

    void Set(const std::string& key, const std::string& parents, const std::string& text)
    {
        const auto [column, isNew] = m_columns.emplace(parents + key, m_header.size());
        if (isNew)
        {
            // The name of a sensor's owner must not pass for its own, but its place's x is its x.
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
HasPosition(const Value& value)
{
    return std::any_of(value.members.begin(), value.members.end(), [](const Value& member) {
        const Field field = RecogniseHeading(member.key).value_or(Field::NAME);
        const bool isFlat = member.kind == Value::SCALAR || member.HasOnly(Value::SCALAR);
        return (isFlat && (IsCoordinate(field) || IsPositionHeading(member.key))) ||
               (member.kind == Value::OBJECT && IsPositionHeading(member.key) &&
                HasPosition(member));
    });
}

/// @return whether an object's keys name places, of which some may have no position yet
bool
NamesPlaces(const Value& list)
{
    const auto isPlace = [](const Value& member) {
        return member.kind == Value::OBJECT
                   ? HasPosition(member)
                   : member.HasOnly(Value::SCALAR) && member.members.size() <= 3 &&
                         IsPlainNumber(member.members[0].text) && !RecogniseHeading(member.key);
    };
    const auto placed = std::find_if(list.members.begin(), list.members.end(), isPlace);
    if (placed == list.members.end())
    {
        return false;
    }
    std::set<std::string_view> keys;
    for (const Value& member : placed->members)
    {
        keys.insert(member.key);
    }
    const auto isAlike = [&](const Value& member) {
        return keys.count(member.key) > 0 && member.kind != Value::ARRAY;
    };
    // Beside one place, what is empty may be anything.
    const bool areSeveral = std::any_of(placed + 1, list.members.end(), isPlace);
    return std::all_of(list.members.begin(), list.members.end(), [&](const Value& record) {
        return isPlace(record) || (areSeveral && record.members.empty() && record.text.empty()) ||
               (record.kind == Value::OBJECT &&
                std::any_of(record.members.begin(), record.members.end(), isAlike));
    });
}

/// @return its rows; none if it is no list
std::vector<Line>
ReadList(const Value& list, const std::string& path)
{
    const auto isRow = [](const Value& member) {
        return member.kind == Value::ARRAY && member.HasOnly(Value::SCALAR);
    };
    std::vector<Line> rows;
    if (list.kind == Value::ARRAY && std::all_of(list.members.begin(), list.members.end(), isRow))
    {
        for (const Value& member : list.members)
        {
            Row& cells = rows.emplace_back(Line{member.line}).cells;
            for (const Value& cell : member.members)
            {
                cells.push_back(cell.text);
            }
        }
    }
    else if (list.kind == Value::ARRAY ? list.HasOnly(Value::OBJECT) : NamesPlaces(list))
    {
        Flattener flattener(path);
        for (const Value& record : list.members)
        {
            flattener.AddRecord(record, list.kind == Value::OBJECT);
        }
        rows = flattener.Finish(list.members.front().line);
    }
    return rows;
}

void
CollectLists(const Value& value,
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
    else if (value.kind == Value::OBJECT && HasPosition(value) && layers.size() < MAX_LISTS)
    {
        Flattener flattener(path);
        flattener.AddRecord(value, false);
        layers.push_back({name.empty() ? "top" : name, flattener.Finish(value.line)});
        layers.back().isAside = true;
    }
    for (const Value& member : value.members)
    {
        CollectLists(member,
                     name + (name.empty() || member.key.empty() ? "" : ".") + member.key,
                     path,
                     layers);
    }
}

} // namespace

std::vector<FileLayer>
FindJsonLists(std::string_view text, const std::string& path)
{
    const Value values = ValueBuilder(text, path).Build();
    std::vector<FileLayer> layers;
    CollectLists(values.members.size() == 1 ? values.members[0] : values, "", path, layers);
    return layers;
}

} // namespace ns3::relay
