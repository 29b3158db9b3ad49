// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-open-sample.h"

#include "relay-bounds.h"
#include "relay-point-index.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr double PAIRS = 1e6; //!< Of places within range of each other
constexpr double MOST_PLACES = 2e4;
constexpr int MOST_TRIES = 100;  //!< For each place, where areas leave little room
constexpr int STEPS_A_RANGE = 4; //!< Along a straight way

} // namespace

std::vector<Place>
SampleOpenPlaces(const Problem& problem, const Places& places, double effort)
{
    const Site& site = problem.site;
    const double range = problem.links.GetDistance(1);
    SearchRandom random(308);
    std::vector<Place> found;
    const auto add = [&](const Vector& from, const Vector& way, const Vector& shares) {
        if (const auto place =
                places.FindNear(from + Vector(shares.x * way.x, shares.y * way.y, shares.z * way.z),
                                random))
        {
            found.push_back(*place);
        }
    };
    Bounds bounds = GetBounds(site);
    bounds.AddAll(site.built);
    // The way round an area may lead well outside the nodes.
    for (const auto* areas : {&site.keepOut, &site.allowed})
    {
        for (const Area& area : *areas)
        {
            for (const Vector2D& corner : area.outline)
            {
                bounds.Add({corner.x - range / 4, corner.y - range / 4, bounds.low.z});
                bounds.Add({corner.x + range / 4, corner.y + range / 4, bounds.low.z});
            }
        }
    }
    const auto strew = [&] {
        add(bounds.low, bounds.GetSize(), {random.Uniform(), random.Uniform(), random.Uniform()});
    };
    // A first few tell how many are within range of each other.
    constexpr size_t FIRST = 500;
    double tries = 0;
    for (; found.size() < FIRST && tries < MOST_TRIES * FIRST; ++tries)
    {
        strew();
    }
    const PointIndex first(ListPositions(found));
    double pairs = 1;
    for (const Place& place : found)
    {
        pairs += (first
                      .FindWithin(place.position,
                                  problem.links.GetReach(problem.equipment.GetGreatestGain()))
                      .size() -
                  1) /
                 2.0;
    }
    const double count =
        std::min(MOST_PLACES, found.size() * std::sqrt(std::min(effort, 4.0) * PAIRS / pairs));
    for (; found.size() < count && tries < MOST_TRIES * count; ++tries)
    {
        strew();
    }

    const Solution fixed(problem);
    const AsBuilt asBuilt(fixed);
    const PointIndex sinks(ListPositions(site.sinks));
    for (int node = fixed.GetSinkCount(); node < fixed.GetSize() && found.size() < 2 * count;
         ++node)
    {
        const Place& place = fixed.GetPlace(node);
        if (!place.built || asBuilt.GetLink(node, Solution::NEXT) == NO_NODE)
        {
            const Vector way =
                site.sinks[sinks.FindNearest(place.position, 1).front()].position - place.position;
            const int steps =
                STEPS_A_RANGE * std::ceil(std::min(way.GetLength() / range, MOST_PLACES));
            for (int step = 1; step < steps; ++step)
            {
                const double share = 1.0 * step / steps;
                add(place.position, way, {share, share, share});
            }
        }
    }
    return found;
}

} // namespace ns3::relay
