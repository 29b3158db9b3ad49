// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-wkt.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

/// @return the text between the outer brackets, split at the commas that are in no inner ones
std::optional<std::vector<std::string_view>>
SplitList(std::string_view text)
{
    text = Trim(text);
    if (text.size() < 2 || text.front() != '(' || text.back() != ')')
    {
        return std::nullopt;
    }
    std::vector<std::string_view> parts;
    int depth = 0;
    for (size_t start = 1, at = 1; at < text.size(); ++at)
    {
        if (depth == 0 && (text[at] == ',' || at + 1 == text.size()))
        {
            parts.push_back(text.substr(start, at - start));
            start = at + 1;
        }
        depth += (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0);
    }
    return depth == -1 ? std::optional(parts) : std::nullopt;
}

/// Reads the nested lists of a geometry, and notes whether all of them were sound.
class ListReader
{
  public:
    /// @param hasHeights whether a third number is z, and not a measure
    explicit ListReader(bool hasHeights)
        : m_hasHeights(hasHeights)
    {
    }

    bool IsSound() const
    {
        return m_isSound;
    }

    std::vector<std::string_view> Split(std::string_view text)
    {
        const auto parts = SplitList(text);
        m_isSound &= parts.has_value();
        return parts.value_or(std::vector<std::string_view>());
    }

    Feature::Ring ReadRing(std::string_view text)
    {
        Feature::Ring ring;
        for (const std::string_view part : Split(text))
        {
            // Each point of a MULTIPOINT may have brackets of its own.
            const auto inner = SplitList(part);
            ring.push_back(ReadPosition(inner && inner->size() == 1 ? inner->front() : part));
        }
        return ring;
    }

    std::vector<Feature::Ring> ReadRings(std::string_view text)
    {
        std::vector<Feature::Ring> rings;
        for (const std::string_view part : Split(text))
        {
            rings.push_back(ReadRing(part));
        }
        return rings;
    }

  private:
    Vector ReadPosition(std::string_view text)
    {
        std::vector<double> numbers;
        for (const std::string_view word : SplitText(Trim(text), ' '))
        {
            const auto number = ToNumber(word);
            m_isSound &= number || word.empty();
            numbers.insert(numbers.end(), number ? 1 : 0, number.value_or(0));
        }
        m_isSound &= numbers.size() >= 2 && numbers.size() <= 4;
        numbers.resize(3, NAN);
        return {numbers[0], numbers[1], m_hasHeights ? numbers[2] : NAN};
    }

    bool m_hasHeights;
    bool m_isSound{true};
};

} // namespace

std::optional<Wkt>
ParseWkt(std::string_view text)
{
    Wkt wkt;
    if (const size_t end = text.find(';');
        end != std::string::npos && ToLower(text.substr(0, 5)) == "srid=")
    {
        wkt.system = text.substr(5, end - 5);
        text.remove_prefix(end + 1);
    }
    const size_t open = std::min(text.find('('), text.size());
    const std::string type = Squeeze(text.substr(0, std::min<size_t>(open, 40)));
    const auto is = [&type](const std::string& name) {
        return type.rfind(name, 0) == 0 && IsAmong(type.substr(name.size()), {"", "z", "m", "zm"});
    };
    const std::string_view list = text.substr(open);
    ListReader reader(type.empty() || type.back() != 'm' || ContainsAny(type, {"zm"}));
    if (is("point") || is("multipoint"))
    {
        wkt.shape.points = reader.ReadRing(list);
    }
    else if (is("linestring"))
    {
        wkt.shape.lines = {reader.ReadRing(list)};
    }
    else if (is("multilinestring"))
    {
        wkt.shape.lines = reader.ReadRings(list);
    }
    else if (is("polygon"))
    {
        wkt.shape.polygons = {reader.ReadRings(list)};
    }
    else if (is("multipolygon"))
    {
        for (const std::string_view part : reader.Split(list))
        {
            wkt.shape.polygons.push_back(reader.ReadRings(part));
        }
    }
    else if (!IsAmong(type, {"pointempty", "pointzempty"}))
    {
        return std::nullopt;
    }
    return reader.IsSound() ? std::optional(std::move(wkt)) : std::nullopt;
}

} // namespace ns3::relay
