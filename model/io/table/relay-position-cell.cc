// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-position-cell.h"

#include "relay-decimal-mark.h"
#include "relay-projection.h"
#include "relay-text.h"
#include "relay-wkt.h"
#include "relay-words.h"

#include "ns3/relay-quantity.h"

#include <boost/algorithm/string.hpp>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr size_t LONGEST_PAIR = 200; //!< Bytes

std::optional<PositionCell>
FromWkt(const Wkt& wkt)
{
    const Feature& shape = wkt.shape;
    const Feature::Ring& ring = !shape.polygons.empty() ? shape.polygons[0][0]
                                : !shape.lines.empty()  ? shape.lines[0]
                                                        : shape.points;
    PositionCell cell{{"", ""}, PositionCell::Style::WKT, true, wkt.system};
    if (!ring.empty())
    {
        cell.values = {FormatExact(ring[0].x), FormatExact(ring[0].y)};
        if (!shape.points.empty() && !std::isnan(ring[0].z))
        {
            cell.values.push_back(FormatExact(ring[0].z));
        }
    }
    return shape.points.size() > 1 ? std::nullopt : std::optional(cell);
}

std::optional<Angle>
ReadAngle(const std::string& text)
{
    return ToAngle(WithDecimalPoint(text));
}

/// Split such as `N 45° 12.1 E 13° 24.0` and `45.2N, 13.4E`.
std::optional<PositionCell>
SplitAtHemispheres(std::string_view text)
{
    const size_t first = text.find_first_of("NSEW");
    const size_t second = text.find_first_of("NSEW", first + 1);
    if (first == std::string::npos || second == std::string::npos)
    {
        return std::nullopt;
    }
    const size_t cut = first == 0 ? second : first + 1;
    Row values{std::string(text.substr(0, cut)), std::string(text.substr(cut))};
    for (std::string& value : values)
    {
        boost::trim_if(value, boost::is_any_of(" ,;/"));
    }
    const auto a = ReadAngle(values[0]);
    const auto b = ReadAngle(values[1]);
    if (!a || !b || !((a->isLatitude && b->isLongitude) || (a->isLongitude && b->isLatitude)))
    {
        return std::nullopt;
    }
    return PositionCell{{values[a->isLatitude ? 0 : 1], values[a->isLatitude ? 1 : 0]},
                        PositionCell::Style::HEMISPHERES,
                        true};
}

/// @return the two or three numbers between the marks; none if there is anything else
Row
SplitNumbers(std::string_view text, std::string_view mark)
{
    Row values;
    boost::iter_split(values, text, boost::first_finder(mark));
    if (mark == " ")
    {
        values.erase(std::remove(values.begin(), values.end(), ""), values.end());
    }
    if (values.size() != 2 && values.size() != 3)
    {
        return {};
    }
    for (std::string& value : values)
    {
        value = Trim(value);
        if (!ReadAngle(value))
        {
            return {};
        }
    }
    return values;
}

} // namespace

std::optional<PositionCell>
SplitPosition(std::string_view cell)
{
    cell = Trim(cell);
    if (const auto wkt = ParseWkt(cell))
    {
        return FromWkt(*wkt);
    }
    if (cell.size() < 3 || cell.size() > LONGEST_PAIR)
    {
        return std::nullopt;
    }
    const bool isSquare = cell.front() == '[' && cell.back() == ']';
    const bool isBracketed = isSquare || (cell.front() == '(' && cell.back() == ')');
    cell = isBracketed ? Trim(cell.substr(1, cell.size() - 2)) : cell;
    if (auto marked = SplitAtHemispheres(cell))
    {
        return marked;
    }
    // A comma comes last, since it may be a decimal mark.
    for (const std::string_view mark : {";", "/", ", ", " ", ","})
    {
        if (Row values = SplitNumbers(cell, mark); !values.empty())
        {
            const bool isSure =
                (isBracketed && mark != "/") || (ContainsAny(values[0], {".", ",", "\xC2\xB0"}) &&
                                                 ContainsAny(values[1], {".", ",", "\xC2\xB0"}));
            return PositionCell{std::move(values),
                                mark[0] == ',' && !isSquare ? PositionCell::Style::COMMA
                                                            : PositionCell::Style::OTHER,
                                isSure};
        }
    }
    return std::nullopt;
}

bool
IsPositionHeading(const std::string& heading)
{
    const std::string key = Squeeze(heading);
    return IsListed(key, "xy xyz pos loc point shape") ||
           (ContainsAny(key, {"lat"}) && ContainsAny(key, {"lon", "lng"})) ||
           ContainsAny(
               key,
               {"coord", "koord", "position", "location", "gps", "wkt", "geom", "geopoint"});
}

} // namespace ns3::relay
