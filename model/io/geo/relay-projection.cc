// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-projection.h"

#include "relay-unit.h"

#include <GeographicLib/AzimuthalEquidistant.hpp>
#include <GeographicLib/DMS.hpp>
#include <GeographicLib/Geocentric.hpp>
#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

const GeographicLib::AzimuthalEquidistant&
GetProjection()
{
    static const GeographicLib::AzimuthalEquidistant projection(GeographicLib::Geodesic::WGS84());
    return projection;
}

} // namespace

Vector2D
Project(GeoPoint origin, GeoPoint place)
{
    Vector2D point;
    GetProjection().Forward(origin.latitude,
                            origin.longitude,
                            place.latitude,
                            place.longitude,
                            point.x,
                            point.y);
    return point;
}

GeoPoint
Unproject(GeoPoint origin, double x, double y)
{
    GeoPoint place;
    GetProjection()
        .Reverse(origin.latitude, origin.longitude, x, y, place.latitude, place.longitude);
    return place;
}

std::optional<GeoPoint>
GetPlace(const Site& site, const Vector& position)
{
    if (site.origin)
    {
        return Unproject(*site.origin, position.x, position.y);
    }
    return site.terrain ? site.terrain->GetPlace(position) : std::nullopt;
}

double
GetDistance(GeoPoint from, GeoPoint to)
{
    return Project(from, to).GetLength();
}

bool
IsOnEarth(GeoPoint place)
{
    return std::abs(place.latitude) <= 90 && place.longitude >= -180 && place.longitude <= 360;
}

double
GetMedian(std::vector<double> values)
{
    const auto middle = values.begin() + (values.size() - 1) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

GeoPoint
FindMiddle(const std::vector<GeoPoint>& places)
{
    const auto& earth = GeographicLib::Geocentric::WGS84();
    std::vector<double> x(places.size());
    std::vector<double> y(places.size());
    std::vector<double> z(places.size());
    for (size_t i = 0; i < places.size(); ++i)
    {
        earth.Forward(places[i].latitude, places[i].longitude, 0, x[i], y[i], z[i]);
    }
    const Vector median(GetMedian(x), GetMedian(y), GetMedian(z));
    const auto getGap = [&](size_t i) {
        return CalculateDistance(median, Vector(x[i], y[i], z[i]));
    };
    size_t nearest = 0;
    for (size_t i = 1; i < places.size(); ++i)
    {
        nearest = getGap(i) < getGap(nearest) ? i : nearest;
    }
    const GeoPoint middle{places[nearest].latitude, std::remainder(places[nearest].longitude, 360)};
    // A short origin survives a spreadsheet, which keeps only some digits of a number.
    constexpr double steps = 1e4;
    return {std::round(middle.latitude * steps) / steps,
            std::round(middle.longitude * steps) / steps};
}

std::optional<Angle>
ToAngle(const std::string& text)
{
    using GeographicLib::DMS;
    if (const auto number = ToNumber(text))
    {
        return Angle{*number};
    }
    // Spaces may stand beside marks and hemispheres; alone between numbers they mean a colon.
    const auto isDigit = [](char character) { return character >= '0' && character <= '9'; };
    constexpr size_t longest = 60;
    // As in 44-18-36.0N. Without a hemisphere or seconds, it might be a range.
    const bool isHyphenated =
        text.find_first_of("NSEW") != std::string::npos ||
        (!text.empty() && std::count(text.begin() + 1, text.end(), '-') == 2 &&
         text.find('-', 1) <= 4 - (text[0] == '-' ? 0U : 1U));
    std::string packed;
    for (size_t i = 0; i < text.size() && text.size() <= longest; ++i)
    {
        if (isHyphenated && text[i] == '-' && i > 0 && isDigit(text[i - 1]))
        {
            packed += ':';
        }
        else if (text[i] != ' ')
        {
            packed += text[i];
        }
        else if (i > 0 && isDigit(text[i - 1]) && isDigit(text[i + 1]))
        {
            packed += ':';
        }
    }
    // The library would take `12-30` as a sum.
    if (packed.find_first_of("+-", 1) != std::string::npos)
    {
        return std::nullopt;
    }
    try
    {
        DMS::flag hemisphere = DMS::NONE;
        const double degrees = DMS::Decode(packed, hemisphere);
        if (!std::isfinite(degrees) || (hemisphere != DMS::NONE && packed[0] == '-'))
        {
            return std::nullopt;
        }
        return Angle{degrees, hemisphere == DMS::LATITUDE, hemisphere == DMS::LONGITUDE};
    }
    catch (const GeographicLib::GeographicErr&)
    {
        return std::nullopt;
    }
}

} // namespace ns3::relay
