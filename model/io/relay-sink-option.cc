// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sink-option.h"

#include "relay-bounds.h"
#include "relay-projection.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

namespace
{

std::vector<std::string>
SplitAndTrim(std::string_view text, char separator)
{
    std::vector<std::string> parts;
    for (const std::string_view part : SplitText(text, separator))
    {
        parts.emplace_back(Trim(part));
    }
    return parts;
}

ListedNode*
FindNode(NodeList& list, const std::string& name)
{
    const auto found = std::find_if(list.nodes.begin(), list.nodes.end(), [&](const auto& node) {
        return node.name == name;
    });
    if (found != list.nodes.end())
    {
        return &*found;
    }
    // A station may have a code beside its name. Release 1.0.0 numbered those whose names it
    // missed.
    std::vector<ListedNode*> others;
    size_t sources = 0;
    for (ListedNode& node : list.nodes)
    {
        const bool isSource = node.role == Role::SOURCE;
        sources += isSource ? 1 : 0;
        if (std::count(node.otherNames.begin(), node.otherNames.end(), name) > 0 ||
            (list.isNameGuessed && name == (isSource ? "s" + std::to_string(sources) : "sink")))
        {
            others.push_back(&node);
        }
    }
    return others.size() == 1 && !name.empty() ? others.front() : nullptr;
}

/// @return metres, from a figure in the site's unit or in one of its own
double
ReadLength(const std::string& text, double metresInUnit)
{
    const auto figure = ToNumber(text);
    return figure ? *figure * metresInUnit : ParseLength(text, "ReadOptions::sink");
}

/// People give degrees in either order, and nearly always only one order lies near the site.
Vector2D
ReadPlace(const std::string& first, const std::string& second, GeoPoint origin)
{
    const auto a = ToAngle(first);
    const auto b = ToAngle(second);
    std::vector<Vector2D> near;
    for (const auto& [latitude, longitude] : {std::pair(a, b), std::pair(b, a)})
    {
        if (!a || !b || latitude->isLongitude || longitude->isLatitude)
        {
            continue;
        }
        const GeoPoint place{latitude->degrees, longitude->degrees};
        if (IsOnEarth(place) && GetDistance(origin, place) <= MAX_PROJECTED_RADIUS)
        {
            near.push_back(Project(origin, place));
        }
    }
    const std::string given = "ReadOptions::sink: " + Quote(first + "," + second);
    if (near.empty())
    {
        throw InputError(given + " is not a latitude and longitude within " +
                         FormatNumber(MAX_PROJECTED_RADIUS / 1000) +
                         " km of the site, which is in degrees and lies at " +
                         FormatExact(origin.latitude) + "," + FormatExact(origin.longitude));
    }
    if (near.size() == 2 && a->degrees != b->degrees)
    {
        throw InputError(given +
                         " is near the site in either order; mark the latitude with N or S " +
                         "and the longitude with E or W, as in ReadOptions::sink=9.5N,9.6E");
    }
    return near.front();
}

Vector
ReadPosition(const std::string& text, const NodeList& list, const Bounds& bounds)
{
    const auto parts = SplitAndTrim(text, ',');
    if (parts.size() < 2 || parts.size() > 3)
    {
        throw InputError("ReadOptions::sink: " + Quote(text) + " is not " +
                         (list.origin ? "LATITUDE,LONGITUDE[,Z]" : "X,Y[,Z]") +
                         ", center, or the name of a node, such as " + Quote(list.nodes[0].name));
    }
    const Vector2D point = list.origin ? ReadPlace(parts[0], parts[1], *list.origin)
                                       : Vector2D(ReadLength(parts[0], list.units.length),
                                                  ReadLength(parts[1], list.units.length));
    // Zero would put the sink of a mountain site deep under the ground.
    const auto getGap = [&](const ListedNode& node) {
        return std::hypot(node.position.x - point.x, node.position.y - point.y);
    };
    const auto nearest =
        std::min_element(list.nodes.begin(), list.nodes.end(), [&](const auto& a, const auto& b) {
            return getGap(a) < getGap(b);
        });
    const Vector position(point.x,
                          point.y,
                          parts.size() == 3 ? ReadLength(parts[2], list.units.height)
                                            : nearest->position.z);
    if (const double away = CalculateDistance(position, bounds.GetCentre());
        !(away <= MAX_SITE_RADIUS))
    {
        throw InputError("ReadOptions::sink: " + Quote(text) +
                         DescribeStray(away, MAX_SITE_RADIUS) +
                         "give it in the site's own coordinates");
    }
    return position;
}

std::string
Describe(const Vector& position, const NodeList& list)
{
    constexpr int digits = 7;
    const std::string height = position.z == 0 ? "" : ", z " + FormatNumber(position.z, 4) + " m";
    if (list.origin)
    {
        const GeoPoint place = Unproject(*list.origin, position.x, position.y);
        return "latitude " + FormatNumber(place.latitude, digits) + ", longitude " +
               FormatNumber(place.longitude, digits) + height;
    }
    return "x " + FormatNumber(position.x, digits) + " m, y " + FormatNumber(position.y, digits) +
           " m" + height;
}

} // namespace

void
ApplySinkOption(const std::string& option, NodeList& list)
{
    Bounds bounds;
    for (const auto& node : list.nodes)
    {
        if (node.role == Role::SOURCE)
        {
            bounds.Add(node.position);
        }
    }
    std::vector<ListedNode> sinks;
    std::set<std::string> named;
    for (const auto& entry :
         FindNode(list, option) ? std::vector{option} : SplitAndTrim(option, ';'))
    {
        if (const ListedNode* node = FindNode(list, entry))
        {
            if (!named.insert(node->name).second)
            {
                throw InputError("ReadOptions::sink: " + Quote(entry) + " is given twice");
            }
            sinks.push_back(*node);
            list.remarks.push_back("the sink is " + Quote(node->name));
        }
        else
        {
            const bool isCentre = ToLower(entry) == "center" || ToLower(entry) == "centre";
            sinks.emplace_back().position =
                isCentre ? bounds.GetCentre() : ReadPosition(entry, list, bounds);
            list.remarks.push_back("sink at " + Describe(sinks.back().position, list));
        }
        sinks.back().role = Role::SINK;
    }
    const size_t before = list.nodes.size();
    const auto isReplaced = [&](const ListedNode& node) {
        return node.role == Role::SINK || named.count(node.name) > 0;
    };
    list.nodes.erase(std::remove_if(list.nodes.begin(), list.nodes.end(), isReplaced),
                     list.nodes.end());
    if (const size_t dropped = before - list.nodes.size() - named.size())
    {
        list.remarks.push_back("ReadOptions::sink replaces " + CountOf(dropped, "sink") +
                               " of the file");
    }
    list.nodes.insert(list.nodes.end(), sinks.begin(), sinks.end());
}

} // namespace ns3::relay
