// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-json.h"

#include "relay-text.h"

#include <istream>
#include <nlohmann/json.hpp>
#include <utility>

namespace ns3::relay
{

namespace
{

using Json = nlohmann::json;

constexpr size_t MAX_DEPTH = 32;
constexpr size_t MAX_VALUES = 4000000;

/// Lets the parser read a text while we ask which line it has reached.
class LineCounter : public std::streambuf
{
  public:
    explicit LineCounter(std::string_view text)
        : m_counted(text.data())
    {
        char* start = const_cast<char*>(text.data()); // A get area is never written
        setg(start, start, start + text.size());
    }

    size_t GetLine()
    {
        if (gptr() > m_counted)
        {
            m_line += std::count<const char*>(m_counted, gptr() - 1, '\n');
            m_counted = gptr() - 1;
        }
        return m_line;
    }

  private:
    const char* m_counted;
    size_t m_line{1};
};

/// Builds values from the library's events, whose names are the library's.
class ValueBuilder : public nlohmann::json_sax<Json>
{
  public:
    ValueBuilder(std::string_view text,
                 const std::string& path,
                 const std::function<void(const JsonValue&)>& take)
        : m_lines(text),
          m_path(path),
          m_take(take)
    {
    }

    /// @return an array of the values in the text, which are several if each has a line
    JsonValue Build()
    {
        std::istream stream(&m_lines);
        m_open.push_back({JsonValue::ARRAY});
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
        return Open(JsonValue::OBJECT);
    }

    bool end_object() override
    {
        return Close();
    }

    bool start_array(size_t /* size */) override
    {
        return Open(JsonValue::ARRAY);
    }

    bool end_array() override
    {
        return Close();
    }

    bool parse_error(size_t /* position */,
                     const std::string& /* token */,
                     const Json::exception& error) override
    {
        // Without the library's code, position and quotation of the input
        std::string message = error.what();
        const size_t dash = message.find(" - ");
        message.erase(0, dash == std::string::npos ? message.find("] ") + 2 : dash + 3);
        Fail("this is not valid JSON, or it is cut off: " +
             message.substr(0, std::min<size_t>(message.find("; last read"), 100)));
    }

  private:
    [[noreturn]] void Fail(const std::string& cause)
    {
        throw InputError(Locate(m_path, m_lines.GetLine()) + cause);
    }

    JsonValue Make(JsonValue::Kind kind)
    {
        if (++m_count > MAX_VALUES)
        {
            Fail("the file has more than the limit of " + CountOf(MAX_VALUES, "value"));
        }
        return {kind, static_cast<uint32_t>(m_lines.GetLine()), std::exchange(m_key, "")};
    }

    bool Add(std::string text)
    {
        m_open.back().members.push_back(Make(JsonValue::SCALAR));
        m_open.back().members.back().text = std::move(text);
        return true;
    }

    bool Open(JsonValue::Kind kind)
    {
        if (m_open.size() > MAX_DEPTH)
        {
            Fail("the JSON is nested deeper than the limit of " + std::to_string(MAX_DEPTH));
        }
        m_open.push_back(Make(kind));
        return true;
    }

    bool Close()
    {
        JsonValue value = std::move(m_open.back());
        m_open.pop_back();
        if (m_take && m_open.size() == 3 && m_open[2].key == "features")
        {
            m_take(value);
            m_count = 0;
        }
        else
        {
            m_open.back().members.push_back(std::move(value));
        }
        return true;
    }

    LineCounter m_lines;
    const std::string& m_path;
    const std::function<void(const JsonValue&)>& m_take;
    std::vector<JsonValue> m_open; //!< The outermost first
    std::string m_key;
    size_t m_count{0}; //!< Since the last feature
};

} // namespace

const JsonValue&
JsonValue::operator[](std::string_view name) const
{
    static const JsonValue missing;
    const auto found = std::find_if(members.begin(), members.end(), [=](const JsonValue& one) {
        return one.key == name;
    });
    return found == members.end() ? missing : *found;
}

bool
LooksLikeJson(std::string_view text)
{
    std::string_view trimmed = Trim(text);
    while (trimmed.substr(0, 2) == "//")
    {
        trimmed = Trim(trimmed.substr(std::min(trimmed.find('\n'), trimmed.size())));
    }
    const std::string_view second = Trim(trimmed.substr(trimmed.empty() ? 0 : 1)).substr(0, 1);
    return trimmed.substr(0, 1) == "{" ||
           (trimmed.substr(0, 1) == "[" && (second == "{" || second == "["));
}

JsonValue
ParseJson(std::string_view text,
          const std::string& path,
          size_t scale,
          const std::function<void(const JsonValue&)>& takeFeature)
{
    // Nearly every value has a comma before it, so most such files are refused before any is
    // stored.
    CheckLimit(std::count(text.begin(), text.end(), ','), MAX_VALUES * scale, "value", path);
    JsonValue all = ValueBuilder(text, path, takeFeature).Build();
    return all.members.size() == 1 ? std::move(all.members[0]) : std::move(all);
}

std::string
FormatJsonString(const std::string& text)
{
    return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace ns3::relay
