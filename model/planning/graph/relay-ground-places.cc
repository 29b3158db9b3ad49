// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ground-places.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double LINK_WORK = 1.2e9; //!< Samples of the ground, for all links together
constexpr double MOST_PAIRS = 1.2e7;
constexpr double MOST_PLACES = 3e4;
constexpr double PLACES_IN_BLOCK = 1.9; //!< On average; the two are sometimes one
constexpr int MOST_SAMPLES = 12;        //!< Along a side of a block
constexpr int AREA_SAMPLES = 100;       //!< Along a side of the terrain

} // namespace

GroundPlaces::GroundPlaces(const Site& site)
    : m_site(site),
      m_terrain(*site.terrain),
      m_areas(site)
{
}

std::optional<Candidate>
GroundPlaces::At(const Vector& point) const
{
    const Vector position(point.x, point.y, m_terrain.GetHeight(point) + m_site.antennaHeight);
    if (std::isnan(position.z) || !m_areas.PermitsRound(position))
    {
        return std::nullopt;
    }
    return Candidate{"", position, m_site.antennaHeight};
}

double
GroundPlaces::GetCellSide() const
{
    return m_terrain.Locate(m_site.sinks.front().position).side;
}

double
GroundPlaces::MeasureArea() const
{
    const auto [low, high] = m_terrain.GetExtent();
    const Vector2D step((high.x - low.x) / AREA_SAMPLES, (high.y - low.y) / AREA_SAMPLES);
    double samples = 1;
    for (int row = 0; row < AREA_SAMPLES; ++row)
    {
        for (int column = 0; column < AREA_SAMPLES; ++column)
        {
            samples +=
                At({low.x + (column + 0.5) * step.x, low.y + (row + 0.5) * step.y, 0}) ? 1 : 0;
        }
    }
    return samples * step.x * step.y;
}

double
GroundPlaces::GetProminence(const Vector& point, double radius) const
{
    constexpr int DIRECTIONS = 8;
    const double height = m_terrain.GetHeight(point);
    double sum = 0;
    for (int i = 0; i < DIRECTIONS; ++i)
    {
        const double angle = 2 * M_PI * i / DIRECTIONS;
        const double around = m_terrain.GetHeight(
            point + Vector(radius * std::cos(angle), radius * std::sin(angle), 0));
        sum += std::isnan(around) ? 0 : height - around;
    }
    return sum / DIRECTIONS;
}

Vector
GroundPlaces::Snap(const Vector& point, double most) const
{
    const Vector2D cell = m_terrain.Locate(point).cell;
    const Vector2D east = m_terrain.Locate(point + Vector(1, 0, 0)).cell - cell;
    const Vector2D north = m_terrain.Locate(point + Vector(0, 1, 0)).cell - cell;
    const Vector2D way(std::round(cell.x) - cell.x, std::round(cell.y) - cell.y);
    const double area = east.x * north.y - east.y * north.x;
    const Vector shift((way.x * north.y - way.y * north.x) / area,
                       (east.x * way.y - east.y * way.x) / area,
                       0);
    return shift.GetLength() < most / 2 ? point + shift : point;
}

void
GroundPlaces::ChooseInBlock(const Vector2D& corner,
                            double side,
                            std::vector<Candidate>& places) const
{
    const int samples = std::clamp<int>(std::ceil(2 * side / GetCellSide()), 2, MOST_SAMPLES);
    std::optional<Candidate> highest;
    std::optional<Candidate> boldest;
    double greatest = -INFINITY;
    for (int i = 0; i < samples * samples; ++i)
    {
        const int row = i / samples;
        const auto place = At(Snap({corner.x + side * (i % samples + 0.5) / samples,
                                    corner.y + side * (row + 0.5) / samples,
                                    0},
                                   side));
        if (!place)
        {
            continue;
        }
        highest = !highest || place->position.z > highest->position.z ? place : highest;
        if (const double prominence =
                GetProminence(place->position, std::max(side / 2, GetCellSide()));
            prominence > greatest)
        {
            greatest = prominence;
            boldest = place;
        }
    }
    if (highest)
    {
        places.push_back(*highest);
    }
    if (boldest && CalculateDistance(boldest->position, highest->position) > 0)
    {
        places.push_back(*boldest);
    }
}

std::vector<Candidate>
GroundPlaces::Choose(double range, double effort) const
{
    const double area = MeasureArea();
    const double across = std::min(range, std::sqrt(area));
    const double pairs =
        std::min(MOST_PAIRS, effort * LINK_WORK / (30 + 1.3 * across / GetCellSide()));
    const double count =
        std::min(MOST_PLACES, std::sqrt(2 * pairs / std::min(1.0, M_PI * range * range / area)));
    const auto [low, high] = m_terrain.GetExtent();
    // Blocks far smaller than the range or a cell add nothing, and most of a huge terrain may be
    // shut.
    const double side = std::max({std::sqrt(PLACES_IN_BLOCK * area / count),
                                  std::min(GetCellSide(), across / 20),
                                  std::max(high.x - low.x, high.y - low.y) / 1000});
    std::vector<Candidate> places;
    for (int row = 0; low.y + row * side < high.y; ++row)
    {
        for (int column = 0; low.x + column * side < high.x; ++column)
        {
            ChooseInBlock({low.x + column * side, low.y + row * side}, side, places);
        }
    }
    return places;
}

std::vector<Candidate>
GroundPlaces::Scatter(const Vector& centre, double radius, size_t count, SearchRandom& random) const
{
    std::vector<Candidate> places;
    for (size_t i = 0; i < count; ++i)
    {
        const double distance = radius * std::pow(random.Uniform(), 2);
        const double angle = 2 * M_PI * random.Uniform();
        if (const auto place =
                At(centre + Vector(distance * std::cos(angle), distance * std::sin(angle), 0)))
        {
            places.push_back(*place);
        }
    }
    return places;
}

} // namespace ns3::relay
