// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ground-places.h"

#include "relay-point-index.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <numeric>

namespace ns3::relay
{

namespace
{

constexpr double LINK_WORK = 1.5e8;  //!< Samples of the ground, for all links together
constexpr double MOST_PAIRS = 1.5e6; //!< Of places within range of each other
constexpr double MOST_PLACES = 3e4;
constexpr double PLACES_IN_BLOCK = 1.9; //!< About the mean, which sizes the blocks
constexpr int MOST_SAMPLES = 12;        //!< Along a side of a block
constexpr size_t MOST_IN_BLOCK = 4;
constexpr size_t NEAR_TERMINALS = 8; //!< To which the samples of a block are linked
constexpr int AREA_SAMPLES = 100;    //!< Along a side of the terrain

} // namespace

GroundPlaces::GroundPlaces(const Problem& problem)
    : m_site(problem.site),
      m_terrain(*m_site.terrain),
      m_links(problem.links),
      m_areas(m_site),
      m_obstacles(m_site.obstacles),
      m_equipment(problem.equipment)
{
}

std::optional<Place>
GroundPlaces::FindNear(const Vector& point, SearchRandom& /* random */) const
{
    return At(point);
}

double
GroundPlaces::GetWork() const
{
    return 100;
}

std::optional<Place>
GroundPlaces::At(const Vector& point, bool mayBeIndoors) const
{
    const Kit* kit = m_equipment.GetUsual();
    const double mast = m_equipment.GetMast({}, kit);
    const Vector position(point.x, point.y, m_terrain.GetHeight(point) + mast);
    if (std::isnan(position.z) || m_terrain.IsWater(position) || !m_areas.PermitsRound(position) ||
        (!mayBeIndoors && m_obstacles.IsIndoors(position, mast)))
    {
        return std::nullopt;
    }
    return m_equipment.Fit({position, 0, nullptr, -1, nullptr, nullptr, kit}, kit);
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

std::vector<Place>
GroundPlaces::Sample(const Vector2D& corner, double side) const
{
    const int across = std::clamp<int>(std::ceil(1.2 * side / GetCellSide()), 2, MOST_SAMPLES);
    std::vector<Place> samples;
    for (int i = 0; i < across * across; ++i)
    {
        const int row = i / across;
        const Vector point(corner.x + side * (i % across + 0.5) / across,
                           corner.y + side * (row + 0.5) / across,
                           0);
        if (const auto place = At(Snap(point, side)))
        {
            samples.push_back(*place);
        }
    }
    return samples;
}

void
GroundPlaces::ChooseInBlock(const std::vector<Place>& samples,
                            double side,
                            const std::vector<Place>& terminals,
                            std::vector<Place>& places) const
{
    using Reached = std::bitset<NEAR_TERMINALS>;
    std::vector<double> prominences;
    std::vector<Reached> reached(samples.size());
    for (size_t i = 0; i < samples.size(); ++i)
    {
        const Vector& position = samples[i].position;
        prominences.push_back(GetProminence(position, std::max(side / 2, GetCellSide())));
        for (size_t terminal = 0; terminal < terminals.size(); ++terminal)
        {
            reached[i][terminal] = m_links.GetAttenuation(samples[i], terminals[terminal], 1) <= 1;
        }
    }
    std::vector<size_t> order(samples.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return samples[a].position.z > samples[b].position.z;
    });
    const size_t boldest =
        std::max_element(prominences.begin(), prominences.end()) - prominences.begin();
    std::vector<size_t> chosen{order.front()};
    if (samples[boldest].position != samples[order.front()].position)
    {
        chosen.push_back(boldest);
    }
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return reached[a].count() > reached[b].count();
    });
    for (const size_t i : order)
    {
        const auto doesAsWell = [&](size_t other) { return (reached[i] & ~reached[other]).none(); };
        if (chosen.size() < MOST_IN_BLOCK && std::none_of(chosen.begin(), chosen.end(), doesAsWell))
        {
            chosen.push_back(i);
        }
    }
    for (const size_t i : chosen)
    {
        places.push_back(samples[i]);
    }
}

std::vector<Place>
GroundPlaces::Choose(double range, double effort, size_t variants) const
{
    const double area = MeasureArea();
    const double across = std::min(range, std::sqrt(area));
    const double pairs =
        std::min(MOST_PAIRS, effort * LINK_WORK / (30 + 1.3 * across / GetCellSide())) / variants;
    const double count =
        std::min(MOST_PLACES, std::sqrt(2 * pairs / std::min(1.0, M_PI * range * range / area)));
    const auto [low, high] = m_terrain.GetExtent();
    // Blocks far smaller than the range or a cell add nothing, and most of a huge terrain may be
    // shut.
    const double side = std::max({std::sqrt(PLACES_IN_BLOCK * area / count),
                                  std::min(GetCellSide(), across / 20),
                                  std::max(high.x - low.x, high.y - low.y) / 1000});
    std::vector<Place> terminals;
    for (const Sink& sink : m_site.sinks)
    {
        terminals.push_back({sink.position});
    }
    for (const Source& source : m_site.sources)
    {
        terminals.push_back(m_equipment.Fit({source.position, 0, nullptr, -1, nullptr, &source}));
    }
    const PointIndex index(ListPositions(terminals));
    std::vector<Place> places;
    for (int row = 0; low.y + row * side < high.y; ++row)
    {
        for (int column = 0; low.x + column * side < high.x; ++column)
        {
            const auto samples = Sample({low.x + column * side, low.y + row * side}, side);
            if (samples.empty())
            {
                continue;
            }
            const Vector& centre = samples[samples.size() / 2].position;
            std::vector<Place> near;
            for (const int terminal : index.FindNearest(centre, NEAR_TERMINALS))
            {
                if (CalculateDistance(centre, terminals[terminal].position) <= range + side)
                {
                    near.push_back(terminals[terminal]);
                }
            }
            ChooseInBlock(samples, side, near, places);
        }
    }
    return places;
}

std::vector<Place>
GroundPlaces::Scatter(const Vector& centre,
                      double radius,
                      size_t count,
                      SearchRandom& random,
                      bool mayBeIndoors) const
{
    std::vector<Place> places;
    for (size_t i = 0; i < count; ++i)
    {
        const double distance = radius * std::pow(random.Uniform(), 2);
        const double angle = 2 * M_PI * random.Uniform();
        if (const auto place =
                At(centre + Vector(distance * std::cos(angle), distance * std::sin(angle), 0),
                   mayBeIndoors))
        {
            places.push_back(*place);
        }
    }
    return places;
}

} // namespace ns3::relay
