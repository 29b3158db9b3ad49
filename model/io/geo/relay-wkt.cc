// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-wkt.h"

#include "relay-text.h"
#include "relay-words.h"

// Boost 1.74's geometry includes headers that the same release deprecates.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/io/wkt/read.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <cmath>

namespace ns3::relay
{

namespace
{

namespace bg = boost::geometry;
using WktPoint = bg::model::point<double, 4, bg::cs::cartesian>; // With any z and measure

size_t
CountNumbers(std::string_view text)
{
    size_t count = 0;
    for (size_t at = 0; (at = text.find_first_not_of("(), ", at)) != std::string::npos; ++count)
    {
        at = text.find_first_of("(), ", at);
    }
    return count;
}

/// @param list that of a MULTI geometry
/// @param hasHeights whether a third number is z, and not a measure
std::optional<Feature>
ReadShape(const std::string& kind, const std::string& list, bool hasHeights)
{
    bg::model::multi_point<WktPoint> points;
    bg::model::multi_linestring<bg::model::linestring<WktPoint>> lines;
    bg::model::multi_polygon<bg::model::polygon<WktPoint>> polygons;
    try
    {
        const std::string text = "multi" + kind + list;
        kind == "point"     ? bg::read_wkt(text, points)
        : kind == "polygon" ? bg::read_wkt(text, polygons)
                            : bg::read_wkt(text, lines);
    }
    catch (const bg::read_wkt_exception&)
    {
        return std::nullopt;
    }
    // Boost takes a number that is missing for zero, so they are counted.
    const size_t dimensions = CountNumbers(list.substr(0, list.find_first_of(",)")));
    size_t numbers = 0;
    const auto convert = [&](const auto& given) {
        Feature::Ring ring;
        for (const WktPoint& at : given)
        {
            ring.emplace_back(bg::get<0>(at),
                              bg::get<1>(at),
                              hasHeights && dimensions > 2 ? bg::get<2>(at) : NAN);
        }
        numbers += dimensions * ring.size();
        return ring;
    };
    Feature shape;
    shape.points = convert(points);
    std::transform(lines.begin(), lines.end(), std::back_inserter(shape.lines), convert);
    for (const auto& polygon : polygons)
    {
        auto& rings = shape.polygons.emplace_back(1, convert(polygon.outer()));
        std::transform(polygon.inners().begin(),
                       polygon.inners().end(),
                       std::back_inserter(rings),
                       convert);
    }
    return dimensions >= 2 && numbers == CountNumbers(list) ? std::optional(shape) : std::nullopt;
}

} // namespace

std::optional<Wkt>
ParseWkt(std::string_view text)
{
    std::string system;
    if (const size_t end = text.find(';');
        end != std::string::npos && ToLower(text.substr(0, 5)) == "srid=")
    {
        system = text.substr(5, end - 5);
        text.remove_prefix(end + 1);
    }
    const size_t open = std::min(text.find('('), text.size());
    const std::string type = Squeeze(text.substr(0, std::min<size_t>(open, 40)));
    const bool isMulti = StartsWithAny(type, {"multi"});
    const size_t end = type.find_last_not_of("zm") + 1;
    const std::string kind = type.substr(0, end).erase(0, isMulti ? 5 : 0);
    if (!IsAmong(kind, {"point", "linestring", "polygon"}) ||
        text.find_first_not_of("(),0123456789.eE+- \t\n", open) != std::string::npos)
    {
        return IsAmong(type, {"pointempty", "pointzempty"}) ? std::optional(Wkt{{}, system})
                                                            : std::nullopt;
    }
    std::string list(text.substr(open));
    std::replace_if(
        list.begin(),
        list.end(),
        [](char c) { return c < ' '; },
        ' ');
    const auto shape = ReadShape(kind, isMulti ? list : "(" + list + ")", type.substr(end) != "m");
    return shape ? std::optional(Wkt{*shape, system}) : std::nullopt;
}

} // namespace ns3::relay
